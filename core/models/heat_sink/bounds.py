"""Each design variable's feasible interval, within the envelope, the narrowest feature and the greatest mass.

Where nothing keeps a limit, the interval closes on the design that comes nearest, so that a refusal can name it.
"""

import math

from core.correlations.air import air_at
from core.models.base import Values
from core.models.heat_sink.specification import MM, HeatSinkInputs

# In mm. A search goes down to this where no narrowest feature is given.
THINNEST = 0.1
# As a fraction of the height.
_THICKEST_BASE = 0.9
# Rounding must not take a design on a bound past it.
_INSIDE = 1 - 1e-12
_TINY = 1e-9
# The first guess of the count is for this rise in kelvin, and with a fan, for this speed in the gaps in m/s.
_GUESSED_RISE = 40
_GUESSED_SPEED = 4


class DesignBounds:
    """`design` has the variables that are already set. Each of the others is taken at its least."""

    def __init__(self, inputs: HeatSinkInputs, design: Values) -> None:
        spec = inputs.spec
        self._spec = spec
        self._feature = max(inputs.feature or 0, THINNEST)
        self._thinnest_base = min(self._feature, _THICKEST_BASE * spec.height)
        self._fins = design.get("fins", 2)
        self._taper = design.get("taper", 1.0)
        self._root = design.get("fin_thickness", self._feature * self._taper)
        self._base = design.get("base_thickness", self._thinnest_base)
        self._max_area = math.inf
        if inputs.max_mass and spec.density:
            self._max_area = _INSIDE * inputs.max_mass / (spec.density * spec.length)

    def _max_sum_of_roots(self) -> float:
        """Return the most that the fins' root thicknesses may add up to, by mass."""
        area_of_fins = self._max_area - self._spec.width * self._base
        fin_height = max(self._spec.height - self._base, _TINY)
        return area_of_fins / fin_height * 2 / (1 + 1 / self._taper)

    def fins(self) -> tuple[float, float]:
        by_width = (self._spec.width + self._feature) / (self._root + self._feature)
        by_mass = self._max_sum_of_roots() / self._root
        return 2, max(2, math.floor(min(by_width, by_mass) + _TINY))

    def fin_thickness(self) -> tuple[float, float]:
        fins, width = self._fins, self._spec.width
        narrowest = min(self._feature, width / (fins * self._taper + fins - 1))
        low = narrowest if self._taper == 1 else narrowest * self._taper / _INSIDE
        by_width = _INSIDE * (width - (fins - 1) * narrowest)
        return low, max(low, min(by_width, self._max_sum_of_roots()) / fins)

    def base_thickness(self) -> tuple[float, float]:
        width, height = self._spec.width, self._spec.height
        width_of_fins = self._fins * self._root * (1 + 1 / self._taper) / 2
        by_mass = (self._max_area - width_of_fins * height) / max(width - width_of_fins, _TINY)
        return self._thinnest_base, max(self._thinnest_base, min(_THICKEST_BASE * height, by_mass))

    def likely_fins(self) -> int:
        """Return a count for a search to start from. With far too many, a solid block seems the best that there is.

        The best gap is about 3L/√Re in a duct, and 2.714·L/Ra^¼ in still air (Bar-Cohen and Rohsenow 1984).
        """
        spec = self._spec
        air, length = air_at(spec.ambient + _GUESSED_RISE / 2), spec.length * MM
        if spec.is_ducted:
            gap = 3 * length / math.sqrt(air.reynolds(2 * spec.speed or _GUESSED_SPEED, length)) / MM
        else:
            gap = 2.714 * length / air.rayleigh(_GUESSED_RISE, length) ** 0.25 / MM
        return round((spec.width + gap) / (max(self._root, 0.1 * gap) + gap))
