"""The fin as a network of one-dimensional fins with adiabatic tips.

Along each member of thickness t, θ'' = m²θ, with the fin parameter m = a/√t. If its far end feeds a conductance B,

    θ(x)/θ(0) = (e^(−mx) + ρ·e^(−m(2L − x))) / (1 + ρ·e^(−2mL)),    ρ = (tm − B)/(tm + B)
    G = tm·(1 − ρ·e^(−2mL)) / (1 + ρ·e^(−2mL))

where G is its own conductance, tm that of an infinite fin, and ρ the reflection coefficient of its end. Only decaying
exponentials appear. The usual sinh and cosh cancel to nonsense on long thin fins.
"""

import math
from typing import NamedTuple

import numpy as np

from core.geometry.field import Field, field_from_grids
from core.geometry.shapes import Array, strip
from core.models.base import Rises
from core.models.tau_fin.geometry import SYMMETRY, Fin

_POINTS_ALONG = 81
_SHORTEST_DRAWN = 1e-9


class _StraightFin:
    """Its figures are for θ(0) = 1. `dissipation` is ∫ t·θ'² dx, and `rise_integral` is ∫ t·θ dx."""

    def __init__(self, length: float, thickness: float, convection: float, end_conductance: float) -> None:
        m = convection / math.sqrt(thickness)
        infinite_fin = thickness * m
        reflection = (infinite_fin - end_conductance) / (infinite_fin + end_conductance)
        decay = math.exp(-m * length)
        double_decay = math.exp(-2 * m * length)
        amplitude = 1 / (1 + reflection * double_decay)
        square_terms = -math.expm1(-2 * m * length) * (1 + reflection**2 * double_decay) / 2
        cross_term = 2 * reflection * double_decay * m * length

        self.length = length
        self.thickness = thickness
        self.conductance = infinite_fin * (1 - reflection * double_decay) * amplitude
        self.end_rise = amplitude * decay * (1 + reflection)
        self.dissipation = max(0.0, infinite_fin * amplitude**2 * (square_terms - cross_term))
        self.rise_integral = -thickness * amplitude * math.expm1(-m * length) * (1 + reflection * decay) / m
        self._m = m
        self._reflection = reflection
        self._amplitude = amplitude

    def rise(self, x: Array) -> Array:
        reflected = self._reflection * np.exp(-self._m * (2 * self.length - x))
        return self._amplitude * (np.exp(-self._m * x) + reflected)


class _Member(NamedTuple):
    """The stem, an arm or a bent end, with how many there are, and its θ(0) when unit heat enters the stem."""

    fin: _StraightFin
    copies: int
    root_rise: float


def _network(fin: Fin, convection: float) -> tuple[_Member, _Member, _Member]:
    bend = _StraightFin(fin.bend_length, fin.bend_thickness, convection, 0.0)
    arm = _StraightFin(fin.arm_length, fin.arm_thickness, convection, bend.conductance)
    stem = _StraightFin(fin.stem_length, fin.stem_thickness, convection, 2 * arm.conductance)
    at_root = 1 / stem.conductance
    at_fork = at_root * stem.end_rise
    return _Member(stem, 1, at_root), _Member(arm, 2, at_fork), _Member(bend, 2, at_fork * arm.end_rise)


def rises(fin: Fin, convection: float) -> Rises:
    members = _network(fin, convection)
    dissipation = sum([copies * rise**2 * straight.dissipation for straight, copies, rise in members])
    area = sum([copies * straight.length * straight.thickness for straight, copies, _ in members])
    mean = sum([copies * rise * straight.rise_integral for straight, copies, rise in members]) / area
    at_root = members[0].root_rise
    return Rises(mtd=at_root, entransy=dissipation, hottest=at_root, weighted=dissipation, mean=mean)


def field(fin: Fin, convection: float) -> Field:
    """Return the field on members laid end to end, each at its full length."""
    arm_y = fin.stem_length + fin.arm_thickness / 2
    bend_x = fin.arm_length + fin.bend_thickness / 2
    # Each member's start, end and width. Only half of the stem is drawn.
    axes = [
        ((fin.stem_thickness / 4, 0), (fin.stem_thickness / 4, fin.stem_length), fin.stem_thickness / 2),
        ((0, arm_y), (fin.arm_length, arm_y), fin.arm_thickness),
        ((bend_x, arm_y), (bend_x, arm_y - fin.bend_length), fin.bend_thickness),
    ]
    along = np.linspace(0, 1, _POINTS_ALONG)[:, None] ** 2
    members = _network(fin, convection)
    grids = []
    outlines = []
    for member, (start, end, width) in zip(members, axes, strict=True):
        if member.fin.length <= _SHORTEST_DRAWN:
            continue
        corners = strip(start, end, width)
        points = corners[[0, 3]] + along[..., None] * (corners[1] - corners[0])
        rise = member.root_rise * member.fin.rise(along * member.fin.length)
        grids.append((points, np.repeat(rise, 2, axis=1)))
        # The stem's outline is left open on the mirror line.
        outlines.append(corners[[3, 0, 1, 2]] if member is members[0] else corners[[3, 0, 1, 2, 3]])
    return field_from_grids(grids, SYMMETRY, outlines)
