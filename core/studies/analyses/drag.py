"""Solving one step of a drag: on the coarse mesh of the step before, with no estimate of its error."""

import functools
from dataclasses import replace

from core.conduction.problem import Problem
from core.conduction.solution import CheckedSolution, ErrorEstimate
from core.conduction.solver import Solver
from core.monitor import Monitor
from core.studies.commands.designs import evaluate
from core.studies.evaluator import Evaluator
from core.studies.physical import physical_figures, with_physical_figures
from core.studies.result import Result
from core.studies.study import Study

_TOLERANCE = 0.01


def solved_roughly(study: Study, monitor: Monitor) -> tuple[Evaluator, Result]:
    """The result has its margin to the limit, but not the maximum power, which can take several more solves."""
    study = replace(study, tolerance=_TOLERANCE)
    case = study.case()
    entries = case.model.declared()
    unjudged = {name: None if entries[name].affects == "verdict" else value for name, value in case.given.items()}
    evaluator = Evaluator(study, monitor, _rough_solver(study.model), replace(case, given=unjudged))
    result = replace(evaluate(evaluator), error=None)
    # The picture is of the same solution, but shows the limit.
    evaluator.case = case
    figures = physical_figures(result)
    if figures and case.limit is not None:
        margin = evaluator.margin(result.design, figures.max_temperature_C)
        result = with_physical_figures(result, replace(figures, has_limit=True, margin_K=margin))
    return evaluator, result


class _RoughSolver(Solver):
    def solve(self, problem: Problem, monitor: Monitor) -> CheckedSolution:
        return CheckedSolution(self.solve_quickly(problem, monitor), ErrorEstimate(0, 0, 0))


@functools.cache
def _rough_solver(model: str) -> Solver:
    """Return the one solver of a model, which keeps its mesh from step to step."""
    return _RoughSolver(_TOLERANCE)
