"""Both optima, and the trade-off between them."""

import math
from dataclasses import replace

from core.errors import InputError
from core.models.base import Design, Objective
from core.search.case import Case
from core.search.pareto import coincide, undominated
from core.studies.checks.theory import checked
from core.studies.commands.designs import in_full, optimize, trade_off
from core.studies.evaluator import Evaluator
from core.studies.kinds.parametric import is_by_recipe
from core.studies.result import Comparison, Result
from core.values.numbers import percent

_COST_FACTORS = (1 / 16, 1 / 4, 1 / 2, 1, 2, 4, 16)
# Two searches that end in one flat minimum agree on its place to about this share.
_SAME_DESIGN = 0.01


def compare(evaluator: Evaluator) -> Comparison:
    case = evaluator.case
    by_mtd, by_entransy, points = trade_off(evaluator)
    same = coincide(by_mtd.objectives, by_entransy.objectives, case.resolution)
    return Comparison(
        in_full(evaluator, by_mtd),
        in_full(evaluator, by_entransy),
        _front_of(points, by_mtd, by_entransy, 4 * case.resolution),
        same,
        _summary(case, by_mtd, by_entransy, case.resolution),
        _against_cost(evaluator, by_mtd),
    )


def beside_the_other(evaluator: Evaluator, found: Result) -> Comparison:
    """Return an optimum with that of the other objective, and no front between them."""
    aim: Objective = "entransy" if found.objective == "mtd" else "mtd"
    case, other = evaluator.case, optimize(evaluator, aim)
    # A search is local, so the design in hand may be the best that is known for both.
    if getattr(found, aim) < getattr(other, aim) and not is_by_recipe(other):
        other = replace(found, objective=aim)
    elif case.method == "theory":
        other = checked(evaluator, other)
    by_mtd, by_entransy = (other, found) if aim == "mtd" else (found, other)
    same = coincide(by_mtd.objectives, by_entransy.objectives, case.resolution)
    return Comparison(by_mtd, by_entransy, [], same, _summary(case, by_mtd, by_entransy, case.resolution))


def is_near(first: Design, second: Design, tolerance: float) -> bool:
    """Say whether two designs have the same counts, pattern and layout, and sizes within a relative tolerance."""

    def agree(a: object, b: object) -> bool:
        if isinstance(a, float) and isinstance(b, int | float):
            return math.isclose(a, b, rel_tol=tolerance)
        return a == b

    return first.keys() == second.keys() and all(agree(first[name], second[name]) for name in first)


def _front_of(points: list[Result], by_mtd: Result, by_entransy: Result, noise: float) -> list[Result]:
    """Return the points that none beats. One that passes an optimum only by the mesh's error does not displace it."""
    lowest = by_mtd.objectives[0], by_entransy.objectives[1]

    def passes_by_noise(point: Result) -> bool:
        return any(low * (1 - noise) < own < low for own, low in zip(point.objectives, lowest, strict=True))

    ends = (by_mtd.design, by_entransy.design)
    kept = [point for point in points if point.design in ends or not passes_by_noise(point)]
    return undominated(kept or points, lambda result: result.objectives)


def _summary(case: Case, by_mtd: Result, by_entransy: Result, resolution: float) -> str:
    (low_mtd, high_entransy), (high_mtd, low_entransy) = by_mtd.objectives, by_entransy.objectives
    hotter, higher, noun = high_mtd / low_mtd - 1, high_entransy / low_entransy - 1, case.model.entransy_noun
    if min(hotter, higher) < -4 * resolution:
        better = "hottest point" if higher < hotter else noun
        if not (is_by_recipe(by_mtd) or is_by_recipe(by_entransy)):
            return f"The design for the {better} is better at both objectives: the other is a local optimum. Choose it."
        return (
            f"The design for the {better} is better at both objectives, because a recipe, and not the search, set "
            "some of each design. True optima need free assembly and a range for each count."
        )
    if coincide(by_mtd.objectives, by_entransy.objectives, resolution):
        if max(hotter, higher) > 4 * resolution:
            better, other = ("hottest point", noun) if higher < hotter else (noun, "hottest rise")
            return f"The design for the {better} is as good as the other for the {other} too. Choose it."
        if is_near(by_mtd.design, by_entransy.design, _SAME_DESIGN):
            return "The two optima coincide: one design is best for both objectives, and there is nothing to trade."
        return (
            f"The two designs differ, but neither objective tells them apart by more than {percent(4 * resolution)}, "
            "which is too little to be sure of. Choose the one that is easier to make."
        )
    return (
        f"Designing for the {noun} makes the {case.model.mtd_noun(case.inputs)} {percent(hotter)} higher. "
        f"Designing for the hottest point makes the {noun} {percent(higher)} higher."
    )


def _against_cost(evaluator: Evaluator, best: Result) -> list[Result]:
    """Return the figures at other costs: of each cost's optimum by the theory, or of this design by fem."""
    case, points = evaluator.case, []
    name = next((name for name in case.model.trade_off_input if name in best.inputs), None)
    for factor in _COST_FACTORS if name else ():
        assert name
        varied = {name: best.inputs[name] * factor}
        try:
            other = Evaluator(evaluator.study, evaluator.monitor, evaluator.solver, case.changed(varied))
            result = optimize(other, "mtd") if case.method == "theory" else other.result(best.design, None)
        except InputError:
            continue
        points.append(replace(result, varied=varied, steps=[]))
    return points
