"""The air round one heat sink: its flow, and the heat transfer coefficients in the gaps and on the outer faces.

A fan runs at its operating point, the least flow V at which Δp_fan(V) = Δp_fins(V).
"""

import functools
import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from core.correlations import ducts, fins, plates
from core.correlations.air import Air, air_at, air_warnings
from core.correlations.radiation import gap_emissivity, radiative_film
from core.errors import InfeasibleError
from core.geometry.shapes import Array
from core.models.heat_sink.cross_section import SinkSection
from core.models.heat_sink.specification import MM, SinkSpecification
from core.values.fans import FanCurve
from core.values.units import AIR_FLOW, AIR_PRESSURE

# These keep the correlations and a logarithm off zero. They are in K, m/s and Pa.
_MIN_RISE = 1e-9
_MIN_SPEED = 1e-12
_MIN_PRESSURE = 1e-30
# With so many points on a fan's curve, a straight line between two finds the operating point to 0.01%.
_FAN_POINTS = 400
# In m/s, a Mach number of about 0.3.
_MAX_INCOMPRESSIBLE_SPEED = 100
# Natural convection matters once it would give this fraction of the forced coefficient.
_MIXED_CONVECTION = 0.7


@dataclass(frozen=True)
class FinChannels:
    """The gaps between the fins, in metres. `frontal_area` is the duct's."""

    gap: float
    height: float
    length: float
    open_fraction: float
    frontal_area: float

    @classmethod
    def of(cls, spec: SinkSpecification, section: SinkSection) -> "FinChannels":
        gap, height = section.mean_gap * MM, section.fin_height * MM
        open_fraction = (section.fins - 1) * section.mean_gap / section.width
        return cls(gap, height, spec.length * MM, open_fraction, section.width * MM * height)

    @property
    def open_area(self) -> float:
        return self.frontal_area * self.open_fraction

    def pressure_drop(self, air: Air, flow: Any) -> Any:
        """Return the drop at a flow, or at each of an array."""
        speed = flow / self.open_area + _MIN_SPEED
        return fins.pressure_across_fins(air, speed, self.gap, self.height, self.length, self.open_fraction)

    def excess_pressure(self, air: Air, fan: FanCurve) -> Array:
        """Return Δp_fan − Δp_fins, at close points along the fan's curve."""
        flows, pressures = _resampled(fan)
        return np.asarray(pressures - self.pressure_drop(air, flows))

    def operating_flow(self, air: Air, fan: FanCurve) -> float:
        flows, _ = _resampled(fan)
        excess = self.excess_pressure(air, fan)
        past = int((excess <= 0).argmax())
        if past == 0:
            raise _no_operating_point(fan, excess)
        low, high = flows[past - 1 : past + 1].tolist()
        at_low, at_high = excess[past - 1 : past + 1].tolist()
        return float(low + (high - low) * at_low / (at_low - at_high))


@functools.lru_cache(maxsize=4)
def _resampled(fan: FanCurve) -> tuple[Array, Array]:
    """Return close flows along a fan's curve, and their pressures."""
    least = max(fan.flows[0], 1e-4 * fan.flows[-1])
    flows = np.union1d(fan.flows, np.geomspace(least, fan.flows[-1], _FAN_POINTS))
    return flows, np.interp(flows, fan.flows, fan.pressures)


def _no_operating_point(fan: FanCurve, excess: Array) -> InfeasibleError:
    if excess[0] <= 0:
        point, end, towards = 0, "starts", "no flow"
    else:
        point, end, towards = -1, "ends", "no pressure"
    gives = fan.pressures[point]
    takes = gives - float(excess[point])
    return InfeasibleError(
        f"fan: the curve in {fan.name} never meets the sink's. It {end} at {AIR_FLOW.show(fan.flows[point])} and "
        f"{AIR_PRESSURE.show(gives)}, where the fins take {AIR_PRESSURE.show(takes, digits=3)}. "
        f"Extend it towards {towards}, or check its units.",
        "fan",
        excess=abs(math.log((takes + _MIN_PRESSURE) / (gives + _MIN_PRESSURE))),
    )


