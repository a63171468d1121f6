"""The inputs and outputs of a liquid-cooled part."""

import math
from dataclasses import dataclass, replace

from core.conduction.ducts.flow import Supply
from core.errors import InputError
from core.models import common, metal
from core.models.air_inputs import LIKELY_RANGE
from core.models.base import Output, Values
from core.models.inputs import CoolantInput, FlowInput, Number
from core.values import units
from core.values.coolants import coolant_at

_ONE_OF = "Give one of flow, pressure and pump power."

COOLANT = CoolantInput("coolant", "Coolant", "Its properties are CoolProp's, at 1 atm.")
INLET = replace(common.SINK, label="Inlet temperature", help="The coolant's temperature where it enters.")
FLOW = FlowInput("flow", "Flow", f"By volume at the inlet, or by mass. {_ONE_OF}", optional=True, low=1e-12, high=10)
PRESSURE = Number(
    "pressure",
    "Pressure drop",
    f"From inlet to outlet. {_ONE_OF}",
    optional=True,
    low=1e-6,
    high=1e9,
    kind=units.PRESSURE,
    instead_of=("flow",),
)
PUMP_POWER = replace(
    common.POWER,
    name="pump_power",
    label="Pump power",
    help=f"Flow rate times pressure drop, before the pump's own losses. {_ONE_OF}",
    optional=True,
    instead_of=("flow", "pressure"),
)
DRIVES = (FLOW, PRESSURE, PUMP_POWER)
MAX_PRESSURE = replace(
    PRESSURE,
    name="max_pressure",
    label="Greatest pressure drop",
    help="No search goes above it.",
    affects="search",
    bounds="most",
    instead_of=(),
)
FLOOR = replace(common.length("floor", "Floor", "The metal under the channels.", "f"), low=1e-6, high=1)
LID = replace(
    FLOOR,
    name="lid",
    label="Lid",
    help="The metal over the channels. 0 is a cover that does not conduct.",
    symbol="",
    low=0,
)
PORT = replace(FLOOR, name="port", label="Port diameter", symbol="", optional=True)
ROUGHNESS = replace(
    LID, name="roughness", label="Roughness", help="Of the channels' walls. It counts in turbulent flow.", optional=True
)

OUTPUTS = (
    Output("flow_rate_L_per_min", "Flow rate", units.FLOW, "L/min"),
    Output("pressure_drop_Pa", "Pressure drop", units.PRESSURE, "Pa"),
    Output("pump_power_W", "Pump power", units.POWER, "W"),
    Output("outlet_temperature_C", "Outlet temperature", units.TEMPERATURE, "°C"),
    Output("reynolds", "Reynolds number"),
    Output("least_flow_share", "Least flow fraction", is_percentage=True),
    Output("greatest_flow_share", "Greatest flow fraction", is_percentage=True),
    LIKELY_RANGE,
    metal.MASS,
)


@dataclass(frozen=True)
class Requirements:
    """What a result is judged by: a `limit` in °C, a `max_pressure` in Pa, and for its mass a `density` in kg/m³."""

    limit: float | None = None
    max_pressure: float | None = None
    density: float | None = None

    @classmethod
    def of(cls, given: Values) -> "Requirements":
        return cls(given["limit"], given["max_pressure"], metal.density_of(given))


def supply_of(given: Values, heat: float) -> Supply:
    names = [entry.name for entry in DRIVES if given[entry.name]]
    if not names:
        names = [entry.name for entry in DRIVES]
        raise InputError(f"{', '.join(names)}: give one of these.", *names)
    if len(names) > 1:
        raise InputError(f"{', '.join(names)}: each of these sets the others, so give only one.", *names)
    coolant, inlet, amount = given["coolant"], given["sink"], given[names[0]]
    if given["pressure"] and amount > (given["max_pressure"] or math.inf):
        raise InputError(
            "pressure, max_pressure: the pressure drop is above the greatest allowed.", "pressure", "max_pressure"
        )
    entering = coolant_at(coolant, inlet)
    if given["flow"]:
        return Supply(coolant, inlet, heat, "flow", entering.volume_flow(amount))
    return Supply(coolant, inlet, heat, "pressure" if given["pressure"] else "pump_power", amount)


def pressure_constraint(given: Values) -> float | None:
    """Return the pressure drop that a search must keep to. One that is prescribed leaves nothing to constrain."""
    return None if given["pressure"] else given["max_pressure"]
