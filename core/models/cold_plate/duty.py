"""All that a cold plate is asked to do, whatever its channels."""

from dataclasses import dataclass, replace

from core.conduction.ducts.flow import Supply
from core.errors import InputError
from core.models.base import Values
from core.models.cold_plate.heating import Heating, heating_of
from core.models.liquid.cell import Section
from core.models.liquid.declared import supply_of
from core.values.numbers import rounded

MM = 1e-3
# The wall outside a header, as a share of the port.
RIM = 0.25


@dataclass(frozen=True)
class Duty:
    """Lengths are in millimetres, and `conductivity` and `interface` in terms of them. A `port` of 0 is none."""

    width: float
    length: float
    floor: float
    depth: float
    lid: float
    port: float
    roughness: float
    conductivity: float
    interface: float
    heating: Heating
    supply: Supply

    @property
    def rim(self) -> float:
        return RIM * self.port

    @property
    def band(self) -> float:
        """What a header and its wall take of each end."""
        return self.rim + self.port

    @property
    def section(self) -> Section:
        return Section(self.floor, self.depth, self.lid, self.conductivity)

    def supplied(self, **changes: object) -> "Duty":
        return replace(self, supply=replace(self.supply, **changes))  # type: ignore[arg-type]

    @classmethod
    def of(cls, given: Values) -> "Duty":
        if not given["power"] and not given["power_map"]:
            raise InputError("power: give the heat that the plate must take, or a power_map.", "power")
        names = ("width", "length", "floor", "depth", "lid", "port", "roughness")
        width, length, floor, depth, lid, port, roughness = (float(f"{(given[n] or 0) / MM:.14g}") for n in names)
        if port > (largest := min(width / (1 + 2 * RIM), 0.4 * length / (1 + RIM))):
            raise InputError(
                f"port: its headers leave no room for channels. Give at most {rounded(0.995 * largest, 3)} mm.", "port"
            )
        cells = given["power_map"] and given["power_map"].over(width, length, scaled=bool(given["power"]))
        heating, interface = heating_of(width, length, cells), (given["interface"] or 0) / MM**2
        supply = supply_of(given, given["power"] or cells.total)
        return cls(width, length, floor, depth, lid, port, roughness, given["base"] * MM, interface, heating, supply)
