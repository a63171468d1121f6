"""Solving one step of a drag: on the coarse mesh of the step before, with no estimate of its error."""

import functools
from dataclasses import replace

from core.conduction.problem import Problem
from core.conduction.solution import CheckedSolution, ErrorEstimate
from core.conduction.solver import Solver
from core.monitor import Monitor
from core.studies.commands.designs import evaluate
from core.studies.evaluator import Evaluator
from core.studies.result import Result
from core.studies.study import Study

_ROUGH = 0.01


def solved_roughly(study: Study, monitor: Monitor) -> tuple[Evaluator, Result]:
    """The result has its margin to the limit, but not the most power allowed, which can take several more solves."""
    study = replace(study, tolerance=_ROUGH)
    case = study.case()
    entries = case.model.declared()
    unjudged = {name: None if entries[name].affects == "verdict" else value for name, value in case.given.items()}
    evaluator = Evaluator(study, monitor, _rough_solver(study.model), replace(case, given=unjudged))
    result = replace(evaluate(evaluator), error=None)
    evaluator.case = case
    if result.physical and case.limit is not None:
        margin = {"margin_K": evaluator.margin(result.design, result.physical["max_temperature_C"])}
        result = replace(result, physical=result.physical | margin)
    return evaluator, result


class _RoughSolver(Solver):
    def solve(self, problem: Problem, monitor: Monitor) -> CheckedSolution:
        return CheckedSolution(self.solve_quickly(problem, monitor), ErrorEstimate(0, 0, 0))


@functools.cache
def _rough_solver(model: str) -> Solver:
    return _RoughSolver(_ROUGH)
