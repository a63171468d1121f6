"""Search over the counts, which are integers. Each trial is a search over the ratios at those counts."""

import contextlib
import itertools
import math
from collections.abc import Callable, Mapping, Sequence

from core.errors import LimitError
from core.search.design_space import PENALTY, DesignSpace, Score
from core.search.local_search import DescentSettings, descend

Counts = tuple[int, ...]

_MAX_ENUMERATED = 48
# A coordinate scan tries so many counts, spaced geometrically, and goes through the axes so many times.
_SCAN_POINTS = 16
_SCAN_PASSES = 2
# Finite elements do not descend from a start that scores this much worse than the incumbent.
_HOPELESS_GAP = 0.04


def best_counts(value: Callable[[Counts], float], choices: Sequence[range]) -> Counts:
    """Enumerate the combinations if they are few. Otherwise scan each coordinate, and search round the best."""
    if math.prod(map(len, choices)) <= _MAX_ENUMERATED:
        return min(itertools.product(*choices), key=value)
    best = tuple(choice[len(choice) // 2] for choice in choices)
    for _ in range(_SCAN_PASSES):
        for axis, choice in enumerate(choices):
            ranks = {round(len(choice) ** (step / (_SCAN_POINTS - 1))) for step in range(_SCAN_POINTS)}
            trials = [_replaced(best, axis, choice[rank - 1]) for rank in sorted(ranks)]
            best = min([*trials, best], key=value)
    return neighbourhood_search(value, choices, best)


def neighbourhood_search(
    value: Callable[[Counts], float], choices: Sequence[range], start: Counts, step: float = 0.5, radius: int = 1
) -> Counts:
    """Return a local minimum by compass search: move to the best neighbour along any axis, or else halve the step.

    `step` is a fraction of each count. Once it is down to single strides, all neighbours within `radius` are tried.
    """
    best = start
    while True:
        strides = [max(1, int(step * count / choice.step)) for count, choice in zip(best, choices, strict=True)]
        is_finest = max(strides) == 1
        trials = []
        for axis, choice in enumerate(choices):
            index = choice.index(best[axis])
            distances = range(1, radius + 1) if is_finest else [strides[axis]]
            for distance in distances:
                trials.append(_replaced(best, axis, choice[max(index - distance, 0)]))
                trials.append(_replaced(best, axis, choice[min(index + distance, len(choice) - 1)]))
        better = min([best, *trials], key=value)
        if better != best:
            best = better
        elif is_finest:
            return best
        else:
            step /= 2


def search_counts(
    first: DesignSpace, choices: Mapping[str, range], score: Score, settings: DescentSettings, step: float = 0.5
) -> list[DesignSpace]:
    """Search the neighbourhood of a space's counts, and return the space at each of the counts tried, best first."""
    start = tuple(first.fixed[name] for name in choices)
    tried = {start: first}

    def value(counts: Counts) -> float:
        if counts not in tried:
            incumbent = min(tried.values(), key=lambda space: space.best_score(score))
            tried[counts] = first.fixing(dict(zip(choices, counts, strict=True)))
            with contextlib.suppress(LimitError):
                _warm_start(tried[counts], incumbent, score, settings)
        return tried[counts].best_score(score)

    if choices:
        neighbourhood_search(value, list(choices.values()), start, step, first.recipe.leap)
    return sorted(tried.values(), key=lambda space: space.best_score(score))


def nearest_count(value: float, choice: range) -> int:
    index = round((value - choice[0]) / choice.step)
    return choice[min(max(index, 0), len(choice) - 1)]


def _warm_start(space: DesignSpace, incumbent: DesignSpace, score: Score, settings: DescentSettings) -> None:
    """Descend from the incumbent's best design, which costs far less than a scan.

    The theory starts from one of the recipe's seeds if that is better, and along a single axis it can afford both.
    """
    best = incumbent.best(score)
    design = best.design if best else incumbent.least_infeasible
    start = space.locate(design) if design else (0.5,) * len(space.axes)
    if not space.is_analytic:
        gap = space.value(start, score) - incumbent.best_score(score)
        is_infeasible = gap >= PENALTY / 2
        if is_infeasible or gap <= _HOPELESS_GAP:
            descend(space, score, start, settings)
        return
    starts = [start, *(space.locate(seed) for seed in space.recipe.seeds)]
    if len(space.axes) > 1:
        starts = [min(starts, key=lambda point: space.value(point, score))]
    for point in starts:
        descend(space, score, point, settings)


def _replaced(counts: Counts, axis: int, count: int) -> Counts:
    return (*counts[:axis], count, *counts[axis + 1 :])
