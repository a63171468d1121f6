"""One-dimensional analysis of the channel disc (Feng et al. 2013), with convection added on the channels' walls.

Heat is made at unit rate per area, in a base of unit conductivity. It crosses each sector to the channel on its axis.
In the sectors' symbols, with H₀ = 1/R₀, A₁ = H₁·R₁, the flow M and the heat transfer coefficients h₀ and h₁:

    the coolant at the fork      θ = A₁·N/(n·M)
    the rim's corner             θ + N/M + H₀²/2 + H₀/h₀
    a trunk sector's corner      θ + H₁²/2 + H₁/h₁

Sectors may hold arrays.
"""

import functools
from typing import Any

import numpy as np

from core.geometry.field import Field
from core.geometry.shapes import Array
from core.models.base import Objective, Rises
from core.models.branched.sectors import Rise, SectorRises, Sectors, sector_field, sideways_rise
from core.numerics import root

# Developed laminar flow between parallel plates with even heat flux, on a hydraulic diameter of twice the gap.
NUSSELT = 8.235


def convective_resistance(width: Any, coolant_ratio: float | None) -> Any:
    """Return one over the heat transfer coefficient on a wall."""
    return 2 * width / (NUSSELT * coolant_ratio) if coolant_ratio else 0.0


def hydraulic_conductance(sectors: Sectors) -> Any:
    """Return C = N·D₀³/(12·(R₀ + n·R₁/D³)), where D₀ is a branch's width (Eqs. 15 and 36)."""
    equivalent_length = sectors.radius + sectors.branches * sectors.trunk_length / sectors.width_ratio**3
    return sectors.elements * sectors.branch_width**3 / (12 * equivalent_length)


def _rise_along_branch(sectors: Sectors, pumping: float) -> Any:
    """Return N/M: how far one element's heat warms the coolant."""
    return sectors.elements / (pumping * hydraulic_conductance(sectors)) ** 0.5


def _terms(sectors: Sectors, pumping: float, coolant_ratio: float | None) -> tuple[Any, Any, Any]:
    """Return the rises at the rim's corner and at the trunk sector's, and the entransy (Eq. 33), dimensionless."""
    n, area = sectors.branches, sectors.trunk_area
    half_width0, half_width1 = 1 / sectors.radius, sectors.trunk_half_width
    per_branch = _rise_along_branch(sectors, pumping)
    at_fork = area * per_branch / n
    resistance0 = convective_resistance(sectors.branch_width, coolant_ratio)
    resistance1 = resistance0 * sectors.width_ratio
    rim = at_fork + per_branch + half_width0**2 / 2 + half_width0 * resistance0
    corner = at_fork + half_width1**2 / 2 + half_width1 * resistance1
    element = half_width0**2 / 6 + per_branch / 2 + at_fork + 2 * half_width0 * resistance0 / 3
    trunk = area * (half_width1**2 / 6 + at_fork / 2 + 2 * half_width1 * resistance1 / 3)
    return rim / sectors.heat, corner / sectors.heat, sectors.elements * (element + trunk / n) / sectors.heat**2


def rises(sectors: Sectors, pumping: float, coolant_ratio: float | None, rim_only: bool) -> Rises:
    rim, corner, entransy = _terms(sectors, pumping, coolant_ratio)
    return Rises.of(rim if rim_only else max(rim, corner), entransy)


def field(sectors: Sectors, pumping: float, coolant_ratio: float | None) -> Field:
    per_branch = _rise_along_branch(sectors, pumping) / sectors.heat
    at_fork = sectors.trunk_area * per_branch / sectors.branches
    branch_resistance = convective_resistance(sectors.branch_width, coolant_ratio)

    def in_branch(along: Array, across: Array) -> Array:
        return at_fork + per_branch * along**2

    def in_trunk(along: Array, across: Array) -> Array:
        return at_fork * along**2

    def solid(coolant: Rise, half_width: float, resistance: float) -> Rise:
        def rise(along: Array, across: Array) -> Array:
            above = sideways_rise(half_width, along, across) + half_width * along * resistance
            return coolant(along, across) + above / sectors.heat

        return rise

    element = solid(in_branch, 1 / sectors.radius, branch_resistance)
    trunk = solid(in_trunk, sectors.trunk_half_width, branch_resistance * sectors.width_ratio)
    return sector_field(sectors, SectorRises(element, in_branch), SectorRises(trunk, in_trunk))


# The trees that are set against the radial pattern: trunks' lengths over the size, and factors on the width ratio.
_TRUNK_LENGTHS = np.concatenate([np.geomspace(1e-6, 0.03, 8), np.linspace(0.05, 0.98, 48)])[:, None]
_WIDTH_FACTORS = np.concatenate([np.geomspace(1 / 8, 4, 41), np.geomspace(4.5, 700, 44)])


@functools.lru_cache(maxsize=64)
def critical_size(
    fraction: float, branches: int, pumping: float, coolant_ratio: float | None, objective: Objective, rim_only: bool
) -> float | None:
    """Return the largest size at which no tree beats the radial pattern, or None if there is none."""
    # With an infinite heat transfer coefficient, the best width ratio is the square root of the branches (Eq. 39).
    ratios = np.minimum(branches**0.5 * (_WIDTH_FACTORS if coolant_ratio else 1.0), 1000)

    def value(sectors: Sectors) -> Any:
        rim, corner, entransy = _terms(sectors, pumping, coolant_ratio)
        if objective == "entransy":
            return entransy
        return rim if rim_only else np.maximum(rim, corner)

    def margin(size: float) -> float:
        sectors = Sectors(size, size * (1 - _TRUNK_LENGTHS), branches, ratios, fraction)
        trees = value(sectors._replace(width_ratio=np.minimum(ratios, sectors.widest_ratio)))
        radial = value(Sectors(size, size, branches, 1.0, fraction))
        return float((np.log(trees / radial) / _TRUNK_LENGTHS).min())

    size = 128.0
    if margin(size) >= 0:
        return None
    while size > 0.3:
        size /= 1.5
        if margin(size) >= 0:
            return root(margin, size, 1.5 * size, 1e-7)
    return None
