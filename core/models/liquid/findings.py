"""What a result says of a part's coolant, and what it warns of."""

from collections.abc import Callable
from dataclasses import replace

from core.conduction.ducts.flow import Flow, Supply
from core.conduction.solution import Solution
from core.correlations.ducts import LAMINAR, TURBULENT
from core.correlations.validity import UNCERTAINTY, Validity
from core.geometry.shapes import Array
from core.models.base import SolvedDesign
from core.models.liquid.declared import Requirements
from core.monitor import Monitor
from core.numerics import power_law_root
from core.values import units
from core.values.coolants import fluid_code, temperature_range
from core.values.numbers import percent, rounded

CORRELATIONS_NOTE = (
    f"The heat transfer coefficients come from correlations, which are good to about {UNCERTAINTY:.0%}: see the "
    "likely range."
)
ASSUMPTIONS = (
    "The coolant keeps one phase, and its properties are those at its mean temperature.",
    "Each straight duct has one heat transfer coefficient round its section, and starts afresh at a bend or fork.",
    "The pump power is hydraulic: the pump's own losses, and those of hoses and fittings, are left out.",
)
# An ordinary end mill reaches about this many diameters deep.
_END_MILL_DEPTH = 5
# In kelvin above the freezing point.
_NEAR_FREEZING = 5
# The slowest channel's speed over the fastest one's.
_MALDISTRIBUTION = 0.5
# In pascals: what few pumps give, and what compresses a gas by a tenth.
_HIGH_PRESSURE = 5e5
_COMPRESSIBLE = 1e4
_GNIELINSKI = Validity("Gnielinski's correlation", "Reynolds", 0, 5e6)
_MAX_RELATIVE_ROUGHNESS = 0.05
# The likely range is shown in whole degrees.
_RANGE_ACCURACY = 1e-3


def flow_figures(flow: Flow, channels: Array) -> dict[str, float]:
    """Return the figures of a flow. `channels` are the ducts that the fractions and Reynolds number are of."""
    fractions = abs(flow.fractions[channels]) / flow.network.copies
    return {
        "flow_rate_L_per_min": flow.volume * 60_000,
        "pressure_drop_Pa": flow.pressure_drop,
        "pump_power_W": flow.pump_power,
        "outlet_temperature_C": flow.supply.inlet + flow.outlet_rise,
        "reynolds": float(flow.reynolds[channels].max()),
        "least_flow_share": float(fractions.min()),
        "greatest_flow_share": float(fractions.max()),
    }


def likely_range(
    solved: SolvedDesign, by_theory: Callable[[float], float], hottest_of: Callable[[Solution], float]
) -> list[float]:
    """Return the hottest temperature with every heat transfer coefficient higher, and lower.

    `by_theory` gives the hottest rise for a factor on the coefficients.
    """
    solution, scale = solved.solution, solved.scale
    assert scale

    def hottest(factor: float) -> float:
        if solution is None:
            return by_theory(factor)
        coarse, problem = solution.coarse, solution.problem
        assert problem.coupling
        other = replace(problem, coupling=problem.coupling.with_films_times(factor))
        return solved.rises.hottest * hottest_of(coarse.variant(other, Monitor(), _RANGE_ACCURACY)) / hottest_of(coarse)

    # Outside its range a theory can read hotter with a higher coefficient.
    rises = [solved.rises.hottest, hottest(1 + UNCERTAINTY), hottest(1 - UNCERTAINTY)]
    return [scale.sink + scale.kelvin * rise for rise in (min(rises), max(rises))]


def maximum_power(
    solved: SolvedDesign, limit: float | None, by_theory: Callable[[float], float]
) -> dict[str, float | None]:
    """Return the power that meets the limit, if there is one. `by_theory` is in proportion to the rise at a power.

    The coolant thins as it warms, so the rise is not quite in step with the power.
    """
    scale = solved.scale
    if limit is None or not scale:
        return {}
    allowed = (limit - scale.sink) / (solved.rises.hottest * scale.kelvin) * by_theory(scale.power)
    return {"max_power_W": power_law_root(by_theory, allowed, scale.power, 1.0)}


