"""Heat that is spread over triangles."""

import numpy as np

from core.conduction.elements.basis import QUADRATURE, WEIGHTS
from core.conduction.problem import Profile, RoughProfile
from core.geometry.shapes import Array, triangle_areas


def sampled_heat(per_area: float | Profile, corners: Array) -> Array:
    """Return the heat at each quadrature point of each triangle."""
    shares = triangle_areas(corners)[:, None] * WEIGHTS
    if not callable(per_area) or not len(corners):
        return shares * (1.0 if callable(per_area) else per_area)
    x, y = corners.transpose(2, 0, 1) @ QUADRATURE.T
    heat = shares * per_area(x, y, np.sqrt(shares))
    if isinstance(per_area, RoughProfile):
        # The samples only say where in its triangle the heat goes, and they may have missed all of it.
        heat = np.where(heat.any(axis=1, keepdims=True), heat, WEIGHTS)
        heat *= (per_area.in_triangles(corners) / heat.sum(axis=1))[:, None]
    return heat
