"""Direct descent on finite elements, on two levels of mesh.

A derivative-free local search starts from each of the theory's best minima, and solves every trial design on a coarse
mesh. The best of its ends are then polished on meshes that meet the tolerance. It takes tens to hundreds of solves, so
it suits plane models.
"""

import contextlib
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from core.errors import LimitError
from core.models.base import Design
from core.models.parametric import Recipe
from core.search.constraints import has_active_constraint
from core.search.design_space import DesignSpace, Point, Sample, Score
from core.search.integer_search import nearest_count, search_counts
from core.search.local_search import DescentSettings, descend
from core.search.scan import MAX_GRID_AXES, SAME_BASIN, distinct, local_minima, scan_and_descend
from core.search.strategies.base import Family, Minimum, ParetoSettings, Screening, SearchStrategy
from core.search.strategies.multistart import Multistart

# Descents start from up to so many of the theory's minima, if they are at most this factor worse than its best.
_MAX_STARTS = 3
_START_FACTOR = 1.25
# Minima whose scores are this close on coarse meshes could be in either order.
_COARSE_ERROR = 0.03
# Along each axis, when coarse meshes are scanned.
_GRID_POINTS = 7
# The first step in the counts, as a fraction of each.
_COUNT_STEP = 0.2
# The theory is scanned for other basins at these multiples of its best count, and so many of those are descended.
_COUNT_FACTORS = (0.5, 0.7, 0.85, 0.93, 1.08, 1.2, 1.4, 1.7, 2.1)
_OTHER_COUNT_GRID_POINTS = 9
_MAX_OTHER_BASINS = 3