class AirSide:
    """`flow` is in m³/s, and 0 in still air. A fan's is found with the air that lies next to fins at `fan_rise`.

    `gap_film` and `outer_film` are the laws of Robin boundaries, in W/(mm²·K). Their parts are in W/(m²·K).
    """

    def __init__(self, spec: SinkSpecification, section: SinkSection, fan_rise: float) -> None:
        channels = FinChannels.of(spec, section)
        self.spec = spec
        self.channels = channels
        self.fan_rise = fan_rise
        if spec.fan:
            self.flow = channels.operating_flow(self.air(fan_rise), spec.fan)
        else:
            self.flow = spec.speed * channels.frontal_area
        self.gap_emissivity = gap_emissivity(spec.emissivity, channels.gap, channels.height, channels.length)
        self._film_scale = spec.film_factor * MM**2

    @property
    def approach_speed(self) -> float:
        return self.flow / self.channels.frontal_area

    def air(self, rise: float) -> Air:
        """Return the air's properties at the film temperature."""
        return air_at(self.spec.ambient + rise / 2)

    def gap_film(self, rises: Any, mean_rise: float) -> Any:
        return self._film_scale * (self.gap_convection(mean_rise) + self.radiation(self.gap_emissivity, rises))

    def outer_film(self, rises: Any, mean_rise: float) -> Any:
        """Return the coefficient on the sides, the tips and the ends, which a duct covers."""
        if self.flow:
            return 0.0
        return self._film_scale * (self.outer_convection(mean_rise) + self.radiation(self.spec.emissivity, rises))

    def radiation(self, emissivity: float, rises: Any) -> Any:
        return radiative_film(emissivity, self.spec.ambient + rises, self.spec.ambient)

    def gap_convection(self, rise: float) -> float:
        air, channels = self.air(rise), self.channels
        if self.flow:
            return fins.ducted_film(air, self.flow / channels.open_area, channels.gap, channels.height, channels.length)
        return self._natural_gap_convection(air, rise)

    def outer_convection(self, rise: float) -> float:
        air, length = self.air(rise), self.channels.length
        return plates.vertical_plate(air.rayleigh(rise, length), air.prandtl) * air.conductivity / length

    def _natural_gap_convection(self, air: Air, rise: float) -> float:
        return fins.still_air_between_fins(self._elenbaas(air, rise)) * air.conductivity / self.channels.gap

    def _elenbaas(self, air: Air, rise: float) -> float:
        gap = self.channels.gap
        return air.rayleigh(max(rise, _MIN_RISE), gap) * gap / self.channels.length

    def reynolds(self, rise: float) -> float:
        channels = self.channels
        diameter = fins.hydraulic_diameter(channels.gap, channels.height)
        return self.air(rise).reynolds(self.flow / channels.open_area, diameter)

    def pressure_drop(self, rise: float) -> float:
        return float(self.pressure_drop_at(self.flow, rise))

    def pressure_drop_at(self, flow: Any, rise: float) -> Any:
        """Return the drop at a flow or at each of an array, in the air that a fan's operating point was found with."""
        return self.channels.pressure_drop(self.air(self.fan_rise if self.spec.fan else rise), flow)

    def warnings(self, rise: float) -> list[str]:
        """Say which correlations are outside their range, at this mean rise of the gaps."""
        air, channels = self.air(rise), self.channels
        found = air_warnings(self.spec.ambient + rise / 2)
        if channels.gap > channels.height:
            found.append(
                "The gaps are wider than the fins are high, but their heat transfer coefficient is that between tall "
                "plates."
            )
        if not self.flow:
            found += fins.STILL.warnings(self._elenbaas(air, rise))
            return found + fins.LAMINAR_PLUME.warnings(air.rayleigh(rise, channels.length))
        speed, reynolds = self.flow / channels.open_area, self.reynolds(rise)
        if reynolds <= ducts.LAMINAR:
            found += fins.DUCTED.warnings(air.reynolds(speed, channels.gap) * channels.gap / channels.length)
        elif reynolds < ducts.TURBULENT:
            found.append(
                f"At a Reynolds number of {reynolds:,.0f} the flow is in transition, and its heat transfer coefficient "
                "less sure."
            )
        if speed > _MAX_INCOMPRESSIBLE_SPEED:
            found.append(f"The air in the gaps moves at {speed:,.0f} m/s, too fast to be taken as incompressible.")
        if self._natural_gap_convection(air, rise) > _MIXED_CONVECTION * self.gap_convection(rise):
            found.append("The air is so slow that buoyancy matters, and that is left out in a duct. Try still air too.")
        return found
