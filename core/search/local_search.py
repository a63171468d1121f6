"""Descent from one point of a design space to a local minimum.

One ratio takes a line search, and more take Nelder-Mead. Neither needs gradients: the hottest rise is a maximum over
hot spots, and has a kink where two are equal, which is often at the optimum. A constrained theory takes sequential
quadratic programming (SQP) first.
"""

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from core.geometry.shapes import Array
from core.numerics import line_minimum, nelder_mead
from core.search.constraints import has_active_constraint, slacks
from core.search.design_space import DesignSpace, Point, Sample, Score

# A minimum this near to a face of the unit cube is moved onto it, if that is no worse.
_NEAR_A_BOUND = 1e-3
# The length of an axis, in natural logarithms, where the start has no design to measure it at.
_TYPICAL_AXIS_LENGTH = 5.0
# The longest first steps, as fractions of an axis.
_MAX_LINE_STEP = 0.25
_MAX_SIMPLEX_STEP = 0.2
# A restarted simplex is this many times smaller than the first.
_RESTART_SHRINKAGE = 4
# SQP's step for finite differences, in a ratio's logarithm, and the score that it sees where there is no design.
_DIFFERENCE_STEP = 1e-7
_NO_DESIGN_SCORE = 50.0


@dataclass(frozen=True)
class DescentSettings:
    """`step` is the first step. It and `x_tolerance` are in a ratio's logarithm.

    `f_tolerance` and `noise`, the scatter from one mesh to the next, are in the score. Nelder-Mead runs up to
    `max_runs` times.
    """

    step: float
    x_tolerance: float
    f_tolerance: float
    noise: float = 0.0
    max_runs: int = 6


def descend(space: DesignSpace, score: Score, start: Point, settings: DescentSettings) -> Sample | None:
    """Return the local minimum that `start` leads to, or None if no design near it is feasible."""
    sample = space.sample(start, score)
    if not space.axes:
        return sample
    if sample is None:
        lengths = np.full(len(start), _TYPICAL_AXIS_LENGTH)
    else:
        start, lengths = sample.point, space.axis_lengths(sample.design)
        if len(start) > 1 and space.is_constrained and space.is_analytic:
            sample = space.known_sample(_sqp(space, score, start, lengths, settings.f_tolerance)) or sample
            if has_active_constraint(space.case, sample.design):
                return sample
            start = sample.point
    point = direct_search(space, score, start, lengths, settings)
    on_bounds = tuple(float(round(x)) if min(x, 1 - x) < _NEAR_A_BOUND else x for x in point)
    if space.value(on_bounds, score) <= space.value(point, score) + settings.f_tolerance:
        point = on_bounds
    return space.known_sample(point)


def direct_search(space: DesignSpace, score: Score, start: Point, lengths: Array, settings: DescentSettings) -> Point:
    """Return a local minimum without using gradients. `lengths` are the axes' lengths in natural logarithms."""
    if len(start) == 1:
        return (_line_search(space, score, start[0], float(lengths[0]), settings),)
    return _restarted_nelder_mead(space, score, start, lengths, settings)


def _line_search(space: DesignSpace, score: Score, start: float, length: float, settings: DescentSettings) -> float:
    """Bracket a minimum with steps that double, and then section the bracket."""

    def value(x: float) -> float:
        return space.value((x,), score)

    step = min(_MAX_LINE_STEP, settings.step / length)
    points = sorted({start, max(0.0, start - step), min(1.0, start + step)})
    while (best := min(points, key=value)) in (points[0], points[-1]) and 0 < best < 1:
        step *= 2
        if best == points[0]:
            points.insert(0, max(0.0, best - step))
        else:
            points.append(min(1.0, best + step))
    return line_minimum(value, points, settings.x_tolerance / length, settings.f_tolerance, settings.noise)


def _restarted_nelder_mead(
    space: DesignSpace, score: Score, start: Point, lengths: Array, settings: DescentSettings
) -> Point:
    """Run Nelder-Mead on angles θ, with x = (1 − cos θ)/2, so that a minimum on a bound is as smooth as any other.

    A simplex can collapse on a kink, so it is restarted in a random orientation until that gains nothing.
    """

    def point_at(angles: Array) -> Point:
        return tuple([(1 - math.cos(angle)) / 2 for angle in angles.tolist()])

    def value(angles: Array) -> float:
        return space.value(point_at(angles), score)

    angles = np.arccos(1 - 2 * np.array(start))
    best = space.value(start, score)
    random = np.random.default_rng(0)
    directions = np.eye(len(start))
    first_steps = np.minimum(settings.step / lengths, _MAX_SIMPLEX_STEP)
    x_tolerance = settings.x_tolerance / lengths.max()
    for run in range(settings.max_runs):
        steps = first_steps if run == 0 else first_steps / _RESTART_SHRINKAGE
        # dθ = 2·dx / sin θ, except at a bound, where x grows as θ²/4.
        angle_steps = 2 * steps / np.maximum(abs(np.sin(angles)), np.sqrt(steps))
        angles = nelder_mead(value, angles, directions * angle_steps, x_tolerance, settings.f_tolerance)
        previous, best = best, value(angles)
        if previous - best <= 3 * settings.f_tolerance:
            break
        directions, _ = np.linalg.qr(random.normal(size=directions.shape))
    return point_at(angles)


def _sqp(space: DesignSpace, score: Score, start: Point, lengths: Array, f_tolerance: float) -> Point:
    """Minimise the score subject to g(x) ≥ 0 by SciPy's SLSQP, in the ratios' logarithms. It never ends worse."""
    from scipy.optimize import minimize

    # The limits stay among the inputs, since a variable's bounds may depend on them.
    unconstrained = space.with_case(replace(space.case, limits={}))
    constraint_count = len(slacks(space.case, space.design(start)))

    def point_at(logs: Array) -> Point:
        return tuple((logs / lengths).clip(0, 1).tolist())

    @functools.cache
    def responses(point: Point) -> Array | None:
        """Return the score and then each slack."""
        value, sample = unconstrained.value(point, score), unconstrained.known_sample(point)
        if sample is None:
            return None
        slack = [slack for _, slack in slacks(space.case, sample.design)]
        return np.array([value, *slack]) if len(slack) == constraint_count else None

    def values(logs: Array) -> Array:
        found = responses(point_at(logs))
        if found is None:
            return np.array([_NO_DESIGN_SCORE, *np.full(constraint_count, -1.0)])
        return found

    def jacobian(logs: Array) -> Array:
        found = np.zeros((constraint_count + 1, len(logs)))
        for axis, direction in enumerate(np.eye(len(logs))):
            step = _DIFFERENCE_STEP if logs[axis] < lengths[axis] / 2 else -_DIFFERENCE_STEP
            if (beside := responses(point_at(logs + step * direction))) is not None:
                found[:, axis] = (beside - values(logs)) / step
        return found

    end = minimize(
        lambda logs: values(logs)[0],
        start * lengths,
        jac=lambda logs: jacobian(logs)[0].copy(),
        method="SLSQP",
        bounds=[(0, length) for length in lengths],
        constraints={"type": "ineq", "fun": lambda logs: values(logs)[1:], "jac": lambda logs: jacobian(logs)[1:]},
        tol=f_tolerance / 10,
        options={"maxiter": 10 * len(start)},
    ).x
    if not np.isfinite(end).all():
        return start
    return min(start, point_at(end), key=lambda point: space.value(point, score))
