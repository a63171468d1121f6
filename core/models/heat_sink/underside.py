"""The underside in a mesh of prisms, as a tensor-product grid: quadratic across the width, and a polynomial along each
layer.

The load at a point (i, j) is ∫ Nᵢ(x)·q(x, z)·Nⱼ(z) dA, where N are the Lagrange polynomials through the quadrature
points. That is integrated exactly for a power map, however small its cells are.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import legendre

from core.conduction.problem import WallFlux
from core.geometry.shapes import Array
from core.models.heat_sink.source_flux import SourceFlux

# Across the width.
_POINTS_PER_FACET = 3


class _LineElement(NamedTuple):
    """Each column of `series` is one shape function, as a Legendre series in the local coordinate from −1 to 1."""

    middle: float
    half_length: float
    series: Array

    def local(self, places: Array) -> Array:
        return (places - self.middle) / self.half_length


class _LineMesh:
    """Elements along a line, from points and the ends of the element of each. `nodes` numbers the points given."""

    def __init__(self, points: Array, starts: Array, ends: Array) -> None:
        rows, self.nodes = np.unique(np.column_stack([starts, ends, points]), axis=0, return_inverse=True)
        self._elements = []
        for own_rows in np.split(rows, np.flatnonzero(np.diff(rows[:, 0])) + 1):
            start, end, _ = own_rows[0]
            middle, half_length = (start + end) / 2, (end - start) / 2
            vandermonde = legendre.legvander((own_rows[:, 2] - middle) / half_length, len(own_rows) - 1)
            self._elements.append(_LineElement(middle, half_length, np.linalg.inv(vandermonde)))

    def integrals(self, edges: Array) -> Array:
        """Return each node's shape function integrated over each cell, as (nodes, cells)."""
        found = []
        for element in self._elements:
            antiderivatives = legendre.legval(element.local(edges).clip(-1, 1), legendre.legint(element.series))
            found.append(element.half_length * np.diff(antiderivatives))
        return np.vstack(found)

    def shape_functions(self, places: Array) -> Array:
        """Return each node's shape function at each place, as (nodes, places)."""
        local = np.array([element.local(places) for element in self._elements])
        containing = abs(local).argmin(axis=0)
        found = [
            np.where(containing == index, legendre.legval(local[index], element.series), 0.0)
            for index, element in enumerate(self._elements)
        ]
        return np.vstack(found)


class Underside:
    """Made from quadrature points (points, 3), and the ends of their facets (facets, 2, 3)."""

    def __init__(self, points: Array, corners: Array, width: float) -> None:
        x, z = points[:, 0] + width / 2, corners[:, 0, 2]
        left, right = np.sort(corners[:, :, 0] + width / 2).T
        self._across = _LineMesh(x, left.repeat(_POINTS_PER_FACET), right.repeat(_POINTS_PER_FACET))
        # The facets come in runs down one layer.
        tops = np.flatnonzero(np.diff(z, prepend=z[0]) > -1e-9 * width)
        counts = np.diff(tops, append=len(z))
        self._along = _LineMesh(z, z[tops + counts - 1].repeat(counts), z[tops].repeat(counts))
        self._nodes = self._across.nodes, self._along.nodes.repeat(_POINTS_PER_FACET)

    def loads(self, source: SourceFlux) -> Array:
        """Return the fraction of the heat at each quadrature point."""
        grid = self._across.integrals(source.x_edges) @ source.flux @ self._along.integrals(source.z_edges).T
        return np.asarray(grid[self._nodes])

    def rises(self, sampled: Array, x: Array, z: Array) -> Array:
        """Return the rise at each pair of x and z, from those at the quadrature points."""
        across, along = self._across.shape_functions(x), self._along.shape_functions(z)
        grid = np.zeros((len(across), len(along)))
        grid[self._nodes] = sampled
        return np.asarray(across.T @ grid @ along)


@dataclass(frozen=True)
class MappedUnderside(WallFlux):
    source: SourceFlux

    def at_points(self, points: Array, corners: Array) -> Array:
        return Underside(points, corners, self.source.x_edges[-1]).loads(self.source)
