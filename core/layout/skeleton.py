"""A conductor as discs joined by tapered bars. No part of it is narrower than its smallest disc."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from core.geometry.shapes import Array, Shape

_CORNERS = 40  # of the polygon that stands for a disc


@dataclass(frozen=True)
class Skeleton:
    """`centres` (discs, 2) and `radii` (discs,). Each row of `bars` names two discs, and every disc is in a bar."""

    centres: Array
    radii: Array
    bars: Array

    def shape(self, inset: float = 0.0) -> Shape:
        angles = 2 * np.pi * np.arange(_CORNERS) / _CORNERS
        circle = np.column_stack([np.cos(angles), np.sin(angles)])
        rims = self.centres[:, None] + (self.radii - inset)[:, None, None] * circle
        both_rims = shapely.linestrings(rims[self.bars].reshape(-1, 2 * _CORNERS, 2))
        return shapely.union_all(shapely.convex_hull(both_rims))

    def only(self, kept: Array) -> "Skeleton":
        """Return the skeleton of the discs that are marked."""
        bars = self.bars[kept[self.bars].all(axis=1)]
        new_numbers = np.cumsum(kept) - 1
        return joined(self.centres[kept], self.radii[kept], new_numbers[bars])

    def shortened(self, length: float, roots: Array) -> "Skeleton":
        """Draw in the tips by about this length in all, except those marked as `roots`."""
        centres, kept = self.centres.copy(), np.ones(len(self.radii), bool)
        ends = np.concatenate([self.bars, self.bars[:, ::-1]])
        while length > 0:
            ends = ends[kept[ends].all(axis=1)]
            is_tip = (np.bincount(ends[:, 0])[ends[:, 0]] == 1) & ~roots[ends[:, 0]]
            if not is_tip.any():
                break
            tips, stems = ends[is_tip].T
            inwards = centres[stems] - centres[tips]
            bar_lengths = np.hypot(*inwards.T)
            step = min(length / len(tips), bar_lengths.min())
            centres[tips] += inwards * (step / np.maximum(bar_lengths, 1e-300))[:, None]
            if step < bar_lengths.min():
                break
            kept[tips[bar_lengths.argmin()]] = False
            length -= step * len(tips)
        return Skeleton(centres, self.radii, self.bars).only(kept)

    def branched(self, tip: Array, radius: float, longest: float) -> "Skeleton":
        """Add a branch to `tip` from the nearest point of any bar, in bars of at most the `longest`."""
        start, end = self.centres[self.bars.T]
        along = ((tip - start) * (end - start)).sum(axis=1) / np.maximum(((end - start) ** 2).sum(axis=1), 1e-300)
        roots = start + along.clip(0, 1)[:, None] * (end - start)
        bar = np.hypot(*(roots - tip).T).argmin()
        centres = np.linspace(roots[bar], tip, 2 + int(np.hypot(*(roots[bar] - tip)) / longest))
        # The root is there twice: once as wide as the bar that it splits, and once as wide as the branch.
        centres = np.concatenate([centres[:1], centres])
        discs = len(self.radii) + np.arange(len(centres))
        radii = np.full(len(centres), radius)
        radii[0] = np.interp(along[bar], [0, 1], self.radii[self.bars[bar]])
        added = [*((disc, discs[0]) for disc in self.bars[bar]), *pairwise(discs)]
        bars = np.concatenate([np.delete(self.bars, bar, axis=0), added])
        return Skeleton(np.concatenate([self.centres, centres]), np.concatenate([self.radii, radii]), bars)

    def islands(self) -> Array:
        """Return the number of the connected group that each disc is in."""
        from scipy.sparse import coo_array
        from scipy.sparse.csgraph import connected_components

        links = coo_array((np.ones(len(self.bars)), tuple(self.bars.T)), shape=(len(self.radii),) * 2)
        return connected_components(links, directed=False)[1]


def joined(centres: Array, radii: Array, bars: Array) -> Skeleton:
    """Return the skeleton with each bar once. A lone disc gets a copy beside it, so that it can stretch."""
    bars = np.unique(np.sort(bars[bars[:, 0] != bars[:, 1]]), axis=0)
    lone = np.setdiff1d(np.arange(len(radii)), bars)
    bars = np.concatenate([bars, np.column_stack([lone, len(radii) + np.arange(len(lone))])])
    copies = centres[lone] + 0.05 * radii[lone, None]
    return Skeleton(np.concatenate([centres, copies]), np.concatenate([radii, radii[lone]]), bars)


def moved_into(points: Array, region: Shape) -> Array:
    """Return the nearest point of `region` to each."""
    shapely.prepare(region)
    outside = ~shapely.intersects_xy(region, *points.T)
    points = points.copy()
    points[outside] = shapely.get_coordinates(shapely.shortest_line(region, shapely.points(points[outside])))[::2]
    return points
