"""The paper's recipe: each order keeps the best block of the order below, chosen in the limit of large kφ."""

import math

from core.models.base import Design, Objective, Values
from core.models.triangle_tree.theory import path_weights

# With K = kφ0: the best aspect times √K, the objective there times √K, and the best count1 over √(kφ1).
_ASPECT = {"entransy": 2 * math.sqrt(6 / 5), "mtd": 25.6 ** (1 / 6)}
_ELEMENT = {"entransy": math.sqrt(2 / 15), "mtd": 0.4 ** (5 / 6)}
_COUNT = {"entransy": math.sqrt(1 / 2), "mtd": 0.4 ** (1 / 3)}


def _higher_orders(order: int, given: Values, objective: Objective) -> dict[int, tuple[int, float]]:
    """Return each order's count, and the share of its conductor that the order below gets, from order 2 up."""
    # At order 1 the path adds as much as the elements do. `figure` is the objective times kφ, and a block's
    # height and length are over the square root of its area.
    figure = 2 * math.sqrt(2) * _ELEMENT[objective] / _COUNT[objective]
    length = math.sqrt(_COUNT[objective] * _ASPECT[objective] / math.sqrt(2))
    height = 2 / length
    steps = {}
    for level in range(2, order + 1):
        roots = {
            n: (math.sqrt(figure / n), height * math.sqrt((n - 1) / n * path_weights(n)[objective]))
            for n in ([given[f"count{level}"]] if f"count{level}" in given else range(2, 33, 2))
        }
        count, (blocks, path) = min(roots.items(), key=lambda item: sum(item[1]))
        steps[level] = count, blocks / (blocks + path)
        figure = (blocks + path) ** 2
        height, length = 2 * length / math.sqrt(count), height * math.sqrt(count) / 2
    return steps


def stepwise_design(inputs: Values, given: Values, objective: Objective) -> Design:
    """Return the recipe's design round the variables that are `given`."""
    order, k = inputs["order"], inputs["conductivity_ratio"]
    steps = _higher_orders(order, given, objective)
    design: Design = {}
    fraction = inputs["fraction"]
    for level in range(order, 0, -1):
        count, share = steps.get(level) or (2 * max(1, round(_COUNT[objective] * math.sqrt(k * fraction) / 2)), 0.5)
        floor = max((given.get(f"fraction{lower}", 0.0) for lower in range(level - 1)), default=0.0)
        below = share * fraction if share * fraction > floor else floor + share * (fraction - floor)
        design[f"count{level}"] = given.get(f"count{level}", count)
        design[f"fraction{level - 1}"] = fraction = given.get(f"fraction{level - 1}", below)
    design["aspect"] = given.get("aspect", _ASPECT[objective] / math.sqrt(k * fraction))
    return design
