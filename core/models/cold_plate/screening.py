"""The designs from which a search starts.

The rise often has two local minima: a few channels that run turbulent, and many narrow ones that run laminar. A search
that steps from count to count finds only the nearer, so a rough estimate over the whole range finds both first.
"""

import math
from collections.abc import Mapping

import numpy as np

from core.correlations.ducts import ENTRY, EXIT, bend_heads, friction_heads, local_nusselt
from core.errors import InfeasibleError
from core.geometry.shapes import Array
from core.models.cold_plate import channel_array
from core.models.cold_plate.channel_array import PlateDesign
from core.models.cold_plate.circuit import Circuit
from core.models.cold_plate.inputs import MM, ColdPlateInputs, Pattern, PlateDuty
from core.models.liquid.cell import MAX_ASPECT_RATIO, unit_cell
from core.models.parametric import SearchGoal

_GRID_COUNTS = 40
_GRID_WIDTHS = 40
_SPEED_ITERATIONS = 12
# A local minimum is the best of this many counts on either side.
_NEIGHBOURS = 2
_MAX_MINIMA = 3
# The estimate leaves out headers, forks and the map, so a minimum this many times the lowest could still be the best.
_DOUBT = 1.6


def first_counts(inputs: ColdPlateInputs, pattern: Pattern, goal: SearchGoal) -> list[int]:
    fixed = PlateDesign.of(goal.fixed)
    if fixed.channels:
        return [fixed.channels]
    # One channel has no bends or forks, and its minimum would hide those of the pattern itself.
    fewest = 1 if pattern == "parallel" else 2
    designs = promising_designs(inputs, pattern, fixed, {"channels": (fewest, math.inf), **goal.ranges})
    counts = [design.channels for design in designs]
    if pattern != "parallel" and max(counts) == 2:
        # The estimate leaves out the heat that bends and forks take, which can make a minimum further up.
        max_count = channel_array.span("channels", inputs.duty, inputs.feature, fixed)[1]
        return [2, round(math.sqrt(2 * max_count))]
    # The estimate knows little of bends, forks and headers, whose losses can leave only the fewest channels any good.
    is_doubtful = pattern != "parallel" or not keeps_pressure(inputs, pattern, designs[0])
    if is_doubtful and min(counts) > 2:
        counts.append(2)
    return counts


def keeps_pressure(inputs: ColdPlateInputs, pattern: Pattern, design: PlateDesign) -> bool:
    try:
        return Circuit.of(inputs.duty, pattern, design).flow.pressure_drop <= (inputs.max_pressure or math.inf)
    except InfeasibleError:
        return False


def promising_designs(
    inputs: ColdPlateInputs, pattern: Pattern, fixed: PlateDesign, ranges: Mapping[str, tuple[float, float]]
) -> list[PlateDesign]:
    """Return the even design at each local minimum, best first, among those that the user leaves open."""
    counts, widths = _grid(inputs, fixed, ranges)
    scores, pressure = _estimate(inputs.duty, pattern, counts, widths)
    if inputs.max_pressure:
        scores = scores * np.maximum(pressure / inputs.max_pressure, 1) ** 2
    best = scores.min(axis=1)
    padded = np.pad(best, _NEIGHBOURS, constant_values=np.inf)
    best_nearby = np.lib.stride_tricks.sliding_window_view(padded, 2 * _NEIGHBOURS + 1).min(axis=1)
    minima = sorted(np.flatnonzero(best <= best_nearby), key=lambda row: best[row])
    return [
        PlateDesign(int(counts[row, 0]), float(widths[row, scores[row].argmin()]))
        for row in minima[:_MAX_MINIMA]
        if best[row] <= _DOUBT * best.min()
    ]


def _grid(
    inputs: ColdPlateInputs, fixed: PlateDesign, ranges: Mapping[str, tuple[float, float]]
) -> tuple[Array, Array]:
    """Return the counts (counts, 1) and the widths (counts, widths) to try, both in geometric progression."""
    duty = inputs.duty
    max_count = channel_array.span("channels", duty, inputs.feature, fixed)[1]
    fewest, most = np.minimum(ranges.get("channels", (1, max_count)), max_count)
    counts = np.unique(np.geomspace(fewest, most, _GRID_COUNTS).round())[:, None]

    wall = inputs.feature or duty.depth / MAX_ASPECT_RATIO
    low, high = ranges.get("channel_width", (fixed.channel_width or wall, fixed.channel_width or math.inf))
    pitch = duty.width / counts
    widest = np.clip(pitch - wall, 1e-3 * pitch, high)
    fraction = np.linspace(0, 1, _GRID_WIDTHS)
    return counts, np.minimum(low, widest) ** (1 - fraction) * widest**fraction


def _estimate(duty: PlateDuty, pattern: Pattern, counts: Array, widths: Array) -> tuple[Array, Array]:
    """Return the outlet's rise per watt, R_cell·q″ + 1/(ṁ·cp), and the pressure drop, (ΣK + f·L/D)·ρ·V²/2."""
    supply = duty.supply
    coolant = supply.entering
    diameter = 2 * widths * duty.depth / (widths + duty.depth)
    aspect = np.minimum(widths / duty.depth, duty.depth / widths)
    relative_length = duty.length / diameter
    passes = counts if pattern == "serpentine" else np.ones_like(counts)
    area = widths * duty.depth * counts / passes * MM**2
    minor_losses = ENTRY + EXIT + 2 * bend_heads(math.pi / 2) * (passes - 1)
    if duty.port:
        minor_losses = minor_losses + (ENTRY + EXIT) * (area / (math.pi / 4 * (duty.port * MM) ** 2)) ** 2

    speed = supply.amount / area if supply.given == "flow" else np.ones_like(area)
    for _ in range(_SPEED_ITERATIONS):
        reynolds = coolant.density * speed * diameter * MM / coolant.viscosity
        heads = minor_losses + passes * friction_heads(reynolds, relative_length, aspect)
        pressure = heads * coolant.density * speed**2 / 2
        if supply.given == "flow":
            break
        if supply.given == "pressure":
            speed = speed * (supply.amount / pressure) ** (1 / 2)
        else:
            speed = speed * (supply.amount / pressure / (speed * area)) ** (1 / 3)

    h = local_nusselt(reynolds, coolant.prandtl, relative_length, aspect) * coolant.conductivity * MM / diameter
    cell = unit_cell(duty.section, widths, duty.width / counts, h)
    capacity_rate = speed * area * coolant.density * coolant.specific_heat
    return (cell.resistance + cell.ripple) * duty.heating.mean_flux + 1 / capacity_rate, pressure
