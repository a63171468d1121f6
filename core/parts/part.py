"""A part, complete in itself: whatever its files and the material library gave is copied in.

Lengths are in millimetres, temperatures in °C, and everything else is SI.
"""

import math
from dataclasses import dataclass, field
from typing import Any

from core.geometry.shapes import Point
from core.parts.floorplan import FloorplanBlock
from core.parts.power_map import PowerMap
from core.values.materials import Material

Vertex = tuple[float, float, float]
"""x, y, and the bulge of the way to the next vertex: the tangent of a quarter of its arc's anticlockwise angle."""
Loop = tuple[Vertex, ...]
SIDES = ("top", "bottom", "walls")
MOUNTINGS = ("horizontal", "vertical")


@dataclass(frozen=True)
class StackLayer:
    """`contact` is the resistance to the layer below."""

    name: str
    thickness: float
    contact: float = 0.0


@dataclass(frozen=True)
class Vias:
    """A square array of holes, drilled at `drill` and then plated with copper.

    It `joins` the metal of these layers, and passes through that of the others in clearances. No names mean all.
    """

    drill: float
    plating: float
    pitch: float
    joins: tuple[str, ...] = ()

    @property
    def drilled_fraction(self) -> float:
        return math.pi / 4 * (self.drill / self.pitch) ** 2

    @property
    def copper_fraction(self) -> float:
        return math.pi * self.plating * (self.drill - self.plating) / self.pitch**2


@dataclass(frozen=True)
class PartRegion:
    """An area inside an odd number of its `loops`, in the named `layers` of a stack or else in all of them.

    `material` only records where `conductivity` came from. That is along x and y, and `through` is along z if it
    differs. A `conductivity_table` of temperatures and conductivities overrides both.
    """

    loops: tuple[Loop, ...]
    name: str = ""
    material: str = ""
    conductivity: tuple[float, float] | None = None
    power: float | None = None
    power_map: PowerMap | None = None
    hole: bool = False
    keep_out: bool = False
    contact: float = 0.0
    temperature: float | None = None
    film: float | None = None
    ambient: float | None = None
    faces: int = 1
    warnings: tuple[str, ...] = field(default=(), compare=False)
    """What was doubtful in the files that it was read from."""
    layers: tuple[str, ...] = ()
    through: float | None = None
    density: float | None = None
    vias: Vias | None = None
    conductivity_table: tuple[tuple[float, float], ...] = ()

    @property
    def is_solid(self) -> bool:
        """Whether it replaces what is under it. Any other region, unless it is a hole, only adds to that."""
        return self.conductivity is not None or self.temperature is not None

    @property
    def watts(self) -> float:
        """The heat made in it. `power` sets the total of a power map."""
        if self.power is not None:
            return self.power
        return self.power_map.total if self.power_map else 0.0

    @property
    def conductivities(self) -> tuple[float, float, float] | None:
        """Along x, y and z."""
        return (*self.conductivity, self.through or min(self.conductivity)) if self.conductivity else None

    def is_in(self, layer: StackLayer) -> bool:
        return not self.layers or layer.name in self.layers


def made_of(material: Material) -> dict[str, Any]:
    """Return the fields of a region of this material."""
    return {
        "material": material.name,
        "conductivity": (material.conductivity, material.conductivity),
        "through": material.through_plane,
        "density": material.density,
        "conductivity_table": (),
    }


@dataclass(frozen=True)
class PartEdge:
    """The stretch of boundary through the points of `path`, with one condition, on the walls of `layers` or of all.

    `air` is a speed along x, and 0 if it is still.
    """

    path: tuple[Point, ...]
    temperature: float | None = None
    film: float | None = None
    ambient: float | None = None
    power: float | None = None
    air: float | None = None
    emissivity: float | None = None
    layers: tuple[str, ...] = ()

    @property
    def watts(self) -> float:
        return self.power or 0.0


@dataclass(frozen=True)
class PartFace:
    """Every bare surface on one of the `SIDES`, or only that inside `loops` or of `layers`, with one condition.

    `junction` is the resistance from a component's junction to it, in K/W.
    """

    side: str
    name: str = ""
    loops: tuple[Loop, ...] = ()
    layers: tuple[str, ...] = ()
    temperature: float | None = None
    film: float | None = None
    ambient: float | None = None
    air: float | None = None
    emissivity: float | None = None
    power: float | None = None
    power_map: PowerMap | None = None
    floorplan: tuple[FloorplanBlock, ...] = ()
    junction: float | None = None
    warnings: tuple[str, ...] = field(default=(), compare=False)

    @property
    def watts(self) -> float:
        """The heat that it brings. `power` sets the total of a power map or a floorplan."""
        if self.power is not None:
            return self.power
        return self.power_map.total if self.power_map else math.fsum(block.watts for block in self.floorplan)


@dataclass(frozen=True)
class Part:
    """Later regions lie over earlier ones. `unit` is the one that its file's lengths are written in.

    A `stack` runs from the top down, and `thickness` is then its total. A probe with no z is on the top surface.
    """

    thickness: float
    regions: tuple[PartRegion, ...]
    edges: tuple[PartEdge, ...] = ()
    probes: tuple[tuple[float, ...], ...] = ()
    unit: str = "mm"
    stack: tuple[StackLayer, ...] = ()
    faces: tuple[PartFace, ...] = ()
    mounting: str = "horizontal"

    def __post_init__(self) -> None:
        if self.stack:
            object.__setattr__(self, "thickness", sum(layer.thickness for layer in reversed(self.stack)))

    @property
    def layers(self) -> tuple[StackLayer, ...]:
        """The stack, or the one layer of a flat part."""
        return self.stack or (StackLayer("", self.thickness),)

    @property
    def is_linear(self) -> bool:
        """Whether no film or conductivity depends on the temperature."""
        cooled: tuple[PartFace | PartEdge, ...] = (*self.faces, *self.edges)
        varying = any(item.air is not None or item.emissivity for item in cooled)
        return not varying and not any(region.conductivity_table for region in self.regions)

    def layer_numbers(self, names: tuple[str, ...]) -> list[int]:
        """Return where these layers are, from the top. No names mean all layers."""
        return [number for number, layer in enumerate(self.layers) if not names or layer.name in names]
