"""The heat sink's inputs: all that it is asked to do, whatever its fins."""

from dataclasses import dataclass

from core.errors import InputError
from core.models.base import Values
from core.models.heat_sink.source_flux import SourceFlux, mapped_source, square_source
from core.models.metal import density_of
from core.parts.power_map import PowerMap
from core.values.fans import FanCurve

MM = 1e-3


@dataclass(frozen=True)
class SinkSpecification:
    """Lengths, `conductivity` and `density` are in terms of millimetres. `speed` is in m/s, and 0 in still air.

    `source` is the flux of a square of `source_side`, of the `power_map`, or with neither, of the whole base.
    `film_factor` scales every heat transfer coefficient, to find the likely range.
    """

    width: float
    length: float
    height: float
    conductivity: float
    density: float | None
    power: float
    source: SourceFlux
    source_side: float | None
    power_map: PowerMap | None
    ambient: float
    speed: float
    fan: FanCurve | None
    emissivity: float
    film_factor: float = 1.0

    @property
    def is_ducted(self) -> bool:
        return bool(self.speed or self.fan)

    @property
    def footprint(self) -> float:
        return self.width * self.length

    @classmethod
    def derive(cls, given: Values) -> "SinkSpecification":
        speed, fan, power = given["air"], given["fan"], given["power"]
        side, map_file = given["source"], given["power_map"]
        width, length = given["width"] / MM, given["length"] / MM
        source_side = side / MM if side else None
        if (speed is None) == (fan is None):
            wanted = "give one" if fan is None else "give one, not both"
            raise InputError(f"air, fan: {wanted}. Air is still or a speed, and a fan is its curve.", "air", "fan")
        if side and map_file:
            raise InputError(
                "source, power_map: each says where the heat enters. Give only one.", "source", "power_map"
            )
        if not power and not map_file:
            raise InputError("power: give the heat that the sink must shed, or a power_map.", "power")
        if source_side and source_side > min(width, length):
            raise InputError(f"source: it must fit on the base, so give at most {min(width, length):.6g} mm.", "source")

        contact_resistance = (given["interface"] or 0) / MM**2
        if map_file:
            power_map = map_file.over(width, length, scaled=bool(power))
            source = mapped_source(width, length, power_map, contact_resistance)
            power = power or power_map.total
        else:
            power_map = None
            source = square_source(width, length, source_side, contact_resistance)
        density = density_of(given, needed_by="max_mass")
        return cls(
            width=width,
            length=length,
            height=given["height"] / MM,
            conductivity=given["base"] * MM,
            density=density * MM**3 if density else None,
            power=power,
            source=source,
            source_side=source_side,
            power_map=power_map,
            ambient=given["sink"],
            speed=speed or 0.0,
            fan=fan,
            emissivity=given["emissivity"],
        )


@dataclass(frozen=True)
class HeatSinkInputs:
    """The narrowest `feature`, in mm, and `max_mass`, in kg, bound a search. The `limit` is in °C."""

    spec: SinkSpecification
    feature: float | None
    max_mass: float | None
    limit: float | None
