"""The least conductor whose layout keeps the limit. Each trial is a whole search, so there are few."""

import math
from collections.abc import Callable

from core.errors import InfeasibleError
from core.values.numbers import percent

# Searches at neighbouring fractions differ by a percent or two anyway, so a finer answer would be chance.
_CLOSE_RISE, _CLOSE_FRACTION, _MOST_SEARCHES = 0.015, 1.04, 8
# The rise goes about as this power of the fraction, until two trials say better.
_FIRST_POWER = -0.6


def least_enough(excess: Callable[[float], float], fraction: float, least: float, most: float) -> float:
    """Return about the least fraction, to three figures, whose `excess` is not above zero.

    That is the logarithm of the rise over the rise allowed. The first trial is at `fraction`.
    """
    tried: dict[float, float] = {}
    for _ in range(_MOST_SEARCHES):
        if (fraction := float(f"{min(max(fraction, least), most):.3g}")) in tried:
            break
        tried[fraction] = excess(fraction)
        enough = min((own for own in tried if tried[own] <= 0), default=math.inf)
        scarce = max((own for own in tried if own < enough), default=0.0)
        if tried.get(enough, -math.inf) > -_CLOSE_RISE or enough < _CLOSE_FRACTION * scarce:
            break
        fraction = _next(tried, scarce, enough)
    if math.isinf(enough):
        coolest = min(tried, key=tried.__getitem__)
        raise InfeasibleError(
            f"limit: no fraction meets it. The coolest, at {100 * coolest:g}%, rises "
            f"{percent(math.expm1(tried[coolest]))} too much. Lower the power, or cool the part better.",
            "limit",
        )
    return enough


def _next(tried: dict[float, float], scarce: float, enough: float) -> float:
    """Take the rise as a power of the fraction, through the nearest two trials, and stay between these ends."""
    ends = [scarce, enough] if scarce in tried and enough in tried else list(tried)[-2:]
    near, far = ends[-1], ends[0]
    power = min((tried[near] - tried[far]) / math.log(near / far), -0.02) if near != far else _FIRST_POWER
    fraction = near * math.exp(max(min(-(tried[near] + _CLOSE_RISE / 2) / power, 2), -2))
    return min(max(fraction, 1.015 * scarce), enough / 1.015)
