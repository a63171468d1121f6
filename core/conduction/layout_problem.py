"""The question of where to put a conductor in a part."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, cast

import shapely

from core.conduction.layered_problem import Block, LayeredProblem, Surface
from core.conduction.problem import Boundary, Problem, Region
from core.geometry.shapes import Shape, area_only, polygons
from core.geometry.widths import with_pads


@dataclass(frozen=True)
class LayoutProblem:
    """Conductor of this `area` goes inside `allowed`, nowhere narrower than `feature`.

    `bare` is the whole part without it, and `outline` that part's shape. With `displace` the conductor makes no
    heat, and the rest of each heated region makes all of that region's. `pads` are there already: they cost no area,
    and count towards the width of what joins them.

    In a stack it goes in one `layer`, and `junctions` are the rises above surfaces, by their index, that count as
    points of the part. A problem is `frozen` if its films and conductivities stand for ones that vary.
    """

    bare: Problem | LayeredProblem
    outline: Shape
    allowed: Shape
    conductivity: float
    area: float
    feature: float
    displace: bool
    pads: Shape = field(default_factory=shapely.MultiPolygon)
    layer: int = 0
    junctions: dict[int, float] = field(default_factory=dict)
    frozen: bool = False

    @cached_property
    def ground(self) -> Shape:
        """Where there may be conductor, old or new."""
        return self.allowed if self.pads.is_empty else area_only(self.allowed | self.pads)

    @cached_property
    def room(self) -> Shape:
        """Where a disc as wide as the feature can have its centre."""
        room = self.ground.buffer(-0.4995 * self.feature, quad_segs=4)
        shapely.prepare(room)
        return room

    def with_pads(self, conductor: Shape) -> Shape:
        return with_pads(conductor, self.pads)

    def with_conductor(self, conductor: Shape) -> Problem:
        """Return a flat part with the conductor in it."""
        assert isinstance(self.bare, Problem)
        return inlaid(self.bare, conductor, self.conductivity, displace=self.displace)

    @cached_property
    def in_plan(self) -> Problem:
        """The bare part seen from above. A stack's regions are its blocks, and then its surfaces."""
        if isinstance(self.bare, Problem):
            return self.bare
        plain, surfaces = self.bare.outlines(), self.bare.surfaces
        regions = list(plain.regions)
        for index, item in enumerate(cast(list[Block | Surface], [*self.bare.blocks, *surfaces])):
            if getattr(item, "side", "") != "walls":
                shapes, held = ([self.outline], None) if item.shapes is None else (item.shapes, item.held)
                changes: dict[str, Any] = {"shapes": shapes, "heat": item.heat, "power": item.power, "held": held}
                regions[index] = replace(regions[index], **changes)
            regions[index] = replace(regions[index], hides_heat=False)
        boundaries = [Boundary(surface.paths, surface.held, cast(float, surface.film)) for surface in surfaces]
        return replace(plain, regions=regions, boundaries=boundaries)


def inlaid(bare: Problem, conductor: Shape, conductivity: float, *, displace: bool) -> Problem:
    region = Region(polygons(conductor), (conductivity, conductivity), hides_heat=displace, hides_film=False)
    return replace(bare, regions=[*bare.regions, region])
