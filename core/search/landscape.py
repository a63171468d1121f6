"""One family of designs as a unit cube, with the figures found at each point visited."""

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
from core.search.limits import nearest_within, slacks
from core.values.numbers import rounded

Place = tuple[float, ...]
Score = Callable[[Rises], float]
# Any design that does not fit scores above this, and more the worse it fits.
UNFIT = 1e9
# A design that is only short of a limit is nearer to the goal than one that cannot be drawn.
_UNDRAWABLE = 100


@dataclass(frozen=True)
class Visit:
    place: Place
    design: Design
    rises: Rises


def span(case: Case, variable: Variable, design: Values) -> tuple[float, float]:
    """Return the values open to a variable: those that fit, within the user's range or else the usual one."""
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


class Landscape:
    """Each axis is a free ratio, on a log scale over the span that the variables before it leave.

    A place that breaks a limit stands for the nearest one that keeps it. So any search slides along a limit, and a
    scan lands on a feasible set however thin it is.
    """

    def __init__(self, case: Case, recipe: Recipe, solver: Solver, monitor: Monitor) -> None:
        self.case, self.solver, self._monitor = case, solver, monitor
        self.recipe = recipe
        self.is_tied = any(name not in case.fixed and name not in case.ranges for name in recipe.tied)
        self.fixed = {name: value for name, value in recipe.pinned.items() if name not in case.ranges}
        self.fixed |= case.fixed
        self._variables = case.model.active(case.groups)
        self.axes = [
            v
            for v in self._variables
            if not v.step and v.name not in self.fixed and (v.name in case.ranges or v.name not in recipe.tied)
        ]
        self.is_cut = bool(case.limits) and not case.parametric.spans_keep_limits
        self.visits: dict[Place, Visit] = {}
        self._unfit: dict[Place, float] = {}
        self._landings: dict[Place, Place] = {}
        self.refusal: InputError | None = None
        self.nearest_miss: Design | None = None

    def with_case(self, case: Case) -> "Landscape":
        """Return the same family for other inputs or counts."""
        return Landscape(case, replace(self.recipe, pinned=self.fixed), self.solver, self._monitor)

    def design(self, place: Sequence[float]) -> Design:
        design = dict(self.fixed)
        for variable, share in zip(self.axes, place, strict=True):
            low, high = span(self.case, variable, design)
            design[variable.name] = high if share == 1 else low * (high / low) ** share
        return self.recipe.tie(design) | design if self.recipe.tie else design

    def place(self, design: Values) -> tuple[Place, list[float]]:
        """Return the place nearest to a design, and each axis's length there in natural logarithms."""
        known, shares, lengths = dict(self.fixed), [], []
        for variable in self.axes:
            try:
                low, high = span(self.case, variable, known)
            except InfeasibleError:
                low, high = variable.low, variable.high
            known[variable.name] = min(max(design[variable.name], low), high)
            lengths.append(max(math.log(high / low), 1e-9))
            shares.append(min(1.0, math.log(known[variable.name] / low) / lengths[-1]))
        return tuple(shares), lengths

    def value(self, place: Place, score: Score) -> float:
        landing = self._landing(place)
        if landing not in self.visits and landing not in self._unfit:
            self._visit(landing)
        if landing in self._unfit:
            return self._unfit[landing]
        return score(self.visits[landing].rises) + math.dist(place, landing) ** 2

    def visit_at(self, place: Place) -> Visit | None:
        return self.visits.get(self._landing(place))

    def best(self, score: Score) -> Visit | None:
        return min(self.visits.values(), key=lambda visit: score(visit.rises), default=None)

    def lowest(self, score: Score) -> float:
        """Return the best score so far. While nothing fits, it says how near anything came."""
        best = self.best(score)
        return score(best.rises) if best else min(self._unfit.values(), default=math.inf)

    def slack_at(self, place: Array) -> Array | None:
        try:
            return np.array([slack for _, slack in slacks(self.case, self.design(place.tolist()))] or [1.0])
        except InfeasibleError:
            return None

    def room(self, place: Place) -> float:
        """Return the least slack under any limit, which is minus infinity where there is no design."""
        slack = self.slack_at(np.array(place)) if self.case.limits else np.ones(1)
        return -math.inf if slack is None else float(slack.min())

    def fits(self, place: Place) -> bool:
        """Say, without solving, whether the design that a place stands for can be made within the limits."""
        return self._shortfall(self._landing(place))[0] == 0

    def _landing(self, place: Place) -> Place:
        if not (self.is_cut and place) or place in self.visits:
            return place
        if place not in self._landings:
            landing = tuple(nearest_within(self.slack_at, np.array(place)).round(13).tolist())
            stays = math.dist(landing, place) < 1e-12 or self._shortfall(landing)[0] >= _UNDRAWABLE
            self._landings[place] = place if stays else landing
        return self._landings[place]

    def _shortfall(self, place: Place) -> tuple[float, Design | InputError]:
        """Return 0 if the design fits, or more the worse it fits; and the design, or why there is none."""
        try:
            design = self.design(place)
            self.case.model.check(self.case.inputs, design, self.case.method)
        except (InfeasibleError, LimitError) as error:
            return _UNDRAWABLE + math.log1p(getattr(error, "excess", 1.0)), error
        short = -min((slack for _, slack in slacks(self.case, design)), default=0.0)
        # Rounding ends a descent that has come as near as it can.
        return 1 + round(math.log1p(short), 4) if short > 0 else 0, design

    def _visit(self, place: Place) -> None:
        shortfall, found = self._shortfall(place)
        if not shortfall and isinstance(found, dict):
            try:
                return self._solve(place, found)
            except (InfeasibleError, LimitError) as error:
                shortfall, found = _UNDRAWABLE + 1, error
        if isinstance(found, LimitError) and not self.visits:
            raise found
        if UNFIT * shortfall < min(self._unfit.values(), default=math.inf):
            self.refusal, self.nearest_miss = (None, found) if isinstance(found, dict) else (found, None)
        self._unfit[place] = UNFIT * shortfall

    def _solve(self, place: Place, design: Design) -> None:
        rises = rises_of(self.case, design, self.solver, self._monitor)
        self.visits[place] = Visit(place, design, rises)
        if self.case.method == "fem" or len(self.visits) % 200 == 1:
            by = "finite elements" if self.case.method == "fem" else "theory"
            self._monitor.step(f"Searching by {by}: MTD {rises.mtd:.5g}, entransy {rises.entransy:.5g}")
