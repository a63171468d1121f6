"""Solving a study at every point of a grid of inputs."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from core.errors import CancelledError, InputError, SolveError
from core.models.base import OBJECTIVES, Model, Objective
from core.models.catalogue import model_named
from core.monitor import Monitor
from core.search.case import make_case
from core.studies.commands.axes import Axis, read_axes
from core.studies.evaluator import Evaluator
from core.studies.form import Form
from core.studies.kinds.base import ModelKind
from core.studies.kinds.selection import kind_of
from core.studies.processes import in_processes
from core.studies.result import Result, Sweep
from core.studies.study import Command, Study

Point = tuple[dict[str, float], Objective | None]
"""The varied inputs, and the objective to optimize there, if any."""

_THEORY_BATCH = 50
_FEM_BATCH = 10
_FEWEST_BATCHES = 4


def sweep(study: Study, monitor: Monitor, jobs: int | None = None) -> Sweep:
    """Solve the points in `jobs` other processes, or with None in this one.

    Each batch of finished points is offered as a preview. Cancelling returns those that are finished.
    """
    model = model_named(study.model)
    axes = read_axes(model, study.vary)
    names = [axis.entry.name for axis in axes]
    study = replace(study, values={name: text for name, text in study.values.items() if name not in names})
    objectives = OBJECTIVES if study.objective == "both" else (study.objective,)
    grid = [dict(zip(names, values, strict=True)) for values in itertools.product(*(axis.values for axis in axes))]
    points: list[Point] = [(varied, objective) for objective in objectives for varied in grid]
    _check_some_point_reads(study, grid)

    size = _batch_size(model, study, axes[-1], len(points))
    batches = [points[start : start + size] for start in range(0, len(points), size)]
    done: dict[int, list[Result]] = {}
    try:
        for index, results in _solve_batches(study, batches, monitor, jobs):
            done[index] = results
            monitor.preview(results.copy)
            count = min(len(points), len(done) * size)
            monitor.step(f"Point {count:,} of {len(points):,}", count / len(points))
    except CancelledError:
        pass
    return Sweep([result for index in sorted(done) for result in done[index]], len(done) == len(batches))


def _batch_size(model: Model, study: Study, fastest: Axis, point_count: int) -> int:
    """The points of a batch share meshes and starts. This ignores the number of jobs, so that the results do too."""
    if study.method == "theory":
        most = _THEORY_BATCH
    elif model.searches_quickly and not fastest.is_count:
        most = _FEM_BATCH
    else:
        most = 1
    return max(1, min(most, point_count // _FEWEST_BATCHES))


def _check_some_point_reads(study: Study, grid: list[dict[str, float]]) -> None:
    """Refuse at once a fault that is in the inputs, and not in one point."""
    values = study.read_values()
    errors = []
    for varied in (grid[0], grid[len(grid) // 2], grid[-1]):
        try:
            make_case(model_named(study.model), values | varied, study.method, study.tolerance)
        except InputError as error:
            errors.append(error)
        else:
            return
    raise errors[0]


def _solve_batches(
    study: Study, batches: list[list[Point]], monitor: Monitor, jobs: int | None
) -> Iterator[tuple[int, list[Result]]]:
    if jobs is None:
        return enumerate(solve_batch(study, batch, monitor) for batch in batches)
    return in_processes([partial(solve_batch, study, batch) for batch in batches], jobs, monitor)


def solve_batch(study: Study, points: list[Point], monitor: Monitor) -> list[Result]:
    model, values = model_named(study.model), study.read_values()
    monitor = monitor.silenced()
    kind: ModelKind | None = None
    results = []
    for varied, objective in points:
        monitor.check()
        try:
            case = make_case(model, values | varied, study.method, study.tolerance)
            if kind is None:
                kind = kind_of(Evaluator(study, monitor, case=case))
            else:
                kind.move_to(case)
            result = kind.optimize(objective).result if objective else kind.evaluate()
        except (InputError, SolveError) as error:
            result = Result(model.name, study.method, objective, failure=str(error), warnings=[str(error)])
        results.append(replace(result, varied=varied, steps=[]))
    return results


def answers(study: Study, form: Form) -> bool:
    """Say whether a sweep still answers a form. What it varies may have any value there, as when a point is open."""
    model = model_named(study.model)
    try:
        varied = {axis.entry.name for axis in read_axes(model, study.vary)}
    except InputError:
        return False
    ignored = varied
    if not study.objective:
        # Opening a point that was not searched fixes its design in the form.
        ignored = varied | {v.name for v in model.variables if v.name not in study.values}
    form = replace(form, sweep_objective=study.objective)
    in_form = form.values(with_design=not study.objective)
    values = {name: text for name, text in study.values.items() if name not in ignored}
    values |= {name: text for name, text in in_form.items() if name in ignored}
    return form.asks_the_same_as(replace(study, values=values))


def study_at(study: Study, result: Result) -> Study:
    """Return the study of one result of a sweep or a comparison, on its own."""
    model = model_named(study.model)
    values = study.values | {name: model.declared()[name].typed(value) for name, value in result.varied.items()}
    command: Command = "optimize" if result.objective else "evaluate"
    if not result.objective:
        values |= {v.name: v.typed(result.design[v.name]) for v in model.variables if v.name in result.design}
    return replace(study, command=command, values=values, objective=result.objective, vary=())
