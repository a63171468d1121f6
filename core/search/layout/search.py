"""The layout search from end to end: a grey layout, needles drawn from it, their shaping, and polygons."""

import math
from collections.abc import Iterator

from core.errors import InputError
from core.fem.layout_problem import LayoutProblem
from core.geometry.shapes import Shape, area_only
from core.monitor import Monitor
from core.search.layout.branches import Branches
from core.search.layout.finish import finished
from core.search.layout.grey import grey_shares
from core.search.layout.lattice import lattice_mesh, spacing_for
from core.search.layout.medial import skeleton_of
from core.search.layout.mirrors import smallest_piece
from core.search.layout.mixture import Mixture
from core.search.layout.needles import Needles
from core.search.layout.objective import Objective
from core.search.layout.request import checked
from core.search.layout.skeleton import Skeleton

_SPACING_PER_FEATURE = 0.75
_FEWEST_POINTS, _MOST_POINTS = 2500, 90_000
# The grey layout is smooth, so its mesh can be this much coarser.
_GREY_COARSENESS = 2.5
_GREY_STEPS = 25
_SHAPING_STEPS = (25, 25)
# The hottest rise depends on a few places at a time, and settles more slowly than the entransy does.
_SLOWER_WHEN_HOTTEST = 3
_STEPS_PER_PREVIEW = 4
# The mesh cannot tell needles apart that are closer than this many of its spacings.
_CLOSEST_NEEDLES = 3.5
_WIDE_STRIDE, _FINE_STRIDES = 1.5, (1.15, 1.07)
_HOPELESS = math.log(1.3)
# The share of the work that is done when each stage starts.
_GREY, _NEEDLES, _SHAPING, _DRAWING = 0.05, 0.1, 0.3, 0.95


def find_layout(problem: LayoutProblem, weight: float, monitor: Monitor) -> Shape:
    """Return the whole part's conductor. `weight` is 1 for the lowest hottest rise, and 0 for the least entransy."""
    if not 0 <= weight <= 1:
        raise InputError("The weight of the hottest rise must be from 0 to 1.", "weight")
    problem = checked(problem)
    if problem.area >= problem.allowed.area * (1 - 1e-6):
        return problem.allowed
    monitor.step("Meshing the part", 0.0)
    search = _Search(problem, weight, monitor)
    skeleton = search.shaped(search.best_needles(search.grey_needles()))
    monitor.step("Drawing the outlines", _DRAWING)
    return finished(skeleton, problem, search.piece, search.spacing, monitor)


class _Search:
    def __init__(self, problem: LayoutProblem, weight: float, monitor: Monitor) -> None:
        self._problem, self._weight, self._monitor = problem, weight, monitor
        self.piece = piece = smallest_piece(problem)
        self._body, self._area = area_only(problem.outline & piece.window), problem.area / piece.copies
        finest, coarsest = (spacing_for(self._body.area, count) for count in (_MOST_POINTS, _FEWEST_POINTS))
        self.spacing = min(max(_SPACING_PER_FEATURE * problem.feature, finest), coarsest)
        room = problem.allowed.buffer(-0.4999 * problem.feature, quad_segs=4) & piece.window
        self._branches = Branches(self._objective(self.spacing), self._area, room, problem.feature / 2, self.spacing)

    def grey_needles(self) -> Needles:
        spacing = _GREY_COARSENESS * self.spacing
        objective = self._objective(spacing)
        for step, shares in enumerate(grey_shares(objective, self._area, _GREY_STEPS)):  # noqa: B007
            self._monitor.step("Finding where the heat flows", _GREY + (_NEEDLES - _GREY) * step / _GREY_STEPS)
        return Needles(objective.mixture, shares, spacing)

    def best_needles(self, needles: Needles) -> Skeleton:
        """Try ever more needles. Too few leave the base to carry the heat, and too many run out of conductor."""
        tried: dict[float, tuple[float, Skeleton]] = {}

        def best() -> float:
            return min(tried, key=lambda apart: tried[apart][0])

        def distances() -> Iterator[float]:
            apart, closest = math.sqrt(self._body.area), max(_CLOSEST_NEEDLES * self.spacing, self._problem.feature)
            yield apart
            while apart > closest and tried[apart][0] < tried[best()][0] + _HOPELESS:
                apart = max(apart / _WIDE_STRIDE, closest)
                yield apart
            for stride in _FINE_STRIDES:
                yield from (best() * stride, best() / stride)

        for apart in distances():
            self._monitor.step("Trying needles", _SHAPING - (_SHAPING - _NEEDLES) * 0.85 ** len(tried))
            skeleton = self._branches.fitted(needles.skeleton(apart, self._monitor), needles.richness)
            tried[apart] = self._branches.score(skeleton), skeleton
            if best() == apart:
                self._show(skeleton)
        return tried[best()][1]

    def shaped(self, skeleton: Skeleton) -> Skeleton:
        rounds = [steps * (_SLOWER_WHEN_HOTTEST if self._weight else 1) for steps in _SHAPING_STEPS]
        done = 0
        for steps in rounds:
            start = self._redrawn(skeleton) if done else skeleton
            for skeleton in self._branches.improve(start, steps):
                self._monitor.step("Shaping the branches", _SHAPING + (_DRAWING - _SHAPING) * done / sum(rounds))
                if done % _STEPS_PER_PREVIEW == 0:
                    self._show(skeleton)
                done += 1
        return self._branches.weeded(skeleton, self._monitor)

    def _redrawn(self, skeleton: Skeleton) -> Skeleton:
        """Join branches that have met, or whose gap the mesh cannot see, and space the discs evenly again."""
        gap = 0.4 * self.spacing
        shape = self.piece.whole(skeleton.shape()).buffer(gap, quad_segs=2).buffer(-gap, quad_segs=2)
        medial = skeleton_of(shape, self.piece.window, self.spacing)
        return self._branches.weeded(self._branches.legal(medial), self._monitor) if len(medial.radii) else skeleton

    def _objective(self, spacing: float) -> Objective:
        plan, mesh = lattice_mesh(self.piece.problem, self._body, spacing, self._monitor)
        mixture = Mixture(self.piece.problem, plan, mesh, self._problem.conductivity)
        return Objective(mixture, self._weight, self._problem.displace)

    def _show(self, skeleton: Skeleton) -> None:
        self._monitor.preview(lambda: area_only(self.piece.whole(skeleton.shape()) & self._problem.allowed))
