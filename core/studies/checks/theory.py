"""Checking a theory's result by finite elements, so that no verdict rests on a theory that does not suit the part."""

from dataclasses import replace

from core.conduction.solver import Solver
from core.errors import InputError, SolveError
from core.models.base import Design
from core.models.inputs import Choice
from core.studies.checks import QUICK_UNKNOWNS
from core.studies.evaluator import Evaluator, by_other_method, verdict_warnings
from core.studies.physical import physical_figures, with_physical_figures
from core.studies.result import Result
from core.values.numbers import percent

_TOLERANCE = 3e-3
# Where a verdict waits on the check, it is worth some seconds and a coarser answer.
_VERDICT_TOLERANCE = 0.02
_VERDICT_UNKNOWNS = 400_000
# A theory whose MTD is off by more than this fraction does not suit the part.
_FAR_OFF = 0.1
_OVERRULED = "The verdict, and the figures that go with the limit, are by finite elements. The rest are the theory's."


def with_fem_check(evaluator: Evaluator, result: Result) -> Result:
    """Set the same design by finite elements beside a theory's result, where they have an answer."""
    if result.method != "theory":
        return result
    case, figures = evaluator.case, physical_figures(result)
    design = case.parametric.as_built(case.inputs, result.design)
    by_fem = _solved_by_fem(evaluator, design, _TOLERANCE, QUICK_UNKNOWNS)
    if by_fem is None and figures and figures.is_unjudged:
        by_fem = _solved_by_fem(evaluator, design, _VERDICT_TOLERANCE, _VERDICT_UNKNOWNS)
    if by_fem is None:
        return result
    rises = by_fem.rises(design)
    other = by_other_method("fem", rises, *result.objectives)
    result = replace(result, other_method=other)
    if not (figures and case.scale):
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
    if is_far_off or evaluator.theory_warnings(result.design) or fails_by_fem != figures.is_too_hot:
        return _overruled(result, by_fem.result(design, None))
    return result


def _solved_by_fem(evaluator: Evaluator, design: Design, tolerance: float, most_unknowns: int) -> Evaluator | None:
    """Return an evaluator that has solved the design by finite elements, or None if they cannot."""
    case = replace(evaluator.case, method="fem", tolerance=tolerance)
    if any(isinstance(entry, Choice) and case.groups[entry.name] in entry.theory_only for entry in case.model.inputs):
        return None
    by_fem = Evaluator(evaluator.study, evaluator.monitor, Solver(tolerance, most_unknowns), case)
    try:
        case.model.check(case.inputs, design, "fem")
        by_fem.solve(design)
    except (InputError, SolveError):
        return None
    return by_fem


def _overruled(result: Result, by_fem: Result) -> Result:
    """Return a theory's result with the verdict of finite elements in place of its own."""
    own, theirs = physical_figures(result), physical_figures(by_fem)
    assert own and theirs
    figures = replace(
        own,
        checked_temperature_C=theirs.max_temperature_C,
        margin_K=theirs.margin_K,
        max_power_W=theirs.max_power_W,
        area_above_limit=theirs.area_above_limit,
        likely_range_C=theirs.likely_range_C or own.likely_range_C,
    )
    outdated = verdict_warnings(own, "theory")
    warnings = verdict_warnings(figures, "fem") + [warning for warning in result.warnings if warning not in outdated]
    return replace(with_physical_figures(result, figures), warnings=warnings, notes=[_OVERRULED, *result.notes])
