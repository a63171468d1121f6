"""A temperature field to look at: linear over triangles that cover one symmetric piece."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.geometry.locate import Locator
from core.geometry.shapes import Array, Point, triangle_areas
from core.geometry.symmetry import Symmetry


@dataclass(frozen=True)
class Stream:
    """Coolant along one channel: points from inlet to outlet, and its rise at each.

    Its `flow_fraction`, of all the flow, is given where that is worth showing.
    """

    points: Array
    rise: Array
    width: float
    flow_fraction: float | None = None


@dataclass(frozen=True)
class Field:
    """`points` and `flux` have the shape (n, 2), and `rise` (n,).

    The `hottest` rise, at `hot_spot`, may lie between the points. `outlines` are those of an idealised geometry.
    """

    points: Array
    triangles: Array
    rise: Array
    flux: Array
    symmetry: Symmetry
    hot_spot: Point
    hottest: float
    streams: tuple[Stream, ...] = ()
    outlines: tuple[Array, ...] = ()

    @cached_property
    def _locator(self) -> Locator:
        return Locator(self.points[self.triangles], 1e-6 * float(np.ptp(self.points, axis=0).max()))

    def at(self, point: Point) -> tuple[float, float] | None:
        """Return the rise and the size of the flux anywhere in the whole part, or None outside it."""
        candidates = self.symmetry.originals(point)
        tolerance = 1e-6 * np.ptp(self.points, axis=0).max()
        inside = (candidates >= self.points.min(axis=0) - tolerance) & (
            candidates <= self.points.max(axis=0) + tolerance
        )
        for candidate in candidates[inside.all(axis=1)]:
            if found := self._locator.find(candidate):
                triangle, weights = found
                corners = self.triangles[triangle]
                return float(weights @ self.rise[corners]), float(np.hypot(*(weights @ self.flux[corners])))
        return None

    def area_fraction_above(self, level: float) -> float:
        """Return the fraction of the area whose rise is above `level`."""
        low, middle, high = np.sort(self.rise[self.triangles], axis=1).T
        with np.errstate(divide="ignore", invalid="ignore"):
            tip = (high - level) ** 2 / ((high - low) * (high - middle))
            foot = 1 - (level - low) ** 2 / ((high - low) * (middle - low))
        fractions = np.select([level >= high, level <= low, level >= middle], [0.0, 1.0, tip], foot)
        areas = triangle_areas(self.points[self.triangles])
        return float(fractions @ areas / areas.sum())


def field_from_grids(
    grids: Sequence[tuple[Array, Array]],
    symmetry: Symmetry,
    outlines: Sequence[Array],
    streams: Sequence[Stream] = (),
) -> Field:
    """Return the field of a theory, given as grids of points with the rise at each, in the base material."""
    patches, offset = [], 0
    for _, rise in grids:
        index = offset + np.arange(rise.size).reshape(rise.shape)
        a, b, c, d = index[..., :-1, :-1], index[..., 1:, :-1], index[..., 1:, 1:], index[..., :-1, 1:]
        patches += [np.stack(corners, axis=-1).reshape(-1, 3) for corners in ((a, b, c), (a, c, d))]
        offset += rise.size
    points = np.concatenate([grid.reshape(-1, 2) for grid, _ in grids])
    rise = np.concatenate([values.ravel() for _, values in grids])
    triangles = np.concatenate(patches)
    areas = triangle_areas(points[triangles])
    anticlockwise = np.where(areas[:, None] < 0, triangles[:, ::-1], triangles)
    triangles = anticlockwise[abs(areas) > 1e-12 * abs(areas).max()]
    x, y = points[rise.argmax()]
    flux = -_gradient(points, triangles, rise)
    hot_spot = float(x), float(y)
    return Field(points, triangles, rise, flux, symmetry, hot_spot, float(rise.max()), tuple(streams), tuple(outlines))


def _gradient(points: Array, triangles: Array, values: Array) -> Array:
    """Return the gradient at each point, as the area-weighted mean over its triangles."""
    opposite = points[triangles[:, [2, 0, 1]]] - points[triangles[:, [1, 2, 0]]]
    weighted = np.einsum("tc,tcd->td", values[triangles], opposite)[:, ::-1] * [-0.5, 0.5]
    sums = [
        np.bincount(triangles.ravel(), np.repeat(column, 3), len(points))
        for column in (*weighted.T, triangle_areas(points[triangles]))
    ]
    return np.column_stack(sums[:2]) / np.where(sums[2] > 0, sums[2], 1)[:, None]
