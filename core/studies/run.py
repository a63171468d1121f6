"""Carrying out a study."""

from dataclasses import dataclass

from core.errors import InputError
from core.monitor import Monitor
from core.studies import designs
from core.studies.bench import Bench
from core.studies.comparison import compare
from core.studies.result import Outcome
from core.studies.study import Study
from core.studies.sweep import sweep


@dataclass(frozen=True)
class Record:
    """A study and what it gave."""

    study: Study
    outcome: Outcome


def run(study: Study, monitor: Monitor, jobs: int | None = None) -> Record:
    study = study.self_contained()
    if study.command == "sweep":
        return Record(study, sweep(study, monitor, jobs))
    return Record(study, run_on(Bench(study, monitor)))


def run_on(bench: Bench) -> Outcome:
    """Carry out any study but a sweep."""
    study = bench.study
    if study.command == "compare":
        return compare(bench)
    if study.command == "evaluate":
        return designs.in_full(bench, designs.evaluate(bench))
    if study.objective not in ("mtd", "entransy"):
        raise InputError("objective: give mtd or entransy.", "objective")
    return designs.in_full(bench, designs.optimize(bench, study.objective))
