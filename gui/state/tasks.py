"""What the window asks of a solver's process. Nothing here needs Qt."""

from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from core.errors import InputError, SolveError
from core.models.base import Objective
from core.models.catalogue import MODELS
from core.monitor import Monitor
from core.startup import importing
from core.studies.analyses.drag import solved_roughly
from core.studies.commands.designs import evaluate, optimize, with_checks
from core.studies.evaluator import DesignPicture, Evaluator
from core.studies.kinds.shape import ShapeKind
from core.studies.result import Comparison, Result
from core.studies.run import SolvedStudy, run_on
from core.studies.study import Study

RecordAndPicture = tuple[SolvedStudy, DesignPicture | str]


def warm_up() -> None:
    """Load the libraries that the first solve would wait for."""
    model = next(model for model in MODELS.values() if not model.always_physical)
    with importing():
        run_on(Evaluator(Study("evaluate", model.name, tolerance=0.05), Monitor()))


def solve(study: Study, shown: Objective, monitor: Monitor) -> RecordAndPicture:
    """Carry out a study, and draw its design: of a comparison, the best for the objective that is `shown`."""
    evaluator = Evaluator(study, monitor)
    outcome = run_on(evaluator)
    result = getattr(outcome, shown) if isinstance(outcome, Comparison) else outcome
    return SolvedStudy(study, outcome), _picture_of(evaluator, cast(Result, result))


def first_answer(by_theory: Study, monitor: Monitor) -> RecordAndPicture | None:
    """Return the theory's answer for a solid part, to show until finite elements have theirs."""
    try:
        evaluator = Evaluator(by_theory, monitor)
        if not evaluator.case.is_three_dimensional:
            return None
        is_search = by_theory.command == "optimize"
        result = optimize(evaluator, cast(Objective, by_theory.objective)) if is_search else evaluate(evaluator)
    except (InputError, SolveError):
        return None
    return SolvedStudy(by_theory, result), _picture_of(evaluator, result)


def solve_roughly(study: Study, monitor: Monitor) -> RecordAndPicture:
    evaluator, result = solved_roughly(study, monitor)
    return SolvedStudy(evaluator.study, result), _picture_of(evaluator, result)


def judge_again(study: Study, earlier: SolvedStudy, monitor: Monitor) -> RecordAndPicture:
    """Report a layout that was found earlier, under this study's limit and tolerance."""
    study = replace(study, command=earlier.study.command, objective=earlier.study.objective)
    evaluator = Evaluator(study, monitor)
    result = with_checks(evaluator, ShapeKind(evaluator).evaluate_again(cast(Result, earlier.outcome)))
    return SolvedStudy(study, result), _picture_of(evaluator, result)


def pictures_of(study: Study, results: Sequence[Result], monitor: Monitor) -> list[DesignPicture | str]:
    evaluator = Evaluator(study, monitor)
    return [_picture_of(evaluator, result) for result in results]


def _picture_of(evaluator: Evaluator, result: Result) -> DesignPicture | str:
    try:
        return evaluator.picture(result.design)
    except InputError as error:
        return str(error)
