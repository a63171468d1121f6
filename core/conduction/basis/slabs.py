"""The mesh through the thickness: slabs, in each of which the field is a polynomial in z.

Its levels are Gauss-Lobatto points, which crowd towards the slab's faces, where the field is sharpest.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
from numpy.polynomial import legendre

from core.conduction.problem import Problem
from core.geometry.shapes import Array

# At a singular edge the error falls as the square of the degree, so each enrichment at least halves it.
_ENRICHED = {0: 0, 1: 2, 2: 4, 3: 5, 4: 6, 6: 9}
_NEXT = {1: 2, 2: 3, 3: 4, 4: 6}
_ERROR_LEFT = {0: 1.0, 1: 0.1, 2: 0.3, 3: 0.4, 4: 0.3, 6: 0.25}
# A layer thinner than this fraction of the stack starts linear.
_THIN_FRACTION = 0.05
_CUT = 0.2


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

    def derivatives(self, places: Array) -> Array:
        """Return the shape functions' derivatives along z."""
        return legendre.legval(2 * places - 1, legendre.legder(_coefficients(self.degree))).T * (-2 / self.thickness)

    @cached_property
    def quadrature(self) -> tuple[Array, Array, Array]:
        """The weights of a Gauss rule, and the shape functions and their derivatives at its points."""
        points, weights = _gauss(self.degree + 1)
        return weights * self.thickness / 2, self.shape((points + 1) / 2), self.derivatives((points + 1) / 2)

    def enriched(self) -> "Slab":
        return replace(self, degree=_ENRICHED[self.degree])

    @property
    def error_left(self) -> float:
        """The fraction of its error that is likely to be left once it is refined."""
        return _ERROR_LEFT[self.degree]

    def refined(self, upper_fraction: float) -> list["Slab"]:
        """Raise the degree, or past the highest, cut near the face that has most of the error."""
        if self.degree in _NEXT:
            return [replace(self, degree=_NEXT[self.degree])]
        place = 0.5
        if upper_fraction > 0.65:
            place = _CUT
        elif upper_fraction < 0.35:
            place = 1 - _CUT
        cut = self.top - place * self.thickness
        return [Slab(self.layer, self.top, cut, 4), Slab(self.layer, cut, self.bottom, 4)]


def first_slabs(problem: Problem) -> list[Slab]:
    heights = problem.heights.tolist()
    if problem.is_flat:
        return [Slab(0, heights[0], 0.0, 0)]
    degrees = [layer.degree or (2 if layer.thickness > _THIN_FRACTION * heights[0] else 1) for layer in problem.layers]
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
