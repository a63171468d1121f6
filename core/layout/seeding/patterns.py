"""Choosing how many needles to draw. Too few leave the base to carry the heat, and too many run out of conductor."""

import math
from collections.abc import Callable
from dataclasses import replace

from core.layout.seeding.needles import Pattern

_WIDE_RATIO, _FINE_RATIOS = 1.5, (1.15, 1.07)
# Needles join when they have closed in, or at once, as the ribs of a leaf do.
_FORKS = (0.6, 1.6)
_ALONE = 100
# Scores are logarithms. One this far above the best shows that closer needles will only be worse.
_HOPELESS = math.log(1.3)


def try_patterns(
    score: Callable[[Pattern], float], widest: float, likely: float, closest: float, mirrored: bool
) -> None:
    """Call `score` once for each pattern worth trying, guided by the scores so far.

    Needles further apart than is `likely` are tried only while they gain.
    """
    scores: dict[Pattern, float] = {}

    def attempt(pattern: Pattern) -> float:
        if pattern not in scores:
            scores[pattern] = score(pattern)
        return scores[pattern]

    def best() -> Pattern:
        return min(scores, key=scores.__getitem__)

    def close_in(pattern: Pattern, ratio: float, tolerance: float) -> None:
        least = math.inf
        while (found := attempt(pattern)) < least + tolerance and pattern.apart > closest:
            least, pattern = min(least, found), replace(pattern, apart=max(pattern.apart / ratio, closest))

    skipped = max(0, math.floor(math.log(widest / likely, _WIDE_RATIO)))
    close_in(Pattern(widest / _WIDE_RATIO**skipped), _WIDE_RATIO, _HOPELESS)
    while skipped and best().apart == max(pattern.apart for pattern in scores):
        skipped -= 1
        attempt(Pattern(widest / _WIDE_RATIO**skipped))
    plain = best()
    for fork in _FORKS:
        close_in(replace(plain, fork=fork), _WIDE_RATIO, 0.0)
    if mirrored:
        close_in(replace(best(), axial=True), math.sqrt(_WIDE_RATIO), 0.0)
    # Scarce conductor may do best as one whole needle, and not as stumps of several.
    score(Pattern(_ALONE * widest))
    for ratio in _FINE_RATIOS:
        middle = best()
        for factor in (ratio, 1 / ratio):
            attempt(replace(middle, apart=middle.apart * factor))
