"""The heat sink's inputs, variables and outputs."""

from dataclasses import replace

from core.models import common, metal
from core.models.air_inputs import EMISSIVITY, FILMS, LIKELY_RANGE, AirInput
from core.models.base import PLAIN_RISES, Output
from core.models.file_inputs import FanInput, MapInput
from core.models.heat_sink.bounds import THINNEST
from core.models.inputs import Number, Variable
from core.values import units


def _size(name: str, label: str, help: str, symbol: str) -> Number:
    return replace(common.length(name, label, help, symbol), low=1e-3, high=10)


def _thickness(name: str, label: str, help: str, symbol: str) -> Variable:
    return Variable(name, label, help, None, symbol, low=THINNEST / 10, high=1e4, kind=units.DESIGN_LENGTH)


ENGINEERING = (
    replace(common.POWER, optional=True, low=1e-6, high=1e6, help="The heat that enters the base."),
    AirInput(
        "air",
        "Air",
        "Still, with the fins upright; or the speed just ahead of the fins, in a duct that fits them.",
        optional=True,
    ),
    replace(common.SINK, label="Air temperature", help="The air before it reaches the fins.", low=-100, high=600),
    _size("width", "Width", "The size across the fins.", "W"),
    _size("length", "Length", "The size along the fins, which is the way that the air goes.", "L"),
    _size("height", "Height", "The size from the underside to the fins' tips.", "H"),
    metal.MetalInput("base", "Metal", "The material of the base and the fins."),
    EMISSIVITY,
    common.LIMIT,
    replace(common.FEATURE, help="The thinnest fin or base, and the narrowest gap, that can be made."),
    replace(
        _size("source", "Source's side", "A square heater in the middle of the base. Without one, all is heated.", "S"),
        optional=True,
        low=1e-4,
    ),
    Number(
        "interface",
        "Paste or pad",
        "The resistance between the source and the base, times its area. It counts in the rises.",
        optional=True,
        low=0,
        high=1,
        kind=units.CONTACT,
    ),
    Number(
        "max_mass",
        "Greatest mass",
        "No search goes above it.",
        optional=True,
        affects="search",
        low=1e-6,
        high=1e5,
        kind=units.MASS,
        bounds="most",
    ),
    FanInput(
        "fan",
        "Fan's curve",
        "In place of the air's speed: flow and pressure, with units.",
        optional=True,
        instead_of=("air",),
    ),
    MapInput(
        "power_map",
        "Power map",
        "In place of the source: a grid over the base, with columns across the width. A power scales it.",
        instead_of=("source",),
        optional=True,
    ),
    metal.DENSITY,
    common.MACHINING,
)

VARIABLES = (
    Variable("fins", "Fins", "How many there are.", None, "N", low=2, high=1000, step=1, always_searched=True),
    Variable("taper", "Taper", "A fin's thickness at its root over that at its tip.", "1", low=1, high=10),
    _thickness("fin_thickness", "Fin thickness", "A fin's thickness at its root.", "t"),
    _thickness("base_thickness", "Base thickness", "The thickness of the plate under the fins.", "b"),
)

OUTPUTS = (
    PLAIN_RISES,
    Output("base_thickness", "Base thickness"),
    Output("fin_height", "Fin height"),
    Output("fin_thickness", "Fin thickness"),
    Output("tip_thickness", "Thickness at the tip"),
    Output("gap_width", "Gap"),
    Output("pitch", "Pitch"),
    LIKELY_RANGE,
    metal.MASS,
    Output("pressure_drop_Pa", "Pressure drop", units.AIR_PRESSURE, "Pa"),
    Output("air_flow_m3_per_h", "Air flow", units.AIR_FLOW, "m³/h"),
    Output("air_speed_m_per_s", "Speed ahead of the fins", units.SPEED, "m/s"),
    FILMS,
    Output("fin_efficiency", "Fins' efficiency", is_percentage=True),
    Output("reynolds", "Reynolds number"),
)
