"""One-dimensional fins, on a base in which the heat spreads as if they were one even heat transfer coefficient.

Each fin obeys (kA·θ')' = hP·θ, and is in series with a resistance into its root. With the bare base between them, the
fins have the conductance G. That depends on the gaps' mean rise θ through h, so Q = G(θ)·θ/η is solved for θ, where
η is the gaps' mean rise over the base's. On the underside of a base of area A and thickness b,

    hottest rise = Q·(1/G + b/(kA) + spreading resistance + the rise midway between two fins)
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.errors import SolveError
from core.geometry.field import Field, field_from_grids
from core.geometry.symmetry import Symmetry
from core.models.base import Rises
from core.models.heat_sink.air_side import AirSide
from core.models.heat_sink.cross_section import SinkSection
from core.models.heat_sink.specification import SinkSpecification
from core.numerics import power_law_root

# A tapered fin is a stack of this many straight ones.
_TAPER_STEPS = 8
# Past this, cosh(mL) would soon overflow.
_MAX_ML = 300
# The iteration starts at this rise in kelvin. In still air, the power goes roughly as this power of the rise.
_TYPICAL_RISE = 30.0
_STILL_AIR_EXPONENT = 1.25
# The field's grid.
_POINTS_ACROSS_BASE = 161
_POINTS_THROUGH_BASE = 9
_POINTS_UP_FIN = 17


class SinkConductance(NamedTuple):
    """From the top of the base to the air: G, the fins' part of it, and the overall surface efficiency η."""

    total: float
    of_fins: float
    efficiency: float

    def power_at(self, gap_rise: float) -> float:
        return self.total * gap_rise / self.efficiency


class SteadyState(NamedTuple):
    """The state in which the sink sheds its power. `gap_rise` is the mean over the gaps."""

    air_side: AirSide
    conductance: SinkConductance
    gap_rise: float

    @property
    def effective_film(self) -> float:
        """The even heat transfer coefficient on top of the base that stands for the fins."""
        return self.conductance.total / self.air_side.spec.footprint


def _fin(spec: SinkSpecification, section: SinkSection, face_films: float, outer_film: float) -> tuple[float, float]:
    """Return a fin's conductance and efficiency. `face_films` is the sum of the coefficients on its two faces.

    From the tip down, each straight step turns the conductance G above it into (G + G∞·tanh mL)/(1 + G/G∞·tanh mL),
    where m = √(hP/(kA)), and G∞ = kA·m is that of an infinite fin.
    """
    steps = _TAPER_STEPS if section.is_tapered else 1
    step_height = section.fin_height / steps
    conductance = outer_film * section.tip * spec.length
    efficiency = 0.0
    for index in range(steps):
        thickness = section.tip + (section.root - section.tip) * (index + 0.5) / steps
        k_area = spec.conductivity * thickness * spec.length
        m = math.sqrt((face_films * spec.length + 2 * outer_film * thickness) / k_area)
        infinite_fin = k_area * m
        ml = min(m * step_height, _MAX_ML)
        tanh = math.tanh(ml)
        denominator = 1 + conductance / infinite_fin * tanh
        top_over_bottom = 1 / (math.cosh(ml) * denominator)
        conductance = (conductance + infinite_fin * tanh) / denominator
        of_this_step = (1 + top_over_bottom) * math.tanh(ml / 2) / (m * section.fin_height)
        efficiency = efficiency * top_over_bottom + of_this_step
    return conductance, efficiency


def _root_resistance(spec: SinkSpecification, section: SinkSection) -> float:
    """Return the resistance from the base to one fin: the constriction at its root, and the way along a thin base."""
    constriction = -math.log(math.sin(math.pi / 2 * section.root / section.pitch)) / math.pi
    along_base = section.root_gap**3 / (12 * section.base * section.pitch**2)
    return (constriction + along_base) / (spec.conductivity * spec.length)


