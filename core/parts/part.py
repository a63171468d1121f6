"""A part, complete in itself: whatever its files and the material library gave is copied in.

Lengths are in millimetres, temperatures in °C, and everything else is SI.
"""

from dataclasses import dataclass, field

from core.geometry.shapes import Point
from core.parts.power_map import PowerMap

Vertex = tuple[float, float, float]
"""x, y, and the bulge of the way to the next vertex: the tangent of a quarter of its arc's anticlockwise angle."""
Loop = tuple[Vertex, ...]


@dataclass(frozen=True)
class PartRegion:
    """An area inside an odd number of its `loops`. `material` only records where `conductivity` came from."""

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


@dataclass(frozen=True)
class PartEdge:
    """The stretch of boundary through the points of `path`, with one condition."""

    path: tuple[Point, ...]
    temperature: float | None = None
    film: float | None = None
    ambient: float | None = None
    power: float | None = None


@dataclass(frozen=True)
class Part:
    """Later regions lie over earlier ones. `unit` is the one that its file's lengths are written in."""

    thickness: float
    regions: tuple[PartRegion, ...]
    edges: tuple[PartEdge, ...] = ()
    probes: tuple[Point, ...] = ()
    unit: str = "mm"
