"""Setting a design beside the one that would be drawn with no search."""

from dataclasses import replace

import numpy as np

from core.conduction.solver import Solver
from core.errors import InputError, SolveError
from core.models.base import Design
from core.search.constraints import least_slacks
from core.studies.evaluator import QUICK_UNKNOWNS, Evaluator
from core.studies.result import Result


def beside_plain(evaluator: Evaluator, result: Result) -> Result:
    """Add the plain design's objectives to a real part's result, if it can be made within the limits and differs."""
    case, model = evaluator.case, evaluator.case.parametric
    by_theory = case.method == "theory" or case.is_three_dimensional
    try:
        plain = model.plain_design(case.inputs, result.design) if result.physical else None
        if plain is None or plain == result.design:
            return result
        model.check(case.inputs, plain, case.method)
        if min(least_slacks(case, plain).values(), default=0) < 0:
            return result
        mtd, entransy = _scaled_theory(evaluator, result, plain) if by_theory else _solved(evaluator, plain)
    except (InputError, SolveError):
        return result
    return replace(result, derived=result.derived | {"plain_design": {"mtd": float(mtd), "entransy": float(entransy)}})


def _scaled_theory(evaluator: Evaluator, result: Result, plain: Design) -> list[float]:
    own, other = (evaluator.case.parametric.theory(evaluator.case.inputs, d)[:2] for d in (result.design, plain))
    return list(np.divide(other, own) * result.objectives)


def _solved(evaluator: Evaluator, plain: Design) -> list[float]:
    case = evaluator.case
    problem = case.model.problem(case.inputs, plain, case.tolerance)
    solution = Solver(case.tolerance, QUICK_UNKNOWNS).solve(problem, evaluator.monitor).solution
    return list(case.model.rises(case.inputs, solution)[:2])
