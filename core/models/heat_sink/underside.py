"""The underside in a mesh of prisms, as a grid: quadratic across the width, and a polynomial along each slab.

A power map goes onto it exactly, however small its cells are.
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre

from core.conduction.problem import WallFlux
from core.geometry.shapes import Array
from core.models.heat_sink.heating import Heating


class _Axis:
    """Pieces of a line, each with a polynomial through its own points. `place` numbers the points that were given."""

    def __init__(self, points: Array, starts: Array, ends: Array) -> None:
        rows, self.place = np.unique(np.column_stack([starts, ends, points]), axis=0, return_inverse=True)
        self._pieces = np.split(rows, np.flatnonzero(np.diff(rows[:, 0])) + 1)

    def _each(self, places: Array) -> list[tuple[Array, Array, float]]:
        """Return each piece's shape functions as Legendre series, the places in its own terms, and half its length."""
        found = []
        for rows in self._pieces:
            middle, half = (rows[0, 0] + rows[0, 1]) / 2, (rows[0, 1] - rows[0, 0]) / 2
            series = np.linalg.inv(legendre.legvander((rows[:, 2] - middle) / half, len(rows) - 1))
            found.append((series, (places - middle) / half, half))
        return found

    def integrals(self, edges: Array) -> Array:
        """Return each point's shape function, integrated over each cell."""
        pieces = self._each(edges)
        return np.vstack(
            [half * np.diff(legendre.legval(at.clip(-1, 1), legendre.legint(s))) for s, at, half in pieces]
        )

    def shapes(self, places: Array) -> Array:
        pieces = self._each(places)
        inside = np.array([abs(at) for _, at, _ in pieces]).argmin(axis=0)
        return np.vstack([legendre.legval(at, s) * (inside == piece) for piece, (s, at, _) in enumerate(pieces)])


class Underside:
    def __init__(self, points: Array, corners: Array, width: float) -> None:
        x, z = points[:, 0] + width / 2, corners[:, 0, 2]
        left, right = np.sort(corners[:, :, 0] + width / 2).T
        self._across = _Axis(x, left.repeat(3), right.repeat(3))
        # The facets come in runs down one slab.
        tops = np.flatnonzero(np.diff(z, prepend=z[0]) > -1e-9 * width)
        counts = np.diff(tops, append=len(z))
        self._along = _Axis(z, z[tops + counts - 1].repeat(counts), z[tops].repeat(counts))
        self._cells = self._across.place, self._along.place.repeat(3)

    def heat(self, heating: Heating) -> Array:
        """Return the share of the heat at each quadrature point."""
        grid = self._across.integrals(heating.x_edges) @ heating.flux @ self._along.integrals(heating.z_edges).T
        return np.asarray(grid[self._cells])

    def rises(self, sampled: Array, x: Array, z: Array) -> Array:
        """Return the rise at each pair of x and z, from those at the quadrature points."""
        across, along = self._across.shapes(x), self._along.shapes(z)
        grid = np.zeros((len(across), len(along)))
        grid[self._cells] = sampled
        return np.asarray(across.T @ grid @ along)


@dataclass(frozen=True)
class MappedUnderside(WallFlux):
    heating: Heating

    def at_points(self, points: Array, corners: Array) -> Array:
        return Underside(points, corners, self.heating.x_edges[-1]).heat(self.heating)
