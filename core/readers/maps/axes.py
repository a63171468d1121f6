"""The row and the column of positions that may frame a grid."""

import re

import numpy as np

from core.errors import InputError, quoted
from core.geometry.shapes import Array
from core.readers.maps.spreading import Heat, HeatedRegion, steps_evenly
from core.readers.tables.cells import column_of
from core.readers.tables.headings import unit_in
from core.readers.tables.rows import SUMMARY, Row, is_data
from core.values.units import LENGTH

INDEX_HEADING = re.compile(
    r"(?:rows?|index|idx|no\.?|#|id|y|unnamed: 0|[xy] ?/ ?[xy])(?:[\s_]*(?:[(\[].*|[cmuµ]?m|in))?|.*\\.*", re.IGNORECASE
)
_POSITION = re.compile(r"(?:[xy] ?[=:]? ?)?([-+]?[\d.,]{1,40}(?:e[-+]?\d{1,2})?) ?([cmuµ]?m|in)?", re.IGNORECASE)


def positions(cells: list[str]) -> Array | None:
    """Return the numbers in cells such as `2.5`, `y=2.5` or `2.5 mm`, if they are all of that kind."""
    matches = [_POSITION.fullmatch(cell) for cell in cells]
    try:
        return np.array([float(match[1].replace(",", ".")) for match in matches if match]) if all(matches) else None
    except ValueError:
        return None


def counts_up(cells: list[str]) -> bool:
    return any(cells == [str(start + n) for n in range(len(cells))] for start in (0, 1))


def has_axes(rows: list[Row]) -> bool:
    """Say whether the first row and column are positions, as they are if they step evenly from an unused corner."""
    corner, *across = rows[0].cells or [""]
    if len(rows) < 2 or not across or (is_data(corner) and corner.lower() != "nan"):
        return False
    down, is_named = column_of(rows[1:], 0), bool(INDEX_HEADING.fullmatch(corner))

    if is_named and any(map(is_data, down)) and any(map(is_data, across)):
        cells = [(rows[0].line, cell) for cell in across]
        cells += [(row.line, cell) for row, cell in zip(rows[1:], down, strict=True)]
        for line, cell in cells:
            if positions([cell]) is None and not SUMMARY.match(cell):
                raise InputError(f"Line {line} has {quoted(cell)} among the grid's positions.")

    def is_axis(cells: list[str]) -> bool:
        values = positions(cells)
        # Any two numbers step evenly, so a short row needs another sign of being positions.
        sure = len(cells) > 2 or counts_up(cells) or any(cell.endswith("m") for cell in cells)
        return values is not None and (is_named or (sure and (len(cells) == 1 or steps_evenly(values))))

    if corner in ("", "nan", "NaN") and len(across) > 2 and len(down) == 2 and is_axis(across):
        return positions(down) is not None or not any(map(is_data, down))
    named = all(cell and not is_data(cell) for cell in down)
    return is_axis(across) and (is_axis(down) or (named and not corner))


def oriented(grid: Array, names: list[str], labels: list[str], corner: str, region: HeatedRegion) -> Heat:
    """Turn a grid so that x runs to the right and y upwards, as far as the positions round it tell."""
    if re.match(r"x[^\\]*\\ ?y", corner, re.IGNORECASE):
        grid, names, labels = grid.T, labels, names
    is_named = bool(re.search(r"(?<![a-z])y(?![a-z])", corner.lower()))
    warnings = []
    for axis, letter, cells in ((0, "x", names), (1, "y", labels)):
        values = positions(cells)
        # Plain numbering is a table's, which runs from the top.
        if values is None or len(values) < 2 or (counts_up(cells) and not is_named):
            continue
        if not (is_named or is_data(cells[0]) or re.match("[xy] ?[=:]", cells[0])):
            continue
        if not steps_evenly(values):
            raise InputError(
                f"Its coordinates along {letter} step unevenly, and a grid's cells are all of one size. "
                "Save it as a list of x, y and power."
            )
        is_rising = values[1] > values[0]
        if letter == "x" and not is_rising:
            grid = np.fliplr(grid)
            warnings.append("its first column has the highest x, so it is at the right.")
        if letter == "y" and is_rising:
            grid = np.flipud(grid)
            warnings.append("its first row has the lowest y, so it is at the bottom.")
        unit = unit_in(cells[0].lstrip("xy=:0123456789.,+- "), LENGTH) or _corner_unit(corner)
        if not (counts_up(cells) and not unit) and spans_region(values, axis, region, unit) is False:
            warnings.append(f"its coordinates along {letter} do not span the region, but it is spread over it all.")
    return Heat(grid, tuple(warnings))


def _corner_unit(corner: str) -> str | None:
    """It only serves a warning, so a corner with a unit for each axis is no reason to refuse the grid."""
    try:
        return unit_in(corner, LENGTH)
    except InputError:
        return None


def spans_region(values: Array, axis: int, region: HeatedRegion, unit: str | None = None) -> bool | None:
    """Say whether even positions could be the centres or the ends of cells across the region. None if it is unknown."""
    if region.shape is None:
        return None
    low, high = region.corners()
    span = 1e3 * LENGTH.to_inner(np.ptp(values), unit or region.unit)
    return bool(np.isclose([span, span * len(values) / (len(values) - 1)], (high - low)[axis], rtol=0.02).any())
