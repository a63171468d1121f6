"""A design's ducts, and the flow through them."""

import functools
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from core.conduction.ducts.flow import Flow, Supply, solve_flow
from core.conduction.ducts.network import Network
from core.correlations.ducts import ENTRY, EXIT
from core.errors import InfeasibleError
from core.geometry.shapes import Array
from core.models.cold_plate import patterns
from core.models.cold_plate.channel_array import ChannelArray, PlateDesign
from core.models.cold_plate.inputs import MM, Pattern, PlateDuty
from core.models.cold_plate.patterns import Routing
from core.numerics import root


@dataclass(frozen=True, eq=False)
class Circuit:
    """Where every channel is alike, only the first is solved, and the network has that many copies."""

    duty: PlateDuty
    pattern: Pattern
    array: ChannelArray

    @staticmethod
    def of(duty: PlateDuty, pattern: Pattern, design: PlateDesign) -> "Circuit":
        return _circuit(duty, pattern, design)

    def with_supply(self, supply: Supply) -> "Circuit":
        return replace(self, duty=replace(self.duty, supply=supply))

    @property
    def is_mirrored(self) -> bool:
        return self.pattern == "parallel" and self.duty.heating.is_even

    @property
    def copies(self) -> int:
        return self.array.count if self.is_mirrored and not self.duty.port else 1

    @cached_property
    def whole(self) -> Routing:
        return patterns.routed(self.pattern, self.duty, self.array)

    @cached_property
    def solved(self) -> Routing:
        if self.copies == 1:
            return self.whole
        return patterns.routed(self.pattern, self.duty, ChannelArray(self.array.edges[:2], self.array.widths[:1]))

    @property
    def channels(self) -> Array:
        return np.array(self.solved.channels)

    @cached_property
    def flow(self) -> Flow:
        duty = self.duty
        ports = (ENTRY + EXIT) / (math.pi / 4 * duty.port**2) ** 2 if duty.port else 0.0
        return solve_flow(Network(self.solved.ducts, duty.depth, MM, self.copies, duty.roughness, ports), duty.supply)


# A search asks for a design's fit, its pressure and its rises in turn.
@functools.lru_cache(maxsize=16)
def _circuit(duty: PlateDuty, pattern: Pattern, design: PlateDesign) -> Circuit:
    return Circuit(duty, pattern, ChannelArray.of(duty, design))


@functools.lru_cache(maxsize=64)
def narrowest_within(
    duty: PlateDuty, pattern: Pattern, count: int, low: float, high: float, max_pressure: float
) -> float:
    """Return the width from which even channels keep to a pressure drop, or `low` if none in the range does."""

    @functools.cache
    def excess(log_width: float) -> float:
        circuit = Circuit.of(duty, pattern, PlateDesign(count, low * math.exp(log_width)))
        return math.log(circuit.flow.pressure_drop / max_pressure) + 1e-7

    if low >= high:
        return low
    widest = math.log(high / low)
    try:
        if excess(0) <= 0 or excess(widest) > 0:
            return low
        return low * math.exp(root(excess, 0, widest, 1e-8))
    except InfeasibleError:
        return low
