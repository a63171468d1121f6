"""The least material whose best design stays within the temperature limit."""

import math
from dataclasses import replace

from core.errors import InfeasibleError, InputError
from core.models.base import Objective
from core.models.inputs import Number
from core.monitor import Monitor
from core.studies.evaluator import Evaluator
from core.studies.kinds.selection import kind_of
from core.studies.sizing import least_sufficient
from core.studies.study import Study, read_value
from core.values.numbers import percent


def least_material(study: Study, monitor: Monitor) -> str:
    """Return the least of the model's material that meets the limit, to three digits and as it would be typed.

    That is a fraction, or a constraint on the search such as the greatest mass.
    """
    evaluator = Evaluator(study, monitor)
    case = evaluator.case
    material = case.model.declared().get(case.model.material_input)
    if not isinstance(material, Number):
        raise InputError(f"Least material does not apply to the {case.model.title.lower()}, whose size is given.")
    if case.limit is None or case.scale is None:
        raise InputError("limit: give the highest temperature allowed, and the least material follows.", "limit")
    allowed_rise = case.limit - case.scale.sink
    objective: Objective = "entransy" if study.objective == "entransy" else "mtd"
    sizing = kind_of(evaluator).sizing(material, objective, allowed_rise)

    def hottest_rise(amount: float) -> float:
        text = _typed(material, amount)
        monitor.step(f"Trying a {material.label.lower()} of {text}")
        # Read back from its text, it is to the last bit the amount that the final search will get.
        return sizing.hottest_rise(read_value(material, text))

    amount, rise = least_sufficient(replace(sizing, hottest_rise=hottest_rise), allowed_rise)
    if rise <= allowed_rise:
        return _typed(material, amount)
    message = f"limit: no {'design' if material.bounds else 'fraction'} meets it."
    if math.isfinite(rise):
        message += f" The coolest, at {_typed(material, amount)}, rises {percent(rise / allowed_rise - 1)} too much."
    raise InfeasibleError(f"{message} {sizing.advice}", "limit")


def _typed(material: Number, amount: float) -> str:
    return f"{100 * amount:.3g}%" if material.is_percentage else material.typed(amount)
