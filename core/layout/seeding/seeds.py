"""The skeleton to start from: the best of several patterns of needles, or else the plain pour."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from core.geometry.shapes import Array, Shape
from core.layout.density import DensityField
from core.layout.domain import DesignDomain
from core.layout.physics.objective import LayoutObjective
from core.layout.seeding.needles import NeedlePattern, Needles
from core.layout.seeding.patterns import try_patterns
from core.layout.settings import LayoutSettings
from core.layout.shaping.derivative import ProjectedAnalysis
from core.layout.shaping.medial import skeleton_of
from core.layout.shaping.shape_optimizer import ShapeOptimizer
from core.layout.skeleton import Skeleton, moved_into
from core.monitor import Monitor

# The mesh cannot tell needles apart that are closer than this many of its spacings.
_SMALLEST_PITCH = 3.5
# Where all heat goes to sinks, the best needles are seldom wider than this many features.
_LIKELY_WIDTH = 2.0
# In a stack, heat crowds under each needle, which the sheets cannot see. So a wider pitch has a penalty.
_CONSTRICTION_PENALTY = 0.03
_TRIAL_STEPS = 10
# Needles are shortened rather than thinned to under this fraction of what the density gave them.
_LEAST_SCALE = 0.5
_MOST_SCALINGS = 6
_AREA_TOLERANCE = 0.02


def best_seed(
    field: DensityField, pour: Shape, analysis: ProjectedAnalysis, settings: LayoutSettings, monitor: Monitor
) -> Skeleton:
    """Rank the seeds by their merit, and return the one that is best after a few steps of shape optimization."""
    objective = settings.early_objective
    seeds = _ranked_seeds(field, pour, analysis, objective, monitor)
    # A coarse mesh has few needles, whose first merit says less of what they will become. It is also quick.
    trials = int(settings.effort.trial_work / (analysis.unknowns * _TRIAL_STEPS))
    if min(trials, len(seeds)) <= 1:
        return seeds[0]
    optimizer = ShapeOptimizer(analysis, monitor)
    outcomes = []
    for seed in seeds[:trials]:
        monitor.check()
        *_, last = optimizer.descend(seed, [objective] * _TRIAL_STEPS)
        outcomes.append(last)
    return min(outcomes, key=lambda outcome: outcome.merit).skeleton


def _ranked_seeds(
    field: DensityField, pour: Shape, analysis: ProjectedAnalysis, objective: LayoutObjective, monitor: Monitor
) -> list[Skeleton]:
    domain, feature = analysis.domain, analysis.domain.problem.feature
    optimizer = ShapeOptimizer(analysis, monitor)
    smallest_pitch = max(_SMALLEST_PITCH * analysis.spacing, feature)
    largest_pitch = math.sqrt(domain.body.area) / 2
    seeds: dict[float, Skeleton] = {}

    def try_seed(skeleton: Skeleton, penalty: float = 0.0) -> float:
        monitor.step("Trying branch patterns", 1 - 0.9 ** len(seeds))
        merit = optimizer.merit(analysis(skeleton, objective)) + penalty
        if merit < min(seeds, default=math.inf):
            optimizer.show(skeleton)
        seeds[merit] = skeleton
        return merit

    def try_pattern(needles: Needles, pattern: NeedlePattern) -> float:
        skeleton = _scaled_to_area(needles.skeleton(pattern, monitor), analysis, needles.relative_density)
        if domain.merged_gaps.any():
            return try_seed(skeleton, _CONSTRICTION_PENALTY * math.log(pattern.pitch / smallest_pitch))
        return try_seed(skeleton)

    families = [Needles(field, domain.mirrors, spreading=False)]
    if _sheds_heat_widely(domain):
        families.append(Needles(field, domain.mirrors, spreading=True))
        likely_pitch = largest_pitch
    else:
        likely_pitch = max(_LIKELY_WIDTH * feature * domain.body.area / domain.conductor_area, smallest_pitch)
    for needles in families:
        try_patterns(partial(try_pattern, needles), largest_pitch, likely_pitch, smallest_pitch, bool(domain.mirrors))
    poured = skeleton_of(pour, domain.window, analysis.spacing)
    if len(poured.radii):
        try_seed(analysis.within_bounds(poured))
    return [seeds[merit] for merit in sorted(seeds)]


def _sheds_heat_widely(domain: DesignDomain) -> bool:
    has_cooled_face = any(boundary.robin and boundary.side != "walls" for boundary in domain.bare.boundaries)
    return has_cooled_face or not domain.bare.is_flat


def _scaled_to_area(skeleton: Skeleton, analysis: ProjectedAnalysis, priority: Callable[[Array], Array]) -> Skeleton:
    """Scale the radii to about the area. If that is not enough, keep only the discs of highest priority."""
    area = analysis.domain.conductor_area
    skeleton = replace(skeleton, centres=moved_into(skeleton.centres, analysis.domain.centre_region))
    scale = 1.0
    for _ in range(_MOST_SCALINGS):
        scaled = replace(skeleton, radii=(scale * skeleton.radii).clip(analysis.smallest_radius))
        ratio = area / max(analysis.area(scaled), 1e-3 * area)
        if abs(ratio - 1) < _AREA_TOLERANCE:
            break
        if ratio < 1 and scale <= _LEAST_SCALE:
            return _cut_to_area(scaled, analysis, priority(scaled.centres))
        scale = max(scale * ratio**1.5, _LEAST_SCALE)
    return scaled


def _cut_to_area(skeleton: Skeleton, analysis: ProjectedAnalysis, priorities: Array) -> Skeleton:
    ranks = np.argsort(np.argsort(-priorities, kind="stable"))

    def area_up_to(rank: int) -> float:
        return analysis.area(skeleton.only(ranks <= rank))

    last = bisect_left(range(len(ranks)), analysis.domain.conductor_area, key=area_up_to)
    return skeleton.only(ranks <= last)
