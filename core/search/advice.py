"""The message for a case with no feasible design, which offers changes that have been found to give one."""

import math
from collections.abc import Iterator

from core.errors import InfeasibleError, InputError
from core.models.base import Design, Values
from core.models.inputs import Number
from core.search.constraints import least_slacks
from core.search.design_space import DesignSpace
from core.values.numbers import rounded, rounded_down

# A usual range is widened by this factor at each end.
_WIDENING = 10
# The material is raised, and a count lowered, by these factors at each of so many trials.
_MATERIAL_FACTOR = 1.04
_COUNT_FACTOR = 1.05
_TRIALS = 99
# The slack that a relaxed limit leaves the design.
_SPARE_SLACK = 1e-3


def infeasibility_error(counts: dict[str, float], space: DesignSpace, nearest: Design) -> InfeasibleError:
    """Return the error, from the design that came `nearest` to feasible with these fixed `counts`."""
    case = space.case
    names, demands, relaxations = [], [], []
    for name, slack in least_slacks(case, nearest).items():
        if slack < 0:
            entry = case.limits[name]
            limit = case.values[entry.name]
            names.append(entry.name)
            demands.append(f"{entry.label.lower()} of {entry.kind.show(limit)}")
            relaxations.append(_setting(entry, _relaxed(entry, limit, slack)))
    remedies = [" and ".join(relaxations), *_wider_ranges(space, nearest), *_other_values(counts, space, nearest)]
    return InfeasibleError(
        f"{', '.join(names)}: no design keeps to a {' and '.join(demands)}. "
        f"It would work with {' or '.join(remedies)}.",
        *names,
    )


def _wider_ranges(space: DesignSpace, nearest: Design) -> Iterator[str]:
    for variable in space.axes:
        if variable.name in space.case.ranges:
            continue
        low, high = space.case.parametric.usual_span(variable)
        wider = max(low / _WIDENING, variable.low), min(high * _WIDENING, variable.high)
        if wider != (low, high) and _is_feasible_with(space, {variable.name: wider}, nearest):
            yield f"{variable.name}={wider[0]:g}..{wider[1]:g}"


def _other_values(counts: dict[str, float], space: DesignSpace, nearest: Design) -> Iterator[str]:
    """Yield the least increase of material, and the least decrease of each count, that gives a feasible design."""
    model = space.case.model
    steps = range(1, _TRIALS + 1)
    trials = {}
    if material := space.case.groups.get(model.material_input):
        trials[model.material_input] = [float(f"{material * _MATERIAL_FACTOR**step:.2g}") for step in steps]
    for name, count in counts.items():
        trials[name] = [count / _COUNT_FACTOR**step for step in steps]
    entries = model.declared()
    for name, values in trials.items():
        entry = entries[name]
        if not isinstance(entry, Number) or entry.bounds:
            continue
        if entry.step:
            values = [entry.step * int(value / entry.step) for value in values]
        for value in dict.fromkeys(values):
            if entry.low <= value <= entry.high and _is_feasible_with(space, {name: value}, nearest):
                yield _setting(entry, value)
                break


def _is_feasible_with(space: DesignSpace, change: Values, near: Design) -> bool:
    try:
        changed = space.with_case(space.case.changed(change))
    except InputError:
        return False
    return changed.is_feasible(changed.locate(near))


def _relaxed(entry: Number, limit: float, slack: float) -> float:
    """Return a limit of three digits that is kept by a design with this slack."""
    sign = 1 if entry.bounds == "least" else -1
    return sign * rounded_down(sign * limit * math.exp(sign * (slack - _SPARE_SLACK)))


def _setting(entry: Number, value: float) -> str:
    shown = f"{rounded(100 * value)}%" if entry.is_percentage else entry.kind.show(value)
    return f"{entry.name}={shown.replace(' ', '')}"
