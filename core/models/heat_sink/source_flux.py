"""Where the heat enters the base, and the spreading resistance that it meets there.

A base of thickness t has insulated sides, the flux q(x, z) on its underside, and one coefficient h on top. With q as
the double cosine series Σ qₘₙ·cos(λₘx)·cos(δₙz), the rise at a height y over that level's mean is

    θ = Σ qₘₙ/(kβ)·φ(β, y)·cos(λₘx)·cos(δₙz),    β = √(λₘ² + δₙ²) > 0
    φ = e^(−βy)·(1 + ρ·e^(−2β(t − y))) / (1 − ρ·e^(−2βt)),    ρ = (β − h/k)/(β + h/k)

Only φ depends on the design, and on a mode only through β. So the modes are summed once into bands of β, and each
design then costs one short product.
"""

import functools
import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.errors import InputError
from core.geometry.shapes import Array
from core.parts.power_map import PowerMap

_BANDS = 96
# Along each side: the modes for each length of the middle cell that fits in it, and the bounds on their number.
_MODES_PER_CELL = 16
_MIN_MODES = 64
_MAX_MODES_OF_SQUARE = 1024
_MAX_MODES_OF_MAP = 256
# Relative to the mean flux.
_NEGLIGIBLE_MODE = 1e-9
# A map's hot spot is looked for at about this many points along each side, or in each cell if that is more.
_SAMPLES = 96
# The candidates are the hottest points of trial bases. Their thicknesses and Biot numbers are on the width, and their
# conductivities in W/(mm·K).
_TRIAL_THICKNESSES = np.geomspace(0.002, 0.5, 6)
_TRIAL_BIOT_NUMBERS = (0.003, 1)
_TRIAL_CONDUCTIVITIES = (0.01, 0.1, 0.4)
_CANDIDATES_PER_TRIAL = 6


class Spreading(NamedTuple):
    """The hottest and the heat-weighted rise over the underside's mean, for one watt and with the contact's rise.

    `spot` says which of the candidate points is the hottest.
    """

    hottest: float
    weighted: float
    spot: int


class _CosineSeries(NamedTuple):
    """λ (m,) and δ (n,), then qₘₙ/β and β, each (m, n)."""

    across: Array
    along: Array
    amplitude: Array
    wavenumber: Array


class _Bands(NamedTuple):
    """Each band's β, then what multiplies its φ/k: at the candidates (spots, bands), and in the heat-weighted mean."""

    wavenumber: Array
    at_spots: Array
    weighted: Array
    contact_rise_at_spots: Array


