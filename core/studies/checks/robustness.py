"""The worst rise within a tolerance on the dimensions, and which dimensions and inputs matter most."""

from collections.abc import Callable

from core.errors import InputError
from core.models.base import Design
from core.models.inputs import MaterialInput, Number
from core.search.case import Case
from core.search.design_space import rises_of
from core.search.tolerances import Variant, corners, toleranced
from core.studies.evaluator import Evaluator
from core.studies.result import Effect, Robustness
from core.values.units import AREA, LENGTH, TEMPERATURE

INPUT_CHANGE = 0.05
OffBy = Callable[[Case, Design, dict[str, float]], Variant]


def robustness(evaluator: Evaluator, design: Design, off_by: OffBy) -> Robustness | None:
    case, allowance = evaluator.case, evaluator.case.groups.get("machining_ratio")
    names = toleranced(case, design, allowance) if allowance else []
    if not allowance or not names:
        return None

    def rise(other: Case, variant: Design) -> float:
        evaluator.monitor.step("Trying the tolerances")
        return rises_of(other, variant, evaluator.solver, evaluator.monitor).hottest * (
            other.scale.kelvin if other.scale else 1
        )

    nominal = rise(case, design)

    def with_errors(errors: dict[str, float]) -> float:
        return rise(*off_by(case, design, errors)) / nominal - 1

    def with_input(name: str, value: float) -> float | None:
        try:
            return rise(case.changed({name: value}), design) / nominal - 1
        except InputError:
            return None

    effects = [
        Effect(name, case.model.output(name).label, True, *(with_errors({name: e}) for e in (-allowance, allowance)))
        for name in names
    ]
    worst = max(0.0, *map(with_errors, corners(names, allowance)), *(max(e.lower, e.higher) for e in effects))
    for name, label, value in _uncertain_inputs(case):
        lower, higher = (with_input(name, value * (1 + side * INPUT_CHANGE)) for side in (-1, 1))
        if lower is not None and higher is not None:
            effects.append(Effect(name, label, False, lower, higher))
    return Robustness(1 + worst, sorted(effects, key=lambda effect: -max(abs(effect.lower), abs(effect.higher))))


def _uncertain_inputs(case: Case) -> list[tuple[str, str, float]]:
    """Return the loads and properties. Sizes are left to the tolerance."""
    values = {**case.groups, **case.given}
    entries = case.model.engineering if case.scale else tuple(entry for entry in case.model.inputs if entry.set_by)
    return [
        (entry.name, entry.label, values[entry.name])
        for entry in entries
        if values[entry.name]
        and entry.affects == "field"
        and entry.name != case.model.material_input
        and (isinstance(entry, MaterialInput) or (isinstance(entry, Number) and entry.kind not in _NOT_LOADS))
    ]


_NOT_LOADS = (LENGTH, AREA, TEMPERATURE)
