"""Where the channels lie across the plate, evenly or graded, and the values of each variable that fit.

Grading follows the hotness s(x), which is 0 over the map's coolest strip and 1 wherever a strip ranks above `focus`:

    channels per length ∝ spacing_ratio^s,    a channel's width ∝ width_ratio^(1 − its cell's mean s)
"""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from core.errors import InfeasibleError
from core.geometry.shapes import Array
from core.models.base import Values
from core.models.cold_plate.face_flux import FaceFlux
from core.models.cold_plate.inputs import Pattern, PlateDuty
from core.models.common import MAX_PATHS
from core.models.liquid.cell import MAX_ASPECT_RATIO
from core.numerics import root
from core.values.numbers import rounded, rounded_down

MAX_GRADING = 10.0
MIN_FOCUS = 0.03
# What finned channels give, in W/(mm²·K) of floor. It only sets how far the map is blurred for grading.
_TYPICAL_COEFFICIENT = 0.02
# A factor that keeps rounding from deciding whether a design fits.
_MARGIN = 1 + 1e-11
# The fraction of a pitch that a channel may take.
_MAX_FILL = 1 - 1e-3


class PlateDesign(NamedTuple):
    """A design's variables. While a search is choosing them in turn, the count and the width may still be 0."""

    channels: int = 0
    channel_width: float = 0.0
    focus: float = 1.0
    spacing_ratio: float = 1.0
    width_ratio: float = 1.0
    pattern: Pattern | None = None
    """Set by a search that chose among the patterns."""

    @classmethod
    def of(cls, design: Values) -> "PlateDesign":
        return cls(
            design.get("channels", 0),
            design.get("channel_width", 0.0),
            design.get("focus", 1.0),
            design.get("spacing_ratio", 1.0),
            design.get("width_ratio", 1.0),
            design.get("pattern"),
        )

    @property
    def is_even(self) -> bool:
        return self.focus == self.spacing_ratio == self.width_ratio == 1


@dataclass(frozen=True, eq=False)
class ChannelArray:
    """Each channel runs down the middle of its unit cell, which lies between two `edges`."""

    edges: Array
    widths: Array

    @classmethod
    def of(cls, duty: PlateDuty, design: PlateDesign) -> "ChannelArray":
        edges, coolness = _cells(duty, design.channels, design.focus, design.spacing_ratio)
        return cls(edges, design.channel_width * _relative_widths(coolness, design.width_ratio))

    @property
    def count(self) -> int:
        return len(self.widths)

    @cached_property
    def centres(self) -> Array:
        return (self.edges[1:] + self.edges[:-1]) / 2

    @cached_property
    def pitches(self) -> Array:
        return self.edges[1:] - self.edges[:-1]

    @cached_property
    def walls(self) -> Array:
        """The wall at each of the edges. A side of the plate is half of the first or the last."""
        return _at_edges(self.pitches - self.widths)

    @cached_property
    def thinnest_wall(self) -> float:
        return float(self.walls.min())

    @property
    def thinner_side(self) -> tuple[float, float]:
        """Where the thinner of the plate's two sides begins and ends."""
        left, right = self.walls[[0, -1]] / 2
        if left < right * _MARGIN:
            return 0.0, float(left)
        return float(self.edges[-1] - right), float(self.edges[-1])


def _at_edges(values: Array) -> Array:
    """Return the mean of the cells either side of each edge."""
    return np.concatenate([values[:1], (values[1:] + values[:-1]) / 2, values[-1:]])


def _relative_widths(coolness: Array, width_ratio: float) -> Array:
    factors = width_ratio**coolness
    return np.asarray(factors / factors.min())


def _cells(duty: PlateDuty, count: int, focus: float, spacing_ratio: float) -> tuple[Array, Array]:
    """Return the cells' edges, and how cool each one is, from 0 at the hottest strip to 1 at the coolest."""
    spreading_length = math.sqrt(duty.conductivity * duty.floor / _TYPICAL_COEFFICIENT)
    return _graded_cells(duty.heating, spreading_length, count, focus, spacing_ratio)


_ranked_strips = functools.lru_cache(maxsize=2)(FaceFlux.ranked_strips)


@functools.lru_cache(maxsize=64)
def _graded_cells(
    heating: FaceFlux, spreading_length: float, count: int, focus: float, spacing_ratio: float
) -> tuple[Array, Array]:
    edges = np.linspace(0, heating.width, count + 1)
    if heating.is_even:
        return edges, np.zeros(count)
    x, rank = _ranked_strips(heating, spreading_length)
    # At the cutter's limit, the best designs have a plateau of the closest channels over all that is hot enough.
    hotness = 1 - np.maximum(1 - rank / focus, 0) ** 2

    def cumulative_integral(values: Array) -> Array:
        return np.append(0, np.cumsum(values[1:] + values[:-1])) * x[1] / 2

    if spacing_ratio != 1:
        cumulative = cumulative_integral(spacing_ratio**hotness)
        edges = np.interp(np.linspace(0, cumulative[-1], count + 1), cumulative, x)
    return edges, 1 - np.diff(np.interp(edges, x, cumulative_integral(hotness))) / np.diff(edges)


