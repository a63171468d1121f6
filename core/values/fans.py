"""A fan's curve."""

import itertools
import math
from dataclasses import dataclass, field
from typing import Any

from core.errors import InputError
from core.values.units import AIR_FLOW, AIR_PRESSURE, System


@dataclass(frozen=True)
class FanCurve:
    """Static `pressures` in Pa at rising `flows` in m³/s. Curves with equal points are equal, whatever their names."""

    name: str = field(compare=False)
    flows: tuple[float, ...]
    pressures: tuple[float, ...]
    warnings: tuple[str, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        if not 2 <= len(self.flows) == len(self.pressures):
            raise InputError("A fan's curve needs at least two points, each with a flow and a pressure.")
        if not all(0 <= value < math.inf for value in (*self.flows, *self.pressures)):
            raise InputError("A fan's flows and pressures must be 0 or more.")
        if any(first >= second for first, second in itertools.pairwise(self.flows)):
            raise InputError("A fan's flows must rise from each point to the next.")
        if self.pressures[-1] >= self.pressures[0]:
            raise InputError("A fan's pressure must fall as its flow rises. This could be a system's curve.")

    def summary(self, system: System = "SI") -> str:
        flow, pressure = AIR_FLOW.show(self.flows[-1], system), AIR_PRESSURE.show(max(self.pressures), system)
        return f"{self.name} has {len(self.flows)} points, up to {flow} and {pressure}."

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = {
            "name": self.name,
            "flows_m3_per_s": list(self.flows),
            "pressures_Pa": list(self.pressures),
        }
        if self.warnings:
            data["warnings"] = list(self.warnings)
        return data

    @classmethod
    def from_json(cls, data: Any) -> "FanCurve":
        try:
            name = str(data["name"])
            flows = tuple(map(float, data["flows_m3_per_s"]))
            pressures = tuple(map(float, data["pressures_Pa"]))
            warnings = tuple(map(str, data.get("warnings", ())))
        except (LookupError, TypeError, ValueError, OverflowError) as error:
            raise InputError("The stored fan's curve is damaged.") from error
        return cls(name, flows, pressures, warnings)
