"""From a skeleton to clean polygons of exactly the area asked for."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import shapely

from core.fem.layout_problem import LayoutProblem
from core.geometry.shapes import Shape, area_only, polygons
from core.monitor import Monitor
from core.search.layout.mirrors import Piece
from core.search.layout.skeleton import Skeleton, moved_into

# All in features. The core is the conductor less a rim, and putting the rim back is what keeps the feature.
_RIM = 0.48
_NARROWEST_GAP = 0.2
_CHORD_ERROR = 0.02
_SMALLEST_HOLE = 0.5
_AREA_SLACK = 2e-4


def finished(skeleton: Skeleton, problem: LayoutProblem, piece: Piece, spacing: float, monitor: Monitor) -> Shape:
    """Return the whole part's conductor. `spacing` is that of the mesh on which the skeleton was shaped."""
    thinnest = problem.feature / 2
    inner = problem.allowed.buffer(-thinnest * 0.999, quad_segs=4)
    # On that mesh a branch that stops just short of a sink seems to touch it, so it has to be made to.
    reaches = [(problem.allowed.boundary, thinnest + _NARROWEST_GAP * problem.feature)]
    reaches.append((_ports(problem), thinnest + spacing))

    def drawn(scale: float) -> Shape:
        monitor.check()
        return _drawn(
            replace(skeleton, radii=np.maximum(scale * skeleton.radii, thinnest)), problem, piece, inner, reaches
        )

    shape = _sized(drawn, 1.0, problem.area, problem.area, 3e-3)
    while shape.area > problem.area and len(skeleton.radii) > 1:
        skeleton = _trimmed(skeleton, 1 - problem.area / shape.area)
        shape = _sized(drawn, 1.0, problem.area, problem.area, 3e-3)
    if shape.area > problem.area:
        shape = shapely.Point(moved_into(skeleton.centres, inner)[0]).buffer(0.99 * thinnest) & problem.allowed

    def grown(margin: float) -> Shape:
        monitor.check()
        return area_only(shape.buffer(margin, join_style="mitre", mitre_limit=2) & problem.allowed)

    return _sized(grown, 0.0, shape.length, problem.area, _AREA_SLACK)


def _sized(make: Callable[[float], Shape], size: float, rate: float, area: float, slack: float) -> Shape:
    """Return the largest shape found within `area`, or else the smallest. Area grows with size at about `rate`."""
    aim, low, high = area * (1 - slack / 2), 0.0, np.inf
    shapes = [make(size)]
    while not area * (1 - slack) <= shapes[-1].area <= area and len(shapes) < 16:
        low, high = (size, high) if shapes[-1].area < aim else (low, size)
        following = max(size + (aim - shapes[-1].area) / rate, 0.0)
        if high == 0 or high - low < slack * area / rate / 100:
            break
        if following >= high or (low > 0 and following <= low):
            following = (low + high) / 2
        shapes.append(make(following))
        rate = max((shapes[-1].area - shapes[-2].area) / (following - size), rate / 4)
        size = following
    return min(shapes, key=lambda shape: (shape.area > area, abs(shape.area - area)))


def _trimmed(skeleton: Skeleton, share: float) -> Skeleton:
    """Drop about this share of the discs: tips first, and the thinnest of those."""
    uses = np.bincount(skeleton.bars[skeleton.bars[:, 0] != skeleton.bars[:, 1]].ravel(), minlength=len(skeleton.radii))
    count = np.clip(round(share * len(uses)), 1, max(1, min((uses < 2).sum(), len(uses) - 1)))
    kept = np.ones(len(uses), bool)
    kept[np.lexsort((skeleton.radii, uses))[:count]] = False
    return skeleton.only(kept)


def _drawn(
    skeleton: Skeleton, problem: LayoutProblem, piece: Piece, inner: Shape, reaches: list[tuple[Shape, float]]
) -> Shape:
    feature, allowed = problem.feature, problem.allowed
    rim, gap = _RIM * feature, _NARROWEST_GAP * feature
    core = area_only(skeleton.shape(rim) & inner).simplify(_CHORD_ERROR * feature / 4)
    core = shapely.GeometryCollection([core, *_detours(skeleton, inner, feature)])
    parts = [core, *(foot for wall, reach in reaches for foot in _feet(core, wall, reach, feature / 4))]
    swollen = shapely.union_all(shapely.buffer(parts, rim + gap / 2, quad_segs=6))
    shape = piece.whole(swollen).buffer(-gap / 2, quad_segs=2).simplify(_CHORD_ERROR * feature)
    specks = [part for part in polygons(allowed - shape) if part.area < _SMALLEST_HOLE * feature**2]
    shape = shapely.union_all([shape, *shapely.buffer(specks, 1e-3 * feature, join_style="mitre")]) & allowed
    return shapely.MultiPolygon([part for part in polygons(shape) if part.area > _SMALLEST_HOLE * feature**2])


def _detours(skeleton: Skeleton, inner: Shape, feature: float) -> list[Shape]:
    """Return a way round for each bar that cuts a corner, so that it keeps its width there."""
    axes = shapely.linestrings(skeleton.centres[skeleton.bars])
    shapely.prepare(inner)
    cutting = axes[~shapely.contains_properly(inner, axes)]
    paths = [shapely.get_coordinates(axis.segmentize(feature / 2) if axis.length else axis) for axis in cutting]
    return [shapely.LineString(moved_into(path, inner)) for path in paths]


def _ports(problem: LayoutProblem) -> Shape:
    """Return the lines across which heat is taken from the part or brought to it."""
    edges = [shapely.LineString(path) for boundary in problem.bare.boundaries for path in boundary.paths]
    held = [shape.boundary for region in problem.bare.regions if region.held is not None for shape in region.shapes]
    return shapely.union_all([*edges, *held]) & problem.allowed.buffer(1e-3 * problem.feature)


def _feet(core: Shape, wall: Shape, reach: float, step: float) -> list[Shape]:
    """Return lines from the core to the wall, where it is within reach. They turn a near miss, or a touch, into a full joint."""
    shapely.prepare(wall)
    parts = shapely.get_parts(shapely.get_parts(core))
    edges = shapely.segmentize(parts[shapely.length(parts) > 0], step)
    points = shapely.points(shapely.get_coordinates([*edges, *parts[shapely.length(parts) == 0]]))
    return list(shapely.shortest_line(wall, points[shapely.dwithin(wall, points, reach)]))
