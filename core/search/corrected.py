"""The optimum of finite elements that are too costly to search, from a theory that a few solves correct.

The ratio of the two methods varies far more gently than either. It is interpolated between the designs solved so far,
and the corrected theory's optimum is solved next, until that promises no gain.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np

from core.errors import InfeasibleError
from core.geometry.shapes import Array
from core.models.base import Design, Rises
from core.monitor import Monitor
from core.search.case import Case
from core.search.counts import walk
from core.search.descent import descend, precision_for
from core.search.landscape import Landscape, Score, Visit, rises_of

_MOST_SOLVES = 20
# In a variable's logarithm: the first steps, and the distance over which the ratio is expected to change.
_STEP, _REACH = 0.2, 1.0
# Against that change: what the ratio may jump by from one count to the next, and the meshes' scatter.
_BETWEEN_COUNTS, _SCATTER = 0.05, 0.003
# A count that has not been solved is tried if it is predicted to be at most this much worse.
_CLOSE_COUNT = 0.012


class Correction:
    """Finite elements over the theory, for both objectives, as a Gaussian process in the variables' logarithms."""

    def __init__(self, case: Case, solved: list[Visit]) -> None:
        variables = case.model.active(case.groups)
        self._names, self._is_count = [v.name for v in variables], np.array([bool(v.step) for v in variables])
        self._places = np.array([self._place(visit.design) for visit in solved])
        ratios = np.log([np.divide(v.rises[:2], case.parametric.theory(case.inputs, v.design)[:2]) for v in solved])
        self._mean = ratios.mean(axis=0)
        likeness = np.array([self._likeness(place) for place in self._places]) + _SCATTER**2 * np.eye(len(solved))
        self._weights = np.linalg.solve(likeness, ratios - self._mean)

    def _place(self, design: Design) -> list[float]:
        return [math.log(design[name]) for name in self._names]

    def _likeness(self, place: list[float]) -> Array:
        apart = (self._places - place) ** 2
        near = np.exp(apart.sum(axis=1) / (-2 * _REACH**2))
        return np.asarray(near * (1 + _BETWEEN_COUNTS**2 * (apart @ self._is_count == 0)))

    def __call__(self, design: Design, rises: Rises) -> Rises:
        peak, mean = np.exp(self._mean + self._likeness(self._place(design)) @ self._weights).tolist()
        return Rises(peak * rises.mtd, mean * rises.entransy, peak * rises.hottest, *(mean * r for r in rises[3:]))


class CorrectedSearch:
    """Starts from the best design of the theory's `ideal` family. `solved` has the designs given to finite elements."""

    def __init__(self, case: Case, ideal: Landscape, choices: Mapping[str, range], score: Score, monitor: Monitor):
        self._case, self._ideal, self._choices, self._score, self._monitor = case, ideal, choices, score, monitor
        self._variables = case.model.active(case.groups)
        self.solved: list[Visit] = []

    def families(self, start: Visit) -> list[Landscape]:
        """Return the corrected theory's families, best first."""
        self._solve(start.design)
        waiting, centre = list(self._round(self._ideal, start)), start.design
        while True:
            for design in waiting:
                self._solve(design)
            families = self._corrected()
            best, promising = families[0].best(self._score), self._worth_solving(families)
            assert best
            waiting = [promising] if promising else []
            # The slopes of the correction are known only near the designs that were stepped round.
            if (
                not waiting
                and max(abs(math.log(best.design[v.name] / centre[v.name])) for v in self._variables) > _STEP
            ):
                waiting, centre = list(self._round(families[0], best)), best.design
            if not waiting or len(self.solved) >= _MOST_SOLVES:
                return families

    def _solve(self, design: Design) -> None:
        self._monitor.step(f"Correcting the theory by finite elements, design {len(self.solved) + 1}")
        self.solved.append(Visit((), design, rises_of(self._case, design, self._ideal.solver.rough, self._monitor)))

    def _round(self, family: Landscape, start: Visit) -> Iterator[Design]:
        """Yield a design that fits a step along each axis."""
        for axis, length in enumerate(family.place(start.design)[1]):
            share = start.place[axis]
            steps = (min(max(share + side * _STEP / length, 0), 1) for side in (1, -1))
            for moved in sorted(steps, key=lambda to: -round(abs(to - share), 6)):
                place = (*start.place[:axis], moved, *start.place[axis + 1 :])
                family.value(place, self._score)
                if abs(moved - share) * length > 1e-3 and (visit := family.visit_at(place)):
                    yield visit.design
                    break

    def _corrected(self) -> list[Landscape]:
        best = min(self.solved, key=lambda visit: self._score(visit.rises)).design
        case = replace(self._ideal.case, correction=Correction(self._case, self.solved))
        family = self._ideal.with_case(case.fixing({name: best[name] for name in self._choices}))
        precision = replace(precision_for(family), step=0.05, attempts=1)
        if not descend(family, self._score, family.place(best)[0], precision):
            raise family.refusal or InfeasibleError("No design fits these inputs.")
        return walk(family, self._choices, self._score, precision, reach=0.1)

    def _worth_solving(self, families: list[Landscape]) -> Design | None:
        known = min(self._score(visit.rises) for visit in self.solved)
        tried = {tuple(visit.design[name] for name in self._choices) for visit in self.solved}
        for family in families:
            is_new = tuple(family.fixed[name] for name in self._choices) not in tried
            margin = _CLOSE_COUNT if is_new and len(tried) < 4 else -self._case.tolerance / 20
            if (visit := family.best(self._score)) and self._score(visit.rises) < known + margin:
                return visit.design
        return None
