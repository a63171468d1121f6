"""The trade-off between the two objectives.

Scale each objective from 0 at its own optimum to 1 at the other's. Each point of the front is then the best design
along one of a set of parallel diagonals. Unlike a weighted sum, that also finds the concave stretches.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar

from core.models.base import Rises
from core.models.parametric import Strategy
from core.monitor import Monitor
from core.search.descent import Precision, descend, precision_for
from core.search.family import Minimum
from core.search.landscape import Landscape

POINTS = 19
_MOST_DIAGONALS = 70
_CLOSEST = 0.004
T = TypeVar("T")


def coincide(by_mtd: Sequence[float], by_entransy: Sequence[float], resolution: float) -> bool:
    """Say whether one of two designs, each given as its MTD and entransy, is as good as the other at both."""
    return by_entransy[0] / by_mtd[0] - 1 <= resolution or by_mtd[1] / by_entransy[1] - 1 <= resolution


def undominated(items: Sequence[T], rises: Callable[[T], Sequence[float]]) -> list[T]:
    """Return, in order of rising MTD, the items that no other beats at both objectives."""
    kept: list[T] = []
    for item in sorted(items, key=lambda i: tuple(rises(i)[:2])):
        if not kept or rises(item)[1] < rises(kept[-1])[1]:
            kept.append(item)
    return kept


def front(by_mtd: Minimum, by_entransy: Minimum, landscapes: Sequence[Landscape], monitor: Monitor) -> list[Minimum]:
    """Return designs evenly spread from one optimum to the other, both included."""
    first, last = by_mtd.visit.rises, by_entransy.visit.rises

    def scaled(rises: Rises) -> tuple[float, float]:
        mtd = (rises.mtd - first.mtd) / (last.mtd - first.mtd)
        return mtd, (rises.entransy - last.entransy) / (first.entransy - last.entransy)

    def offset(minimum: Minimum) -> float:
        mtd, entransy = scaled(minimum.visit.rises)
        return mtd - entransy

    precision, tries = precision_for(by_mtd.landscape), 3
    if by_mtd.landscape.case.method == "fem":
        a, b = by_mtd.visit.design, by_entransy.visit.design
        apart = max((abs(math.log(a[v.name] / b[v.name])) for v in by_mtd.landscape.axes), default=1.0)
        precision, tries = Precision(max(apart, 0.05) / 12, 1e-5, 4e-3), 1

    if by_mtd.landscape.case.parametric.strategy is Strategy.SURROGATE:
        precision, tries = replace(precision, step=0.05, flat=4e-3, attempts=1), 1

    def best_on(diagonal: float) -> Minimum:
        def score(rises: Rises) -> float:
            mtd, entransy = scaled(rises)
            # Compressing keeps the scores of poor designs below those of designs that do not fit.
            return math.asinh(max(mtd - diagonal / 2, entransy + diagonal / 2) + 1e-6 * (mtd + entransy))

        def rank(minimum: Minimum) -> float:
            return score(minimum.visit.rises)

        starts = [min((Minimum(ls, v) for v in ls.visits.values()), key=rank) for ls in landscapes if ls.visits]
        return min(
            (
                Minimum(start.landscape, descend(start.landscape, score, start.visit.place, precision) or start.visit)
                for start in sorted(starts, key=rank)[:tries]
            ),
            key=rank,
        )

    found = {-1.0: by_mtd, 1.0: by_entransy}

    def spread() -> list[Minimum]:
        kept: list[Minimum] = []
        for minimum in undominated(list(found.values()), lambda m: m.visit.rises):
            if not kept or offset(minimum) - offset(kept[-1]) > _CLOSEST:
                kept.append(minimum)
        return kept

    for index in range(1, POINTS - 1):
        monitor.step(f"Trade-off, point {index} of {POINTS - 2}", index / POINTS)
        diagonal = 2 * index / (POINTS - 1) - 1
        found[diagonal] = best_on(diagonal)
    # Diagonals that pass through a gap in the front all find its ends, so more are laid where it is whole.
    while len(spread()) < POINTS - 2 and len(found) < _MOST_DIAGONALS:
        reached = sorted(offset(minimum) for minimum in spread())
        middles = [(b - a, (a + b) / 2) for a, b in itertools.pairwise(reached) if b - a > 2 * _CLOSEST]
        untried = [(width, at) for width, at in middles if min(abs(at - d) for d in found) > width / 4]
        if not untried:
            break
        found[max(untried)[1]] = best_on(max(untried)[1])
    return spread()
