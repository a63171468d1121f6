"""The film on a part's face or edge that is in air, or that radiates."""

import math
from dataclasses import dataclass

import numpy as np
import shapely

from core.correlations.radiation import radiative_film
from core.correlations.surface import Convection, Facing, surface_film
from core.geometry.shapes import Array, polygons
from core.parts.areas import part_areas
from core.parts.part import Part, PartEdge, PartFace

_STEEP = math.sqrt(0.5) + 1e-6
_ANY_WAY = (-math.inf, math.inf)


@dataclass(frozen=True)
class Exposure:
    """Which way a surface faces, and in metres the length for still air and that along a stream.

    It applies to the walls whose outward normal has its y within `upward`.
    """

    facing: Facing
    length: float
    run: float
    upward: tuple[float, float] = _ANY_WAY


@dataclass(frozen=True)
class VaryingFilm:
    """A film as the solver asks for it: by rises above `zero` °C, and in its units. `factor` scales all of it."""

    item: PartFace | PartEdge
    exposure: Exposure
    zero: float
    factor: float = 1.0

    def __call__(self, rises: Array, mean: float) -> Array:
        return 1e-3 * self.factor * (self.convection(mean).film + self.radiation(rises))

    def convection(self, mean: float) -> Convection:
        item, exposure = self.item, self.exposure
        if item.air is None:
            return Convection(item.film or 0.0, [])
        return surface_film(exposure.facing, exposure.length, self.zero + mean, self._ambient, item.air, exposure.run)

    def radiation(self, rises: Array) -> Array:
        # Nothing is colder than the coldest sink, though a coarse mesh or an early step can dip below it.
        return radiative_film(self.item.emissivity or 0.0, self.zero + np.maximum(rises, 1e-3), self._ambient)

    @property
    def _ambient(self) -> float:
        return self.item.ambient or 0.0


def exposures(part: Part, side: str) -> list[Exposure]:
    """Return the ways in which one side meets the air. Heights and lengths are the whole body's."""
    outline = part_areas(part).outline
    left, bottom, right, top = outline.bounds
    run, height, thickness = (right - left) / 1000, (top - bottom) / 1000, part.thickness / 1000
    if part.mounting == "horizontal":
        if side == "walls":
            return [Exposure("sideways", thickness, run)]
        # Holes hardly change the plume, so they count as plate.
        body = shapely.union_all([shapely.Polygon(polygon.exterior) for polygon in polygons(outline)])
        return [Exposure("up" if side == "top" else "down", body.area / body.length / 1000, run)]
    if side != "walls":
        return [Exposure("sideways", height, run)]
    level = run * thickness / (2 * (run + thickness))
    return [
        Exposure("sideways", height, run, (-_STEEP, _STEEP)),
        Exposure("up", level, run, (_STEEP, math.inf)),
        Exposure("down", level, run, (-math.inf, -_STEEP)),
    ]
