"""The tau fin's inputs, variables and outputs."""

import math
from dataclasses import dataclass, replace

from core.models import common, metal
from core.models.air_inputs import EMISSIVITY, FILMS, LIKELY_RANGE, TYPICAL_FILMS, AirInput
from core.models.base import Design, Output
from core.models.inputs import Number, Variable
from core.models.tau_fin.air import FinInAir
from core.models.tau_fin.geometry import Fin
from core.values import units


@dataclass(frozen=True)
class TauFinInputs:
    """Lengths are in units of √A. `density` is in kg/m³, and `limit` in °C."""

    fraction: float
    bend_length_ratio: float
    bend_thickness_ratio: float
    cooling: float | FinInAir
    """The convection number a, or the air that determines it."""
    max_span: float | None
    max_height: float | None
    density: float | None
    limit: float | None

    def fin(self, design: Design) -> Fin:
        """Return the dimensions of Eqs. 6 to 9 of Wei et al. (2020), where 2·L₀·L₁ = 1 and the metal's area is φ."""
        length_ratio, thickness_ratio = design["length_ratio"], design["thickness_ratio"]
        stem_length = math.sqrt(length_ratio / 2)
        arm_length = 1 / math.sqrt(2 * length_ratio)
        bends = 2 * self.bend_length_ratio * self.bend_thickness_ratio
        arm_thickness = self.fraction / (2 * arm_length + stem_length * (bends + thickness_ratio))
        return Fin(
            stem_length=stem_length,
            stem_thickness=arm_thickness * thickness_ratio,
            arm_length=arm_length,
            arm_thickness=arm_thickness,
            bend_length=self.bend_length_ratio * stem_length,
            bend_thickness=arm_thickness * self.bend_thickness_ratio,
        )

    def convection(self, fin: Fin) -> float:
        """Return the convection number, which in air depends on the fin's shape."""
        if isinstance(self.cooling, FinInAir):
            return self.cooling.convection_number(fin)
        return self.cooling


def _upper_limit(name: str, label: str, help: str) -> Number:
    limit = common.length(name, label, f"{help} No search goes above it.", optional=True)
    return replace(limit, affects="search", bounds="most")


ENGINEERING = (
    common.area("frontal_area", "Frontal area", "The rectangle that the fin may fill: span times height.", "A"),
    replace(common.THICKNESS, label="Depth"),
    replace(common.POWER, help="The heat that enters at the fin's root."),
    metal.MetalInput("base", "Fin material", "The metal that the fin is made of.", symbol="k"),
    AirInput("air", "Air", "Still, with the fin's depth upright, or a speed along its depth.", optional=True),
    replace(EMISSIVITY, optional=True),
    Number(
        "film",
        "Heat transfer coefficient",
        f"In place of the air and the finish: one value for every face. {TYPICAL_FILMS}",
        symbol="h",
        optional=True,
        instead_of=("air", "emissivity"),
        kind=units.FILM,
    ),
    replace(common.SINK, label="Air temperature", help="The temperature of the air round the fin."),
    _upper_limit("max_span", "Greatest span", "The widest that the fin may be, across both arms."),
    _upper_limit("max_height", "Greatest height", "The tallest that the fin may be."),
    metal.DENSITY,
    *common.MANUFACTURING,
)

INPUTS = (
    common.fraction("Metal fraction", "The metal's cross-section over the frontal area.", "0.1"),
    Number(
        "convection",
        "Convection",
        "Convection against conduction: √(2h√A/k).",
        "0.2",
        "a",
        set_by=("film", "frontal_area", "base"),
        low=1e-4,
        high=20,
    ),
    Number(
        "bend_length",
        "Bend length ratio",
        "A bent end's length over the stem's. 0 gives a T-fin.",
        "0.2",
        "b₁",
        low=0,
        high=1,
    ),
    Number(
        "bend_thickness",
        "Bend thickness ratio",
        "A bent end's thickness over an arm's.",
        "0.2",
        "b₂",
        low=0.01,
        high=10,
    ),
    *common.manufacturing_groups("the square root of the frontal area"),
)

LENGTH_RATIO = Variable(
    "length_ratio", "Length ratio", "The stem's length over an arm's.", None, "L₁/L₀", low=1e-3, high=1e3
)
THICKNESS_RATIO = Variable(
    "thickness_ratio", "Thickness ratio", "The stem's thickness over an arm's.", None, "t₁/t₀", low=0.01, high=1e3
)
VARIABLES = (LENGTH_RATIO, THICKNESS_RATIO)

OUTPUTS = (
    Output("stem_length", "Stem length"),
    Output("stem_thickness", "Stem thickness"),
    Output("arm_length", "Arm length"),
    Output("arm_thickness", "Arm thickness"),
    Output("end_length", "Bent end's length"),
    Output("end_thickness", "Bent end's thickness"),
    Output("biot", "Biot number"),
    common.BUILT_FRACTION,
    LIKELY_RANGE,
    FILMS,
    metal.MASS,
)
