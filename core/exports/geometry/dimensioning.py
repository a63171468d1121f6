"""Dimension lines and leaders round a part that fills the box from the page's origin to `size`."""

from collections.abc import Sequence

import numpy as np
import shapely

from core.exports.geometry.sheet import FONT, DrawingSheet
from core.geometry.shapes import Array

# Lengths are in the page's units.
_STAND_OFF = 44.0  # from the part to a dimension line
_GAP = 8.0  # from the part to an extension line, and from a line to its label
_OVERRUN = 10.0  # of an extension line past its dimension line
_SHORTEST_WITH_ARROWS_INSIDE = 48.0
_ROW = 1.9 * FONT
_TO_LABELS = 60.0  # from the part to the elbows of its leaders
_SHOULDER = 20.0  # the horizontal end of a leader


def overall_width(sheet: DrawingSheet, size: Array, outline: Array, label: str) -> None:
    """Dimension the width below the part. `outline` is its points."""
    line_y = size[1] + _STAND_OFF
    for x in (0, size[0]):
        sheet.line((x, outline[abs(outline[:, 0] - x) < 0.01, 1].max() + _GAP), (x, line_y + _OVERRUN))
    _arrows(sheet, np.array([0, line_y]), np.array([size[0], line_y]))
    sheet.text(size[0] / 2, line_y + 1.1 * FONT, label, anchor="middle")


def overall_height(sheet: DrawingSheet, size: Array, outline: Array, label: str) -> None:
    for y in (0, size[1]):
        sheet.line((outline[abs(outline[:, 1] - y) < 0.01, 0].min() - _GAP, y), (-_STAND_OFF - _OVERRUN, y))
    _arrows(sheet, np.array([-_STAND_OFF, 0]), np.array([-_STAND_OFF, size[1]]))
    sheet.text(-_STAND_OFF - 1.1 * FONT, size[1] / 2, label, anchor="middle", rotated=True)


def horizontal(sheet: DrawingSheet, ends: Array, row: int, label: str) -> None:
    """Dimension a horizontal length in a row above the part, with its label on its right."""
    line_y, (left, right) = -_ROW * row, np.sort(ends[:, 0])
    for x, y in ends:
        sheet.line((x, y - _GAP), (x, line_y - _OVERRUN))
    _arrows(sheet, np.array([left, line_y]), np.array([right, line_y]))
    sheet.text(right + FONT + _GAP, line_y, label)


def vertical(sheet: DrawingSheet, ends: Array, width: float, column: int) -> Array:
    """Dimension a height in a column on the right. Return the middle of its line, for a leader."""
    line_x, (top, bottom) = width + _STAND_OFF * column, np.sort(ends[:, 1])
    for x, y in ends:
        sheet.line((x + _GAP, y), (line_x + _OVERRUN, y))
    _arrows(sheet, np.array([line_x, top]), np.array([line_x, bottom]))
    return np.array([line_x, (top + bottom) / 2])


def ordered_leaders(sheet: DrawingSheet, width: float, targets: Array, labels: Sequence[str]) -> None:
    """Point to targets that lie one under another, from labels in the same order."""
    rows = targets[:, 1].mean() + 0.75 * _ROW * (np.arange(len(labels)) - (len(labels) - 1) / 2)
    # The space above the part belongs to horizontal dimensions.
    rows -= min(rows[0], 0)
    for target, y, label in zip(targets, rows, labels, strict=True):
        sheet.line(target, (width + _GAP, target[1]), (width + _TO_LABELS, y), (width + _TO_LABELS + _SHOULDER, y))
        sheet.text(width + _TO_LABELS + _SHOULDER + _GAP, y, label)


def leaders(sheet: DrawingSheet, size: Array, targets: Array, labels: Sequence[str]) -> None:
    """Point to each target from its label, in a column on the right."""
    offsets = _ROW * (np.arange(len(labels)) - (len(labels) - 1) / 2)
    # Leaders stay above the width's dimension line. Within that, they take the rows that keep them clearest.
    middle = min(targets[:, 1].mean(), size[1] - offsets[-1])
    columns = [middle + offsets - _ROW * raised for raised in np.arange(0, len(labels) / 2 + 1.5, 0.5)]
    choices = [_matched(targets, np.column_stack([np.full(len(ys), size[0] + _TO_LABELS), ys])) for ys in columns]
    elbows = max(choices, key=lambda choice: min(_clearance(targets, choice), FONT))
    for target, (x, y), label in zip(targets, elbows, labels, strict=True):
        sheet.line(target, (x, y), (x + _SHOULDER, y))
        sheet.dot(target)
        sheet.text(x + _SHOULDER + _GAP, y, label)


def _arrows(sheet: DrawingSheet, start: Array, end: Array) -> None:
    length = np.hypot(*(end - start))
    along = (end - start) / (length or 1)
    if length >= _SHORTEST_WITH_ARROWS_INSIDE:
        sheet.line(start, end)
        sheet.arrowhead(start, -along)
        sheet.arrowhead(end, along)
    else:
        sheet.line(start - FONT * along, end + FONT * along)
        sheet.arrowhead(start, along)
        sheet.arrowhead(end, -along)


def _matched(targets: Array, elbows: Array) -> Array:
    """Return an elbow for each target. No two leaders cross when their total length is least."""
    from scipy.optimize import linear_sum_assignment

    return elbows[linear_sum_assignment(np.linalg.norm(targets[:, None] - elbows, axis=2))[1]]


def _clearance(targets: Array, elbows: Array) -> float:
    """Return how near a leader comes to another's target, leaving aside targets that are side by side."""
    lines = shapely.linestrings(np.stack([targets, elbows], axis=1))
    apart = np.linalg.norm(targets[:, None] - targets, axis=2)
    passing = shapely.distance(lines[:, None], shapely.points(targets))
    return float(passing[apart > FONT].min(initial=np.inf))
