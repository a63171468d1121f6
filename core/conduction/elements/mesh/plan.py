"""All of a problem's outlines, joined into one set of segments that meet only at their ends."""

from dataclasses import dataclass

import numpy as np
import shapely

from core.conduction.problem import Problem
from core.geometry.shapes import Array, cross

# Points closer than this share of the part's size are one point. Without that, outlines that touch leave slivers.
SNAP = 2e-7


@dataclass(frozen=True)
class Plan:
    """Each row of `members` pairs a source (a boundary, then a channel, then an outline) with one of its segments."""

    points: Array
    segments: Array
    members: Array
    size: float

    def segments_of(self, source: int) -> Array:
        return self.members[self.members[:, 0] == source, 1]

    def is_like(self, other: "Plan") -> bool:
        """Say whether the two differ only in where their points are."""
        return np.array_equal(self.segments, other.segments) and np.array_equal(self.members, other.members)


def make_plan(problem: Problem) -> Plan:
    ends, sources = _loose_segments(problem)
    extent = problem.window.bounds if problem.window is not None else (*ends.min(axis=(0, 1)), *ends.max(axis=(0, 1)))
    body = shapely.total_bounds([s for region in problem.regions if region.conductivity for s in region.shapes])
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
    if problem.window is not None:
        shapely.prepare(problem.window)
        kept = shapely.dwithin(problem.window, shapely.points(points[pieces].mean(axis=1)), 2 * snap)
        pieces, sources = pieces[kept], sources[kept]

    used, numbered = np.unique(pieces, return_inverse=True)
    keys, segment = np.unique(numbered.reshape(-1, 2) @ [len(used), 1], return_inverse=True)
    segments = np.column_stack(np.divmod(keys, len(used)))
    return Plan(points[used], segments, np.column_stack([sources, segment]), size)


def _loose_segments(problem: Problem) -> tuple[Array, Array]:
    """Return the ends of every straight piece as given, and the source of each."""
    paths = [(index, path) for index, boundary in enumerate(problem.boundaries) for path in boundary.paths]
    paths += [(len(problem.boundaries) + i, np.array([c.start, c.end])) for i, c in enumerate(problem.channels)]
    areas = [[problem.window]] if problem.window is not None else []
    areas += [list(region.shapes) for region in problem.regions]
    parts, shape = shapely.get_parts([s for group in areas for s in group], return_index=True)
    loops, part = shapely.get_rings(parts, return_index=True)
    points, loop = shapely.get_coordinates(loops, return_index=True)
    group = np.repeat(np.arange(len(areas)), [len(group) for group in areas])[shape[part[loop]]]

    lengths = [len(path) for _, path in paths]
    points = np.concatenate([*(path for _, path in paths), points])
    line = np.concatenate([np.repeat(np.arange(-len(paths), 0), lengths), loop])
    first_area = len(problem.boundaries) + len(problem.channels)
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
