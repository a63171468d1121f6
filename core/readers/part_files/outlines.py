"""The shape of a region or a face, as a part file gives it."""

from functools import cache
from pathlib import Path

from core.errors import InputError
from core.parts.lengths import unit_named
from core.parts.loops import circle_loop, polygon_loop
from core.parts.part import Loop
from core.parts.value_checks import about
from core.readers.drawings import read_outline
from core.readers.part_files.entries import Entries, length, listed, number, points, text

_LOOP_KEYS = ("outline", "bulges", "circle")
SHAPE_KEYS = (*_LOOP_KEYS, "loop", "dxf", "layer", "dxf_unit")


class ShapeReader:
    def __init__(self, folder: Path, unit: str) -> None:
        self._folder, self._unit = folder, unit
        self._outline = cache(read_outline)

    def points(self, value: object) -> tuple[tuple[float, float], ...]:
        return points(value, self._unit)

    def file(self, value: object) -> Path:
        # A part written on Windows must open anywhere.
        return self._folder / text(value).replace("\\", "/")

    def loops(self, entries: Entries) -> tuple[tuple[Loop, ...], list[str]]:
        """Return the loops, if a shape is given, and the warnings from importing them."""

        def further(value: object) -> list[Loop]:
            return [self._loop(Entries(table, _LOOP_KEYS)) for table in listed(value, "a list of [[region.loop]]")]

        if "bulges" in entries and "outline" not in entries:
            raise InputError("bulges has no meaning without outline.")
        shape = entries.one_of("outline", "circle", "dxf")
        if "layer" in entries and shape != "dxf":
            raise InputError("layer has no meaning without dxf. A layer of the stack is named by in.")
        if "dxf_unit" in entries and shape != "dxf":
            raise InputError("dxf_unit has no meaning without dxf.")
        if shape is None:
            if "loop" in entries:
                raise InputError("loop has no meaning without outline, circle or dxf.")
            return (), []
        if shape == "dxf":
            first, warnings = self._drawing(entries)
        else:
            first, warnings = (self._loop(entries),), []
        return (*first, *(entries.get("loop", further) or ())), warnings

    def _drawing(self, entries: Entries) -> tuple[tuple[Loop, ...], list[str]]:
        layer = entries.get("layer", text)
        unit = entries.get("dxf_unit", lambda value: unit_named(text(value)))
        path = entries.need("dxf", self.file)
        with about("dxf"):
            outline = self._outline(path, layer)
        if not (unit or outline.unit):
            raise InputError('its drawing states no unit. Add the one that it is drawn in, as in dxf_unit = "mm".')
        warnings = outline.notes if unit else outline.warnings
        return outline.in_millimetres(unit), [f"{path.name}: {warning}" for warning in warnings]

    def _loop(self, entries: Entries) -> Loop:
        if entries.one_of("outline", "circle") == "circle":
            entries.one_of("circle", "bulges")
            return entries.need("circle", self._circle)
        corners = entries.need("outline", self.points, "[[0, 0], [10, 0], [10, 5]]")
        what = f"a list of {len(corners)} numbers, one for each point of the outline"
        bulges = entries.get("bulges", lambda value: [number(item) for item in listed(value, what, len(corners))])
        if bulges is None:
            return polygon_loop(corners)
        return tuple((x, y, bulge) for (x, y), bulge in zip(corners, bulges, strict=True))

    def _circle(self, value: object) -> Loop:
        x, y, radius = (length(item, self._unit) for item in listed(value, "[x, y, radius]", 3))
        if radius <= 0:
            raise InputError("its radius must be above zero")
        return circle_loop(x, y, radius)
