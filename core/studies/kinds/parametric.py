"""The designs of a model that has a few numbers to choose."""

import math
import time
from dataclasses import replace

from core.errors import InfeasibleError
from core.models.base import OBJECTIVES, Design, Objective
from core.models.inputs import Number
from core.search.case import Case
from core.search.constraints import ACTIVE_SLACK, least_slacks
from core.search.design_space import Sample
from core.search.optimum import Search, theory_design
from core.search.pareto import coincide, pareto_front
from core.search.strategies.base import Minimum
from core.search.tolerances import off_by
from core.studies.checks.baseline import with_baseline
from core.studies.checks.robustness import with_robustness
from core.studies.checks.theory import with_fem_check
from core.studies.evaluator import Evaluator
from core.studies.kinds.base import ModelKind, Optimum, TradeOff
from core.studies.physical import physical_figures
from core.studies.result import Result, Trial
from core.studies.sizing import Sizing
from core.values.numbers import percent

_MOST_STEPS_KEPT = 40
# A slack below this is a violation, and not rounding.
_VIOLATED_SLACK = -1e-4
# An amount times this is still enough when it is rounded to three figures.
_ROUNDING_ALLOWANCE = 1.006
_STEPWISE = "This is the paper's stepwise design. Free assembly finds the true optimum."
_UNBUILDABLE = "The theory's optimum cannot be built, so finite elements searched for one that can."
_OPENED = "The theory's recipe knows nothing of limits, so all that it would have set was searched too."
_PASSED_OVER = "Some other designs were too large for finite elements, and were passed over."


class ParametricKind(ModelKind):
    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator)
        self._warm_starts: dict[Objective, Minimum] = {}

    def result(self, design: Design, objective: Objective | None = None) -> Result:
        result = self.evaluator.result(design, objective)
        if warnings := _constraint_warnings(self.case, result.design):
            return replace(result, warnings=result.warnings + warnings)
        return result

    def _evaluate(self) -> Result:
        """Any variable that the case leaves open comes from the theory's optimum."""
        case = self.case
        design = dict(case.fixed)
        is_open = any(v.name not in design and not v.fem_only for v in case.model.active(case.groups))
        if is_open:
            design = theory_design(case, "mtd", self.evaluator.monitor) | design
        if case.method == "theory":
            return self.result(design)
        design = case.parametric.as_built(case.inputs, design)
        design |= {name: min(max(design[name], low), high) for name, (low, high) in case.ranges.items()}
        if is_open:
            try:
                case.model.check(case.inputs, design, "fem")
            except InfeasibleError:
                found = self._optimize("mtd").result
                return replace(found, notes=[_UNBUILDABLE, *found.notes])
        return self.result(design)

    def _optimize(self, objective: Objective) -> Optimum:
        search = self._search(objective)
        minima = search.minima(self._warm_starts.get(objective))
        self._warm_starts[objective] = minima[0]
        return self._optimum(minima, objective, search.opened)

    def trade_off(self) -> TradeOff:
        optima, searches, ends = [], [], []
        for objective in OBJECTIVES:
            began = time.perf_counter()
            # This makes each optimum the very one that a search for it alone would give.
            self.evaluator.discard_meshes()
            search = self._search(objective)
            minima = search.minima()
            optimum = self._optimum(minima, objective, search.opened)
            optima.append(replace(optimum, result=replace(optimum.result, seconds=time.perf_counter() - began)))
            if self.case.method == "theory" and not search.opened:
                search = self._search(objective, untied=True)
                minima = search.minima()
            searches.append(search)
            ends.append(minima[0])
        points = self._confirmed(self._pareto_front(searches, ends), [optimum.result for optimum in optima])

        # A search is local in the end, so the way to the other optimum can pass a better design than it found.
        for index, objective in enumerate(OBJECTIVES):
            candidates = [*points, *(optimum.result for optimum in optima)]
            best = min(candidates, key=lambda result: result.objectives[index])
            to_beat = optima[index].result.objectives[index] * (1 - self.case.significant_difference)
            if best.objectives[index] < to_beat and not optima[index].by_recipe:
                optima[index] = Optimum(replace(best, objective=objective))
        return TradeOff(optima[0], optima[1], points)

    def with_checks(self, result: Result) -> Result:
        result = with_fem_check(self.evaluator, result)
        result = with_baseline(self.case, result, self.evaluator.monitor)
        return with_robustness(self.evaluator, result, off_by)

    def sizing(self, material: Number, objective: Objective, allowed_rise: float) -> Sizing:
        case = self.case

        def best_with(amount: float | None) -> Result:
            changed = case.changed({material.name: amount})
            evaluator = Evaluator(self.evaluator.study, self.evaluator.monitor.silenced(), case=changed)
            return ParametricKind(evaluator).optimize(objective).result

        def amount_used(result: Result) -> float:
            return max(case.parametric.limited(case.inputs, result.design)[material.name])

        def hottest_rise(amount: float) -> float:
            try:
                result = best_with(amount)
            except InfeasibleError:
                return math.inf
            # A design that is fixed whole ignores the constraints of a search.
            if material.bounds and amount_used(result) > amount:
                return math.inf
            figures = physical_figures(result)
            assert figures
            return figures.max_rise_K

        if material.bounds:
            case.changed({material.name: material.high})  # Refuses where the material cannot be weighed.
            # More than the unconstrained optimum uses can gain nothing.
            start = high = min(_ROUNDING_ALLOWANCE * amount_used(best_with(None)), material.high)
            advice = "Make the part larger, cool it better, or lower the power."
        else:
            start, high = case.groups[material.name], material.high
            advice = "Tick 'free' beside a count, lower the power, or choose better materials."
        return Sizing(
            hottest_rise,
            start,
            material.low,
            high,
            is_monotonic=bool(material.bounds),
            advice=advice,
        )

    def _search(self, objective: Objective, *, untied: bool = False) -> Search:
        return Search(self.case, objective, self.evaluator.solver, self.evaluator.monitor, untied=untied)

    def _optimum(self, minima: list[Minimum], objective: Objective, opened: bool) -> Optimum:
        """Solve the best of a search's minima in full, and add what the search saw."""
        best = minima[0]
        result = self.result(best.sample.design, objective)
        recipe_notes = [] if opened else _recipe_notes(self.case, best)
        search_notes = [_OPENED] if opened else recipe_notes
        samples = [*best.approach, *best.space.samples.values()]
        stride = len(samples) // _MOST_STEPS_KEPT + 1
        result = replace(
            result,
            warnings=result.warnings + _search_warnings(self.case, best),
            notes=search_notes + result.notes,
            other_minima=[_trial(minimum.sample) for minimum in minima[1:]],
            steps=[_trial(sample) for sample in samples[::stride]],
        )
        return Optimum(result, by_recipe=bool(recipe_notes))

    def _pareto_front(self, searches: list[Search], ends: list[Minimum]) -> list[Minimum]:
        """Return the front between the minima of the two objectives' searches, or one point if they coincide."""
        # Each objective's recipe may have chosen other counts, and the front is over both.
        ends = list(ends)
        spaces = [space for search in searches for space in search.spaces]
        for index, search in enumerate(searches):
            other = ends[1 - index].space
            if all(other.fixed != own.fixed for own in search.spaces) and (found := search.best_in(other)):
                ends[index] = min(ends[index], found, key=lambda minimum: search.score(minimum.sample.rises))
        by_mtd, by_entransy = ends
        first, second = by_mtd.sample.rises, by_entransy.sample.rises
        if not coincide(first, second, self.case.resolution):
            return pareto_front(by_mtd, by_entransy, spaces, self.evaluator.monitor)
        if first.entransy / second.entransy > second.mtd / first.mtd:
            return [by_entransy]
        return [by_mtd]

    def _confirmed(self, front: list[Minimum], solved: list[Result]) -> list[Result]:
        """Solve each point of a front in full, unless that is done."""
        points = []
        for index, point in enumerate(front):
            self.evaluator.monitor.step(f"Confirming point {index + 1} of {len(front)}", index / len(front))
            known = next((result for result in solved if result.design == point.sample.design), None)
            points.append(replace(known or self.result(point.sample.design), objective=None, steps=[]))
        return points


