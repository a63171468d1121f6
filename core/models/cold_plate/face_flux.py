"""One watt on the floor's outer face, in the forms that the theory, the grading and the solid each need."""

import functools
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.errors import InputError
from core.geometry.shapes import Array
from core.parts.power_map import PowerMap

# Along each side, a map has so many cosines and about as many points at which the hottest is looked for.
_MODES = 48
# The strips across the width that are ranked for grading.
_STRIPS = 240


@dataclass(frozen=True, eq=False)
class FaceFlux:
    """Heat that is even, or follows a map whose columns run across the width and whose last row is at the inlet."""

    width: float
    length: float
    power_map: PowerMap | None

    @cached_property
    def flux(self) -> Array:
        """The heat per area in each cell, by x and then y."""
        grid = self.power_map.grid[::-1].T if self.power_map else np.ones((1, 1))
        return np.asarray(grid * (grid.size / (grid.sum() * self.width * self.length)))

    @cached_property
    def is_even(self) -> bool:
        return bool(np.ptp(self.flux) <= 1e-12 * self.flux.max())

    @cached_property
    def mean_flux(self) -> float:
        """The flux, weighted by itself: what an interface's resistance adds to the heat-weighted rise."""
        return float((self.flux**2).sum() / self.flux.sum())

    @cached_property
    def modes(self) -> Array:
        """The flux as amplitudes of cos(mπx/W)·cos(nπy/L)."""
        across, along = (_cosine_transform(count) for count in self.flux.shape)
        modes = np.asarray(across @ self.flux @ along.T)
        return modes[:1] if self.is_even else modes

    @cached_property
    def samples(self) -> tuple[Array, Array, Array]:
        """A grid of x and y that covers the face, and the highest flux at each of its points."""
        places, flux = [], self.flux
        for axis, (side, cells) in enumerate(zip((self.width, self.length), flux.shape, strict=True)):
            count = _MODES if cells > _MODES else cells * math.ceil(_MODES / cells)
            if self.is_even and axis == 0:
                count = 1
            flux = np.maximum.reduceat(flux, np.arange(count) * cells // count, axis)
            places.append((np.arange(count) + 0.5) * side / count)
        return places[0], places[1], flux

    def ranked_strips(self, spreading_length: float) -> tuple[Array, Array]:
        """Return places across the width, and how hot the strip along the plate gets at each, from 0 to 1.

        That is for an evenly cooled sheet, θ − L²·∇²θ = q, where L is the spreading length.
        """
        x = np.linspace(0, self.width, _STRIPS + 1)
        _, y, _ = self.samples
        kx = np.arange(self.modes.shape[0]) * math.pi / self.width
        ky = np.arange(self.modes.shape[1]) * math.pi / self.length
        amplitudes = self.modes / (1 + spreading_length**2 * np.add.outer(kx**2, ky**2))
        hottest = (np.cos(np.outer(x, kx)) @ amplitudes @ np.cos(np.outer(ky, y))).max(axis=1)
        if np.ptp(hottest) <= 1e-6 * hottest.max():
            return x, np.ones(len(x))
        return x, (hottest - hottest.min()) / np.ptp(hottest)


def _cosine_transform(cells: int) -> Array:
    """Return what a unit flux in each of so many equal cells gives to each cosine, with the shape (orders, cells)."""
    orders = np.arange(_MODES)[:, None]
    cell_means = np.cos(math.pi * orders * (np.arange(cells) + 0.5) / cells) * np.sinc(orders / (2 * cells))
    return np.asarray(cell_means * np.where(orders > 0, 2, 1) / cells)


@functools.lru_cache(maxsize=2)
def face_flux(width: float, length: float, power_map: PowerMap | None) -> FaceFlux:
    if power_map and not power_map.total:
        raise InputError(f"power_map: {power_map.name} has no heat in it.", "power_map")
    return FaceFlux(width, length, power_map)
