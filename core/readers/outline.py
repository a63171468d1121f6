"""What is found in a drawing, whatever its format."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from core.errors import InputError, near_matches, quoted
from core.geometry.shapes import Shape, polygons
from core.parts.lengths import UNITS, in_millimetres, unit_named
from core.parts.loops import polygon_loop
from core.parts.part import Loop
from core.parts.segments import Segments

# Sizes in millimetres past which a header's unit is more likely its template's than the drawing's.
_SMALLEST_LIKELY = 1.0
_LARGEST_LIKELY = 600.0
_LARGEST_LIKELY_IN_MILLIMETRES = 2000.0
_MOST_LAYERS_SUGGESTED = 200


@dataclass(frozen=True)
class Outline:
    """Lengths and the net `area` are in the drawing's own units. `unit` is None if the file states none.

    `size` is the width and the height. `notes` say what was left out or assumed, whatever the unit.
    """

    loops: tuple[Loop, ...]
    unit: str | None
    size: tuple[float, float]
    area: float
    bodies: int
    holes: int
    notes: tuple[str, ...] = ()

    @classmethod
    def of(cls, loops: Sequence[Loop], unit: str | None, notes: Sequence[str]) -> "Outline":
        segments = Segments.of_loops(loops)
        areas = np.bincount(segments.owner, segments.areas())
        # Arcs are cut at every quarter turn, where they reach furthest.
        width, height = np.ptp(segments.chords(np.pi / 2)[0], axis=0).tolist()
        bodies, holes = int((areas > 0).sum()), int((areas < 0).sum())
        return cls(tuple(loops), unit, (width, height), float(areas.sum()), bodies, holes, tuple(notes))

    @property
    def warnings(self) -> tuple[str, ...]:
        """The notes, and any doubt of the unit that the file states."""
        return (*self.notes, *unit_doubts(self.size, self.unit, "dxf_unit"))

    def in_millimetres(self, unit: str | None = None) -> tuple[Loop, ...]:
        """Return the loops, taking the drawing to be in `unit`, or else in the one that it states."""
        unit = unit_named(unit) if unit else self.unit
        if unit is None:
            raise InputError("The drawing states no unit. Say which it is drawn in, such as mm or in.")
        return tuple(
            tuple((in_millimetres(x, unit), in_millimetres(y, unit), bulge) for x, y, bulge in loop)
            for loop in self.loops
        )


def shape_loops(shape: Shape) -> list[Loop]:
    """Return the outlines of polygons anticlockwise, and their holes clockwise."""
    bodies = [shapely.orient_polygons(body) for body in polygons(shape) if body.area]
    return [polygon_loop(ring.coords) for body in bodies for ring in (body.exterior, *body.interiors)]


def size_text(size: Sequence[float], unit: str | None) -> str:
    return f"{size[0]:.6g} × {size[1]:.6g} {unit or ''}".strip()


def unit_doubts(size: Sequence[float], unit: str | None, remedy: str) -> list[str]:
    """Return a warning if the stated unit makes a drawing an unlikely size. `remedy` is what overrules that unit."""
    if unit is None:
        return []
    across = max(size) * UNITS[unit]
    is_huge = across > (_LARGEST_LIKELY_IN_MILLIMETRES if unit == "mm" else _LARGEST_LIKELY)
    is_tiny = across < _SMALLEST_LIKELY and UNITS[unit] >= 1
    if not (is_huge or is_tiny):
        return []
    return [
        f"It is {size_text(size, unit)} across, in the unit that its header states. "
        f"If it was drawn in another, set {remedy}."
    ]


def layers_named(text: str, layers: Collection[str]) -> list[str]:
    """Return the layers that the text names, in any case and with commas between. A message lacks its subject."""
    known = {layer.upper(): layer for layer in layers}
    names = [text.strip()] if text.strip().upper() in known else [name.strip() for name in text.split(",")]
    for name in names:
        if name.upper() not in known:
            advice = near_matches(name, list(layers)[:_MOST_LAYERS_SUGGESTED])
            raise InputError(f"has no curves on a layer {quoted(name)}. {advice}")
    return [known[name.upper()] for name in names]
