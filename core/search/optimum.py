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
from core.search.advice import impossible
from core.search.case import Case
from core.search.counts import Counts, best_counts, nearby_counts
from core.search.descent import descend, precision_for
from core.search.family import Family, Minimum
from core.search.landscape import Landscape, Visit, span
from core.search.limits import is_held_back


class Search:
    """Searches one case. `landscapes` collects every family that it has looked into.

    A recipe knows nothing of limits. So where one binds, the search is `opened`: it varies all that the recipe set.
    """

    def __init__(self, case: Case, objective: Objective, solver: Solver, monitor: Monitor, *, untied: bool = False):
        # A design that the user has fixed whole is theirs, however narrow it is.
        if not case.is_open:
            case = case.without_limits()
        self._case, self._objective, self._solver, self._monitor = case, objective, solver, monitor
        self._untied, self.opened = untied, False
        self.landscapes: list[Landscape] = []
        self._neighbour: Minimum | None = None
        self._refusal: InputError | None = None
        self._too_large: LimitError | None = None

    def score(self, rises: Rises) -> float:
        # The other objective decides among designs that tie, as all do along a flat stretch.
        main, other = (rises.mtd, rises.entransy) if self._objective == "mtd" else (rises.entransy, rises.mtd)
        return math.log(main) + 1e-7 * math.log(other)

    def minima(self, neighbour: Minimum | None = None) -> list[Minimum]:
        """Return the best design, then any other minima. A `neighbour` is the optimum for nearly the same inputs."""
        self._neighbour = neighbour
        found = self._by_recipe() if self._case.limits and self._has_recipe() else self._over_ranges()
        if found is None:
            self.opened, self.landscapes = True, []
            found = self._over_ranges()
        if not found:
            raise self._too_large or self._why_none()
        return [replace(minimum, passed_over=self._too_large is not None) for minimum in found]

    def best_in(self, landscape: Landscape) -> Minimum | None:
        """Return the best design of a family that another search has looked into."""
        start = landscape.best(self.score)
        visit = descend(landscape, self.score, start.place, precision_for(landscape)) if start else None
        return Minimum(landscape, visit) if visit else None

    def _has_recipe(self) -> bool:
        """Say whether opening the search would give it more to vary."""
        goal = SearchGoal(self._objective, self._case.method, self._case.fixed, self._case.ranges)
        tied, untied = ([r.tied for r in self._recipes(self._case, replace(goal, untied=u))] for u in (False, True))
        return tied != untied or any(goal.leaves_open(v.name) and not v.is_searched for v in self._counts())

    def _by_recipe(self) -> list[Minimum] | None:
        """Return the recipe's minima, or None if a limit binds. It binds for both objectives if it does for either."""
        case = self._case
        for objective in OBJECTIVES:
            try:
                plain = theory_design(case.without_limits(), objective, self._monitor)
            except InfeasibleError:
                return None
            if is_held_back(case, case.parametric.as_built(case.inputs, plain | dict(case.fixed))):
                return None
        found = self._over_ranges()
        if case.method == "theory":
            return found or None
        other = next(objective for objective in OBJECTIVES if objective != self._objective)
        rival = Search(case, other, Solver(case.tolerance), self._monitor)
        is_free = (m and not is_held_back(case, m[0].visit.design) for m in (found, found and rival._over_ranges()))
        return found if all(is_free) else None

    def _counts(self) -> list[Variable]:
        case = self._case
        counts = (v for v in case.model.active(case.groups) if v.step and v.name not in case.fixed)
        return [v for v in counts if case.method == "fem" or not v.fem_only or v.name in case.ranges]

    def _over_ranges(self) -> list[Minimum]:
        """Search afresh at each of the counts that the user has given a range, since a recipe may depend on them."""
        case = self._case
        ranged = [v for v in self._counts() if v.name in case.ranges and not v.is_searched]
        if not ranged:
            return self._at(case)
        names = [v.name for v in ranged]
        choices = [range(int(case.ranges[v.name][0]), int(case.ranges[v.name][1]) + 1, v.step) for v in ranged]

        @functools.cache
        def at(counts: Counts) -> tuple[float, list[Minimum]]:
            known = len(self.landscapes)
            found = self._at(case.fixing(dict(zip(names, counts, strict=True))))
            nearest = min((landscape.lowest(self.score) for landscape in self.landscapes[known:]), default=math.inf)
            return self.score(found[0].visit.rises) if found else nearest, found

        if case.method == "theory":
            return at(best_counts(lambda counts: at(counts)[0], choices))[1]
        start = case.parametric.as_built(case.inputs, theory_design(case, self._objective, self._monitor))
        first = tuple(min(max(start[name], choice[0]), choice[-1]) for name, choice in zip(names, choices, strict=True))
        return at(nearby_counts(lambda counts: at(counts)[0], choices, first))[1]

    def _at(self, case: Case) -> list[Minimum]:
        goal = SearchGoal(self._objective, case.method, case.fixed, case.ranges, self._untied or self.opened)
        choices = {}
        for count in self._counts():
            if count.name not in case.fixed and (count.is_searched or self.opened):
                low, high = span(case, count, case.fixed)
                choices[count.name] = range(math.ceil(low), int(high) + 1, count.step)
        found, families = [], []
        for recipe in self._recipes(case, goal):
            try:
                families.append(Family(case, recipe, choices, self.score, self._solver, self._monitor))
            except LimitError as error:
                self._too_large = error
        to_beat = min((family.ideal.lowest(self.score) for family in families), default=math.inf)
        for family in families:
            try:
                found += family.minima(to_beat, self._neighbour if len(families) == 1 else None)
            except LimitError as error:
                self._too_large = error
            self.landscapes += family.landscapes
        # Rounding lets the earlier family win a tie.
        found.sort(key=lambda minimum: round(self.score(minimum.visit.rises), 6))
        return [m for i, m in enumerate(found) if not any(_alike(m.visit, other.visit) for other in found[:i])]

    def _recipes(self, case: Case, goal: SearchGoal) -> list[Recipe]:
        try:
            return case.parametric.recipes(case.inputs, goal)
        except InfeasibleError as error:
            self._refusal = error
            return []

    def _why_none(self) -> InputError:
        nearest = min(self.landscapes, key=lambda landscape: landscape.lowest(self.score), default=None)
        if nearest and nearest.nearest_miss:
            counts = {
                v.name: self._case.fixed[v.name]
                for v in self._case.model.variables
                if v.step and v.name in self._case.fixed
            }
            return impossible(counts, nearest, nearest.nearest_miss)
        return (nearest and nearest.refusal) or self._refusal or InfeasibleError("No design fits these inputs.")


def _alike(a: Visit, b: Visit) -> bool:
    return all(math.isclose(x, y, rel_tol=1e-4) for x, y in zip(a.rises[:2], b.rises[:2], strict=True))


def theory_design(case: Case, objective: Objective, monitor: Monitor) -> Design:
    """Return the theory's optimum, round whatever the case fixes."""
    return Search(case.by_theory(), objective, Solver(case.tolerance), monitor).minima()[0].visit.design
