"""The cold plate as a solid with coolant in it."""

import math
from dataclasses import replace

import numpy as np
import shapely

from core.conduction.ducts.plate import HEATED, Plate, cooled_plate
from core.conduction.problem import MeshSettings, Problem
from core.conduction.solution import Solution
from core.geometry.shapes import Array, Shape
from core.geometry.symmetry import ACROSS_Y_AXIS, Symmetry
from core.models.base import SOLID_TOLERANCE, Rises
from core.models.cold_plate.circuit import Circuit
from core.models.cold_plate.duty import MM, Duty
from core.models.cold_plate.theory import theory_of

_FEWEST_ROWS, _BENDING, _HEATED = 5, 100, 0.2


def problem(circuit: Circuit, tolerance: float) -> Problem:
    """Every outline has points on one grid, so the mesh starts as right-angled needles that run with the channels."""
    duty, network, heating = circuit.duty, circuit.flow.network, circuit.duty.heating
    corners = network.floors()[network.length > 0]
    boxes, pitch = np.hstack([corners.min(axis=1), corners.max(axis=1)]), duty.width / circuit.copies
    closest = 0.2 * min(circuit.lanes.wall, float(network.width.min()))
    grid = _apart(boxes[:, ::2].ravel(), closest), _apart(np.append(_rows(circuit, tolerance), boxes[:, 1::2]), closest)
    outline = _rectangle((0, 0, pitch, duty.length), grid, closest)
    cuts = [_rectangle(box, grid, closest) for box in boxes]

    symmetry, window = Symmetry(), None
    if circuit.is_mirrored:
        symmetry = Symmetry(1, ACROSS_Y_AXIS, origin=(pitch / 2, 0), repeats=circuit.copies, pitch=pitch)
        window = _rectangle((-pitch, -duty.length, pitch / 2, 2 * duty.length), ((), grid[1]), closest)
    heat = 1.0 if heating.is_even or not heating.cells else heating.cells.profile((0, 0, duty.width, duty.length))
    plate = Plate(duty.floor, duty.lid, duty.conductivity / MM)
    found = cooled_plate(circuit.flow, outline, plate, duty.supply.heat / symmetry.count, heat, cuts)
    return replace(found, window=window, symmetry=symmetry, mesh=MeshSettings(1, smallest_angle=0, gridded=True))


def _rows(circuit: Circuit, tolerance: float) -> Array:
    """Return the y of each row of the first mesh, closer where the theory's field bends."""
    network = circuit.flow.network
    ends = [*network.start[circuit.channels, 1], *network.end[circuit.channels, 1]]
    y = np.linspace(min(ends), max(ends), 200)
    fewest = _FEWEST_ROWS / (y[-1] - y[0]) * (SOLID_TOLERANCE / tolerance) ** (1 / 3)
    passed = np.cumsum(np.maximum(np.cbrt(theory_of(circuit).bending(y) / (_BENDING * tolerance)), fewest)) * (
        y[1] - y[0]
    )
    rows = np.interp(np.linspace(passed[0], passed[-1], 1 + math.ceil(passed[-1])), passed, y)
    # The film falls steeply behind the entry.
    return np.array([*rows, 0.7 * rows[0] + 0.3 * rows[1], *_rows_by_ports(circuit.duty)])


def _rows_by_ports(duty: Duty) -> list[float]:
    """Where the floor under a header is heated, that heat crowds into the ends of the walls."""
    flux = duty.heating.flux.max(axis=0)
    cells, row = math.ceil(duty.band / duty.length * len(flux) - 1e-6), duty.band - duty.port / 4
    ends = (flux[:cells], row), (flux[-cells:], duty.length - row)
    return [y for under, y in ends if duty.port and under.max() > _HEATED * flux.max()]


def _apart(values: Array, closest: float) -> Array:
    values = np.sort(values)
    return values[np.diff(values, prepend=-np.inf) > closest]


def _rectangle(box: Array | tuple[float, ...], grid: tuple[Array | tuple[()], Array], closest: float) -> Shape:
    left, bottom, right, top = box
    xs, ys = (
        [low, *(value for value in values if low + closest < value < high - closest), high]
        for values, low, high in zip(grid, (left, bottom), (right, top), strict=True)
    )
    around = [(x, bottom) for x in xs[:-1]] + [(right, y) for y in ys[:-1]]
    return shapely.Polygon(around + [(x, top) for x in xs[:0:-1]] + [(left, y) for y in ys[:0:-1]])


def rises(duty: Duty, solution: Solution) -> Rises:
    """Return the rises on the far side of the interface."""
    heating, across = duty.heating, duty.interface * duty.supply.heat
    hottest = solution.hottest + across * heating.flux.min()
    if across and not heating.is_even:
        face, (columns, rows) = solution.boundary_samples(HEATED), heating.flux.shape
        metal, cell = face.rises, face.points[:, :2] / (duty.width / columns, duty.length / rows)
        flux = heating.flux[*np.minimum(cell.astype(int), (columns - 1, rows - 1)).T]
        # The hottest cell may be too small to have a point of its own.
        peak = np.add(np.unravel_index(heating.flux.argmax(), (columns, rows)), 0.5)
        flux[np.hypot(*(cell - peak).T).argmin()] = heating.flux.max()
        hottest = max(hottest, (metal + across * flux).max())
    return Rises.of(float(hottest), solution.entransy / solution.heat + across * heating.mean_flux)
