"""Searching over whole numbers, where each trial is a search of its own."""

import itertools
import math
from collections.abc import Callable, Sequence

Counts = tuple[int, ...]
_FEW = 48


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


def nearby_counts(value: Callable[[Counts], float], choices: Sequence[range], start: Counts) -> Counts:
    """Step along each axis while that gains, with ever shorter strides."""
    best = start
    stride = max(1, max(map(len, choices)) // 4)
    while stride:
        trials = [
            _with(best, axis, choice[min(max(choice.index(best[axis]) + side * stride, 0), len(choice) - 1)])
            for axis, choice in enumerate(choices)
            for side in (-1, 1)
        ]
        better = min([best, *trials], key=value)
        if better == best:
            stride //= 2
        best = better
    return best


def _with(counts: Counts, axis: int, count: int) -> Counts:
    return (*counts[:axis], count, *counts[axis + 1 :])
