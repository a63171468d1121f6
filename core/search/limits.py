"""How far a design is from each limit, and the nearest place that keeps them all."""

import math
from collections.abc import Callable

import numpy as np

from core.geometry.shapes import Array
from core.models.base import Design
from core.search.case import Case

ON_THE_LIMIT = 2e-3
# Steps aim this far inside a limit, so that rounding cannot leave them outside.
_INSIDE = 1e-7
_MOST_STEPS, _LONGEST_STEP, _NUDGE = 12, 0.2, 1e-6
# What breaking a limit costs, against moving. Where no place keeps all, the steps end where the worst is least broken.
_STIFFNESS = 1e3


def slacks(case: Case, design: Design) -> list[tuple[str, float]]:
    """Return each limited figure's input, and the logarithm of its room. Below zero the limit is broken."""
    if not case.limits:
        return []
    return [
        (name, math.log(max(figure, 1e-300) / case.groups[name]) * (1 if case.limits[name].bounds == "least" else -1))
        for name, figures in case.parametric.limited(case.inputs, design).items()
        if name in case.limits
        for figure in figures
    ]


def tightest(case: Case, design: Design) -> dict[str, float]:
    """Return the least slack under each limit."""
    return dict(sorted(slacks(case, design), key=lambda pair: -pair[1]))


def is_held_back(case: Case, design: Design) -> bool:
    return any(slack < ON_THE_LIMIT for _, slack in slacks(case, design))


def nearest_within(slack_at: Callable[[Array], Array | None], start: Array) -> Array:
    """Return the place in the unit cube nearest to `start` with no slack below zero, or else the least short of it.

    Each step keeps the linearised limits. `slack_at` gives None where there is no design.
    """
    place, slack = start, slack_at(start)
    for _ in range(_MOST_STEPS):
        if slack is None or slack.min() >= 0:
            break
        step = _shortest_step(place, slack, _slopes(slack_at, place, slack))
        for share in (1, 0.5, 0.1):
            trial = np.clip(place + share * step, 0, 1)
            if (found := slack_at(trial)) is not None and found.min() > min(slack.min() * (1 - 1e-3), -1e-300):
                place, slack = trial, found
                break
        else:
            break
    return place


def _slopes(slack_at: Callable[[Array], Array | None], place: Array, slack: Array) -> Array:
    slopes = np.zeros((len(slack), len(place)))
    for axis, direction in enumerate(np.eye(len(place))):
        nudge = _NUDGE if place[axis] < 0.5 else -_NUDGE
        beside = slack_at(place + nudge * direction)
        if beside is not None and len(beside) == len(slack):
            slopes[:, axis] = (beside - slack) / nudge
    return slopes


def _shortest_step(place: Array, slack: Array, slopes: Array) -> Array:
    """Solve the least-distance problem through its dual (Lawson and Hanson, Solving Least Squares Problems, 1974)."""
    from scipy.optimize import nnls

    size = len(place)
    box = np.eye(size, size + 1)
    rows = np.vstack([np.column_stack([slopes, np.full(len(slack), 1 / _STIFFNESS)]), box, -box])
    least = np.concatenate([_INSIDE - slack, -np.minimum([*place, *(1 - place)], _LONGEST_STEP)])
    dual, target = np.vstack([rows.T, least]), np.eye(size + 2)[-1]
    residual = dual @ nnls(dual, target, maxiter=50 * len(least))[0] - target
    return -residual[:size] / min(residual[-1], -1e-300)
