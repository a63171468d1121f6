"""The physics: each term of the weak form of conduction, as matrices by element. Nothing here numbers or assembles.

    ∫ ∇v·k∇θ dV + ∫ h·v·θ dA + ∫ [v]·[θ]/R dA  =  ∫ q·v dV + ∫ g·v dA + ∫ h·θₐ·v dA

holds for every test function v that vanishes where θ is prescribed. [·] is the jump across a contact.
"""

import numpy as np

from core.conduction.basis.triangles import QUADRATURE, WEIGHTS, Element
from core.conduction.problem import Profile, RoughProfile
from core.geometry.shapes import Array, triangle_areas

_JUMP = np.array([[1, -1], [-1, 1]])


def diffusion(element: Element, corners: Array, conductivity: Array) -> Array:
    """Return ∫ ∇Nᵢ·k∇Nⱼ dA as (triangles, nodes, nodes), for conductivities (triangles, 2) along x and y."""
    first, second = corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]
    # The inverse Jacobian of a triangle is its two sides, turned a quarter and divided by twice its area.
    turned = conductivity[:, ::-1] / (4 * triangle_areas(corners))[:, None]
    metric = np.einsum("ktd,td->tk", np.array([second * second, -first * second, first * first]), turned)
    return (metric @ element.derivative_products).reshape(-1, element.size, element.size)


def mass(unit_mass: Array, weights: Array) -> Array:
    """Return ∫ c·Nᵢ·Nⱼ, given that on an element of unit size, and each element's size times its coefficient c."""
    return weights[:, None, None] * unit_mass


def load(unit_mass: Array, weights: Array) -> Array:
    """Return ∫ c·Nᵢ with the shape (elements, nodes), from the same arguments as `mass`."""
    return np.outer(weights, unit_mass.sum(axis=1))


def contact(unit_mass: Array, weights: Array) -> Array:
    """Return ∫ [Nᵢ]·[Nⱼ]/R, with the nodes of one side and then of the other. `weights` are sizes over R."""
    return mass(np.kron(_JUMP, unit_mass), weights)


def source(density: float | Profile, corners: Array) -> Array:
    """Return the heat that each quadrature point of each triangle stands for, with the shape (triangles, points)."""
    areas = triangle_areas(corners)[:, None] * WEIGHTS
    if not callable(density):
        return areas * density
    if not len(corners):
        return areas
    x, y = corners.transpose(2, 0, 1) @ QUADRATURE.T
    heat = areas * density(x, y, np.sqrt(areas))
    if isinstance(density, RoughProfile):
        # The samples only say where in its triangle the heat goes, and they may have missed all of it.
        heat = np.where(heat.any(axis=1, keepdims=True), heat, WEIGHTS)
        heat *= (density.in_triangles(corners) / heat.sum(axis=1))[:, None]
    return heat


def scaled_to(power: float | None, heat: Array) -> Array:
    """Return amounts of heat scaled to a total power, if one is given."""
    total = heat.sum()
    return heat if power is None or total == 0 else heat * (power / total)
