"""The inputs of a model that air cools."""

from dataclasses import dataclass
from typing import Any

from core.models.base import Output
from core.models.inputs import Number
from core.values import air_speed, finishes, units

TYPICAL_FILMS = (
    "Typical values in W/(m²·K): 3 to 10 in still air, and up to 6 more by radiation from a dark finish; "
    "15 to 60 in air from a fan; 500 to 10,000 in pumped water."
)


@dataclass(frozen=True)
class AirInput(Number):
    """A speed, which is 0 for still air."""

    low: float = 0.0
    high: float = air_speed.FASTEST
    kind: units.Kind = units.SPEED

    def read(self, text: str, bare_unit: str | None = None) -> float:
        return air_speed.air_speed(text, bare_unit)

    def accepts(self) -> str:
        return air_speed.ACCEPTED

    def words(self) -> list[str]:
        return ["still", "1 m/s", "2 m/s", "4 m/s"]

    def reported(self, value: Any, text: str) -> Any:
        return value or "still"


@dataclass(frozen=True)
class EmissivityInput(Number):
    """An emissivity, by value or by a finish's name."""

    low: float = 0.0
    high: float = 1.0

    def read(self, text: str, bare_unit: str | None = None) -> float:
        return finishes.emissivity(text)

    def accepts(self) -> str:
        return finishes.ACCEPTED

    def words(self) -> list[str]:
        return list(finishes.FINISHES)


EMISSIVITY = EmissivityInput(
    "emissivity", "Finish", f"How well the surface radiates: 0 to 1, or {', '.join(finishes.FINISHES)}.", symbol="ε"
)
LIKELY_RANGE = Output("likely_range_C", "Likely", units.TEMPERATURE, "°C", ends=("lowest", "highest"))
FILMS = Output("films_W_per_m2K", "Coefficient", units.FILM, "W/(m²·K)")
