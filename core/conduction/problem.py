"""A steady conduction problem: all that a model tells the solver.

The rise θ above a reference temperature satisfies −∇·(k∇θ) = q in the solid. On its surface, with outward normal n,

    Dirichlet:  θ = θ₀
    Robin:      −k∇θ·n = h·(θ − θₐ)
    Neumann:    k∇θ·n = g, which is zero wherever no boundary says otherwise.

Across a contact resistance R, the flux is the jump in θ over R. Any consistent units will do, such as mm, W and K.

    plate, chip = shapely.box(0, 0, 40, 30), shapely.box(15, 10, 25, 20)
    problem = Problem(
        regions=[Region([chip], isotropic(0.39), layers=[0]), Region([plate], isotropic(0.17), layers=[1])],
        boundaries=[Boundary(Robin(2e-3), "bottom"), Boundary(Neumann(power=20), "top", shapes=[chip])],
        stack=[Layer(1, contact=50), Layer(3)],
    )
    Solver(0.005).solve(problem, Monitor()).solution.hottest
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from core.geometry.shapes import Array, Point, Shape
from core.geometry.symmetry import Symmetry

Side = Literal["top", "bottom", "walls"]
Point3 = tuple[float, float, float]
Conductivity = tuple[float, float, float]
"""Along x, y and z."""
Profile = Callable[[Array, Array, Array], Array]
"""A heat density at points x, y. The third array is the side of the square that each point stands for."""
FilmLaw = Callable[[Array, float], Array | float]
"""The heat transfer coefficient at each point of a boundary, given the rise at each and the boundary's mean rise."""
ANY_DIRECTION = (-np.inf, np.inf)


def isotropic(conductivity: float) -> Conductivity:
    return conductivity, conductivity, conductivity


class RoughProfile(ABC):
    """A profile with detail too fine to sample, which therefore also gives the heat in whole triangles."""

    @abstractmethod
    def __call__(self, x: Array, y: Array, side: Array) -> Array: ...

    @abstractmethod
    def in_triangles(self, corners: Array) -> Array: ...


class WallFlux(ABC):
    """A heat flux on walls that varies along z too."""

    @abstractmethod
    def at_points(self, points: Array, corners: Array) -> Array:
        """Return the heat at each quadrature point (points, 3) of facets with these ends (facets, 2, 3)."""


@dataclass(frozen=True)
class Dirichlet:
    """A prescribed rise."""

    rise: float


@dataclass(frozen=True)
class Robin:
    """Convection to an `ambient` rise. A `film` that is a law makes the problem nonlinear."""

    film: float | FilmLaw
    ambient: float = 0.0


@dataclass(frozen=True)
class Neumann:
    """A heat `flux` into the solid, which is scaled to total `power` if that is given."""

    flux: float | Profile | WallFlux = 1.0
    power: float | None = None


@dataclass(frozen=True)
class Boundary:
    """A condition on every bare surface that faces one way, or only that inside `shapes`, of `layers` or along `paths`.

    With no condition it is insulated. The later of two boundaries replaces the earlier. Walls may also be chosen by
    the y of their outward normal, from and below `upward`. `origin` is the model's to use.
    """

    condition: Dirichlet | Robin | Neumann | None
    side: Side = "walls"
    paths: Sequence[Array] = ()
    shapes: Sequence[Shape] | None = None
    layers: Sequence[int] | None = None
    upward: tuple[float, float] = ANY_DIRECTION
    origin: object = None

    @property
    def dirichlet(self) -> Dirichlet | None:
        return self.condition if isinstance(self.condition, Dirichlet) else None

    @property
    def robin(self) -> Robin | None:
        return self.condition if isinstance(self.condition, Robin) else None

    @property
    def neumann(self) -> Neumann | None:
        return self.condition if isinstance(self.condition, Neumann) else None

    def with_power_times(self, factor: float) -> "Boundary":
        if self.neumann and self.neumann.power:
            return replace(self, condition=replace(self.neumann, power=factor * self.neumann.power))
        return self


@dataclass(frozen=True)
class Region:
    """Shapes, which may overlap, in some `layers` or in all. Later regions lie over earlier ones.

    With a `conductivity` it is solid, and a `hole` is empty: both replace what is under them. Any other region only
    adds to the solid under it.
    """

    shapes: Sequence[Shape]
    conductivity: Conductivity | None = None
    heat: float | Profile = 0.0
    """The source q, which is scaled to total `power` over what shows of the region, if that is given."""
    power: float | None = None
    layers: Sequence[int] | None = None
    dirichlet: Dirichlet | None = None
    """Prescribes the rise throughout a solid region."""
    contact: float = 0.0
    """The contact resistance on its walls."""
    hole: bool = False
    added_through: float = 0.0
    """Added to the conductivity along z, as by an array of vias."""
    factors: Sequence[tuple[float, float]] = ()
    """Pairs of a rise and what the conductivity is multiplied by there: linearly between, and constantly beyond."""
    inlay: bool = False
    """An added conductor. It spares holes and prescribed rises, and in a stack whatever conducts as well."""
    displaces: bool = False
    """Whether an inlay also replaces the heat under it."""

    def with_power_times(self, factor: float) -> "Region":
        return replace(self, power=factor * self.power) if self.power else self


