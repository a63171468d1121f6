"""Outcomes and declarations as text for a terminal."""

import itertools
import re
import textwrap
from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from core.models.base import Model
from core.models.catalogue import model_named
from core.models.inputs import Input, MaterialInput, Variable
from core.projects.project import Project
from core.studies.reporting.quantities import (
    FAILED,
    INPUTS,
    caption,
    differences,
    objective_label,
    point_row,
    quantities,
    remarks,
    sweep_summary,
)
from core.studies.reporting.verdict import verdict
from core.studies.result import AnyResult, Comparison, Result, Sweep
from core.values.numbers import percent
from core.values.units import CONDUCTIVITY, RATIO, System

_WIDTH = 100  # characters


def columns(rows: Sequence[Sequence[str]], indent: str = "  ") -> str:
    widths = [max(map(len, column)) for column in itertools.zip_longest(*rows, fillvalue="")]
    return "\n".join((indent + "  ".join(map(str.ljust, row, widths))).rstrip() for row in rows)


def outcome_text(outcome: AnyResult, system: System) -> str:
    if isinstance(outcome, Sweep):
        return "\n".join(
            [_points(outcome.points, system), "", sweep_summary(outcome.points), *_sweep_warnings(outcome.points)]
        )
    if isinstance(outcome, Comparison):
        return _comparison(outcome, system)
    return _result(outcome, system)


def project_text(project: Project, system: System) -> str:
    blocks = [outcome_text(record.outcome, system) for record in project.studies]
    blocks += [f"Kept as '{kept.name}'\n{outcome_text(kept.result, system)}" for kept in project.kept]
    return "\n\n".join(blocks) or "The project has no results."


def _result(result: Result, system: System) -> str:
    rows: list[tuple[str, str]] = []
    for section, group in itertools.groupby(quantities(result), lambda quantity: quantity.section):
        if section != INPUTS:
            rows += [("", ""), (section, ""), *((f"  {q.label}", q.text(system)) for q in group)]
    if result.robustness:
        rows.append(("", ""))
        rows.append(("Effect on the hottest rise", "lower, higher (dimensions at their tolerance, inputs by 5%)"))
        for effect in result.robustness.effects:
            rows.append(
                (f"  {effect.label}", ", ".join(percent(e, signed=True) for e in (effect.lower, effect.higher)))
            )
    heading = f"{model_named(result.model).title}. {caption(result)}.\n{verdict(result, system).headline}".strip()
    return "\n".join([heading, columns(rows, ""), *_remarks([result])])


def _remarks(results: Sequence[Result]) -> list[str]:
    lines = [f"Warning: {warning}" for result in results for warning in result.warnings]
    lines += [f"Note: {note}" for result in results for note in remarks(result)]
    if not lines:
        return []
    return ["", *map(_hanging, dict.fromkeys(lines))]


def _hanging(line: str) -> str:
    return textwrap.fill(line, _WIDTH, subsequent_indent="  ")


def _sweep_warnings(points: Sequence[Result]) -> list[str]:
    """Return the points' warnings, the commonest first. Those that differ only in their figures count as one."""
    alike = defaultdict[str, list[str]](list)
    for warning in (warning for point in points if not point.failure for warning in point.warnings):
        alike[re.sub(r"[\d.,]+", "", warning)].append(warning)
    lines = []
    for texts in sorted(alike.values(), key=len, reverse=True):
        where = f"at {len(texts):,} of {len(points):,} points"
        if len(set(texts)) > 1:
            where += ", first"
        lines.append(_hanging(f"Warning, {where}: {texts[0]}"))
    return lines


def _comparison(comparison: Comparison, system: System) -> str:
    model = model_named(comparison.mtd.model)
    heading = ("Best for", objective_label(model, "mtd"), objective_label(model, "entransy"), "Change")
    parts = [model.title, "", columns([heading, *differences(comparison.mtd, comparison.entransy, system)])]
    parts += ["", textwrap.fill(comparison.summary, _WIDTH)]
    if len(comparison.front) > 1:
        parts += ["", "Trade-off", _points(comparison.front, system)]
    if comparison.against_cost:
        parts += ["", "Against the running cost", _points(comparison.against_cost, system)]
    return "\n".join(parts + _remarks([comparison.mtd, comparison.entransy]))


def _points(points: Sequence[Result], system: System) -> str:
    rows = [point_row(point, system) for point in points]
    headings = sorted(dict.fromkeys(heading for row in rows for heading in row), key=lambda heading: heading == FAILED)
    return columns([headings, *([row.get(heading, "") for heading in headings] for row in rows)])


def declaration(model: Model) -> dict[str, Any]:
    groups = {"engineering": model.engineering, "inputs": model.inputs, "design": model.variables}
    about = {"name": model.name, "title": model.title, "summary": model.summary, "source": model.source}
    return about | {"methods": list(model.methods)} | {key: list(map(_entry, group)) for key, group in groups.items()}


def _entry(entry: Input) -> dict[str, Any]:
    kind = CONDUCTIVITY if isinstance(entry, MaterialInput) else getattr(entry, "kind", RATIO)
    return {
        "name": entry.name,
        "label": entry.label,
        "unit": kind.si,
        "default": entry.default or _when_left_out(entry),
        "accepts": entry.accepts(),
        "help": entry.help,
    }


def _when_left_out(entry: Input) -> str:
    if isinstance(entry, Variable):
        return "searched"
    return "none" if entry.optional else "needed"


def declaration_text(model: Model) -> str:
    data = declaration(model)
    parts = [f"{model.title}. {model.summary}", f"Source: {model.source}."]
    titles = {"engineering": "In engineering units", "inputs": "Dimensionless inputs", "design": "Design variables"}
    for key, title in titles.items():
        if data[key]:
            parts += ["", title]
        for entry in data[key]:
            unit = f" [{entry['unit']}]" if entry["unit"] else ""
            parts.append(f"  {entry['name']}{unit} ({entry['default']}): {entry['accepts']}")
            parts.append(textwrap.fill(entry["help"], _WIDTH, initial_indent=" " * 6, subsequent_indent=" " * 6))
    return "\n".join(parts)
