"""A field's numbers, as the user reads them."""

from dataclasses import dataclass
from typing import Any

from core.search.case import Case
from core.studies.reporting.quantities import with_unit
from core.values import units
from core.values.numbers import rounded
from core.values.units import System


@dataclass(frozen=True)
class FieldUnits:
    """Turns a field's own units into those that the user reads."""

    case: Case
    system: System

    def length_unit(self, across: float) -> tuple[str, float]:
        """Return the unit for a part of this size, and how many of it the model's unit is."""
        if not (scale := self.case.scale):
            return "", 1.0
        unit = units.LENGTH.unit_for(across * scale.metres, self.system)
        return unit, units.LENGTH.from_inner(scale.metres, unit)

    def unit(self, flux: bool) -> str:
        if not self.case.scale:
            return ""
        kind = units.FLUX if flux else units.TEMPERATURE
        return kind.unit(self.system)

    def name(self, flux: bool) -> str:
        if self.case.scale:
            return with_unit("Heat flux" if flux else "Temperature", self.unit(flux))
        return "Heat flux, dimensionless" if flux else "Rise, dimensionless"

    def temperature(self, rise: Any) -> Any:
        scale = self.case.scale
        return units.TEMPERATURE.from_inner(scale.sink + scale.kelvin * rise, self.unit(False)) if scale else rise

    def flux(self, size: Any) -> Any:
        if not (scale := self.case.scale):
            return size
        return units.FLUX.from_inner(size * scale.conductivity * scale.kelvin / scale.metres, self.unit(True))

    def temperature_text(self, rise: float) -> str:
        return f"{self.temperature(rise):.1f} {self.unit(False)}" if self.case.scale else rounded(rise)
