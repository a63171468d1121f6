"""The channel disc's inputs and outputs, and the groups that its engineering inputs come to."""

import math
from dataclasses import replace
from typing import Any

from core.errors import InputError
from core.models import common, metal
from core.models.base import Output, Values
from core.models.branched import model as branched
from core.models.channel_disc.ideal import Drive
from core.models.channel_disc.milled import Construction
from core.models.inputs import Number
from core.models.liquid import declared as liquid
from core.models.liquid.cell import MetalSection

_WITH_A_FLOOR = (
    replace(liquid.LID, optional=True),
    replace(
        liquid.PORT, help="The inlet, in the middle of the lid. Without one, it is as wide as where the trunks meet."
    ),
    liquid.ROUGHNESS,
    metal.DENSITY,
)
ENGINEERING = (
    common.RADIUS,
    branched.ELEMENT_AREA,
    replace(common.THICKNESS, help="The channels' depth. Without a floor, that is the whole disc's thickness."),
    common.POWER,
    common.BASE,
    liquid.COOLANT,
    *liquid.DRIVES,
    liquid.INLET,
    replace(
        liquid.FLOOR,
        optional=True,
        help="The metal under the channels, heated evenly from below. With it the disc is a real part, with entry "
        "and fork losses, at any Reynolds number. Without it, it is the paper's ideal.",
    ),
    *_WITH_A_FLOOR,
    liquid.MAX_PRESSURE,
    *common.MANUFACTURING,
)
INPUTS = (
    common.fraction("Channel fraction", "All of the channels' area over the disc's.", "0.1"),
    branched.sized("10"),
    Number(
        "pumping",
        "Pumping",
        "The pump power per thickness, as W·ρ·cp²·A₀/(ν·k₀²).",
        "1e8",
        "W",
        set_by=("pump_power", "coolant", "element_area", "base", "thickness"),
        low=1,
        high=1e20,
    ),
    Number(
        "coolant_ratio",
        "Coolant ratio",
        "The coolant's conductivity over the base's. Left out, wall and coolant share one temperature.",
        optional=True,
        set_by=("coolant", "base"),
        low=1e-6,
        high=1e4,
    ),
    *branched.CHOICES,
    *branched.MANUFACTURING_GROUPS,
)
OUTPUTS = (*branched.OUTPUTS, Output("flow", "Flow, ṁ·cp/k₀"), *liquid.OUTPUTS)


def derived_groups(given: Values, groups: Values) -> dict[str, Any]:
    supply, unit = liquid.supply_of(given, given["power"]), math.sqrt(given["element_area"])
    coolant, base, thickness = supply.entering, given["base"], given["thickness"]
    # The pumping that one watt on each metre of thickness is.
    pumping_per_watt = (coolant.density * coolant.specific_heat * unit / base) ** 2 / coolant.viscosity
    drive = Drive(supply, base * thickness / (coolant.density * coolant.specific_heat), thickness / pumping_per_watt)
    found = {
        "size": given["radius"] / unit,
        "pumping": given["pump_power"] and given["pump_power"] / thickness * pumping_per_watt,
        "coolant_ratio": coolant.conductivity / base,
        "drive": drive,
        "max_pressure": liquid.pressure_constraint(given),
    }
    if not given["floor"]:
        names = [entry.name for entry in _WITH_A_FLOOR if given[entry.name]]
        if names:
            raise InputError(
                f"{', '.join(names)}: only a disc with a floor takes this. Give floor too.", *names, "floor"
            )
        return found
    for name, word in (("pattern", "element"), ("hot_spot", "rim")):
        if groups[name] == word:
            raise InputError(f"{name}: '{word}' is for the paper's disc, which has no floor.", name, "floor")
    floor, lid, port, roughness = ((given[name] or 0) / unit for name in ("floor", "lid", "port", "roughness"))
    section = MetalSection(floor, thickness / unit, lid, base * unit)
    return found | {"build": Construction(section, port, roughness, unit, supply)}
