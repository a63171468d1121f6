"""Fins of one dimension, on a base in which the heat spreads as if they were an even film."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from core.errors import SolveError
from core.geometry.field import Field, field_from_grids
from core.geometry.symmetry import Symmetry
from core.models.base import Rises
from core.models.heat_sink.cooling import Cooling
from core.models.heat_sink.duty import Duty
from core.models.heat_sink.profile import Profile
from core.numerics import power_law_root

_TAPER_STEPS, _TYPICAL_RISE = 8, 30.0


class Shedding(NamedTuple):
    """Heat shed per kelvin on top of the base, by all and by the fins, and the gaps' mean rise per kelvin."""

    conductance: float
    by_fins: float
    efficiency: float

    def power_at(self, rise: float) -> float:
        return self.conductance * rise / self.efficiency


class Balance(NamedTuple):
    """The state in which the sink sheds its power. `rise` is the mean over the gaps."""

    cooling: Cooling
    shedding: Shedding
    rise: float


def _fin(duty: Duty, profile: Profile, faces: float, outside: float) -> tuple[float, float]:
    """Return a fin's conductance and efficiency. `faces` is the sum of the films on its two faces."""
    steps = 1 if profile.tip == profile.root else _TAPER_STEPS
    step, length = profile.fin_height / steps, duty.length
    load, mean = outside * profile.tip * length, 0.0
    for index in range(steps):
        thickness = profile.tip + (profile.root - profile.tip) * (index + 0.5) / steps
        conduction = duty.conductivity * thickness * length
        decay = math.sqrt((faces * length + 2 * outside * thickness) / conduction)
        endless, reach = conduction * decay, min(decay * step, 300)
        tanh = math.tanh(reach)
        end = 1 / (math.cosh(reach) * (1 + load / endless * tanh))
        load = (load + endless * tanh) / (1 + load / endless * tanh)
        mean = mean * end + (1 + end) * math.tanh(reach / 2) / (decay * profile.fin_height)
    return load, mean


def _into_root(duty: Duty, profile: Profile) -> float:
    """Return the resistance from the base to one fin: the crowding at its root, and the way along a thin base."""
    crowding = -math.log(math.sin(math.pi / 2 * profile.root / profile.pitch)) / math.pi
    along = profile.root_gap**3 / (12 * profile.base * profile.pitch**2)
    return (crowding + along) / (duty.conductivity * duty.length)


def balance(duty: Duty, profile: Profile) -> Balance:
    start = _TYPICAL_RISE
    cooling = Cooling(duty, profile, start)
    if duty.fan:
        # Warm air is thicker, and a fan moves less of it. The rise is nearly in step with the power, and need not be
        # known well: each kelvin changes the result by about 0.03%.
        start *= duty.power / _shedding(cooling, profile, start).power_at(start)
        cooling = Cooling(duty, profile, start)
    shedding = Shedding(0, 0, 0)

    def power_at(rise: float) -> float:
        nonlocal shedding
        shedding = _shedding(cooling, profile, rise)
        return shedding.power_at(rise)

    rise = power_law_root(power_at, duty.power, start, 1.0 if cooling.flow else 1.25)
    if rise is None:
        raise SolveError("The films did not settle, so there is no result. Check the power.")
    return Balance(cooling, shedding, rise)


def _shedding(cooling: Cooling, profile: Profile, rise: float) -> Shedding:
    duty, into_root = cooling.duty, _into_root(cooling.duty, profile)
    floor, walls = (profile.fins - 1) * profile.root_gap, 2 * (profile.fins - 1) * profile.fin_height
    rim = 2 * profile.base * (duty.width + duty.length)
    gap, outside = cooling.in_gaps(rise, rise), cooling.outside(rise, rise)
    (inner, inner_mean), (end, end_mean) = (_fin(duty, profile, gap + other, outside) for other in (gap, outside))
    inner_root, end_root = (profile.fins - 2) / (1 + inner * into_root), 2 / (1 + end * into_root)
    by_fins = inner * inner_root + end * end_root
    warm = floor + profile.fin_height * (2 * inner_mean * inner_root + end_mean * end_root)
    return Shedding(by_fins + gap * floor * duty.length + outside * rim, by_fins, warm / (floor + walls))


def rises(duty: Duty, profile: Profile, state: Balance | None = None) -> Rises:
    conductance, by_fins, _ = (state or balance(duty, profile)).shedding
    area, conductivity = duty.width * duty.length, duty.conductivity
    hottest, weighted, _ = duty.heating.spreading(profile.base, conductivity, conductance / area)
    even = 1 / conductance + profile.base / (conductivity * area)
    sag = profile.root_gap**2 * (1 / 8 - profile.root_gap / (12 * profile.pitch)) / (conductivity * profile.base * area)
    return Rises.of(duty.power * (even + hottest + sag * by_fins / conductance), duty.power * (even + weighted))


def field(duty: Duty, profile: Profile) -> Field:
    """Return the field on the cut through the hottest point. Each fin's is that of one with its mean thickness."""
    state, conductivity = balance(duty, profile), duty.conductivity
    area = duty.width * duty.length
    film = state.shedding.conductance / area
    spot = duty.heating.spreading(profile.base, conductivity, film)[2]
    x, y = np.linspace(0, duty.width, 161), profile.base * np.linspace(0, 1, 9) ** 2
    even = (1 / film + (profile.base - y) / conductivity) / area
    base = duty.power * (even + duty.heating.section(x, y, spot, profile.base, conductivity, film))
    x = x - duty.width / 2
    grids = [(np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1), base)]

    up = np.linspace(0, 1, 17)[:, None]
    faces = 2 * state.cooling.in_gaps(state.rise, state.rise)
    reach = profile.fin_height * math.sqrt(2 * faces / (conductivity * (profile.root + profile.tip)))
    fall = (np.exp(-reach * up) + np.exp(-reach * (2 - up))) / (1 + math.exp(-2 * reach))
    for corners in profile.fin_corners():
        roots, tips = corners[[0, 3]], corners[[1, 2]]
        grids.append((roots + up[..., None] * (tips - roots), fall * np.interp(roots[:, 0], x, base[:, -1])))
    found = field_from_grids(grids, Symmetry(), ())
    return replace(found, flux=found.flux * conductivity)