def check_fit(duty: PlateDuty, design: PlateDesign) -> None:
    array = ChannelArray.of(duty, design)
    fill = float((_at_edges(array.widths) / _at_edges(array.pitches)).max())
    if fill <= _MAX_FILL:
        return
    remedies = []
    fewer = math.ceil(design.channels / fill * (1 - 2e-3)) - 1
    if fewer > 0:
        remedies.append(f"channels={fewer} or fewer")
    remedies.append(f"a channel_width under {rounded_down(design.channel_width / fill):g} mm")
    raise InfeasibleError(
        f"channels, channel_width: {design.channels:,} channels of {rounded(design.channel_width)} mm leave no walls "
        f"in a width of {rounded(duty.width)} mm. They would fit with {', or with '.join(remedies)}.",
        "channels",
        "channel_width",
        excess=fill,
    )


def span(name: str, duty: PlateDuty, feature: float | None, design: PlateDesign) -> tuple[float, float]:
    """Return the values of a variable at which every channel and wall can keep the feature, given those in `design`."""
    count = design.channels or 1
    given_width = 0.0 if name == "channel_width" else design.channel_width
    wall = feature or min(duty.depth / MAX_ASPECT_RATIO, duty.width / count / 4, given_width or math.inf)
    width = given_width or wall
    max_count = int(duty.width / (width + wall) * (1 + 1e-12))
    needed = 1 if name == "channels" else count
    if needed > max_count:
        raise _too_many(duty, needed, max_count, width, feature)

    if name == "channels":
        return 1, min(max_count, MAX_PATHS)
    if name == "focus":
        return MIN_FOCUS, 1.0
    fit = _Fit(duty, count, design.focus, width, wall)
    if name == "spacing_ratio":
        return _spacing_ratio_span(fit)
    if name == "width_ratio":
        return _width_ratio_span(fit, design.spacing_ratio)
    return _width_span(fit, design.spacing_ratio, design.width_ratio)


class _Fit(NamedTuple):
    """So many channels, each at least `width` wide, which must leave walls at least `wall` thick."""

    duty: PlateDuty
    channels: int
    focus: float
    width: float
    wall: float

    def widest(self, spacing_ratio: float, width_ratio: float) -> float:
        """Return the greatest `channel_width` that leaves those walls."""
        edges, coolness = _cells(self.duty, self.channels, self.focus, spacing_ratio)
        between_walls = _at_edges(edges[1:] - edges[:-1]) - self.wall
        if width_ratio == 1:
            return float(between_walls.min())
        return float((between_walls / _at_edges(_relative_widths(coolness, width_ratio))).min())


# These three are cached, since a search changes one variable at a time, and the spans of those before it stay.
@functools.lru_cache(maxsize=32)
def _spacing_ratio_span(fit: _Fit) -> tuple[float, float]:
    return 1.0, _furthest_ratio(lambda ratio: fit.widest(ratio, 1.0) / fit.width, MAX_GRADING)


@functools.lru_cache(maxsize=32)
def _width_ratio_span(fit: _Fit, spacing_ratio: float) -> tuple[float, float]:
    def clearance(ratio: float) -> float:
        return fit.widest(spacing_ratio, ratio) / fit.width

    return _furthest_ratio(clearance, 1 / MAX_GRADING), _furthest_ratio(clearance, MAX_GRADING)


@functools.lru_cache(maxsize=32)
def _width_span(fit: _Fit, spacing_ratio: float, width_ratio: float) -> tuple[float, float]:
    widest = fit.widest(spacing_ratio, width_ratio)
    if widest * _MARGIN > fit.width:
        widest = max(widest / _MARGIN, fit.width)
    return fit.width, widest


def _furthest_ratio(clearance: Callable[[float], float], end: float) -> float:
    """Return the ratio between 1 and `end` at which the clearance, as a factor on the width, falls to 1."""
    clearance = functools.cache(clearance)
    if clearance(end) >= 1:
        return end
    if clearance(1.0) <= _MARGIN**3:
        return 1.0
    return root(lambda ratio: clearance(ratio) - _MARGIN**2, 1.0, end, 1e-13)


def _too_many(duty: PlateDuty, count: int, max_count: int, width: float, feature: float | None) -> InfeasibleError:
    pitch = duty.width / count
    finer_feature = f"feature={rounded_down(pitch / 2):g}mm"
    remedies = []
    if max_count > 0:
        remedies.append(f"channels={max_count}")
    if not feature:
        remedies.append(f"channel_width={rounded_down(0.75 * pitch):g}mm")
    elif width == feature:
        remedies.append(finer_feature)
    elif pitch >= 2 * feature:
        remedies.append(f"channel_width={rounded_down(pitch - feature):g}mm")
    names = ("channels", "feature" if feature else "channel_width")
    return InfeasibleError(
        f"{', '.join(names)}: a width of {rounded(duty.width)} mm has no room for {count:,} × {rounded(width)} mm "
        f"of channel and the walls. It would work with {' or '.join(remedies) or finer_feature}.",
        *names,
        excess=count / max(max_count, 0.5),
    )
