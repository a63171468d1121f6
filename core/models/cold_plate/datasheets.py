"""A cold plate's curves: temperature against flow and pump power, its pressure drop, and the patterns side by side."""

import contextlib
import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.correlations.validity import UNCERTAINTY
from core.errors import InfeasibleError
from core.models.base import Values
from core.models.cold_plate.circuit import Circuit
from core.models.cold_plate.patterns import PATTERNS
from core.models.cold_plate.theory import PlateTheory
from core.models.common import MAX_PATHS
from core.models.datasheet import Datasheet, Measure, Trace
from core.values import units
from core.values.numbers import percent, rounded

# As factors on the design's own.
_FLOWS = np.geomspace(0.3, 3, 21)
_PUMP_POWERS = np.geomspace(0.05, 20, 13)
_HOTTEST = Measure("Hottest point", units.TEMPERATURE)
_FLOW = Measure("Flow", units.FLOW)


def datasheets(circuit: Circuit, hottest: float) -> list[Datasheet]:
    flow, inlet = circuit.flow, circuit.duty.supply.inlet
    over_theory = hottest / PlateTheory(circuit).rises.hottest
    flows = (flow.volume * _FLOWS).tolist()
    circuits = [circuit.with_supply(replace(flow.supply, given="flow", amount=amount)) for amount in flows]

    def curve(film_factor: float) -> list[float]:
        return [inlet + over_theory * PlateTheory(other, film_factor).rises.hottest for other in circuits]

    low, high = curve(1 + UNCERTAINTY), curve(1 - UNCERTAINTY)
    temperatures = [
        Trace("This design", flows, curve(1)),
        Trace("Likely range", [*flows, math.nan, *flows], [*low, math.nan, *high], "band"),
        Trace("As it runs", [flow.volume], [inlet + hottest], "point"),
    ]
    pressures = [
        Trace("This design", flows, [other.flow.pressure_drop for other in circuits]),
        Trace("As it runs", [flow.volume], [flow.pressure_drop], "point"),
    ]
    return [
        Datasheet("Temperature against flow", _FLOW, _HOTTEST, temperatures),
        Datasheet("Pressure drop against flow", _FLOW, Measure("Pressure drop", units.PRESSURE), pressures),
    ]


def side_by_side(circuit: Circuit, hottest: float, best: Callable[[Values], tuple[Circuit, float]]) -> Datasheet:
    """Return this design against pump power, with each pattern's `best` even design at the pump power that it takes."""
    power, inlet = circuit.flow.pump_power, circuit.duty.supply.inlet
    powers = (power * _PUMP_POWERS).tolist()

    def curve(own: Circuit, rise: float) -> list[float]:
        over_theory = rise / PlateTheory(own).rises.hottest
        pumped = (own.with_supply(replace(own.duty.supply, given="pump_power", amount=amount)) for amount in powers)
        return [inlet + over_theory * PlateTheory(other).rises.hottest for other in pumped]

    rises: dict[str, float] = {}
    traces = []
    for pattern, label in PATTERNS.items():
        with contextlib.suppress(InfeasibleError):
            # One channel would be the same in every pattern.
            counts = None if pattern == "parallel" else (2, MAX_PATHS)
            drive = {"flow": None, "pressure": None, "pump_power": power}
            optimum, rises[pattern] = best({"pattern": pattern, "graded": False, "channels": counts, **drive})
            name = f"{label}, {optimum.array.count} × {rounded(float(optimum.array.widths[0]), 2)} mm"
            traces.append(Trace(name, powers, curve(optimum, rises[pattern])))
    traces += [
        Trace("This design", powers, curve(circuit, hottest), "band"),
        Trace("As it runs", [power], [inlet + hottest], "point"),
    ]
    axis = Measure("Pump power", units.POWER, log=True)
    return Datasheet("The patterns, against pump power", axis, _HOTTEST, traces, verdict(power, rises))


def verdict(power: float, rises: dict[str, float]) -> str:
    """Say how the patterns' hottest rises rank, and whether a tree pays."""
    if not rises:
        return "No even design keeps the limits at this pump power."
    first, *others = sorted(rises, key=lambda name: rises[name])
    behind = []
    for name in others:
        noun = "parallel one" if name == "parallel" else name
        behind.append(f"the {noun}'s rise is {percent(rises[name] / rises[first] - 1)} higher")
    behind += [f"no {name} design keeps the limits" for name in PATTERNS if name not in rises]
    return (
        f"At {units.POWER.show(power, digits=3)} of pump power, each with its best even channels, the {first} pattern "
        f"is the coolest: {', and '.join(behind)}. A tree {'pays' if first == 'tree' else 'does not pay'} here."
    )
