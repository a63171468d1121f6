"""The pictures on an SVG sheet: a plan or a view to scale, and the section of a stack."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from core.exports.geometry import dimensioning
from core.exports.geometry.levels import Level
from core.exports.geometry.section import CrossSection, SectionRegion
from core.exports.geometry.sheet import INK, DrawingSheet, one_line, path_data, shortened
from core.geometry.drawing import DimensionLine, Drawing
from core.geometry.shapes import Array, rings

# The part's longer side in the page's units. Renderers lay out text badly at sizes far from their usual ones.
ACROSS = 1000.0
_BODY_FILLS = ("#e4e7eb", "#cfdcc8", "#ddd3e6", "#ebe3c3", "#bcc5ce")
_FILLS = {"conductor": "#d9823f", "foil": "#ecb88a", "channel": "#8fd0f0"}
_SINK_COLOUR = "#1558d6"
_HEAT_COLOUR = "#b3261e"
# The heights of a stack's layers, in the page's units.
_THINNEST_BAND = 10.0
_THICKEST_BAND = 90.0
_MOST_LETTERS = 40


@dataclass
class Panels:
    """Draws at `zoom` units of the page to a millimetre. `key` has each colour in use, and whether it is a line's."""

    zoom: float
    show: Callable[[float], str]
    labels: Mapping[str, str]
    key: dict[str, tuple[str, bool]] = field(default_factory=dict)

    def plan(
        self, drawing: Drawing, sections: Sequence[CrossSection], measures: Sequence[DimensionLine] = ()
    ) -> DrawingSheet:
        """Draw the sections, each over the one before, and the drawing's sources, sinks and dimensions."""
        sheet, size = self.areas(drawing, sections), self._size(drawing)
        sources = [ring for shape in drawing.sources.values() for ring in rings(shape)]
        for name, paths, colour, style in [
            ("Heat source", sources, _HEAT_COLOUR, 'stroke-width="2.5" stroke-dasharray="9 6"'),
            ("Sink", drawing.sinks, _SINK_COLOUR, 'stroke-width="3" stroke-linecap="round"'),
        ]:
            if data := [path_data(self._on_page(drawing, c), closed=False) for c in sections[0].paths(paths)]:
                sheet.group(name, f'fill="none" stroke="{colour}" {style}', data, size)
                self.key[name] = colour, True
        self._dimension(sheet, drawing, measures or drawing.measures)
        return sheet

    def areas(self, drawing: Drawing, sections: Sequence[CrossSection]) -> DrawingSheet:
        sheet = DrawingSheet()
        for section in sections:
            # Outlines thin down as they crowd, so that they never hide the fills.
            spacing = ACROSS * drawing.across / (sum(region.shape.length for region in section.regions) or 1)
            for region in section.regions:
                style = f'fill="{self._fill(region)}" fill-rule="evenodd" stroke="{INK}"'
                pieces = [
                    "".join(path_data(self._on_page(drawing, curve), closed=True) for curve in piece)
                    for piece in section.outlines(region)
                ]
                sheet.group(
                    region.name, f'{style} stroke-width="{min(1.2, spacing / 20):.3g}"', pieces, self._size(drawing)
                )
        return sheet

    def stack(self, drawing: Drawing, levels: Sequence[Level]) -> DrawingSheet:
        """Draw the layers from the front. Their heights go by the root of their thickness, so that a foil shows."""
        sheet = DrawingSheet()
        left, y = drawing.outline.bounds[0], 0.0
        targets, texts = [], []
        thickest = max(level.thickness for level in levels)
        for level in levels:
            height = max(_THICKEST_BAND * math.sqrt(level.thickness / thickest), _THINNEST_BAND)
            end = 0.0
            for region in sorted(level.section.regions, key=lambda region: -region.shape.area):
                boxes = shapely.bounds(shapely.get_parts(region.shape))
                spans = shapely.union_all(
                    shapely.box((boxes[:, 0] - left) * self.zoom, y, (boxes[:, 2] - left) * self.zoom, y + height)
                )
                for x, _, right, _ in shapely.bounds(shapely.get_parts(spans)):
                    sheet.box(x, y, right - x, height, f'fill="{self._fill(region)}" stroke="{INK}"')
                    end = max(end, right)
            text = f"{_short_name(level.name)}: {self.show(level.thickness)}"
            if materials := _short_name(", ".join(level.materials)):
                text += f", {materials}"
            texts.append(text)
            targets.append((end, y + height / 2))
            y += height
        dimensioning.ordered_leaders(sheet, self._size(drawing)[0], np.array(targets), texts)
        return sheet

    def _fill(self, region: SectionRegion) -> str:
        if region.kind in ("foil", "conductor"):
            name = region.kind.capitalize()
        else:
            name = _short_name(region.material or region.name)
        if name not in self.key:
            used = sum(colour in _BODY_FILLS for colour, _ in self.key.values())
            self.key[name] = _FILLS.get(region.kind, _BODY_FILLS[used % len(_BODY_FILLS)]), False
        return self.key[name][0]

    def _dimension(self, sheet: DrawingSheet, drawing: Drawing, measures: Sequence[DimensionLine]) -> None:
        size, outline = self._size(drawing), self._on_page(drawing, shapely.get_coordinates(drawing.outline))
        if diameter := _diameter(drawing):
            dimensioning.overall_width(sheet, size, outline, f"Ø {self.show(diameter)}")
        else:
            dimensioning.overall_width(sheet, size, outline, self.show(size[0] / self.zoom))
            dimensioning.overall_height(sheet, size, outline, self.show(size[1] / self.zoom))
        with_leaders = () if drawing.measures else drawing.dimensions
        targets = [self._on_page(drawing, np.array([d.at], float))[0] for d in with_leaders]
        texts = [f"{self.labels.get(d.name, d.name.replace('_', ' '))}: {self.show(d.value)}" for d in with_leaders]
        rows, columns = itertools.count(1), itertools.count(1)
        # The rightmost go lowest, so that no extension line runs through a label.
        for measure in sorted(measures, key=lambda measure: -max(measure.start[0], measure.end[0])):
            ends = self._on_page(drawing, np.array([measure.start, measure.end], float))
            words = f"{one_line(measure.label)}: {self.show(measure.length)}"
            if measure.is_horizontal:
                dimensioning.horizontal(sheet, ends, next(rows), words)
            else:
                targets.append(dimensioning.vertical(sheet, ends, size[0], next(columns)))
                texts.append(words)
        extent = np.array([max([size[0], *(x for x, _ in targets)]), size[1]])
        if with_leaders:
            dimensioning.leaders(sheet, extent, np.array(targets), [one_line(text) for text in texts])
        elif targets:
            order = np.argsort([y for _, y in targets])
            dimensioning.ordered_leaders(sheet, extent[0], np.array(targets)[order], [texts[index] for index in order])

    def _size(self, drawing: Drawing) -> Array:
        return self.zoom * np.ptp(np.reshape(drawing.outline.bounds, (2, 2)), axis=0)

    def _on_page(self, drawing: Drawing, rows: Array) -> Array:
        """Return rows of x and y, with or without a bulge, in the page's coordinates, whose y runs down."""
        left, _, _, top = drawing.outline.bounds
        columns = rows.shape[1]
        return (rows - [left, top, 0][:columns]) * [self.zoom, -self.zoom, -1][:columns]


def _short_name(name: str) -> str:
    return shortened(one_line(name), _MOST_LETTERS)


def _diameter(drawing: Drawing) -> float | None:
    """Return the diameter of a part whose outer edge is one whole circle."""
    hull, (left, bottom, right, top) = drawing.outline.convex_hull, drawing.outline.bounds
    for x, y, radius in drawing.circles:
        same_box = np.allclose([x - left, y - bottom, right - x, top - y], radius, rtol=1e-4, atol=0)
        if same_box and math.isclose(hull.area, math.pi * radius**2, rel_tol=1e-4):
            return 2 * radius
    return None
