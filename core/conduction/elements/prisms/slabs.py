"""The mesh through the thickness: slabs, in each of which the field is a polynomial in z.

Its levels are Gauss-Lobatto points, which crowd towards the slab's faces, where the field is sharpest.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
from numpy.polynomial import legendre

from core.conduction.layered_problem import LayeredProblem
from core.geometry.shapes import Array

# At a singular edge the error falls as the square of the degree, so each twin at least halves it.
_TWIN = {0: 0, 1: 2, 2: 4, 3: 5, 4: 6, 6: 9}
_NEXT = {1: 2, 2: 3, 3: 4, 4: 6}
_ERROR_LEFT = {0: 1.0, 1: 0.1, 2: 0.3, 3: 0.4, 4: 0.3, 6: 0.25}
_FOIL_SHARE, _CUT = 0.05, 0.2


@dataclass(frozen=True)
class Slab:
    """Places in a slab run from 0 at its top to 1 at its bottom."""

    layer: int
    top: float
    bottom: float
    degree: int

    @property
    def thickness(self) -> float:
        return self.top - self.bottom

    @property
    def places(self) -> Array:
        return _lobatto(self.degree)[0]

    @property
    def heights(self) -> Array:
        return self.top - self.places * self.thickness

    @property
    def weights(self) -> Array:
        """The thickness that each level stands for."""
        return _lobatto(self.degree)[1] * self.thickness

    def shape(self, places: Array) -> Array:
        """Return each level's shape function at these places."""
        return legendre.legvander(2 * places - 1, self.degree) @ _coefficients(self.degree)

    def slopes(self, places: Array) -> Array:
        """Return the shape functions' slopes along z."""
        return legendre.legval(2 * places - 1, legendre.legder(_coefficients(self.degree))).T * (-2 / self.thickness)

    @cached_property
    def quadrature(self) -> tuple[Array, Array, Array]:
        """The weights of a Gauss rule, and the shape functions and their slopes at its points."""
        points, weights = _gauss(self.degree + 1)
        return weights * self.thickness / 2, self.shape((points + 1) / 2), self.slopes((points + 1) / 2)

    def twin(self) -> "Slab":
        return replace(self, degree=_TWIN[self.degree])

    @property
    def error_left(self) -> float:
        """The share of its error that is likely to be left once it is refined."""
        return _ERROR_LEFT[self.degree]

    def refined(self, upper_share: float) -> list["Slab"]:
        """Raise the degree, or past the highest, cut near the face that has most of the error."""
        if self.degree in _NEXT:
            return [replace(self, degree=_NEXT[self.degree])]
        place = _CUT if upper_share > 0.65 else 1 - _CUT if upper_share < 0.35 else 0.5
        cut = self.top - place * self.thickness
        return [Slab(self.layer, self.top, cut, 4), Slab(self.layer, cut, self.bottom, 4)]


def first_slabs(problem: LayeredProblem) -> list[Slab]:
    heights = problem.heights.tolist()
    degrees = [layer.degree or 1 + (layer.thickness > _FOIL_SHARE * heights[0]) for layer in problem.layers]
    degrees = [0] if problem.flat else degrees
    return [Slab(index, heights[index], heights[index + 1], degree) for index, degree in enumerate(degrees)]


@cache
def _lobatto(degree: int) -> tuple[Array, Array]:
    if not degree:
        return np.array([0.5]), np.array([1.0])
    highest = legendre.Legendre.basis(degree)
    # The roots are real, but from NumPy 2.5 on their type is complex.
    points = np.concatenate([[-1], highest.deriv().roots().real, [1]])
    return (points + 1) / 2, 1 / (degree * (degree + 1) * highest(points) ** 2)


@cache
def _coefficients(degree: int) -> Array:
    return np.linalg.inv(legendre.legvander(2 * _lobatto(degree)[0] - 1, degree))


_gauss = cache(legendre.leggauss)
