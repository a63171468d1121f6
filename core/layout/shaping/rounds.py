"""How long the descent runs, and when the skeleton is drawn anew or gets new branches."""

import math
from collections.abc import Iterator

import numpy as np

from core.layout.physics.objective import Goal
from core.layout.shaping.gradient import Blurred, Fitted
from core.layout.shaping.shaper import Shaper
from core.layout.skeleton import Skeleton
from core.monitor import Monitor

_STEPS_PER_ROUND, _MOST_ROUNDS, _LEAST_GAIN = 16, 10, 0.01
# Steps times unknowns: in all, and in a round. A costlier round must gain more to earn another.
_MOST_WORK, _USUAL_WORK = 1e7, 6e5
# The hottest rise depends on a few places at a time, and settles more slowly than the entransy does.
_SLOWER_WHEN_HOTTEST = 3
_STEPS_PER_PREVIEW = 4
# A round ends early once its score stays within so little for so many steps.
_SETTLED, _STEPS_WATCHED = 6e-4, 4
_FITTED_STEPS, _ROUNDS_BEFORE_FITTING = 56, 3
# The order of the norm that stands for the hottest rise, as a round begins and as it ends.
_FIRST_SHARPNESS, _LAST_SHARPNESS = 30, 150
# New branches start at these steps, which leaves them time to settle.
_NUCLEATING = range(1, 26, 6)


def shaped(
    skeleton: Skeleton, gradient: Blurred, early: Goal, goal: Goal, monitor: Monitor, *, rough: bool
) -> Skeleton:
    """Shape in rounds, the first for the `early` goal, until one gains little or the work allowed is done."""
    shaper, steps = Shaper(gradient, monitor), _STEPS_PER_ROUND * (_SLOWER_WHEN_HOTTEST if goal.weight else 1)
    work = gradient.unknowns * steps
    rounds = min(int(_MOST_WORK / work), _ROUNDS_BEFORE_FITTING if rough else _MOST_ROUNDS)
    nucleating = _NUCLEATING[: steps // _STEPS_PER_ROUND] if rough else ()
    best, least = skeleton, math.inf
    for number in range(max(rounds, 2)):
        if number:
            descent = shaper.descend(shaper.redrawn(skeleton, goal), _sharpening(goal, steps), nucleating)
        else:
            descent = shaper.descend(skeleton, [early] * (steps if early.weight else _STEPS_PER_ROUND))
        for step, skeleton in enumerate(_until_settled(descent)):
            monitor.step("Shaping the branches", 1 - 0.6 ** (number + step / steps))
            if step % _STEPS_PER_PREVIEW == 0:
                shaper.show(skeleton)
        score = shaper.score(gradient(skeleton, Goal(goal.weight, _LAST_SHARPNESS)))
        # The first round's needles may only seem joined, so it is kept only for a fitted mesh to judge.
        if score < least or (number == 1 and not rough):
            best = skeleton
        if score > least - _LEAST_GAIN * max(1, work / _USUAL_WORK):
            break
        least = score
    return shaper.pruned(best, goal)


def refined(skeleton: Skeleton, gradient: Fitted, goal: Goal, monitor: Monitor) -> Skeleton:
    """Go on shaping on meshes that follow the outline, and return the best skeleton met."""
    shaper = Shaper(gradient, monitor)
    best, least = skeleton, shaper.score(gradient(skeleton, goal))
    descent = shaper.descend(best, _sharpening(goal, _FITTED_STEPS), _NUCLEATING)
    for step, (score, moved) in enumerate(descent):
        monitor.step("Refining the outlines", step / _FITTED_STEPS)
        if score < least:
            best, least = moved, score
            shaper.show(best)
    shaper.show(best)
    return best


def _until_settled(descent: Iterator[tuple[float, Skeleton]]) -> Iterator[Skeleton]:
    scores = []
    for score, skeleton in descent:
        scores.append(score)
        yield skeleton
        if len(scores) >= _STEPS_WATCHED and np.ptp(scores[-_STEPS_WATCHED:]) < _SETTLED:
            return


def _sharpening(goal: Goal, steps: int) -> list[Goal]:
    return [Goal(goal.weight, order) for order in np.geomspace(_FIRST_SHARPNESS, _LAST_SHARPNESS, steps)]
