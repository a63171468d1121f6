"""Surrogate-based optimization: the theory, corrected by a Gaussian process through a few finite-element solves.

The ratio of the two methods varies far more gently than either, so it is interpolated between the designs solved so
far (a multiplicative multi-fidelity correction). The surrogate's optimum is the next design to be solved, the infill
point, until that promises no gain. It suits solids, whose solves are too slow to descend on.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from core.errors import InfeasibleError
from core.geometry.shapes import Array
from core.models.base import Design, Rises
from core.search.case import Case
from core.search.design_space import DesignSpace, Sample, rises_of
from core.search.integer_search import search_counts
from core.search.local_search import DescentSettings, descend
from core.search.strategies.base import Family, Minimum, ParetoSettings, Screening, SearchStrategy
from core.search.strategies.multistart import Multistart

_MAX_SOLVES = 20
# In a variable's logarithm: the step to each point of a stencil, and the least that is worth a solve.
_STENCIL_STEP = 0.2
_MIN_STENCIL_STEP = 1e-3
# The distance, in the variables' logarithms, over which the ratio is expected to change.
_LENGTH_SCALE = 1.0
# As fractions of that change: what the ratio may jump by from one count to the next, and the meshes' scatter.
_COUNT_JUMP = 0.05
_NOISE = 0.003
# New counts are solved if they are predicted to be at most this much worse, until so many have been.
_NEW_COUNT_MARGIN = 0.012
_MAX_EXPLORED_COUNTS = 4
# The first step in the counts, as a fraction of each.
_COUNT_STEP = 0.1


@dataclass(frozen=True)
class Surrogate(SearchStrategy):
    theory: Multistart

    def screen(self, family: Family) -> Screening:
        return self.theory.screen(family)

    def minima(self, family: Family, screening: Screening, to_beat: float, previous: Minimum | None) -> list[Minimum]:
        if not screening.minima:
            family.explored.append(screening.space)
            return []
        if family.score(screening.minima[0].rises) > to_beat + math.log(family.recipe.doubt):
            return []
        spaces, solved = self._infill(family, screening)
        family.explored.extend(spaces)
        best = spaces[0].best(family.score)
        assert best
        polished = descend(spaces[0], family.score, best.point, self.descent_settings(spaces[0]))
        return [Minimum(spaces[0], polished or best, solved)]

    def descent_settings(self, space: DesignSpace) -> DescentSettings:
        return self.theory.descent_settings(space)

    def pareto_settings(self, first: Minimum, last: Minimum) -> ParetoSettings:
        return self.theory.pareto_settings(first, last)

    def _infill(self, family: Family, screening: Screening) -> tuple[list[DesignSpace], list[Sample]]:
        """Return the last surrogate's spaces, best first, and the designs that finite elements have solved."""
        variables = family.case.model.active(family.case.groups)
        solved: list[Sample] = []

        def solve(design: Design) -> None:
            family.monitor.step(f"Correcting the theory by finite elements, design {len(solved) + 1}")
            solved.append(Sample((), design, rises_of(family.case, design, family.solver.rough, family.monitor)))

        centre = screening.minima[0]
        solve(centre.design)
        pending = list(_stencil(family, screening.space, centre))
        while True:
            for design in pending:
                solve(design)
            spaces = self._search_surrogate(family, screening.space, solved)
            best = spaces[0].best(family.score)
            assert best
            if infill := _infill_point(family, spaces, solved):
                pending = [infill]
            elif any(abs(math.log(best.design[v.name] / centre.design[v.name])) > _STENCIL_STEP for v in variables):
                # The correction's gradient is known only near the centre of a stencil.
                centre = best
                pending = list(_stencil(family, spaces[0], centre))
            else:
                pending = []
            if not pending or len(solved) >= _MAX_SOLVES:
                return spaces, solved

    def _search_surrogate(self, family: Family, theory: DesignSpace, solved: list[Sample]) -> list[DesignSpace]:
        """Fit the correction, search from the best design solved, and return the spaces tried, best first."""
        best = min(solved, key=lambda sample: family.score(sample.rises)).design
        case = replace(theory.case, correction=Correction(family.case, solved))
        space = theory.with_case(case.fixing({name: best[name] for name in family.choices}))
        settings = replace(self.descent_settings(space), step=0.05, max_runs=1)
        if not descend(space, family.score, space.locate(best), settings):
            raise space.error or InfeasibleError("No design fits these inputs.")
        return search_counts(space, family.choices, family.score, settings, _COUNT_STEP)


