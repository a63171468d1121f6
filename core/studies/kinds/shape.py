"""The designs of a model that has a free shape to choose. Only this module names such a model's inputs."""

import math
from collections.abc import Sequence
from dataclasses import replace

from core.conduction.layout_problem import LayoutProblem
from core.conduction.solver import Solver
from core.errors import InfeasibleError, InputError
from core.geometry.drawing import Drawing
from core.geometry.shapes import Shape, area_only, from_lists, to_lists
from core.models.base import Design, Objective, Rises
from core.models.inputs import Number
from core.models.shape import ShapeModel
from core.search.case import Case
from core.search.tolerances import Variant
from core.studies.checks.robustness import with_robustness
from core.studies.evaluator import Evaluator
from core.studies.kinds.base import ModelKind, Optimum, TradeOff
from core.studies.physical import physical_figures
from core.studies.result import Result
from core.studies.sizing import Sizing
from core.values.numbers import percent, rounded

# Both the input that gives a drawn layout, and the design's one entry.
LAYOUT = "layout"
_FRACTION = "fraction"
_FEATURE = "feature"

# A search minimises MTD^w · entransy^(1 − w), for a weight w.
_WEIGHTS: dict[Objective, float] = {"mtd": 1.0, "entransy": 0.0}
_WEIGHTS_BETWEEN = (0.7, 0.3)
# The bare part's rise is given to two figures.
_BARE_TOLERANCE = 0.02
# The pour beside a given layout has this feature, over the root of its area, unless one is given.
_DEFAULT_FEATURE_RATIO = 0.05
_FIRST_FRACTION = 0.15
# Of the area where conductor is allowed.
_MOST_FILLED = 0.98
# Searches at neighbouring fractions differ by a percent or two anyway, so a finer sizing would be chance.
_SIZING_RISE_TOLERANCE = 0.015
_SIZING_FRACTION_TOLERANCE = 0.04
_SIZING_SEARCHES = 8