def _constraint_warnings(case: Case, design: Design) -> list[str]:
    warnings = []
    for name, slack in least_slacks(case, design).items():
        limit = case.limits[name]
        typed_as = limit.set_by[0] if limit.set_by else limit.name
        label = case.model.declared()[typed_as].label.lower()
        if slack < _VIOLATED_SLACK:
            ratio = math.exp(slack if limit.bounds == "least" else -slack)
            warnings.append(f"This design breaks a limit: it has {percent(ratio)} of the {label} allowed.")
        elif slack < ACTIVE_SLACK and case.is_open:
            warnings.append(f"The {label} allowed holds this design back.")
    return warnings


def _search_warnings(case: Case, best: Minimum) -> list[str]:
    warnings = []
    entries = case.model.declared()
    if labels := [entries[name].label.lower() for name in best.on_bounds(case)]:
        verb = "are" if len(labels) > 1 else "is"
        warnings.append(
            f"The optimum is on a bound: {' and '.join(labels)} {verb} at the end of the range that was searched."
        )
    if best.passed_over:
        warnings.append(_PASSED_OVER)
    return warnings


def _recipe_notes(case: Case, best: Minimum) -> list[str]:
    """Say what a recipe set in place of the search, if anything."""
    if best.space.is_tied:
        return [_STEPWISE]
    not_given = best.sample.design.keys() - {*case.fixed, *case.ranges}
    if labels := [v.label for v in case.model.variables if v.name in not_given and not v.is_searched]:
        return [f"Set by the theory, and not searched: {'; '.join(labels).lower()}."]
    return []


def _trial(sample: Sample) -> Trial:
    return Trial(sample.design, float(sample.rises.mtd), float(sample.rises.entransy))
