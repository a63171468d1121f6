"""Contours of a value that is linear over each triangle."""

from typing import NamedTuple

import numpy as np

from core.geometry.shapes import Array, cross


class Loops(NamedTuple):
    """For each point, whether its loop `goes_on` to the next, and whether that step is `on_level` or on the border."""

    points: Array
    goes_on: Array
    on_level: Array


class Contours:
    """Traces levels over anticlockwise triangles."""

    def __init__(self, points: Array, triangles: Array, values: Array) -> None:
        self._points, self._triangles, self._values = points, triangles.astype(np.int64), values
        at_corners = values[np.ascontiguousarray(triangles.T)]
        self._lowest, self._highest = at_corners.min(axis=0), at_corners.max(axis=0)
        starts, ends = self._triangles.ravel(), self._triangles[:, [1, 2, 0]].ravel()
        edges = self._edge(starts, ends)
        order = np.argsort(edges)
        differs = np.diff(edges[order], prepend=-1, append=-1) != 0
        alone = order[differs[:-1] & differs[1:]]
        self._border = self._in_order(starts[alone], ends[alone])

    def _in_order(self, starts: Array, ends: Array) -> tuple[Array, Array, Array]:
        """Return the border's edges, loop by loop, and whether each runs straight on into the next."""
        places, breaks = _linked(starts, ends)
        a, b = np.delete(places, breaks - 1), np.delete(places, np.append(0, breaks[:-1]))
        along = self._points[b] - self._points[a]
        turn, onward = cross(along[:-1], along[1:]), (along[:-1] * along[1:]).sum(axis=1)
        return a, b, np.append((b[:-1] == a[1:]) & (abs(turn) < 1e-9 * onward), False)

    def above(self, level: float) -> Loops:
        """Return closed loops round the area above `level`: outlines anticlockwise, and holes clockwise."""
        starts, ends = self._crossings(level)
        a, b, straight_on = self._border
        a_above, b_above = self._values[a] > level, self._values[b] > level
        kept, cut, passed = a_above | b_above, self._edge(a, b), straight_on & b_above
        border_starts = np.where(a_above, self._edge(a, a), cut)[kept & ~np.roll(passed, 1)]
        border_ends = np.where(b_above, self._edge(b, b), cut)[kept & ~passed]
        places, breaks = _linked(np.concatenate([starts, border_starts]), np.concatenate([ends, border_ends]))
        a, b = np.divmod(places, len(self._points))
        share = np.divide(level - self._values[a], self._values[b] - self._values[a], np.zeros(len(a)), where=a != b)
        goes_on = np.ones(len(places), bool)
        goes_on[breaks - 1] = False
        points = self._points[a] + share[:, None] * (self._points[b] - self._points[a])
        return Loops(points, goes_on, goes_on & (a != b) & ~np.isin(places, border_starts))

    def _edge(self, a: Array, b: Array) -> Array:
        """Name the place on the edge from `a` to `b` where a level crosses, or the vertex if they are the same."""
        return np.minimum(a, b) * len(self._points) + np.maximum(a, b)

    def _crossings(self, level: float) -> tuple[Array, Array]:
        here = self._triangles[(self._lowest <= level) & (level < self._highest)]
        following = here[:, [1, 2, 0]]
        is_above, next_above = self._values[here] > level, self._values[following] > level
        edges = self._edge(here, following)
        return edges[is_above & ~next_above], edges[~is_above & next_above]


def _linked(starts: Array, ends: Array) -> tuple[Array, Array]:
    """Join steps into chains, the open ones first. Return the places along them all, and where each chain ends."""
    onward: dict[int, list[int]] = {}
    for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
        onward.setdefault(start, []).append(end)
    places: list[int] = []
    breaks = []
    for place in [*onward.keys() - set(ends.tolist()), *onward]:
        if not onward[place]:
            continue
        places.append(place)
        while following := onward.get(place):
            place = following.pop()
            places.append(place)
        breaks.append(len(places))
    return np.array(places, np.int64), np.array(breaks, np.int64)
