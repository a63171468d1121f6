"""Telling a user whose limits no design keeps what would work."""

import math
from collections.abc import Iterator

from core.errors import InfeasibleError, InputError
from core.models.base import Design, Values
from core.models.inputs import Number
from core.search.landscape import Landscape
from core.search.limits import tightest
from core.values.numbers import rounded, rounded_down


def impossible(counts: dict[str, float], landscape: Landscape, nearest: Design) -> InfeasibleError:
    """Return the refusal, from the design that came `nearest` with these fixed `counts`."""
    case = landscape.case
    broken = {case.limits[name]: slack for name, slack in tightest(case, nearest).items() if slack < 0}
    eased = " and ".join(_setting(e, _eased(e, case.values[e.name], slack)) for e, slack in broken.items())
    wanted = " and ".join(f"{e.label.lower()} of {e.kind.show(case.values[e.name])}" for e in broken)
    ways = [eased, *_other_ways(counts, landscape, nearest)]
    names = [entry.name for entry in broken]
    return InfeasibleError(
        f"{', '.join(names)}: no design keeps to a {wanted}. It would work with {' or '.join(ways)}.", *names
    )


def _other_ways(counts: dict[str, float], landscape: Landscape, nearest: Design) -> Iterator[str]:
    """Yield a wider range, more material, and each lower count, where a design has been found with it."""
    model = landscape.case.model
    entries = model.declared()
    for variable in landscape.axes:
        usual = landscape.case.parametric.usual_span(variable)
        wider = max(usual[0] / 10, variable.low), min(usual[1] * 10, variable.high)
        if (
            variable.name not in landscape.case.ranges
            and wider != usual
            and _fits(landscape, {variable.name: wider}, nearest)
        ):
            yield f"{variable.name}={wider[0]:g}..{wider[1]:g}"
    ladders = {name: [count / 1.05**i for i in range(1, 100)] for name, count in counts.items()}
    if share := landscape.case.groups.get(model.material_input):
        ladders = {model.material_input: [float(f"{share * 1.04**i:.2g}") for i in range(1, 100)]} | ladders
    for name, ladder in ladders.items():
        entry = entries[name]
        if not isinstance(entry, Number) or entry.bounds:
            continue
        values = dict.fromkeys(entry.step * int(v / entry.step) if entry.step else v for v in ladder)
        for value in values:
            if entry.low <= value <= entry.high and _fits(landscape, {name: value}, nearest):
                yield _setting(entry, value)
                break


def _fits(landscape: Landscape, change: Values, near: Design) -> bool:
    try:
        other = landscape.with_case(landscape.case.changed(change))
    except InputError:
        return False
    return other.fits(other.place(near)[0])


def _eased(entry: Number, bound: float, slack: float) -> float:
    """Return a limit of three digits that the design keeps."""
    side = 1 if entry.bounds == "least" else -1
    return side * rounded_down(side * bound * math.exp(side * (slack - 1e-3)))


def _setting(entry: Number, value: float) -> str:
    shown = f"{rounded(100 * value)}%" if entry.share else entry.kind.show(value)
    return f"{entry.name}={shown.replace(' ', '')}"
