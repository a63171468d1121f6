"""The least material whose best design stays within the temperature limit."""

import functools
import math
from collections.abc import Callable
from dataclasses import replace

from core.errors import InfeasibleError, InputError
from core.models.base import Objective
from core.models.inputs import Number
from core.monitor import Monitor
from core.studies.commands.designs import optimize, own_least_fraction
from core.studies.evaluator import Evaluator
from core.studies.result import Result
from core.studies.study import Study
from core.values.numbers import percent

_CLOSE_ENOUGH = 1.004


def least_fraction(study: Study, monitor: Monitor) -> str:
    """Return the least of the model's material that meets the limit, to three digits and as it would be typed.

    That is a fraction, or a limit on the search such as the greatest mass.
    """
    case = study.case()
    entry, limit = case.model.declared().get(case.model.material_input), case.given.get("limit")
    if not isinstance(entry, Number):
        raise InputError(f"Least material does not apply to the {case.model.title.lower()}, whose size is given.")
    if limit is None or case.scale is None:
        raise InputError("limit: give the highest temperature allowed, and the least material follows.", "limit")
    allowed = limit - case.scale.sink
    objective: Objective = "entransy" if study.objective == "entransy" else "mtd"
    others = {name: text for name, text in study.values.items() if name != entry.name}

    def typed(amount: float) -> str:
        return f"{100 * amount:.3g}%" if entry.share else entry.typed(amount)

    def best(values: dict[str, str]) -> Result:
        evaluator = Evaluator(replace(study, values=values), monitor.silenced())
        return optimize(evaluator, objective)

    @functools.cache
    def excess(amount: float) -> float:
        """Return the logarithm of the best design's rise over the rise allowed."""
        monitor.step(f"Trying a {entry.label.lower()} of {typed(amount)}")
        try:
            found = best(others | {entry.name: typed(amount)})
        except InfeasibleError:
            return math.inf
        assert found.physical
        # A design that is fixed whole ignores any limit on a search.
        too_much = entry.bounds and used(found) > amount
        return math.inf if too_much else math.log(found.physical["max_rise_K"] / allowed)

    def used(found: Result) -> float:
        return max(case.parametric.limited(case.inputs, found.design)[entry.name])

    def times(amount: float, factor: float) -> float:
        return _rounded(min(max(amount * factor, entry.low), entry.high))

    if least := own_least_fraction(Evaluator(study, monitor, case=case), objective, allowed):
        return typed(least)
    if entry.bounds:
        case.changed({entry.name: entry.high})  # Refuses where the material cannot be weighed.
        enough = times(used(best(others)), 1.006)
        advice = "Make the part larger, cool it better, or lower the power."
    else:
        enough = _cool_enough(excess, times, times(case.groups[entry.name], 1))
        advice = "Tick 'free' beside a count, lower the power, or choose better materials."
    if excess(enough) > 0:
        nearest = f" The coolest, at {typed(enough)}, rises {percent(math.expm1(min(excess(enough), 99)))} too much."
        noun = "design" if entry.bounds else "fraction"
        raise InfeasibleError(f"limit: no {noun} meets it.{nearest * (excess(enough) < math.inf)} {advice}", "limit")
    scarce = enough
    while excess(scarce) <= 0:
        if scarce == entry.low:
            return typed(scarce)
        enough, scarce = scarce, times(scarce, 0.5)
    while enough > _CLOSE_ENOUGH * scarce:
        share = excess(enough) / (excess(enough) - excess(scarce)) if excess(scarce) < math.inf else 0.5
        trials = (times(enough, (scarce / enough) ** s) for s in (min(max(share, 0.1), 0.9), 0.5))
        if (trial := next((trial for trial in trials if scarce < trial < enough), None)) is None:
            break
        enough, scarce = (trial, scarce) if excess(trial) <= 0 else (enough, trial)
    return typed(enough)


def _cool_enough(excess: Callable[[float], float], times: Callable[[float, float], float], start: float) -> float:
    """Return a fraction that meets the limit, or else the coolest. Past some fraction the paths no longer fit well."""
    ladder = (times(start, 2.0**step) for step in (0, 1, -1, 2, -2, 3, -3, 4, 5, 6))
    best, factor = next((fraction for fraction in ladder if excess(fraction) < math.inf), start), 2.0
    while excess(best) > 0 and factor > 1.03:
        better = next((f for f in (times(best, factor), times(best, 1 / factor)) if excess(f) < excess(best)), None)
        best, factor = (better, factor) if better else (best, factor**0.5)
    return best


def _rounded(fraction: float) -> float:
    return float(f"{fraction:.3g}")
