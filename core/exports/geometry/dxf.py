"""A drawing as DXF, for CAD and for cutting."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from ezdxf.filemanagement import new

from core.exports.geometry.levels import stack_levels
from core.exports.geometry.section import CrossSection, SectionRegion
from core.exports.geometry.sheet import one_line
from core.exports.subject import Subject
from core.geometry.drawing import DimensionLine, DrawingView
from core.geometry.shapes import Array
from core.readers.dxf.selection import BODY_IS_WHOLE

# AutoCAD's colour numbers.
_LAYER_COLOURS = {"BODY": 7, "CONDUCTOR": 30, "CHANNEL": 4, "SINK": 5, "NOTE": 8, "VIEW": 7, "DIMENSION": 8}
_STACK_COLOURS = (1, 3, 6, 2, 140, 210)
_MILLIMETRES = 4  # the code of $INSUNITS
_LONGEST_NAME = 200


def write_dxf(path: Path, subject: Subject) -> None:
    drawing = subject.drawing
    left, bottom, right, top = drawing.outline.bounds
    draft = _Draft(max(each.across for each in (drawing, *(view.drawing for view in drawing.views))) / 50)
    if levels := stack_levels(drawing):
        draft.document.header["$PROJECTNAME"] = BODY_IS_WHOLE
        plan = CrossSection.tiled([SectionRegion("body", "Body", drawing.outline)], drawing)
        draft.add_section(plan, "BODY")
        for level in levels:
            draft.add_section(level.section, draft.new_layer(level.name, f"z from {level.low:g} to {level.high:g} mm"))
    else:
        plan = CrossSection.of(drawing)
        draft.add_section(plan, "BODY")
    draft.add_curves(plan.paths(drawing.sinks), "SINK", closed=False)
    if words := one_line(subject.note):
        height = drawing.across / max(len(words), 40)
        y = bottom - 3 * height
        if drawing.measures:
            y -= drawing.across / 15
        draft.add_text(words, left, y, height)
    if drawing.measures:
        right, top = draft.add_measures(drawing.outline.bounds, drawing.measures, np.zeros(2))
    for view in drawing.views:
        top, width = draft.add_view(view, left, top)
        right = max(right, left + width)
    draft.space.dxf.extmin, draft.space.dxf.extmax = (left, bottom, 0), (right, top, 0)
    centre = (left + right) / 2, (bottom + top) / 2
    draft.document.set_modelspace_vport(1.3 * max(right - left, top - bottom), centre)
    draft.document.saveas(path)


class _Draft:
    """A document being drawn, whose dimensions have text of `text_height`."""

    def __init__(self, text_height: float) -> None:
        self.document = new("R2010", units=_MILLIMETRES)
        self._text_height = text_height
        self.space = self.document.modelspace()
        sizes = {"dimtxt": 1, "dimasz": 1, "dimexo": 0.25, "dimexe": 0.5, "dimgap": 0.3}
        style = {name: multiple * text_height for name, multiple in sizes.items()}
        # Some programs draw dimensions by their style, and others by the header.
        for name, value in (style | {"dimdec": 3, "dimzin": 8, "dimdsep": ord("."), "dimtad": 1}).items():
            self.document.dimstyles.get("Standard").dxf.set(name, value)
            self.document.header[f"${name.upper()}"] = value

    def new_layer(self, name: str, description: str) -> str:
        """Add a layer with this name, or the nearest one that DXF allows and that is free."""
        stem = name = re.sub(r'[<>/\\":;?*|,=`]', "_", one_line(name))[:_LONGEST_NAME].strip() or "layer"
        count = 1
        while name.upper() in _LAYER_COLOURS or name in self.document.layers:
            count += 1
            name = f"{stem} ({count})"
        colour = _STACK_COLOURS[len(self.document.layers) % len(_STACK_COLOURS)]
        self.document.layers.add(name, color=colour).description = description
        return name

    def add_section(self, section: CrossSection, body_layer: str) -> None:
        for region in section.regions:
            layer = region.kind.upper() if region.kind in ("conductor", "channel") else body_layer
            self.add_curves((curve for piece in section.outlines(region) for curve in piece), layer, closed=True)

    def add_curves(self, curves: Iterable[Array], layer: str, *, closed: bool) -> None:
        for curve in curves:
            # Set whole, since ezdxf would copy the array for every point added. Its rows also hold two line widths.
            line = self.space.add_lwpolyline([], close=closed, dxfattribs=self._on_layer(layer))
            line.lwpoints.set(np.insert(curve, [2, 2], 0.0, axis=1).tolist())

    def add_text(self, words: str, x: float, y: float, height: float) -> None:
        self.space.add_text(words, height=height, dxfattribs=self._on_layer("NOTE") | {"insert": (x, y)})

    def add_view(self, view: DrawingView, x: float, above: float) -> tuple[float, float]:
        """Draw a view with its left at `x`, clear of what lies under `above`. Return the new top, and its width."""
        (left, bottom, right, top), row = view.drawing.outline.bounds, 3 * self._text_height
        shift = np.array([x - left, above + 3 * row - bottom])
        section = CrossSection.of(view.drawing)
        for region in section.regions:
            curves = (curve + np.append(shift, 0) for piece in section.outlines(region) for curve in piece)
            self.add_curves(curves, "VIEW", closed=True)
        right, top = self.add_measures((left, bottom, right, top), view.measures, shift)
        self.add_text(one_line(view.title), x, top + shift[1] + row, 1.4 * self._text_height)
        return top + shift[1] + 2 * row, right - left

    def add_measures(
        self, bounds: Sequence[float], measures: Iterable[DimensionLine], shift: Array
    ) -> tuple[float, float]:
        """Dimension a box and these lengths in it. Return how far right and up the lines go, before the shift."""
        (left, bottom, right, top), row = bounds, 3 * self._text_height
        self._add_dimension(DimensionLine("", (left, bottom), (right, bottom)), shift, (left, bottom - row))
        self._add_dimension(DimensionLine("", (left, bottom), (left, top)), shift, (left - row, bottom))
        # The rightmost go lowest, so that no extension line runs through a label.
        for measure in sorted(measures, key=lambda measure: -max(measure.start[0], measure.end[0])):
            if measure.is_horizontal:
                top += row
            else:
                right += row
            self._add_dimension(measure, shift, (right, top))
        return right, top

    def _add_dimension(self, measure: DimensionLine, shift: Array, through: tuple[float, float]) -> None:
        base, start, end = (tuple(shift + point) for point in (through, measure.start, measure.end))
        self.space.add_linear_dim(
            base,
            start,
            end,
            text=f"{one_line(measure.label)} <>".strip(),
            angle=0 if measure.is_horizontal else 90,
            dimstyle="Standard",
            dxfattribs=self._on_layer("DIMENSION"),
        ).render()

    def _on_layer(self, layer: str) -> dict[str, Any]:
        if layer not in self.document.layers:
            self.document.layers.add(layer, color=_LAYER_COLOURS[layer])
        return {"layer": layer}
