"""Which triangle a point lies in."""

import numpy as np
import shapely

from core.geometry.shapes import Array, cross


class Locator:
    """Finds points among triangles, whose corners have the shape (n, 3, 2). One within `slack` is inside."""

    def __init__(self, corners: Array, slack: float) -> None:
        self._corners, self._slack = corners, slack
        self._low, self._high = corners.min(axis=1) - slack, corners.max(axis=1) + slack

    def find(self, point: Array) -> tuple[int, Array] | None:
        """Return the nearest triangle and the point's barycentric coordinates in it, or None if it is outside."""
        near = np.flatnonzero(((self._low <= point) & (point <= self._high)).all(axis=1))
        if not near.size:
            return None
        distances = shapely.distance(shapely.polygons(self._corners[near]), shapely.Point(point))
        if distances.min() > self._slack:
            return None
        nearest = int(near[distances.argmin()])
        spokes = self._corners[nearest] - point
        weights = cross(spokes[[1, 2, 0]], spokes[[2, 0, 1]])
        weights = np.clip(weights / weights.sum(), 0, None)
        return nearest, weights / weights.sum()
