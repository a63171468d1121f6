"""Rows of cells as text, whichever kind of file they came from."""

import re
from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import NamedTuple

from core.errors import LimitError
from core.parts.power_map import MOST_CELLS_ACROSS, check_size

MOST_ROWS = 300_000
# Spare rows and columns, for titles, headers and margins.
_SPARE = 100
# What starts like a number, or stands for a failed one, is data: it must be read or refused, never skipped.
_DATA = re.compile(r"[-+−–]?(?:[.,]?\d|(?:nan|inf|infinity|n/a)$)|#[A-Z/0]+[!?]|#N/A|#+$", re.IGNORECASE)
SUMMARY = re.compile(r"(?:grand |row |column )?(?:totals?|sum|mean|average|max|min)\b", re.IGNORECASE)


class Row(NamedTuple):
    """`cells` are trimmed, and the last is not empty."""

    line: int
    cells: list[str]


class Worksheet(NamedTuple):
    """What a text file, or one sheet of a workbook, holds. A workbook has no `separator`.

    `doubt` is the message to give if a single column would make sense, and the file could be one.
    """

    rows: list[Row]
    comments: list[Row]
    separator: str = ""
    doubt: str = ""

    @property
    def spaced(self) -> bool:
        """Whether a sentence has a cell for each word."""
        return self.separator == " "


def transposed(sheet: Worksheet) -> Worksheet:
    """Return the sheet with a row for each of its columns. Its lines of text alone become comments."""
    rows = [row.cells for row in sheet.rows if any(map(is_data, row.cells[1:]))]
    texts = [row for row in sheet.rows if not any(map(is_data, row.cells[1:]))]
    columns = filled(enumerate(zip_longest(*rows, fillvalue=""), 1))
    return Worksheet(columns, [Row(0, row.cells) for row in texts + sheet.comments])


def trimmed(untrimmed: Sequence[str]) -> list[str]:
    cells = [cell.strip() for cell in untrimmed]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def filled(lines: Iterable[tuple[int, Sequence[str]]]) -> list[Row]:
    rows, count = [], 0
    for number, untrimmed in lines:
        if cells := trimmed(untrimmed):
            rows.append(Row(number, cells))
            count += len(cells)
            check_count(len(rows))
            check_size(len(rows) if count > (MOST_CELLS_ACROSS + _SPARE) ** 2 else 0, len(cells), _SPARE)
    return rows


def check_count(rows: int) -> None:
    if rows > MOST_ROWS:
        raise LimitError(f"There are too many rows: the limit is {MOST_ROWS:,} in a list, or 2,000 × 2,000 cells.")


def is_data(cell: str) -> bool:
    return bool(_DATA.match(cell))


def is_number(cell: str) -> bool:
    return bool(re.fullmatch(r"[-+]?[.,]?\d[.,\d]*", cell))


def is_mostly_numbers(row: Row) -> bool:
    return 2 * sum(bool(re.match(r"[-+.,]?\d", cell)) for cell in row.cells) > sum(map(bool, row.cells))


def words_of(name: str) -> list[str]:
    """Return a column's name as words in lower case: `xCentre_mm` has three."""
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])|(?<=[a-z]{2})(?=[XY]\b)", " ", name).lower())
