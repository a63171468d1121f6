"""The designs from which a search starts.

The rise often has two hollows: a few channels that run turbulent, and many narrow ones that run laminar. A search
that steps from count to count finds only the nearer, so a rough estimate over the whole range finds both first.
"""

import math

import numpy as np

from core.correlations.ducts import ENTRY, EXIT, bend_heads, friction_heads, local_nusselt
from core.errors import InfeasibleError
from core.models.base import Design, Values
from core.models.cold_plate import lanes
from core.models.cold_plate.circuit import Circuit
from core.models.cold_plate.duty import MM, Duty
from core.models.liquid.cell import SLENDEREST, unit_cell
from core.models.parametric import SearchGoal

_COUNTS, _WIDTHS, _STEPS = 40, 40, 12
# The estimate leaves out headers, forks and the map, so a hollow this much worse could still be the best.
_RIVAL = 1.6


def first_counts(inputs: Values, pattern: str, goal: SearchGoal) -> list[int]:
    # One channel has no bends or forks, and its hollow would hide those of the pattern itself.
    ranges = {"channels": (1 if pattern == "parallel" else 2, math.inf), **goal.ranges}
    designs = promising_designs(inputs, pattern, goal.fixed, ranges)
    counts = [design["channels"] for design in designs]
    if pattern != "parallel" and max(counts) == 2:
        # The estimate leaves out the heat that bends and forks take, which can make a hollow further up.
        most = lanes.span("channels", inputs["duty"], inputs["feature_ratio"], goal.fixed)[1]
        return [2, round(math.sqrt(2 * most))]
    # The estimate knows little of bends, forks and headers, whose losses can leave only the fewest channels any good.
    is_doubtful = pattern != "parallel" or not keeps_pressure(inputs, pattern, designs[0])
    return counts + [2] * (min(counts) > 2 and is_doubtful)


def keeps_pressure(inputs: Values, pattern: str, design: Design) -> bool:
    try:
        return Circuit.of(inputs["duty"], pattern, design).flow.pressure_drop <= (inputs["max_pressure"] or math.inf)
    except InfeasibleError:
        return False


def promising_designs(inputs: Values, pattern: str, fixed: Values, ranges: Values) -> list[Design]:
    """Return the even design at the bottom of each hollow, best first, among those that the user leaves open."""
    duty: Duty = inputs["duty"]
    feature, most_pressure = inputs["feature_ratio"], inputs["max_pressure"]
    most, wall = lanes.span("channels", duty, feature, fixed)[1], feature or duty.depth / SLENDEREST
    fewest, most = np.minimum(ranges.get("channels", (1, most)), most)
    widths = ranges.get("channel_width") or (fixed.get("channel_width", wall), fixed.get("channel_width", math.inf))
    count = np.unique(np.geomspace(fewest, most, _COUNTS).round())[:, None]
    pitch, supply, coolant = duty.width / count, duty.supply, duty.supply.entering
    widest = np.clip(pitch - wall, 1e-3 * pitch, widths[1])
    width = np.minimum(widths[0], widest) ** (1 - (share := np.linspace(0, 1, _WIDTHS))) * widest**share
    diameter = 2 * width * duty.depth / (width + duty.depth)
    aspect, slender = np.minimum(width / duty.depth, duty.depth / width), duty.length / diameter
    passes = count if pattern == "serpentine" else np.ones_like(count)
    area = width * duty.depth * count / passes * MM**2
    ports = (ENTRY + EXIT) * (area / (math.pi / 4 * (duty.port * MM) ** 2)) ** 2 if duty.port else 0.0
    ends = ENTRY + EXIT + 2 * bend_heads(math.pi / 2) * (passes - 1) + ports

    speed = supply.amount / area if supply.given == "flow" else np.ones_like(area)
    for _ in range(1 if supply.given == "flow" else _STEPS):
        reynolds = coolant.density * speed * diameter * MM / coolant.viscosity
        pressure = (ends + passes * friction_heads(reynolds, slender, aspect)) * coolant.density * speed**2 / 2
        if supply.given != "flow":
            is_pressure = supply.given == "pressure"
            speed = speed * (supply.amount / pressure / (1 if is_pressure else speed * area)) ** (1 / (3 - is_pressure))

    film = local_nusselt(reynolds, coolant.prandtl, slender, aspect) * coolant.conductivity * MM / diameter
    mean, ripple, _ = unit_cell(duty.section, width, pitch, film)
    rise = (mean + ripple) * duty.heating.mean_flux + 1 / (speed * area * coolant.density * coolant.specific_heat)
    excess = np.maximum(pressure / most_pressure, 1) if most_pressure else 1
    scores = rise * excess**2
    best, width = scores.min(axis=1), width[np.arange(len(count)), scores.argmin(axis=1)]
    beside = np.pad(best, 2, constant_values=np.inf)
    lowest = np.flatnonzero(best <= np.lib.stride_tricks.sliding_window_view(beside, 5).min(axis=1))
    kept = [i for i in sorted(lowest, key=best.__getitem__)[:3] if best[i] <= _RIVAL * best.min()]
    return [{"channels": int(count[i, 0]), "channel_width": float(width[i])} for i in kept]
