"""All that a heat sink is asked to do, whatever its fins."""

from dataclasses import dataclass

from core.errors import InputError
from core.models.base import Values
from core.models.heat_sink.heating import Heating, mapped, square
from core.models.metal import density_of
from core.values.fans import FanCurve

MM = 1e-3


@dataclass(frozen=True)
class Duty:
    """Lengths, `conductivity` and `density` are in terms of millimetres. `speed` is in m/s, and 0 in still air.

    `film_factor` scales every film, to find the likely range.
    """

    width: float
    length: float
    height: float
    conductivity: float
    density: float | None
    power: float
    heating: Heating
    ambient: float
    speed: float
    fan: FanCurve | None
    emissivity: float
    film_factor: float = 1.0

    @property
    def is_ducted(self) -> bool:
        return bool(self.speed or self.fan)

    @classmethod
    def of(cls, given: Values) -> "Duty":
        _check(given)
        width, length, height = (given[name] / MM for name in ("width", "length", "height"))
        interface, power = (given["interface"] or 0) / MM**2, given["power"]
        if given["power_map"]:
            cells = given["power_map"].over(width, length, scaled=bool(given["power"]))
            heating, power = mapped(width, length, cells, interface), power or cells.total
        else:
            heating = square(width, length, (given["source"] or 0) / MM, interface)
        density = density_of(given, "max_mass")
        return cls(
            width,
            length,
            height,
            given["base"] * MM,
            density and density * MM**3,
            power,
            heating,
            given["sink"],
            given["air"] or 0.0,
            given["fan"],
            given["emissivity"],
        )


def _check(given: Values) -> None:
    if (given["air"] is None) == (given["fan"] is None):
        both = "" if given["fan"] is None else ", not both"
        raise InputError(f"air, fan: give one{both}. Air is still or a speed, and a fan is its curve.", "air", "fan")
    if given["source"] and given["power_map"]:
        raise InputError("source, power_map: each says where the heat enters. Give only one.", "source", "power_map")
    if not given["power"] and not given["power_map"]:
        raise InputError("power: give the heat that the sink must shed, or a power_map.", "power")
    if given["source"] and given["source"] > (side := min(given["width"], given["length"])):
        raise InputError(f"source: it must fit on the base, so give at most {side / MM:.6g} mm.", "source")
