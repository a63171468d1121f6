"""A drawing made ready to machine: areas that fit together exactly, bounded by lines and true arcs."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import shapely

from core.exports.geometry.arcs import Arcs
from core.exports.geometry.curves import closed_curves, open_curve
from core.exports.geometry.fitting import Spline
from core.exports.geometry.freeform import Fit, Fitter, fits_of, refitted
from core.exports.geometry.pinches import patches, pinch_points
from core.exports.geometry.tiling import as_keys, chords_of, faces, merged, pieces
from core.geometry.drawing import Drawing, Growth
from core.geometry.shapes import Array, Shape, rings

RegionKind = Literal["body", "foil", "conductor", "channel"]
Contour = tuple[Array, dict[int, Spline]]
"""Rows of x, y and bulge, and the splines that start at some of them."""

# Points closer than this fraction of the part's size are one point, unless the part has features nearly as fine.
_RELATIVE_SNAP = 5e-7
_FINEST_RELATIVE_SNAP = 1e-9
_EMPTY = -1


@dataclass(frozen=True)
class SectionRegion:
    """All of one material. `shape` has chords for its arcs."""

    kind: RegionKind
    name: str
    shape: Shape
    material: str = ""


@dataclass(frozen=True)
class CrossSection:
    """Regions that share their borders point for point. Points within the snap distance, `snap`, have been merged.

    With a `growth`, the conductor's edges are fitted, except where they follow one of the `walls`.
    """

    regions: tuple[SectionRegion, ...]
    arcs: Arcs
    snap: float
    growth: Growth | None
    walls: tuple[Shape, ...]

    @classmethod
    def of(cls, drawing: Drawing, least_snap: float = 0.0) -> "CrossSection":
        """Return a drawing's plan. Its conductor and channels count only where they lie on a base material."""
        bases = drawing.materials or (drawing.outline,)
        names = drawing.material_names or [f"Body {n + 1}" if len(bases) > 1 else "Body" for n in range(len(bases))]
        regions = [SectionRegion("body", name, shape) for name, shape in zip(names, bases, strict=True)]
        regions += [
            SectionRegion("conductor", "Conductor", drawing.conductor),
            SectionRegion("channel", "Channel", drawing.channel),
        ]
        return cls.tiled(regions, drawing, least_snap, len(bases))

    @classmethod
    def tiled(
        cls, regions: Sequence[SectionRegion], drawing: Drawing, least_snap: float = 0.0, bases: int | None = None
    ) -> "CrossSection":
        """Lay each region over those before it. `drawing` gives the size and the circles."""
        snap = min(_RELATIVE_SNAP * drawing.across, narrowest(drawing) / 50)
        snap = max(snap, _FINEST_RELATIVE_SNAP * drawing.across, least_snap)
        shapes = [region.shape for region in regions]
        arcs = Arcs(drawing.circles, chords_of([r for shape in (drawing.outline, *shapes) for r in rings(shape)]), snap)
        cells, covers = faces(shapes, arcs, snap)
        owner = np.where(covers[:bases].any(axis=0), _topmost(covers), _EMPTY)
        walls = (drawing.outline, *(region.shape for region in regions if region.kind == "foil"))
        return cls(tuple(regions), arcs, snap, drawing.growth, walls)._retiled(cells, owner)

    def solid(self) -> "CrossSection":
        """Return the section without its channels, and with no material that touches itself at a point."""
        solid = replace(self, regions=tuple(region for region in self.regions if region.kind != "channel"))
        shapes = [region.shape for region in solid.regions]
        covering = patches(shapes, self.snap) if shapes else []
        if not covering:
            return solid
        targets = [*range(len(shapes)), None]
        added = [shapely.MultiPolygon([patch for patch, own in covering if own == tile]) for tile in targets]
        cells, covers = faces([*shapes, *added], self.arcs, self.snap)
        owners = np.array([*range(len(shapes)), *range(len(shapes)), _EMPTY])
        return solid._retiled(cells, np.where(covers.any(axis=0), owners[_topmost(covers)], _EMPTY))

    def outlines(self, region: SectionRegion) -> list[list[Array]]:
        """Return each piece's outline, anticlockwise, then its holes, clockwise, as rows of x, y and bulge."""
        return [[rows for rows, _ in piece] for piece in self._contours(region, self._arc_fits)]

    def smooth_outlines(self, region: SectionRegion) -> list[list[Contour]]:
        """Return the same outlines, with a spline for each free edge that would take several arcs."""
        return self._contours(region, self._spline_fits)

    def _contours(self, region: SectionRegion, fits: list[Fit]) -> list[list[Contour]]:
        oriented = pieces(shapely.orient_polygons(region.shape))
        kept = np.concatenate([pinch_points(region.shape), *(as_keys(fit.path) for fit in fits)])
        curves = closed_curves([ring for piece in oriented for ring in piece], self.arcs, self.snap, kept)
        contours = iter(refitted(curves, fits) if fits else [(curve, {}) for curve in curves])
        return [[next(contours) for _ in piece] for piece in oriented]

    @cached_property
    def _arc_fits(self) -> list[Fit]:
        return self._fits(Fit.by_arcs)

    @cached_property
    def _spline_fits(self) -> list[Fit]:
        return self._fits(Fit.by_spline)

    def _fits(self, fitter: Fitter) -> list[Fit]:
        conductor = next((region.shape for region in self.regions if region.kind == "conductor"), None)
        if conductor is None or not self.growth:
            return []
        shapes = [region.shape for region in self.regions]
        return fits_of(conductor, shapes, self.walls, self.arcs, self.growth, fitter)

    def paths(self, paths: Sequence[Array]) -> list[Array]:
        """Return open paths as rows of x, y and bulge, leaving out any that has no length."""
        curves = [open_curve(np.asarray(path, float), self.arcs, self.snap) for path in paths]
        return [curve for curve in curves if len(curve) > 1]

    def _retiled(self, cells: Array, owner: Array) -> "CrossSection":
        shapes = merged([cells[owner == index] for index in range(len(self.regions))], self.arcs, self.snap)
        regions = [replace(region, shape=shape) for region, shape in zip(self.regions, shapes, strict=True)]
        return replace(self, regions=tuple(region for region in regions if not region.shape.is_empty))


def narrowest(drawing: Drawing) -> float:
    """Return the smallest of the stated dimensions and of the shapes' mean widths."""
    shapes = (drawing.outline, drawing.conductor, drawing.channel)
    widths = [2 * shape.area / shape.length for shape in shapes if not shape.is_empty]
    return float(min(width for width in (*widths, *(d.value for d in drawing.dimensions)) if width > 0))


def _topmost(covers: Array) -> Array:
    """Return for each face the last shape that covers it. `covers` has the shape (shapes, faces)."""
    return len(covers) - 1 - covers[::-1].argmax(axis=0)
