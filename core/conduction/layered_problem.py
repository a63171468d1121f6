"""A steady conduction problem in layers: all that a model tells the solver.

Any consistent units will do, such as mm, W and K. Temperatures are rises. Layers are numbered from the top down,
and z is 0 under the last.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np

from core.conduction.problem import Boundary, Problem, Profile, Region
from core.geometry.shapes import Array, Shape
from core.geometry.symmetry import Symmetry

Side = Literal["top", "bottom", "walls"]
Point3 = tuple[float, float, float]
FilmLaw = Callable[[Array, float], Array | float]
"""The film at each point of a surface, given the rise at each and the surface's mean rise."""


class WallHeat(ABC):
    """Heat on walls that varies along z too."""

    @abstractmethod
    def at_points(self, patch: Any) -> Array:
        """Return the heat at each quadrature point of a `Patch`."""


@dataclass(frozen=True)
class Layer:
    """`contact` is the resistance to the layer below, except inside a block that spans both.

    `degree` is that of the first polynomial through it, from 1 to 4, where the model knows what it will need.
    """

    thickness: float
    contact: float = 0.0
    degree: int | None = None
    name: str = ""


@dataclass(frozen=True)
class Block:
    """Shapes, which may overlap, in some `layers` or in all. Later blocks lie over earlier ones.

    With a `conductivity` along x, y and z it is solid, and a `hole` is empty. Any other block only adds to the solid
    under it: `heat`, a `contact` resistance on its walls, or `added_through` to the conductivity along z.
    `heat` per volume is scaled to total `power`, if that is given. `factors` pairs rises with what the conductivity
    is multiplied by there: linearly between them, and constantly beyond.
    An `inlay` counts only where the layer is empty or conducts worse, and not in a hole or where it is held. It
    leaves the heat under it unless it `displaces` that.
    """

    shapes: Sequence[Shape]
    layers: Sequence[int] | None = None
    conductivity: tuple[float, float, float] | None = None
    heat: float | Profile = 0.0
    power: float | None = None
    held: float | None = None
    contact: float = 0.0
    hole: bool = False
    added_through: float = 0.0
    factors: Sequence[tuple[float, float]] = ()
    inlay: bool = False
    displaces: bool = False


@dataclass(frozen=True)
class Surface:
    """Every bare surface that faces one way, or only that inside `shapes`, of `layers`, or (walls) along `paths`.

    It is `held`, or cooled by a `film` towards `ambient`, or brings `heat` per area, which is scaled to total `power`
    if that is given. The later of two surfaces replaces the earlier. What no surface names is insulated.
    Walls may also be chosen by the y of their outward normal, from and below `upward`. `origin` is the model's to use.
    """

    side: Side
    shapes: Sequence[Shape] | None = None
    layers: Sequence[int] | None = None
    paths: Sequence[Array] = ()
    held: float | None = None
    film: float | FilmLaw = 0.0
    ambient: float = 0.0
    heat: float | Profile | WallHeat = 0.0
    power: float | None = None
    upward: tuple[float, float] = (-np.inf, np.inf)
    origin: object = None


@dataclass(frozen=True)
class LayeredProblem:
    """Only what lies inside `window` is solved. Walls on its outline are insulated, so let it overshoot real ones.

    A `flat` problem has one layer, whose temperature does not vary with z. Iteration starts at `typical_rise`.
    The first mesh has no angle below `smallest_angle`, in degrees: lower it for long, thin fins or channels.
    A `gridded` problem has outlines along x and y only, and its mesh is refined by whole rows and columns.
    A `coupling` brings further unknowns, such as a coolant's, and solves in place of `iteration.settled`.
    """

    layers: Sequence[Layer]
    blocks: Sequence[Block]
    surfaces: Sequence[Surface] = ()
    probes: Sequence[Point3] = ()
    window: Shape | None = None
    symmetry: Symmetry = field(default_factory=Symmetry)
    flat: bool = False
    typical_rise: float = 30.0
    shape_error: float = 0.0
    fewest_triangles: int = 24
    smallest_angle: float = 12.0
    gridded: bool = False
    coupling: Callable[..., Any] | None = None

    @property
    def heights(self) -> Array:
        """The z of each layer's top, and then 0."""
        return np.append(np.cumsum([layer.thickness for layer in self.layers][::-1])[::-1], 0.0)

    @property
    def is_linear(self) -> bool:
        return not any(callable(s.film) for s in self.surfaces) and not any(block.factors for block in self.blocks)

    @property
    def is_one_piece(self) -> bool:
        """Whether it is all of one isotropic material, with no contact and nothing held."""
        conductivities = {value for block in self.blocks for value in block.conductivity or ()}
        is_joined = any(b.contact or b.added_through for b in self.blocks) or any(a.contact for a in self.layers)
        is_held = any(b.held is not None for b in self.blocks) or any(s.held is not None for s in self.surfaces)
        return len(conductivities) == 1 and not (is_joined or is_held)

    def kind(self) -> list[object]:
        """Return what, besides its outlines, decides where there are prisms."""
        blocks = [(block.layers, block.hole, block.conductivity is None) for block in self.blocks]
        return [self.flat, len(self.layers), blocks, len(self.surfaces)]

    def outlines(self) -> Problem:
        """Return what the plane mesh must follow. Its regions are the blocks and then the surfaces."""
        regions = [Region(block.shapes, (1, 1) if block.conductivity else None) for block in self.blocks]
        regions += [Region(surface.shapes or ()) for surface in self.surfaces]
        boundaries = [Boundary(surface.paths) for surface in self.surfaces]
        return Problem(regions, boundaries, window=self.window, fewest_triangles=self.fewest_triangles)
