"""The horizontal and vertical lines of a drawing that has a rectangle round it, seen as the layout of a sheet."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely

from core.geometry.shapes import Array, Shape, polygons
from core.parts.segments import Segments
from core.readers.dxf.joining import WIDEST_GAP

# As a fraction of the sheet's length.
_WIDEST_MARGIN = 0.09
_MOST_RULED_LINES = 600


@dataclass(frozen=True)
class Ruling:
    """The `cells` are the areas between the lines. The `field` is the one that a part would be drawn in."""

    cells: list[Shape]
    sheet: Shape
    field: Shape
    slack: float

    @classmethod
    def of(cls, segments: Segments) -> "Ruling | None":
        slack = WIDEST_GAP * segments.size
        if not slack or not (cells := _ruled_cells(segments, slack)):
            return None
        sheet = max((shapely.Polygon(cell.exterior) for cell in polygons(shapely.union_all(cells))), key=shapely.area)
        if sheet.area < 0.995 * sheet.envelope.area or sides(sheet).max() < (1 - _WIDEST_MARGIN) * segments.size:
            return None
        field = _field(cells, sheet)
        return None if field is None else cls(cells, sheet, field, slack)

    @cached_property
    def border(self) -> Shape:
        return shapely.Polygon(self.field.exterior)

    @property
    def boxes(self) -> list[Shape]:
        """What is ruled in the field without touching its border."""
        return [shapely.Polygon(ring) for ring in self.field.interiors]

    @cached_property
    def notches(self) -> Shape:
        """What is ruled off against the border, as a title block is, in a corner or along a whole side."""
        margin = _WIDEST_MARGIN * sides(self.sheet).max()
        pieces = self.border.envelope.union(self.sheet.buffer(-margin)).difference(self.border.buffer(self.slack))
        return shapely.MultiPolygon([piece for piece in polygons(pieces) if piece.area > 0.005 * self.sheet.area])

    @property
    def has_margin(self) -> bool:
        return not self.border.intersects(self.sheet.exterior)

    def is_in_corner(self, box: Shape) -> bool:
        near = _margins(box, self.border) < _WIDEST_MARGIN / 2
        return bool(near[::2].any() and near[1::2].any() and box.area < self.border.area / 4)

    def is_table(self, box: Shape, text_places: Array) -> bool:
        """Say whether a box holds text, and either sits in a corner or has text in several cells."""
        within = text_places[shapely.contains_xy(box, *text_places.T)]
        if not len(within):
            return False
        return self.is_in_corner(box) or shapely.intersects(self.cells, shapely.multipoints(within)).sum() > 3


def sides(shape: Shape) -> Array:
    return np.ptp(np.reshape(shape.bounds, (2, 2)), axis=0)


def _margins(shape: Shape, around: Shape) -> Array:
    """Return the distances from the left, bottom, right and top, as fractions of the length."""
    return abs(np.subtract(shape.bounds, around.bounds)) / sides(around).max()


def _ruled_cells(segments: Segments, slack: float) -> list[Shape]:
    """Return the areas between the longest horizontal and vertical lines."""
    ruled = segments.only(~segments.curved & (abs(segments.ends - segments.starts).min(axis=1) < slack))
    ruled = ruled.only(np.argsort(-ruled.chord_lengths)[:_MOST_RULED_LINES])
    ruled = ruled.only(ruled.chord_lengths > slack)
    # Each runs on a little, so that corners which nearly meet do.
    overrun = (ruled.ends - ruled.starts) / ruled.chord_lengths[:, None] * slack
    lines = shapely.linestrings(np.stack([ruled.starts - overrun, ruled.ends + overrun], axis=1))
    return polygons(shapely.polygonize([shapely.union_all(lines)]))


def _field(cells: list[Shape], sheet: Shape) -> Shape | None:
    """Return the cell that is drawn in: the innermost that reaches the margins on three sides or more."""
    wide = [cell for cell in cells if cell.envelope.area > sheet.area / 2 and cell.area > sheet.area / 5]
    wide = [cell for cell in wide if (_margins(cell, sheet) < _WIDEST_MARGIN).sum() >= 3]
    # A cell that lies free of the others is a border only if it reaches all four.
    free = [shapely.Polygon(hole) for cell in wide for hole in cell.interiors]
    parts = [shape for shape in free if (_margins(shape, sheet) >= _WIDEST_MARGIN).any()]
    wide = [cell for cell in wide if not any(part.covers(cell) for part in parts)]
    return min(wide, key=lambda cell: shapely.Polygon(cell.exterior).area, default=None)
