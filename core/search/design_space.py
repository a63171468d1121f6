"""The free ratios of one family of designs as a unit cube, with the objectives at each point sampled."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from core.conduction.solver import Solver
from core.errors import InfeasibleError, InputError, LimitError
from core.geometry.shapes import Array
from core.models.base import Design, Rises, Values
from core.models.inputs import Variable
from core.models.parametric import Recipe
from core.monitor import Monitor
from core.search.case import Case
from core.search.constraints import project, slacks
from core.values.numbers import rounded

Point = tuple[float, ...]
Score = Callable[[Rises], float]
"""The scalar that a search minimises. It is about an objective's logarithm, so its differences are relative."""

# An infeasible design scores this times its violation, which is at least 1.
PENALTY = 1e9
# The least violation of a design that cannot be drawn, which is further from feasible than any that breaks a limit.
_UNDRAWABLE = 100
_THEORY_SAMPLES_PER_REPORT = 200


@dataclass(frozen=True)
class Sample:
    """A feasible design that has been evaluated."""

    point: Point
    design: Design
    rises: Rises


def span(case: Case, variable: Variable, design: Values) -> tuple[float, float]:
    """Return a variable's bounds: the values that fit, within the user's range or else the usual one."""
    fit_low, fit_high = case.parametric.span(variable, case.inputs, design)
    low, high = case.ranges.get(variable.name) or case.parametric.usual_span(variable)
    if max(low, fit_low) > min(high, fit_high):
        raise InfeasibleError(
            f"{variable.name}: nothing from {rounded(low)} to {rounded(high)} fits. "
            f"What fits is {rounded(fit_low)} to {rounded(fit_high)}.",
            variable.name,
            excess=math.log(max(low, fit_low) / min(high, fit_high)),
        )
    return max(low, fit_low), min(high, fit_high)


def rises_of(case: Case, design: Design, solver: Solver, monitor: Monitor) -> Rises:
    """Return a design's figures by the case's method, as fast as a search needs them."""
    if case.method == "theory":
        rises = case.parametric.theory(case.inputs, design)
        return case.correction(design, rises) if case.correction else rises
    problem = case.model.problem(case.inputs, design, case.tolerance)
    return case.model.rises(case.inputs, solver.solve_quickly(problem, monitor))


