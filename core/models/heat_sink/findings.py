"""What a result says of a heat sink, beyond its rises."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from core.correlations.validity import UNCERTAINTY
from core.errors import InfeasibleError
from core.models.air_inputs import FILMS, LIKELY_RANGE
from core.models.base import Description, SolvedDesign
from core.models.heat_sink import solid, theory
from core.models.heat_sink.air_side import AirSide
from core.models.heat_sink.cross_section import SinkSection
from core.models.heat_sink.specification import HeatSinkInputs, SinkSpecification
from core.models.metal import MASS
from core.monitor import Monitor
from core.numerics import power_law_root
from core.values.fans import FanCurve

# In mm.
_THINNEST_EXTRUDED = 0.8
# In Pa.
_STRONG_FAN = 300
# In still air the rise goes roughly as this power of the heat.
_RISE_EXPONENT = 0.8

HottestRise = Callable[[SinkSpecification], float]
"""Gives this design's hottest rise in other conditions: the theory's, scaled to pass through the result."""


def describe(solved: SolvedDesign[HeatSinkInputs]) -> Description:
    inputs, solution, hottest = solved.inputs, solved.solution, solved.rises.hottest
    spec = inputs.spec
    section = SinkSection.of(spec, solved.design)
    state = theory.steady_state(spec, section)
    air_side = state.air_side
    gap_rise = outer_rise = state.gap_rise
    if solution:
        gap_rise = float(solution.boundary_means[solid.GAPS])
        outer_rise = gap_rise if spec.is_ducted else float(solution.boundary_means[solid.OUTSIDE])
    correction = hottest / theory.rises(spec, section, state).hottest

    def hottest_rise(other: SinkSpecification) -> float:
        return correction * theory.rises(other, section).hottest

    physical: dict[str, Any] = {
        LIKELY_RANGE.name: _likely_range(spec, hottest, hottest_rise),
        MASS.name: 1000 * spec.density * section.area * spec.length if spec.density else None,
        "pressure_drop_Pa": air_side.pressure_drop(gap_rise) if air_side.flow else 0.0,
        FILMS.name: _films(air_side, gap_rise, outer_rise),
    }
    derived = {"fin_efficiency": state.conductance.efficiency}
    if air_side.flow:
        physical["air_flow_m3_per_h"] = 3600 * air_side.flow
        physical["air_speed_m_per_s"] = air_side.approach_speed
        derived["reynolds"] = air_side.reynolds(gap_rise)
    if inputs.limit is not None:
        physical["max_power_W"] = _max_power(solved, section, inputs.limit - spec.ambient, hottest_rise)
    warnings = air_side.warnings(gap_rise) + _practical_warnings(inputs, section, air_side, gap_rise)
    return Description(derived, physical, warnings, _notes(spec))


def theory_warnings(spec: SinkSpecification, section: SinkSection) -> list[str]:
    if spec.power_map:
        return ["The theory spreads a map's heat in the base alone, and only roughly, so use finite elements."]
    if spec.source_side and section.area > 3 * section.width * section.base:
        return [
            "Most of the metal is in the fins, and the theory leaves out the heat that they spread along their "
            "length. It may read far too hot, so use finite elements."
        ]
    return []


def _likely_range(spec: SinkSpecification, hottest: float, hottest_rise: HottestRise) -> list[float]:
    temperatures = []
    for factor in (1 + UNCERTAINTY, 1 - UNCERTAINTY):
        try:
            rise = hottest_rise(replace(spec, film_factor=factor))
        except InfeasibleError:
            # Air at another temperature has moved the operating point off the end of the fan's curve.
            rise = hottest / factor
        temperatures.append(spec.ambient + rise)
    return temperatures


def _films(air_side: AirSide, gap_rise: float, outer_rise: float) -> dict[str, float]:
    films = {
        "in gaps": air_side.gap_convection(gap_rise),
        "in gaps, radiant": air_side.radiation(air_side.gap_emissivity, gap_rise),
    }
    if not air_side.flow:
        films["outside"] = air_side.outer_convection(outer_rise)
        films["outside, radiant"] = air_side.radiation(air_side.spec.emissivity, outer_rise)
    return films


def _max_power(
    solved: SolvedDesign[HeatSinkInputs], section: SinkSection, allowed_rise: float, hottest_rise: HottestRise
) -> float | None:
    """Return the power at which the hottest point is on the limit. Finite elements solve at it, and correct it."""
    spec = solved.inputs.spec

    def power_for(rise: float, start: float) -> float | None:
        return power_law_root(lambda power: hottest_rise(replace(spec, power=power)), rise, start, _RISE_EXPONENT)

    try:
        power = power_for(allowed_rise, spec.power)
        if not power or not solved.solution:
            return power
        coarse, at_power = solved.solution.coarse, replace(spec, power=power)
        coarse_rise = solid.rises(at_power, coarse.variant(solid.problem(at_power, section), Monitor())).hottest
        rise = coarse_rise * solved.rises.hottest / solid.rises(spec, coarse).hottest
        return power_for(allowed_rise * allowed_rise / rise, power)
    except InfeasibleError:
        return None


def _practical_warnings(inputs: HeatSinkInputs, section: SinkSection, air_side: AirSide, gap_rise: float) -> list[str]:
    spec = inputs.spec
    found = []
    thinnest = min(section.tip, section.base, section.root_gap)
    if not inputs.feature and thinnest < _THINNEST_EXTRUDED:
        found.append(f"Its narrowest feature, {thinnest:.2g} mm, is too fine to extrude. Give the narrowest allowed.")
    if spec.speed and (drop := air_side.pressure_drop(gap_rise)) > _STRONG_FAN:
        found.append(f"This speed takes {drop:,.0f} Pa, which few fans give. Give the fan's curve in place of a speed.")
    if spec.fan:
        found += _fan_warnings(spec.fan, air_side)
    if spec.power_map:
        found += spec.power_map.warnings
    return found


def _fan_warnings(fan: FanCurve, air_side: AirSide) -> list[str]:
    found = list(fan.warnings)
    excess = air_side.channels.excess_pressure(air_side.air(air_side.fan_rise), fan)
    crossings = np.count_nonzero(np.diff(excess > 0))
    if crossings > 1:
        found.append("The fan's curve crosses the sink's more than once, so it may stall. The least flow is used.")
    runs_near_start = air_side.flow < 1.1 * fan.flows[0]
    runs_near_cut_end = air_side.flow > 0.9 * fan.flows[-1] and fan.pressures[-1] > 0
    ends_at_high_pressure = fan.pressures[-1] > fan.pressures[0] / 2
    if runs_near_start or runs_near_cut_end or ends_at_high_pressure:
        found.append(
            "The fan's curve stops short, and a design must meet it. A longer curve may allow a far better one."
        )
    return found


def _notes(spec: SinkSpecification) -> list[str]:
    notes = [
        f"The heat transfer coefficients come from correlations, which are good to about {UNCERTAINTY:.0%}: "
        "see the likely range."
    ]
    if spec.is_ducted:
        notes.append("All of the air goes through the fins, as in a duct. Air that can go round them cools less.")
    else:
        notes.append("The fins' length stands upright, in open air. Lying flat or in a box, the sink runs hotter.")
    if spec.fan:
        notes.append(spec.fan.summary())
    if spec.power_map:
        rows, columns = spec.power_map.grid.shape
        note = f"{spec.power_map.name} has {rows} × {columns} cells and {spec.power_map.total:.4g} W"
        if abs(spec.power / spec.power_map.total - 1) > 1e-6:
            note += f", scaled to {spec.power:.4g} W"
        notes.append(f"{note}.")
    elif not spec.source_side:
        notes.append("The whole base is heated. A smaller source runs hotter, and needs a thicker base.")
    if spec.source.contact_resistance:
        rise = spec.power * spec.source.mean_contact_rise
        notes.append(f"The paste or pad adds {rise:.3g} K to the mean rise. The field shows the metal, without it.")
    if not spec.density:
        notes.append("For the mass, choose the metal by name, or give its density.")
    return notes
