"""Contours of a value that is linear over each triangle."""

import numpy as np

from core.geometry.shapes import Array


class Contours:
    """Traces levels over anticlockwise triangles."""

    def __init__(self, points: Array, triangles: Array, values: Array) -> None:
        self._points, self._triangles, self._values = points, triangles.astype(np.int64), values
        at_corners = values[triangles]
        self._lowest, self._highest = at_corners.min(axis=1), at_corners.max(axis=1)
        starts, ends = self._triangles.ravel(), self._triangles[:, [1, 2, 0]].ravel()
        _, first, uses = np.unique(self._edge(starts, ends), return_index=True, return_counts=True)
        self._border = starts[first[uses == 1]], ends[first[uses == 1]]

    def above(self, level: float) -> list[Array]:
        """Return closed loops round the area above `level`: outlines anticlockwise, and holes clockwise."""
        starts, ends = self._crossings(level)
        a, b = self._border
        a_above, b_above = self._values[a] > level, self._values[b] > level
        kept, cut = a_above | b_above, self._edge(a, b)
        starts = np.concatenate([starts, np.where(a_above, self._edge(a, a), cut)[kept]])
        ends = np.concatenate([ends, np.where(b_above, self._edge(b, b), cut)[kept]])
        return self._chains(starts, ends, level)

    def lines(self, level: float) -> list[Array]:
        """Return the lines along which the value equals `level`."""
        return self._chains(*self._crossings(level), level)

    def _edge(self, a: Array, b: Array) -> Array:
        """Name the place on the edge from `a` to `b` where a level crosses, or the vertex if they are the same."""
        return np.minimum(a, b) * len(self._points) + np.maximum(a, b)

    def _crossings(self, level: float) -> tuple[Array, Array]:
        here = self._triangles[(self._lowest <= level) & (level < self._highest)]
        following = here[:, [1, 2, 0]]
        is_above, next_above = self._values[here] > level, self._values[following] > level
        edges = self._edge(here, following)
        return edges[is_above & ~next_above], edges[~is_above & next_above]

    def _chains(self, starts: Array, ends: Array, level: float) -> list[Array]:
        onward: dict[int, list[int]] = {}
        for start, end in zip(starts.tolist(), ends.tolist(), strict=True):
            onward.setdefault(start, []).append(end)
        places: list[int] = []
        breaks = []
        for place in [*onward.keys() - set(ends.tolist()), *onward]:
            if not onward[place]:
                continue
            places.append(place)
            while onward.get(place):
                place = onward[place].pop()
                places.append(place)
            breaks.append(len(places))
        if not places:
            return []
        a, b = np.divmod(places, len(self._points))
        change = self._values[b] - self._values[a]
        share = np.divide(level - self._values[a], change, out=np.zeros(len(a)), where=a != b)
        return np.split(self._points[a] + share[:, None] * (self._points[b] - self._points[a]), breaks[:-1])
