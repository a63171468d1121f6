"""Searching over whole numbers, where each trial is a search of its own."""

import contextlib
import itertools
import math
from collections.abc import Callable, Mapping, Sequence

from core.errors import LimitError
from core.search.descent import Precision, descend
from core.search.landscape import UNFIT, Landscape, Score

Counts = tuple[int, ...]
_FEW = 48
# Finite elements do not descend from a start that scores this much worse than the leader.
_HOPELESS = 0.04


def best_counts(value: Callable[[Counts], float], choices: Sequence[range]) -> Counts:
    """Try every combination if there are few, and otherwise descend from the best of a scan along each axis."""
    if math.prod(map(len, choices)) <= _FEW:
        return min(itertools.product(*choices), key=value)
    best = tuple(choice[len(choice) // 2] for choice in choices)
    for axis in [*range(len(choices))] * 2:
        choice = choices[axis]
        scan = sorted({choice[round(len(choice) ** (step / 15)) - 1] for step in range(16)})
        best = min([*(_with(best, axis, count) for count in scan), best], key=value)
    return nearby_counts(value, choices, best)


def nearby_counts(
    value: Callable[[Counts], float], choices: Sequence[range], start: Counts, reach: float = 0.5, leap: int = 1
) -> Counts:
    """Step along each axis while that gains, with ever shorter strides. The first is `reach` times the count.

    The last are all of those up to `leap`.
    """
    best = start
    while True:
        strides = [max(1, int(reach * count / choice.step)) for count, choice in zip(best, choices, strict=True)]
        trials = [
            _with(best, axis, choice[min(max(choice.index(best[axis]) + side * stride, 0), len(choice) - 1)])
            for axis, choice in enumerate(choices)
            for stride in (range(1, leap + 1) if max(strides) == 1 else [strides[axis]])
            for side in (-1, 1)
        ]
        better = min([best, *trials], key=value)
        if better == best:
            if max(strides) == 1:
                return best
            reach /= 2
        best = better


def walk(
    first: Landscape, choices: Mapping[str, range], score: Score, precision: Precision, reach: float = 0.5
) -> list[Landscape]:
    """Change a family's counts while that gains, and return the families tried, best first.

    Each descends from the best design so far, which costs far less than a scan. The theory starts from a seed if that
    is better, and along a single axis it can afford both.
    """
    start = tuple(first.fixed[name] for name in choices)
    tried = {start: first}

    def value(counts: Counts) -> float:
        if counts not in tried:
            leader = min(tried.values(), key=lambda family: family.lowest(score))
            near = visit.design if (visit := leader.best(score)) else leader.nearest_miss
            tried[counts] = family = first.with_case(first.case.fixing(dict(zip(choices, counts, strict=True))))
            place = family.place(near)[0] if near else (0.5,) * len(family.axes)
            with contextlib.suppress(LimitError):
                seeds = [family.place(seed)[0] for seed in family.recipe.seeds if first.case.method == "theory"]
                if len(family.axes) > 1:
                    place = min([place, *seeds], key=lambda start: family.value(start, score))
                behind = family.value(place, score) - leader.lowest(score)
                if first.case.method == "theory" or not _HOPELESS < behind < UNFIT / 2:
                    descend(family, score, place, precision)
                for seed in seeds if len(family.axes) == 1 else ():
                    descend(family, score, seed, precision)
        return tried[counts].lowest(score)

    if choices:
        nearby_counts(value, list(choices.values()), start, reach, first.recipe.leap)
    return sorted(tried.values(), key=lambda family: family.lowest(score))


def _with(counts: Counts, axis: int, count: int) -> Counts:
    return (*counts[:axis], count, *counts[axis + 1 :])
