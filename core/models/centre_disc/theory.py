"""One-dimensional analysis of the centre disc. The law of conductance is from Chen et al. (2013); the rest is derived.

Heat is made at unit rate per area, in a base of unit conductivity. It crosses each sector to the path on its axis,
along which G·θ″ = −(the sector's width). In the sectors' symbols, with A₁ = H₁·R₁ and the conductances G₀ of a branch
and G₁ of a trunk:

    along a trunk                     R₁·(n + 2·A₁/3)/G₁
    from its fork to the rim          1/(2·R₀²) + 2·R₀/(3·G₀)
    or to its own sector's corner     H₁²/2
"""

import functools
import math
from dataclasses import dataclass

from core.geometry.field import Field
from core.geometry.shapes import Array
from core.models.base import Objective, Rises
from core.models.branched.sectors import SectorRises, Sectors, sector_field, sideways_rise
from core.numerics import line_minimum, root

# An element's objective is a/R0² + b·R0/G0. These are a/b.
_SHAPE = {"mtd": 3 / 4, "entransy": 5 / 16}


@dataclass(frozen=True)
class Conductor:
    """`ratio` is the bulk conductivity over the base's, and `size_limit` a width in √A₀."""

    ratio: float
    size_limit: float

    def conductivity(self, width: float) -> float:
        """Below `size_limit` the walls scatter phonons, and conductivity falls in proportion to width (Eq. 1)."""
        return self.ratio if width >= self.size_limit else self.ratio * width / self.size_limit

    def conductance(self, width: float) -> float:
        return width * self.conductivity(width)

    def best_radius(self, fraction: float, objective: Objective) -> float:
        """Return the best radius for an element with this fraction: in bulk, below the limit, or on it."""
        bulk = (_SHAPE[objective] * self.ratio * fraction) ** 0.25
        if fraction >= self.size_limit * bulk:
            return float(bulk)
        narrow = (2 / 3 * _SHAPE[objective] * self.ratio * fraction**2 / self.size_limit) ** 0.2
        return float(max(narrow, fraction / self.size_limit))

    def fraction_for(self, radius: float, objective: Objective) -> float:
        """Return the fraction at which this radius is the best."""
        bulk = radius**4 / (_SHAPE[objective] * self.ratio)
        on_limit = self.size_limit * radius
        return bulk if bulk >= on_limit else min(on_limit, math.sqrt(1.5 * bulk * on_limit))


def _conductances(sectors: Sectors, conductor: Conductor) -> tuple[float, float]:
    width = sectors.branch_width
    return conductor.conductance(width), conductor.conductance(width * sectors.width_ratio)


def rises(sectors: Sectors, conductor: Conductor, rim_only: bool) -> Rises:
    branch, trunk = _conductances(sectors, conductor)
    r0, r1, n, area = sectors.radius, sectors.trunk_length, sectors.branches, sectors.trunk_area
    element_rise = 1 / (2 * r0**2) + 2 * r0 / (3 * branch)
    above_fork = element_rise if rim_only else max(element_rise, sectors.trunk_half_width**2 / 2)
    element_dissipation = 1 / (6 * r0**2) + 8 * r0 / (15 * branch)
    trunk_dissipation = (
        area**2 * n / (6 * r0 * sectors.size) + r1 * (n**2 + 4 * n * area / 3 + 8 * area**2 / 15) / trunk
    )
    hottest = above_fork + r1 * (n + 2 * area / 3) / trunk
    dissipation = sectors.elements * (element_dissipation + trunk_dissipation / n)
    return Rises.of(hottest / sectors.heat, dissipation / sectors.heat**2)


def field(sectors: Sectors, conductor: Conductor) -> Field:
    branch, trunk = _conductances(sectors, conductor)

    def axis(length: float, fed: float, own: float, conductance: float, along: Array | float) -> Array | float:
        """Return the rise along a path that is `fed` heat at its far end, and takes up its `own` sector's."""
        return length * ((fed + own) * along - own * along**3 / 3) / conductance

    def in_trunk(along: Array | float) -> Array | float:
        return axis(sectors.trunk_length, sectors.branches, sectors.trunk_area, trunk, along)

    def element_rise(along: Array, across: Array) -> Array:
        sideways = sideways_rise(1 / sectors.radius, along, across)
        return (sideways + in_trunk(1.0) + axis(sectors.radius, 0, 1, branch, along)) / sectors.heat

    def trunk_rise(along: Array, across: Array) -> Array:
        return (sideways_rise(sectors.trunk_half_width, along, across) + in_trunk(along)) / sectors.heat

    return sector_field(sectors, SectorRises(element_rise), SectorRises(trunk_rise))


def stepwise_width_ratio(sectors: Sectors, conductor: Conductor, objective: Objective) -> float:
    """Return the width ratio that leaves the element the fraction for which its shape is best. It may be negative."""
    wanted = conductor.fraction_for(sectors.radius, objective)
    spare = sectors.fraction * sectors.size / wanted - sectors.radius
    return float(sectors.branches * spare / max(sectors.trunk_length, 1e-12))


def stepwise_radius(sectors: Sectors, conductor: Conductor, objective: Objective) -> float:
    """Return the element radius that is best for the fraction which it leaves the element, at this width ratio."""

    def excess(radius: float) -> float:
        return radius - conductor.best_radius(sectors._replace(radius=radius).element_fraction, objective)

    return root(excess, 1e-9, sectors.size) if excess(sectors.size) > 0 else sectors.size


@functools.lru_cache(maxsize=64)
def switch_size(
    conductor: Conductor, fraction: float, branches: int, objective: Objective, rim_only: bool
) -> float | None:
    """Return the size from which the best stepwise tree beats the radial pattern, or None if it never does."""
    critical = conductor.best_radius(fraction, objective)

    def log_tree_over_radial(size: float) -> float:
        def tree(radius: float) -> float:
            sectors = Sectors(size, radius, branches, 1.0, fraction)
            ratio = stepwise_width_ratio(sectors, conductor, objective)
            if ratio <= 0 or radius >= size:
                return 1e30
            return float(getattr(rises(sectors._replace(width_ratio=ratio), conductor, rim_only), objective))

        radii = [critical * factor for factor in (0.2, 0.5, 0.7, 0.85, 0.95, 1.0, 1.1, 1.3, 2)]
        radial = getattr(rises(Sectors(size, size, branches, 1.0, fraction), conductor, rim_only), objective)
        return math.log(tree(line_minimum(tree, radii, 1e-4 * critical, 1e-8 * radial)) / radial)

    smaller = critical * 1.01
    if log_tree_over_radial(smaller) < 0:
        return critical
    for _ in range(12):
        if log_tree_over_radial(1.5 * smaller) < 0:
            return root(log_tree_over_radial, smaller, 1.5 * smaller, 1e-6)
        smaller *= 1.5
    return None
