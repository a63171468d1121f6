"""One-dimensional analysis of a sector (You et al. 2018), extended to taper and to entransy.

Heat f(r) = a − b·r crosses a sector of angle α to its insert, and then runs along it to the rim. Let Q(r) be the heat
made inside r, and G(r) the conductance times length there: αr inside the tip, and k times the width along the insert.

    centre's rise   θ(0) = ∫ Q/G dr
    rim's rise      θ(1) = f(1)·α²/8                    midway between two inserts
    dissipation     Φ = ∫ Q²/G dr + ∫ f²·(αr)³/12 dr    the second integral is along the insert

Along the insert, the integrals are taken over its resistance dr/G by Gauss-Legendre quadrature, which suits any taper.
Rises are in units of q₀·R²/k₀, and heat in q₀·R².
"""

import math
from typing import NamedTuple

import numpy as np

from core.geometry.field import Field, field_from_grids
from core.geometry.shapes import Array, arc
from core.models.base import Rises
from core.models.rim_disc.geometry import Sector

_LEGENDRE_POINTS, _LEGENDRE_WEIGHTS = np.polynomial.legendre.leggauss(24)
# The same rule, on the interval from 0 to 1.
_GAUSS_POINTS = (_LEGENDRE_POINTS + 1) / 2
_GAUSS_WEIGHTS = _LEGENDRE_WEIGHTS / 2
# The field's grid.
_POINTS_ALONG = 49
_POINTS_ACROSS = 17


class _AlongInsert(NamedTuple):
    """At each of these radii: the insert's rise, and how much hotter the sector's side is."""

    radii: Array
    on_axis: Array
    to_side: Array


def _heat_coefficients(sector: Sector) -> tuple[float, float]:
    """Return a and b of f(r) = a − b·r."""
    return 1 + 0.1 * sector.nonuniformity, 0.15 * sector.nonuniformity


def _heat_flow(sector: Sector, position: Array | float) -> Array:
    """Return Q at a position along the insert, from 0 at its tip to 1 at the rim.

    Both f and the heated width beside the insert are linear in the position, so Q is a cubic.
    """
    a, b = _heat_coefficients(sector)
    tip, length = sector.tip_radius, sector.length
    heat = a - b * tip
    heat_change = -b * length
    width = sector.angle * tip - sector.tip_width
    width_change = sector.angle * length - (sector.rim_width - sector.tip_width)
    linear = heat * width
    quadratic = (heat * width_change + heat_change * width) / 2
    cubic = heat_change * width_change / 3
    inside_tip = sector.angle * tip**2 * (a / 2 - b * tip / 3)
    return np.asarray(inside_tip + length * position * (linear + position * (quadratic + position * cubic)))


def _positions(sector: Sector, resistance_fractions: Array) -> tuple[Array, float]:
    """Return the positions along the insert at these fractions of its resistance, and that whole resistance."""
    straight = sector.length / (sector.conductivity * sector.tip_width)
    log_taper = math.log(sector.rim_width / sector.tip_width)
    if abs(log_taper) < 1e-12:
        return resistance_fractions, straight
    widening = math.expm1(log_taper)
    return np.expm1(log_taper * resistance_fractions) / widening, straight * log_taper / widening


def _core_drop(sector: Sector, radius: Array | float) -> Array:
    """Return θ(0) − θ(r) = a·r²/4 − b·r³/9, inside the tips (Eq. 15)."""
    a, b = _heat_coefficients(sector)
    return np.asarray(a * radius**2 / 4 - b * radius**3 / 9)


def rises(sector: Sector) -> Rises:
    a, b = _heat_coefficients(sector)
    tip, angle = sector.tip_radius, sector.angle
    positions, resistance = _positions(sector, _GAUSS_POINTS)
    heat_flow = _heat_flow(sector, positions)
    centre = float(_core_drop(sector, tip) + resistance * (_GAUSS_WEIGHTS @ heat_flow))
    rim = (a - b) * angle**2 / 8

    def integral_across(r: float) -> float:
        """Return ∫ f²·r³ dr from the centre."""
        return r**4 * (a * a / 4 - 2 * a * b * r / 5 + b * b * r * r / 6)

    in_core = angle * tip**4 * (a * a / 16 - a * b * tip / 15 + b * b * tip**2 / 54)
    in_insert = resistance * float(_GAUSS_WEIGHTS @ heat_flow**2)
    beside_insert = angle**3 / 12 * (integral_across(1) - integral_across(tip))
    dissipation = in_core + (in_insert + beside_insert)
    heat = float(_heat_flow(sector, 1.0))
    hottest, mean = max(centre, rim), dissipation / heat
    return Rises(mtd=hottest, entransy=mean / (heat * sector.count), hottest=hottest, weighted=mean, mean=mean)


def heat_fraction(sector: Sector) -> float:
    """Return the fraction of the nominal heat that is left once the inserts make none."""
    return float(_heat_flow(sector, 1.0)) / (sector.angle / 2)


def _along_insert(sector: Sector) -> _AlongInsert:
    """Integrate Q over equal steps of the insert's resistance, by Simpson's rule."""
    steps = np.linspace(0, 1, _POINTS_ALONG)
    positions, resistance = _positions(sector, steps)
    midpoints, _ = _positions(sector, (steps[1:] + steps[:-1]) / 2)
    at_ends, at_midpoints = _heat_flow(sector, positions), _heat_flow(sector, midpoints)
    drops = resistance * np.diff(steps) * (at_ends[:-1] + 4 * at_midpoints + at_ends[1:]) / 6
    on_axis = np.append(np.cumsum(drops[::-1])[::-1], 0)
    radii = sector.tip_radius + sector.length * positions
    return _AlongInsert(radii, on_axis, sector.heat(radii) * (sector.angle * radii) ** 2 / 8)


def hottest_side(sector: Sector) -> float:
    """Return the highest rise between two inserts. The paper looks only at its outer end."""
    along = _along_insert(sector)
    return float((along.on_axis + along.to_side).max())


def field(sector: Sector) -> Field:
    """Return the field of half a sector: a parabola across it beside the insert, and even across it in the core."""
    along, tip = _along_insert(sector), sector.tip_radius
    across = np.linspace(0, 1, _POINTS_ACROSS)
    outer_rise = along.on_axis[:, None] + along.to_side[:, None] * across * (2 - across)
    core_radii = tip * np.linspace(0, 1, _POINTS_ACROSS)
    core_rise = along.on_axis[0] + _core_drop(sector, tip) - _core_drop(sector, core_radii)

    half_angle = sector.angle / 2
    if sector.is_wedge:
        rim = np.column_stack([np.ones(_POINTS_ACROSS), half_angle * across])
    else:
        rim = arc(1, 0, half_angle, half_angle / (_POINTS_ACROSS - 1))
    grids = [
        (along.radii[:, None, None] * rim, outer_rise),
        (core_radii[:, None, None] * rim, np.repeat(core_rise[:, None], _POINTS_ACROSS, axis=1)),
    ]
    return field_from_grids(grids, sector.symmetry, [rim, np.array([(tip, 0), (1, 0)])])
