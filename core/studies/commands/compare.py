"""Both optima, and the trade-off between them."""

import math
from dataclasses import replace

from core.errors import InputError
from core.models.base import Design, Objective
from core.search.case import Case
from core.search.pareto import coincide, undominated
from core.studies.checks.theory import with_fem_check
from core.studies.evaluator import Evaluator
from core.studies.kinds.base import Optimum
from core.studies.kinds.selection import kind_of
from core.studies.result import Comparison, Result
from core.values.numbers import percent

_COST_FACTORS = (1 / 16, 1 / 4, 1 / 2, 1, 2, 4, 16)
# Two searches that end in one flat minimum agree on its place to about this fraction.
_SAME_DESIGN = 0.01


def compare(evaluator: Evaluator) -> Comparison:
    case, kind = evaluator.case, kind_of(evaluator)
    found = kind.trade_off()
    by_mtd, by_entransy = found.mtd.result, found.entransy.result
    return Comparison(
        mtd=kind.with_checks(by_mtd),
        entransy=kind.with_checks(by_entransy),
        front=_pareto_front(found.points, by_mtd, by_entransy, case.significant_difference),
        coincide=coincide(by_mtd.objectives, by_entransy.objectives, case.resolution),
        summary=summary(case, found.mtd, found.entransy),
        against_cost=_against_cost(evaluator, by_mtd),
    )


def beside_the_other(evaluator: Evaluator, found: Result) -> Comparison:
    """Return an optimum with that of the other objective, and no Pareto front between them."""
    case = evaluator.case
    objective: Objective = "entransy" if found.objective == "mtd" else "mtd"
    other = kind_of(evaluator).optimize(objective)
    # A search is local, so the design in hand may be the best that is known for both.
    if getattr(found, objective) < getattr(other.result, objective) and not other.by_recipe:
        other = Optimum(replace(found, objective=objective))
    else:
        other = replace(other, result=with_fem_check(evaluator, other.result))
    # A stored result does not say whether a recipe set it. Both searches had the same case, so the other's stands in.
    own = Optimum(found, other.by_recipe)
    by_mtd, by_entransy = (other, own) if objective == "mtd" else (own, other)
    return Comparison(
        mtd=by_mtd.result,
        entransy=by_entransy.result,
        front=[],
        coincide=coincide(by_mtd.result.objectives, by_entransy.result.objectives, case.resolution),
        summary=summary(case, by_mtd, by_entransy),
    )


def is_near(first: Design, second: Design, tolerance: float) -> bool:
    """Say whether two designs have the same counts, pattern and layout, and sizes within a relative tolerance."""

    def agree(a: object, b: object) -> bool:
        if isinstance(a, float) and isinstance(b, int | float):
            return math.isclose(a, b, rel_tol=tolerance)
        return a == b

    return first.keys() == second.keys() and all(agree(first[name], second[name]) for name in first)


def summary(case: Case, by_mtd: Optimum, by_entransy: Optimum) -> str:
    """Say in a sentence or two what each optimum costs in the other objective."""
    low_mtd, high_entransy = by_mtd.result.objectives
    high_mtd, low_entransy = by_entransy.result.objectives
    mtd_penalty = high_mtd / low_mtd - 1
    entransy_penalty = high_entransy / low_entransy - 1
    noun, significant = case.model.entransy_noun, case.significant_difference
    better, other = ("hottest point", noun) if entransy_penalty < mtd_penalty else (noun, "hottest rise")

    if min(mtd_penalty, entransy_penalty) < -significant:
        if by_mtd.by_recipe or by_entransy.by_recipe:
            return (
                f"The design for the {better} is better at both objectives, because a recipe, and not the search, set "
                "some of each design. True optima need free assembly and a range for each count."
            )
        return f"The design for the {better} is better at both objectives: the other is a local optimum. Choose it."
    if not coincide(by_mtd.result.objectives, by_entransy.result.objectives, case.resolution):
        return (
            f"Designing for the {noun} makes the {case.model.mtd_noun(case.inputs)} {percent(mtd_penalty)} higher. "
            f"Designing for the hottest point makes the {noun} {percent(entransy_penalty)} higher."
        )
    if max(mtd_penalty, entransy_penalty) > significant:
        return f"The design for the {better} is as good as the other for the {other} too. Choose it."
    if is_near(by_mtd.result.design, by_entransy.result.design, _SAME_DESIGN):
        return "The two optima coincide: one design is best for both objectives, and there is nothing to trade."
    return (
        f"The two designs differ, but neither objective tells them apart by more than {percent(significant)}, "
        "which is too little to be sure of. Choose the one that is easier to make."
    )


def _pareto_front(points: list[Result], by_mtd: Result, by_entransy: Result, noise: float) -> list[Result]:
    """Return the undominated points. One that passes an optimum only by the mesh's error does not displace it."""
    lowest = by_mtd.objectives[0], by_entransy.objectives[1]

    def passes_by_noise(point: Result) -> bool:
        return any(low * (1 - noise) < own < low for own, low in zip(point.objectives, lowest, strict=True))

    ends = (by_mtd.design, by_entransy.design)
    kept = [point for point in points if point.design in ends or not passes_by_noise(point)]
    return undominated(kept or points, lambda result: result.objectives)


def _against_cost(evaluator: Evaluator, best: Result) -> list[Result]:
    """Return the figures at other costs: of each cost's optimum by the theory, or of this design by finite elements."""
    case = evaluator.case
    name = next((name for name in case.model.trade_off_input if name in best.inputs), None)
    if name is None:
        return []
    points = []
    for factor in _COST_FACTORS:
        varied = {name: best.inputs[name] * factor}
        try:
            kind = kind_of(evaluator.moved_to(case.changed(varied)))
            result = kind.optimize("mtd").result if case.method == "theory" else kind.result(best.design)
        except InputError:
            continue
        points.append(replace(result, varied=varied, steps=[]))
    return points
