"""The designs of a model that has a free shape to choose."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import cast

from core.conduction.layout_problem import LayoutProblem
from core.conduction.solver import Solver
from core.errors import InfeasibleError, InputError
from core.geometry.drawing import Drawing
from core.geometry.shapes import Shape, area_only, from_lists, to_lists
from core.models.base import Design, Objective, Rises, Scale
from core.models.inputs import Number
from core.models.shape import ShapeModel
from core.search.case import Case
from core.search.tolerances import Variant
from core.studies.evaluator import Evaluator
from core.studies.kinds.least_conductor import least_enough
from core.studies.result import Result
from core.values.numbers import percent, rounded

# The bare part's rise is given to two figures.
_BARE_TOLERANCE = 0.02
_BLENDS = (0.7, 0.3)
# The pour beside a given layout has this feature, as a share of the root of its area, unless there is one.
_ANY_FEATURE = 0.05
_USUAL_FRACTION = 0.15


def evaluate(evaluator: Evaluator) -> Result:
    """Solve the layout that the case gives, or else the bare part."""
    case = evaluator.case
    result = evaluator.result(_model(case).given_design(case.inputs, case.tolerance), None)
    if "layout" in result.design and result.mtd:
        feature = case.groups["feature"] or _ANY_FEATURE * math.sqrt(from_lists(result.design["layout"]).area) / 1000
        # A layout can be drawn where none could be poured.
        with suppress(InputError):
            groups = {**case.groups, "fraction": result.derived["built_fraction"], "feature": feature}
            inputs = replace(case, groups=groups).inputs
            return _against_pour(result, _poured(evaluator, _model(case).layout_problem(inputs, case.tolerance))[1])
    return result


def optimize(evaluator: Evaluator, objective: Objective) -> Result:
    layout = _layout_problem(evaluator.case)
    return _placed(evaluator, layout, _grown(evaluator, layout, [float(objective == "mtd")], objective))[0]


def trade_off(evaluator: Evaluator) -> tuple[Result, Result, list[Result]]:
    layout = _layout_problem(evaluator.case)
    points = _placed(evaluator, layout, _grown(evaluator, layout, (1.0, 0.0, *_BLENDS), None))

    # A layout search is local, so one aimed at a blend can do better than one aimed at the objective itself.
    def best(objective: Objective) -> Result:
        return replace(min(points, key=lambda result: getattr(result, objective)), objective=objective)

    return best("mtd"), best("entransy"), points


def off_by(case: Case, design: Design, errors: dict[str, float]) -> Variant:
    """Return the layout with every width off by these errors."""
    drawn, margin = from_lists(design["layout"]), sum(errors.values()) / 2
    room = _model(case).room(case.inputs, case.tolerance)
    if margin < 0:
        # Only its free edges move. Those on a wall, a sink or a pad stay there, whatever hair rounding has left.
        bare = (room - drawn).buffer(-1e-3 * abs(margin), join_style="mitre")
        moved = drawn - bare.buffer(1.001 * abs(margin), quad_segs=2)
    else:
        moved = drawn.buffer(margin, join_style="mitre", mitre_limit=2) & (room | drawn)
    return case, {"layout": to_lists(area_only(moved))}


def solved_again(evaluator: Evaluator, earlier: Result) -> Result:
    """Return a layout that was found earlier, under the limits and the accuracy of this case."""
    if evaluator.case.groups["layout"]:
        return evaluate(evaluator)
    layout = _layout_problem(evaluator.case)
    pour = _poured(evaluator, layout)[1]
    return _placed(evaluator, layout, [_against_pour(evaluator.result(earlier.design, earlier.objective), pour)])[0]


def least_fraction(evaluator: Evaluator, objective: Objective, allowed: float) -> float:
    """Return about the least fraction whose layout rises no more than is `allowed`."""
    from core.layout import possible_areas

    case, monitor = evaluator.case, evaluator.monitor
    first = case.groups["fraction"] or _USUAL_FRACTION
    layout = _layout_problem(case.changed({"fraction": first}))
    if _bare(evaluator).hottest <= allowed * (1 - _BARE_TOLERANCE):
        raise InfeasibleError("limit: the part keeps it with no conductor at all.", "limit")

    def excess(fraction: float) -> float:
        monitor.step(f"Trying a fraction of {100 * fraction:g}%")
        other = Evaluator(evaluator.study, monitor.silenced(), case=case.changed({"fraction": fraction}))
        [found] = _grown(other, _layout_problem(other.case), [float(objective == "mtd")], objective)
        assert found.physical
        return math.log(found.physical["max_rise_K"] / allowed)

    least, most = (area / layout.outline.area for area in possible_areas(layout))
    return least_enough(excess, first, least, min(0.98 * most, cast(Number, case.model.declared()["fraction"]).high))


def _model(case: Case) -> ShapeModel:
    assert isinstance(case.model, ShapeModel)
    return case.model


def _layout_problem(case: Case) -> LayoutProblem:
    if case.groups["layout"]:
        raise InputError("layout: a search draws its own. Use evaluate to solve this one, or leave it out.", "layout")
    return _model(case).layout_problem(case.inputs, case.tolerance)


def _grown(
    evaluator: Evaluator, layout: LayoutProblem, weights: Sequence[float], objective: Objective | None
) -> list[Result]:
    """Grow a layout for each blend of the objectives, and solve it in full. The pour takes its place if cooler."""
    from core.layout import find_layout, rebalanced

    monitor = evaluator.monitor.previewing(lambda conductor: Drawing(layout.outline, conductor))

    def solved(shape: Shape) -> Result:
        evaluator.forget()
        monitor.preview(lambda: shape)
        monitor.step("Solving the finished shape")
        return evaluator.result({"layout": to_lists(shape)}, objective)

    (poured, pour), results = _poured(evaluator, layout), []
    for weight in weights:
        result = solved(shape := find_layout(layout, weight, monitor))
        if weight == 1 and (corrected := rebalanced(layout, shape, evaluator.answer(result.design).solution)):
            result = min(result, solved(find_layout(corrected, weight, monitor, shape)), key=lambda r: r.objectives[0])
        mtd, entransy = result.objectives
        if (mtd / pour.mtd) ** weight * (entransy / pour.entransy) ** (1 - weight) > 1:
            result = evaluator.result(poured, objective)
            result = replace(result, notes=[*result.notes, "The search found nothing better than the plain pour."])
            pour = pour._replace(mtd=result.objectives[0], entransy=result.objectives[1])
        results.append(_against_pour(result, pour))
    return results


def _poured(evaluator: Evaluator, layout: LayoutProblem) -> tuple[Design, Rises]:
    from core.layout import plain_pour

    design = {"layout": to_lists(plain_pour(layout, evaluator.monitor))}
    evaluator.monitor.step("Solving a plain pour")
    return design, evaluator.case.model.rises(evaluator.case.inputs, evaluator.answer(design).solution)


def _against_pour(result: Result, pour: Rises) -> Result:
    figures = {"mtd": float(pour.mtd), "entransy": float(pour.entransy)}
    return replace(result, derived=result.derived | {"plain_pour": figures})


def _bare(evaluator: Evaluator) -> Rises:
    model, inputs = evaluator.case.model, evaluator.case.inputs
    problem = model.problem(inputs, {}, _BARE_TOLERANCE)
    return model.rises(inputs, Solver(_BARE_TOLERANCE).solve(problem, evaluator.monitor).solution)


def _placed(evaluator: Evaluator, layout: LayoutProblem, results: list[Result]) -> list[Result]:
    """Set each layout between the bare part and the best that is possible, which are the same for all of them."""
    from core.layout import entransy_floor, why_no_floor

    floor, bare = entransy_floor(layout, evaluator.monitor), _bare(evaluator).mtd
    notes = [f"The floor under the entransy does not apply {reason}."] if (reason := why_no_floor(layout)) else []
    return [_above_floor(_below_bare(result, bare, notes), floor, evaluator.case.scale) for result in results]


def _below_bare(result: Result, bare_mtd: float, notes: list[str]) -> Result:
    note = f"With no conductor, the hottest rise would be {rounded(bare_mtd / result.objectives[0], 2)} times as high."
    return replace(result, notes=[*result.notes, note, *notes])


def _above_floor(result: Result, floor: float | None, scale: Scale | None) -> Result:
    if floor is None or not (scale and result.physical and result.entransy):
        return result
    # The result has its entransy both in kelvin and dimensionless, which gives the factor between the two.
    floor *= scale.thickness / scale.power * result.entransy / result.physical["entransy_K"]
    above = percent(result.entransy / floor - 1)
    note = f"No layout of this much conductor can have an entransy below the floor. This one is {above} above it."
    return replace(result, derived=result.derived | {"entransy_floor": floor}, notes=[*result.notes, note])
