"""Contours of a value that is linear over each triangle, by marching triangles."""

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from core.geometry.shapes import Array, cross

_NEXT = [1, 2, 0]


class Loops(NamedTuple):
    """For each point, whether its loop `goes_on` to the next, and whether that step is `on_level` or on the border."""

    points: Array
    goes_on: Array
    on_level: Array


def loops_above(points: Array, triangles: Array, values: Array, levels: Sequence[float]) -> list[Loops]:
    """Return for each level the closed loops round the area above it: outlines anticlockwise, and holes clockwise.

    The triangles are anticlockwise. All levels are traced at once, since a drag has time for few calls to NumPy.
    """
    count = len(points)
    heights = np.asarray(levels, float)
    triangles = triangles.astype(np.int64)

    def key(level: Array, a: Array, b: Array) -> Array:
        """Return a number for the point on the edge from `a` to `b` at a level, or for a vertex if `a` is `b`."""
        return (level * count + np.minimum(a, b)) * count + np.maximum(a, b)

    at_corners = values[np.ascontiguousarray(triangles.T)]
    level, crossed = np.nonzero(
        (at_corners.min(axis=0) <= heights[:, None]) & (heights[:, None] < at_corners.max(axis=0))
    )
    here = triangles[crossed]
    is_above = values[here] > heights[level, None]
    cuts, next_above = key(level[:, None], here, here[:, _NEXT]), is_above[:, _NEXT]

    a, b, straight_on = _border(points, triangles)
    level = np.arange(len(heights))[:, None]
    a_above, b_above = values[a] > heights[:, None], values[b] > heights[:, None]
    kept = a_above | b_above
    cut = key(level, a, b)
    passed = straight_on & b_above
    border_starts = np.where(a_above, key(level, a, a), cut)[kept & ~np.roll(passed, 1, axis=1)]
    border_ends = np.where(b_above, key(level, b, b), cut)[kept & ~passed]

    starts = np.concatenate([cuts[is_above & ~next_above], border_starts])
    steps, goes_on = _linked(starts, np.concatenate([cuts[~is_above & next_above], border_ends]))
    level, a, b = np.unravel_index(starts[steps], (len(heights), count, count))
    fraction = np.divide(heights[level] - values[a], values[b] - values[a], np.zeros(len(a)), where=a != b)
    found = points[a] + fraction[:, None] * (points[b] - points[a]), goes_on, goes_on & (steps < len(crossed))
    ends = np.searchsorted(level, np.arange(len(heights) + 1)).tolist()
    return [Loops(*(column[start:end] for column in found)) for start, end in itertools.pairwise(ends)]


def _border(points: Array, triangles: Array) -> tuple[Array, Array, Array]:
    """Return the ends of the border's edges, loop by loop, and whether each runs straight on into the next."""
    starts, ends = triangles.ravel(), triangles[:, _NEXT].ravel()
    edges = np.minimum(starts, ends) * len(points) + np.maximum(starts, ends)
    order = np.argsort(edges)
    firsts = np.flatnonzero(np.diff(edges[order], prepend=-1))
    # Sides that run opposite ways cancel, and what is left is closed however the triangles lie.
    net_count = np.add.reduceat(np.sign(ends - starts)[order], firsts)
    left = np.repeat(np.arange(len(firsts)), np.abs(net_count).astype(int))
    low, high = np.divmod(edges[order[firsts[left]]], len(points))
    a, b = np.where(net_count[left] > 0, (low, high), (high, low))
    steps, goes_on = _linked(a, b)
    a, b = a[steps[goes_on]], b[steps[goes_on]]
    along = points[b] - points[a]
    turn, onward = cross(along[:-1], along[1:]), (along[:-1] * along[1:]).sum(axis=1)
    straight_on = (b[:-1] == a[1:]) & (abs(turn) < 1e-9 * onward)
    return a, b, np.append(straight_on, False)[: len(a)]


def _linked(starts: Array, ends: Array) -> tuple[Array, Array]:
    """Return steps in the order of their loops, each closed by its first again, and whether each one's loop goes on.

    Loops come in the order of their least start.
    """
    order, onward = np.argsort(starts), np.empty(len(starts), int)
    onward[np.argsort(ends)] = order
    following, steps, closings = onward.tolist(), [], []
    for step in order.tolist():
        if following[step] < 0:
            continue
        while (after := following[step]) >= 0:
            steps.append(step)
            following[step], step = -1, after
        closings.append(len(steps))
        steps.append(step)
    goes_on = np.ones(len(steps), bool)
    goes_on[closings] = False
    return np.array(steps, int), goes_on
