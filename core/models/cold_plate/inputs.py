"""The cold plate's inputs, typed and in millimetres."""

from dataclasses import dataclass
from typing import Literal

from core.conduction.ducts.flow import Supply
from core.errors import InputError
from core.models.base import Values
from core.models.cold_plate.face_flux import FaceFlux, face_flux
from core.models.liquid.cell import MetalSection
from core.models.liquid.declared import Requirements, supply_of
from core.values.numbers import rounded

Pattern = Literal["parallel", "serpentine", "tree"]

MM = 1e-3
# The wall outside a header, over the port's diameter.
_RIM = 0.25
# The fraction of the length that each header may take.
_MAX_HEADER = 0.4


@dataclass(frozen=True)
class PlateDuty:
    """The plate, its heat and its coolant, whatever its channels.

    Lengths are in millimetres, and `conductivity` and `interface` in terms of them. A `port` of 0 is none.
    """

    width: float
    length: float
    floor: float
    depth: float
    lid: float
    port: float
    roughness: float
    conductivity: float
    interface: float
    heating: FaceFlux
    supply: Supply

    @classmethod
    def of(cls, given: Values) -> "PlateDuty":
        def millimetres(name: str) -> float:
            return float(f"{(given[name] or 0) / MM:.14g}")

        power, map_file = given["power"], given["power_map"]
        if not power and not map_file:
            raise InputError("power: give the heat that the plate must take, or a power_map.", "power")
        width, length, port = millimetres("width"), millimetres("length"), millimetres("port")
        largest_port = min(width / (1 + 2 * _RIM), _MAX_HEADER * length / (1 + _RIM))
        if port > largest_port:
            raise InputError(
                f"port: its headers leave no room for channels. Give at most {rounded(0.995 * largest_port, 3)} mm.",
                "port",
            )
        power_map = None
        if map_file:
            power_map = map_file.over(width, length, scaled=bool(power))
            power = power or power_map.total
        return cls(
            width=width,
            length=length,
            floor=millimetres("floor"),
            depth=millimetres("depth"),
            lid=millimetres("lid"),
            port=port,
            roughness=millimetres("roughness"),
            conductivity=given["base"] * MM,
            interface=(given["interface"] or 0) / MM**2,
            heating=face_flux(width, length, power_map),
            supply=supply_of(given, power),
        )

    @property
    def rim(self) -> float:
        """The wall outside a header."""
        return _RIM * self.port

    @property
    def header_length(self) -> float:
        """What a header and its wall take of each end."""
        return self.rim + self.port

    @property
    def section(self) -> MetalSection:
        return MetalSection(self.floor, self.depth, self.lid, self.conductivity)


@dataclass(frozen=True)
class ColdPlateInputs:
    """`feature`, in millimetres, and `max_pressure`, in pascals, are the constraints on a search."""

    duty: PlateDuty
    pattern: Pattern | Literal["best"]
    graded: bool
    feature: float | None
    max_pressure: float | None
    requirements: Requirements
