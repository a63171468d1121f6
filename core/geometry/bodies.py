"""Solids as plain data. A model declares them in its drawing, and the exports build them."""

from dataclasses import dataclass, replace
from typing import Literal

from core.geometry.shapes import Shape, scaled

Point3 = tuple[float, float, float]


@dataclass(frozen=True)
class Prism:
    """A shape swept from `low` to `high` along an axis. It is drawn in the other two: (x, y), (x, z) or (y, z)."""

    shape: Shape
    low: float
    high: float
    along: Literal["x", "y", "z"] = "z"

    def scaled(self, factor: float) -> "Prism":
        return Prism(scaled(self.shape, factor), self.low * factor, self.high * factor, self.along)


@dataclass(frozen=True)
class Bore:
    """A round hole between the centres of its two flat ends."""

    start: Point3
    end: Point3
    diameter: float

    def scaled(self, factor: float) -> "Bore":
        start, end = ((x * factor, y * factor, z * factor) for x, y, z in (self.start, self.end))
        return Bore(start, end, self.diameter * factor)


@dataclass(frozen=True)
class CadBody:
    """One named shape of STEP and STL: its `prisms` fused, less its `cuts`. Bodies do not overlap.

    A stack has a body of one prism for each material in each layer, and names that `layer`. There, "foil" is copper
    that the part came with, and "conductor" is what was added.
    """

    name: str
    prisms: tuple[Prism, ...]
    cuts: tuple[Prism | Bore, ...] = ()
    material: str = ""
    layer: str = ""
    kind: Literal["body", "foil", "conductor"] = "body"

    def scaled(self, factor: float) -> "CadBody":
        prisms = tuple(prism.scaled(factor) for prism in self.prisms)
        cuts = tuple(cut.scaled(factor) for cut in self.cuts)
        return replace(self, prisms=prisms, cuts=cuts)
