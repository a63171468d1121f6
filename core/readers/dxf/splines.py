"""A spline as points close enough together to stand for it."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely
from ezdxf.entities import Spline, SplineEdge
from ezdxf.math import BSpline, Vec3, fit_points_to_cad_cv

from core.errors import InputError, LimitError
from core.geometry.shapes import Array
from core.readers.dxf.entries import LARGEST_NUMBER

_POINTS_PER_SPAN = 128
# How far a chord may deviate, as a fraction of the spline's size.
_CHORD_ERROR = 1.5e-4
_MOST_FIT_POINTS = 1000
# An end's influence on a cubic spline falls to about a quarter at each fit point, so to rounding over this many.
_OVERLAP = 24


def spline_points(
    spline: Spline | SplineEdge, degree: int, knots: Sequence[float], tangents: list[Any], *, closed: bool
) -> Array:
    try:
        with np.errstate(all="raise", under="ignore"):
            if len(spline.control_points):
                points = _stated(spline, degree, knots)
            else:
                points = _fitted(np.array([Vec3(point).xyz for point in spline.fit_points]), tangents, closed)
        if not abs(points).max() < LARGEST_NUMBER:
            raise ValueError("not a spline")
    except InputError:
        raise
    except Exception as error:  # ezdxf and NumPy each have their own ways of refusing a curve
        raise InputError("is damaged: the points, knots and weights of a SPLINE do not fit together.") from error
    # Points are thinned in the plane that fits them best. Each carries its number, to be found again.
    spread = points - points[0]
    flat = spread @ np.linalg.eigh(spread.T @ spread)[1][:, 1:] if spread[:, 2].any() else points[:, :2]
    line = shapely.linestrings(np.column_stack([flat, np.arange(len(points))]))
    line = shapely.simplify(line, _CHORD_ERROR * np.ptp(flat, axis=0).max())
    return points[shapely.get_coordinates(line, include_z=True)[:, 2].astype(int)]


def _stated(spline: Spline | SplineEdge, degree: int, knots: Sequence[float]) -> Array:
    if (np.diff(knots) < 0).any() or min(spline.weights, default=1) <= 0:
        raise ValueError("not a spline")
    return _sampled(BSpline(spline.control_points, degree + 1, list(knots) or None, list(spline.weights) or None))


def _fitted(points: Array, tangents: list[Any], closed: bool) -> Array:
    """Sample the cubic that CAD programs draw through fit points."""
    if len(points) > _MOST_FIT_POINTS:
        raise LimitError(f"has a spline with {len(points):,} fit points, and the limit is {_MOST_FIT_POINTS:,}.")
    if closed:
        points = np.concatenate([points, points[:1]])
    points = points[np.append(True, np.diff(points, axis=0).any(axis=1))]
    has_tangents = all(tangent is not None and not Vec3(tangent).is_null for tangent in tangents)
    if len(points) == 1 or (len(points) == 2 and not has_tangents):
        return points[[0, -1]]
    if not closed:
        return _sampled(fit_points_to_cad_cv(points, tangents if has_tangents else None))
    # ezdxf fits only open splines, so one is run on round both ends of the loop.
    wrapped = points[np.arange(-_OVERLAP, len(points) + _OVERLAP) % (len(points) - 1)]
    return _sampled(fit_points_to_cad_cv(wrapped), _OVERLAP)


def _sampled(spline: BSpline, spans_left_off: int = 0) -> Array:
    knots = np.unique(spline.knots()[spline.degree : spline.count + 1])
    knots = knots[spans_left_off : len(knots) - spans_left_off]
    count = 1 if spline.degree == 1 else max(8, min(_POINTS_PER_SPAN, 20_000 // len(knots)))
    parameters = np.append(np.linspace(knots[:-1], knots[1:], count, endpoint=False).T, knots[-1])
    return np.array([point.xyz for point in spline.points(parameters)])
