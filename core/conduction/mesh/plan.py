"""The geometry that a mesh must follow, and its plan: all outlines, joined into one set of segments that meet only
at their ends (a planar straight-line graph).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np
import shapely

from core.geometry.shapes import Array, Shape, cross

# Points closer than this fraction of the part's size are one point. Without that, outlines that touch leave slivers.
SNAP = 2e-7
Role = Literal["solid", "hole", "inlay", "mark"]
"""Of a solid and a hole, the later wins. An inlay is solid except in a hole. A mark only has its outline followed."""


class Area(NamedTuple):
    shapes: Sequence[Shape]
    role: Role


class Geometry(NamedTuple):
    """Only what lies inside `window` is meshed. Each of `lines` is a group of paths."""

    areas: Sequence[Area]
    lines: Sequence[Sequence[Array]] = ()
    window: Shape | None = None


@dataclass(frozen=True)
class Plan:
    """Each row of `members` pairs a source (a group of lines, then an outline) with one of its segments."""

    points: Array
    segments: Array
    members: Array
    size: float

    def segments_of(self, source: int) -> Array:
        return self.members[self.members[:, 0] == source, 1]

    def is_like(self, other: "Plan") -> bool:
        """Say whether the two differ only in where their points are."""
        return np.array_equal(self.segments, other.segments) and np.array_equal(self.members, other.members)


def make_plan(geometry: Geometry) -> Plan:
    ends, sources = _loose_segments(geometry)
    extent = geometry.window.bounds if geometry.window is not None else (*ends.min(axis=(0, 1)), *ends.max(axis=(0, 1)))
    body = shapely.total_bounds([s for area in geometry.areas if area.role in ("solid", "inlay") for s in area.shapes])
    size = float(max(np.minimum(extent[2:], body[2:]) - np.maximum(extent[:2], body[:2])))
    snap = SNAP * size
    strokes = shapely.linestrings(ends)
    tree = shapely.STRtree(strokes)
    points = _merged(np.concatenate([ends.reshape(-1, 2), _crossings(ends, tree.query(strokes))]), snap)

    point, stroke = tree.query(shapely.points(points), "dwithin", 1.5 * snap)
    along = ((points[point] - ends[stroke, 0]) * (ends[stroke, 1] - ends[stroke, 0])).sum(axis=1)
    order = np.lexsort((along, stroke))
    point, stroke = point[order], stroke[order]
    joined = stroke[1:] == stroke[:-1]
    pieces, sources = np.sort(np.column_stack([point[:-1], point[1:]])[joined]), sources[stroke[1:][joined]]
    if geometry.window is not None:
        shapely.prepare(geometry.window)
        kept = shapely.dwithin(geometry.window, shapely.points(points[pieces].mean(axis=1)), 2 * snap)
        pieces, sources = pieces[kept], sources[kept]

    used, numbered = np.unique(pieces, return_inverse=True)
    keys, segment = np.unique(numbered.reshape(-1, 2) @ [len(used), 1], return_inverse=True)
    segments = np.column_stack(np.divmod(keys, len(used)))
    return Plan(points[used], segments, np.column_stack([sources, segment]), size)


def _loose_segments(geometry: Geometry) -> tuple[Array, Array]:
    """Return the ends of every straight piece as given, and the source of each."""
    paths = [(index, path) for index, group in enumerate(geometry.lines) for path in group]
    areas = [[geometry.window]] if geometry.window is not None else []
    areas += [list(area.shapes) for area in geometry.areas]
    parts, shape = shapely.get_parts([s for group in areas for s in group], return_index=True)
    loops, part = shapely.get_rings(parts, return_index=True)
    points, loop = shapely.get_coordinates(loops, return_index=True)
    group = np.repeat(np.arange(len(areas)), [len(group) for group in areas])[shape[part[loop]]]

    lengths = [len(path) for _, path in paths]
    points = np.concatenate([*(path for _, path in paths), points])
    line = np.concatenate([np.repeat(np.arange(-len(paths), 0), lengths), loop])
    first_area = len(geometry.lines)
    source = np.concatenate([np.repeat([index for index, _ in paths], lengths), first_area + group]).astype(int)
    joined = (line[1:] == line[:-1]) & (points[1:] != points[:-1]).any(axis=1)
    return np.stack([points[:-1], points[1:]], axis=1)[joined], source[1:][joined]


def _crossings(ends: Array, pairs: Array) -> Array:
    a, b = pairs[:, pairs[0] < pairs[1]]
    first, second, gap = ends[a, 1] - ends[a, 0], ends[b, 1] - ends[b, 0], ends[b, 0] - ends[a, 0]
    turn = cross(first, second)
    oblique = abs(turn) > 1e-9 * np.hypot(*first.T) * np.hypot(*second.T)
    turn = np.where(oblique, turn, 1)
    s, t = cross(gap, second) / turn, cross(gap, first) / turn
    crossing = np.flatnonzero(oblique & (s > 0) & (s < 1) & (t > 0) & (t < 1))
    crossing = crossing[np.lexsort((b[crossing], a[crossing]))]
    return ends[a[crossing], 0] + s[crossing, None] * first[crossing]


def _merged(points: Array, snap: float) -> Array:
    """Keep, in their order, the points that have no earlier one within `snap`."""
    _, first = np.unique(points[:, 0] + 1j * points[:, 1], return_index=True)
    points = points[np.sort(first)]
    dots = shapely.points(points)
    later, earlier = shapely.STRtree(dots).query(dots, "dwithin", snap)
    return np.delete(points, later[earlier < later], axis=0)
