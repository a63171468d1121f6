"""The Pareto front of the two objectives, by normal boundary intersection.

Each objective is scaled from 0 at its own optimum to 1 at the other's, as f₁ and f₂. The normals to the line between
the optima are then the diagonals f₁ − f₂ = d, for d from −1 to 1. Each point of the front minimises
max(f₁ − d/2, f₂ + d/2): the method's inequality form, which is also Pascoletti and Serafini's scalarisation. Unlike a
weighted sum, it finds the concave stretches too.
"""

import itertools
import math
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from core.models.base import Rises
from core.monitor import Monitor
from core.search.design_space import DesignSpace, Score
from core.search.local_search import descend
from core.search.strategies.base import Minimum, ParetoSettings
from core.search.strategies.selection import strategy_for

_POINTS = 19
_MAX_DIAGONALS = 70
# Points that are closer than this in d count as one.
_MIN_SPACING = 0.004
# The weight of f₁ + f₂, which decides between designs whose maximum is the same.
_AUGMENTATION = 1e-6

T = TypeVar("T")


def coincide(by_mtd: Sequence[float], by_entransy: Sequence[float], resolution: float) -> bool:
    """Say whether one of two designs, each given as its MTD and entransy, is as good as the other at both."""
    return by_entransy[0] / by_mtd[0] - 1 <= resolution or by_mtd[1] / by_entransy[1] - 1 <= resolution


def undominated(items: Iterable[T], objectives: Callable[[T], Sequence[float]]) -> list[T]:
    """Return, in order of rising MTD, the items that no other beats at both MTD and entransy."""
    kept: list[T] = []
    for item in sorted(items, key=lambda item: tuple(objectives(item))):
        if not kept or objectives(item)[1] < objectives(kept[-1])[1]:
            kept.append(item)
    return kept


def pareto_front(
    by_mtd: Minimum, by_entransy: Minimum, spaces: Sequence[DesignSpace], monitor: Monitor
) -> list[Minimum]:
    """Return designs of these spaces, evenly spread from one optimum to the other, both included."""
    first, last = by_mtd.sample.rises, by_entransy.sample.rises
    settings = strategy_for(by_mtd.space.case).pareto_settings(by_mtd, by_entransy)
    found = {-1.0: by_mtd, 1.0: by_entransy}

    def scaled(rises: Rises) -> tuple[float, float]:
        f1 = (rises.mtd - first.mtd) / (last.mtd - first.mtd)
        f2 = (rises.entransy - last.entransy) / (first.entransy - last.entransy)
        return f1, f2

    def diagonal_of(minimum: Minimum) -> float:
        f1, f2 = scaled(minimum.sample.rises)
        return f1 - f2

    def best_on(diagonal: float) -> Minimum:
        def score(rises: Rises) -> float:
            f1, f2 = scaled(rises)
            # Compressing keeps the scores of poor designs below the penalty of infeasible ones.
            return math.asinh(max(f1 - diagonal / 2, f2 + diagonal / 2) + _AUGMENTATION * (f1 + f2))

        return _minimise(spaces, score, settings)

    def front() -> list[Minimum]:
        kept: list[Minimum] = []
        for minimum in undominated(found.values(), lambda m: (m.sample.rises.mtd, m.sample.rises.entransy)):
            if not kept or diagonal_of(minimum) - diagonal_of(kept[-1]) > _MIN_SPACING:
                kept.append(minimum)
        return kept

    for index in range(1, _POINTS - 1):
        monitor.step(f"Trade-off, point {index} of {_POINTS - 2}", index / _POINTS)
        diagonal = 2 * index / (_POINTS - 1) - 1
        found[diagonal] = best_on(diagonal)
    # Diagonals that pass through a gap in the front all find its ends, so more are laid where it is whole.
    while len(front()) < _POINTS - 2 and len(found) < _MAX_DIAGONALS:
        middle = _widest_untried(sorted(map(diagonal_of, front())), list(found))
        if middle is None:
            break
        found[middle] = best_on(middle)
    return front()


def _minimise(spaces: Sequence[DesignSpace], score: Score, settings: ParetoSettings) -> Minimum:
    """Descend from the best samples so far, each in a space of its own."""

    def value(minimum: Minimum) -> float:
        return score(minimum.sample.rises)

    starts = [Minimum(space, best) for space in spaces if (best := space.best(score))]
    ends = []
    for start in sorted(starts, key=value)[: settings.starts]:
        end = descend(start.space, score, start.sample.point, settings.descent)
        ends.append(Minimum(start.space, end or start.sample))
    return min(ends, key=value)


def _widest_untried(reached: list[float], tried: list[float]) -> float | None:
    """Return the middle of the widest interval between the diagonals `reached` that has none `tried` near it."""
    untried = []
    for low, high in itertools.pairwise(reached):
        width, middle = high - low, (low + high) / 2
        if width > 2 * _MIN_SPACING and all(abs(middle - diagonal) > width / 4 for diagonal in tried):
            untried.append((width, middle))
    return max(untried)[1] if untried else None
