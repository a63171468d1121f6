"""Inputs, outputs and warnings that several models declare."""

from dataclasses import replace

from core.errors import LimitError
from core.models.base import Output, Scale, SolvedDesign, Values
from core.models.inputs import Number
from core.models.metal import MetalInput
from core.values import units
from core.values.numbers import rounded

MOST_PATHS = 2000
IDEAL_CONDUCTOR = "The conductor makes no heat, and touches the base perfectly. Conductivities are constant."


def length(name: str, label: str, help: str, symbol: str = "", *, optional: bool = False) -> Number:
    return Number(name, label, help, symbol=symbol, optional=optional, low=1e-10, high=1e4, kind=units.LENGTH)


def area(name: str, label: str, help: str, symbol: str) -> Number:
    return Number(name, label, help, symbol=symbol, low=1e-20, high=1e8, kind=units.AREA)


def temperature(name: str, label: str, help: str) -> Number:
    return Number(name, label, help, low=-273.15, high=5000, kind=units.TEMPERATURE)


def fraction(label: str, help: str, default: str) -> Number:
    return Number("fraction", label, help, default, "φ", low=1e-4, high=0.9, share=True)


def conductivity_ratio(default: str) -> Number:
    help = "The conductor's conductivity over the base material's."
    return Number(
        "conductivity_ratio", "Conductivity ratio", help, default, "k", set_by=("conductor", "base"), low=1, high=1e7
    )


RADIUS = length("radius", "Radius", "The disc's radius: half of its diameter.", "R")
THICKNESS = length("thickness", "Thickness", "The part's size at right angles to the drawing.")
POWER = Number("power", "Power", "All of the heat that the part must shed.", low=1e-15, high=1e9, kind=units.POWER)
BASE = MetalInput("base", "Base material", "The material in which the heat is made.", symbol="k₀")
CONDUCTOR = MetalInput("conductor", "Conductor", "The good conductor that carries the heat away.")
SINK = temperature("sink", "Sink temperature", "The temperature at which the sink is held.")
LIMIT = replace(
    temperature(
        "limit",
        "Temperature limit",
        "The highest temperature allowed. Gives the most power that the part can take, and is drawn on the field.",
    ),
    optional=True,
    affects="verdict",
)
FEATURE = replace(
    length("feature", "Narrowest feature", "The narrowest width that can be made. No search goes below it."),
    optional=True,
    affects="search",
    bounds="least",
)
MACHINING = replace(
    length(
        "machining",
        "Dimension tolerance",
        "How far each machined dimension may be off, either way. Gives the worst rise within that.",
    ),
    optional=True,
    affects="tolerance",
)
MAKING = (LIMIT, FEATURE, MACHINING)


def making_groups(unit: str) -> tuple[Number, ...]:
    """Return the dimensionless twins of `feature` and `machining`, for lengths measured in `unit`."""
    return tuple(
        replace(
            twin,
            name=f"{twin.name}_ratio",
            label=f"Relative {twin.label.split()[-1]}",
            help=f"{twin.help} In units of {unit}.",
            set_by=(twin.name,),
            kind=units.RATIO,
            low=1e-12,
            high=1e6,
        )
        for twin in (FEATURE, MACHINING)
    )


def scale_of(given: Values, metres: float, heat_share: float = 1.0) -> Scale:
    """Return the scale of a model whose unit of heat is `heat_share` of the power."""
    kelvin = heat_share * given["power"] / given["thickness"] / given["base"]
    return Scale(metres, kelvin, given["base"], given["thickness"], given["power"], given["sink"])


BUILT_FRACTION = Output("built_fraction", "Fraction as built", share=True)


def inlaid_mass(solved: SolvedDesign, area: float, fraction: float | None) -> dict[str, float]:
    """Return the mass of a flat part with this share of conductor, if both of its materials have a density."""
    base, conductor = (getattr(solved.given.get(name), "density", None) for name in ("base", "conductor"))
    if not (solved.scale and base and conductor and fraction):
        return {}
    volume = area * solved.scale.metres**2 * solved.scale.thickness
    return {"mass_g": 1000 * volume * (base + fraction * (conductor - base))}


def low_ratio_warning(inputs: Values) -> list[str]:
    k = inputs["conductivity_ratio"]
    if k * inputs["fraction"] >= 5 and k >= 50:
        return []
    return [
        f"The conductivity ratio is low ({rounded(k, 3)}) for this fraction. The base material then carries much of "
        "the heat, which the theory leaves out."
    ]


def slenderness_warning(what: str, width_over_length: float) -> list[str]:
    if width_over_length <= 0.7:
        return []
    return [f"{what} is not slender, as the theory assumes: its width is {width_over_length:.2f} of its length."]


def check_path_count(count: int, things: str, name: str) -> None:
    if count > MOST_PATHS:
        raise LimitError(
            f"{name}: {count:,} {things} are past the limit of {MOST_PATHS:,} for finite elements. "
            "Use fewer, or use the theory.",
            name,
        )


def free_shape_inputs(given: Values, fraction: float, narrowest: float) -> dict[str, str]:
    """Return a plate's inputs for the same conductor. With no limit given, it may be half as wide as it was."""
    feature = given["feature"] or min(narrowest, max(narrowest / 2, given["radius"] / 100))
    return {
        "conductor": f"{given['conductor']:.14g} W/(m·K)",
        "fraction": f"{100 * fraction:.4g}%",
        "feature": f"{1000 * feature:.3g} mm",
        "displace": "true",
    }
