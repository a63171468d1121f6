"""Telling a grid's numbers from the titles, headers, labels and notes round them."""

import itertools
import re
from typing import NamedTuple

from core.errors import InputError, quoted
from core.readers.maps.axes import INDEX_HEADING, has_axes
from core.readers.tables.cells import column_of
from core.readers.tables.headers import is_footer
from core.readers.tables.rows import SUMMARY, Row, Worksheet, is_data, is_number, trimmed

_NOTES = re.compile(r"(?:notes?|comments?|remarks?|descriptions?|units?|bemerkung|kommentar)", re.IGNORECASE)
_FAILED = re.compile(r"[-+]?(?:nan|inf|infinity)|#.*", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]{3}")


class Grid(NamedTuple):
    """`rows` hold only the grid, which starts in the file's column `first_column`. `headings` is the text round it.

    `names` head its columns, `labels` stand before its rows, and `corner` heads the labels. Any may be empty.
    """

    rows: list[Row]
    first_column: int
    headings: list[str]
    names: list[str]
    labels: list[str]
    corner: str
    warnings: tuple[str, ...]


def find_grid(sheet: Worksheet) -> Grid:
    above, rows, below = _split(sheet.rows, sheet.spaced)
    margin = min(next(index for index, cell in enumerate(row.cells) if cell) for row in rows)
    # A line of units or of dashes may come between the header and the grid.
    named = [row for row in above if len(row.cells) < 2 or len(set(row.cells)) > 1]
    header_line, header = (named[-1].line, named[-1].cells[margin:]) if named else (0, [])
    rows, header, notes = _without_notes([Row(line, cells[margin:]) for line, cells in rows], header)
    if len(rows) > 1 and len(rows[0].cells) == len(rows[1].cells) - 1 and has_axes([_cornered(rows[0]), *rows[1:]]):
        rows[0] = _cornered(rows[0])
    if len(header) != len(rows[0].cells) and has_axes(rows):
        header_line, header = rows.pop(0)
        labelled = True
    else:
        labelled = _has_labels(rows, header)
    width = max(len(row.cells) for row in rows)
    _check_no_summary(rows, header if len(header) == width else [])
    is_title = sheet.spaced or any(" " in cell and _WORD.search(cell) for cell in header)
    if 1 < width < len(header) and all(header[1:]) and not is_title:
        raise InputError(f"Line {header_line} has a column {quoted(header[-1])} with no values. Fill or delete it.")
    # Some programs write no name over the labels.
    if labelled and len(header) == width - 1:
        header = ["", *header]
    if len(header) != width:
        header = []
    label_columns = 1 if labelled else 0
    labels = column_of(rows, 0) if labelled else []
    rows = [Row(line, cells[label_columns:]) for line, cells in rows]
    _check_rectangular(rows)
    texts = [[" ".join(row.cells)] if sheet.spaced else row.cells for row in above + below]
    texts += [[f"({row.cells[0]})"] for row in above if row not in named]
    headings = [*itertools.chain(*texts), *(" ".join(row.cells) for row in sheet.comments), *header[:label_columns]]
    headings += [f"({note})" for note in notes if re.fullmatch(r"\w?W(?:/\w+\^?2)?", note)]
    headings += [f"({label})" for label in dict.fromkeys(labels) if re.search(r"(?<![A-Za-z])[mµμuk]W\b|W/", label)]
    unnamed = notes and not any(_NOTES.match(cell) for row in above[-1:] for cell in row.cells)
    warnings = (f"text beside the grid, such as {quoted(notes[0])}, was left out.",) if unnamed else ()
    return Grid(
        rows,
        margin + label_columns + 1,
        headings,
        header[label_columns:],
        labels,
        "".join(header[:label_columns]),
        warnings,
    )


