"""The material of a part that is weighed."""

from dataclasses import dataclass
from typing import Any

from core.errors import InputError
from core.models.base import Output, Values
from core.models.inputs import MaterialInput, Number
from core.values import materials, units


class Metal(float):
    """A conductivity that was given by a material's name, with that material's density if it has one."""

    density: float | None = None

    @classmethod
    def of(cls, conductivity: float, density: float | None) -> "Metal":
        metal = cls(conductivity)
        metal.density = density
        return metal


@dataclass(frozen=True)
class MetalInput(MaterialInput):
    def read(self, text: str) -> float:
        if not materials.is_name(text):
            return materials.read_value(text)
        material = materials.find(text)
        return Metal.of(material.conductivity, material.density)

    def to_carry(self, text: str) -> Any:
        metal = self.read(text)
        return [float(metal), metal.density] if isinstance(metal, Metal) else None

    def from_carried(self, data: Any) -> float:
        if isinstance(data, list) and len(data) == 2:
            conductivity, density = data
        else:
            conductivity, density = data, None
        return Metal.of(materials.read_value(str(conductivity)), density and DENSITY.read(str(density)))

    def reported(self, value: Any, text: str) -> float:
        return float(value)


DENSITY = Number(
    "density",
    "Density",
    "The metal's density, for its mass. A material that is chosen by name brings its own.",
    optional=True,
    low=1,
    high=30_000,
    kind=units.DENSITY,
)
MASS = Output("mass_g", "Mass", units.MASS, "g")


def named_density(conductivity: float) -> float | None:
    """Return the density, in kg/m³, that came with a material's name."""
    return conductivity.density if isinstance(conductivity, Metal) else None


def density_of(given: Values, needed_by: str = "") -> float | None:
    """Return the density of the `base`, in kg/m³. Without one, an input that it is `needed_by` is refused."""
    density = given.get(DENSITY.name) or named_density(given["base"])
    if density is None and given.get(needed_by):
        raise InputError(
            f"{needed_by}: the metal's density is not known. Choose the base by name, or give density.",
            needed_by,
            DENSITY.name,
        )
    return density