@dataclass(frozen=True)
class Layer:
    """`contact` is the resistance to the layer below, except inside a region that spans both.

    `degree` is that of the first polynomial through it, from 1 to 4, where the model knows what it will need.
    """

    thickness: float
    contact: float = 0.0
    degree: int | None = None
    name: str = ""


@dataclass(frozen=True)
class Channel:
    """A straight line of coolant in a flat problem, fed by the channel at index `upstream`, or else at zero rise.

    Per unit thickness, `flow` is its mass flow times its specific heat, and `film` its conductance to the solid per
    length, which may be infinite. Its `width`, and its `flow_fraction` of the whole, are only shown.
    """

    start: Point
    end: Point
    flow: float
    film: float
    upstream: int | None = None
    width: float = 0.0
    flow_fraction: float | None = None


class Coupling(ABC):
    """Further unknowns that are solved together with a stack, such as the temperatures of a coolant in its ducts."""

    @abstractmethod
    def solve(self, discretization: Any, monitor: Any, guess: Array | None, like: Any) -> Any:
        """Take the place of `prisms.nonlinear.solve_on_mesh`, with the same arguments."""

    @abstractmethod
    def with_films_times(self, factor: float) -> "Coupling": ...


@dataclass(frozen=True)
class MeshSettings:
    """What the first mesh should be. `smallest_angle`, in degrees, can be lowered for long, thin fins or channels.

    A `gridded` problem has outlines along x and y only, and its mesh is refined by whole rows and columns.
    """

    fewest_triangles: int = 24
    smallest_angle: float | None = None
    gridded: bool = False


@dataclass(frozen=True)
class Problem:
    """A `stack` of layers from the top down, with z = 0 under the last, or else a flat part of this `thickness`.

    A flat part is one layer whose rise does not vary with z. Only what lies inside `window` is solved. Prisms
    insulate the walls on its outline, so let it overshoot real ones.
    """

    regions: Sequence[Region]
    boundaries: Sequence[Boundary] = ()
    stack: Sequence[Layer] = ()
    thickness: float = 1.0
    channels: Sequence[Channel] = ()
    coupling: Coupling | None = None
    probes: Sequence[Point3] = ()
    window: Shape | None = None
    symmetry: Symmetry = field(default_factory=Symmetry)
    mesh: MeshSettings = field(default_factory=MeshSettings)
    typical_rise: float = 30.0
    """Where a nonlinear iteration starts."""
    shape_error: float = 0.0
    """The relative error that comes from drawing arcs as chords."""
    solid_only: bool = False
    """Whether the entransy is the solid's own dissipation, in place of the heat times the rise where it enters."""

    @property
    def is_flat(self) -> bool:
        return not self.stack

    @property
    def layers(self) -> Sequence[Layer]:
        return self.stack or (Layer(self.thickness),)

    @property
    def heights(self) -> Array:
        """The z of each layer's top, and then 0."""
        return np.append(np.cumsum([layer.thickness for layer in self.layers][::-1])[::-1], 0.0)

    @property
    def is_linear(self) -> bool:
        has_film_law = any(boundary.robin and callable(boundary.robin.film) for boundary in self.boundaries)
        return not has_film_law and not any(region.factors for region in self.regions)

    @property
    def sink_rises(self) -> set[float]:
        """Every prescribed rise, and the ambient of every film."""
        prescribed = [item.dirichlet for item in self.regions] + [item.dirichlet for item in self.boundaries]
        ambients = {boundary.robin.ambient for boundary in self.boundaries if boundary.robin}
        return ambients | {condition.rise for condition in prescribed if condition}

    def with_power_times(self, factor: float) -> "Problem":
        regions = [region.with_power_times(factor) for region in self.regions]
        return replace(self, regions=regions, boundaries=[b.with_power_times(factor) for b in self.boundaries])

    def with_inlay(self, shapes: Sequence[Shape], conductivity: float, layer: int, *, displaces: bool) -> "Problem":
        inlay = Region(shapes, isotropic(conductivity), layers=[layer], inlay=True, displaces=displaces)
        return replace(self, regions=[*self.regions, inlay])


def arc_step(tolerance: float) -> float:
    """Return the angle between the points of an arc at which `chord_error` is a twelfth of the tolerance."""
    return min(0.5 * tolerance**0.5, 0.05)


def chord_error(step: float) -> float:
    """Return twice the fraction of a disc's area that chords this many radians apart cut off."""
    return step**2 / 3
