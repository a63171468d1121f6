"""Multistart local search on the theory.

The ratios are scanned over their whole range, and a local search starts from each of the scan's best points. An integer
neighbourhood search then changes the counts. The two alternate until a scan at the new counts finds no better basin.
"""

import math
from dataclasses import dataclass

from core.search.design_space import DesignSpace, Sample
from core.search.integer_search import nearest_count, search_counts
from core.search.local_search import DescentSettings
from core.search.scan import local_minima
from core.search.strategies.base import Family, Minimum, ParetoSettings, Screening, SearchStrategy

# A scan that lowers the score by less than this has found the same basin again.
_NEW_BASIN_GAIN = 1e-4
_PARETO_STARTS = 3


@dataclass(frozen=True)
class Multistart(SearchStrategy):
    """A minimum is placed by the `unconstrained` or the `constrained` settings. `between_counts` only ranks counts.

    Without `pareto`, a point of the front is placed as closely as an optimum.
    """

    grid_points: int
    unconstrained: DescentSettings
    constrained: DescentSettings
    between_counts: DescentSettings
    pareto: ParetoSettings | None = None

    def screen(self, family: Family) -> Screening:
        recipe, score = family.recipe, family.score
        counts = {}
        for name, choice in family.choices.items():
            counts[name] = nearest_count(recipe.pinned.get(name) or math.sqrt(choice[0] * choice[-1]), choice)
        space = DesignSpace(family.case.by_theory().fixing(counts), recipe, family.solver, family.monitor)
        minima = self._scan(family, space)
        tried = [space]
        while True:
            ranked = search_counts(space, family.choices, score, self.between_counts)
            if ranked[0] is space:
                break
            tried += ranked
            space = ranked[0]
            before_scan = space.best_score(score)
            minima = self._scan(family, space)
            if space.best_score(score) > before_scan - _NEW_BASIN_GAIN:
                break
        return Screening(space, minima, list(dict.fromkeys(tried + ranked)))

    def minima(self, family: Family, screening: Screening, to_beat: float, previous: Minimum | None) -> list[Minimum]:
        family.explored.extend(screening.tried)
        return [Minimum(screening.space, sample) for sample in screening.minima]

    def descent_settings(self, space: DesignSpace) -> DescentSettings:
        return self.constrained if space.case.limits else self.unconstrained

    def pareto_settings(self, first: Minimum, last: Minimum) -> ParetoSettings:
        return self.pareto or ParetoSettings(self.descent_settings(first.space), _PARETO_STARTS)

    def _scan(self, family: Family, space: DesignSpace) -> list[Sample]:
        seeds = list(family.recipe.seeds)
        if best := space.best(family.score):
            seeds.append(best.design)
        return local_minima(space, family.score, self.descent_settings(space), seeds, self.grid_points)


# For a theory in closed form, whose optima are compared with published ones to many digits.
FINE_MULTISTART = Multistart(
    grid_points=17,
    unconstrained=DescentSettings(step=0.15, x_tolerance=1e-9, f_tolerance=1e-13),
    constrained=DescentSettings(step=0.05, x_tolerance=1e-5, f_tolerance=1e-7, max_runs=2),
    between_counts=DescentSettings(step=0.05, x_tolerance=1e-4, f_tolerance=1e-6, max_runs=2),
)

# For the theory of a solid, which iterates on correlations and is far slower.
COARSE_MULTISTART = Multistart(
    grid_points=7,
    unconstrained=DescentSettings(step=0.15, x_tolerance=1e-3, f_tolerance=1e-6, max_runs=2),
    constrained=DescentSettings(step=0.15, x_tolerance=1e-3, f_tolerance=1e-6, max_runs=2),
    between_counts=DescentSettings(step=0.1, x_tolerance=1e-2, f_tolerance=3e-5, max_runs=1),
    pareto=ParetoSettings(DescentSettings(step=0.05, x_tolerance=1e-3, f_tolerance=4e-3, max_runs=1)),
)
