"""The worst rise within a tolerance on the dimensions, and its sensitivity to each dimension and input."""

from collections.abc import Callable
from dataclasses import replace

from core.errors import InputError
from core.models.base import Design
from core.models.inputs import Input, MaterialInput, Number
from core.search.case import Case
from core.search.design_space import rises_of
from core.search.tolerances import Variant, corners, toleranced
from core.studies.evaluator import Evaluator
from core.studies.physical import physical_figures, with_physical_figures
from core.studies.result import Effect, Result, Robustness
from core.values.units import AREA, LENGTH, TEMPERATURE

# Each load and property is varied by this fraction, either way.
INPUT_CHANGE = 0.05
_NOT_VARIED = (LENGTH, AREA, TEMPERATURE)

OffBy = Callable[[Case, Design, dict[str, float]], Variant]
"""Gives a design with these errors in its dimensions."""


def with_robustness(evaluator: Evaluator, result: Result, off_by: OffBy) -> Result:
    """Add the worst rise and the sensitivities, if the case has a machining tolerance."""
    allowance = evaluator.case.groups.get("machining_ratio")
    if not allowance:
        return result
    dimensions = toleranced(evaluator.case, result.design, allowance)
    if not dimensions:
        return result
    robustness = _robustness(evaluator, result.design, dimensions, allowance, off_by)
    if figures := physical_figures(result):
        result = with_physical_figures(result, replace(figures, worst_rise_K=robustness.worst * figures.max_rise_K))
    return replace(result, robustness=robustness)


def _robustness(
    evaluator: Evaluator, design: Design, dimensions: list[str], allowance: float, off_by: OffBy
) -> Robustness:
    case = evaluator.case

    def rise(other: Case, variant: Design) -> float:
        evaluator.monitor.step("Trying the tolerances")
        unit = other.scale.kelvin if other.scale else 1
        return rises_of(other, variant, evaluator.solver, evaluator.monitor).hottest * unit

    nominal = rise(case, design)

    def change_with_errors(errors: dict[str, float]) -> float:
        return rise(*off_by(case, design, errors)) / nominal - 1

    def change_with_input(name: str, value: float) -> float | None:
        try:
            return rise(case.changed({name: value}), design) / nominal - 1
        except InputError:
            return None

    effects = []
    for name in dimensions:
        smaller = change_with_errors({name: -allowance})
        larger = change_with_errors({name: allowance})
        effects.append(Effect(name, case.model.output(name).label, is_dimension=True, lower=smaller, higher=larger))
    changes = [change_with_errors(corner) for corner in corners(dimensions, allowance)]
    changes += [max(effect.lower, effect.higher) for effect in effects]

    for entry, value in _uncertain_inputs(case):
        lower = change_with_input(entry.name, value * (1 - INPUT_CHANGE))
        higher = change_with_input(entry.name, value * (1 + INPUT_CHANGE))
        if lower is not None and higher is not None:
            effects.append(Effect(entry.name, entry.label, is_dimension=False, lower=lower, higher=higher))
    effects.sort(key=lambda effect: -max(abs(effect.lower), abs(effect.higher)))
    return Robustness(1 + max(0.0, *changes), effects)


def _uncertain_inputs(case: Case) -> list[tuple[Input, float]]:
    """Return the loads and properties, with their values. Sizes are left to the tolerance."""
    values = {**case.groups, **case.given}
    entries = case.model.engineering if case.scale else tuple(entry for entry in case.model.inputs if entry.set_by)
    return [
        (entry, values[entry.name])
        for entry in entries
        if values[entry.name]
        and entry.affects == "field"
        and entry.name != case.model.material_input
        and (isinstance(entry, MaterialInput) or (isinstance(entry, Number) and entry.kind not in _NOT_VARIED))
    ]
