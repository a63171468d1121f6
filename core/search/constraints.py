"""The inequality constraints g(x) ≥ 0 that a case's limits make, and projection onto the feasible set."""

import math
from collections.abc import Callable

import numpy as np

from core.geometry.shapes import Array
from core.models.base import Design
from core.search.case import Case

Constraints = Callable[[Array], Array | None]
"""Gives each constraint's slack at a point of the unit cube, or None where there is no design."""

# A constraint with less slack than this is active.
ACTIVE_SLACK = 2e-3
# Steps aim this far inside a constraint, so that rounding cannot leave them outside.
_MARGIN = 1e-7
_MAX_ITERATIONS = 12
# Along each axis of the unit cube.
_MOVE_LIMIT = 0.2
_DIFFERENCE_STEP = 1e-6
_BACKTRACKING = (1, 0.5, 0.1)
# A step is accepted if it removes this fraction of the worst violation.
_SUFFICIENT_DECREASE = 1e-3
# What a violation costs, against the same length of step.
_ELASTIC_WEIGHT = 1e3
_TINY = 1e-300


def slacks(case: Case, design: Design) -> list[tuple[str, float]]:
    """Return each constraint's input and its slack, ±ln(figure / limit), which is negative where it is violated."""
    if not case.limits:
        return []
    found = []
    for name, figures in case.parametric.limited(case.inputs, design).items():
        if name in case.limits:
            sign = 1 if case.limits[name].bounds == "least" else -1
            limit = case.groups[name]
            found += [(name, sign * math.log(max(figure, _TINY) / limit)) for figure in figures]
    return found


def least_slacks(case: Case, design: Design) -> dict[str, float]:
    """Return the least slack under each limit."""
    # Of the pairs with one name, a dictionary keeps the last.
    return dict(sorted(slacks(case, design), key=lambda pair: -pair[1]))


def has_active_constraint(case: Case, design: Design) -> bool:
    """Say whether a design is on a limit, or past it."""
    return any(slack < ACTIVE_SLACK for _, slack in slacks(case, design))


def project(constraints: Constraints, start: Array) -> Array:
    """Return the point of the unit cube nearest to `start` at which g(x) ≥ 0.

    Each iteration takes the shortest step that satisfies the linearised constraints, with backtracking.
    If the constraints conflict, the iterations end where the worst violation is least.
    """
    point, slack = start, constraints(start)
    for _ in range(_MAX_ITERATIONS):
        if slack is None or slack.min() >= 0:
            break
        step = _shortest_step(point, slack, _jacobian(constraints, point, slack))
        to_exceed = min(slack.min() * (1 - _SUFFICIENT_DECREASE), -_TINY)
        for fraction in _BACKTRACKING:
            trial = np.clip(point + fraction * step, 0, 1)
            trial_slack = constraints(trial)
            if trial_slack is not None and trial_slack.min() > to_exceed:
                point, slack = trial, trial_slack
                break
        else:
            break
    return point


def _jacobian(constraints: Constraints, point: Array, slack: Array) -> Array:
    """Return ∂g/∂x, of shape (constraints, axes), by one-sided differences towards the middle of the cube."""
    jacobian = np.zeros((len(slack), len(point)))
    for axis, direction in enumerate(np.eye(len(point))):
        step = _DIFFERENCE_STEP if point[axis] < 0.5 else -_DIFFERENCE_STEP
        beside = constraints(point + step * direction)
        if beside is not None and len(beside) == len(slack):
            jacobian[:, axis] = (beside - slack) / step
    return jacobian


def _shortest_step(point: Array, slack: Array, jacobian: Array) -> Array:
    """Return the step d that minimises |d|² + t², subject to g + J·d + t/w ≥ 0, the move limit and the cube.

    The elastic variable t, of weight w, keeps this problem feasible. It is a least-distance problem, whose dual is
    non-negative least squares (Lawson and Hanson, Solving Least Squares Problems, 1974).
    """
    from scipy.optimize import nnls

    size = len(point)
    box = np.eye(size, size + 1)
    elastic = np.full(len(slack), 1 / _ELASTIC_WEIGHT)
    rows = np.vstack([np.column_stack([jacobian, elastic]), box, -box])
    lower_bounds = np.concatenate([_MARGIN - slack, -np.minimum([*point, *(1 - point)], _MOVE_LIMIT)])
    dual = np.vstack([rows.T, lower_bounds])
    target = np.eye(size + 2)[-1]
    multipliers, _ = nnls(dual, target, maxiter=50 * len(lower_bounds))
    residual = dual @ multipliers - target
    return -residual[:size] / min(residual[-1], -_TINY)
