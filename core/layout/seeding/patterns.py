"""Choosing how many needles to draw. Too few leave the base to carry the heat, and too many run out of conductor."""

import math
from collections.abc import Callable
from dataclasses import replace

from core.layout.seeding.needles import NeedlePattern

_COARSE_RATIO = 1.5  # from one pitch to the next
_FINE_RATIOS = (1.15, 1.07)
# Needles join when they have closed in, or at once, as the ribs of a leaf do.
_FORKS = (0.6, 1.6)
# So many times the largest pitch leaves a single needle.
_SINGLE_NEEDLE = 100
# Merits are logarithms. One this far above the best shows that closer needles will only be worse.
_HOPELESS = math.log(1.3)


def try_patterns(
    merit_of: Callable[[NeedlePattern], float], largest: float, likely: float, smallest: float, mirrored: bool
) -> None:
    """Call `merit_of` once for each pattern worth trying: a line search on the pitch, from `largest` to `smallest`.

    Pitches above the `likely` one are tried only while they gain.
    """
    merits: dict[NeedlePattern, float] = {}

    def attempt(pattern: NeedlePattern) -> float:
        if pattern not in merits:
            merits[pattern] = merit_of(pattern)
        return merits[pattern]

    def best() -> NeedlePattern:
        return min(merits, key=merits.__getitem__)

    def reduce_pitch(pattern: NeedlePattern, ratio: float, allowance: float) -> None:
        least = math.inf
        while (merit := attempt(pattern)) < least + allowance and pattern.pitch > smallest:
            least = min(least, merit)
            pattern = replace(pattern, pitch=max(pattern.pitch / ratio, smallest))

    skipped = max(0, math.floor(math.log(largest / likely, _COARSE_RATIO)))
    reduce_pitch(NeedlePattern(largest / _COARSE_RATIO**skipped), _COARSE_RATIO, _HOPELESS)
    while skipped and best().pitch == max(pattern.pitch for pattern in merits):
        skipped -= 1
        attempt(NeedlePattern(largest / _COARSE_RATIO**skipped))
    unforked = best()
    for fork in _FORKS:
        reduce_pitch(replace(unforked, fork=fork), _COARSE_RATIO, 0.0)
    if mirrored:
        reduce_pitch(replace(best(), axial=True), math.sqrt(_COARSE_RATIO), 0.0)
    # Scarce conductor may do best as one whole needle, and not as stumps of several.
    merit_of(NeedlePattern(_SINGLE_NEEDLE * largest))
    for ratio in _FINE_RATIOS:
        middle = best()
        for factor in (ratio, 1 / ratio):
            attempt(replace(middle, pitch=middle.pitch * factor))
