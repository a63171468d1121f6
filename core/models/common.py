"""Inputs, outputs and warnings that several models declare."""

from dataclasses import dataclass, replace

from core.errors import LimitError
from core.models.base import Output, Scale, Values
from core.models.inputs import Number
from core.models.metal import MetalInput, named_density
from core.values import units
from core.values.numbers import rounded

# The most inserts, branches or channels that finite elements take.
MAX_PATHS = 2000
# The one-dimensional theories need a conductor that carries nearly all of the heat, in slender elements.
_MIN_CONDUCTIVITY_RATIO = 50
_MIN_RATIO_TIMES_FRACTION = 5
_MAX_WIDTH_OVER_LENGTH = 0.7
IDEAL_CONDUCTOR = "The conductor makes no heat, and touches the base perfectly. Conductivities are constant."


def length(name: str, label: str, help: str, symbol: str = "", *, optional: bool = False) -> Number:
    return Number(name, label, help, symbol=symbol, optional=optional, low=1e-10, high=1e4, kind=units.LENGTH)


def area(name: str, label: str, help: str, symbol: str) -> Number:
    return Number(name, label, help, symbol=symbol, low=1e-20, high=1e8, kind=units.AREA)


def temperature(name: str, label: str, help: str) -> Number:
    return Number(name, label, help, low=-273.15, high=5000, kind=units.TEMPERATURE)


def fraction(label: str, help: str, default: str) -> Number:
    return Number("fraction", label, help, default, "φ", low=1e-4, high=0.9, is_percentage=True)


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
        "The highest temperature allowed. Gives the part's maximum power, and is drawn on the field.",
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
MANUFACTURING = (LIMIT, FEATURE, MACHINING)
BUILT_FRACTION = Output("built_fraction", "Fraction as built", is_percentage=True)


def manufacturing_groups(unit: str) -> tuple[Number, ...]:
    """Return the dimensionless forms of `feature` and `machining`, for lengths measured in `unit`."""
    return tuple(
        replace(
            entry,
            name=f"{entry.name}_ratio",
            label=label,
            help=f"{entry.help} In units of {unit}.",
            set_by=(entry.name,),
            kind=units.RATIO,
            low=1e-12,
            high=1e6,
        )
        for entry, label in ((FEATURE, "Relative feature"), (MACHINING, "Relative tolerance"))
    )


def scale_of(given: Values, metres: float, heat_fraction: float = 1.0) -> Scale:
    """Return the scale of a flat model whose unit of heat Q is this fraction of the power. Rises are in Q/(k₀·t)."""
    base, thickness, power = given["base"], given["thickness"], given["power"]
    return Scale(metres, heat_fraction * power / thickness / base, base, thickness, power, given["sink"])


@dataclass(frozen=True)
class InlaidPart:
    """The engineering inputs of a flat part with an inlaid conductor, in SI units and °C.

    `unit_length` is the model's unit of length, such as a disc's radius. `base` and `conductor` are conductivities.
    """

    unit_length: float
    thickness: float
    power: float
    sink: float
    base: float
    conductor: float
    base_density: float | None
    conductor_density: float | None
    feature: float | None

    @classmethod
    def of(cls, given: Values, unit_length: float) -> "InlaidPart":
        base, conductor = given["base"], given["conductor"]
        return cls(
            unit_length=unit_length,
            thickness=given["thickness"],
            power=given["power"],
            sink=given["sink"],
            base=base,
            conductor=conductor,
            base_density=named_density(base),
            conductor_density=named_density(conductor),
            feature=given["feature"],
        )

    def mass(self, area: float, fraction: float | None) -> dict[str, float]:
        """Return the mass as a result lists it, if both materials have a density. `area` is in the model's units."""
        if not (self.base_density and self.conductor_density and fraction):
            return {}
        volume = area * self.unit_length**2 * self.thickness
        density = self.base_density + fraction * (self.conductor_density - self.base_density)
        return {"mass_g": 1000 * volume * density}

    def free_shape_inputs(self, fraction: float, narrowest: float) -> dict[str, str]:
        """Return a plate's inputs for the same conductor, whose `narrowest` width is in metres.

        With no feature given, the free shape may be half as wide as that.
        """
        feature = self.feature or min(narrowest, max(narrowest / 2, self.unit_length / 100))
        return {
            "conductor": f"{self.conductor:.14g} W/(m·K)",
            "fraction": f"{100 * fraction:.4g}%",
            "feature": f"{1000 * feature:.3g} mm",
            "displace": "true",
        }


def low_conductivity_warning(ratio: float, fraction: float) -> list[str]:
    if ratio * fraction >= _MIN_RATIO_TIMES_FRACTION and ratio >= _MIN_CONDUCTIVITY_RATIO:
        return []
    return [
        f"The conductivity ratio is low ({rounded(ratio, 3)}) for this fraction. The base material then carries much "
        "of the heat, which the theory leaves out."
    ]


def slenderness_warning(what: str, width_over_length: float) -> list[str]:
    if width_over_length <= _MAX_WIDTH_OVER_LENGTH:
        return []
    return [f"{what} is not slender, as the theory assumes: its width is {width_over_length:.2f} of its length."]


def check_path_count(count: int, things: str, name: str) -> None:
    if count > MAX_PATHS:
        raise LimitError(
            f"{name}: {count:,} {things} are past the limit of {MAX_PATHS:,} for finite elements. "
            "Use fewer, or use the theory.",
            name,
        )
