"""The rows of a text file or a workbook, as cells of text."""

import csv
import io
import itertools
import re
import warnings
import zipfile
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from core.errors import InputError, LimitError, quoted
from core.parts.code_pages import decode_any
from core.storage import read_bytes

MOST_CELLS_ACROSS = 2000
_MOST_MEGABYTES, _MOST_UNPACKED_MEGABYTES = 120, 400
# Room for titles, headers and margins.
_SPARE = 100
_QUOTED = re.compile(r'"[^"]*"')
_WORD = re.compile(r"[^\W\d_]{2}")
# With a decimal comma, or with one mark that groups thousands, and perhaps a unit.
_ONE_NUMBER = re.compile(
    r"[-+]?(?:(?:\d+|\d*,\d+|\d+\.\d+)(?:[eE][-+]?\d+)?|[1-9]\d{0,2}(?:[.'\s]\d{3},\d+|,\d{3}\.\d+))(?:\s*[^\W\d]?W)?"
)


class Row(NamedTuple):
    """`cells` are trimmed, and the last is not empty."""

    line: int
    cells: list[str]


def check_size(rows: int, columns: int, spare: int = 0) -> None:
    for count, things in ((rows, "rows"), (columns, "columns")):
        if count > MOST_CELLS_ACROSS + spare:
            raise LimitError(f"There are too many {things}: the limit for a power map is 2,000 × 2,000 cells.")


def read_rows(path: Path) -> list[Row]:
    """Return the rows that are not empty."""
    data = read_bytes(path, _MOST_MEGABYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{path.name} is an old or password-protected workbook. Save it as plain .xlsx or .csv.")
    text = None if data.startswith(b"PK\x03\x04") else decode_any(data, path.name)[0]
    try:
        return _workbook_rows(data) if text is None else _text_rows(text)
    except InputError as error:
        raise type(error)(f"{path.name}: {error}") from error


def _filled(lines: Iterable[tuple[int, Sequence[str]]]) -> list[Row]:
    rows = []
    for number, untrimmed in lines:
        cells = [cell.strip() for cell in untrimmed]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            rows.append(Row(number, cells))
            check_size(len(rows), len(cells), _SPARE)
    return rows


def _text_rows(text: str) -> list[Row]:
    lines, number, position = [], 1, 0
    for match in re.finditer(r"[^\n]+", text.rstrip("\x1a\0")):
        number, position = number + text.count("\n", position, match.start()), match.start()
        # A comment is skipped, but not a spreadsheet's error such as #N/A.
        if match[0].strip(" \t,;") and not re.match(r"\s*#(?![A-Z/0]+[!?]|N/A|#+\s*[,;\t])", match[0]):
            lines.append((number, match[0]))
            check_size(len(lines), 0, _SPARE)
            if len(match[0]) > 100 * MOST_CELLS_ACROSS:
                raise LimitError(f"Line {number} is too long: the limit for a power map is 2,000 × 2,000 cells.")
    stated = re.fullmatch(r'"?sep=([,;\t |])"?\s*', lines[0][1]) if lines else None
    separator = stated[1] if stated else _separator([line for _, line in lines])
    rows = _filled((number, _cells(number, line, separator)) for number, line in lines[bool(stated) :])
    if separator == "," and not stated:
        _check_not_split_numbers(rows, dict(lines))
        _check_not_one_column(rows, dict(lines))
    return rows


def _separator(lines: list[str]) -> str:
    """Judge by the lines of numbers, since a title may hold any punctuation."""
    bare = [_QUOTED.sub("0", line).strip(" ") for line in lines[-20:]]
    sample = "\n".join([line for line in bare if not _WORD.search(line)] or bare[-1:])
    for separator in ";|\t":
        if separator in sample and not (separator == "\t" and re.search(",\t", sample)):
            return separator
    spaced = re.search(r"[\w.] +[-+.\d]", sample) and not re.search(r", |,$|,[^ \n]*,", sample, re.MULTILINE)
    return " " if spaced else ","


def _cells(number: int, line: str, separator: str) -> list[str]:
    line = line.strip(" ") if separator == " " else line
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"Line {number} cannot be split into cells: {quoted(line)}.") from error


def _check_not_split_numbers(rows: list[Row], lines: dict[int, str]) -> None:
    """No number starts with a needless zero, so a comma before one was part of a number."""
    for row in rows:
        if (match := re.search(r"(?<![\d.])\d+,0\d+(?![\d.])", lines[row.line])) and '"' not in lines[row.line]:
            raise InputError(
                f"Line {row.line} has {quoted(match[0])}, which could be one number or two. "
                "Use decimal points, or put semicolons between the cells."
            )


def _check_not_one_column(rows: list[Row], lines: dict[int, str]) -> None:
    """A spreadsheet writes no separator for a single column, so its `1,5` looks just like two cells."""
    above = list(itertools.takewhile(lambda row: not _ONE_NUMBER.fullmatch(lines[row.line].strip()), rows))
    below = [(row.line, lines[row.line].strip()) for row in rows[len(above) :]]
    if any(map(_is_mostly_numbers, above)) or not all(_ONE_NUMBER.fullmatch(line) for _, line in below):
        return
    # Two names with only a comma between them head two columns, unless the second is the unit of the first.
    if above and re.fullmatch(r"[^,]*,(?! |[(\[]?\w?W\b)[^,]+", lines[above[-1].line]):
        return
    for number, line in below:
        if "," in line:
            raise InputError(
                f"Line {number} has {quoted(line)}, which could be one number or two. For one column, end each line "
                "with a semicolon. For two, put a semicolon between them, or add a first line that says sep=,"
            )


def _workbook_rows(data: bytes) -> list[Row]:
    import openpyxl

    try:
        unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > _MOST_UNPACKED_MEGABYTES * 1e6:
            raise LimitError(f"It unpacks to {unpacked / 1e6:,.0f} MB, and the limit is {_MOST_UNPACKED_MEGABYTES} MB.")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {sheet.title: _sheet_rows(sheet) for sheet in book.worksheets if sheet.sheet_state == "visible"}
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever zip and XML raise
        raise InputError("It is damaged, or is not an .xlsx workbook.") from error
    numeric = [title for title, rows in sheets.items() if any(_is_mostly_numbers(row) for row in rows)]
    if len(numeric) > 1:
        raise InputError(f"The sheets {' and '.join(map(quoted, numeric[:2]))} both hold numbers. Keep only the map.")
    return sheets[numeric[0]] if numeric else []


def _is_mostly_numbers(row: Row) -> bool:
    return 2 * sum(bool(re.match(r"[-+.,]?\d", cell)) for cell in row.cells) > sum(map(bool, row.cells))


def _sheet_rows(sheet: Any) -> list[Row]:
    # The size that a sheet states is often wrong.
    sheet.reset_dimensions()
    rows = enumerate(sheet.iter_rows(values_only=True, max_row=1 << 20), 1)
    return _filled((number, ["" if cell is None else str(cell) for cell in cells]) for number, cells in rows if cells)
