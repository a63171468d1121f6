"""Moving and sizing the discs of a skeleton, none narrower than the feature."""

import math
from collections.abc import Container, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from core.geometry.shapes import Array, area_only
from core.layout.optimizer import MoveLimitOptimizer
from core.layout.physics.objective import LayoutObjective
from core.layout.shaping.derivative import ShapeAnalysis, ShapeDerivative
from core.layout.shaping.medial import skeleton_of
from core.layout.shaping.nucleation import nucleated
from core.layout.skeleton import Skeleton, moved_into
from core.monitor import Monitor

_CENTRE_MOVE_LIMIT = 0.6  # mesh spacings
_RADIUS_MOVE_LIMIT = 0.15  # mesh spacings
_UNRESOLVED_GAP = 0.4  # mesh spacings
# The merit gives credit for at most this fraction of the area left unused.
_MOST_UNUSED = 0.02
_MOST_ISLANDS_TRIED = 16
# Lagrange multipliers, times the conductor's area. At 1, the rise goes inversely with the area.
# With no cap, a step that is short of area would cut the root.
_LARGEST_MULTIPLIER = 20.0
_LARGEST_PRUNING_MULTIPLIER = 1.0


class ShapeIterate(NamedTuple):
    merit: float
    skeleton: Skeleton


class ShapeOptimizer:
    """Minimizes J over each disc's x, y and radius, subject to the volume constraint and to bounds on all three."""

    def __init__(self, analysis: ShapeAnalysis, monitor: Monitor) -> None:
        self._analysis = analysis
        self._domain = analysis.domain
        self._monitor = monitor
        self._pruning_multiplier = 0.0

    def merit(self, derivative: ShapeDerivative) -> float:
        """Return J + ln(area / the area allowed), which compares designs that miss the volume constraint."""
        return derivative.value + math.log(max(derivative.area / self._domain.conductor_area, 1 - _MOST_UNUSED))

    def descend(
        self, skeleton: Skeleton, objectives: Sequence[LayoutObjective], nucleation_steps: Container[int] = ()
    ) -> Iterator[ShapeIterate]:
        """Take a step for each objective. The move limits shrink over the last third, so that the steps converge."""
        area, spacing = self._domain.conductor_area, self._analysis.spacing
        move_limits = np.array([_CENTRE_MOVE_LIMIT, _CENTRE_MOVE_LIMIT, _RADIUS_MOVE_LIMIT]) * spacing
        optimizer = MoveLimitOptimizer(np.tile(move_limits, (len(skeleton.radii), 1)), _LARGEST_MULTIPLIER / area)
        derivative = self._analysis(skeleton, objectives[0])
        for step, objective in enumerate(objectives):
            moves = move_limits * min(1, 3 * (1 - step / len(objectives)))
            lower, upper = self._allowed_moves(skeleton, -moves), self._allowed_moves(skeleton, moves)
            spare_area = area - derivative.area
            change = optimizer.step(derivative.sensitivities, derivative.area_sensitivities, spare_area, lower, upper)
            self._pruning_multiplier = min(optimizer.multiplier, _LARGEST_PRUNING_MULTIPLIER / area)
            skeleton = Skeleton(skeleton.centres + change[:, :2], skeleton.radii + change[:, 2], skeleton.bars)
            if step in nucleation_steps:
                skeleton = nucleated(skeleton, derivative, self._domain, optimizer.multiplier, spacing)
                optimizer.extend(np.tile(move_limits, (len(skeleton.radii) - len(change), 1)))
            skeleton = self._analysis.within_bounds(skeleton)
            derivative = self._analysis(skeleton, objective)
            yield ShapeIterate(self.merit(derivative), skeleton)

    def reinitialized(self, skeleton: Skeleton, objective: LayoutObjective) -> Skeleton:
        """Join branches that have met, or whose gap the mesh cannot see, and space the discs evenly again."""
        gap = _UNRESOLVED_GAP * self._analysis.spacing
        shape = self._domain.whole(skeleton.shape()).buffer(gap, quad_segs=2).buffer(-gap, quad_segs=2)
        medial = skeleton_of(shape, self._domain.window, self._analysis.spacing)
        if not len(medial.radii):
            return skeleton
        return self.pruned(self._analysis.within_bounds(medial), objective)

    def pruned(self, skeleton: Skeleton, objective: LayoutObjective) -> Skeleton:
        """Drop each island without which the Lagrangian J + λ·area is no higher, at the λ that `descend` last found."""
        islands = skeleton.islands()
        if not islands.any():
            return skeleton

        def lagrangian(kept: Array) -> float:
            self._monitor.check()
            derivative = self._analysis(skeleton.only(kept), objective)
            return derivative.value + self._pruning_multiplier * derivative.area

        kept = np.ones(len(islands), bool)
        least = lagrangian(kept)
        all_but_largest = np.argsort(np.bincount(islands, skeleton.radii))[:-1]
        for island in all_but_largest[:_MOST_ISLANDS_TRIED]:
            others = kept & (islands != island)
            if (without := lagrangian(others)) <= least:
                least, kept = without, others
        return skeleton.only(kept)

    def show(self, skeleton: Skeleton) -> None:
        domain = self._domain
        self._monitor.preview(lambda: area_only(domain.whole(skeleton.shape()) & domain.problem.allowed))

    def _allowed_moves(self, skeleton: Skeleton, moves: Array) -> Array:
        """Return how much of a move in x, y and radius each disc's bounds allow, so that no step counts on more."""
        centres, region = skeleton.centres, self._domain.centre_region
        along_x, along_y, in_radius = moves
        x = moved_into(centres + np.array([along_x, 0]), region)[:, 0] - centres[:, 0]
        y = moved_into(centres + np.array([0, along_y]), region)[:, 1] - centres[:, 1]
        radius = np.maximum(in_radius, self._analysis.smallest_radius - skeleton.radii)
        return np.column_stack([x, y, radius]).clip(np.minimum(moves, 0), np.maximum(moves, 0))
