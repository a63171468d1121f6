"""The paper's recipe: each order keeps the best construct of the order below, chosen in the limit of large kφ.

In that limit an objective goes as 1/(kφ). If the constructs below get the fraction x of an order's conductor, its
objective times kφ is B²/x + P²/(1 − x), from those constructs and from its path. The least is (B + P)², at
x = B/(B + P).
"""

import math
from typing import NamedTuple

from core.models.base import Design, Objective, Values
from core.models.triangle_tree.constructs import TriangleTreeInputs
from core.models.triangle_tree.theory import path_weights

# The triangle's best aspect, times √(kφ₀).
_BEST_ASPECT = {"entransy": 2 * math.sqrt(6 / 5), "mtd": 25.6 ** (1 / 6)}
# The triangle's objective at that aspect, times √(kφ₀).
_TRIANGLE_OBJECTIVE = {"entransy": math.sqrt(2 / 15), "mtd": 0.4 ** (5 / 6)}
# The best count of order 1, over √(kφ₁).
_BEST_FIRST_COUNT = {"entransy": math.sqrt(1 / 2), "mtd": 0.4 ** (1 / 3)}
# Those tried from order 2 up.
_COUNTS = range(2, 33, 2)


class _Assembly(NamedTuple):
    """One order's choice: its count, and the fraction x of its conductor that goes to the order below."""

    copies: int
    fraction_below: float


def _higher_orders(top: int, fixed: Values, objective: Objective) -> dict[int, _Assembly]:
    """Return each order's choice from order 2 up, which does not depend on kφ."""
    # These start as order 1's, where the path adds as much as the triangles do. The objective is times kφ, and the
    # height and length are over the square root of the construct's area.
    scaled_objective = 2 * math.sqrt(2) * _TRIANGLE_OBJECTIVE[objective] / _BEST_FIRST_COUNT[objective]
    length = math.sqrt(_BEST_FIRST_COUNT[objective] * _BEST_ASPECT[objective] / math.sqrt(2))
    height = 2 / length
    assemblies = {}
    for order in range(2, top + 1):
        name = f"count{order}"
        counts = [fixed[name]] if name in fixed else _COUNTS
        terms = {
            n: (math.sqrt(scaled_objective / n), height * math.sqrt((n - 1) / n * path_weights(n)[objective]))
            for n in counts
        }
        count, (from_below, from_path) = min(terms.items(), key=lambda item: sum(item[1]))
        assemblies[order] = _Assembly(count, from_below / (from_below + from_path))
        scaled_objective = (from_below + from_path) ** 2
        height, length = 2 * length / math.sqrt(count), height * math.sqrt(count) / 2
    return assemblies


def _first_order(k_phi: float, objective: Objective) -> _Assembly:
    pairs = max(1, round(_BEST_FIRST_COUNT[objective] * math.sqrt(k_phi) / 2))
    return _Assembly(2 * pairs, 0.5)


def stepwise_design(inputs: TriangleTreeInputs, fixed: Values, objective: Objective) -> Design:
    """Return the recipe's design round the variables that are `fixed`."""
    higher = _higher_orders(inputs.order, fixed, objective)
    k, fraction = inputs.conductivity_ratio, inputs.fraction
    design: Design = {}
    for order in range(inputs.order, 0, -1):
        count, fraction_below = higher[order] if order > 1 else _first_order(k * fraction, objective)
        # Each order needs more conductor than any fixed order below it has.
        lower_bound = max((fixed.get(f"fraction{lower}", 0.0) for lower in range(order - 1)), default=0.0)
        below = fraction_below * fraction
        if below <= lower_bound:
            below = lower_bound + fraction_below * (fraction - lower_bound)
        fraction = fixed.get(f"fraction{order - 1}", below)
        design[f"count{order}"] = fixed.get(f"count{order}", count)
        design[f"fraction{order - 1}"] = fraction
    design["aspect"] = fixed.get("aspect", _BEST_ASPECT[objective] / math.sqrt(k * fraction))
    return design
