"""A conductor as discs joined by tapered bars. No part of it is narrower than its smallest disc."""

from dataclasses import dataclass

import numpy as np
import shapely

from core.geometry.shapes import Array, Shape

_CORNERS = 40


@dataclass(frozen=True)
class Skeleton:
    """Each row of `bars` names two discs. A disc that stands alone is a bar to itself."""

    centres: Array
    radii: Array
    bars: Array

    def shape(self, inset: float = 0.0) -> Shape:
        angles = 2 * np.pi * np.arange(_CORNERS) / _CORNERS
        circle = np.column_stack([np.cos(angles), np.sin(angles)])
        rims = self.centres[:, None] + (self.radii - inset)[:, None, None] * circle
        return shapely.union_all(shapely.convex_hull(shapely.linestrings(rims[self.bars].reshape(-1, 2 * _CORNERS, 2))))

    def only(self, kept: Array) -> "Skeleton":
        """Return the skeleton of the discs that are marked."""
        bars = (np.cumsum(kept) - 1)[self.bars[kept[self.bars].all(axis=1)]]
        return joined(self.centres[kept], self.radii[kept], bars)

    def islands(self) -> Array:
        """Return the number of the connected group that each disc is in."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        links = coo_array((np.ones(len(self.bars)), tuple(self.bars.T)), shape=(len(self.radii),) * 2)
        return connected_components(links, directed=False)[1]


def joined(centres: Array, radii: Array, bars: Array) -> Skeleton:
    """Return the skeleton with each bar once, and with a bar for each lone disc."""
    bars = np.unique(np.sort(bars[bars[:, 0] != bars[:, 1]]), axis=0)
    lone = np.setdiff1d(np.arange(len(radii)), bars)
    return Skeleton(centres, radii, np.concatenate([bars, np.column_stack([lone, lone])]))


def moved_into(points: Array, room: Shape) -> Array:
    """Return the nearest point of `room` to each."""
    shapely.prepare(room)
    outside = ~shapely.intersects_xy(room, *points.T)
    points = points.copy()
    points[outside] = shapely.get_coordinates(shapely.shortest_line(room, shapely.points(points[outside])))[::2]
    return points
