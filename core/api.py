"""The commands as functions. Inputs are numbers, or text as it is typed on the command line."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, cast

from core.errors import InputError
from core.exports import export as exporting
from core.exports.subject import Subject
from core.models.base import Method, Objective
from core.monitor import Monitor
from core.projects.file import load_project
from core.studies.result import AnyResult, Comparison, Result, Sweep
from core.studies.run import SolvedStudy, run
from core.studies.study import Command, Study

__all__ = ["InputError", "Result", "compare", "evaluate", "export", "optimize", "show", "sweep"]

Inputs = Mapping[str, object] | None


def _study(command: Command, model: str, inputs: Inputs, method: Method, tolerance: float | None, **more: Any) -> Study:
    return Study(command, model, {name: str(v) for name, v in (inputs or {}).items()}, method, tolerance, **more)


def evaluate(model: str, inputs: Inputs = None, *, method: Method = "fem", tolerance: float | None = None) -> Result:
    """Solve one design."""
    return cast(Result, run(_study("evaluate", model, inputs, method, tolerance), Monitor()).outcome)


def optimize(
    model: str,
    inputs: Inputs = None,
    *,
    objective: Objective,
    method: Method = "fem",
    tolerance: float | None = None,
) -> Result:
    """Find the best design for one objective."""
    study = _study("optimize", model, inputs, method, tolerance, objective=objective)
    return cast(Result, run(study, Monitor()).outcome)


def compare(model: str, inputs: Inputs = None, *, method: Method = "fem", tolerance: float | None = None) -> Comparison:
    """Find both optima (`.mtd` and `.entransy`) and the Pareto front between them (`.front`)."""
    return cast(Comparison, run(_study("compare", model, inputs, method, tolerance), Monitor()).outcome)


def sweep(
    model: str,
    inputs: Inputs = None,
    *,
    vary: Sequence[str],
    objective: Objective | None = None,
    method: Method = "fem",
    tolerance: float | None = None,
    jobs: int = 1,
) -> list[Result]:
    """Solve over a grid. With more than one job, call this from under `if __name__ == "__main__":`."""
    study = _study("sweep", model, inputs, method, tolerance, objective=objective, vary=tuple(vary))
    return cast(Sweep, run(study, Monitor(), jobs if jobs > 1 else None).outcome).points


def show(project: Path | str) -> list[AnyResult]:
    """Return the stored outcome of each of a project's studies."""
    return [record.outcome for record in load_project(project).studies]


def export(path: Path | str, result: Result, inputs: Inputs = None) -> None:
    """Write the design of a result, found with these inputs, in any format but .png and .pdf."""
    study = _study("evaluate", result.model, inputs, result.method, None)
    subject = Subject(SolvedStudy(study, result))
    if subject.evaluator.reported_inputs() != result.inputs:
        raise InputError("inputs: these are not the inputs that the result was found with.", "inputs")
    exporting.export(Path(path), subject)
