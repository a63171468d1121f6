"""Solving a study at every point of a grid of inputs."""

import itertools
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from core.errors import CancelledError, InputError, SolveError
from core.models.base import OBJECTIVES, Objective
from core.models.catalogue import model_named
from core.monitor import Monitor
from core.search.case import make_case
from core.studies.commands.axes import read_axes
from core.studies.commands.designs import evaluate, optimize
from core.studies.evaluator import Evaluator
from core.studies.form import Form
from core.studies.processes import in_processes
from core.studies.result import Result, Sweep
from core.studies.study import Study

Point = tuple[dict[str, float], Objective | None]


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

    # Neighbours share meshes and starts. Batches do not depend on the number of jobs, so neither do the results.
    is_count = getattr(axes[-1].entry, "step", 0)
    most = 50 if study.method == "theory" else 10 if model.variables and not is_count else 1
    size = max(1, min(most, len(points) // 4))
    batches = [(study, points[start : start + size]) for start in range(0, len(points), size)]
    done: dict[int, list[Result]] = {}
    try:
        for index, results in _solved(batches, monitor, jobs):
            done[index] = results
            monitor.preview(results.copy)
            count = min(len(points), len(done) * size)
            monitor.step(f"Point {count:,} of {len(points):,}", count / len(points))
    except CancelledError:
        pass
    return Sweep([result for index in sorted(done) for result in done[index]], len(done) == len(batches))


def _check_some_point_reads(study: Study, grid: list[dict[str, float]]) -> None:
    """Refuse at once a fault that is in the inputs, and not in one point."""
    values, errors = study.read_values(), []
    for varied in (grid[0], grid[len(grid) // 2], grid[-1]):
        try:
            make_case(model_named(study.model), values | varied, study.method, study.tolerance)
        except InputError as error:
            errors.append(error)
    if len(errors) == 3:
        raise errors[0]


def _solved(batches: list[Any], monitor: Monitor, jobs: int | None) -> Iterator[tuple[int, list[Result]]]:
    if jobs is None:
        return ((index, solve_batch(study, points, monitor)) for index, (study, points) in enumerate(batches))
    return in_processes([partial(solve_batch, *batch) for batch in batches], jobs, monitor)


def solve_batch(study: Study, points: list[Point], monitor: Monitor) -> list[Result]:
    model, values = model_named(study.model), study.read_values()
    evaluator: Evaluator | None = None
    monitor, results = monitor.silenced(), []
    for varied, objective in points:
        monitor.check()
        try:
            case = make_case(model, values | varied, study.method, study.tolerance)
            evaluator = evaluator.moved_to(case) if evaluator else Evaluator(study, monitor, case=case)
            result = optimize(evaluator, objective) if objective else evaluate(evaluator)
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
    # Opening a point that was not searched fixes its design in the form.
    left_out = varied | {v.name for v in model.variables if not study.objective and v.name not in study.values}
    values = {name: text for name, text in study.values.items() if name not in left_out}
    form = replace(form, sweep_objective=study.objective)
    return form.asks_the_same_as(replace(study, values=values | _values_in(form, left_out)))


def _values_in(form: Form, names: set[str]) -> dict[str, str]:
    return {name: text for name, text in form.values(holding=form.sweep_objective is None).items() if name in names}


def study_at(study: Study, result: Result) -> Study:
    """Return the study of one result of a sweep or a comparison, on its own."""
    model = model_named(study.model)
    values = study.values | {name: model.declared()[name].typed(value) for name, value in result.varied.items()}
    command: Any = "optimize" if result.objective else "evaluate"
    if not result.objective:
        values |= {v.name: v.typed(result.design[v.name]) for v in model.variables if v.name in result.design}
    return replace(study, command=command, values=values, objective=result.objective, vary=())
