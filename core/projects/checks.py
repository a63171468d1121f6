"""Checking the data in a project file, so that nothing damaged gets as far as a view."""

import contextlib
import functools
import math
import sys
from collections.abc import Iterator
from typing import Any

from pydantic import TypeAdapter, ValidationError

from core.errors import InputError
from core.models.base import Model
from core.models.catalogue import model_named
from core.models.inputs import MaterialInput, PartInput
from core.projects.project import Kept, Project, Tab
from core.projects.result_checks import check_result, damaged
from core.studies.commands.axes import read_axes
from core.studies.form import Form
from core.studies.result import AnyResult, Comparison, Result, Sweep
from core.studies.run import SolvedStudy
from core.studies.study import Study, declared

_OUTCOMES = {"evaluate": Result, "optimize": Result, "compare": Comparison, "sweep": Sweep}


@functools.cache
def _adapter(kind: Any) -> TypeAdapter[Any]:
    return TypeAdapter(kind)


def _validated(kind: Any, data: Any, where: str) -> Any:
    try:
        built = _adapter(kind).validate_python(data)
    except ValidationError as error:
        first = error.errors()[0]
        place = ".".join(str(step)[:40] for step in (where, *first["loc"]) if step != "")
        damaged(place, first["msg"].lower())
    _check_numbers(data, built, where)
    return built


def _check_numbers(data: Any, built: Any, place: str) -> None:
    """Pydantic takes `true` for 1, and whole numbers too large for any arithmetic."""
    if isinstance(data, bool) and built is not data:
        damaged(place, "it should be a number")
    if type(data) is int and abs(data) > sys.float_info.max:
        damaged(place, "it is too large")
    if isinstance(data, dict):
        fields = built if isinstance(built, dict) else vars(built)
        pairs = [(key, item, fields[key]) for key, item in data.items() if key in fields]
    elif isinstance(data, list):
        pairs = list(zip(range(len(data)), data, built, strict=True))
    else:
        return
    for key, item, made in pairs:
        # What Pydantic has passed on untouched is checked by its own rules.
        if item is not made or type(item) is int:
            _check_numbers(item, made, f"{place}.{str(key)[:40]}".lstrip("."))


def checked_project(data: dict[str, Any]) -> Project:
    project: Project = _validated(Project, {**data, "studies": []}, "")
    for index, entry in enumerate(_validated(list[dict[str, Any]], data.get("studies", []), "studies")):
        place = f"studies.{index}"
        study = _validated(Study, entry.get("study"), f"{place}.study")
        outcome = _validated(_OUTCOMES[study.command], entry.get("outcome"), f"{place}.outcome")
        model = _checked_model(study, f"{place}.study")
        for where, result in _results(outcome, f"{place}.outcome"):
            check_result(result, model, where)
        if isinstance(outcome, Sweep):
            _check_sweep(study, outcome, place)
        project.studies.append(SolvedStudy(study, outcome))
    for index, kept in enumerate(project.kept):
        _check_kept(kept, f"kept.{index}")
    for name, tab in project.tabs.items():
        _check_tab(name, tab, f"tabs.{name[:40]}")
    return project


@contextlib.contextmanager
def _damage_at(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        damaged(place, str(error).rstrip("."))


def _results(outcome: AnyResult, place: str) -> Iterator[tuple[str, Result]]:
    """Yield every result of an outcome, with its place."""
    if isinstance(outcome, Result):
        yield place, outcome
        return
    for name, value in vars(outcome).items():
        if isinstance(value, Result):
            yield f"{place}.{name}", value
        elif isinstance(value, list):
            yield from ((f"{place}.{name}.{i}", item) for i, item in enumerate(value) if isinstance(item, Result))


def _checked_model(request: Study | Form, place: str) -> Model:
    """Return a study's or a form's model, having checked the inputs that it names and the values that it carries."""
    with _damage_at(f"{place}.model"):
        model = model_named(request.model)
    groups = ("values",) if isinstance(request, Study) else ("texts", "free", "held")
    for group in groups:
        with _damage_at(f"{place}.{group}"):
            for name in getattr(request, group):
                declared(model, name)
    for name, carried in request.carried.items():
        with _damage_at(f"{place}.carried.{name[:40]}"):
            entry = declared(model, name)
            if isinstance(entry, MaterialInput):
                entry.from_carried(carried.value)
            elif isinstance(entry, PartInput) and not isinstance(carried.value, dict):
                raise InputError("it should hold a part")
    return model


def _check_kept(kept: Kept, place: str) -> None:
    check_result(kept.result, _checked_model(kept.study, f"{place}.study"), f"{place}.result")


def _check_tab(name: str, tab: Tab, place: str) -> None:
    model = _checked_model(tab.form, f"{place}.form")
    if model.name != name:
        damaged(f"{place}.form.model", "it is another tab's")
    variables = {variable.name for variable in model.variables}
    for index, curve in enumerate(tab.curves):
        shaped = len(curve.mtd) == len(curve.entransy) == math.prod(map(len, curve.axes)) > 0
        if not (shaped and set(curve.names) <= variables and 0 < len(curve.names) == len(curve.axes) <= 2):
            damaged(f"{place}.curves.{index}", "its names, axes and figures do not go together")
        if any(minimum.keys() != set(curve.names) for minima in curve.minima.values() for minimum in minima):
            damaged(f"{place}.curves.{index}.minima", "one is not on its axes")
    if tab.baseline:
        _check_kept(tab.baseline, f"{place}.baseline")


def _check_sweep(study: Study, sweep: Sweep, place: str) -> None:
    with _damage_at(f"{place}.study.vary"):
        names = {axis.entry.name for axis in read_axes(model_named(study.model), study.vary)}
    for index, point in enumerate(sweep.points):
        if point.varied.keys() != names:
            damaged(f"{place}.outcome.points.{index}.varied", "it is not what the sweep varies")
