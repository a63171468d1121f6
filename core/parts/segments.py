"""Straight and circular segments in bulk: the form in which outlines are joined and cut into chords."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from core.errors import LimitError
from core.geometry.shapes import Array, cross

# An arc flatter than this is a line: its centre would be too far away to compute.
_FLAT = 1e-7
_MOST_NEAR_MISSES = 2_000_000
_MOST_POINTS = 400_000


@dataclass(frozen=True)
class Segments:
    """Each runs from a start to an end with a bulge, as in DXF. `owner` says which curve it came from."""

    starts: Array
    ends: Array
    bulges: Array
    owner: Array

    @classmethod
    def of_loops(cls, loops: Sequence[ArrayLike]) -> "Segments":
        arrays = [np.asarray(loop, float).reshape(-1, 3) for loop in loops]
        return cls.of_curves([np.concatenate([loop, loop[:1]]) for loop in arrays])

    @classmethod
    def of_curves(cls, curves: Sequence[Array]) -> "Segments":
        """Return the segments between the rows of x, y and bulge of each curve."""
        rows = np.concatenate([np.zeros((0, 3)), *curves])
        owner = np.repeat(np.arange(len(curves)), [len(curve) for curve in curves])
        return cls(rows[:-1, :2], rows[1:, :2], rows[:-1, 2], owner[:-1]).only(owner[:-1] == owner[1:])

    def __len__(self) -> int:
        return len(self.bulges)

    def only(self, chosen: Array) -> "Segments":
        return Segments(self.starts[chosen], self.ends[chosen], self.bulges[chosen], self.owner[chosen])

    @cached_property
    def chord_lengths(self) -> Array:
        return np.hypot(*(self.ends - self.starts).T)

    @cached_property
    def curved(self) -> Array:
        return (abs(self.bulges) > _FLAT) & (self.chord_lengths > 0)

    @cached_property
    def sweeps(self) -> Array:
        return np.where(self.curved, 4 * np.arctan(self.bulges), 0.0)

    @cached_property
    def centres(self) -> Array:
        bulges = np.where(self.curved, self.bulges, 1.0)
        return (self.starts + self.ends) / 2 + self._leftward * ((1 / bulges - bulges) / 4)[:, None]

    @cached_property
    def radii(self) -> Array:
        return np.hypot(*(self.starts - self.centres).T)

    @property
    def middles(self) -> Array:
        return (self.starts + self.ends) / 2 - self._leftward * (self.bulges / 2)[:, None]

    @property
    def size(self) -> float:
        return float(np.ptp(np.concatenate([self.starts, self.ends, self.middles]), axis=0).max())

    @property
    def _leftward(self) -> Array:
        return (self.ends - self.starts)[:, ::-1] * [-1, 1]

    def areas(self) -> Array:
        """Return shares that add up, round any loop, to its signed area with true arcs."""
        origin = self.starts[:1]
        caps = self.radii**2 * (self.sweeps - np.sin(self.sweeps))
        return (cross(self.starts - origin, self.ends - origin) + caps) / 2

    def chords(self, step: float | Array, *, keep_area: bool = False) -> tuple[Array, Array]:
        """Return the points of every segment, both ends included, and the segment of each point.

        Arcs are cut at whole multiples of one angle that divides a right angle, wherever they start. To `keep_area`,
        the cuts are moved out from the centre.
        """
        step = np.broadcast_to(math.pi / 2 / np.ceil(math.pi / 2 / step - 1e-9), len(self))
        spokes, way = self.starts - self.centres, np.sign(self.sweeps)
        first = way * np.arctan2(spokes[:, 1], spokes[:, 0]) / step
        # A cut that is almost at an end would leave a needlessly short chord.
        lowest = np.ceil(first + 0.01)
        cuts = np.maximum(np.floor(first + abs(self.sweeps) / step - 0.01) - lowest + 1, 0).astype(int)
        counts = 2 + np.where(self.curved, np.maximum(cuts, 1), 0)
        (segment, rank), offsets = runs(counts), np.cumsum(counts) - counts
        angles = way[segment] * step[segment] * (lowest[segment] + rank - 1)
        points = self.centres[segment] + self.radii[segment, None] * np.column_stack([np.cos(angles), np.sin(angles)])
        short = self.curved & (cuts == 0)
        points[offsets[short] + 1] = self.middles[short]
        points[offsets], points[offsets + counts - 1] = self.starts, self.ends
        if keep_area:
            is_cut = (rank > 0) & (rank < counts[segment] - 1)
            spokes = points - self.centres[segment]
            turns = abs(cross(spokes[:-1], spokes[1:])) * (np.diff(segment) == 0)
            inner, outer = (
                np.bincount(segment[1:], turns * f(is_cut[:-1], is_cut[1:])) for f in (np.logical_and, np.logical_xor)
            )
            # The fan's area is inner × growth² + outer × growth.
            wanted = self.radii**2 * abs(self.sweeps)
            growth = 2 * wanted / np.maximum(outer + np.sqrt(outer**2 + 4 * inner * wanted), 1e-300)
            points[is_cut] += (growth[segment, None] - 1)[is_cut] * spokes[is_cut]
        return points, segment

    def affordable_step(self, step: float) -> float:
        """Return `step`, or a wider one if there are so many arcs that it would give too many points."""
        return min(max(step, float(abs(self.sweeps).sum()) / _MOST_POINTS), math.pi / 4)

    def split_at(self, points: Array, reach: float) -> "Segments":
        """Cut segments at those of the points that lie within `reach` of them, between their ends."""
        if not len(points):
            return self
        point, segment = self._candidates(points, reach)
        near, at = self.only(segment), points[point]
        along, offset = near.ends - near.starts, at - near.starts
        lengths = np.maximum(near.chord_lengths, 1e-100)
        spokes, to_point = near.starts - near.centres, at - near.centres
        turn = np.arctan2(cross(spokes, to_point), (spokes * to_point).sum(axis=1)) * np.sign(near.sweeps) % math.tau
        sweeps = np.where(near.curved, abs(near.sweeps), 1)
        share = np.where(near.curved, turn / sweeps, (offset * along).sum(axis=1) / lengths**2)
        away = np.where(near.curved, np.hypot(*to_point.T) - near.radii, cross(along, offset) / lengths)
        clear = np.minimum(np.hypot(*offset.T), np.hypot(*(at - near.ends).T)) > reach
        inside = clear & (share > 0) & (share < 1) & (abs(away) <= reach)

        every = np.arange(len(self))
        segment = np.concatenate([every, segment[inside], every])
        share = np.concatenate([np.zeros(len(self)), share[inside], np.ones(len(self))])
        order = np.lexsort((share, segment))
        segment, share, at = segment[order], share[order], np.concatenate([self.starts, at[inside], self.ends])[order]
        whole, parent = np.diff(share), segment[:-1]
        bulges = np.where(whole == 1, self.bulges[parent], np.tan(self.sweeps[parent] * whole / 4))
        return Segments(at[:-1], at[1:], bulges, self.owner[parent]).only(parent == segment[1:])

    def _candidates(self, points: Array, reach: float) -> Array:
        step = self.affordable_step(0.1)
        corners, segment = self.chords(step)
        sag = abs(self.bulges) * self.chord_lengths / 2
        margins = reach + np.where(self.curved, np.minimum(self.radii * step**2 / 4, sag), 0)
        chord = np.flatnonzero(np.diff(segment) == 0)
        along = corners[chord + 1] - corners[chord]
        # The box round a long slanting line holds a good share of all the points, so search it piece by piece.
        widths = abs(along).min(axis=1)
        counts = 1 + (widths / max(4 * self.size / math.sqrt(len(points)), widths.sum() / 200_000, reach)).astype(int)
        piece, rank = runs(counts)
        half, owner = (along / counts[:, None] / 2)[piece], segment[chord[piece]]
        middles, extent = corners[chord[piece]] + half * (2 * rank + 1)[:, None], abs(half) + margins[owner, None]
        boxes = shapely.box(*(middles - extent).T, *(middles + extent).T)
        box, point = _points_in(boxes, points)
        pairs = np.sort(point * len(self) + owner[box])
        return np.array(np.divmod(pairs[np.diff(pairs, prepend=-1) > 0], len(self)))


def _points_in(boxes: Array, points: Array) -> Array:
    """Return pairs of a box and a point in it. A few boxes at a time, to stop before a scribble fills the memory."""
    tree, batch = shapely.STRtree(shapely.points(points)), 1 + _MOST_NEAR_MISSES // len(points)
    found, allowed = [], _MOST_NEAR_MISSES + 4 * len(boxes)
    for first in range(0, len(boxes), batch):
        found.append(tree.query(boxes[first : first + batch]) + np.array([[first], [0]]))
        allowed -= found[-1].shape[1]
        if allowed < 0:
            raise LimitError(f"The curves are too tangled, with near misses past the limit of {_MOST_NEAR_MISSES:,}.")
    return np.hstack(found)


def welded(points: Array, reach: float) -> tuple[Array, Array]:
    """Return the points less those that have another within about `reach`, and which of them stands for each."""
    # Sorting into cells first keeps a crowd of points from being compared pair by pair.
    cells = np.round((points - points.min(axis=0)) / (reach / 2))
    _, first, cell = np.unique(cells[:, 0] + 1j * cells[:, 1], return_index=True, return_inverse=True)
    dots = shapely.points(points[first])
    one, other = shapely.STRtree(dots).query(dots, "dwithin", reach)
    leader = np.arange(len(first))
    np.minimum.at(leader, one, other)
    kept, node = np.unique(leader, return_inverse=True)
    return points[first[kept]], node[cell]


def runs(counts: Array) -> tuple[Array, Array]:
    """Return, for runs of these lengths laid end to end, each item's run and its place in that run."""
    run = np.repeat(np.arange(len(counts)), counts)
    return run, np.arange(len(run)) - (np.cumsum(counts) - counts)[run]
