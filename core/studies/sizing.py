"""The least amount x of material whose best design keeps the limit: the lowest root of f(x) = ln(rise / allowed rise).

Each trial is a whole search. The rise is nearly a power of x, so the secant method in ln x needs only a few.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

# df/d(ln x), until two trials give a secant.
_FIRST_SLOPE = -0.6
_FLATTEST_SLOPE = -0.02
# In ln x.
_MOVE_LIMIT = 2.0
# After so many trials in a row on one side of the root, the secant has stalled, and the bracket is bisected.
_STALLED_TRIALS = 3
# A trial keeps this part of the amount's tolerance clear of the bracket's ends, so that it can close the bracket.
_CLEARANCE = 0.375
# The powers of two by which the start is scaled, while no design fits.
_DOUBLINGS = (1, -1, 2, -2, 3, -3, 4, 5, 6)
# Where no amount keeps the limit, the coolest is found to this ratio.
_COOLEST_RATIO = 1.045

Trials = dict[float, float]
"""f by amount, in the order of trial. It is infinite where no design fits."""


@dataclass(frozen=True)
class Sizing:
    """`hottest_rise` gives, for an amount from `low` to `high`, its optimum's rise in kelvin, or infinity.

    The search ends when the root is bracketed to three figures or to `amount_tolerance`, or when the rise is within
    `rise_tolerance` under the limit. Both are relative. `is_monotonic` says that more is never hotter. `advice` is for
    when no amount is enough.
    """

    hottest_rise: Callable[[float], float]
    start: float
    low: float
    high: float
    is_monotonic: bool
    amount_tolerance: float = 0.0
    rise_tolerance: float = 0.0
    max_trials: int = 60
    advice: str = ""


def least_sufficient(sizing: Sizing, allowed_rise: float) -> tuple[float, float]:
    """Return the least amount that keeps the limit, to three figures, or else the coolest. Its rise comes with it."""
    rises: dict[float, float] = {}
    trials: Trials = {}
    amount: float | None = _admissible(sizing, sizing.start)
    while amount is not None and amount not in trials and len(trials) < sizing.max_trials:
        rises[amount] = sizing.hottest_rise(amount)
        trials[amount] = math.log(rises[amount] / allowed_rise)
        amount = _next_amount(sizing, trials)
    best = _least_within_limit(trials) or min(trials, key=trials.__getitem__)
    return best, rises[best]


def _least_within_limit(trials: Trials) -> float | None:
    return min((amount for amount, excess in trials.items() if excess <= 0), default=None)


def _next_amount(sizing: Sizing, trials: Trials) -> float | None:
    """Return the amount to try next. None, or one that has been tried, ends the search."""
    upper = _least_within_limit(trials)
    if upper is None:
        return _towards_cooler(sizing, trials)
    if trials[upper] > -sizing.rise_tolerance:
        return None
    lower = max((amount for amount in trials if amount < upper), default=None)
    if lower is not None:
        return _within_bracket(sizing, trials, lower, upper)
    above = min((amount for amount in trials if amount > upper), default=None)
    return _admissible(sizing, min(_secant(sizing, trials, upper, above), _just_below(sizing, upper)))


def _within_bracket(sizing: Sizing, trials: Trials, lower: float, upper: float) -> float | None:
    if upper < (1 + sizing.amount_tolerance) * lower:
        return None
    sides = {excess > 0 for excess in list(trials.values())[-_STALLED_TRIALS:]}
    if len(sides) == 1 or math.isinf(trials[lower]):
        amount = math.sqrt(lower * upper)
    else:
        amount = _secant(sizing, trials, upper, lower)
    return _admissible(sizing, min(max(amount, _just_above(sizing, lower)), _just_below(sizing, upper)))


def _towards_cooler(sizing: Sizing, trials: Trials) -> float | None:
    """Look for any amount that keeps the limit. More is not always cooler, since wide paths stop fitting."""
    best = max(trials) if sizing.is_monotonic else min(trials, key=trials.__getitem__)
    if math.isinf(trials[best]) and not sizing.is_monotonic:
        scaled = (_admissible(sizing, sizing.start * 2.0**power) for power in _DOUBLINGS)
        return next((amount for amount in scaled if amount not in trials), None)
    below = max((amount for amount in trials if amount < best), default=None)
    above = min((amount for amount in trials if amount > best), default=None)
    if above is None:
        more = _admissible(sizing, max(_secant(sizing, trials, best, below), _just_above(sizing, best)))
        if more > best or sizing.is_monotonic:
            return more
    if below is None and (less := _admissible(sizing, best / 2)) < best:
        return less
    # The coolest amount lies between its neighbours, so halve the wider side.
    farther = max(below or best, above or best, key=lambda amount: abs(math.log(amount / best)))
    if max(farther / best, best / farther) < _COOLEST_RATIO:
        return None
    return _admissible(sizing, math.sqrt(best * farther))


def _secant(sizing: Sizing, trials: Trials, near: float, far: float | None) -> float:
    """Return where the line through two trials, in ln x, reaches the middle of the accepted band of rises."""
    slope = _FIRST_SLOPE
    if far is not None and math.isfinite(trials[far]):
        slope = min((trials[near] - trials[far]) / math.log(near / far), _FLATTEST_SLOPE)
    step = -(trials[near] + sizing.rise_tolerance / 2) / slope
    return near * math.exp(min(max(step, -_MOVE_LIMIT), _MOVE_LIMIT))


def _just_above(sizing: Sizing, amount: float) -> float:
    return amount + _least_step(sizing, amount)


def _just_below(sizing: Sizing, amount: float) -> float:
    # Under a power of ten, the third figure is worth a tenth as much.
    return amount - _least_step(sizing, 0.9999 * amount)


def _least_step(sizing: Sizing, amount: float) -> float:
    third_figure = 10.0 ** (math.floor(math.log10(amount)) - 2)
    return max(third_figure, _CLEARANCE * sizing.amount_tolerance * amount)


def _admissible(sizing: Sizing, amount: float) -> float:
    """Return the nearest amount in range, to three figures."""
    return float(f"{min(max(amount, sizing.low), sizing.high):.3g}")
