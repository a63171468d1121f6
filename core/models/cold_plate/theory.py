"""The cold plate's theory: a cosine series over the floor, cooled through each duct's unit cell.

The flux q on the heated face and the rise θ of the floor's top are series in φ = cos(kx·x)·cos(ky·y), with κ = |k|.
Conduction through a floor of thickness f is exact for each term. Along each duct the coolant's rise T follows

    ṁ·cp·dT/ds = G·(θ − T),

where G is the unit cell's conductance per length. Galerkin's method then gives for each term

    k·κ·tanh(κf)·θ·∫φ² dA + Σ_ducts ∫ G·(θ − T)·φ ds = q·sech(κf)·∫φ² dA,

and the heated face rises by θ·sech(κf) + q·tanh(κf)/(k·κ). The lowest terms are solved together with the coolant, and
the rest see only the mean of G.
"""

import functools
import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.conduction.ducts.transport import Cells, Transport, streams
from core.geometry.field import Field, field_from_grids
from core.geometry.shapes import Array
from core.geometry.symmetry import Symmetry
from core.models.base import Rises
from core.models.cold_plate.circuit import Circuit
from core.models.cold_plate.inputs import MM
from core.models.liquid.cell import sech, unit_cell

_GAUSS = np.array([-1, 1]) / math.sqrt(3)


class _Resolution(NamedTuple):
    """The orders that are solved with the coolant, and the coolant's cells in a duct as long as the plate."""

    across: Array
    along: Array
    cells: int


def _resolution(circuit: Circuit) -> _Resolution:
    if circuit.copies > 1 or (circuit.is_mirrored and len(circuit.flow.network) == 1):
        # Every channel is alike, so nothing varies across the plate.
        return _Resolution(np.arange(1), np.arange(24), 16)
    step = 2 if circuit.is_mirrored else 1
    return _Resolution(np.arange(0, 10, step), np.arange(10), 7)


class _Cooling:
    """The ducts, cut into cells with two Gauss points each. `conductance` has the shape (cells, 2)."""

    def __init__(self, circuit: Circuit, cells_per_side: int, film_factor: float) -> None:
        duty, flow, network = circuit.duty, circuit.flow, circuit.flow.network
        extents = abs(network.end - network.start)
        counts = 1 + (cells_per_side * 0.999 * extents @ [1 / duty.width, 1 / duty.length]).astype(int)
        duct = np.repeat(np.arange(len(network)), counts)
        rank = np.arange(len(duct)) - (np.cumsum(counts) - counts)[duct]
        self.cells = Cells(duct, rank / counts[duct], (rank + 1) / counts[duct])

        h = self.cells.films(flow, np.arange(len(duct))[:, None], _GAUSS) * (film_factor * MM**2)
        pitch = np.array(circuit.solved.pitches)[duct, None]
        cell = unit_cell(duty.section, network.width[duct, None], pitch, h)
        area = pitch * (network.length / counts / 2)[duct, None]
        self.conductance = area / cell.resistance
        self.fin_efficiency = float((area * cell.fin_efficiency).sum() / (2 * area.sum()))
        self.ripple_by_duct = np.bincount(duct, cell.ripple.mean(axis=1)) / counts

        along = (rank[:, None] + (1 + _GAUSS) / 2) / counts[duct, None]
        along = np.where(flow.fractions[duct, None] < 0, 1 - along, along)
        self._flow = flow
        self._points = network.start[duct, None] + along[..., None] * (network.end - network.start)[duct, None]
        self._footprints = (abs(network.direction[duct, ::-1]) * pitch)[:, None] / (2 * math.pi)

    def assemble(self, kx: Array, ky: Array) -> tuple[Array, Array, Array]:
        """Return the matrix Σ ∫ G·(φⱼ − Tⱼ)·φᵢ ds, and the mean and half-slope (cells, terms) of each Tⱼ.

        Tⱼ is the coolant's rise under a floor that rises by φⱼ.
        """
        count = len(self.conductance)
        basis = (self._cosines(0, kx)[..., None] * self._cosines(1, ky)[:, :, None]).reshape(count, 2, -1)
        weighted = self.conductance[..., None] * basis
        sums = weighted[:, 0] + weighted[:, 1]
        first_moments = (weighted[:, 1] - weighted[:, 0]) * _GAUSS[1]
        moments = np.array([self.conductance @ _GAUSS**power for power in range(3)])
        transport = Transport(self._flow, self._flow.capacities, self.cells, moments)
        mean, half_slope, _ = transport.rises(sums, first_moments)
        above_coolant = basis - mean[:, None] - half_slope[:, None] * _GAUSS[:, None]
        return weighted.reshape(2 * count, -1).T @ above_coolant.reshape(2 * count, -1), mean, half_slope

    def _cosines(self, axis: int, wavenumbers: Array) -> Array:
        """Return each cosine's mean over the strip that a Gauss point cools, with the shape (cells, 2, orders)."""
        at_points = np.cos(self._points[..., axis, None] * wavenumbers)
        return np.asarray(at_points * np.sinc(self._footprints[..., axis, None] * wavenumbers))


