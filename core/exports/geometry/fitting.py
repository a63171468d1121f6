"""A few arcs, or one smooth spline, in place of a path of many chords. Both keep its ends and the area beside it."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import shapely

from core.geometry.shapes import Array, cross

Spline = Any  # SciPy's BSpline, from 0 to 1

# The area between an arc and its chord, over the chord's square, by bulge up to half a turn.
_BULGES = np.linspace(-1, 1, 4000)
_SEGMENT_AREAS = ((1 + _BULGES**2) ** 2 * np.arctan(_BULGES) - _BULGES * (1 - _BULGES**2)) / (8 * _BULGES**2)
# An arc whose sagitta is less than this fraction of the tolerance is a line.
_FLAT = 0.02
# An arc stops growing once this many longer ones in a row do not fit.
_LOOK_AHEAD = 4
# Deviations are measured at points, and may be a little larger between them.
_MARGIN = 0.95
_MOST_SPANS = 4  # in one piece of a spline
# Three points integrate a cubic's area exactly.
_GAUSS_POINTS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(3)


def fitted_arcs(path: Array, tolerance: float) -> Array:
    """Return rows of x, y and bulge, the last at the path's end. Each arc spans as many chords as it can."""
    rows, start = [], 0
    while start < len(path) - 1:
        end, bulge, trial = start + 1, 0.0, start + 2
        while trial < min(len(path), end + 1 + _LOOK_AHEAD):
            if (found := _arc_along(path[start : trial + 1], tolerance)) is not None:
                end, bulge = trial, found
            trial += 1
        rows.append((*path[start], bulge))
        start = end
    return np.array([*rows, (*path[-1], 0.0)])


def _arc_along(path: Array, tolerance: float) -> float | None:
    """Return the bulge of the arc that encloses as much as the path does, if it stays close enough."""
    length, area = math.dist(path[0], path[-1]), _area_beside(path)
    if abs(area) >= _SEGMENT_AREAS[-1] * length**2:
        return None
    bulge = float(np.interp(area / length**2, _SEGMENT_AREAS, _BULGES))
    if abs(bulge) * length / 2 <= _FLAT * tolerance:
        bulge = 0.0
    points = np.linspace(path[:-1], path[1:], 7).reshape(-1, 2) - (path[0] + path[-1]) / 2
    leftward, half_turn = cross((path[-1] - path[0]) / length, points), 2 * math.atan(bulge)
    # The distance from the circle, in a form that holds as its radius grows without end.
    curvature = 2 * math.sin(half_turn) / length
    power = curvature * ((points**2).sum(axis=1) - length**2 / 4) - 2 * leftward * math.cos(half_turn)
    deviations = power / (1 + np.sqrt(np.maximum(1 + curvature * power, 0)))
    return bulge if abs(deviations).max() <= _MARGIN * tolerance else None


def fitted_spline(path: Array, tolerance: float) -> Spline | None:
    """Return a cubic by least squares, halving its worst spans until it is close enough, or None if it never is."""
    from scipy.interpolate import make_lsq_spline
    from scipy.ndimage import maximum_filter1d, minimum_filter1d

    line = shapely.LineString(path)
    points = shapely.get_coordinates(line.segmentize(min(2 * tolerance, line.length / 12)))
    along = np.append(0, np.cumsum(np.hypot(*np.diff(points, axis=0).T)))
    weights = np.sqrt(np.gradient(along))
    along = along / along[-1]
    weights[[0, -1]] = 100 * weights.max()
    breaks, allowed = np.array([0, len(points) - 1]), _MARGIN * tolerance
    while np.diff(breaks).min() > 1:
        spline = make_lsq_spline(along, points, np.pad(along[breaks], 3, "edge"), w=weights)
        spline.c[[0, -1]] = path[[0, -1]]
        worst = np.maximum.reduceat(_deviations(spline, along, points), breaks[:-1])
        if worst.max() <= allowed:
            if _deviations(_with_area(spline, _area_beside(path)), along, points).max() <= _MARGIN * tolerance:
                return spline
            allowed = 0.9 * worst.max()
        peaks, spans = (worst > allowed) & (worst == maximum_filter1d(worst, 5)), np.diff(breaks)
        # A short span may deviate only because a long one beside it is too stiff.
        stiff = spans > 2 * minimum_filter1d(np.where(peaks, spans, len(points)), 3)
        halved = stiff | (peaks & ~maximum_filter1d(stiff, 3))
        breaks = np.sort(np.append(breaks, (breaks[:-1] + breaks[1:])[halved] // 2))
    return None


def _deviations(spline: Spline, along: Array, points: Array) -> Array:
    tangents = spline(along, 1)
    return abs(cross(tangents, points - spline(along))) / np.hypot(*tangents.T)


def spline_pieces(spline: Spline) -> Iterator[Spline]:
    """Yield the same curve in lengths of a few spans. OpenCascade measures the volume of longer ones wrongly."""
    knots = np.unique(spline.t)
    cuts = knots[np.linspace(0, len(knots) - 1, math.ceil((len(knots) - 1) / _MOST_SPANS) + 1).round().astype(int)]
    for cut in cuts[1:-1]:
        spline = spline.insert_knot(cut, 2)
    for start, end in pairwise(cuts):
        inner, first = spline.t[(spline.t > start) & (spline.t < end)], np.searchsorted(spline.t, start, "right") - 4
        own = np.pad([start, *inner, end], 3, "edge")
        yield type(spline)((own - start) / (end - start), spline.c[first : first + len(inner) + 4], 3)


def spline_points(spline: Spline) -> Array:
    knots = np.unique(spline.t)
    return spline(np.append(np.linspace(knots[:-1], knots[1:], 24, endpoint=False).T, 1.0))


def _with_area(spline: Spline, area: float) -> Spline:
    """Move the inner control points sideways, all by the little that makes the area right."""
    along, knots = spline.c[2:] - spline.c[:-2], np.unique(spline.t)
    rightward = along[:, ::-1] * [1, -1] / np.hypot(*along.T)[:, None]
    halves = np.diff(knots)[:, None] / 2
    parameters = (knots[:-1, None] + halves * (1 + _GAUSS_POINTS)).ravel()
    weights = (halves * _GAUSS_WEIGHTS).ravel()
    for _ in range(3):
        tangents = spline(parameters, 1)
        enclosed = weights @ cross(spline(parameters) - spline.c[0], tangents) / 2
        spline.c[1:-1] += rightward * (area - enclosed) / (weights @ np.hypot(*tangents.T))
    return spline


def _area_beside(path: Array) -> float:
    """Return the area between a path and its chord, which is positive if the path turns anticlockwise."""
    return float(cross(path[:-1] - path[0], path[1:] - path[0]).sum() / 2)
