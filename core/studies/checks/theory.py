"""Checking a theory's result by finite elements, so that no verdict rests on a theory that does not suit the part."""

from dataclasses import replace

from core.conduction.solver import Solver
from core.errors import InputError, SolveError
from core.models.base import Design
from core.studies.evaluator import NO_VERDICT, QUICK_UNKNOWNS, Evaluator, beside
from core.studies.result import TOO_HOT, Result, is_too_hot
from core.values.numbers import percent

_TOLERANCE = 3e-3
# Where a verdict waits on the check, it is worth some seconds and a coarser answer.
_VERDICT_TOLERANCE = 0.02
_VERDICT_UNKNOWNS = 400_000
_FAR_OFF = 0.1
_OF_THE_VERDICT = ("margin_K", "max_power_W", "area_above_limit", "likely_range_C")


def checked(evaluator: Evaluator, result: Result) -> Result:
    """Return a theory's result with the same design by finite elements beside it, where they have an answer."""
    case = evaluator.case
    design = case.parametric.as_built(case.inputs, result.design)
    by_fem = _solved(evaluator, design, _TOLERANCE, QUICK_UNKNOWNS)
    if by_fem is None and NO_VERDICT in result.warnings:
        by_fem = _solved(evaluator, design, _VERDICT_TOLERANCE, _VERDICT_UNKNOWNS)
    if by_fem is None:
        return result
    rises = case.model.rises(case.inputs, by_fem.answer(design).solution)
    other = beside("fem", rises, result.objectives)
    result = replace(result, other_method=other)
    if not (result.physical and case.scale):
        return result

    is_far_off = abs(other.mtd_difference) > _FAR_OFF
    if is_far_off:
        side = "higher" if other.mtd_difference > 0 else "lower"
        warning = (
            f"By finite elements the hottest rise is {percent(abs(other.mtd_difference))} {side}, so the theory does "
            "not suit this part."
        )
        result = replace(result, warnings=[*result.warnings, warning])
    if case.limit is None:
        return result
    fails_by_fem = case.scale.sink + case.scale.kelvin * rises.hottest > case.limit
    if is_far_off or evaluator.theory_warnings(result.design) or fails_by_fem != is_too_hot(result.physical):
        return _with_verdict_of(by_fem.result(design, None), result)
    return result


def _solved(evaluator: Evaluator, design: Design, tolerance: float, most_unknowns: int) -> Evaluator | None:
    """Return an evaluator that holds the design's solution by finite elements, or None if they have none."""
    case = replace(evaluator.case, method="fem", tolerance=tolerance)
    if any(case.groups[entry.name] in getattr(entry, "theory_only", ()) for entry in case.model.inputs):
        return None
    by_fem = Evaluator(evaluator.study, evaluator.monitor, Solver(tolerance, most_unknowns), case)
    try:
        case.model.check(case.inputs, design, "fem")
        by_fem.answer(design)
    except (InputError, SolveError):
        return None
    return by_fem


def _with_verdict_of(by_fem: Result, result: Result) -> Result:
    assert by_fem.physical and result.physical
    physical = result.physical | {name: by_fem.physical[name] for name in _OF_THE_VERDICT if name in by_fem.physical}
    physical["checked_temperature_C"] = by_fem.physical["max_temperature_C"]
    warnings = [warning for warning in result.warnings if warning not in (TOO_HOT, NO_VERDICT)]
    if is_too_hot(physical):
        warnings.insert(0, TOO_HOT)
    note = "The verdict, and the figures that go with the limit, are by finite elements. The rest are the theory's."
    return replace(result, physical=physical, warnings=warnings, notes=[note, *result.notes])
