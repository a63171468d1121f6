"""The cold plate as a solid with coolant in it."""

import math
from dataclasses import replace

import numpy as np
import shapely

from core.conduction.ducts.plate import HEATED, PlateMetal, cooled_plate
from core.conduction.problem import MeshSettings, Problem, Profile
from core.conduction.solution import Solution
from core.geometry.shapes import Array, Shape
from core.geometry.symmetry import ACROSS_Y_AXIS, Symmetry
from core.models.base import SOLID_TOLERANCE, Rises
from core.models.cold_plate.circuit import Circuit
from core.models.cold_plate.inputs import MM, PlateDuty
from core.models.cold_plate.theory import theory_of

# Along the channels, at the default tolerance.
_FEWEST_ROWS = 5
# A row of height d has a relative error of about d³·|∂³θ/∂y³|/θ, over this.
_ERROR_DIVISOR = 100
# The fraction of the peak flux from which the floor under a header counts as heated.
_HEATED_FRACTION = 0.2


def problem(circuit: Circuit, tolerance: float) -> Problem:
    """Every outline has points on one grid, so the mesh starts as right-angled needles that run with the channels."""
    duty, network, heating = circuit.duty, circuit.flow.network, circuit.duty.heating
    corners = network.floors()[network.length > 0]
    boxes = np.hstack([corners.min(axis=1), corners.max(axis=1)])
    pitch = duty.width / circuit.copies
    closest = 0.2 * min(circuit.array.thinnest_wall, float(network.width.min()))
    columns = _distinct(boxes[:, ::2].ravel(), closest)
    rows = _distinct(np.append(_rows(circuit, tolerance), boxes[:, 1::2]), closest)
    grid = columns, rows
    outline = _rectangle((0, 0, pitch, duty.length), grid, closest)
    cuts = [_rectangle(box, grid, closest) for box in boxes]

    symmetry, window = Symmetry(), None
    if circuit.is_mirrored:
        symmetry = Symmetry(1, ACROSS_Y_AXIS, origin=(pitch / 2, 0), repeats=circuit.copies, pitch=pitch)
        window = _rectangle((-pitch, -duty.length, pitch / 2, 2 * duty.length), ((), rows), closest)
    heat: float | Profile = 1.0
    if heating.power_map and not heating.is_even:
        heat = heating.power_map.profile((0, 0, duty.width, duty.length))
    plate = PlateMetal(duty.floor, duty.lid, duty.conductivity / MM)
    found = cooled_plate(circuit.flow, outline, plate, duty.supply.heat / symmetry.count, heat, cuts)
    return replace(found, window=window, symmetry=symmetry, mesh=MeshSettings(1, smallest_angle=0, gridded=True))


def _rows(circuit: Circuit, tolerance: float) -> Array:
    """Return the y of each row of the first mesh, closer where the theory's field bends."""
    network = circuit.flow.network
    ends = [*network.start[circuit.channels, 1], *network.end[circuit.channels, 1]]
    y = np.linspace(min(ends), max(ends), 200)
    fewest = _FEWEST_ROWS / (y[-1] - y[0]) * (SOLID_TOLERANCE / tolerance) ** (1 / 3)
    rows_per_length = np.cbrt(theory_of(circuit).third_derivative(y) / (_ERROR_DIVISOR * tolerance))
    cumulative = np.cumsum(np.maximum(rows_per_length, fewest)) * (y[1] - y[0])
    rows = np.interp(np.linspace(cumulative[0], cumulative[-1], 1 + math.ceil(cumulative[-1])), cumulative, y)
    # The heat transfer coefficient falls steeply behind the entry.
    return np.array([*rows, 0.7 * rows[0] + 0.3 * rows[1], *_rows_by_ports(circuit.duty)])


def _rows_by_ports(duty: PlateDuty) -> list[float]:
    """Where the floor under a header is heated, that heat crowds into the ends of the walls."""
    if not duty.port:
        return []
    flux = duty.heating.flux.max(axis=0)
    cells = math.ceil(duty.header_length / duty.length * len(flux) - 1e-6)
    row = duty.header_length - duty.port / 4
    ends = (flux[:cells], row), (flux[-cells:], duty.length - row)
    return [y for under, y in ends if under.max() > _HEATED_FRACTION * flux.max()]


def _distinct(values: Array, closest: float) -> Array:
    values = np.sort(values)
    return values[np.diff(values, prepend=-np.inf) > closest]


def _rectangle(box: Array | tuple[float, ...], grid: tuple[Array | tuple[()], Array], closest: float) -> Shape:
    """Return a box whose sides have a point on every line of the grid that is not too close to a corner."""

    def points(lines: Array | tuple[()], low: float, high: float) -> list[float]:
        return [low, *(line for line in lines if low + closest < line < high - closest), high]

    left, bottom, right, top = box
    xs, ys = points(grid[0], left, right), points(grid[1], bottom, top)
    around = [(x, bottom) for x in xs[:-1]] + [(right, y) for y in ys[:-1]]
    return shapely.Polygon(around + [(x, top) for x in xs[:0:-1]] + [(left, y) for y in ys[:0:-1]])


def rises(duty: PlateDuty, solution: Solution) -> Rises:
    """Return the rises on the far side of the interface."""
    heating = duty.heating
    rise_per_flux = duty.interface * duty.supply.heat
    hottest = solution.hottest + rise_per_flux * heating.flux.min()
    if rise_per_flux and not heating.is_even:
        face = solution.boundary_samples(HEATED)
        columns, rows = heating.flux.shape
        cell = face.points[:, :2] / (duty.width / columns, duty.length / rows)
        flux = heating.flux[*np.minimum(cell.astype(int), (columns - 1, rows - 1)).T]
        # The hottest cell may be too small to have a point of its own.
        peak = np.add(np.unravel_index(heating.flux.argmax(), (columns, rows)), 0.5)
        flux[np.hypot(*(cell - peak).T).argmin()] = heating.flux.max()
        hottest = max(hottest, (face.rises + rise_per_flux * flux).max())
    return Rises.of(float(hottest), solution.entransy / solution.heat + rise_per_flux * heating.mean_flux)
