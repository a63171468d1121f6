"""What a result says of a heat sink, beyond its rises."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from core.correlations.validity import SPREAD
from core.errors import InfeasibleError
from core.models.base import Description, SolvedDesign
from core.models.heat_sink import solid, theory
from core.models.heat_sink.cooling import Cooling
from core.models.heat_sink.duty import Duty
from core.models.heat_sink.profile import Profile
from core.monitor import Monitor
from core.numerics import power_law_root

_THINNEST_EXTRUDED = 0.8
_STRONG_FAN = 300


def describe(solved: SolvedDesign) -> Description:
    duty: Duty = solved.inputs["duty"]
    profile = Profile.of(duty, solved.design)
    state, solution, hottest = theory.balance(duty, profile), solved.solution, solved.rises.hottest
    cooling, gaps, outside = state.cooling, state.rise, state.rise
    if solution:
        gaps = float(solution.boundary_means[solid.GAPS])
        outside = gaps if duty.is_ducted else float(solution.boundary_means[solid.OUTSIDE])
    over_theory = hottest / theory.rises(duty, profile, state).hottest

    def by_theory(**changes: float) -> float:
        return over_theory * theory.rises(replace(duty, **changes), profile).hottest  # type: ignore[arg-type]

    physical = {
        "likely_range_C": [duty.ambient + _likely(by_theory, hottest, 1 + side * SPREAD) for side in (1, -1)],
        "mass_g": duty.density and 1000 * duty.density * profile.area * duty.length,
        "pressure_drop_Pa": cooling.pressure_drop(gaps) if cooling.flow else 0.0,
        "films_W_per_m2K": _films(cooling, gaps, outside),
    }
    derived = {"fin_efficiency": state.shedding.efficiency}
    if cooling.flow:
        physical |= {
            "air_flow_m3_per_h": 3600 * cooling.flow,
            "air_speed_m_per_s": cooling.flow / cooling.passages.frontal,
        }
        derived["reynolds"] = cooling.reynolds(gaps)
    if solved.given["limit"] is not None:
        physical["max_power_W"] = _most_power(solved, profile, lambda power: by_theory(power=power))
    warnings = cooling.warnings(gaps) + _practical_warnings(solved, profile, cooling, gaps)
    return Description(derived, physical, warnings, _notes(solved))


def theory_warnings(duty: Duty, profile: Profile) -> list[str]:
    if duty.heating.is_map:
        return ["The theory spreads a map's heat in the base alone, and only roughly, so use finite elements."]
    if duty.heating.flux.size > 1 and profile.area > 3 * profile.width * profile.base:
        return [
            "Most of the metal is in the fins, and the theory leaves out the heat that they spread along their "
            "length. It may read far too hot, so use finite elements."
        ]
    return []


def _likely(by_theory: Callable[..., float], hottest: float, factor: float) -> float:
    try:
        return by_theory(film_factor=factor)
    except InfeasibleError:
        # Air at another temperature has moved the crossing off the end of the fan's curve.
        return hottest / factor


def _films(cooling: Cooling, gaps: float, outside: float) -> dict[str, float]:
    films = {
        "in gaps": cooling.gap_convection(cooling.air(gaps), gaps),
        "in gaps, radiant": cooling.radiation(cooling.gap_emissivity, gaps),
    }
    if not cooling.flow:
        films["outside"] = cooling.open_convection(cooling.air(outside), outside)
        films["outside, radiant"] = cooling.radiation(cooling.duty.emissivity, outside)
    return films


def _most_power(solved: SolvedDesign, profile: Profile, by_theory: Callable[[float], float]) -> float | None:
    """Return the power at which the hottest point is on the limit. Finite elements solve at it, and correct it."""
    duty: Duty = solved.inputs["duty"]
    allowed = solved.given["limit"] - duty.ambient
    try:
        power = power_law_root(by_theory, allowed, duty.power, 0.8)
        if power and solved.solution:
            coarse, there = solved.solution.coarse, replace(duty, power=power)
            solution = coarse.variant(solid.problem(there, profile), Monitor())
            found = solid.rises(there, solution).hottest * solved.rises.hottest / solid.rises(duty, coarse).hottest
            power = power_law_root(by_theory, allowed * allowed / found, power, 0.8)
    except InfeasibleError:
        return None
    return power


def _practical_warnings(solved: SolvedDesign, profile: Profile, cooling: Cooling, rise: float) -> list[str]:
    duty, given, found = cooling.duty, solved.given, []
    thinnest = min(profile.tip, profile.base, profile.root_gap)
    if not given["feature"] and thinnest < _THINNEST_EXTRUDED:
        found.append(f"Its narrowest feature, {thinnest:.2g} mm, is too fine to extrude. Give the narrowest allowed.")
    if duty.speed and (drop := cooling.pressure_drop(rise)) > _STRONG_FAN:
        found.append(f"This speed takes {drop:,.0f} Pa, which few fans give. Give the fan's curve in place of a speed.")
    if fan := duty.fan:
        found += fan.warnings
        spare = cooling.passages.spare_pressure(cooling.air(cooling.fan_rise), fan)
        if np.count_nonzero(np.diff(spare > 0)) > 1:
            found.append("The fan's curve crosses the sink's more than once, so it may stall. The least flow is used.")
        is_near_end = cooling.flow < 1.1 * fan.flows[0] or (cooling.flow > 0.9 * fan.flows[-1] and fan.pressures[-1])
        if is_near_end or fan.pressures[-1] > fan.pressures[0] / 2:
            found.append(
                "The fan's curve stops short, and a design must meet it. A longer curve may allow a far better one."
            )
    if given["power_map"]:
        found += given["power_map"].over(duty.width, duty.length, scaled=bool(given["power"])).warnings
    return found


def _notes(solved: SolvedDesign) -> list[str]:
    duty: Duty = solved.inputs["duty"]
    notes = [f"The films come from correlations, which are good to about {SPREAD:.0%}: see the likely range."]
    if duty.is_ducted:
        notes.append("All of the air goes through the fins, as in a duct. Air that can go round them cools less.")
    else:
        notes.append("The fins' length stands upright, in open air. Lying flat or in a box, the sink runs hotter.")
    if duty.fan:
        notes.append(duty.fan.summary())
    if source := solved.given["power_map"]:
        cells = source.over(duty.width, duty.length, scaled=bool(solved.given["power"]))
        scaled = f", scaled to {duty.power:.4g} W" * (abs(duty.power / cells.total - 1) > 1e-6)
        notes.append(
            f"{cells.name} has {' × '.join(map(str, cells.grid.shape))} cells and {cells.total:.4g} W{scaled}."
        )
    elif not solved.given["source"]:
        notes.append("The whole base is heated. A smaller source runs hotter, and needs a thicker base.")
    if duty.heating.interface:
        paste = duty.power * duty.heating.mean_in_paste
        notes.append(f"The paste or pad adds {paste:.3g} K to the mean rise. The field shows the metal, without it.")
    if not duty.density:
        notes.append("For the mass, choose the metal by name, or give its density.")
    return notes
