"""A heat sink's curves: resistance against power and against air speed, and its pressure drop."""

import math
from dataclasses import replace

import numpy as np

from core.correlations.validity import UNCERTAINTY
from core.geometry.shapes import Array
from core.models.datasheet import Datasheet, Measure, Trace
from core.models.heat_sink import theory
from core.models.heat_sink.cross_section import SinkSection
from core.models.heat_sink.specification import SinkSpecification
from core.values import units

_RESISTANCE_POINTS = 25
_PRESSURE_POINTS = 401
# In m/s. The curve covers these speeds, and from half to twice the design's own.
_SLOW = 0.5
_FAST = 5
_RESISTANCE = Measure("Thermal resistance", units.RESISTANCE)


def datasheets(spec: SinkSpecification, section: SinkSection, hottest: float) -> list[Datasheet]:
    state = theory.steady_state(spec, section)
    correction = hottest / theory.rises(spec, section, state).hottest

    def resistances(variants: list[SinkSpecification], film_factor: float) -> list[float]:
        return [
            correction * theory.rises(replace(variant, film_factor=film_factor), section).hottest / variant.power
            for variant in variants
        ]

    def traces(x: Array, variants: list[SinkSpecification], own_x: float) -> list[Trace]:
        low, high = resistances(variants, 1 + UNCERTAINTY), resistances(variants, 1 - UNCERTAINTY)
        found = [
            Trace("This design", x.tolist(), resistances(variants, 1)),
            Trace("Likely range", [*x, math.nan, *x], [*low, math.nan, *high], "band"),
        ]
        if own_x:
            found.append(Trace("As it runs", [own_x], [hottest / spec.power], "point"))
        return found

    speed = state.air_side.approach_speed
    slowest = min(_SLOW, speed / 2) if speed else _SLOW
    speeds = np.geomspace(slowest, max(_FAST, 2 * speed), _RESISTANCE_POINTS)
    at_speeds = [replace(spec, speed=float(value), fan=None) for value in speeds]
    by_speed = Datasheet("In a duct", Measure("Air speed", units.SPEED), _RESISTANCE, traces(speeds, at_speeds, speed))
    if spec.is_ducted:
        return [by_speed, _pressures(spec, state)]
    powers = spec.power * np.geomspace(0.1, 3, _RESISTANCE_POINTS)
    at_powers = [replace(spec, power=float(power)) for power in powers]
    by_power = traces(powers, at_powers, spec.power)
    return [Datasheet("In still air", Measure("Power", units.POWER), _RESISTANCE, by_power), by_speed]


def _pressures(spec: SinkSpecification, state: theory.SteadyState) -> Datasheet:
    air_side, fan = state.air_side, spec.fan
    flows = np.linspace(0, fan.flows[-1] if fan else 2 * air_side.flow, _PRESSURE_POINTS)
    drops = air_side.pressure_drop_at(flows, state.gap_rise)
    shown = drops <= (1.2 * max(fan.pressures) if fan else math.inf)
    traces = [Trace("The fins take", flows[shown].tolist(), drops[shown].tolist())]
    if fan:
        traces.append(Trace("The fan gives", fan.flows, fan.pressures))
    traces.append(Trace("As it runs", [air_side.flow], [air_side.pressure_drop(state.gap_rise)], "point"))
    title = "Where the fan's curve crosses the sink's" if fan else "Pressure drop"
    return Datasheet(title, Measure("Air flow", units.AIR_FLOW), Measure("Pressure", units.AIR_PRESSURE), traces)
