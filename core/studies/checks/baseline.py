"""Setting a design beside its baseline: the plain design, which would be drawn with no search."""

from dataclasses import replace

from core.conduction.solver import Solver
from core.errors import InputError, SolveError
from core.models.base import Design
from core.monitor import Monitor
from core.search.case import Case
from core.search.constraints import least_slacks
from core.studies.checks import QUICK_UNKNOWNS
from core.studies.result import Result


def with_baseline(case: Case, result: Result, monitor: Monitor) -> Result:
    """Add the baseline's objectives to a real part's result, if it differs and can be made within the constraints."""
    if not result.physical:
        return result
    try:
        baseline = case.parametric.plain_design(case.inputs, result.design)
        if baseline is None or baseline == result.design:
            return result
        case.model.check(case.inputs, baseline, case.method)
        if any(slack < 0 for slack in least_slacks(case, baseline).values()):
            return result
        if case.method == "theory" or case.is_three_dimensional:
            mtd, entransy = _by_scaled_theory(case, baseline, result)
        else:
            mtd, entransy = _by_fem(case, baseline, monitor)
    except (InputError, SolveError):
        return result
    return replace(result, derived=result.derived | {"plain_design": {"mtd": float(mtd), "entransy": float(entransy)}})


def _by_scaled_theory(case: Case, baseline: Design, result: Result) -> tuple[float, float]:
    """Return the result's objectives, times the theory's ratio of the baseline's to the design's."""
    of_design = case.parametric.theory(case.inputs, result.design)
    of_baseline = case.parametric.theory(case.inputs, baseline)
    mtd, entransy = result.objectives
    return of_baseline.mtd / of_design.mtd * mtd, of_baseline.entransy / of_design.entransy * entransy


def _by_fem(case: Case, baseline: Design, monitor: Monitor) -> tuple[float, float]:
    problem = case.model.problem(case.inputs, baseline, case.tolerance)
    solution = Solver(case.tolerance, QUICK_UNKNOWNS).solve(problem, monitor).solution
    rises = case.model.rises(case.inputs, solution)
    return rises.mtd, rises.entransy
