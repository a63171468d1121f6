"""Kinds of quantity and their units. Inside the program values are SI, with temperatures in °C."""

import functools
import math
import re
from dataclasses import dataclass, field
from typing import Any, Literal

from core.errors import InputError, quoted
from core.values.numbers import rounded, split_number
from core.values.unit_text import RANKINE, plain, readings

System = Literal["SI", "US"]
# A table's heading may put a power of ten before a unit.
_SCALED = re.compile(r"×10\^(-?[0-9]{1,2}) (.+)")
# pint knows a thousand units, and would read `gr` as grains, `mt` as milli-tonnes and `mPa`, a slip for `MPa`, as
# millipascals. Only those that engineers use count, by pint's names for them.
_RARE_UNITS = re.compile(
    r"(?:nano|micro|milli|centi|deci|kilo)?(?:meter|liter|gram|second|kelvin|bar)"
    r"|(?:nano|micro|milli|kilo|mega|giga)?(?:watt|joule|newton)|(?:hecto|kilo|mega|giga)?pascal"
    r"|(?:kilo)?(?:calorie|british_thermal_unit)|(?:square_|cubic_)?(?:inch|foot|yard)|cubic_centimeter"
    r"|microinch|thou|mile|micron|angstrom|(?:imperial_)?gallon|pound|ounce|metric_ton|minute|hour|day"
    r"|(?:delta_)?degree_(?:Celsius|Fahrenheit|Rankine)|horsepower|refrigeration_ton|force_(?:kilogram|pound)"
    r"|torr|standard_atmosphere|(?:pound_force|kip)_per_square_inch|knot|\w+_per_(?:hour|second)"
)


@dataclass(frozen=True)
class Kind:
    """A kind of quantity, shown in its `si` or `us` unit, and read in any unit of their dimension.

    `own` has the sizes of units that mean something else in other kinds, by their plain spelling in lower case.
    `zeros` has the reading at 0 °C of each temperature scale. `inner` is the unit that the program works in, as pint
    writes it, since pint reads the rare units.
    """

    noun: str
    si: str
    us: str
    inner: str = ""
    own: dict[str, float] = field(default_factory=dict, compare=False)
    zeros: dict[str, float] = field(default_factory=dict, compare=False)

    def unit(self, system: System = "SI") -> str:
        return self.si if system == "SI" else self.us

    def takes(self, unit: str) -> bool:
        """Say whether `unit` is a common unit of this kind, in any spelling."""
        return self._size(unit) is not None

    def to_inner(self, value: Any, unit: str) -> Any:
        return (value - self._zero(unit)) * self._size(unit)

    def from_inner(self, value: Any, unit: str) -> Any:
        return value / self._size(unit) + self._zero(unit)

    def read(self, text: str, bare_unit: str | None = None) -> float:
        """Return typed text as an inner value. A bare number is in `bare_unit`, or else the SI field's unit."""
        number, typed = split_number(text)
        typed = typed or bare_unit or self.si
        value = float(self.to_inner(number, typed)) if self.takes(typed) else self._read_rare(number, typed, text)
        if not math.isfinite(value):
            raise InputError(f"{quoted(text)} is too large")
        # Equal quantities in different spellings must give the very same result.
        return float(f"{value:.14g}")

    def show(self, value: float, system: System = "SI", digits: int = 4) -> str:
        """Return an inner value as text, in the unit that suits its size."""
        unit = self.unit_for(value, system)
        return f"{rounded(self.from_inner(value, unit) if unit else value, digits)} {unit}".strip()

    def unit_for(self, value: float, system: System = "SI") -> str:
        if self.inner == "m" and value and (system == "SI" or abs(value) < 1e-5):
            if abs(value) < 1e-6:
                return "nm"
            return "µm" if abs(value) < 1e-4 else "mm"
        return self.unit(system)

    def _size(self, unit: str) -> float | None:
        if scaled := _SCALED.fullmatch(unit):
            size = self._unscaled_size(scaled[2])
            return size and size * 10.0 ** int(scaled[1])
        return self._unscaled_size(unit)

    def _unscaled_size(self, unit: str) -> float | None:
        own = self.own.get(plain(unit).lower() or unit)
        if own or self.zeros or not self.si:
            return own
        dimension = readings(self.si)[0].dimension
        return next((reading.size for reading in readings(unit) if reading.dimension == dimension), None)

    def _zero(self, unit: str) -> float:
        return self.zeros.get(plain(unit).lower(), 0)

    def _description(self) -> str:
        if not self.si:
            return self.noun
        if self.si == self.us:
            return f"{self.noun}, which takes a unit such as {self.si}"
        return f"{self.noun}, which takes units such as {self.si} or {self.us}"

    def _read_rare(self, number: float, unit: str, text: str) -> float:
        if unit[:2].lower() == "mw" and self.takes(f"mW{unit[2:]}"):
            raise InputError(f"{quoted(text)} is ambiguous: write mW for milliwatts or MW for megawatts")
        wrong = InputError(f"{quoted(text)} is not {self._description()}")
        # pint evaluates arithmetic, so it sees only names and one-digit powers.
        word = r"[A-Za-zµμ°Å_]{1,24}(?:(?:\^|\*\*)-?[1-4]|[²³]|⁻[¹²³])?"
        if not self.inner or len(unit) > 48 or not re.fullmatch(rf"(?:{word}(?![A-Za-z])|[ ()·/]|\*(?!\*))+", unit):
            raise wrong
        try:
            registry = _registry()
            quantity = registry.Quantity(number, registry.parse_units(unit))
            value = float(quantity.to(self.inner).magnitude)
        except Exception as error:  # pint's parser raises whatever its tokenizer does
            raise wrong from error
        if not all(_RARE_UNITS.fullmatch(name) for name, _ in quantity.unit_items()):
            raise wrong
        return value


