"""The best design for one objective, over every family and count that a case leaves open."""

import functools
import math
from dataclasses import replace

from core.conduction.solver import Solver
from core.errors import InfeasibleError, InputError, LimitError
from core.models.base import OBJECTIVES, Design, Objective, Rises
from core.models.inputs import Variable
from core.models.parametric import Recipe, SearchGoal
from core.monitor import Monitor
from core.search.advice import infeasibility_error
from core.search.case import Case
from core.search.constraints import has_active_constraint
from core.search.design_space import DesignSpace, span
from core.search.integer_search import Counts, best_counts, neighbourhood_search
from core.search.local_search import descend
from core.search.strategies.base import Family, Minimum
from core.search.strategies.selection import strategy_for

# The weight of the other objective, which decides among designs that tie, as all do along a flat stretch.
_TIE_BREAK = 1e-7
# Families tie if their scores agree to so many decimals, and the earlier then wins.
_TIE_DECIMALS = 6
# Minima whose objectives both agree to this fraction are listed once.
_SAME_OBJECTIVES = 1e-4


class Search:
    """Searches one case by its strategy. `spaces` collects the design spaces that it has explored.

    A recipe knows nothing of constraints. So where one is active, the search is `opened`: it varies all that the
    recipe would have set.
    """

    def __init__(self, case: Case, objective: Objective, solver: Solver, monitor: Monitor, *, untied: bool = False):
        # A design that the user has fixed whole is theirs, however narrow it is.
        self._case = case if case.is_open else case.without_limits()
        self._objective = objective
        self._solver = solver
        self._monitor = monitor
        self._untied = untied
        self._strategy = strategy_for(case)
        self.opened = False
        self.spaces: list[DesignSpace] = []
        self._previous: Minimum | None = None
        self._no_recipe: InputError | None = None
        self._too_large: LimitError | None = None

    def score(self, rises: Rises) -> float:
        if self._objective == "mtd":
            return math.log(rises.mtd) + _TIE_BREAK * math.log(rises.entransy)
        return math.log(rises.entransy) + _TIE_BREAK * math.log(rises.mtd)

    def minima(self, previous: Minimum | None = None) -> list[Minimum]:
        """Return the optimum, then any other local minima. `previous` is the optimum for nearly the same inputs."""
        self._previous = previous
        if self._case.limits and self._has_recipe():
            found = self._unconstrained_minima()
            if not found:
                self.opened = True
                self.spaces = []
                found = self._over_ranges()
        else:
            found = self._over_ranges()
        if not found:
            raise self._too_large or self._why_infeasible()
        return [replace(minimum, passed_over=self._too_large is not None) for minimum in found]

    def best_in(self, space: DesignSpace) -> Minimum | None:
        """Return the best design of a space that another search has explored."""
        start = space.best(self.score)
        if start is None:
            return None
        end = descend(space, self.score, start.point, self._strategy.descent_settings(space))
        return Minimum(space, end) if end else None

    def _has_recipe(self) -> bool:
        """Say whether opening the search would give it more to vary."""
        case = self._case
        goal = SearchGoal(self._objective, case.method, case.fixed, case.ranges)
        tied = [recipe.tied for recipe in self._recipes(case, goal)]
        still_tied = [recipe.tied for recipe in self._recipes(case, replace(goal, untied=True))]
        return tied != still_tied or any(goal.leaves_open(v.name) and not v.is_searched for v in self._free_counts())

    def _unconstrained_minima(self) -> list[Minimum]:
        """Return the recipe's minima, or none if a constraint is active at the optimum of either objective."""
        case = self._case
        for objective in OBJECTIVES:
            try:
                design = theory_design(case.without_limits(), objective, self._monitor)
            except InfeasibleError:
                return []
            if has_active_constraint(case, case.parametric.as_built(case.inputs, design | dict(case.fixed))):
                return []
        found = self._over_ranges()
        if case.method == "theory":
            return found

        def is_interior(minima: list[Minimum]) -> bool:
            return bool(minima) and not has_active_constraint(case, minima[0].sample.design)

        other_objective = next(objective for objective in OBJECTIVES if objective != self._objective)
        other = Search(case, other_objective, Solver(case.tolerance), self._monitor)
        return found if is_interior(found) and is_interior(other._over_ranges()) else []

    def _free_counts(self) -> list[Variable]:
        case = self._case
        counts = (v for v in case.model.active(case.groups) if v.step and v.name not in case.fixed)
        return [v for v in counts if case.method == "fem" or not v.fem_only or v.name in case.ranges]

    def _over_ranges(self) -> list[Minimum]:
        """Search afresh at each of the counts that the user has given a range, since a recipe may depend on them."""
        case = self._case
        choices = {}
        for count in self._free_counts():
            if count.name in case.ranges and not count.is_searched:
                low, high = case.ranges[count.name]
                choices[count.name] = range(int(low), int(high) + 1, count.step)
        if not choices:
            return self._over_families(case)
        minima: dict[Counts, list[Minimum]] = {}

        @functools.cache
        def value(counts: Counts) -> float:
            known = len(self.spaces)
            minima[counts] = self._over_families(case.fixing(dict(zip(choices, counts, strict=True))))
            if minima[counts]:
                return self.score(minima[counts][0].sample.rises)
            return min((space.best_score(self.score) for space in self.spaces[known:]), default=math.inf)

        if case.method == "theory":
            return minima[best_counts(value, list(choices.values()))]
        design = case.parametric.as_built(case.inputs, theory_design(case, self._objective, self._monitor))
        start = tuple(min(max(design[name], choice[0]), choice[-1]) for name, choice in choices.items())
        return minima[neighbourhood_search(value, list(choices.values()), start)]

    def _over_families(self, case: Case) -> list[Minimum]:
        """Return the minima of all of the model's recipes, best first."""
        goal = SearchGoal(self._objective, case.method, case.fixed, case.ranges, self._untied or self.opened)
        choices = self._searched_counts(case)
        screened = []
        for recipe in self._recipes(case, goal):
            family = Family(case, recipe, choices, self.score, self._solver, self._monitor)
            try:
                screened.append((family, self._strategy.screen(family)))
            except LimitError as error:
                self._too_large = error
        to_beat = min((screening.space.best_score(self.score) for _, screening in screened), default=math.inf)
        previous = self._previous if len(screened) == 1 else None
        found = []
        for family, screening in screened:
            try:
                found += self._strategy.minima(family, screening, to_beat, previous)
            except LimitError as error:
                self._too_large = error
            self.spaces += family.explored
        found.sort(key=lambda minimum: round(self.score(minimum.sample.rises), _TIE_DECIMALS))
        return [m for rank, m in enumerate(found) if not any(_are_alike(m, better) for better in found[:rank])]

    def _searched_counts(self, case: Case) -> dict[str, range]:
        choices = {}
        for count in self._free_counts():
            if count.name not in case.fixed and (count.is_searched or self.opened):
                low, high = span(case, count, case.fixed)
                choices[count.name] = range(math.ceil(low), int(high) + 1, count.step)
        return choices

    def _recipes(self, case: Case, goal: SearchGoal) -> list[Recipe]:
        try:
            return case.parametric.recipes(case.inputs, goal)
        except InfeasibleError as error:
            self._no_recipe = error
            return []

    def _why_infeasible(self) -> InputError:
        case = self._case
        nearest = min(self.spaces, key=lambda space: space.best_score(self.score), default=None)
        if nearest and nearest.least_infeasible:
            counts = {v.name: case.fixed[v.name] for v in case.model.variables if v.step and v.name in case.fixed}
            return infeasibility_error(counts, nearest, nearest.least_infeasible)
        if nearest and nearest.error:
            return nearest.error
        return self._no_recipe or InfeasibleError("No design fits these inputs.")


def _are_alike(first: Minimum, second: Minimum) -> bool:
    a, b = first.sample.rises, second.sample.rises
    is_close = functools.partial(math.isclose, rel_tol=_SAME_OBJECTIVES)
    return is_close(a.mtd, b.mtd) and is_close(a.entransy, b.entransy)


def theory_design(case: Case, objective: Objective, monitor: Monitor) -> Design:
    """Return the theory's optimum, round whatever the case fixes."""
    return Search(case.by_theory(), objective, Solver(case.tolerance), monitor).minima()[0].sample.design
