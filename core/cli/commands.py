"""Carrying out a command, and turning each way it can end into an exit status."""

import argparse
import json
import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from core.cli import console, text
from core.cli.arguments import STUDIES, parse, study_of
from core.errors import InputError
from core.exports.export import TABLES, Writer, export, format_of
from core.exports.subject import Subject
from core.models.catalogue import MODELS, model_named
from core.projects.project import Project
from core.projects.saving import WorkingCopy, project_to_add_to, update_project
from core.storage import check_folder
from core.studies.processes import core_count
from core.studies.result import to_json
from core.studies.run import SolvedStudy, run, run_with_least_material

Painters = Mapping[str, Writer]


def run_command(command: str, words: list[str], painters: Painters) -> int:
    console.prepare()
    try:
        options = parse(command, words)
        _check_exports_spare_project(options)
        if command in STUDIES:
            return _study(command, options, painters)
        if command in ("show", "run"):
            return _project(command, options, painters)
        if command == "models":
            return _models(options)
        if command == "outline":
            return _outline(options)
        return _verify(options)
    except (Exception, KeyboardInterrupt) as error:
        return _failed(error)


def _failed(error: BaseException) -> int:
    """Say what went wrong, and return the exit status for it."""
    if isinstance(error, InputError):
        console.warn(f"constructal: {error}")
        return 2
    if isinstance(error, KeyboardInterrupt):
        console.warn("constructal: stopped.")
    else:
        console.warn(f"constructal: it failed: {str(error) or type(error).__name__}")
    return 1


def _check_exports_spare_project(options: argparse.Namespace) -> None:
    projects = [os.path.realpath(path) for name in ("save", "project") if (path := getattr(options, name, None))]
    for path in getattr(options, "export", ()):
        if os.path.realpath(path) in projects:
            raise InputError(f"export: {path} is the project's own file. Give the export another name.")


def _print(options: argparse.Namespace, data: Callable[[], Any], words: Callable[[], str]) -> None:
    console.say(json.dumps(data(), allow_nan=False) if options.json else words())


def _write_files(options: argparse.Namespace, save: Callable[[], object], shown: Project, painters: Painters) -> int:
    """Write every file that can be, and return the exit status. This comes before printing, which may be cut off."""
    status = 0
    shown = shown.retitled(options.name, options.author)
    for path in filter(None, [options.save, *options.export]):
        try:
            if path is options.save:
                save()
                continue
            subject = Subject(_to_export(shown, path), shown.name, options.units, author=shown.author)
            if remark := export(path, subject, painters):
                console.warn(f"Note on {path.name}: {remark}")
        except Exception as error:
            status = max(status, _failed(error))
    return status


def _jobs(options: argparse.Namespace) -> int | None:
    jobs = getattr(options, "jobs", None) or core_count()
    return jobs if jobs > 1 else None


def _study(command: str, options: argparse.Namespace, painters: Painters) -> int:
    study = study_of(command, options)
    for path in options.export:
        format_of(path, study.command)
    project = _destination(options.save)
    if getattr(options, "least_material", False):
        record = run_with_least_material(study, console.progress())
    else:
        record = run(study, console.progress(), _jobs(options))
    save = partial(_add_to_project, options, lambda current: current.with_record(record))
    status = _write_files(options, save, replace(project, studies=[record]), painters)
    _print(options, lambda: to_json(record.outcome), lambda: text.outcome_text(record.outcome, options.units))
    return status


def _destination(path: Path | None) -> Project:
    """Return the project to add to. A file that is not one is refused, never written over."""
    if not path:
        return Project()
    check_folder(path)
    return project_to_add_to(path)


def _add_to_project(options: argparse.Namespace, add: Callable[[Project], Project]) -> None:
    """The file is read again, since others may have saved to it during the solve."""
    update_project(options.save, lambda current: add(current).retitled(options.name, options.author))


def _project(command: str, options: argparse.Namespace, painters: Painters) -> int:
    opened = WorkingCopy.open(Path(options.project))
    project = opened.base
    in_place = options.save and options.save.exists() and options.save.samefile(options.project)
    if not in_place:
        _destination(options.save)
    if command == "run":
        project = replace(project, studies=[run(r.study, console.progress(), _jobs(options)) for r in project.studies])

    def save() -> None:
        if in_place:
            opened.save(project.retitled(options.name, options.author))
        else:
            _add_to_project(options, lambda current: current.with_all_of(project))

    status = _write_files(options, save, project, painters)
    _print(options, lambda: _project_data(project), lambda: text.project_text(project, options.units))
    return status


def _project_data(project: Project) -> dict[str, Any]:
    kept = [{"name": kept.name, **to_json(kept.result)} for kept in project.kept]
    data = {"studies": to_json([record.outcome for record in project.studies])}
    if kept:
        data["kept"] = kept
    return data


def _to_export(project: Project, path: Path) -> SolvedStudy:
    """Return the last study that this format can hold."""
    fitting = [r for r in project.studies if r.study.command != "sweep" or path.suffix.lower() in TABLES]
    if not fitting:
        raise InputError(f"export: the project has no result to write as {path.suffix}.")
    return fitting[-1]


def _models(options: argparse.Namespace) -> int:
    if options.model:
        model = model_named(options.model)
        _print(options, lambda: text.declaration(model), lambda: text.declaration_text(model))
    else:
        rows = [(model.name, model.summary) for model in MODELS.values()]
        _print(
            options, lambda: {"models": list(map(text.declaration, MODELS.values()))}, lambda: text.columns(rows, "")
        )
    return 0


def _outline(options: argparse.Namespace) -> int:
    from core.readers.drawings import read_outline
    from core.readers.outline import size_text

    found = read_outline(options.drawing, options.layer)
    data = {
        "unit": found.unit,
        "area": found.area,
        "bodies": found.bodies,
        "holes": found.holes,
        "size": list(found.size),
        "warnings": list(found.warnings),
    }
    for warning in found.warnings:
        console.warn(f"Warning: {warning}")
    rows = [
        ("Unit", found.unit or "not stated"),
        ("Size", size_text(found.size, found.unit)),
        ("Area", f"{found.area:.6g}"),
        ("Bodies", str(found.bodies)),
        ("Holes", str(found.holes)),
    ]
    _print(options, lambda: data, lambda: text.columns(rows, ""))
    return 0


def _verify(options: argparse.Namespace) -> int:
    from core.studies.verification import HEADINGS, verify

    cases = verify(console.progress())
    holding = sum(case.holds for case in cases)

    def words() -> str:
        lines = []
        for case in cases:
            lines.append(f"{case.model}. {case.case}")
            lines.append(text.columns([HEADINGS, *(check.cells() for check in case.checks)]))
            lines.append(f"  Source: {case.source}")
            if case.note:
                lines.append(f"  {case.note}")
            lines.append("")
        return "\n".join([*lines, f"{holding} of {len(cases)} cases hold."])

    _print(options, lambda: {"cases": to_json(cases), "holding": holding}, words)
    return 0 if holding == len(cases) else 1
