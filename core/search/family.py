"""The minima of one family of designs: the theory's over the whole range, and from there those of finite elements."""

import contextlib
import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace

from core.conduction.solver import Solver
from core.errors import LimitError
from core.models.base import Design
from core.models.inputs import Variable
from core.models.parametric import Recipe, Strategy
from core.monitor import Monitor
from core.search.case import Case
from core.search.corrected import CorrectedSearch
from core.search.counts import walk
from core.search.descent import Precision, all_minima, descend, distinct, precision_for, scanned
from core.search.landscape import Landscape, Place, Score, Visit
from core.search.limits import is_held_back

# Finite elements also look into the theory's other minima, if those are at most this much worse.
_RIVAL = 1.25
_SCAN_POINTS = 7
# Minima this close on rough meshes could be in either order.
_ROUGH_ERROR = 0.03
_SAME_HOLLOW = 0.03
_BETWEEN_COUNTS = Precision(step=0.05, tolerance=1e-4, flat=1e-6, attempts=2)
_LADDER, _LADDER_POINTS, _MOST_HOLLOWS = (0.5, 0.7, 0.85, 0.93, 1.08, 1.2, 1.4, 1.7, 2.1), 9, 3
_COARSELY = Precision(step=0.1, tolerance=1e-2, flat=3e-5, attempts=1)


@dataclass(frozen=True)
class Minimum:
    """`approach` has the designs tried on the way to the landscape.

    If `passed_over`, some other family was too large to solve. `lead` is the theory's place, if that was its only
    hollow and led only here.
    """

    landscape: Landscape
    visit: Visit
    approach: list[Visit] = field(default_factory=list)
    passed_over: bool = False
    lead: Place | None = None

    def shares_lead(self, lead: Place, family: Landscape) -> bool:
        """Say whether this minimum was reached from about the same place, in a family of the same axes and counts."""
        own = self.landscape
        is_alike = own.axes == family.axes and all(
            own.fixed[v.name] == family.fixed.get(v.name)
            for v in own.case.model.variables
            if v.step and v.name in own.fixed
        )
        return is_alike and self.lead is not None and math.dist(self.lead, lead) < _SAME_HOLLOW

    def on_bounds(self, case: Case) -> list[str]:
        """Return the variables that are at an end of their range, unless it is a limit that sets that end."""
        design, is_held = self.visit.design, is_held_back(case, self.visit.design)

        def is_own_end(variable: Variable) -> bool:
            ends = case.ranges.get(variable.name) or case.parametric.usual_span(variable)
            return not is_held or any(math.isclose(design[variable.name], end) for end in ends)

        places = zip(self.landscape.axes, self.visit.place, strict=True)
        ratios = [variable.name for variable, share in places if share in (0, 1) and is_own_end(variable)]
        return ratios + [n for n, ends in case.ranges.items() if n not in ratios and design[n] in ends]


