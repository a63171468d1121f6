"""A skeleton as clean polygons that keep the feature and join the walls that they meet."""

import numpy as np
import shapely

from core.geometry.shapes import Array, Shape, area_only, polygons
from core.geometry.widths import necks
from core.layout.domain import DesignDomain
from core.layout.physics.sources import ports
from core.layout.skeleton import Skeleton, moved_into

# The core is the conductor less a rim. Dilating it by the rim again is what keeps the minimum feature size.
_RIM = 0.48  # features
_NARROWEST_GAP = 0.2  # features
_WALL_SNAP_DISTANCE = 0.56  # features
_CHORD_ERROR = 0.02  # features
_SMALLEST_AREA = 0.5  # squares of the feature
_BRIDGE_HALF_LENGTH = 0.4  # features
_MOST_BRIDGINGS = 3


class Outliner:
    """A branch that stops within `blur` of a sink seemed to touch it while it was optimized, and is made to."""

    def __init__(self, domain: DesignDomain, blur: float) -> None:
        self._domain = domain
        self._problem = domain.problem
        self._feature = domain.problem.feature
        self._walls = domain.problem.domain_with_pads.boundary
        self.ports = ports(domain.problem)
        self.snap_distance = self._feature / 2 + blur
        """A disc whose centre is so near to a port is joined to it."""
        shapely.prepare([self._walls, self.ports])

    def __call__(self, skeleton: Skeleton) -> Shape:
        feature, problem = self._feature, self._problem
        core = polygons((skeleton.shape(_RIM * feature) & problem.centre_region).simplify(_CHORD_ERROR * feature / 4))
        core += self._detours(skeleton)
        edge = shapely.points(shapely.get_coordinates([_divided(part, feature / 4) for part in core]))
        edge = edge[~shapely.intersects(problem.pads, edge)]
        core += _feet(edge, self._walls, _WALL_SNAP_DISTANCE * feature) + _feet(edge, self.ports, self.snap_distance)
        dilated = self._domain.whole(self._dilated(core))
        for _ in range(_MOST_BRIDGINGS):
            shape = self._closed(dilated)
            bridges = self._bridges(necks(problem.with_pads(shape), feature))
            if not bridges:
                break
            dilated |= self._domain.whole(self._dilated(bridges))
        return shape

    def _dilated(self, core: list[Shape]) -> Shape:
        return shapely.union_all(shapely.buffer(core, (_RIM + _NARROWEST_GAP / 2) * self._feature, quad_segs=6))

    def _closed(self, dilated: Shape) -> Shape:
        """Erode by half a gap, which completes a morphological closing. Then fill pinholes and drop specks."""
        feature, problem = self._feature, self._problem
        least = _SMALLEST_AREA * feature**2
        shape = dilated.buffer(-_NARROWEST_GAP * feature / 2, quad_segs=2).simplify(_CHORD_ERROR * feature)
        holes = [part for part in polygons(problem.allowed - shape) if part.area < least]
        shape = (
            shapely.union_all([shape, *shapely.buffer(holes, 1e-3 * feature, join_style="mitre")])
            & problem.domain_with_pads
        )
        shape = area_only(
            [part for part in polygons(shape) if part.area > least and part.intersects(problem.centre_region)]
        )
        return shape if problem.pads.is_empty else area_only(shape & problem.allowed)

    def _detours(self, skeleton: Skeleton) -> list[Shape]:
        """Return a way round for each bar that cuts a corner, so that it keeps its width there."""
        axes = shapely.linestrings(skeleton.centres[skeleton.bars])
        return [
            self._moved_inside(axis) for axis in axes[~shapely.contains_properly(self._problem.centre_region, axes)]
        ]

    def _bridges(self, chords: Array) -> list[Shape]:
        """Return an axis through each neck, as where two tips only just touch. A pad's own necks are left alone."""
        middles, runs = chords.mean(axis=1), chords[:, 1] - chords[:, 0]
        half = runs[:, ::-1] * [1, -1] * (_BRIDGE_HALF_LENGTH * self._feature / np.hypot(*runs.T))[:, None]
        axes = shapely.linestrings(np.stack([middles - half, middles + half], axis=1))
        return [self._moved_inside(axis) for axis in axes[~shapely.covers(self._problem.pads, axes)]]

    def _moved_inside(self, axis: Shape) -> Shape:
        points = shapely.get_coordinates(_divided(axis, self._feature / 4))
        return shapely.LineString(moved_into(points, self._problem.centre_region))


def _feet(points: Array, wall: Shape, distance: float) -> list[Shape]:
    """Return lines to the wall from the points within this distance. They turn a near miss into a full joint."""
    return list(shapely.shortest_line(wall, points[shapely.dwithin(wall, points, distance)]))


def _divided(shape: Shape, step: float) -> Shape:
    return shape.segmentize(step) if shape.length > step else shape
