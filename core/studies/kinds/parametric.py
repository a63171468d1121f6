"""The designs of a model that has a few numbers to choose."""

import time
from dataclasses import replace

from core.conduction.solver import Solver
from core.errors import InfeasibleError
from core.models.base import OBJECTIVES, Objective
from core.search.design_space import Sample
from core.search.optimum import Search, theory_design
from core.search.pareto import coincide, pareto_front
from core.search.strategies.base import Minimum
from core.studies.evaluator import Evaluator
from core.studies.result import Result, Trial

_MOST_STEPS_KEPT = 40
_STEPWISE = "This is the paper's stepwise design. Free assembly finds the true optimum."
_UNSEARCHED = "Set by the theory, and not searched"
_UNBUILDABLE = "The theory's optimum cannot be built, so finite elements searched for one that can."
_OPENED = "The theory's recipe knows nothing of limits, so all that it would have set was searched too."


def evaluate(evaluator: Evaluator) -> Result:
    """Solve the design that the case fixes, taking any variable that it leaves open from the theory's optimum."""
    case = evaluator.case
    design = dict(case.fixed)
    if is_open := any(v.name not in design and not v.fem_only for v in case.model.active(case.groups)):
        design = theory_design(case, "mtd", evaluator.monitor) | design
    if case.method == "fem":
        design = case.parametric.as_built(case.inputs, design)
        design |= {name: min(max(design[name], low), high) for name, (low, high) in case.ranges.items()}
        if is_open:
            try:
                case.model.check(case.inputs, design, "fem")
            except InfeasibleError:
                found = optimize(evaluator, "mtd")
                return replace(found, notes=[_UNBUILDABLE, *found.notes])
    return evaluator.result(design, None)


def optimize(evaluator: Evaluator, objective: Objective) -> Result:
    search = Search(evaluator.case, objective, evaluator.solver, evaluator.monitor)
    minima = search.minima(evaluator.optima.get(objective))
    evaluator.optima[objective] = minima[0]
    return _reported(evaluator, minima, objective, search.opened)


def trade_off(evaluator: Evaluator) -> tuple[Result, Result, list[Result]]:
    case, monitor = evaluator.case, evaluator.monitor
    results, ends, searches = [], [], []
    for objective in OBJECTIVES:
        began = time.perf_counter()
        # A solver of its own makes each optimum the very one that a search for it alone would give.
        evaluator.solver = Solver(case.tolerance)
        search = Search(case, objective, evaluator.solver, monitor)
        minima = search.minima()
        results.append(
            replace(_reported(evaluator, minima, objective, search.opened), seconds=time.perf_counter() - began)
        )
        if case.method == "theory" and not search.opened:
            search = Search(case, objective, evaluator.solver, monitor, untied=True)
            minima = search.minima()
        ends.append(minima[0])
        searches.append(search)
    # Each objective's recipe may have chosen other counts, and the front is over both.
    spaces = [space for search in searches for space in search.spaces]
    for index, search in enumerate(searches):
        other = ends[1 - index].space
        if all(other.fixed != own.fixed for own in search.spaces) and (rival := search.best_in(other)):
            ends[index] = min(ends[index], rival, key=lambda minimum: search.score(minimum.sample.rises))
    rises = [end.sample.rises for end in ends]
    if coincide(rises[0], rises[1], case.resolution):
        chosen = [ends[rises[0].entransy / rises[1].entransy > rises[1].mtd / rises[0].mtd]]
    else:
        chosen = pareto_front(ends[0], ends[1], spaces, monitor)
    points = []
    for index, point in enumerate(chosen):
        monitor.step(f"Confirming point {index + 1} of {len(chosen)}", index / len(chosen))
        known = next((r for r in results if r.design == point.sample.design), None)
        points.append(replace(known or evaluator.result(point.sample.design, None), objective=None, steps=[]))
    for index, objective in enumerate(OBJECTIVES):
        # A search is local in the end, so the way to the other optimum can pass a better design than it found.
        best = min([*points, *results], key=lambda point: point.objectives[index])
        is_beaten = best.objectives[index] < results[index].objectives[index] * (1 - 4 * case.resolution)
        if is_beaten and not is_by_recipe(results[index]):
            results[index] = replace(best, objective=objective)
    return results[0], results[1], points


def _reported(evaluator: Evaluator, minima: list[Minimum], objective: Objective, opened: bool) -> Result:
    """Solve the best of a search's minima in full, and add what the search saw."""
    best, entries = minima[0], evaluator.case.model.declared()
    result = evaluator.result(best.sample.design, objective)
    on_bounds = [entries[name].label.lower() for name in best.on_bounds(evaluator.case)]
    cautions = [
        f"The optimum is on a bound: {' and '.join(on_bounds)} {'are' if on_bounds[1:] else 'is'} at the end of the "
        "range that was searched."
    ] * bool(on_bounds)
    cautions += ["Some other designs were too large for finite elements, and were passed over."] * best.passed_over
    samples = [*best.approach, *best.space.samples.values()]
    return replace(
        result,
        warnings=result.warnings + cautions,
        notes=[*([_OPENED] if opened else _left_to_a_recipe(evaluator, best)), *result.notes],
        other_minima=[_trial(minimum.sample) for minimum in minima[1:]],
        steps=[_trial(sample) for sample in samples[:: len(samples) // _MOST_STEPS_KEPT + 1]],
    )


def is_by_recipe(result: Result) -> bool:
    """Say whether a recipe, and not the search, set some of a design."""
    return any(note.startswith((_STEPWISE, _UNSEARCHED)) for note in result.notes)


def _left_to_a_recipe(evaluator: Evaluator, best: Minimum) -> list[str]:
    case = evaluator.case
    if best.space.is_tied:
        return [_STEPWISE]
    given = {**case.fixed, **case.ranges}
    unsearched = [
        v.label for v in case.model.variables if not v.is_searched and v.name in best.sample.design.keys() - given
    ]
    return [f"{_UNSEARCHED}: {'; '.join(unsearched).lower()}."] * bool(unsearched)


def _trial(sample: Sample) -> Trial:
    return Trial(sample.design, float(sample.rises.mtd), float(sample.rises.entransy))
