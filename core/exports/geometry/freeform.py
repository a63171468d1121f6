"""The free edges of a free-form conductor, fitted once so that the materials on their two sides still agree."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely

from core.exports.geometry.arcs import STRAIGHT, Arcs
from core.exports.geometry.fitting import Spline, fitted_arcs, fitted_spline, spline_pieces, spline_points
from core.exports.geometry.tiling import as_keys, chords_of, pieces
from core.geometry.drawing import Growth
from core.geometry.shapes import Array, Shape, polygons, rings
from core.geometry.widths import keeps_feature, partings
from core.parts.segments import Segments

_TOLERANCE = 0.02  # in features: how far a fitted edge may deviate
_MEANT_STRAIGHT = 6.0  # in features: a longer chord is a straight edge
_SHARP = math.radians(55)  # a turn of more is a corner
_FAIRLY_SHARP = math.radians(25)  # the same, between chords longer than the feature
_HALVINGS = 4  # of one path's tolerance, before it stays as chords
_MOST_TRIES = 6  # to fit the whole conductor and keep its feature


@dataclass(frozen=True)
class Fit:
    """What stands for a `path`: rows of x, y and bulge, or only its two ends and a `spline` between them."""

    path: Array
    rows: Array
    spline: Spline | None = None

    @classmethod
    def by_arcs(cls, path: Array, tolerance: float) -> "Fit":
        return cls(path, fitted_arcs(path, tolerance))

    @classmethod
    def by_spline(cls, path: Array, tolerance: float) -> "Fit":
        arcs = cls.by_arcs(path, tolerance)
        spline = fitted_spline(path, tolerance) if len(arcs.rows) > 2 else None
        return arcs if spline is None else cls(path, np.column_stack([path[[0, -1]], [0, 0]]), spline)

    @classmethod
    def by_chords(cls, path: Array, points: Array) -> "Fit":
        return cls(path, np.insert(points, 2, 0, axis=1))

    def points(self) -> Array:
        if self.spline is not None:
            return np.array([self.path[0], *spline_points(self.spline)[1:-1], self.path[-1]])
        return Segments.of_curves([self.rows]).chords(0.02)[0]

    def reversed(self) -> "Fit":
        rows, spline = self.rows[::-1].copy(), self.spline
        rows[:, 2] = 0.0 - np.roll(rows[:, 2], -1)
        backwards = None if spline is None else type(spline)(1 - spline.t[::-1], spline.c[::-1], spline.k)
        return Fit(self.path[::-1], rows, backwards)


Fitter = Callable[[Array, float], Fit]


def fits_of(
    conductor: Shape, shapes: Sequence[Shape], walls: Sequence[Shape], arcs: Arcs, growth: Growth, fitter: Fitter
) -> list[Fit]:
    """Fit the conductor, which is one of the `shapes`, as loosely as is allowed and still keeps the feature."""
    # A search draws the walls' arcs with chords of its own.
    slack = _TOLERANCE * growth.feature / 20
    fixed = shapely.union_all(shapely.buffer(shapely.boundary([growth.domain, *walls]), slack, quad_segs=1))
    must_keep = keeps_feature(_with_pads(conductor, growth), growth.feature)
    tolerance = _TOLERANCE * growth.feature
    for _ in range(_MOST_TRIES):
        shapely.prepare(fixed)
        paths = _free_paths(conductor, shapes, fixed, arcs, growth.feature)
        fits = _fits_without_crossings(paths, shapes, growth.domain.buffer(slack), fitter, tolerance)
        if not must_keep:
            return fits
        fitted = _with_pads(_as_fitted(conductor, fits), growth)
        if keeps_feature(fitted, growth.feature):
            return fits
        # A neck that was only just wide enough keeps its chords, so that the rest need not be fitted more closely.
        if necks := partings(fitted, growth.feature):
            fixed = shapely.union_all([fixed, *shapely.buffer(necks, growth.feature)])
        else:
            tolerance /= 2
    return []


def _with_pads(conductor: Shape, growth: Growth) -> Shape:
    pads = shapely.buffer(polygons(growth.pads), 1e-5 * growth.feature, join_style="mitre")
    return shapely.union_all([conductor, *pads[shapely.intersects(pads, conductor)]])


def _as_fitted(conductor: Shape, fits: list[Fit]) -> Shape:
    chords = [Fit.by_chords(fit.path, fit.points()) for fit in fits]
    curves = ([np.insert(ring[:-1], 2, 0, axis=1) for ring in piece] for piece in pieces(conductor))
    outlines = ([rows[:, :2] for rows, _ in refitted(piece, chords)] for piece in curves)
    return shapely.MultiPolygon([(outer, holes) for outer, *holes in outlines]).buffer(0)


def _free_paths(conductor: Shape, shapes: Sequence[Shape], walls: Shape, arcs: Arcs, feature: float) -> list[Array]:
    """Return the conductor's edges from corner to corner, less what lies on a circle or in `walls`."""
    edges = chords_of([ring for shape in shapes for ring in rings(shape)])
    links = np.unique(np.sort(np.column_stack([as_keys(edges.starts), as_keys(edges.ends)])), axis=0)
    keys, degrees = np.unique(links, return_counts=True)
    paths = []
    for ring in rings(shapely.orient_polygons(conductor)):
        chords = chords_of([ring])
        lengths, along = chords.chord_lengths, np.diff(as_keys(ring))
        fixed = (arcs.followed(chords) != STRAIGHT) | shapely.intersects_xy(walls, *chords.middles.T)
        fixed |= lengths > _MEANT_STRAIGHT * feature
        sharp = np.where(np.minimum(lengths, np.roll(lengths, 1)) > feature, _FAIRLY_SHARP, _SHARP)
        corner = abs(np.angle(along / np.roll(along, 1))) > sharp
        corner |= fixed | np.roll(fixed, 1) | np.isin(as_keys(chords.starts), keys[degrees > 2])
        count, corners = len(along), np.flatnonzero(corner).tolist() or [0]
        # No path may end where it starts.
        if len(corners) == 1:
            corners.append(corners[0] + count // 2)
        spans = pairwise([*corners, corners[0] + count])
        paths += [ring[np.arange(first, last + 1) % count] for first, last in spans if last - first > 1]
    return paths


def _fits_without_crossings(
    paths: list[Array], shapes: Sequence[Shape], domain: Shape, fitter: Fitter, tolerance: float
) -> list[Fit]:
    """Fit each path, more closely where it would cross another edge or leave the domain. In the end it stays chords."""
    if not paths:
        return []
    edges, free = chords_of([ring for shape in shapes for ring in rings(shape)]), chords_of(paths)
    edges = edges.only(~np.isin(as_keys(edges.middles), as_keys(free.middles)))
    rest = shapely.linestrings(np.stack([edges.starts, edges.ends], axis=1))
    confined = shapely.covers(domain, [shapely.LineString(path) for path in paths])
    fits, halvings = [fitter(path, tolerance) for path in paths], np.zeros(len(paths), int)
    while True:
        lines = np.array([shapely.LineString(fit.points()) for fit in fits])
        every = np.concatenate([lines, rest])
        one, other = shapely.STRtree(every).query(lines, "intersects")
        bad = ~shapely.is_simple(lines) | (confined & ~shapely.covers(domain, lines))
        bad[one[(one != other) & ~shapely.touches(lines[one], every[other])]] = True
        again = np.flatnonzero(bad & (halvings < _HALVINGS))
        if not again.size:
            return fits
        halvings[again] += 1
        for index in again:
            path = paths[index]
            if halvings[index] < _HALVINGS:
                fits[index] = fitter(path, tolerance / 2 ** halvings[index])
            else:
                fits[index] = Fit.by_chords(path, path)


def refitted(curves: Sequence[Array], fits: Sequence[Fit]) -> list[tuple[Array, dict[int, Spline]]]:
    """Return closed curves with the fits in place of their paths, and the spline that starts at any row."""
    by_first_chord = {tuple(as_keys(way.path[:2])): way for fit in fits for way in (fit, fit.reversed())}
    inner = np.concatenate([np.zeros(0), *(as_keys(fit.path[1:-1]) for fit in fits)])
    found: list[tuple[Array, dict[int, Spline]]] = []
    for curve in curves:
        rows: list[Array] = []
        keys, splines = as_keys(curve), {}
        for index in np.flatnonzero(~np.isin(keys, inner)):
            fit = by_first_chord.get((keys[index], keys[(index + 1) % len(keys)]))
            if fit is None:
                rows.append(curve[index])
            elif fit.spline is None:
                rows.extend(fit.rows[:-1])
            else:
                for piece in spline_pieces(fit.spline):
                    splines[len(rows)] = piece
                    rows.append(np.append(piece.c[0], 0))
        found.append((np.array(rows), splines))
    return found
