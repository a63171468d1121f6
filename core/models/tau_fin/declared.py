"""The tau fin's inputs, variables and outputs."""

from dataclasses import replace

from core.models import common, metal
from core.models.air_inputs import EMISSIVITY, FILMS, LIKELY_RANGE, TYPICAL_FILMS, AirInput
from core.models.base import Output
from core.models.inputs import Number, Variable
from core.values import units


def _most(name: str, label: str, help: str) -> Number:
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
    _most("max_span", "Greatest span", "The widest that the fin may be, across both arms."),
    _most("max_height", "Greatest height", "The tallest that the fin may be."),
    metal.DENSITY,
    *common.MAKING,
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
    *common.making_groups("the square root of the frontal area"),
)

VARIABLES = (
    Variable("length_ratio", "Length ratio", "The stem's length over an arm's.", None, "L₁/L₀", low=1e-3, high=1e3),
    Variable(
        "thickness_ratio",
        "Thickness ratio",
        "The stem's thickness over an arm's.",
        None,
        "t₁/t₀",
        low=0.01,
        high=1e3,
    ),
)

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