def _conductance(air_side: AirSide, section: SinkSection, gap_rise: float) -> SinkConductance:
    spec = air_side.spec
    gap_film = air_side.gap_film(gap_rise, gap_rise)
    outer_film = air_side.outer_film(gap_rise, gap_rise)
    inner_fin, inner_efficiency = _fin(spec, section, 2 * gap_film, outer_film)
    end_fin, end_efficiency = _fin(spec, section, gap_film + outer_film, outer_film)
    # The rises of the fins' roots over the base's, summed over the inner fins and over the two at the ends.
    root_resistance = _root_resistance(spec, section)
    inner_roots = (section.fins - 2) / (1 + inner_fin * root_resistance)
    end_roots = 2 / (1 + end_fin * root_resistance)
    of_fins = inner_fin * inner_roots + end_fin * end_roots

    # The gaps' perimeter is the bare base and the fins' faces.
    bare_base = (section.fins - 1) * section.root_gap
    faces = 2 * (section.fins - 1) * section.fin_height
    effective_faces = section.fin_height * (2 * inner_efficiency * inner_roots + end_efficiency * end_roots)
    base_edge_area = 2 * section.base * (spec.width + spec.length)
    total = of_fins + gap_film * bare_base * spec.length + outer_film * base_edge_area
    return SinkConductance(total, of_fins, (bare_base + effective_faces) / (bare_base + faces))


def steady_state(spec: SinkSpecification, section: SinkSection) -> SteadyState:
    start = _TYPICAL_RISE
    air_side = AirSide(spec, section, start)
    if spec.fan:
        # Warm air is more viscous, and a fan moves less of it. The rise is nearly in step with the power, and need not
        # be known well: each kelvin changes the result by about 0.03%.
        start *= spec.power / _conductance(air_side, section, start).power_at(start)
        air_side = AirSide(spec, section, start)
    tried: dict[float, SinkConductance] = {}

    def power_at(gap_rise: float) -> float:
        tried[gap_rise] = _conductance(air_side, section, gap_rise)
        return tried[gap_rise].power_at(gap_rise)

    gap_rise = power_law_root(power_at, spec.power, start, 1.0 if air_side.flow else _STILL_AIR_EXPONENT)
    if gap_rise is None:
        raise SolveError("The heat transfer coefficients did not converge, so there is no result. Check the power.")
    return SteadyState(air_side, tried[gap_rise], gap_rise)


def rises(spec: SinkSpecification, section: SinkSection, state: SteadyState | None = None) -> Rises:
    state = state or steady_state(spec, section)
    conductance, k, area = state.conductance, spec.conductivity, spec.footprint
    spreading = spec.source.spreading(section.base, k, state.effective_film)
    one_dimensional = 1 / conductance.total + section.base / (k * area)
    # Heat on its way along the base to the fins leaves a parabola between them. This is its peak over its mean.
    gap = section.root_gap
    parabola = gap**2 * (1 / 8 - gap / (12 * section.pitch)) / (k * section.base * area)
    between_fins = parabola * conductance.of_fins / conductance.total
    hottest = spec.power * (one_dimensional + spreading.hottest + between_fins)
    return Rises.of(hottest, spec.power * (one_dimensional + spreading.weighted))


def field(spec: SinkSpecification, section: SinkSection) -> Field:
    """Return the field on the cut through the hottest point. Each fin's is that of one with its mean thickness."""
    state, k = steady_state(spec, section), spec.conductivity
    film = state.effective_film
    spot = spec.source.spreading(section.base, k, film).spot
    from_side = np.linspace(0, spec.width, _POINTS_ACROSS_BASE)
    x = from_side - spec.width / 2
    y = section.base * np.linspace(0, 1, _POINTS_THROUGH_BASE) ** 2
    one_dimensional = (1 / film + (section.base - y) / k) / spec.footprint
    base_rise = spec.power * (one_dimensional + spec.source.cut_through(spot, from_side, y, section.base, k, film))
    grids = [(np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1), base_rise)]

    up = np.linspace(0, 1, _POINTS_UP_FIN)[:, None]
    face_films = 2 * state.air_side.gap_film(state.gap_rise, state.gap_rise)
    ml = section.fin_height * math.sqrt(2 * face_films / (k * (section.root + section.tip)))
    over_root = (np.exp(-ml * up) + np.exp(-ml * (2 - up))) / (1 + math.exp(-2 * ml))
    for corners in section.fin_corners():
        roots, tips = corners[[0, 3]], corners[[1, 2]]
        root_rise = np.interp(roots[:, 0], x, base_rise[:, -1])
        grids.append((roots + up[..., None] * (tips - roots), over_root * root_rise))
    found = field_from_grids(grids, Symmetry(), ())
    return replace(found, flux=found.flux * k)