class ShapeKind(ModelKind):
    """Its baseline is the plain pour, which every result gets as it is found."""

    def _evaluate(self) -> Result:
        """Without a layout, that is the bare part."""
        case = self.case
        result = self.result(_model(case).given_design(case.inputs, case.tolerance))
        if LAYOUT not in result.design or not result.mtd:
            return result
        area_mm2 = from_lists(result.design[LAYOUT]).area
        feature = case.groups[_FEATURE] or _DEFAULT_FEATURE_RATIO * math.sqrt(area_mm2) / 1000
        alike = replace(case, groups={**case.groups, _FRACTION: result.derived["built_fraction"], _FEATURE: feature})
        try:
            _, pour = self._plain_pour(_model(case).layout_problem(alike.inputs, case.tolerance))
        except InputError:  # A layout can be drawn where none could be poured.
            return result
        return _with_pour(result, pour)

    def evaluate_again(self, earlier: Result) -> Result:
        """Return a layout that was found earlier, under the limits and the accuracy of this case."""
        if self.case.groups[LAYOUT]:
            return self._evaluate()
        problem = _layout_problem(self.case)
        _, pour = self._plain_pour(problem)
        [result] = self._with_bounds(problem, [_with_pour(self.result(earlier.design, earlier.objective), pour)])
        return result

    def _optimize(self, objective: Objective) -> Optimum:
        problem = _layout_problem(self.case)
        [result] = self._with_bounds(problem, self._search(problem, [_WEIGHTS[objective]], objective))
        return Optimum(result)

    def trade_off(self) -> TradeOff:
        problem = _layout_problem(self.case)
        points = self._with_bounds(problem, self._search(problem, [*_WEIGHTS.values(), *_WEIGHTS_BETWEEN], None))

        # A layout search is local, so one with a weight between can do better than one for the objective itself.
        def best(objective: Objective) -> Optimum:
            return Optimum(replace(min(points, key=lambda result: getattr(result, objective)), objective=objective))

        return TradeOff(best("mtd"), best("entransy"), points)

    def with_checks(self, result: Result) -> Result:
        return with_robustness(self.evaluator, result, _off_by)

    def sizing(self, material: Number, objective: Objective, allowed_rise: float) -> Sizing:
        from core.layout import possible_areas

        start = self.case.groups[_FRACTION] or _FIRST_FRACTION
        problem = _layout_problem(self.case.changed({_FRACTION: start}))
        if self._bare_rises().hottest <= allowed_rise * (1 - _BARE_TOLERANCE):
            raise InfeasibleError("limit: the part keeps it with no conductor at all.", "limit")

        def hottest_rise(fraction: float) -> float:
            case = self.case.changed({_FRACTION: fraction})
            other = ShapeKind(Evaluator(self.evaluator.study, self.evaluator.monitor.silenced(), case=case))
            [result] = other._search(_layout_problem(case), [_WEIGHTS[objective]], objective)
            figures = physical_figures(result)
            assert figures
            return figures.max_rise_K

        low, high = (area / problem.outline.area for area in possible_areas(problem))
        return Sizing(
            hottest_rise,
            start,
            low,
            min(_MOST_FILLED * high, material.high),
            is_monotonic=True,
            amount_tolerance=_SIZING_FRACTION_TOLERANCE,
            rise_tolerance=_SIZING_RISE_TOLERANCE,
            max_trials=_SIZING_SEARCHES,
            advice="Lower the power, or cool the part better.",
        )

    def _search(self, problem: LayoutProblem, weights: Sequence[float], objective: Objective | None) -> list[Result]:
        """Find a layout for each weight, and solve it in full. The plain pour takes its place if that is better."""
        pour_design, pour = self._plain_pour(problem)
        results = []
        for weight in weights:
            result = self._best_layout(problem, weight, objective)
            mtd, entransy = result.objectives
            if (mtd / pour.mtd) ** weight * (entransy / pour.entransy) ** (1 - weight) > 1:
                result = self.result(pour_design, objective)
                result = replace(result, notes=[*result.notes, "The search found nothing better than the plain pour."])
                mtd, entransy = result.objectives
                pour = pour._replace(mtd=mtd, entransy=entransy)
            results.append(_with_pour(result, pour))
        return results

    def _best_layout(self, problem: LayoutProblem, weight: float, objective: Objective | None) -> Result:
        from core.layout import find_layout, rebalanced

        monitor = self.evaluator.monitor.previewing(lambda conductor: Drawing(problem.outline, conductor))

        def solve(shape: Shape) -> Result:
            self.evaluator.discard_solutions()
            monitor.preview(lambda: shape)
            monitor.step("Solving the finished shape")
            return self.result({LAYOUT: to_lists(shape)}, objective)

        shape = find_layout(problem, weight, monitor)
        first = solve(shape)
        if weight != _WEIGHTS["mtd"]:
            return first
        corrected = rebalanced(problem, shape, self.evaluator.solve(first.design).solution)
        if not corrected:
            return first
        second = solve(find_layout(corrected, weight, monitor, shape))
        return min(first, second, key=lambda result: result.objectives[0])

    def _plain_pour(self, problem: LayoutProblem) -> tuple[Design, Rises]:
        from core.layout import plain_pour

        design = {LAYOUT: to_lists(plain_pour(problem, self.evaluator.monitor))}
        self.evaluator.monitor.step("Solving a plain pour")
        return design, self.evaluator.rises(design)

    def _bare_rises(self) -> Rises:
        model, inputs = self.case.model, self.case.inputs
        problem = model.problem(inputs, {}, _BARE_TOLERANCE)
        return model.rises(inputs, Solver(_BARE_TOLERANCE).solve(problem, self.evaluator.monitor).solution)

    def _with_bounds(self, problem: LayoutProblem, results: list[Result]) -> list[Result]:
        """Set each layout between the bare part and the entransy's lower bound, which are the same for them all."""
        from core.layout import entransy_lower_bound, why_no_lower_bound

        lower_bound = entransy_lower_bound(problem, self.evaluator.monitor)
        why_no_bound = why_no_lower_bound(problem)
        bare_mtd = self._bare_rises().mtd
        bounded = []
        for result in results:
            ratio = rounded(bare_mtd / result.objectives[0], 2)
            notes = [*result.notes, f"With no conductor, the hottest rise would be {ratio} times as high."]
            if why_no_bound:
                notes.append(f"The lower bound on the entransy does not apply {why_no_bound}.")
            bounded.append(self._with_lower_bound(replace(result, notes=notes), lower_bound))
        return bounded

    def _with_lower_bound(self, result: Result, lower_bound: float | None) -> Result:
        scale, figures = self.case.scale, physical_figures(result)
        if lower_bound is None or not (scale and figures and figures.entransy_K and result.entransy):
            return result
        # The result has its entransy both in kelvin and dimensionless, which gives the factor between the two.
        lower_bound *= scale.thickness / scale.power * result.entransy / figures.entransy_K
        gap = percent(result.entransy / lower_bound - 1)
        note = (
            f"No layout of this much conductor can have an entransy below the lower bound. This one is {gap} above it."
        )
        return replace(result, derived=result.derived | {"entransy_floor": lower_bound}, notes=[*result.notes, note])


def _model(case: Case) -> ShapeModel:
    assert isinstance(case.model, ShapeModel)
    return case.model


def _layout_problem(case: Case) -> LayoutProblem:
    if case.groups[LAYOUT]:
        raise InputError(f"{LAYOUT}: a search draws its own. Use evaluate to solve this one, or leave it out.", LAYOUT)
    return _model(case).layout_problem(case.inputs, case.tolerance)


def _with_pour(result: Result, pour: Rises) -> Result:
    objectives = {"mtd": float(pour.mtd), "entransy": float(pour.entransy)}
    return replace(result, derived=result.derived | {"plain_pour": objectives})


def _off_by(case: Case, design: Design, errors: dict[str, float]) -> Variant:
    """Return the layout with every width off by these errors."""
    drawn = from_lists(design[LAYOUT])
    offset = sum(errors.values()) / 2
    allowed = _model(case).design_domain(case.inputs, case.tolerance)
    if offset < 0:
        # Only its free edges move. Those on a wall, a sink or a pad stay there, whatever sliver rounding has left.
        bare = (allowed - drawn).buffer(-1e-3 * abs(offset), join_style="mitre")
        moved = drawn - bare.buffer(1.001 * abs(offset), quad_segs=2)
    else:
        moved = drawn.buffer(offset, join_style="mitre", mitre_limit=2) & (allowed | drawn)
    return case, {LAYOUT: to_lists(area_only(moved))}
