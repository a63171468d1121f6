"""How long the shape optimization runs, and when the skeleton is reinitialized or gets new branches."""

import math
from collections.abc import Iterator

import numpy as np

from core.layout.physics.objective import LayoutObjective
from core.layout.settings import LayoutSettings
from core.layout.shaping.derivative import BodyFittedAnalysis, ProjectedAnalysis
from core.layout.shaping.shape_optimizer import ShapeIterate, ShapeOptimizer
from core.layout.skeleton import Skeleton
from core.monitor import Monitor

_FEWEST_ROUNDS = 2
_ROUNDS_BEFORE_BODY_FITTING = 3
_MOST_WORK = 1e7  # steps times unknowns, over all rounds
# A round must lower the merit by this much to earn another, and by more if it takes more than the usual work.
_LEAST_GAIN = 0.01
_USUAL_WORK = 6e5  # steps times unknowns
# The hottest rise depends on a few places at a time, and converges more slowly than the entransy does.
_SLOWER_WHEN_HOTTEST = 3
_STEPS_PER_PREVIEW = 4
# A round has converged once its merit stays within this range for so many steps.
_CONVERGED_RANGE = 6e-4
_CONVERGED_STEPS = 4
# Continuation: the p-norm's exponent grows through each round.
_FIRST_EXPONENT = 30
_LAST_EXPONENT = 150
# New branches start early, which leaves them time to converge.
_NUCLEATION_STEPS = range(1, 26, 6)


def optimize_projected(
    skeleton: Skeleton, analysis: ProjectedAnalysis, settings: LayoutSettings, monitor: Monitor
) -> Skeleton:
    """Optimize on the fixed lattice in rounds, until one gains little or the work allowed is done."""
    optimizer, objective, effort = ShapeOptimizer(analysis, monitor), settings.objective, settings.effort
    steps = effort.steps_per_round * _slowness(objective)
    work = analysis.unknowns * steps
    if settings.body_fitted:
        most_rounds = min(effort.most_rounds, _ROUNDS_BEFORE_BODY_FITTING)
        nucleation_steps = _NUCLEATION_STEPS[: _slowness(objective)]
    else:
        most_rounds = effort.most_rounds
        nucleation_steps = range(0)
    rounds = max(min(int(_MOST_WORK / work), most_rounds), _FEWEST_ROUNDS)

    best, least = skeleton, math.inf
    for number in range(rounds):
        if number == 0:
            early = settings.early_objective
            iterates = optimizer.descend(skeleton, [early] * (effort.steps_per_round * _slowness(early)))
        else:
            skeleton = optimizer.reinitialized(skeleton, objective)
            iterates = optimizer.descend(skeleton, _continuation(objective, steps), nucleation_steps)
        for step, skeleton in enumerate(_until_converged(iterates)):
            monitor.step("Shaping the branches", 1 - 0.6 ** (number + step / steps))
            if step % _STEPS_PER_PREVIEW == 0:
                optimizer.show(skeleton)
        merit = optimizer.merit(analysis(skeleton, LayoutObjective(objective.weight, _LAST_EXPONENT)))
        # The first round's needles may only seem joined, so it is kept only for a body-fitted mesh to judge.
        if merit < least or (number == 1 and not settings.body_fitted):
            best = skeleton
        if merit > least - _LEAST_GAIN * max(1, work / _USUAL_WORK):
            break
        least = merit
    return optimizer.pruned(best, objective)


def optimize_body_fitted(
    skeleton: Skeleton, analysis: BodyFittedAnalysis, settings: LayoutSettings, monitor: Monitor
) -> Skeleton:
    """Go on optimizing on meshes that follow the outline, and return the best skeleton met."""
    optimizer, objective = ShapeOptimizer(analysis, monitor), settings.objective
    steps = settings.effort.body_fitted_steps
    best = ShapeIterate(optimizer.merit(analysis(skeleton, objective)), skeleton)
    for step, iterate in enumerate(optimizer.descend(skeleton, _continuation(objective, steps), _NUCLEATION_STEPS)):
        monitor.step("Refining the outlines", step / steps)
        if iterate.merit < best.merit:
            best = iterate
            optimizer.show(best.skeleton)
    optimizer.show(best.skeleton)
    return best.skeleton


def _slowness(objective: LayoutObjective) -> int:
    return _SLOWER_WHEN_HOTTEST if objective.weight > 0 else 1


def _until_converged(iterates: Iterator[ShapeIterate]) -> Iterator[Skeleton]:
    merits = []
    for merit, skeleton in iterates:
        merits.append(merit)
        yield skeleton
        if len(merits) >= _CONVERGED_STEPS and np.ptp(merits[-_CONVERGED_STEPS:]) < _CONVERGED_RANGE:
            return


def _continuation(objective: LayoutObjective, steps: int) -> list[LayoutObjective]:
    exponents = np.geomspace(_FIRST_EXPONENT, _LAST_EXPONENT, steps)
    return [LayoutObjective(objective.weight, exponent) for exponent in exponents]
