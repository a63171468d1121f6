"""The air round one profile: its flow, and the films on the gaps and on the outer faces."""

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
from core.models.heat_sink.duty import MM, Duty
from core.models.heat_sink.profile import Profile
from core.values.fans import FanCurve
from core.values.units import AIR_FLOW, AIR_PRESSURE

_LEAST_RISE, _LEAST_FLOW = 1e-9, 1e-12


@dataclass(frozen=True)
class Passages:
    """The gaps between the fins, in metres. `frontal` is the duct's area."""

    gap: float
    height: float
    length: float
    open_share: float
    frontal: float

    @classmethod
    def of(cls, duty: Duty, profile: Profile) -> "Passages":
        gap, height = profile.mean_gap * MM, profile.fin_height * MM
        open_share = (profile.fins - 1) * profile.mean_gap / profile.width
        return cls(gap, height, duty.length * MM, open_share, profile.width * MM * height)

    @property
    def open_area(self) -> float:
        return self.frontal * self.open_share

    def drop(self, air: Air, flow: Any) -> Any:
        speed = flow / self.open_area + _LEAST_FLOW
        return fins.pressure_across_fins(air, speed, self.gap, self.height, self.length, self.open_share)

    def spare_pressure(self, air: Air, fan: FanCurve) -> Array:
        """Return what the fan gives over what the fins take, at close points along its curve."""
        flows, pressures = _closely(fan)
        return np.asarray(pressures - self.drop(air, flows))

    def crossing(self, air: Air, fan: FanCurve) -> float:
        """Return the least flow at which the fan's pressure is used up."""
        spare = self.spare_pressure(air, fan)
        point = int((spare <= 0).argmax())
        if not point:
            raise _never_meets(fan, spare)
        (low, high), (over, under) = (values[point - 1 : point + 1].tolist() for values in (_closely(fan)[0], spare))
        return float(low + (high - low) * over / (over - under))


@functools.lru_cache(maxsize=4)
def _closely(fan: FanCurve) -> tuple[Array, Array]:
    """Return so many flows, with their pressures, that a straight line between two finds a crossing to 0.01%."""
    flows = np.union1d(fan.flows, np.geomspace(max(fan.flows[0], 1e-4 * fan.flows[-1]), fan.flows[-1], 400))
    return flows, np.interp(flows, fan.flows, fan.pressures)


def _never_meets(fan: FanCurve, spare: Array) -> InfeasibleError:
    point, end, towards = (0, "starts", "no flow") if spare[0] <= 0 else (-1, "ends", "no pressure")
    gives, takes = fan.pressures[point], fan.pressures[point] - float(spare[point])
    return InfeasibleError(
        f"fan: the curve in {fan.name} never meets the sink's. It {end} at {AIR_FLOW.show(fan.flows[point])} and "
        f"{AIR_PRESSURE.show(gives)}, where the fins take {AIR_PRESSURE.show(takes, digits=3)}. "
        f"Extend it towards {towards}, or check its units.",
        "fan",
        excess=abs(math.log((takes + 1e-30) / (gives + 1e-30))),
    )


class Cooling:
    """Films are in W/(mm²·K), for a surface's rises and their mean. `flow` is in m³/s.

    A fan's flow is found with the air that lies next to fins at `fan_rise`.
    """

    def __init__(self, duty: Duty, profile: Profile, fan_rise: float) -> None:
        self.duty, self.passages, self.fan_rise = duty, Passages.of(duty, profile), fan_rise
        gaps = self.passages
        self.flow = gaps.crossing(self.air(fan_rise), duty.fan) if duty.fan else duty.speed * gaps.frontal
        self.gap_emissivity = gap_emissivity(duty.emissivity, gaps.gap, gaps.height, gaps.length)
        self._scale = duty.film_factor * MM**2

    def air(self, rise: float) -> Air:
        return air_at(self.duty.ambient + rise / 2)

    def in_gaps(self, rises: Any, mean: float) -> Any:
        return self._scale * (self.gap_convection(self.air(mean), mean) + self.radiation(self.gap_emissivity, rises))

    def outside(self, rises: Any, mean: float) -> Any:
        """Return the film on the sides, the tips and the ends, which a duct covers."""
        if self.flow:
            return 0.0
        return self._scale * (self.open_convection(self.air(mean), mean) + self.radiation(self.duty.emissivity, rises))

    def radiation(self, emissivity: float, rises: Any) -> Any:
        return radiative_film(emissivity, self.duty.ambient + rises, self.duty.ambient)

    def gap_convection(self, air: Air, rise: float) -> float:
        gaps = self.passages
        if self.flow:
            return fins.ducted_film(air, self.flow / gaps.open_area, gaps.gap, gaps.height, gaps.length)
        return fins.still_air_between_fins(self._elenbaas(air, rise)) * air.conductivity / gaps.gap

    def open_convection(self, air: Air, rise: float) -> float:
        length = self.passages.length
        return plates.upright_plate(air.rayleigh(rise, length), air.prandtl) * air.conductivity / length

    def _elenbaas(self, air: Air, rise: float) -> float:
        return air.rayleigh(max(rise, _LEAST_RISE), self.passages.gap) * self.passages.gap / self.passages.length

    def reynolds(self, rise: float) -> float:
        gaps = self.passages
        return self.air(rise).reynolds(self.flow / gaps.open_area, fins.hydraulic_diameter(gaps.gap, gaps.height))

    def pressure_drop(self, rise: float) -> float:
        return float(self.passages.drop(self.air(self.fan_rise if self.duty.fan else rise), self.flow))

    def warnings(self, rise: float) -> list[str]:
        """Say which correlations are outside their range, at this mean rise of the gaps."""
        air, gaps, found = self.air(rise), self.passages, air_warnings(self.duty.ambient + rise / 2)
        if gaps.gap > gaps.height:
            found.append("The gaps are wider than the fins are high, but their film is that between tall plates.")
        if not self.flow:
            found += fins.STILL.warnings(self._elenbaas(air, rise))
            return found + fins.LAMINAR_PLUME.warnings(air.rayleigh(rise, gaps.length))
        speed, reynolds = self.flow / gaps.open_area, self.reynolds(rise)
        if reynolds <= ducts.LAMINAR:
            found += fins.DUCTED.warnings(air.reynolds(speed, gaps.gap) * gaps.gap / gaps.length)
        elif reynolds < ducts.TURBULENT:
            found.append(f"At a Reynolds number of {reynolds:,.0f} the flow is in transition, and its film less sure.")
        if speed > 100:
            found.append(f"The air in the gaps moves at {speed:,.0f} m/s, too fast to be taken as incompressible.")
        buoyant = fins.still_air_between_fins(self._elenbaas(air, rise)) * air.conductivity / gaps.gap
        if buoyant > 0.7 * self.gap_convection(air, rise):
            found.append("The air is so slow that buoyancy matters, and that is left out in a duct. Try still air too.")
        return found