class DesignSpace:
    """Each axis is a free ratio, on a log scale between the bounds that the variables before it leave.

    A point x is scored at its projection P(x) onto the feasible set, as score(P(x)) + |x − P(x)|². So an unconstrained
    method follows an active constraint, and a scan finds the feasible set however thin it is.

    Of the infeasible points tried, the best has left its design in `least_infeasible`, or its `error` if it has none.
    """

    def __init__(self, case: Case, recipe: Recipe, solver: Solver, monitor: Monitor) -> None:
        self.case = case
        self.recipe = recipe
        self.solver = solver
        self._monitor = monitor
        self.is_tied = any(name not in case.fixed and name not in case.ranges for name in recipe.tied)
        self.fixed = {name: value for name, value in recipe.pinned.items() if name not in case.ranges}
        self.fixed |= case.fixed
        ratios = [v for v in case.model.active(case.groups) if not v.step and v.name not in self.fixed]
        self.axes = [v for v in ratios if v.name in case.ranges or v.name not in recipe.tied]
        self.is_constrained = bool(case.limits) and not case.parametric.spans_keep_limits
        self.samples: dict[Point, Sample] = {}
        self.least_infeasible: Design | None = None
        self.error: InputError | None = None
        self._penalties: dict[Point, float] = {}
        self._projections: dict[Point, Point] = {}

    @property
    def is_analytic(self) -> bool:
        """Whether its scores come from formulas, so that they are cheap, and smooth enough to differentiate."""
        return self.case.method == "theory"

    def with_case(self, case: Case) -> "DesignSpace":
        """Return the same family for other inputs."""
        return DesignSpace(case, replace(self.recipe, pinned=self.fixed), self.solver, self._monitor)

    def fixing(self, values: Values) -> "DesignSpace":
        """Return the same family with these variables fixed, such as other counts."""
        return self.with_case(self.case.fixing(values))

    def design(self, point: Sequence[float]) -> Design:
        design = dict(self.fixed)
        for variable, x in zip(self.axes, point, strict=True):
            low, high = span(self.case, variable, design)
            design[variable.name] = high if x == 1 else low * (high / low) ** x
        if self.recipe.tie:
            return self.recipe.tie(design) | design
        return design

    def locate(self, design: Values) -> Point:
        """Return the point nearest to a design."""
        return self._coordinates(design)[0]

    def axis_lengths(self, design: Values) -> Array:
        """Return ln(upper bound / lower bound) for each axis, at a design."""
        return np.array(self._coordinates(design)[1])

    def value(self, point: Point, score: Score) -> float:
        """Return a point's score, or its penalty. No point is evaluated twice."""
        projection = self._projection(point)
        if projection not in self.samples and projection not in self._penalties:
            self._evaluate(projection)
        if projection in self._penalties:
            return self._penalties[projection]
        return score(self.samples[projection].rises) + math.dist(point, projection) ** 2

    def sample(self, point: Point, score: Score) -> Sample | None:
        """Return the sample at a point's projection, or None if that is infeasible."""
        self.value(point, score)
        return self.samples.get(self._projection(point))

    def known_sample(self, point: Point) -> Sample | None:
        """Return the sample at a point's projection only if it has been evaluated already."""
        return self.samples.get(self._projection(point))

    def best(self, score: Score) -> Sample | None:
        return min(self.samples.values(), key=lambda sample: score(sample.rises), default=None)

    def best_score(self, score: Score) -> float:
        """Return the lowest score so far or, while nothing is feasible, the lowest penalty."""
        if best := self.best(score):
            return score(best.rises)
        return min(self._penalties.values(), default=math.inf)

    def least_slack(self, point: Point) -> float:
        """Return the least slack of any constraint, which is minus infinity where there is no design."""
        if not self.case.limits:
            return 1.0
        slack = self._slacks(np.array(point))
        return -math.inf if slack is None else float(slack.min())

    def is_feasible(self, point: Point) -> bool:
        """Say, without solving, whether the design at a point's projection can be made within the limits."""
        violation, _ = self._violation(self._projection(point))
        return violation == 0

    def _coordinates(self, design: Values) -> tuple[Point, list[float]]:
        known, point, lengths = dict(self.fixed), [], []
        for variable in self.axes:
            try:
                low, high = span(self.case, variable, known)
            except InfeasibleError:
                low, high = variable.low, variable.high
            known[variable.name] = min(max(design[variable.name], low), high)
            length = max(math.log(high / low), 1e-9)
            point.append(min(1.0, math.log(known[variable.name] / low) / length))
            lengths.append(length)
        return tuple(point), lengths

    def _slacks(self, point: Array) -> Array | None:
        try:
            return np.array([slack for _, slack in slacks(self.case, self.design(point.tolist()))] or [1.0])
        except InfeasibleError:
            return None

    def _projection(self, point: Point) -> Point:
        if not (self.is_constrained and point) or point in self.samples:
            return point
        if point not in self._projections:
            projection = tuple(project(self._slacks, np.array(point)).round(13).tolist())
            if math.dist(projection, point) < 1e-12 or self._violation(projection)[0] >= _UNDRAWABLE:
                projection = point
            self._projections[point] = projection
        return self._projections[point]

    def _violation(self, point: Point) -> tuple[float, Design | InputError]:
        """Return 0 if a point is feasible, and more the further it is from that; and its design, or why it has none."""
        try:
            design = self.design(point)
            self.case.model.check(self.case.inputs, design, self.case.method)
        except (InfeasibleError, LimitError) as error:
            excess = error.excess if isinstance(error, InfeasibleError) else 1.0
            return _UNDRAWABLE + math.log1p(excess), error
        worst = -min((slack for _, slack in slacks(self.case, design)), default=0.0)
        if worst > 0:
            # Rounding ends a descent that has come as near as it can.
            return 1 + round(math.log1p(worst), 4), design
        return 0, design

    def _evaluate(self, point: Point) -> None:
        violation, outcome = self._violation(point)
        if violation == 0 and not isinstance(outcome, InputError):
            try:
                self._solve(point, outcome)
                return
            except (InfeasibleError, LimitError) as error:
                violation, outcome = _UNDRAWABLE + 1, error
        if isinstance(outcome, LimitError) and not self.samples:
            raise outcome
        penalty = PENALTY * violation
        if penalty < min(self._penalties.values(), default=math.inf):
            if isinstance(outcome, InputError):
                self.least_infeasible, self.error = None, outcome
            else:
                self.least_infeasible, self.error = outcome, None
        self._penalties[point] = penalty

    def _solve(self, point: Point, design: Design) -> None:
        rises = rises_of(self.case, design, self.solver, self._monitor)
        self.samples[point] = Sample(point, design, rises)
        if not self.is_analytic or len(self.samples) % _THEORY_SAMPLES_PER_REPORT == 1:
            method = "theory" if self.is_analytic else "finite elements"
            self._monitor.step(f"Searching by {method}: MTD {rises.mtd:.5g}, entransy {rises.entransy:.5g}")
