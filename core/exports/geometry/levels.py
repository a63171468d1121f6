"""A drawing's solids, sorted by how they are built: a section at a height, or prisms to fuse and cut."""

from dataclasses import dataclass

from core.exports.geometry.section import CrossSection, SectionRegion
from core.geometry.bodies import CadBody
from core.geometry.drawing import Drawing


@dataclass(frozen=True)
class Level:
    """A layer of a stack, or the whole of a flat part. `materials` are the names of its bodies' materials."""

    name: str
    low: float
    high: float
    section: CrossSection
    materials: tuple[str, ...] = ()

    @property
    def thickness(self) -> float:
        return self.high - self.low

    def area_of(self, *kinds: str) -> float:
        return sum(region.shape.area for region in self.section.regions if region.kind in kinds)


def stack_levels(drawing: Drawing, least_snap: float = 0.0) -> list[Level]:
    """Return the layers of a stack from the top down, or none if the part is not one."""
    layers: dict[str, list[CadBody]] = {}
    for body in drawing.solids:
        if body.layer:
            layers.setdefault(body.layer, []).append(body)
    levels = []
    for name, bodies in layers.items():
        regions = [
            SectionRegion(body.kind, body.name, prism.shape, body.material) for body in bodies for prism in body.prisms
        ]
        materials = tuple(dict.fromkeys(body.material for body in bodies if body.material))
        prism = bodies[0].prisms[0]
        levels.append(Level(name, prism.low, prism.high, CrossSection.tiled(regions, drawing, least_snap), materials))
    return sorted(levels, key=lambda level: -level.high)


def solid_levels(drawing: Drawing, thickness: float, least_snap: float) -> list[Level]:
    if drawing.solids:
        return stack_levels(drawing, least_snap)
    return [Level("", 0.0, thickness, CrossSection.of(drawing, least_snap))]


def machined_bodies(drawing: Drawing) -> list[CadBody]:
    return [body for body in drawing.solids if not body.layer]