class Family:
    """Searches a recipe's ratios, and the counts in `choices`. `landscapes` collects what it has looked into.

    The theory is searched at once, and `ideal` is its landscape at the best counts.
    """

    def __init__(
        self, case: Case, recipe: Recipe, choices: Mapping[str, range], score: Score, solver: Solver, monitor: Monitor
    ):
        self._case, self._recipe, self._choices, self._score, self._monitor = case, recipe, choices, score, monitor
        self.landscapes: list[Landscape] = []
        self.ideal, self._visits, self._tried = self._by_theory(solver)

    def _by_theory(self, solver: Solver) -> tuple[Landscape, list[Visit], list[Landscape]]:
        pinned = self._recipe.pinned
        first = {n: self._nearest(pinned.get(n) or math.sqrt(c[0] * c[-1]), c) for n, c in self._choices.items()}
        ideal = Landscape(self._case.by_theory().fixing(first), self._recipe, solver, self._monitor)
        points, between = (
            (7, _COARSELY) if self._case.parametric.strategy is Strategy.SURROGATE else (17, _BETWEEN_COUNTS)
        )
        visits = all_minima(ideal, self._score, precision_for(ideal), self._recipe.seeds, points)
        tried = [ideal]
        while (walked := walk(ideal, self._choices, self._score, between))[0] is not ideal:
            ideal, tried = walked[0], tried + walked
            reached = ideal.lowest(self._score)
            visits = all_minima(ideal, self._score, precision_for(ideal), self._seeds(ideal), points)
            # Only a scan that finds another hollow calls for another walk.
            if ideal.lowest(self._score) > reached - 1e-4:
                break
        return ideal, visits, tried + walked

    def minima(self, to_beat: float, neighbour: Minimum | None = None) -> list[Minimum]:
        """Return the minima by the case's method.

        `to_beat` is the theory's best score in any family, and `neighbour` the optimum for nearly the same inputs.
        """
        ideal, visits = self.ideal, self._visits
        if self._case.method == "theory":
            self.landscapes += dict.fromkeys(self._tried)
            return [Minimum(ideal, visit) for visit in visits]
        if self._case.parametric.strategy is Strategy.SURROGATE:
            if visits and self._score(visits[0].rises) <= to_beat + math.log(self._recipe.doubt):
                return self._corrected(visits[0])
        elif visits or ideal.nearest_miss:
            return self._built([visit.design for visit in self._within(visits[:3], math.log(_RIVAL))], neighbour)
        self.landscapes += [] if visits else [ideal]
        return []

    def _corrected(self, start: Visit) -> list[Minimum]:
        search = CorrectedSearch(self._case, self.ideal, self._choices, self._score, self._monitor)
        self.landscapes += (families := search.families(start))
        best = families[0].best(self._score)
        assert best
        settled = descend(families[0], self._score, best.place, precision_for(families[0]))
        return [Minimum(families[0], settled or best, search.solved)]

    @staticmethod
    def _nearest(count: float, choice: range) -> int:
        return choice[min(max(round((count - choice[0]) / choice.step), 0), len(choice) - 1)]

    def _seeds(self, landscape: Landscape) -> list[Design]:
        best = landscape.best(self._score)
        return [*map(dict, self._recipe.seeds), *([best.design] if best else [])]

    def _built(self, starts: list[Design], neighbour: Minimum | None) -> list[Minimum]:
        """Descend from the theory's minima on rough meshes, then settle the best on one that meets the tolerance."""
        case, solver = self._case, self.ideal.solver
        starts = starts or [self.ideal.nearest_miss or {}]
        built = case.parametric.as_built(case.inputs, starts[0])
        counts = {v.name: built[v.name] for v in case.model.active(case.groups) if v.step and v.name not in case.fixed}
        rough = Landscape(case.fixing(counts), Recipe(self._recipe.pinned), solver.rough, self._monitor)
        precision = precision_for(rough)
        nearing = replace(precision, step=precision.step * min(len(rough.axes), 2), flat=2 * precision.flat, attempts=2)
        if self._choices:
            return self._over_counts(rough, starts, nearing)
        if case.limits or len(starts) > 1 or len(rough.axes) != 1:
            return self._settled(rough, self._rough_minima(rough, starts, nearing))
        lead = rough.place(starts[0])[0]
        # Along a line, a neighbour that the theory led the same way is a better start than rough meshes would give.
        if neighbour and neighbour.shares_lead(lead, rough):
            ends = [neighbour.visit]
        else:
            ends = self._rough_minima(rough, starts, nearing)
        return [replace(minimum, lead=lead) for minimum in self._settled(rough, ends)]

    def _over_counts(self, rough: Landscape, starts: list[Design], nearing: Precision) -> list[Minimum]:
        """Walk the counts from each hollow, since each has a best count of its own."""
        score, ends = self._score, self._rough_minima(rough, starts, nearing)
        hollows = [rough, *self._at_other_counts(rough, nearing)]
        leaders = [walk(hollow, self._choices, score, nearing, reach=0.2)[0] for hollow in hollows]
        leader, *others = sorted(leaders, key=lambda family: family.lowest(score))
        if leader.fixed != rough.fixed:
            ends = self._rough_minima(leader, [best.design] if (best := leader.best(score)) else starts, nearing)
        found = self._settled(leader, ends)
        for other in others:
            ends = distinct([other.best(score)], score)
            is_new = ends and not any(
                m.landscape.fixed == other.fixed and math.dist(m.visit.place, ends[0].place) < _SAME_HOLLOW
                for m in found
            )
            if is_new and other.lowest(score) < leader.lowest(score) + _ROUGH_ERROR / 2:
                found += self._settled(other, ends)
        return found

    def _at_other_counts(self, rough: Landscape, nearing: Precision) -> list[Landscape]:
        """Return the most promising of the theory's hollows at other counts, each descended on rough meshes."""
        score, found = self._score, []
        for design in self._ideals_near(rough):
            family = rough.with_case(rough.case.fixing({name: design[name] for name in self._choices}))
            with contextlib.suppress(LimitError):
                family.value(family.place(design)[0], score)
            found += [(family, start) for start in family.visits.values()]
        promising = sorted(found, key=lambda pair: score(pair[1].rises))[:_MOST_HOLLOWS]
        if len(rough.axes) > 2:
            # Each descent then costs hundreds of solves.
            promising = [
                pair for pair in promising[:2] if score(pair[1].rises) < rough.lowest(score) + 3 * _ROUGH_ERROR
            ]
        return [family for family, start in promising if descend(family, score, start.place, nearing)]

    def _ideals_near(self, rough: Landscape) -> Iterator[Design]:
        """Yield the theory's minima over a ladder of one count, or else at the counts that its own walk has tried."""
        if len(self._choices) > 1:
            others = {tuple(t.fixed.items()): t for t in self._tried if t.fixed != self.ideal.fixed}.values()
            yield from (visit.design for other in others if (visit := other.best(self._score)))
            return
        [(name, choice)] = self._choices.items()
        for count in sorted({self._nearest(rough.fixed[name] * factor, choice) for factor in _LADDER}):
            ideal = self.ideal.with_case(self.ideal.case.fixing({name: count}))
            visits = scanned(ideal, self._score, _BETWEEN_COUNTS, self._recipe.seeds, _LADDER_POINTS)
            yield from (visit.design for visit in visits[:2])

    def _settled(self, rough: Landscape, ends: list[Visit]) -> list[Minimum]:
        exact = Landscape(rough.case, Recipe(self._recipe.pinned), self.ideal.solver, self._monitor)
        score, precision, close = self._score, precision_for(exact), self._within(ends, _ROUGH_ERROR)
        settling = replace(precision, step=precision.step / 8, attempts=1)
        settled = [descend(exact, score, end.place, settling) for end in close] + ends[len(close) :]
        walked = walk(exact, self._choices, score, settling, reach=0) if ends else [rough]
        self.landscapes += walked
        if ends and walked[0] is not exact:
            exact, settled = walked[0], [walked[0].best(score)]
        return [Minimum(exact, visit, list(rough.visits.values())) for visit in distinct(settled, score)]

    def _rough_minima(self, rough: Landscape, starts: list[Design], nearing: Precision) -> list[Visit]:
        ends = distinct([descend(rough, self._score, rough.place(s)[0], nearing) for s in starts], self._score)
        points = _SCAN_POINTS
        binds = any(is_held_back(self._case, design) for design in [*starts, *(end.design for end in ends)])
        # Along a limit the theory can rank the hollows wrongly, or have none where finite elements do.
        if binds and len(rough.axes) <= 2:
            return distinct([*ends, *all_minima(rough, self._score, nearing, points=points)], self._score)
        return ends

    def _within(self, visits: list[Visit], margin: float) -> list[Visit]:
        return [visit for visit in visits if self._score(visit.rises) <= self._score(visits[0].rises) + margin]
