"""The first law for a solved problem: in a steady state, the heat that enters is the heat that leaves."""

import math
from collections.abc import Sequence
from typing import NamedTuple


class HeatBalance(NamedTuple):
    entering: float
    leaving: float

    @classmethod
    def of(cls, generated: float, outflows: Sequence[float]) -> "HeatBalance":
        """`generated` is the heat made inside. An outflow is negative where heat enters."""
        entering = generated - math.fsum(flow for flow in outflows if flow < 0)
        return cls(float(entering), math.fsum(flow for flow in outflows if flow > 0))
