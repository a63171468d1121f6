"""The figures in units that all models share: the typed form of `Result.physical`."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from typing import Any

from core.studies.result import Result

# A hottest rise below this means that nothing heats the part.
NO_RISE_K = 1e-9
# Under a limit these keys are always written, as null where there is no figure.
_LIMIT_KEYS = ("margin_K", "max_power_W", "area_above_limit")


@dataclass(frozen=True)
class PhysicalFigures:
    """Each field but `has_limit` is the JSON key of its name. Results that a release saved may lack any with a default.

    Under a limit, `margin_K` is None where no verdict may be given. Where finite elements have overruled a theory,
    `checked_temperature_C` is their hottest point, and the limit's figures and the likely range are theirs too.
    """

    max_temperature_C: float
    max_rise_K: float
    mean_rise_K: float
    resistance_K_per_W: float | None = None
    entransy_K: float | None = None
    dimensions_mm: dict[str, float] | None = None
    size_mm: list[float] | None = None
    power_W: float | None = None
    heat_in_W: float | None = None
    heat_out_W: float | None = None
    has_limit: bool = False
    margin_K: float | None = None
    max_power_W: float | None = None
    area_above_limit: float | None = None
    # From the models that have them.
    likely_range_C: list[float] | None = None
    mass_g: float | None = None
    junctions_C: dict[str, float] | None = None
    resistances_K_per_W: dict[str, float | None] | None = None
    # From the checks.
    checked_temperature_C: float | None = None
    worst_rise_K: float | None = None

    @classmethod
    def from_dict(cls, physical: Mapping[str, Any]) -> "PhysicalFigures":
        return cls(has_limit="margin_K" in physical, **{key: physical[key] for key in _KEYS if key in physical})

    def to_dict(self) -> dict[str, Any]:
        kept_if_null = {"resistance_K_per_W"}
        if self.has_limit:
            kept_if_null.update(_LIMIT_KEYS)
        values = vars(self)
        return {key: values[key] for key in _KEYS if values[key] is not None or key in kept_if_null}

    @property
    def judged_temperature_C(self) -> float:
        """The temperature that the margin is measured from."""
        return self.max_temperature_C if self.checked_temperature_C is None else self.checked_temperature_C

    @property
    def is_too_hot(self) -> bool:
        return self.margin_K is not None and self.margin_K < 0

    @property
    def is_unjudged(self) -> bool:
        """Whether there is a limit, but no verdict against it."""
        return self.has_limit and self.margin_K is None

    @property
    def is_unheated(self) -> bool:
        return self.max_rise_K < NO_RISE_K


_KEYS = tuple(field.name for field in fields(PhysicalFigures) if field.name != "has_limit")


def physical_figures(result: Result) -> PhysicalFigures | None:
    """Return a result's figures in units, or None if it is dimensionless or has failed."""
    return PhysicalFigures.from_dict(result.physical) if result.physical else None


def with_physical_figures(result: Result, figures: PhysicalFigures) -> Result:
    """Return the result with these figures, beside those that only its model has."""
    return replace(result, physical=(result.physical or {}) | figures.to_dict())
