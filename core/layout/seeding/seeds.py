"""The skeleton to start from: the best of several patterns of needles, or else the plain pour."""

import math
from bisect import bisect_left
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from core.geometry.shapes import Array, Shape
from core.layout.density import Density
from core.layout.physics.objective import Goal
from core.layout.seeding.needles import Needles, Pattern
from core.layout.seeding.patterns import try_patterns
from core.layout.shaping.gradient import Blurred
from core.layout.shaping.medial import skeleton_of
from core.layout.shaping.shaper import Shaper
from core.layout.skeleton import Skeleton, moved_into
from core.layout.symmetry import Piece
from core.monitor import Monitor

# The mesh cannot tell needles apart that are closer than this many of its spacings.
_CLOSEST_NEEDLES = 3.5
# The work is steps times unknowns.
_TRIAL_STEPS, _TRIAL_WORK = 10, 1.8e5
# Needles are shortened rather than thinned to under this share of what the density gave them.
_LEAST_SCALE = 0.5
_AREA_SLACK, _LIKELY_WIDTH = 0.02, 2.0
# In a stack, heat crowds under each needle, which the sheets cannot see. So needles further apart are charged for it.
_UNSEEN_CROWDING = 0.03


def best_seed(density: Density, pour: Shape, gradient: Blurred, goal: Goal, monitor: Monitor) -> Skeleton:
    piece, shaper = gradient.piece, Shaper(gradient, monitor)
    seeds: dict[float, Skeleton] = {}

    def score(skeleton: Skeleton, charge: float = 0.0) -> float:
        monitor.step("Trying branch patterns", 1 - 0.9 ** len(seeds))
        found = shaper.score(gradient(skeleton, goal)) + charge
        if found < min(seeds, default=math.inf):
            shaper.show(skeleton)
        seeds[found] = skeleton
        return found

    def score_pattern(needles: Needles, pattern: Pattern) -> float:
        charge = _UNSEEN_CROWDING * math.log(pattern.apart / closest) * piece.closed.any()
        return score(_sized(needles.skeleton(pattern, monitor), gradient, needles.richness), charge)

    def after_trial(skeleton: Skeleton) -> tuple[float, Skeleton]:
        monitor.check()
        return list(shaper.descend(skeleton, [goal] * _TRIAL_STEPS))[-1]

    closest = max(_CLOSEST_NEEDLES * gradient.spacing, piece.problem.feature)
    widest, is_wide = math.sqrt(piece.body.area) / 2, _sheds_heat_widely(piece)
    # Where all heat goes to sinks, the best needles are seldom much wider than the feature.
    likely = widest if is_wide else max(_LIKELY_WIDTH * piece.problem.feature * piece.body.area / piece.area, closest)
    for spreading in (False, True) if is_wide else (False,):
        needles = Needles(density, piece.mirrors, spreading=spreading)
        try_patterns(partial(score_pattern, needles), widest, likely, closest, bool(piece.mirrors))
    if len((poured := skeleton_of(pour, piece.window, gradient.spacing)).radii):
        score(shaper.legal(poured))
    # A coarse mesh has few needles, whose first score says less of what they will become. It is also quick.
    rivals = [seeds[key] for key in sorted(seeds)[: max(1, int(_TRIAL_WORK / (gradient.unknowns * _TRIAL_STEPS)))]]
    return min(map(after_trial, rivals), key=lambda tried: tried[0])[1] if len(rivals) > 1 else rivals[0]


def _sheds_heat_widely(piece: Piece) -> bool:
    return not piece.bare.is_flat or any(b.robin and b.side != "walls" for b in piece.bare.boundaries)


def _sized(skeleton: Skeleton, gradient: Blurred, worth: Callable[[Array], Array]) -> Skeleton:
    """Scale the radii to about the area. If that is not enough, keep only the discs of most worth."""
    skeleton, scale = replace(skeleton, centres=moved_into(skeleton.centres, gradient.piece.room)), 1.0
    area = gradient.piece.area
    for _ in range(6):
        found = replace(skeleton, radii=(scale * skeleton.radii).clip(gradient.thinnest))
        ratio = area / max(gradient.area(found), 1e-3 * area)
        if abs(ratio - 1) < _AREA_SLACK:
            break
        if ratio < 1 and scale <= _LEAST_SCALE:
            return _cut_down(found, gradient, np.argsort(np.argsort(-worth(found.centres), kind="stable")))
        scale = max(scale * ratio**1.5, _LEAST_SCALE)
    return found


def _cut_down(skeleton: Skeleton, gradient: Blurred, ranks: Array) -> Skeleton:
    def area(last: int) -> float:
        return gradient.area(skeleton.only(ranks <= last))

    return skeleton.only(ranks <= bisect_left(range(len(ranks)), gradient.piece.area, key=area))
