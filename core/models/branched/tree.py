"""The paths as they would be built: a whole number of trunks, each forking into straight branches."""

import functools
import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import shapely

from core.geometry.drawing import Dimension
from core.geometry.shapes import DRAWN_ARC_STEP, Array, Circle, Shape, arc, area_only, disc, fanned, strip
from core.geometry.symmetry import ACROSS_X_AXIS, Symmetry, check_drawable
from core.models.branched.sectors import Sectors

# Over the disc's size. With a shorter one, the pattern is radial.
_SHORTEST_TRUNK = 1e-4


@dataclass(frozen=True)
class Tree:
    """One trunk along the x axis, with the `angles` at which its branches meet the rim.

    The radial pattern has a `fork` of zero and one branch for each of its `trunks`.
    """

    size: float
    hub: float
    trunks: int
    fork: float
    angles: tuple[float, ...]
    lengths: tuple[float, ...]
    trunk_width: float
    branch_width: float

    @classmethod
    def of(cls, sectors: Sectors) -> "Tree":
        """Widths are such that width times true length adds up to the fraction of the disc."""
        size, n, fork = sectors.size, sectors.branches, sectors.trunk_length
        hub = sectors.hub * size
        if sectors.is_lone_element:
            return cls(size, 0.0, 1, 0.0, (0.0,), (size,), sectors.branch_width, sectors.branch_width)
        trunks = sectors.trunks or sectors.whole_trunks
        area_per_trunk = sectors.fraction * math.pi * size**2 / trunks
        if fork <= hub + _SHORTEST_TRUNK * size:
            width = area_per_trunk / n / (size - hub)
            return cls(size, hub, trunks * n, 0.0, (0.0,), (size - hub,), width, width)
        angles = tuple((2 * j + 1 - n) * math.pi / (n * trunks) for j in range(n))
        lengths = tuple(math.hypot(size * math.cos(a) - fork, size * math.sin(a)) for a in angles)
        width = area_per_trunk / (sectors.width_ratio * (fork - hub) + sum(lengths))
        return cls(size, hub, trunks, fork, angles, lengths, width * sectors.width_ratio, width)

    @property
    def count(self) -> int:
        return self.trunks * len(self.angles)

    @property
    def merging_radius(self) -> float:
        """Where the walls between the trunks come to a point."""
        return self.trunk_width / 2 / math.sin(math.pi / max(self.trunks, 2))

    @property
    def symmetry(self) -> Symmetry:
        return Symmetry(self.trunks, ACROSS_X_AXIS)

    def end(self, angle: float) -> tuple[float, float]:
        return self.size * math.cos(angle), self.size * math.sin(angle)

    def half_sector(self, step: float) -> tuple[Shape, Array]:
        """Return the piece above the trunk's axis, with a point where each branch ends, and its inner edge."""
        half = math.pi / self.trunks
        per_branch = half / len(self.angles)
        rim = arc(self.size, 0, half, per_branch / math.ceil(per_branch / step))
        inner = arc(self.hub, half, 0, step) if self.hub else np.zeros((1, 2))
        return shapely.polygons(np.vstack([rim, inner])), inner

    def branch_strips(self, *, upper_only: bool = False) -> list[Array]:
        """Return the branches' rectangles. They run a little past the rim, which then cuts them cleanly."""
        fork = np.array([self.fork, 0])
        ends = [np.array(self.end(a)) for a in self.angles if a >= 0 or not upper_only]
        return [strip(fork, end + 0.01 * (end - fork), self.branch_width) for end in ends]

    def trunk_strips(self) -> list[Array]:
        return [strip((0, 0), (self.fork, 0), self.trunk_width)] if self.fork else []

    def outline(self) -> Shape:
        return _ring(self.size, self.hub)

    def paths(self) -> Shape:
        check_drawable(self.count, "paths")
        strips = np.array(self.branch_strips() + self.trunk_strips())
        return area_only(fanned(strips, self.trunks).intersection(self.outline()))

    def built_fraction(self) -> float:
        piece = self.half_sector(4 * DRAWN_ARC_STEP)[0]
        strips = shapely.polygons(np.array(self.branch_strips(upper_only=True) + self.trunk_strips()))
        return float(shapely.union_all(strips).intersection(piece).area * 2 * self.trunks / (math.pi * self.size**2))

    def dimensions(self) -> tuple[Dimension, ...]:
        x, y = self.end(self.angles[-1])
        dimensions = [
            Dimension("branch_length", self.lengths[-1], (x, y)),
            Dimension("branch_width", self.branch_width, ((x + self.fork) / 2, y / 2)),
        ]
        if self.fork:
            dimensions.append(Dimension("fork_radius", self.fork, (self.fork, 0)))
            dimensions.append(Dimension("trunk_width", self.trunk_width, ((self.fork + self.hub) / 2, 0)))
        if self.hub:
            dimensions.append(Dimension("hub_radius", self.hub, (0, -self.hub)))
        return tuple(dimensions)


class DiscPlan(NamedTuple):
    """The outline, the paths in it, and the circles that they follow."""

    outline: Shape
    paths: Shape
    circles: tuple[Circle, ...]


def plan_of(sectors: Sectors) -> DiscPlan:
    tree = Tree.of(sectors)
    if sectors.is_lone_element:
        path = shapely.polygons(strip((0, 0), (tree.size, 0), tree.branch_width))
        triangle = shapely.polygons(np.array([(0, 0), (tree.size, -1 / tree.size), (tree.size, 1 / tree.size)]))
        return DiscPlan(triangle.union(path), path, ())
    circles = tuple((0.0, 0.0, radius) for radius in (tree.size, tree.hub) if radius)
    return DiscPlan(tree.outline(), tree.paths(), circles)


@functools.lru_cache(maxsize=2)
def _ring(size: float, hub: float) -> Shape:
    return disc(size).difference(disc(hub)) if hub else disc(size)