def manufacturing_notes(requirements: Requirements, supply: Supply, lid: float) -> list[str]:
    notes = []
    if (requirements.limit or 0) >= 100 and fluid_code(supply.coolant) != "Air":
        notes.append("The limit is past where water boils, and the maximum power leaves boiling out.")
    if not lid:
        notes.append("The cover does not conduct, and is left out of the mass and the solids.")
    if not requirements.density:
        notes.append("For the mass, choose the metal by name, or give its density.")
    return notes


def flow_warnings(flow: Flow, channels: Array, hottest_metal: float, max_pressure: float | None) -> list[str]:
    """Return the warnings of a flow, given the metal's highest temperature in °C."""
    network, reynolds = flow.network, float(flow.reynolds[channels].max())
    found = _phase_warnings(flow, hottest_metal) + _GNIELINSKI.warnings(reynolds)
    if LAMINAR < reynolds < TURBULENT:
        found.append(
            f"At a Reynolds number of {rounded(reynolds, 3)} the flow is between laminar and turbulent. The heat "
            "transfer coefficient is interpolated there, and is less sure than the likely range says."
        )
    if reynolds > LAMINAR and network.roughness > _MAX_RELATIVE_ROUGHNESS * network.diameter.min():
        found.append(
            f"The roughness is over {_MAX_RELATIVE_ROUGHNESS:.0%} of a channel's size, which is past Colebrook's range."
        )
    speeds = flow.fractions[channels] / network.area[channels]
    least = speeds.min() / speeds.max()
    if network.regain.any() and least < _MALDISTRIBUTION:
        how = f"at {percent(least)} of the fastest one's speed" if least > 0 else "backwards"
        found.append(f"The slowest channel runs {how}. A larger port lessens the headers' part in that.")
    if not max_pressure and flow.supply.given != "pressure" and flow.pressure_drop > _HIGH_PRESSURE:
        found.append(
            f"It takes {units.PRESSURE.show(flow.pressure_drop, digits=3)}, which few pumps give. Give the greatest "
            "pressure drop allowed."
        )
    narrowest = float(network.width[channels].min())
    if network.depth > _END_MILL_DEPTH * narrowest * (1 + 1e-9):
        cutter_depth = units.LENGTH.show(_END_MILL_DEPTH * narrowest * network.metres, digits=3)
        found.append(
            f"A channel is {rounded(network.depth / narrowest, 3)} times as deep as it is wide, which is too deep for "
            f"its cutter: an ordinary end mill reaches about {cutter_depth}. Saw, skive or etch it, or "
            "make it wider."
        )
    return found


def _phase_warnings(flow: Flow, hottest_metal: float) -> list[str]:
    supply, boiling = flow.supply, flow.coolant.boiling
    outlet = supply.inlet + flow.outlet_rise
    freezing, highest = temperature_range(supply.coolant)
    if not boiling:
        found = []
        if outlet > highest:
            found.append(f"There are no properties above {highest:.0f} °C, so those are used.")
        if flow.pressure_drop > _COMPRESSIBLE:
            found.append("The gas is taken as incompressible, which it is not at this pressure drop.")
        return found
    found = boiling_warnings(boiling, outlet, hottest_metal)
    if supply.inlet < freezing + _NEAR_FREEZING:
        found.append(
            f"The coolant could freeze: it enters only {supply.inlet - freezing:.1f} K above its freezing point, and "
            "a chiller's wall is colder than that. Add glycol, or warm it."
        )
    return found


def boiling_warnings(boiling: float | None, outlet: float, hottest_metal: float) -> list[str]:
    if not boiling or max(outlet, hottest_metal) < boiling:
        return []
    verb, where = ("would", "outlet") if outlet >= boiling else ("could", "solid")
    return [f"The coolant {verb} boil: the {where} passes {boiling:g} °C, where water boils at 1 atm."]