@dataclass(frozen=True, eq=False)
class SourceFlux:
    """One watt, as the `flux` in each cell of a grid by x and z. The cells' edges start at 0.

    The hottest point is looked for at each pair of `x` and `z`. `contact_resistance` is that of the paste or pad.
    """

    x_edges: Array
    z_edges: Array
    flux: Array
    x: Array
    z: Array
    contact_resistance: float
    max_modes: int

    @cached_property
    def contact_rise(self) -> Array:
        """The rise across the paste or pad at each pair of `x` and `z`."""
        x_cells = np.searchsorted(self.x_edges, self.x) - 1
        z_cells = np.searchsorted(self.z_edges, self.z) - 1
        return self.contact_resistance * self.flux[np.ix_(x_cells, z_cells)]

    @cached_property
    def mean_contact_rise(self) -> float:
        """The same, weighted by the heat: R·∫q² dA."""
        return float(self.contact_resistance * np.diff(self.x_edges) @ self.flux**2 @ np.diff(self.z_edges))

    def spreading(self, thickness: float, conductivity: float, film: float) -> Spreading:
        bands = self._bands
        response = _mode_response(bands.wavenumber, thickness, film / conductivity) / conductivity
        rises = bands.at_spots @ response + bands.contact_rise_at_spots
        spot = int(rises.argmax())
        return Spreading(float(rises[spot]), float(bands.weighted @ response) + self.mean_contact_rise, spot)

    def extent_of(self, spot: int) -> tuple[tuple[float, float], tuple[float, float]]:
        """Return the intervals of x and of z in which the flux round a spot stays above half of what it is there."""
        x_indices, z_indices = self._candidates
        column = int(np.searchsorted(self.x_edges, self.x[x_indices[spot]])) - 1
        row = int(np.searchsorted(self.z_edges, self.z[z_indices[spot]])) - 1
        across = _above_half(self.x_edges, self.flux[:, row], column)
        along = _above_half(self.z_edges, self.flux[column], row)
        return across, along

    def cut_through(self, spot: int, x: Array, y: Array, thickness: float, conductivity: float, film: float) -> Array:
        """Return θ, of shape (x, y), on the cut across the width through a spot."""
        across, along, amplitude, wavenumber = self._series
        _, z_indices = self._candidates
        at_z = amplitude * np.cos(along * self.z[z_indices[spot]]) / conductivity
        levels = [(at_z * _mode_response(wavenumber, thickness, film / conductivity, at)).sum(axis=1) for at in y]
        return np.asarray(np.cos(np.outer(x, across)) @ np.array(levels).T)

    @cached_property
    def _series(self) -> _CosineSeries:
        across, x_transform = _cosine_transform(self.x_edges, self.max_modes)
        along, z_transform = _cosine_transform(self.z_edges, self.max_modes)
        coefficients = x_transform @ self.flux @ z_transform.T
        # A source in the middle has no odd modes, and an even one has none but the first.
        matters = abs(coefficients) > _NEGLIGIBLE_MODE * coefficients[0, 0]
        rows, columns = matters.any(axis=1), matters.any(axis=0)
        across, along = across[rows], along[columns]
        coefficients = coefficients[np.ix_(rows, columns)]
        wavenumber = np.hypot.outer(across, along)
        # The mean is left out, and any β but 0 will do for it.
        coefficients[0, 0] = 0
        wavenumber[0, 0] = math.pi / max(self.x_edges[-1], self.z_edges[-1])
        return _CosineSeries(across, along, coefficients / wavenumber, wavenumber)

    @cached_property
    def _candidates(self) -> tuple[Array, Array]:
        """The indices in `x` and `z` of the points that are among the hottest for some base, from a foil to a block."""
        if self.contact_rise.size == 1:
            return np.zeros(1, int), np.zeros(1, int)
        across, along, amplitude, wavenumber = self._series
        x_cosines, z_cosines = np.cos(np.outer(self.x, across)), np.cos(np.outer(along, self.z))
        width = self.x_edges[-1]
        # Without a contact resistance, the conductivity does not move the hot spot.
        conductivities = _TRIAL_CONDUCTIVITIES if self.contact_resistance else (1,)
        found: set[int] = set()
        for thickness in width * _TRIAL_THICKNESSES:
            for biot in _TRIAL_BIOT_NUMBERS:
                field = x_cosines @ (amplitude * _mode_response(wavenumber, thickness, biot / width)) @ z_cosines
                for conductivity in conductivities:
                    rises = (field / conductivity + self.contact_rise).ravel()
                    found.update(np.argpartition(rises, -_CANDIDATES_PER_TRIAL)[-_CANDIDATES_PER_TRIAL:].tolist())
        return np.divmod(np.array(sorted(found)), len(self.z))

    @cached_property
    def _bands(self) -> _Bands:
        """Each mode is split between its two nearest bands, which interpolates φ linearly in ln β."""
        across, along, amplitude, wavenumber = self._series
        bands = np.geomspace(wavenumber.min(), 1.01 * wavenumber.max(), _BANDS)
        position = np.interp(np.log(wavenumber.ravel()), np.log(bands), np.arange(_BANDS))
        whole, upper_weight = np.divmod(position, 1)
        lower = whole.astype(int)

        def summed(modes: Array) -> Array:
            to_lower = np.bincount(lower, modes.ravel() * (1 - upper_weight), _BANDS)
            return to_lower + np.bincount(lower + 1, modes.ravel() * upper_weight, _BANDS)

        x_indices, z_indices = self._candidates
        places = zip(self.x[x_indices], self.z[z_indices], strict=True)
        at_spots = [summed(amplitude * np.outer(np.cos(across * x), np.cos(along * z))) for x, z in places]
        norms = np.outer(_cosine_norms(across, self.x_edges[-1]), _cosine_norms(along, self.z_edges[-1]))
        weighted = summed(amplitude**2 * wavenumber * norms)
        return _Bands(bands, np.array(at_spots), weighted, self.contact_rise[x_indices, z_indices])


