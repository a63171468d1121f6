"""Telling which chords of a drawing stand for true arcs."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from core.geometry.shapes import DRAWN_ARC_STEP, Array, Circle, cross
from core.parts.segments import Segments

STRAIGHT = -1
# The widest angle of a chord that can stand for an arc.
_WIDEST_STEP = math.pi / 4 + 1e-6
# Curves that meet at a smaller angle than this run together, and have no corner to find.
_SHALLOWEST_CROSSING = 0.02
_NEWTON_STEPS = 4


class Arcs:
    """The circles of a drawing, and how finely `drawn` cuts each into chords.

    Points within the snap distance, `snap`, are the same. Circles are rows of x, y and radius.
    """

    def __init__(self, circles: Sequence[Circle], drawn: Segments, snap: float) -> None:
        rows = np.array(circles, float).reshape(-1, 3)
        self.centres = rows[:, :2]
        self.radii = rows[:, 2]
        self._snap = snap
        longest = self.radii * self._steps(drawn) * 1.05
        self._longest = np.minimum(longest, 1.5 * drawn.size)
        self._sagittas = self._longest**2 / (8 * self.radii) + snap

    def followed(self, chords: Segments) -> Array:
        """Return the index of the circle that each chord follows, or `STRAIGHT`."""
        found, least = np.full(len(chords), STRAIGHT), np.full(len(chords), np.inf)
        for circle, near, depths in self._depths(chords):
            deviation = abs(depths).max(axis=0)
            fits = self._within_sagitta(circle, depths).all(axis=0)
            fits &= chords.chord_lengths[near] <= self._longest[circle]
            better = fits & (deviation < least[near])
            found[near[better]], least[near[better]] = circle, deviation[better]
        return found

    def sweeps(self, chords: Segments, circle: Array) -> Array:
        """Return the angle that each chord turns through on its circle, anticlockwise, or zero if it has none."""
        sweeps, curved = np.zeros(len(chords)), circle != STRAIGHT
        first, last = (ends[curved] - self.centres[circle[curved]] for ends in (chords.starts, chords.ends))
        sweeps[curved] = np.arctan2(cross(first, last), (first * last).sum(axis=1))
        return sweeps

    def snapped(self, points: Array, edges: Array, circle: Array) -> Array:
        """Return the points, with those that belong on a circle moved on to it. Each edge follows its `circle`."""
        curved = circle != STRAIGHT
        if not curved.any():
            return points
        first, second = np.full(len(points), len(self.radii)), np.full(len(points), STRAIGHT)
        np.minimum.at(first, edges[curved], circle[curved, None])
        np.maximum.at(second, edges[curved], circle[curved, None])
        # A corner that lies between a chord and its arc touches the arc too.
        loose = np.flatnonzero(second == STRAIGHT)
        chords = shapely.STRtree(shapely.linestrings(points[edges[curved]]))
        point, chord = chords.query(shapely.points(points[loose]), "dwithin", self._sagittas.max())
        point, beside = loose[point], circle[curved][chord]
        depths = self.radii[beside] - np.hypot(*(points[point] - self.centres[beside]).T)
        touches = self._within_sagitta(beside, depths)
        first[point[touches]] = second[point[touches]] = beside[touches]

        moved, on = points.copy(), second != STRAIGHT
        normals = _normals_of_longest(points, edges[~curved], self._sagittas.max() / _SHALLOWEST_CROSSING)
        moved[on] = self._at_corners(points[on], first[on], second[on], normals[on])
        return moved

    def tangent_points(self, lines: Segments) -> Array:
        """Return where a circle just touches another, or one of the lines. Chords pass such points by."""
        along = (lines.ends - lines.starts) / lines.chord_lengths[:, None]
        found = [np.zeros((0, 2))]
        for centre, radius in zip(self.centres, self.radii, strict=True):
            run = ((centre - lines.starts) * along).sum(axis=1)
            grazing = abs(abs(cross(along, centre - lines.starts)) - radius) <= self._snap
            grazing &= (run > 0) & (run < lines.chord_lengths)
            found.append(lines.starts[grazing] + run[grazing, None] * along[grazing])
            offsets = self.centres - centre
            apart = np.hypot(*offsets.T)
            touching = (abs(abs(apart - radius) - self.radii) <= self._snap) & (apart > self._snap)
            found.append(centre + radius * offsets[touching] / apart[touching, None])
        return np.concatenate(found)

    def _at_corners(self, points: Array, first: Array, second: Array, normals: Array) -> Array:
        """Move points, by Newton's method, to where their first circle crosses their second or else their line.

        `normals` is the line's normal. A point with no clear crossing moves straight on to the circle.
        """
        alone = (first == second)[:, None]
        for _ in range(_NEWTON_STEPS):
            (a, a_depth), (b, b_depth) = self._outward(points, first), self._outward(points, second)
            b, b_depth = np.where(alone, normals, b), np.where(alone, 0, b_depth)
            sine = cross(a, b)[:, None]
            crossing = abs(sine) > _SHALLOWEST_CROSSING
            corner = (a_depth * b - b_depth * a)[:, ::-1] * [1, -1] / np.where(crossing, sine, 1)
            points = points + np.where(crossing, corner, a * a_depth)
        return points

    def _outward(self, points: Array, circle: Array) -> tuple[Array, Array]:
        """Return each point's outward unit normal, and its depth inside its circle."""
        offsets = points - self.centres[circle]
        lengths = np.hypot(*offsets.T)[:, None]
        return offsets / lengths, self.radii[circle, None] - lengths

    def _within_sagitta(self, circle: int | Array, depths: Array) -> Array:
        return (depths >= -self._snap) & (depths <= self._sagittas[circle])

    def _depths(self, chords: Segments) -> Iterator[tuple[int, Array, Array]]:
        """Yield each circle, the chords that start near it, and how far inside it their two ends are."""
        order = np.argsort(chords.starts[:, 0])
        sorted_x = chords.starts[order, 0]
        for circle, (centre, radius) in enumerate(zip(self.centres, self.radii, strict=True)):
            extent = radius + self._snap
            near = order[slice(*np.searchsorted(sorted_x, [centre[0] - extent, centre[0] + extent]))]
            near = near[abs(chords.starts[near, 1] - centre[1]) <= extent]
            distances = [np.hypot(*(ends[near] - centre).T) for ends in (chords.starts, chords.ends)]
            yield circle, near, radius - np.array(distances)

    def _steps(self, drawn: Segments) -> Array:
        """Return the angle of a whole chord on each circle. A part with very many arcs is drawn more coarsely."""
        usual = np.zeros(len(self.radii))
        for circle, near, depths in self._depths(drawn):
            halves = drawn.chord_lengths[near[(abs(depths) <= self._snap).all(axis=0)]] / (2 * self.radii[circle])
            angles = 2 * np.arcsin(halves[halves < math.sin(_WIDEST_STEP / 2)])
            usual[circle] = np.median(angles) if len(angles) > 2 else 0
        shared = np.median(usual[usual > 0]) if usual.any() else 0
        return np.maximum(usual, max(shared, DRAWN_ARC_STEP))


def _normals_of_longest(points: Array, edges: Array, shortest: float) -> Array:
    """Return the unit normal of the longest edge at each point, or zero where none is longer than `shortest`."""
    along = points[edges[:, 1]] - points[edges[:, 0]]
    lengths = np.hypot(*along.T)
    order = np.argsort(-lengths)[: np.count_nonzero(lengths > shortest)]
    ends, first = np.unique(edges[order], return_index=True)
    longest, normals = order[first // 2], np.zeros_like(points)
    normals[ends] = along[longest, ::-1] * [1, -1] / lengths[longest, None]
    return normals
