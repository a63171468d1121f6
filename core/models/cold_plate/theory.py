"""The unit cell in one dimension, and a cosine series over the floor that joins the cells.

Across each duct, its floor, walls and lid are fins, which gives a conductance per length. Along it, the coolant
warms. The series spreads heat through the floor's thickness exactly. With even heat and like lanes it has terms only
along the flow.
"""

import functools
import math
from functools import cached_property

import numpy as np

from core.conduction.ducts.transport import Cells, Transport, streams
from core.geometry.field import Field, field_from_grids
from core.geometry.shapes import Array
from core.geometry.symmetry import Symmetry
from core.models.base import Rises
from core.models.cold_plate.circuit import Circuit
from core.models.cold_plate.duty import MM
from core.models.liquid.cell import sech, unit_cell

_GAUSS = np.array([-1, 1]) / math.sqrt(3)


class Theory:
    """`face` has the heated face's rise as amplitudes of cosines across and along. Films are times `film_factor`."""

    def __init__(self, circuit: Circuit, film_factor: float = 1.0) -> None:
        self._circuit, duty, flow = circuit, circuit.duty, circuit.flow
        network, heat = flow.network, duty.supply.heat * duty.heating.modes
        # The lowest orders are solved together with the coolant, and the rest see only the mean film.
        if circuit.copies > 1 or (circuit.is_mirrored and len(network) == 1):
            across, along, pieces = np.arange(1), np.arange(24), 16
        else:
            across, along, pieces = np.arange(0, 10, 1 + circuit.is_mirrored), np.arange(10), 7
        heat = np.pad(heat, ((0, max(0, across[-1] + 1 - len(heat))), (0, 0))) if across[-1] >= len(heat) else heat
        self._kx, self._ky = (
            np.arange(n) * math.pi / side for n, side in zip(heat.shape, (duty.width, duty.length), strict=True)
        )

        counts = 1 + (pieces * 0.999 * abs(network.end - network.start) @ [1 / duty.width, 1 / duty.length]).astype(int)
        duct = np.repeat(np.arange(len(network)), counts)
        rank = np.arange(len(duct)) - (np.cumsum(counts) - counts)[duct]
        self._cells = Cells(duct, rank / counts[duct], (rank + 1) / counts[duct])
        film = self._cells.films(flow, np.arange(len(duct))[:, None], _GAUSS) * (film_factor * MM**2)
        reach = np.array(circuit.solved.reaches)[duct, None]
        resistance, ripple, walls = unit_cell(duty.section, network.width[duct, None], reach, film)
        area = reach * (network.length / counts / 2)[duct, None]
        conductance = area / resistance
        efficiency = float((area * walls).sum() / (2 * area.sum()))
        self._ripples = np.bincount(duct, ripple.mean(axis=1)) / counts

        share = (rank[:, None] + (1 + _GAUSS) / 2) / counts[duct, None]
        share = np.where(flow.shares[duct, None] < 0, 1 - share, share)
        points = network.start[duct, None] + share[..., None] * (network.end - network.start)[duct, None]
        spread = (abs(network.direction[duct, ::-1]) * reach)[:, None] / (2 * math.pi)
        by_x, by_y = (
            np.cos(points[..., axis, None] * k) * np.sinc(spread[..., axis, None] * k)
            for axis, k in enumerate((self._kx[across], self._ky[along]))
        )
        shapes = (by_x[..., None] * by_y[:, :, None]).reshape(len(duct), 2, -1)
        weighted = conductance[..., None] * shapes
        sums, tilts = weighted[:, 0] + weighted[:, 1], (weighted[:, 1] - weighted[:, 0]) * _GAUSS[1]
        moments = np.array([conductance @ _GAUSS**power for power in range(3)])
        mean, half_slope, _ = Transport(flow, flow.capacities, self._cells, moments).rises(sums, tilts)
        flat = len(duct) * 2, -1
        cooling = weighted.reshape(flat).T @ (shapes - mean[:, None] - half_slope[:, None] * _GAUSS[:, None]).reshape(
            flat
        )

        through, passed, stiffness = self._floor(efficiency)
        self._norms = np.outer(duty.width / (1 + (self._kx > 0)), duty.length / (1 + (self._ky > 0)))
        top = heat * passed / (stiffness + circuit.copies * conductance.sum() / (duty.width * duty.length))
        low = np.ix_(across, along)
        norms = self._norms[low].ravel() / circuit.copies
        solved = np.linalg.solve(
            cooling + np.diag(stiffness[low].ravel() * norms), (heat * passed)[low].ravel() * norms
        )
        top[low] = solved.reshape(len(across), -1)
        self._heat, self.face = heat, top * passed + heat * through
        self._coolant = mean @ solved, half_slope @ solved

    def _floor(self, efficiency: float) -> tuple[Array, Array, Array]:
        """Return for each cosine the floor's resistance, the share of it that gets through, and its sideways loss."""
        duty, lanes = self._circuit.duty, self._circuit.lanes
        k, wavenumber = duty.conductivity, np.maximum(np.hypot.outer(self._kx, self._ky), 1e-12)
        # The walls and the lid also carry heat sideways, as far as they are as warm as the floor.
        solid, wall = 1 - float(lanes.widths.sum()) / duty.width, lanes.wall
        sheets = duty.floor + duty.lid
        across = (
            1 / ((1 - solid) / sheets + solid / (sheets + duty.depth * wall / (wall + 2 * duty.depth))) - duty.floor
        )
        above = np.add.outer(across * self._kx**2, (solid * duty.depth + duty.lid) * self._ky**2)
        height, deep = wavenumber * (duty.depth + duty.lid), np.tanh(wavenumber * duty.floor)
        stiffness = k * (wavenumber * deep + above * efficiency**2 * np.tanh(height) / height)
        return deep / (k * wavenumber), sech(wavenumber * duty.floor), stiffness

    def _on_grid(self, x: Array, y: Array) -> Array:
        return np.asarray(np.cos(np.outer(x, self._kx)) @ self.face @ np.cos(np.outer(self._ky, y)))

    def bending(self, y: Array) -> Array:
        """Return the greatest third derivative of the face's rise along y, over the highest rise, where it is hot."""
        x = np.linspace(0, self._circuit.duty.width, 49)
        third = np.cos(np.outer(x, self._kx)) @ (self.face * self._ky**3) @ np.sin(np.outer(self._ky, y))
        rise = self._on_grid(x, y)
        return np.asarray((abs(third) * (rise / rise.max()) ** 2).max(axis=0) / rise.max())

    @cached_property
    def rises(self) -> Rises:
        duty = self._circuit.duty
        x, y, flux = duty.heating.spots
        if len(self._kx) > 1 and len(x) == 1:
            x = np.linspace(0, duty.width, 25)
        power, channels = duty.supply.heat, self._circuit.channels
        centres = self._circuit.flow.network.start[channels, 0]
        ripple = np.interp(x, np.sort(centres), self._ripples[channels[centres.argsort()]])[:, None]
        hottest = (self._on_grid(x, y) + (duty.interface + ripple) * power * flux).max()
        weighted = (
            self._heat * self.face * self._norms
        ).sum() / power + duty.interface * power * duty.heating.mean_flux
        # A spot smaller than the shortest cosine can fall between the points, but no peak is below the mean.
        return Rises.of(float(max(hottest, weighted)), float(weighted))

    def field(self) -> Field:
        circuit, duty = self._circuit, self._circuit.duty
        pitch = duty.width / circuit.copies
        x, y = np.linspace(0, pitch, 2 if circuit.copies > 1 else 61), np.linspace(0, duty.length, 81)
        grid = np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1), self._on_grid(x, y)
        shown = streams(circuit.flow, self._cells, *self._coolant, np.ones(len(circuit.flow.network), bool))
        return field_from_grids([grid], Symmetry(repeats=circuit.copies, pitch=pitch), (), shown)


# A result, its notes and its picture each ask for the same few.
theory_of = functools.lru_cache(maxsize=4)(Theory)
