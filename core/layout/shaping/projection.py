"""Geometry projection: the signed distance from fixed points to a skeleton's edge, and its derivative by each disc."""

from dataclasses import dataclass

import numpy as np

from core.conduction.linear.sparsity import assemble_vector
from core.geometry.shapes import Array
from core.layout.skeleton import Skeleton


@dataclass(frozen=True)
class LevelSet:
    """`values` has φ = depth / blur at each point, cut off at -1 outside and at 1 inside.

    The narrow `band` lists the points between. For each of those, the deepest disc lies the fraction `along` of the
    way between the two `discs` (2, band) of a bar, and `normals` (2, band) point away from its centre.
    """

    values: Array
    band: Array
    discs: Array
    along: Array
    normals: Array

    def by_disc(self, by_depth: Array, count: int) -> Array:
        """Apply the chain rule: turn derivatives by each point's depth into (discs, 3), by x, y and radius."""
        at_ends = by_depth[self.band] * np.array([1 - self.along, self.along])
        terms = [at_ends * self.normals[0], at_ends * self.normals[1], at_ends]
        return np.column_stack([assemble_vector(self.discs, term, count) for term in terms])


class GeometryProjection:
    """A point x lies at the depth max(r(t) − |x − c(t)|), over every bar and every t from 0 to 1 along it.

    A neighbour list pairs each point with the bars near it, and is kept until the edge may have moved by `blur`.
    """

    def __init__(self, points: Array, blur: float) -> None:
        from scipy.spatial import KDTree

        self._points = points.T.copy()
        self._tree = KDTree(points, balanced_tree=False)
        self._blur = blur
        self._listed: Skeleton | None = None
        self._pair_points = np.zeros(0, int)
        self._pair_discs = np.zeros((2, 0), int)

    def __call__(self, skeleton: Skeleton) -> LevelSet:
        if self._drift(skeleton) > self._blur:
            self._list_neighbours(skeleton)
        depth, along, offset = self._depths(skeleton)
        deepest = np.full(self._points.shape[1], -self._blur, float)
        np.maximum.at(deepest, self._pair_points, depth)
        values = np.minimum(deepest / self._blur, 1)
        pairs = np.flatnonzero((depth == deepest[self._pair_points]) & (abs(depth) < self._blur))
        # Bars that share a disc tie at its rim, and only one of them may count.
        band, first = np.unique(self._pair_points[pairs], return_index=True)
        pairs = pairs[first]
        normals = offset[:, pairs] / np.maximum(np.hypot(*offset[:, pairs]), 1e-12 * self._blur)
        return LevelSet(values, band, self._pair_discs[:, pairs], along[pairs], normals)

    def _drift(self, skeleton: Skeleton) -> float:
        """Return how far the edge can have advanced since the neighbours were listed."""
        old = self._listed
        if old is None or old.bars is not skeleton.bars:
            return np.inf
        return float((np.hypot(*(skeleton.centres - old.centres).T) + skeleton.radii - old.radii).max())

    def _list_neighbours(self, skeleton: Skeleton) -> None:
        start, end = skeleton.centres[skeleton.bars.T]
        radius = np.hypot(*(end - start).T) / 2 + skeleton.radii[skeleton.bars].max(axis=1) + 2 * self._blur
        near = self._tree.query_ball_point((start + end) / 2, radius, return_sorted=False)
        self._pair_points = np.concatenate(near).astype(int)
        self._pair_discs = np.repeat(skeleton.bars.T, [len(points) for points in near], axis=1)
        close = self._depths(skeleton)[0] > -2 * self._blur
        self._pair_points = self._pair_points[close]
        self._pair_discs = self._pair_discs[:, close]
        self._listed = skeleton

    def _depths(self, skeleton: Skeleton) -> tuple[Array, Array, Array]:
        """Return for each pair the point's depth in the bar, the t of the deepest disc, and the offset x − c(t)."""
        first, second = self._pair_discs
        centres, radius = skeleton.centres.T.copy(), skeleton.radii[first]
        start = centres.take(first, axis=1)
        axis = centres.take(second, axis=1) - start
        offset = self._points.take(self._pair_points, axis=1) - start
        widening = skeleton.radii[second] - radius
        length_squared = axis[0] ** 2 + axis[1] ** 2 + 1e-12 * self._blur**2
        taper = widening / np.sqrt(np.maximum(length_squared - widening**2, 1e-12 * length_squared))
        across = abs(axis[0] * offset[1] - axis[1] * offset[0])
        along = np.clip((axis[0] * offset[0] + axis[1] * offset[1] + taper * across) / length_squared, 0, 1)
        offset -= along * axis
        return radius + along * widening - np.sqrt(offset[0] ** 2 + offset[1] ** 2), along, offset
