"""From a skeleton to polygons of exactly the area asked for, which keep the feature."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import shapely
from shapely.ops import substring

from core.conduction.layout_problem import LayoutProblem
from core.geometry.shapes import Array, Shape, area_only, lines
from core.geometry.widths import keeps_feature, necks, opened
from core.layout.cleanup.outline import Outliner
from core.layout.domain import DesignDomain
from core.layout.skeleton import Skeleton, moved_into
from core.monitor import Monitor

# Fractions of the area. Scaling the radii meets the first, and a thin even offset then the second.
_ROUGH_TOLERANCE = 3e-3
_FINE_TOLERANCE = 2e-4
_MOST_TRIMS = 8
_MOST_SIZINGS = 16
# In features, for each try. Corners are rounded no more than they must be, since a square foot conducts better.
_CORNER_RADII = (0.25, 0.35, 0.42, 0.46, 0.46, 0.46, 0.46, 0.46)
_CUT_HALF_WIDTH = 0.1  # features
# In squares of the feature. So little conductor has its corners rounded, and could lose its contact with a sink.
_SCARCE = 12


def finished(skeleton: Skeleton, domain: DesignDomain, blur: float, monitor: Monitor) -> Shape:
    """Return the whole part's conductor."""
    outliner, problem = Outliner(domain, blur), domain.problem
    if problem.area < _SCARCE * problem.feature**2 and outliner.ports.length:
        skeleton = _rooted(skeleton, outliner, domain)
    return mended(_within_area(skeleton, domain, outliner, monitor), problem, monitor)


def mended(shape: Shape, problem: LayoutProblem, monitor: Monitor) -> Shape:
    """Grow a shape to the area. Until it keeps the feature, cut its necks, round its corners and grow it again.

    That fails only if the conductor has to fill places that are too narrow, or joins pads that are.
    """
    feature, allowed = problem.feature, problem.allowed
    best = shape = _grown(shape, allowed, problem.area, monitor)
    for attempt, radius in enumerate(_CORNER_RADII):
        whole = problem.with_pads(shape)
        chords = shapely.linestrings(necks(whole, feature))
        chords = chords[~shapely.covers(problem.pads, chords)]
        has_uncut_necks = attempt == 0 and len(chords) > 0
        if keeps_feature(whole, feature) and not has_uncut_necks:
            return shape
        cuts = shapely.union_all([shapely.Polygon(), *shapely.buffer(chords, _CUT_HALF_WIDTH * feature, quad_segs=2)])
        allowed = area_only(allowed - cuts)
        shape = _grown(opened(whole - cuts, radius * feature), allowed, problem.area, monitor)
        if abs(shape.area / problem.area - 1) > 4 * _FINE_TOLERANCE:
            break
    return best


def sized_to_area(
    make: Callable[[float], Shape], size: float, rate: float, area: float, tolerance: float = _FINE_TOLERANCE
) -> Shape:
    """Return the largest shape found within `area`, or else the smallest. Area grows with size at about `rate`.

    This is the secant method, safeguarded by bisection. The area jumps where branches meet, and SciPy's root finders
    may stop on either side of a jump.
    """
    target = area * (1 - tolerance / 2)
    low, high = 0.0, np.inf
    shapes = [make(size)]
    while not area * (1 - tolerance) <= shapes[-1].area <= area and len(shapes) < _MOST_SIZINGS:
        if shapes[-1].area < target:
            low = size
        else:
            high = size
        if high == 0 or high - low < tolerance * area / rate / 100:
            break
        following = max(size + (target - shapes[-1].area) / rate, 0.0)
        if following >= high or (low > 0 and following <= low):
            following = (low + high) / 2
        shapes.append(make(following))
        rate = max((shapes[-1].area - shapes[-2].area) / (following - size), rate / 4)
        size = following
    return min(shapes, key=lambda shape: (shape.area > area, abs(shape.area - area)))


def _rooted(skeleton: Skeleton, outliner: Outliner, domain: DesignDomain) -> Skeleton:
    """Shift each island that is near a port to where its foot is wholly on that port."""
    feature, islands = domain.problem.feature, skeleton.islands()
    stretches = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines(outliner.ports))))
    margins = [0 if line.is_closed else min(feature / 2, 0.499 * line.length) for line in stretches]
    middles = [substring(line, margin, line.length - margin) for line, margin in zip(stretches, margins, strict=True)]
    to_ports = shapely.shortest_line(shapely.union_all(middles), shapely.points(skeleton.centres))
    gaps = shapely.length(to_ports) - skeleton.radii
    order = np.argsort(gaps, kind="stable")
    discs = order[np.unique(islands[order], return_index=True)[1]]  # the nearest of each island
    shifts = moved_into(shapely.get_coordinates(to_ports[discs])[::2], domain.centre_region) - skeleton.centres[discs]
    shifts[gaps[discs] >= outliner.snap_distance] = 0
    return replace(skeleton, centres=moved_into(skeleton.centres + shifts[islands], domain.centre_region))


def _within_area(skeleton: Skeleton, domain: DesignDomain, outliner: Outliner, monitor: Monitor) -> Shape:
    problem, smallest_radius = domain.problem, domain.problem.feature / 2

    def drawn(scale: float) -> Shape:
        monitor.step("Drawing the outlines", 0.0)
        return outliner(replace(skeleton, radii=np.maximum(scale * skeleton.radii, smallest_radius)))

    def remoteness(points: Array) -> Array:
        """Return the distance to a port, in snap distances. With no ports, every point is remote."""
        distances = shapely.distance(outliner.ports, shapely.points(points))
        return np.nan_to_num(distances / outliner.snap_distance, nan=2.0)

    for trims in range(_MOST_TRIMS):
        shape = sized_to_area(drawn, 1.0, problem.area, problem.area, _ROUGH_TOLERANCE)
        if 0 < shape.area <= problem.area:
            return shape
        length = (shape.area - (1 - _ROUGH_TOLERANCE) * problem.area) / (domain.copies * problem.feature)
        # A tip may lie hidden in its own branch, so each try is bolder than the last.
        skeleton = skeleton.shortened(length * 2**trims, remoteness(skeleton.centres) <= 1)
    # There is too little conductor for one disc in each mirrored copy.
    centres = moved_into(skeleton.centres, problem.centre_region)
    centre = shapely.Point(centres[remoteness(centres).argmin()])
    if remoteness(centres).min() <= 1:
        centre = shapely.shortest_line(outliner.ports, centre).interpolate(0.94 * smallest_radius)
    return centre.buffer(0.99 * smallest_radius, quad_segs=8) & problem.allowed


def _grown(shape: Shape, allowed: Shape, area: float, monitor: Monitor) -> Shape:
    def grown(margin: float) -> Shape:
        monitor.check()
        return area_only(shape.buffer(margin, join_style="mitre", mitre_limit=2) & allowed)

    if not shape.length:
        return area_only(shape)
    return sized_to_area(grown, 0.0, shape.length, area)