def _split(rows: list[Row], spaced: bool) -> tuple[list[Row], list[Row], list[Row]]:
    """Return the lines above the grid, those of it, and those below."""
    width = next((_numbers_end(row) for row in reversed(rows) if not is_footer(row)), 0)

    def is_remark(row: Row) -> bool:
        is_text = any(map(_WORD.search, row.cells)) or re.fullmatch(r"[-=_`*]{3,}", row.cells[0])
        return is_footer(row) and width > 1 and len(row.cells) != width and bool(is_text)

    end = len(rows) - len(list(itertools.takewhile(is_remark, reversed(rows))))
    width = width or (_numbers_end(rows[-1]) if rows else 0)
    above = list(itertools.takewhile(lambda row: _is_heading(row, width, spaced), rows[:end]))
    if len(above) == end:
        raise InputError("It holds no grid of numbers.")
    return above, rows[len(above) : end], rows[end:]


def _numbers_end(row: Row) -> int:
    return next((index for index in range(len(row.cells), 0, -1) if is_data(row.cells[index - 1])), 0)


def _is_heading(row: Row, width: int, spaced: bool) -> bool:
    filled = [cell for cell in row.cells if cell]
    if not any(map(is_data, filled)):
        return True
    # In a wider grid, the first cell may be a label.
    first = 1 if width > 2 else 0
    starts_as_grid = all(map(is_number, row.cells[first:width])) or (is_number(filled[0]) and not spaced)
    if len(row.cells) >= width and starts_as_grid:
        return False
    # A title may hold numbers, but it is shorter than a row of the grid or is mostly words.
    words = sum(bool(_WORD.search(cell)) and not _FAILED.fullmatch(cell) for cell in filled)
    length = _numbers_end(row) if spaced and not is_data(filled[0]) else len(row.cells)
    return words > 0 and (length < width or 2 * words > len(filled))


def _without_notes(rows: list[Row], header: list[str]) -> tuple[list[Row], list[str], list[str]]:
    """Cut off the columns of text to the right of the grid, and return their cells too."""
    end = max(map(_numbers_end, rows))
    for index, name in enumerate(header[1:], 1):
        if _NOTES.match(name) and len(header) >= end and not any(map(is_number, column_of(rows, index))):
            end = min(end, index)
    notes = [cell for row in rows for cell in row.cells[end:] if cell]
    if notes or any(map(_NOTES.match, header[end : end + 1])):
        header = header[:end] if len(header) <= max(end + 1, *(len(row.cells) for row in rows)) else []
    return (
        [Row(line, trimmed(cells[:end])) if len(cells) > end else Row(line, cells) for line, cells in rows],
        header,
        notes,
    )


def _cornered(row: Row) -> Row:
    return Row(row.line, ["", *row.cells])


def _has_labels(rows: list[Row], header: list[str]) -> bool:
    width = len(rows[0].cells)
    if width < 2:
        return False
    if all(cell and not is_data(cell) for cell in column_of(rows, 0)):
        return len(rows) > 1 or bool(header)
    return len(header) == width and (not header[0] or bool(INDEX_HEADING.fullmatch(header[0])))


def _check_no_summary(rows: list[Row], header: list[str]) -> None:
    if len(header) > 1 and SUMMARY.match(header[-1]):
        raise InputError(f"The column {quoted(header[-1])} is not part of the map. Delete it.")
    for line, cells in rows:
        if cells and SUMMARY.match(cells[0]):
            raise InputError(f"Line {line}, {quoted(cells[0])}, is not part of the map. Delete it.")


def _check_rectangular(rows: list[Row]) -> None:
    width = len(rows[0].cells)
    for line, cells in rows:
        if not cells:
            raise InputError(f"Line {line} has a label and no values. Fill or delete it.")
        if len(cells) != width:
            raise InputError(
                f"Line {line}, {quoted(' '.join(cells))}, has {len(cells)} values, and line {rows[0].line} "
                f"has {width}. Every row needs as many: write 0 where there is no heat."
            )
