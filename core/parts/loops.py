"""Closed outlines of lines and arcs, and the areas that they bound."""

from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np
import shapely

from core.geometry.shapes import DRAWN_ARC_STEP, Array, Circle, Point, Shape, area_only
from core.parts.part import Loop
from core.parts.segments import Segments, welded

# Outlines closer than this fraction of their size are meant to meet.
_MEETING = 1e-7
_SMALL_RADIUS = 0.03
_SPARING = 3.75
Rounding = Literal["inscribed", "even", "sparing"]
"""How arcs become chords: with their ends on the arc; keeping its area; or keeping it, with few for a small arc."""


def rectangle_loop(x0: float, y0: float, x1: float, y1: float) -> Loop:
    (left, right), (bottom, top) = sorted((x0, x1)), sorted((y0, y1))
    return polygon_loop([(left, bottom), (right, bottom), (right, top), (left, top)])


def circle_loop(x: float, y: float, radius: float) -> Loop:
    return (float(x + radius), float(y), 1.0), (float(x - radius), float(y), 1.0)


def polygon_loop(points: Iterable[Point]) -> Loop:
    """Return the loop through the points. The first need not be repeated at the end."""
    loop = tuple((float(x), float(y), 0.0) for x, y in points)
    return loop[:-1] if len(loop) > 1 and loop[0] == loop[-1] else loop


def loops_circles(loops: Sequence[Loop]) -> tuple[Circle, ...]:
    """Return the circles that the arcs lie on, each once."""
    segments = Segments.of_loops(loops)
    arcs = segments.only(segments.curved)
    if not len(arcs):
        return ()
    circles = np.column_stack([arcs.centres, arcs.radii])
    _, first = np.unique(np.round(circles / (_MEETING * segments.size)), axis=0, return_index=True)
    return tuple((x, y, radius) for x, y, radius in circles[np.sort(first)].tolist())


def loops_shape(loops: Sequence[Loop], step: float = DRAWN_ARC_STEP) -> Shape:
    """Return the area inside an odd number of the loops, with arcs as chords at most `step` radians apart."""
    return fitted_shapes([loops], step)[0]


def fitted_shapes(groups: Sequence[Sequence[Loop]], step: float, rounding: Rounding = "inscribed") -> list[Shape]:
    """Return the area of each group of loops. Where they run together they get the same points, so leave no crack."""
    rings = iter(loop_points([loop for loops in groups for loop in loops], step, rounding))
    return [_odd([ring_area(next(rings)) for _ in loops]) for loops in groups]


def loop_points(loops: Sequence[Loop], step: float, rounding: Rounding = "inscribed") -> list[Array]:
    """Return the corners of each loop's polygon."""
    segments = Segments.of_loops(loops)
    if not len(segments) or not segments.size:
        return [np.zeros((0, 2)) for _ in loops]
    # One vast loop, such as a film over everything, must not blur the rest.
    first = Segments.of_loops([next(loop for loop in loops if loop)]).size
    reach = _MEETING * float(np.clip(100 * first, 1e-5 * segments.size, segments.size))
    if len(loops) > 1:
        segments = segments.split_at(welded(segments.starts, reach)[0], reach)
    steps = np.full(len(segments), segments.affordable_step(step))
    if rounding == "sparing":
        steps[_are_small(segments, reach)] = min(_SPARING * step, np.pi / 6)
    points, segment = segments.chords(steps, keep_area=rounding != "inscribed")
    before_end = np.flatnonzero(segment[:-1] == segment[1:])
    points, owner = points[before_end], segments.owner[segment[before_end]]
    nodes, node = welded(points, reach)
    return np.split(nodes[node], np.searchsorted(owner, np.arange(1, len(loops))))


def _are_small(segments: Segments, reach: float) -> Array:
    """Say which arcs are small. Arcs round one centre are all cut alike, so that a thin tube stays whole."""
    centre = welded(np.where(segments.curved[:, None], segments.centres, segments.starts), reach)[1]
    largest = np.zeros(centre.max() + 1)
    np.maximum.at(largest, centre, segments.radii * segments.curved)
    return largest[centre] < _SMALL_RADIUS * segments.size


def ring_area(points: Array) -> Shape:
    if len(points) < 3:
        return shapely.MultiPolygon()
    polygon = shapely.polygons(points)
    return polygon if polygon.is_valid else area_only(shapely.make_valid(polygon))


def _odd(areas: list[Shape]) -> Shape:
    # Pair by pair, so that a thousand holes do not each cut the whole plate.
    while len(areas) > 1:
        spare = areas[-1:] if len(areas) % 2 else []
        areas = [*shapely.symmetric_difference(areas[:-1:2], areas[1::2]), *spare]
    return areas[0] if areas else shapely.MultiPolygon()
