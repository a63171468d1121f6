"""The first stage: a grey field of conductor that hardens into branches."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import shapely

from core.geometry.contours import Contours
from core.geometry.shapes import Array, Shape, area_only
from core.search.layout.descent import Descent
from core.search.layout.objective import Objective

STEPS = 70
P0, P1, B1, MOVE, S0, S1 = 1.0, 3.0, 4.0, 0.4, 8, 30


class Density:
    """Variables sit on the mesh's points. They are blurred over `radius`, pushed towards 0 or 1, then penalised."""

    def __init__(self, objective: Objective, area: float, radius: float) -> None:
        from scipy.sparse import csr_array

        self._objective, self._area = objective, area
        mixture = objective.mixture
        used, corners = np.unique(mixture.mesh.triangles[mixture.cells], return_inverse=True)
        self._points, self._triangles = mixture.mesh.points[used], corners.reshape(-1, 3)
        starts = np.arange(0, corners.size + 1, 3)
        self._to_cells = csr_array((np.full(corners.size, 1 / 3), corners.ravel(), starts))
        self._blur = _blurring(self._points, self._to_cells.T @ mixture.areas, radius)
        self.values = np.full(len(used), area / mixture.areas.sum())

    def evaluate(self, values: Array, hardness: float) -> tuple[float, Array, float, Array]:
        """Return the objective, its slopes, the area and its slopes. `hardness` runs from 0 to 1 over the stage."""
        penalty = P0 + (P1 - P0) * hardness
        steepness = 0.1 + B1 * hardness**2
        curve = np.tanh(steepness * (self._to_cells @ (self._blur @ values) - 0.5))
        span = 2 * math.tanh(steepness / 2)
        filled, rate = np.clip(0.5 + curve / span, 1e-9, 1), steepness * (1 - curve**2) / span
        shares = filled**penalty
        value, slopes = self._objective(shares, S0 + (S1 - S0) * hardness)
        areas = self._objective.mixture.areas
        back = [self._blur.T @ (self._to_cells.T @ (rate * s)) for s in (slopes * penalty * shares / filled, areas)]
        return value, back[0], float(areas @ filled), back[1]

    def improve(self) -> Iterator[None]:
        """Yield after each of the stage's steps."""
        descent = Descent(np.full(len(self.values), MOVE))
        for hardness in np.linspace(0, 1, STEPS):
            _, slopes, area, area_slopes = self.evaluate(self.values, hardness)
            self.values += descent.step(slopes, area_slopes, self._area - area, -0.7 * self.values, 1 - self.values)
            yield

    def above(self, level: float) -> Shape:
        loops = Contours(self._points, self._triangles, self._blur @ self.values).above(level)
        shapes = np.array([shapely.Polygon(loop) for loop in loops if len(loop) > 3], object)
        if not shapes.size:
            return shapely.MultiPolygon()
        return area_only(shapely.make_valid(shapely.multipolygons(shapes)))

    def level_holding(self, area: float) -> float:
        """Return the level above which about this much area lies."""
        cells = self._to_cells @ (self._blur @ self.values)
        order = np.argsort(-cells)
        level = np.interp(area, np.cumsum(self._objective.mixture.areas[order]), cells[order])
        return float(level) * (1 - 1e-6)


def _blurring(points: Array, weights: Array, radius: float) -> Any:
    """Return the matrix of weighted means under a cone."""
    from scipy.sparse import csr_array
    from scipy.spatial import KDTree

    a, b = KDTree(points).query_pairs(radius, output_type="ndarray").T
    own = np.arange(len(points))
    row, column = np.concatenate([a, b, own]), np.concatenate([b, a, own])
    entries = (radius - np.hypot(*(points[row] - points[column]).T)) * weights[column]
    return csr_array((entries / np.bincount(row, entries)[row], (row, column)))