@dataclass(frozen=True)
class DirectDescent(SearchStrategy):
    theory: Multistart

    def screen(self, family: Family) -> Screening:
        return self.theory.screen(family)

    def minima(self, family: Family, screening: Screening, to_beat: float, previous: Minimum | None) -> list[Minimum]:
        if screening.minima:
            best = _near_the_best(screening.minima[:_MAX_STARTS], family.score, math.log(_START_FACTOR))
            starts = [sample.design for sample in best]
        elif screening.space.least_infeasible:
            starts = [screening.space.least_infeasible]
        else:
            family.explored.append(screening.space)
            return []
        coarse = _coarse_space(family, starts[0])
        if family.choices:
            return self._over_counts(family, screening, coarse, starts)
        if family.case.limits or len(starts) > 1 or len(coarse.axes) != 1:
            return self._polish(family, coarse, self._coarse_minima(family, coarse, starts))
        # Along a line, an optimum that was reached from the same start is a better guess than coarse meshes would give.
        start = coarse.locate(starts[0])
        if previous and _has_same_start(previous, coarse, start):
            ends = [previous.sample]
        else:
            ends = self._coarse_minima(family, coarse, starts)
        return [replace(minimum, theory_start=start) for minimum in self._polish(family, coarse, ends)]

    def descent_settings(self, space: DesignSpace) -> DescentSettings:
        tolerance = space.case.tolerance
        step = 0.04 if len(space.axes) == 1 else 0.15
        return DescentSettings(step, x_tolerance=tolerance / 3, f_tolerance=tolerance / 20, noise=4 * tolerance)

    def pareto_settings(self, first: Minimum, last: Minimum) -> ParetoSettings:
        a, b = first.sample.design, last.sample.design
        distance = max((abs(math.log(a[v.name] / b[v.name])) for v in first.space.axes), default=1.0)
        return ParetoSettings(DescentSettings(step=max(distance, 0.05) / 12, x_tolerance=1e-5, f_tolerance=4e-3))

    def _coarse_settings(self, space: DesignSpace) -> DescentSettings:
        fine = self.descent_settings(space)
        return replace(fine, step=fine.step * min(len(space.axes), 2), f_tolerance=2 * fine.f_tolerance, max_runs=2)

    def _coarse_minima(self, family: Family, coarse: DesignSpace, starts: list[Design]) -> list[Sample]:
        score, settings = family.score, self._coarse_settings(coarse)
        ends = distinct([descend(coarse, score, coarse.locate(start), settings) for start in starts], score)
        designs = [*starts, *(end.design for end in ends)]
        # On an active constraint the theory can rank the minima wrongly, or have none where finite elements do.
        if any(has_active_constraint(family.case, d) for d in designs) and len(coarse.axes) <= MAX_GRID_AXES:
            return distinct([*ends, *local_minima(coarse, score, settings, (), _GRID_POINTS)], score)
        return ends

    def _polish(self, family: Family, coarse: DesignSpace, ends: list[Sample]) -> list[Minimum]:
        """Descend on fine meshes from those of the `ends` that could be the best, and try the next counts."""
        if not ends:
            family.explored.append(coarse)
            return []
        score = family.score
        fine = DesignSpace(coarse.case, Recipe(family.recipe.pinned), family.solver, family.monitor)
        settings = self.descent_settings(fine)
        settings = replace(settings, step=settings.step / 8, max_runs=1)
        close = _near_the_best(ends, score, _COARSE_ERROR)
        polished = [descend(fine, score, end.point, settings) for end in close] + ends[len(close) :]
        ranked = search_counts(fine, family.choices, score, settings, step=0)
        family.explored.extend(ranked)
        if ranked[0] is not fine:
            fine, polished = ranked[0], [ranked[0].best(score)]
        return [Minimum(fine, sample, list(coarse.samples.values())) for sample in distinct(polished, score)]

    def _over_counts(
        self, family: Family, screening: Screening, coarse: DesignSpace, starts: list[Design]
    ) -> list[Minimum]:
        """Search the counts from each basin, since each has a best count of its own."""
        score, settings = family.score, self._coarse_settings(coarse)
        ends = self._coarse_minima(family, coarse, starts)
        basins = [coarse, *self._other_basins(family, screening, coarse)]
        winners = [search_counts(basin, family.choices, score, settings, _COUNT_STEP)[0] for basin in basins]
        leader, *others = sorted(winners, key=lambda space: space.best_score(score))
        if leader.fixed != coarse.fixed:
            best = leader.best(score)
            ends = self._coarse_minima(family, leader, [best.design] if best else starts)
        found = self._polish(family, leader, ends)
        for other in others:
            best = other.best(score)
            if best is None or score(best.rises) >= leader.best_score(score) + _COARSE_ERROR / 2:
                continue
            known = [minimum.sample.point for minimum in found if minimum.space.fixed == other.fixed]
            if all(math.dist(point, best.point) >= SAME_BASIN for point in known):
                found += self._polish(family, other, [best])
        return found

    def _other_basins(self, family: Family, screening: Screening, coarse: DesignSpace) -> list[DesignSpace]:
        """Return the most promising of the theory's minima at other counts, each descended on coarse meshes."""
        score, settings = family.score, self._coarse_settings(coarse)
        candidates = []
        for design in self._theory_at_other_counts(family, screening, coarse):
            space = coarse.fixing({name: design[name] for name in family.choices})
            with contextlib.suppress(LimitError):
                if start := space.sample(space.locate(design), score):
                    candidates.append((space, start))
        promising = sorted(candidates, key=lambda pair: score(pair[1].rises))[:_MAX_OTHER_BASINS]
        if len(coarse.axes) > MAX_GRID_AXES:
            # Each descent then costs hundreds of solves.
            cutoff = coarse.best_score(score) + 3 * _COARSE_ERROR
            promising = [(space, start) for space, start in promising[:2] if score(start.rises) < cutoff]
        return [space for space, start in promising if descend(space, score, start.point, settings)]

    def _theory_at_other_counts(self, family: Family, screening: Screening, coarse: DesignSpace) -> Iterator[Design]:
        """Yield the theory's minima at multiples of a single count, or else at the counts that screening tried."""
        if len(family.choices) > 1:
            by_counts = {tuple(space.fixed.items()): space for space in screening.tried}
            for space in by_counts.values():
                if space.fixed != screening.space.fixed and (best := space.best(family.score)):
                    yield best.design
            return
        [(name, choice)] = family.choices.items()
        settings, seeds = self.theory.between_counts, family.recipe.seeds
        for count in sorted({nearest_count(coarse.fixed[name] * factor, choice) for factor in _COUNT_FACTORS}):
            space = screening.space.fixing({name: count})
            for sample in scan_and_descend(space, family.score, settings, seeds, _OTHER_COUNT_GRID_POINTS)[:2]:
                yield sample.design


def _coarse_space(family: Family, start: Design) -> DesignSpace:
    """Return the space of every free ratio, tied by no recipe, at the counts with which `start` would be built."""
    case = family.case
    built = case.parametric.as_built(case.inputs, start)
    counts = {v.name: built[v.name] for v in case.model.active(case.groups) if v.step and v.name not in case.fixed}
    return DesignSpace(case.fixing(counts), Recipe(family.recipe.pinned), family.solver.rough, family.monitor)


def _has_same_start(minimum: Minimum, space: DesignSpace, start: Point) -> bool:
    """Say whether a minimum was reached from about this start, in a space of the same axes and counts."""
    own = minimum.space
    if minimum.theory_start is None or own.axes != space.axes:
        return False
    counts = [v.name for v in own.case.model.variables if v.step and v.name in own.fixed]
    has_same_counts = all(own.fixed[name] == space.fixed.get(name) for name in counts)
    return has_same_counts and math.dist(minimum.theory_start, start) < SAME_BASIN


def _near_the_best(samples: list[Sample], score: Score, margin: float) -> list[Sample]:
    """Return those of the samples, which come best first, that score within `margin` of the first."""
    return [sample for sample in samples if score(sample.rises) <= score(samples[0].rises) + margin]
