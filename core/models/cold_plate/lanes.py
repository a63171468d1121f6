"""Where the channels lie across the plate, evenly or graded, and the values of each variable that fit."""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.errors import InfeasibleError
from core.geometry.shapes import Array
from core.models.base import Values
from core.models.cold_plate.duty import Duty
from core.models.cold_plate.heating import Heating
from core.models.common import MOST_PATHS
from core.models.liquid.cell import SLENDEREST
from core.numerics import root
from core.values.numbers import rounded, rounded_down

MOST_GRADING, LEAST_FOCUS = 10.0, 0.03
# What finned channels give, in W/(mm²·K) of floor. It only sets how far the map is blurred for grading.
_TYPICAL_FILM = 0.02
_ROOM = 1 + 1e-11


@dataclass(frozen=True, eq=False)
class Lanes:
    """Each channel runs down the middle of its lane, which lies between two `edges`."""

    edges: Array
    widths: Array

    @classmethod
    def of(cls, duty: Duty, design: Values) -> "Lanes":
        edges, coolness = _lanes(duty, design["channels"], design.get("focus", 1.0), design.get("spacing_ratio", 1.0))
        return cls(edges, design["channel_width"] * _factors(coolness, design.get("width_ratio", 1.0)))

    @cached_property
    def centres(self) -> Array:
        return (self.edges[1:] + self.edges[:-1]) / 2

    @cached_property
    def pitches(self) -> Array:
        return self.edges[1:] - self.edges[:-1]

    @cached_property
    def walls(self) -> Array:
        """The wall at each of the edges. A side of the plate is half of the first or the last."""
        return _paired(self.pitches - self.widths)

    @cached_property
    def wall(self) -> float:
        return float(self.walls.min())

    @property
    def side(self) -> tuple[float, float]:
        """Where the thinner of the plate's two sides begins and ends."""
        left, right = self.walls[[0, -1]] / 2
        return (0.0, float(left)) if left < right * _ROOM else (float(self.edges[-1] - right), float(self.edges[-1]))


def _paired(values: Array) -> Array:
    """Return the mean of the lanes either side of each wall."""
    return np.concatenate([values[:1], (values[1:] + values[:-1]) / 2, values[-1:]])


def _factors(coolness: Array, width_ratio: float) -> Array:
    factors = width_ratio**coolness
    return np.asarray(factors / factors.min())


def _lanes(duty: Duty, count: int, focus: float, spacing_ratio: float) -> tuple[Array, Array]:
    reach = math.sqrt(duty.conductivity * duty.floor / _TYPICAL_FILM)
    return _spaced(duty.heating, reach, count, focus, spacing_ratio)


_strips = functools.lru_cache(maxsize=2)(Heating.strips)


@functools.lru_cache(maxsize=64)
def _spaced(heating: Heating, reach: float, count: int, focus: float, spacing_ratio: float) -> tuple[Array, Array]:
    """Return the lanes' edges, and how cool each one is, from 0 at the hottest strip to 1 at the coolest."""
    edges = np.linspace(0, heating.width, count + 1)
    if heating.is_even:
        return edges, np.zeros(count)
    x, heat = _strips(heating, reach)
    # Where the cutter binds, the best designs have a plateau of the closest channels over all that is hot enough.
    heat = 1 - np.maximum(1 - heat / focus, 0) ** 2

    def summed(values: Array) -> Array:
        return np.append(0, np.cumsum(values[1:] + values[:-1])) * x[1] / 2

    if spacing_ratio != 1:
        passed = summed(spacing_ratio**heat)
        edges = np.interp(np.linspace(0, passed[-1], count + 1), passed, x)
    return edges, 1 - np.diff(np.interp(edges, x, summed(heat))) / np.diff(edges)