class Correction:
    """The posterior mean of y = ln(finite elements / theory), for each objective: ȳ + k(x)ᵀ·(K + σ²I)⁻¹·(y − ȳ).

    x holds the variables' logarithms. The kernel is squared-exponential, exp(−|x − x′|² / 2ℓ²), and is a little larger
    between designs of the same counts. The weights have the shape (designs solved, objectives).
    """

    def __init__(self, case: Case, solved: list[Sample]) -> None:
        variables = case.model.active(case.groups)
        self._names = [v.name for v in variables]
        self._is_count = np.array([bool(v.step) for v in variables])
        self._points = np.array([self._logs(sample.design) for sample in solved])
        ratios = []
        for sample in solved:
            theory = case.parametric.theory(case.inputs, sample.design)
            ratios.append((sample.rises.mtd / theory.mtd, sample.rises.entransy / theory.entransy))
        observed = np.log(ratios)
        self._mean = observed.mean(axis=0)
        covariance = np.array([self._kernel(point) for point in self._points]) + _NOISE**2 * np.eye(len(solved))
        self._weights = np.linalg.solve(covariance, observed - self._mean)

    def __call__(self, design: Design, rises: Rises) -> Rises:
        peak, mean = np.exp(self._mean + self._kernel(self._logs(design)) @ self._weights).tolist()
        return Rises(
            mtd=peak * rises.mtd,
            entransy=mean * rises.entransy,
            hottest=peak * rises.hottest,
            weighted=mean * rises.weighted,
            mean=mean * rises.mean,
        )

    def _logs(self, design: Design) -> list[float]:
        return [math.log(design[name]) for name in self._names]

    def _kernel(self, point: list[float]) -> Array:
        squares = (self._points - point) ** 2
        smooth = np.exp(squares.sum(axis=1) / (-2 * _LENGTH_SCALE**2))
        has_same_counts = squares @ self._is_count == 0
        return np.where(has_same_counts, smooth * (1 + _COUNT_JUMP**2), smooth)


def _stencil(family: Family, space: DesignSpace, centre: Sample) -> Iterator[Design]:
    """Yield a feasible design one step along each axis: forwards, unless a bound leaves a longer step backwards."""
    for axis, length in enumerate(space.axis_lengths(centre.design).tolist()):
        x = centre.point[axis]
        ends = (min(x + _STENCIL_STEP / length, 1), max(x - _STENCIL_STEP / length, 0))
        for end in sorted(ends, key=lambda end: -round(abs(end - x), 6)):
            sample = space.sample((*centre.point[:axis], end, *centre.point[axis + 1 :]), family.score)
            if sample and abs(end - x) * length > _MIN_STENCIL_STEP:
                yield sample.design
                break


def _infill_point(family: Family, spaces: list[DesignSpace], solved: list[Sample]) -> Design | None:
    """Return the surrogate's best design that promises a gain, or that nearly does at counts not yet solved."""
    incumbent = min(family.score(sample.rises) for sample in solved)
    solved_counts = {tuple(sample.design[name] for name in family.choices) for sample in solved}
    for space in spaces:
        is_new = tuple(space.fixed[name] for name in family.choices) not in solved_counts
        if is_new and len(solved_counts) < _MAX_EXPLORED_COUNTS:
            cutoff = incumbent + _NEW_COUNT_MARGIN
        else:
            cutoff = incumbent - family.case.tolerance / 20
        if (best := space.best(family.score)) and family.score(best.rises) < cutoff:
            return best.design
    return None
