"""The question of where to put a conductor in a part."""

from dataclasses import dataclass, field
from functools import cached_property

import shapely

from core.conduction.problem import Problem
from core.geometry.shapes import Shape, area_only, polygons
from core.geometry.widths import with_pads


@dataclass(frozen=True)
class LayoutProblem:
    """Conductor of this `area` goes inside `allowed`, nowhere narrower than `feature`.

    `bare` is the whole part without it, and `outline` that part's shape. With `displace` the conductor makes no
    heat, and the rest of each heated region makes all of that region's. `pads` are there already: they cost no area,
    and count towards the width of what joins them.

    In a stack it goes in one `layer`, and `junctions` are the rises above boundaries, by their index, that count as
    points of the part. A problem is `frozen` if its films and conductivities stand for ones that vary.
    """

    bare: Problem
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
    def domain_with_pads(self) -> Shape:
        """Where there may be conductor, old or new."""
        return self.allowed if self.pads.is_empty else area_only(self.allowed | self.pads)

    @cached_property
    def centre_region(self) -> Shape:
        """Where a disc as wide as the feature can have its centre."""
        centre_region = self.domain_with_pads.buffer(-0.4995 * self.feature, quad_segs=4)
        shapely.prepare(centre_region)
        return centre_region

    def with_pads(self, conductor: Shape) -> Shape:
        return with_pads(conductor, self.pads)

    def with_conductor(self, conductor: Shape) -> Problem:
        return self.bare.with_inlay(polygons(conductor), self.conductivity, self.layer, displaces=self.displace)