def check_fit(duty: Duty, design: Values) -> None:
    lanes, count, width = Lanes.of(duty, design), design["channels"], design["channel_width"]
    if (filled := float((_paired(lanes.widths) / _paired(lanes.pitches)).max())) > 1 - 1e-3:
        fewer = math.ceil(count / filled * (1 - 2e-3)) - 1
        ways = [f"channels={fewer} or fewer"] * (fewer > 0) + [
            f"a channel_width under {rounded_down(width / filled):g} mm"
        ]
        raise InfeasibleError(
            f"channels, channel_width: {count:,} channels of {rounded(width)} mm leave no walls in a width of "
            f"{rounded(duty.width)} mm. They would fit with {', or with '.join(ways)}.",
            "channels",
            "channel_width",
            excess=filled,
        )


def span(name: str, duty: Duty, feature: float | None, design: Values) -> tuple[float, float]:
    """Return the values of a variable at which every channel and wall can keep the feature, given those in `design`."""
    given_width = design.get("channel_width") if name != "channel_width" else None
    wall = feature or min(duty.depth / SLENDEREST, duty.width / design.get("channels", 1) / 4, given_width or math.inf)
    width = given_width or wall
    most = int(duty.width / (width + wall) * (1 + 1e-12))
    if (count := design.get("channels", 1) if name != "channels" else 1) > most:
        raise _too_many(duty, count, most, width, feature)
    if name == "channels":
        return 1, min(most, MOST_PATHS)

    if name == "focus":
        return LEAST_FOCUS, 1.0

    before = {"spacing_ratio": 0, "width_ratio": 1}.get(name, 2)
    ratios = tuple(design.get(ratio, 1.0) for ratio in ("spacing_ratio", "width_ratio")[:before])
    return _next_span(duty, design["channels"], design.get("focus", 1.0), ratios, width, wall)


# A search changes one variable at a time, and the spans of those before it stay.
@functools.lru_cache(maxsize=64)
def _next_span(
    duty: Duty, count: int, focus: float, ratios: tuple[float, ...], width: float, wall: float
) -> tuple[float, float]:
    """Return the span of the spacing ratio, the width ratio or the width, given the `ratios` that come before it."""

    @functools.cache
    def room(spacing_ratio: float) -> tuple[Array, Array]:
        edges, coolness = _lanes(duty, count, focus, spacing_ratio)
        return _paired(edges[1:] - edges[:-1]) - wall, coolness

    def widest(spacing_ratio: float, width_ratio: float) -> float:
        beside_walls, coolness = room(spacing_ratio)
        return float(
            (beside_walls if width_ratio == 1 else beside_walls / _paired(_factors(coolness, width_ratio))).min()
        )

    if not ratios:
        return 1.0, _furthest(lambda ratio: widest(ratio, 1.0) / width, MOST_GRADING)
    if len(ratios) == 1:
        low, high = (_furthest(lambda r: widest(ratios[0], r) / width, end) for end in (1 / MOST_GRADING, MOST_GRADING))
        return low, high
    high = widest(*ratios)
    return width, max(high / _ROOM, width) if high * _ROOM > width else high


def _furthest(room: Callable[[float], float], end: float) -> float:
    """Return the ratio between 1 and `end` at which the room falls to 1."""
    room = functools.cache(room)
    if room(end) >= 1:
        return end
    if room(1.0) <= _ROOM**3:
        return 1.0
    return root(lambda ratio: room(ratio) - _ROOM**2, 1.0, end, 1e-13)


def _too_many(duty: Duty, count: int, most: int, width: float, feature: float | None) -> InfeasibleError:
    pitch = duty.width / count
    ways, finer = [f"channels={most}"] * (most > 0), f"feature={rounded_down(pitch / 2):g}mm"
    if feature and width != feature:
        ways += [f"channel_width={rounded_down(pitch - feature):g}mm"] * (pitch >= 2 * feature)
    else:
        ways.append(finer if feature else f"channel_width={rounded_down(0.75 * pitch):g}mm")
    names = ("channels", "feature" if feature else "channel_width")
    return InfeasibleError(
        f"{', '.join(names)}: a width of {rounded(duty.width)} mm has no room for {count:,} × {rounded(width)} mm "
        f"of channel and the walls. It would work with {' or '.join(ways or [finer])}.",
        *names,
        excess=count / max(most, 0.5),
    )
