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
from core.layout.skeleton import Skeleton, moved_into
from core.layout.symmetry import Piece
from core.monitor import Monitor

# Scaling the radii brings the area within the first share, and a thin even margin then within the second.
_ROUGH_SLACK, _FINE_SLACK = 3e-3, 2e-4
_MOST_TRIMS, _MOST_SIZINGS = 8, 16
# In features. Corners are rounded no more than they must be, since a square foot conducts better.
_CORNER_RADII = (0.25, 0.35, 0.42, *[0.46] * 5)
_CUT = 0.1
# In squares of the feature. So little conductor has its corners rounded, and could lose its hold on a sink.
_SCARCE = 12


def cleaned(skeleton: Skeleton, piece: Piece, blur: float, monitor: Monitor) -> Shape:
    """Return the whole part's conductor."""
    outliner, problem = Outliner(piece, blur), piece.problem
    if problem.area < _SCARCE * problem.feature**2 and outliner.ports.length:
        skeleton = _rooted(skeleton, outliner, piece)
    return mended(_within_area(skeleton, piece, outliner, monitor), problem, monitor)


def mended(shape: Shape, problem: LayoutProblem, monitor: Monitor) -> Shape:
    """Grow a shape to the area. Until it keeps the feature, cut its necks, round its corners and grow it again.

    That fails only if the conductor has to fill places that are too narrow, or joins pads that are.
    """
    feature, allowed = problem.feature, problem.allowed
    best = shape = _grown(shape, allowed, problem.area, monitor)
    for radius in _CORNER_RADII:
        whole = problem.with_pads(shape)
        chords = shapely.linestrings(necks(whole, feature))
        chords = chords[~shapely.covers(problem.pads, chords)]
        if keeps_feature(whole, feature) and not (len(chords) and radius == _CORNER_RADII[0]):
            return shape
        cuts = shapely.union_all([shapely.Polygon(), *shapely.buffer(chords, _CUT * feature, quad_segs=2)])
        allowed = area_only(allowed - cuts)
        shape = _grown(opened(whole - cuts, radius * feature), allowed, problem.area, monitor)
        if abs(shape.area / problem.area - 1) > 4 * _FINE_SLACK:
            break
    return best


def sized(make: Callable[[float], Shape], size: float, rate: float, area: float, slack: float = _FINE_SLACK) -> Shape:
    """Return the largest shape found within `area`, or else the smallest. Area grows with size at about `rate`.

    It jumps where branches meet, and SciPy's root finders may stop on either side of a jump.
    """
    aim, low, high = area * (1 - slack / 2), 0.0, np.inf
    shapes = [make(size)]
    while not area * (1 - slack) <= shapes[-1].area <= area and len(shapes) < _MOST_SIZINGS:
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


def _rooted(skeleton: Skeleton, outliner: Outliner, piece: Piece) -> Skeleton:
    """Shift each island that is near a port to where its foot is wholly on that port."""
    feature, islands = piece.problem.feature, skeleton.islands()
    stretches = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines(outliner.ports))))
    margins = [0 if line.is_closed else min(feature / 2, 0.499 * line.length) for line in stretches]
    middles = [substring(line, margin, line.length - margin) for line, margin in zip(stretches, margins, strict=True)]
    ways = shapely.shortest_line(shapely.union_all(middles), shapely.points(skeleton.centres))
    gaps = shapely.length(ways) - skeleton.radii
    order = np.argsort(gaps, kind="stable")
    discs = order[np.unique(islands[order], return_index=True)[1]]
    shifts = moved_into(shapely.get_coordinates(ways[discs])[::2], piece.room) - skeleton.centres[discs]
    shifts *= (gaps[discs] < outliner.port_reach)[:, None]
    return replace(skeleton, centres=moved_into(skeleton.centres + shifts[islands], piece.room))


def _within_area(skeleton: Skeleton, piece: Piece, outliner: Outliner, monitor: Monitor) -> Shape:
    problem, thinnest = piece.problem, piece.problem.feature / 2

    def drawn(scale: float) -> Shape:
        monitor.step("Drawing the outlines", 0.0)
        return outliner(replace(skeleton, radii=np.maximum(scale * skeleton.radii, thinnest)))

    def remoteness(points: Array) -> Array:
        return np.nan_to_num(shapely.distance(outliner.ports, shapely.points(points)) / outliner.port_reach, nan=2.0)

    for trims in range(_MOST_TRIMS):
        shape = sized(drawn, 1.0, problem.area, problem.area, _ROUGH_SLACK)
        if 0 < shape.area <= problem.area:
            return shape
        length = (shape.area - (1 - _ROUGH_SLACK) * problem.area) / (piece.copies * problem.feature)
        # A tip may lie hidden in its own branch, so each try is bolder than the last.
        skeleton = skeleton.shortened(length * 2**trims, remoteness(skeleton.centres) <= 1)
    # There is too little conductor for one disc in each mirrored copy.
    centres = moved_into(skeleton.centres, problem.room)
    centre = shapely.Point(centres[remoteness(centres).argmin()])
    if remoteness(centres).min() <= 1:
        centre = shapely.shortest_line(outliner.ports, centre).interpolate(0.94 * thinnest)
    return centre.buffer(0.99 * thinnest, quad_segs=8) & problem.allowed


def _grown(shape: Shape, allowed: Shape, area: float, monitor: Monitor) -> Shape:
    def grown(margin: float) -> Shape:
        monitor.check()
        return area_only(shape.buffer(margin, join_style="mitre", mitre_limit=2) & allowed)

    return sized(grown, 0.0, shape.length, area) if shape.length else area_only(shape)