def _above_half(edges: Array, flux: Array, cell: int) -> tuple[float, float]:
    weak = np.flatnonzero(flux < flux[cell] / 2)
    first = weak[weak < cell].max(initial=-1) + 1
    last = weak[weak > cell].min(initial=len(flux))
    return float(edges[first]), float(edges[last])


def _cosine_norms(wavenumbers: Array, side: float) -> Array:
    """Return ∫cos² along a side."""
    return np.where(wavenumbers > 0, side / 2, side)


def _cosine_transform(edges: Array, max_modes: int) -> tuple[Array, Array]:
    """Return the wavenumbers along one side, and the matrix (modes, cells) from cells' fluxes to their coefficients."""
    side, widths = edges[-1], np.diff(edges)
    count = int(np.clip(_MODES_PER_CELL * side / widths[len(widths) // 2], _MIN_MODES, max_modes))
    wavenumbers = np.arange(count) * math.pi / side
    at_centres = np.cos(np.outer(wavenumbers, edges[:-1] + widths / 2))
    cell_means = at_centres * np.sinc(np.outer(wavenumbers, widths) / (2 * math.pi))
    return wavenumbers, cell_means * widths / _cosine_norms(wavenumbers, side)[:, None]


def _mode_response(wavenumber: Array, thickness: float, film_over_k: float, height: float = 0.0) -> Array:
    """Return φ: a mode's rise at a height in the base, over its rise on the face of a half-space."""
    reflection = (wavenumber - film_over_k) / (wavenumber + film_over_k)
    reflected = reflection * np.exp(-2 * (thickness - height) * wavenumber)
    if not height:
        return (1 + reflected) / (1 - reflected)
    decay = np.exp(-height * wavenumber)
    return np.asarray(decay * (1 + reflected) / (1 - reflected * decay**2))


@functools.lru_cache(maxsize=4)
def square_source(width: float, length: float, side: float | None, contact_resistance: float) -> SourceFlux:
    """Return a heater in the middle of the base. With no side, it covers the base."""
    across, along = min(side or width, width), min(side or length, length)
    return SourceFlux(
        x_edges=np.array([0, (width - across) / 2, (width + across) / 2, width]),
        z_edges=np.array([0, (length - along) / 2, (length + along) / 2, length]),
        flux=np.pad([[1 / (across * along)]], 1),
        x=np.array([width / 2]),
        z=np.array([length / 2]),
        contact_resistance=contact_resistance,
        max_modes=_MAX_MODES_OF_SQUARE,
    )


@functools.lru_cache(maxsize=2)
def mapped_source(width: float, length: float, power_map: PowerMap, contact_resistance: float) -> SourceFlux:
    """Return a map whose columns run across the width, and whose first row is at the far end of the length."""
    if not power_map.total:
        raise InputError(f"power_map: {power_map.name} has no heat in it.", "power_map")
    rows, columns = power_map.grid.shape
    return SourceFlux(
        x_edges=np.linspace(0, width, columns + 1),
        z_edges=np.linspace(0, length, rows + 1),
        flux=power_map.grid[::-1].T * (power_map.grid.size / (power_map.total * width * length)),
        x=_sample_points(width, columns),
        z=_sample_points(length, rows),
        contact_resistance=contact_resistance,
        max_modes=_MAX_MODES_OF_MAP,
    )


def _sample_points(side: float, cells: int) -> Array:
    """Return evenly spaced points along a side. Each cell has an odd number, so that one is at its centre."""
    per_cell = _SAMPLES // cells
    if per_cell % 2 == 0:
        per_cell += 1
    return np.linspace(0, side, 2 * cells * per_cell + 1)[1::2]