class PlateTheory:
    """The solved series, with every heat transfer coefficient times `film_factor`.

    Amplitudes have the shape (orders across, orders along).
    """

    def __init__(self, circuit: Circuit, film_factor: float = 1.0) -> None:
        self._circuit = circuit
        duty = circuit.duty
        across, along, cells_per_side = _resolution(circuit)
        flux = duty.supply.heat * duty.heating.modes
        if across[-1] >= len(flux):
            flux = np.pad(flux, ((0, across[-1] + 1 - len(flux)), (0, 0)))
        self._flux = flux
        self._kx = np.arange(flux.shape[0]) * math.pi / duty.width
        self._ky = np.arange(flux.shape[1]) * math.pi / duty.length
        self._norms = np.outer(duty.width / np.where(self._kx > 0, 2, 1), duty.length / np.where(self._ky > 0, 2, 1))

        self._cooling = cooling = _Cooling(circuit, cells_per_side, film_factor)
        resistance, transmission, stiffness = self._floor(cooling.fin_efficiency)
        load = flux * transmission
        top = load / (stiffness + circuit.copies * cooling.conductance.sum() / (duty.width * duty.length))

        coupled = np.ix_(across, along)
        norms = self._norms[coupled].ravel() / circuit.copies
        matrix, mean, half_slope = cooling.assemble(self._kx[across], self._ky[along])
        solved = np.linalg.solve(matrix + np.diag(stiffness[coupled].ravel() * norms), load[coupled].ravel() * norms)
        top[coupled] = solved.reshape(len(across), -1)
        self._face = top * transmission + flux * resistance
        self._coolant = mean @ solved, half_slope @ solved

    def _floor(self, fin_efficiency: float) -> tuple[Array, Array, Array]:
        """Return for each term the floor's resistance, the fraction of it that gets through, and its sideways loss."""
        duty, array = self._circuit.duty, self._circuit.array
        k = duty.conductivity
        wavenumber = np.maximum(np.hypot.outer(self._kx, self._ky), 1e-12)
        # The walls and the lid also carry heat sideways, as far as they are as warm as the floor.
        solidity = 1 - float(array.widths.sum()) / duty.width
        wall = array.thinnest_wall
        at_channel = duty.floor + duty.lid
        at_wall = at_channel + duty.depth * wall / (wall + 2 * duty.depth)
        thickness_across = 1 / ((1 - solidity) / at_channel + solidity / at_wall) - duty.floor
        thickness_along = solidity * duty.depth + duty.lid
        above = np.add.outer(thickness_across * self._kx**2, thickness_along * self._ky**2)
        height = wavenumber * (duty.depth + duty.lid)
        tanh_floor = np.tanh(wavenumber * duty.floor)
        stiffness = k * (wavenumber * tanh_floor + above * fin_efficiency**2 * np.tanh(height) / height)
        return tanh_floor / (k * wavenumber), sech(wavenumber * duty.floor), stiffness

    def _on_grid(self, x: Array, y: Array) -> Array:
        return np.asarray(np.cos(np.outer(x, self._kx)) @ self._face @ np.cos(np.outer(self._ky, y)))

    def third_derivative(self, y: Array) -> Array:
        """Return the greatest |∂³θ/∂y³| across the face, over the highest rise, and weighted to where it is hot."""
        x = np.linspace(0, self._circuit.duty.width, 49)
        third = np.cos(np.outer(x, self._kx)) @ (self._face * self._ky**3) @ np.sin(np.outer(self._ky, y))
        rise = self._on_grid(x, y)
        return np.asarray((abs(third) * (rise / rise.max()) ** 2).max(axis=0) / rise.max())

    @cached_property
    def rises(self) -> Rises:
        duty, channels = self._circuit.duty, self._circuit.channels
        power = duty.supply.heat
        x, y, peak_flux = duty.heating.samples
        if len(self._kx) > 1 and len(x) == 1:
            x = np.linspace(0, duty.width, 25)
        centres = self._circuit.flow.network.start[channels, 0]
        ripple = np.interp(x, np.sort(centres), self._cooling.ripple_by_duct[channels[centres.argsort()]])[:, None]
        hottest = (self._on_grid(x, y) + (duty.interface + ripple) * power * peak_flux).max()
        in_metal = (self._flux * self._face * self._norms).sum() / power
        weighted = in_metal + duty.interface * power * duty.heating.mean_flux
        # A spot smaller than the shortest cosine can fall between the points, but no peak is below the mean.
        return Rises.of(float(max(hottest, weighted)), float(weighted))

    def field(self) -> Field:
        circuit, duty = self._circuit, self._circuit.duty
        pitch = duty.width / circuit.copies
        x = np.linspace(0, pitch, 2 if circuit.copies > 1 else 61)
        y = np.linspace(0, duty.length, 81)
        grid = np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1), self._on_grid(x, y)
        shown = streams(circuit.flow, self._cooling.cells, *self._coolant, np.ones(len(circuit.flow.network), bool))
        return field_from_grids([grid], Symmetry(repeats=circuit.copies, pitch=pitch), (), shown)


# A result, its notes and its picture each ask for the same few.
theory_of = functools.lru_cache(maxsize=4)(PlateTheory)
