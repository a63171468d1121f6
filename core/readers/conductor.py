"""A conductor that is given as a drawing."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from core.errors import InputError
from core.geometry.shapes import Shape, area_only, from_lists, to_lists
from core.parts.lengths import UNITS
from core.parts.loops import loops_shape
from core.parts.part import Loop
from core.parts.segments import Segments
from core.readers.drawings import DrawingFile, open_drawing
from core.readers.outline import layers_named, size_text, unit_doubts

# Finer chords crowd a mesh.
_WIDEST_CHORD = math.radians(10)
# A chord's largest sagitta, as a fraction of the conductor's size.
_LARGEST_SAGITTA = 3e-5
_NO_LAYER_NAMED = ""


@dataclass(frozen=True)
class DrawnConductor:
    """Polygons with holes, at the drawing's own coordinates, and what their reader had to say."""

    shape: Shape
    warnings: tuple[str, ...] = ()
    source: str = ""
    """A sentence on what was read, and at what size."""


LayerReading = DrawnConductor | str
"""What a layer holds, in the drawing's units, or why it is refused."""


@dataclass(frozen=True)
class ConductorDrawing:
    """A drawing whose layer and unit are yet to be chosen. A project carries every layer, so both can still change."""

    name: str
    unit: str | None
    likely_unit: str | None
    layers: tuple[str, ...]
    reading: Callable[[str], LayerReading]

    @classmethod
    def of(cls, drawing: DrawingFile) -> "ConductorDrawing":
        return cls(drawing.name, drawing.unit, drawing.likely_unit, drawing.layers, partial(_reading, drawing))

    @classmethod
    def from_json(cls, data: Any) -> "ConductorDrawing":
        name, unit, likely_unit, stored = data
        readings = {str(layer): _from_json(reading) for layer, reading in stored}
        if _NO_LAYER_NAMED not in readings or not {unit, likely_unit} <= {None, *UNITS}:
            raise ValueError("not a drawing")
        return cls(str(name), unit, likely_unit, tuple(filter(None, readings)), readings.__getitem__)

    def to_json(self) -> list[Any]:
        stored = [[layer, _to_json(self.reading(layer))] for layer in (_NO_LAYER_NAMED, *self.layers)]
        return [self.name, self.unit, self.likely_unit, stored]

    def chosen(self, layer: str | None, unit: str | None) -> DrawnConductor:
        """Return the conductor in millimetres. Several layers are added together."""
        try:
            layers = layers_named(layer, self.layers) if layer else [_NO_LAYER_NAMED]
        except InputError as error:
            raise InputError(f"{self.name} {error}") from error
        pieces = []
        for reading in map(self.reading, layers):
            if isinstance(reading, str):
                raise InputError(reading)
            pieces.append(reading)
        shape = pieces[0].shape if len(pieces) == 1 else area_only(shapely.union_all([p.shape for p in pieces]))
        size = np.ptp(np.reshape(shape.bounds, (2, 2)), axis=0).tolist()
        drawn_in = unit or self.unit
        if drawn_in is None:
            raise InputError(
                f"{self.name} states no unit, and is {size_text(size, None)} across. "
                f"Say which it is drawn in, as in layout_unit={self.likely_unit or 'mm'}."
            )
        notes = [note for piece in pieces for note in piece.warnings]
        if unit is None:
            notes += unit_doubts(size, self.unit, "layout_unit")
        return DrawnConductor(
            # Rounding takes away the stray last digits of a conversion.
            shapely.transform(shape, lambda points: (UNITS[drawn_in] * points).round(10)),
            tuple(f"{self.name}: {note}" for note in notes),
            f"{self.name} was read as {size_text(size, drawn_in)}.",
        )


def read_conductor(path: Path | str, layer: str | None = None, unit: str | None = None) -> DrawnConductor:
    """Read a conductor in metres: the layer that is named, or else CONDUCTOR, or else all that are shown."""
    drawn = ConductorDrawing.of(open_drawing(path)).chosen(layer, unit)
    return replace(drawn, shape=shapely.transform(drawn.shape, lambda points: points / UNITS["m"]))


def stored_conductor(data: Any) -> DrawnConductor:
    """Return the conductor in a pair of polygons and warnings. Raise `ValueError` or `TypeError` if it is damaged."""
    lists, warnings = data
    shape = from_lists(lists)
    if not (shape.is_valid and shape.area):
        raise ValueError("not an area")
    return DrawnConductor(shape, tuple(map(str, warnings)))


def _from_json(data: Any) -> LayerReading:
    return data if isinstance(data, str) else stored_conductor(data)


def _to_json(reading: LayerReading) -> Any:
    return reading if isinstance(reading, str) else [to_lists(reading.shape), list(reading.warnings)]


def _reading(drawing: DrawingFile, layer: str) -> LayerReading:
    try:
        outline = drawing.conductor(layer or None)
    except InputError as error:
        return str(error)
    sagitta = _LARGEST_SAGITTA * max(outline.size)
    shape = loops_shape([_with_shallow_arcs(loop, sagitta) for loop in outline.loops], _WIDEST_CHORD)
    return DrawnConductor(area_only(shape), outline.notes)


def _with_shallow_arcs(loop: Loop, sagitta: float) -> Loop:
    """Halve wide arcs, until no chord will have a larger `sagitta`."""
    arcs = Segments.of_loops([loop])
    # However short an arc is, it is drawn as two chords.
    wide = arcs.curved & (arcs.radii * np.minimum(abs(arcs.sweeps) / 2, _WIDEST_CHORD) ** 2 / 8 > sagitta)
    if not wide.any():
        return loop
    bulges = np.where(wide, np.tan(arcs.sweeps / 8), arcs.bulges)
    starts, middles = (np.column_stack([points, bulges]) for points in (arcs.starts, arcs.middles))
    rows = np.insert(starts, np.flatnonzero(wide) + 1, middles[wide], axis=0)
    return _with_shallow_arcs(tuple(map(tuple, rows.tolist())), sagitta)
