"""What is found in a drawing, whatever its format."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from core.errors import InputError
from core.parts.lengths import in_millimetres, unit_named
from core.parts.part import Loop
from core.parts.segments import Segments


@dataclass(frozen=True)
class Outline:
    """Lengths and the net `area` are in the drawing's own units. `unit` is None if the file states none."""

    loops: tuple[Loop, ...]
    unit: str | None
    area: float
    bodies: int
    holes: int
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, loops: Sequence[Loop], unit: str | None, warnings: Sequence[str]) -> "Outline":
        segments = Segments.of_loops(loops)
        areas = np.bincount(segments.owner, segments.areas())
        return cls(
            tuple(loops), unit, float(areas.sum()), int((areas > 0).sum()), int((areas < 0).sum()), tuple(warnings)
        )

    def in_millimetres(self, unit: str | None = None) -> tuple[Loop, ...]:
        """Return the loops, taking the drawing to be in `unit`, or else in the one that it states."""
        unit = unit_named(unit) if unit else self.unit
        if unit is None:
            raise InputError("The drawing states no unit. Say which it is drawn in, such as mm or in.")
        return tuple(
            tuple((in_millimetres(x, unit), in_millimetres(y, unit), bulge) for x, y, bulge in loop)
            for loop in self.loops
        )
