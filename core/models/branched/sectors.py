"""The theory's idealised sectors: an element of unit area for each branch, and one more sector for each trunk.

With R the disc's size, R₀ an element's radius, n the branches, D the width ratio and φ the fraction:

    N = π·R·R₀ elements,    R₁ = R − R₀,    H₁ = n·R₁/(R₀·R),    φ₀ = φ·n·R/(n·R₀ + D·R₁)

R₁ and H₁ are the length and the half-width of a trunk's sector, and φ₀ is an element's own fraction.
"""

import itertools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

import numpy as np

from core.geometry.field import Field, Stream, field_from_grids
from core.geometry.shapes import Array
from core.geometry.symmetry import Symmetry
from core.models.base import Values
from core.models.common import slenderness_warning
from core.values.numbers import percent

Rise = Callable[[Array, Array], Array]
"""The rise at a fraction of the way from a sector's apex to its base, and from its axis to its side."""


@dataclass(frozen=True)
class BranchedInputs:
    """`hub` is the radius of the hole at the centre over the disc's, or 0."""

    size: float
    fraction: float
    pattern: Literal["best", "tree", "radial", "element"]
    hot_spot: Literal["anywhere", "rim"]
    hub: float

    @property
    def rim_only(self) -> bool:
        return self.hot_spot == "rim"


class Sectors(NamedTuple):
    """A design. The first fields may be arrays, to work out many at once. A lone element has no trunk.

    `trunks` and `hub` belong to the paths as they are built: the theory has neither.
    """

    size: Any
    radius: Any
    branches: int
    width_ratio: Any
    fraction: float
    is_lone_element: bool = False
    trunks: Any = None
    hub: float = 0.0

    @classmethod
    def of(cls, inputs: BranchedInputs, design: Values) -> "Sectors":
        """Ratios that a search has not yet chosen are those of the radial pattern."""
        is_lone_element = inputs.pattern == "element"
        radius = design.get("element_radius", inputs.size)
        size = radius if is_lone_element else inputs.size
        return cls(
            size,
            min(size, radius),
            design["branches"],
            design.get("width_ratio", 1.0),
            inputs.fraction,
            is_lone_element,
            design.get("trunks"),
            inputs.hub,
        )

    @property
    def trunk_length(self) -> Any:
        return self.size - self.radius

    @property
    def is_forked(self) -> bool:
        return bool(self.trunk_length > 1e-6 * self.size)

    @property
    def elements(self) -> Any:
        return 1.0 if self.is_lone_element else math.pi * self.size * self.radius

    @property
    def heat(self) -> Any:
        return 1.0 if self.is_lone_element else math.pi * self.size**2

    @property
    def trunk_half_width(self) -> Any:
        return self.branches * self.trunk_length / (self.radius * self.size)

    @property
    def trunk_area(self) -> Any:
        return self.trunk_half_width * self.trunk_length

    @property
    def element_fraction(self) -> Any:
        n = self.branches
        return self.fraction * n * self.size / (n * self.radius + self.width_ratio * self.trunk_length)

    @property
    def branch_width(self) -> Any:
        return self.element_fraction / self.radius

    @property
    def widest_ratio(self) -> Any:
        """The width ratio at which a trunk is as wide as all of the elements that it feeds."""
        spare = self.fraction * self.size - 2 * self.trunk_length
        return 2 * self.branches * self.radius / np.maximum(spare, 1e-12)

    @property
    def heat_covered(self) -> Any:
        return self.elements * (1 + self.trunk_area / self.branches) / self.heat

    @property
    def whole_trunks(self) -> int:
        return max(1, round(self.elements / self.branches))

    def rescaled_to_its_trunks(self) -> tuple["Sectors", float]:
        """Return the sectors that have the number of trunks given, and their element's area in units of A₀.

        In the theory that number follows from the elements' area, so the area is chosen to give it.
        """
        if self.trunks is None:
            return self, 1.0
        area = self.elements / (self.trunks * self.branches)
        unit = math.sqrt(area)
        return self._replace(size=self.size / unit, radius=self.radius / unit), area

    def theory_warnings(self) -> list[str]:
        warnings = slenderness_warning("An element", 2 / self.radius**2)
        if self.heat_covered < 0.99:
            warnings.append(
                f"The theory's sectors hold only {percent(self.heat_covered)} of the heat, so it is optimistic."
            )
        return warnings


class SectorRises(NamedTuple):
    """The rise in one kind of sector, and in the coolant along its axis if it has any."""

    solid: Rise
    coolant: Rise | None = None


def sector_field(sectors: Sectors, element: SectorRises, trunk: SectorRises) -> Field:
    """Draw each sector as a triangle, fitted to a whole number of trunks. The gaps are the heat left out."""
    along, across = np.meshgrid(np.linspace(0, 1, 25), np.linspace(-1, 1, 17), indexing="ij")
    axis = across.shape[1] // 2
    grids, outlines, streams = [], [], []

    def add(apex: Array, right: Array, left: Array, rises: SectorRises, width: float, flow: float | None) -> None:
        middle = (left + right) / 2
        points = apex + along[..., None] * (middle - apex + across[..., None] * (left - middle))
        grids.append((points, rises.solid(along, abs(across))))
        outlines.extend([np.array([apex, right, left, apex]), np.array([apex, middle])])
        if rises.coolant:
            streams.append(Stream(points[:, axis], rises.coolant(along[:, axis], across[:, axis]), width, flow))

    if sectors.is_lone_element:
        turns = 1
        rim = np.array([(sectors.radius, -1 / sectors.radius), (sectors.radius, 1 / sectors.radius)])
    else:
        turns = max(3, sectors.whole_trunks)
        angles = np.linspace(-1, 1, sectors.branches + 1) * math.pi / turns
        rim = sectors.size * np.column_stack([np.cos(angles), np.sin(angles)])
    fork = np.array([sectors.trunk_length, 0.0])
    for right, left in itertools.pairwise(rim):
        add(fork, right, left, element, sectors.branch_width, 1 / (turns * (len(rim) - 1)))
    if sectors.is_forked:
        side = np.array([0, fork[0] * math.tan(math.pi / turns)])
        add(np.zeros(2), fork - side, fork + side, trunk, sectors.branch_width * sectors.width_ratio, None)
    return field_from_grids(grids, Symmetry(turns), outlines, streams)


def sideways_rise(half_width: float, along: Array, across: Array) -> Array:
    """Return the rise above the axis, where heat flows straight across a sector of this half-width at its base."""
    return (half_width * along) ** 2 * across * (2 - across) / 2
