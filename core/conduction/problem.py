"""A steady conduction problem in the plane, per unit thickness: all that a model tells the solver."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from core.geometry.shapes import Array, Point, Shape
from core.geometry.symmetry import Symmetry

Profile = Callable[[Array, Array, Array], Array]
"""Heat per area at points x, y. The third array is the side of the square that each point stands for."""


class RoughProfile(ABC):
    """A profile with detail too fine to sample, which therefore also gives the heat in whole triangles."""

    @abstractmethod
    def __call__(self, x: Array, y: Array, side: Array) -> Array: ...

    @abstractmethod
    def in_triangles(self, corners: Array) -> Array: ...


@dataclass(frozen=True)
class Region:
    """An area, given as shapes that may overlap. Later regions lie over earlier ones.

    With no `conductivity` (along x and along y) it keeps that of the region below.
    Its `heat` per area is scaled to total `power` over the part of it that shows, if that is given.
    `film` cools its faces, per area, towards `ambient`; `held` fixes its rise. `contact` is the resistance
    between it and its neighbours. The heat and the film below it go on working unless it hides them.
    """

    shapes: Sequence[Shape]
    conductivity: tuple[float, float] | None = None
    heat: float | Profile = 0.0
    power: float | None = None
    held: float | None = None
    film: float = 0.0
    ambient: float = 0.0
    contact: float = 0.0
    hides_heat: bool = True
    hides_film: bool = True


@dataclass(frozen=True)
class Boundary:
    """Paths along the outside that are `held`, cooled by a `film`, or bring `power`. The later of two wins."""

    paths: Sequence[Array]
    held: float | None = None
    film: float = 0.0
    ambient: float = 0.0
    power: float = 0.0


@dataclass(frozen=True)
class Channel:
    """A straight line of coolant, fed by the channel at index `upstream`, or else at zero rise.

    `flow` is its mass flow times its specific heat. `film` is its conductance to the solid per length, which
    may be infinite. Its `width`, and its `share` of all the flow, are only shown.
    """

    start: Point
    end: Point
    flow: float
    film: float
    upstream: int | None = None
    width: float = 0.0
    share: float | None = None


@dataclass(frozen=True)
class Problem:
    """The regions with a conductivity make the body, and only what lies inside `window` is solved.

    Entransy is the heat times the rise where it enters, or with `solid_only` the solid's own dissipation.
    `shape_error` is the relative error that comes from drawing arcs as chords.
    """

    regions: Sequence[Region]
    boundaries: Sequence[Boundary] = ()
    channels: Sequence[Channel] = ()
    window: Shape | None = None
    symmetry: Symmetry = field(default_factory=Symmetry)
    probes: Sequence[Point] = ()
    solid_only: bool = False
    shape_error: float = 0.0
    fewest_triangles: int = 24


def arc_step(tolerance: float) -> float:
    """Return the angle between the points of an arc at which `chord_error` is a twelfth of the tolerance."""
    return min(0.5 * tolerance**0.5, 0.05)


def chord_error(step: float) -> float:
    """Return twice the share of a disc's area that chords this many radians apart cut off."""
    return step**2 / 3
