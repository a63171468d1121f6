"""The question of where to put a conductor in a part."""

from dataclasses import dataclass, replace

from core.fem.problem import Problem, Region
from core.geometry.shapes import Shape, polygons


@dataclass(frozen=True)
class LayoutProblem:
    """Conductor of this `area` goes inside `allowed`, nowhere narrower than `feature`.

    `bare` is the whole part without it, and `outline` that part's shape. With `displace` the conductor makes no
    heat, and the rest of each heated region makes all of that region's.
    """

    bare: Problem
    outline: Shape
    allowed: Shape
    conductivity: float
    area: float
    feature: float
    displace: bool

    def with_conductor(self, conductor: Shape) -> Problem:
        k = self.conductivity
        region = Region(polygons(conductor), (k, k), hides_heat=self.displace, hides_film=False)
        return replace(self.bare, regions=[*self.bare.regions, region])
