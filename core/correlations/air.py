"""Dry air at 1 atm. The table is from CoolProp 8.1, which takes seconds to import."""

import bisect
import functools
from typing import NamedTuple

KELVIN = 273.15  # at 0 °C
GRAVITY = 9.80665  # m/s²

# °C, then specific heat, viscosity and conductivity
_TABLE = (
    (-100, 1008.8, 1.1781e-5, 0.016205),
    (-75, 1006.9, 1.3229e-5, 0.018347),
    (-50, 1005.9, 1.4614e-5, 0.020416),
    (-25, 1005.5, 1.5942e-5, 0.022419),
    (0, 1005.7, 1.7218e-5, 0.024360),
    (25, 1006.3, 1.8448e-5, 0.026247),
    (50, 1007.4, 1.9635e-5, 0.028083),
    (75, 1009.1, 2.0784e-5, 0.029873),
    (100, 1011.2, 2.1896e-5, 0.031620),
    (150, 1017.1, 2.4027e-5, 0.035001),
    (200, 1025.0, 2.6046e-5, 0.038249),
    (250, 1034.4, 2.7970e-5, 0.041382),
    (300, 1045.1, 2.9811e-5, 0.044418),
    (400, 1068.5, 3.3284e-5, 0.050240),
    (500, 1092.4, 3.6531e-5, 0.055795),
    (600, 1115.1, 3.9597e-5, 0.061139),
)
_TEMPERATURES = [row[0] for row in _TABLE]
_COLDEST = _TEMPERATURES[0]
_HOTTEST = _TEMPERATURES[-1]
_DENSITY_TIMES_KELVIN = 353.05  # p/R of the ideal gas, in kg·K/m³


class Air(NamedTuple):
    """`viscosity` is the dynamic one, and `expansion` that of an ideal gas."""

    density: float
    specific_heat: float
    viscosity: float
    conductivity: float
    expansion: float

    @property
    def prandtl(self) -> float:
        return self.viscosity * self.specific_heat / self.conductivity

    def reynolds(self, speed: float, length: float) -> float:
        return self.density * speed * length / self.viscosity

    def rayleigh(self, rise: float, length: float) -> float:
        """Return Ra = g·β·|ΔT|·L³·Pr/ν²."""
        return GRAVITY * self.expansion * abs(rise) * length**3 * (self.density / self.viscosity) ** 2 * self.prandtl


# The correlations of one surface each ask for the same air.
@functools.lru_cache(maxsize=16)
def air_at(temperature: float) -> Air:
    """Return air's properties, to 0.5%. Beyond the table they are those at its end."""
    temperature = min(max(temperature, _COLDEST), _HOTTEST)
    row = bisect.bisect_left(_TEMPERATURES, temperature, 1)
    low, high = _TABLE[row - 1], _TABLE[row]
    weight = (temperature - low[0]) / (high[0] - low[0])
    kelvin = temperature + KELVIN
    specific_heat, viscosity, conductivity = [low[i] + weight * (high[i] - low[i]) for i in (1, 2, 3)]
    return Air(_DENSITY_TIMES_KELVIN / kelvin, specific_heat, viscosity, conductivity, 1 / kelvin)


def air_warnings(temperature: float) -> list[str]:
    if _COLDEST <= temperature <= _HOTTEST:
        return []
    return [
        f"The air next to the surface is at {temperature:.0f} °C. Its properties are known here only from "
        f"{_COLDEST} to {_HOTTEST} °C."
    ]
