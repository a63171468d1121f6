"""Solving the reference cases, and setting each figure beside its reference and any published value."""

import tomllib
from dataclasses import dataclass
from typing import Any

from core.monitor import Monitor
from core.studies.commands import designs
from core.studies.evaluator import Evaluator
from core.studies.examples import listed_study
from core.studies.reporting.quantities import caption, quantities
from core.studies.result import to_json
from core.values.numbers import rounded
from resources import FOLDER

HEADINGS = ("Figure", "Computed", "Reference", "Published", "Holds")


@dataclass(frozen=True)
class Check:
    """One figure of a case. `within` is the relative tolerance, and 0 asks for equality."""

    figure: str
    computed: float | str
    reference: float | str
    within: float
    published: float | None
    holds: bool

    def cells(self) -> tuple[str, ...]:
        figures = (self.computed, self.reference, self.published or "")
        shown = [figure if isinstance(figure, str) else rounded(figure, 6) for figure in figures]
        return (self.figure, *shown, "yes" if self.holds else "NO")


@dataclass(frozen=True)
class Verified:
    """`source` says where the reference values come from, and `note` why a published value differs."""

    model: str
    case: str
    checks: list[Check]
    note: str
    source: str

    @property
    def holds(self) -> bool:
        return all(check.holds for check in self.checks)


def reference_cases() -> list[dict[str, Any]]:
    return list(tomllib.loads((FOLDER / "reference_cases.toml").read_text(encoding="utf-8"))["case"])


def _value_at(data: Any, path: str) -> Any:
    """Return the value that a path such as `physical.probes_C.0` names."""
    for key in path.split("."):
        data = data[int(key) if key.isdigit() else key]
    return data


def verify_case(entry: dict[str, Any], monitor: Monitor) -> Verified:
    study = listed_study(entry)
    evaluator = Evaluator(study, monitor)
    result = designs.optimize(evaluator, entry["objective"]) if study.objective else designs.evaluate(evaluator)
    labels = {quantity.name: quantity.label for quantity in quantities(result)}
    checks = []
    for path, (reference, within, *published) in entry["checks"].items():
        computed = _value_at(to_json(result), path)
        holds = abs(computed - reference) <= within * abs(reference) if within else computed == reference
        label = labels[path.partition(".")[2] or path]
        checks.append(Check(label, computed, reference, within, published[0] if published else None, bool(holds)))
    entries = evaluator.case.model.declared()
    given = ", ".join(f"{entries[name].label.lower()} {text}" for name, text in study.values.items())
    return Verified(study.model, f"{caption(result)}: {given}", checks, entry.get("note", ""), entry["source"])


def verify(monitor: Monitor) -> list[Verified]:
    """Solve every case, offering each as a preview once it is done."""
    cases, verified = reference_cases(), []
    for index, entry in enumerate(cases):
        monitor.step(f"Case {index + 1} of {len(cases)}", index / len(cases))
        verified.append(verify_case(entry, monitor.silenced()))
        monitor.preview(lambda: verified[-1])
    return verified
