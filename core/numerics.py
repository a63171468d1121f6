"""Roots and minima of plain functions.

SciPy has such methods, but importing `scipy.optimize` takes longer than a whole unconstrained search (docs/search.md
has the figures). The minimizers here must also survive the huge penalties that stand for infeasible designs.
"""

import bisect
import math
from collections.abc import Callable, Sequence

import numpy as np

Function = Callable[[float], float]

_MAX_ITERATIONS = 200
_MAX_SECANT_ITERATIONS = 100
_MAX_SIMPLEX_ITERATIONS_PER_AXIS = 400
# For `power_law_root`, in natural logarithms.
_LOG_TOLERANCE = 1e-9
_MAX_LOG_STEP = 5
_MIN_EXPONENT = 0.1
_MAX_EXPONENT = 5
# A line search's trial is between these fractions of the way across an interval, from its lower value.
_MIN_SECTION = 0.02
_MAX_SECTION = 0.6


def root(f: Function, low: float, high: float, tolerance: float = 1e-12) -> float:
    """Return where `f` changes sign between `low` and `high`, by the Illinois form of false position."""
    f_low, f_high = f(low), f(high)
    for _ in range(_MAX_ITERATIONS):
        if f_high == 0 or f_high == f_low or abs(high - low) <= tolerance * abs(high):
            break
        middle = high - f_high * (high - low) / (f_high - f_low)
        f_middle = f(middle)
        if f_middle * f_high < 0:
            low, f_low = high, f_high
        else:
            f_low /= 2
        high, f_high = middle, f_middle
    return high


def power_law_root(f: Function, wanted: float, start: float, exponent: float) -> float | None:
    """Return the x at which f(x), which grows roughly as x to this `exponent`, is `wanted`, or None if none is found.

    The secant method needs only a few steps on logarithmic axes. The x returned is the last that `f` was called with.
    """
    x, residual = start, math.log(f(start) / wanted)
    for _ in range(_MAX_SECANT_ITERATIONS):
        if abs(residual) < _LOG_TOLERANCE:
            return x
        step = min(max(-residual / exponent, -_MAX_LOG_STEP), _MAX_LOG_STEP)
        x *= math.exp(step)
        previous, residual = residual, math.log(f(x) / wanted)
        exponent = min(max((residual - previous) / step, _MIN_EXPONENT), _MAX_EXPONENT)
    return None


def line_minimum(
    f: Function, points: Sequence[float], x_tolerance: float, f_tolerance: float, noise: float = 0.0
) -> float:
    """Return the minimum next to the best of `points`, by a derivative-free line search.

    A convex function lies above the extensions of its secants, so those of the two neighbouring intervals give a lower
    bound within each interval. Each trial goes where that bound is lowest. This closes in on a kink in a few steps,
    where Brent's parabolas need dozens. It also searches beside the points that are within `noise` of the best.
    """
    known = sorted((x, f(x)) for x in set(points))
    for _ in range(_MAX_ITERATIONS):
        lowest = min(value for _, value in known)
        best_gain, trial = 0.0, 0.0
        for left in range(len(known) - 1):
            (x_left, f_left), (x_right, f_right) = known[left], known[left + 1]
            excess = min(f_left, f_right) - lowest
            if x_right - x_left > x_tolerance and excess <= noise:
                if f_left <= f_right:
                    gain, x = _secant_bound(known, left, 1)
                else:
                    gain, x = _secant_bound(known, left + 1, -1)
                best_gain, trial = max((best_gain, trial), (gain - excess, x))
        if best_gain <= f_tolerance:
            break
        bisect.insort(known, (trial, f(trial)))
    return min(known, key=lambda pair: pair[1])[0]


def _secant_bound(known: list[tuple[float, float]], index: int, side: int) -> tuple[float, float]:
    """Return the most that f can fall between a known point and its higher neighbour on this `side`, and where."""
    (x, value), (next_x, next_value) = known[index], known[index + side]
    width, climb = abs(next_x - x), next_value - value

    def change(start: int, end: int) -> float:
        """Return what a secant changes by over this interval's width. Past the ends it is NaN, which fails any test."""
        if not (0 <= start < len(known) and 0 <= end < len(known)):
            return math.nan
        return (known[end][1] - known[start][1]) / abs(known[end][0] - known[start][0]) * width

    falling = -change(index - side, index)
    rising = change(index + side, index + 2 * side)
    is_convex = rising >= climb
    if falling < 0:
        fraction, gain = 0.5, 0.0
    elif is_convex and falling >= 0:
        # The two secants cross here.
        fraction = (rising - climb) / (rising + falling) if rising + falling else 0.5
        gain = falling * fraction
    elif is_convex:
        fraction, gain = 0.2, rising - climb
    elif falling >= 0:
        fraction, gain = 0.5, falling
    else:
        fraction, gain = 0.5, climb
    return gain, x + min(max(fraction, _MIN_SECTION), _MAX_SECTION) * (next_x - x)


def nelder_mead(
    f: Callable[[np.ndarray], float], start: np.ndarray, steps: np.ndarray, x_tolerance: float, f_tolerance: float
) -> np.ndarray:
    """Return a minimum by the Nelder-Mead simplex, with Gao and Han's coefficients (Comput. Optim. Appl. 51, 2012).

    The first simplex adds each row of `steps`, of shape (n, n), to `start`. It ends once its points are within
    `x_tolerance` of each other, or their values within `f_tolerance`.
    """
    size = len(start)
    expansion = 1 + 2 / size
    contraction = 0.75 - 0.5 / size
    shrinkage = 1 - 1 / size
    points = np.vstack([start, start + steps])
    values = np.array([f(point) for point in points])
    for _ in range(_MAX_SIMPLEX_ITERATIONS_PER_AXIS * size):
        order = values.argsort(kind="stable")
        points, values = points[order], values[order]
        if values[-1] - values[0] <= f_tolerance or abs(points[1:] - points[0]).max() <= x_tolerance:
            break
        centroid = points[:-1].sum(axis=0) / size
        reflection = centroid - points[-1]
        coefficient, value = 1.0, f(centroid + reflection)
        if value < values[0]:
            if (expanded := f(centroid + expansion * reflection)) < value:
                coefficient, value = expansion, expanded
        elif value >= values[-2]:
            to_beat = min(value, values[-1])
            coefficient = contraction if value < values[-1] else -contraction
            value = f(centroid + coefficient * reflection)
            if value >= to_beat:
                points[1:] = points[0] + shrinkage * (points[1:] - points[0])
                values[1:] = [f(point) for point in points[1:]]
                continue
        points[-1], values[-1] = centroid + coefficient * reflection, value
    return points[values.argmin()]
