"""Carrying out a study."""

from dataclasses import dataclass, replace

from core.errors import InputError
from core.models.catalogue import model_named
from core.monitor import Monitor
from core.studies.commands.compare import compare
from core.studies.commands.designs import evaluate, optimize, with_checks
from core.studies.commands.least_material import least_material
from core.studies.commands.sweep import sweep
from core.studies.evaluator import Evaluator
from core.studies.reporting.quantities import METHODS
from core.studies.result import AnyResult, Result
from core.studies.study import Study


@dataclass(frozen=True)
class SolvedStudy:
    """A study and what it gave."""

    study: Study
    outcome: AnyResult


def run(study: Study, monitor: Monitor, jobs: int | None = None) -> SolvedStudy:
    study = study.self_contained()
    if study.command == "sweep":
        return SolvedStudy(study, sweep(study, monitor, jobs))
    return SolvedStudy(study, run_on(Evaluator(study, monitor)))


def run_with_least_material(study: Study, monitor: Monitor) -> SolvedStudy:
    """Carry out a search, with the least material that keeps its temperature limit."""
    name = model_named(study.model).material_input
    least = least_material(study.self_contained(), monitor)
    record = run(replace(study, values=study.values | {name: least}), monitor)
    assert isinstance(record.outcome, Result)
    note = f"The least material that keeps the limit, by {METHODS[study.method].lower()}, is {name}={least}."
    return replace(record, outcome=replace(record.outcome, notes=[note, *record.outcome.notes]))


def run_on(evaluator: Evaluator) -> AnyResult:
    """Carry out any study but a sweep."""
    study = evaluator.study
    if study.command == "compare":
        return compare(evaluator)
    if study.command == "evaluate":
        return with_checks(evaluator, evaluate(evaluator))
    if study.objective not in ("mtd", "entransy"):
        raise InputError("objective: give mtd or entransy.", "objective")
    return with_checks(evaluator, optimize(evaluator, study.objective))