@dataclass(frozen=True)
class _InMillimetres(Kind):
    def _size(self, unit: str) -> float | None:
        size = super()._size(unit)
        return size and size * 1000


@functools.cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


# A foil's thickness is sold as its weight per square foot.
_COPPER_OUNCES = {
    ounce + rest: 35e-6 for ounce in ("oz", "ounce", "ounces") for rest in ("", " cu", " copper", "/ft2", "/ ft2")
}

RATIO = Kind("a plain number or a percentage", "", "", own={"": 1, "%": 0.01})
LENGTH = Kind("a length", "mm", "in", "m", _COPPER_OUNCES)
DESIGN_LENGTH = _InMillimetres("a length", "mm", "in", "mm")
"""A design variable's length is kept in millimetres, so that a result's design can be typed back as bare numbers."""
SMALL_LENGTH = Kind("a length", "nm", "nm", "m")
AREA = Kind("an area", "mm²", "in²", "m**2")
POWER = Kind("a power", "W", "W", "W")
TEMPERATURE = Kind(
    "a temperature",
    "°C",
    "°F",
    "degC",
    {"c": 1, "celsius": 1, "k": 1, "kelvin": 1, "f": RANKINE, "fahrenheit": RANKINE, "r": RANKINE},
    {"k": 273.15, "kelvin": 273.15, "f": 32, "fahrenheit": 32, "r": 491.67},
)
RISE = Kind("a temperature difference", "K", "°F")
CONDUCTIVITY = Kind("a conductivity", "W/(m·K)", "Btu/(h·ft·°F)", "W/m/K")
FILM = Kind("a heat transfer coefficient", "W/(m²·K)", "Btu/(h·ft²·°F)", "W/m**2/K")
CONTACT = Kind("a contact resistance", "m²·K/W", "in²·K/W", "m**2*K/W")
RESISTANCE = Kind("a thermal resistance", "K/W", "°F/W", "K/W")
FLUX = Kind("a heat flux", "W/cm²", "W/in²", "W/m**2")
SPEED = Kind("a speed", "m/s", "ft/min", "m/s", {"km/h": 1 / 3.6})
PRESSURE = Kind("a pressure", "kPa", "psi", "Pa")
AIR_PRESSURE = Kind("a pressure", "Pa", "inH₂O", "Pa")
FLOW = Kind("a flow rate", "L/min", "gal/min", "m**3/s")
AIR_FLOW = Kind("a flow rate", "m³/h", "CFM", "m**3/s")
MASS_FLOW = Kind("a mass flow rate", "kg/s", "lb/min", "kg/s")
MASS = Kind("a mass", "g", "oz", "kg")
DENSITY = Kind("a density", "kg/m³", "lb/ft³", "kg/m**3")
