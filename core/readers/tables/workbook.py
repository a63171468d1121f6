"""The rows of each visible sheet in an xlsx workbook."""

import io
import warnings
import zipfile
from typing import Any

from core.errors import InputError, LimitError
from core.parts.value_checks import about
from core.readers.tables.choices import Choices
from core.readers.tables.rows import Row, Worksheet, filled

_OLD = b"\xd0\xcf\x11\xe0"
STARTS = (b"PK\x03\x04", _OLD)
_MOST_UNPACKED_MEGABYTES = 400


def read_sheets(data: bytes, name: str, choices: Choices) -> dict[str, Worksheet]:
    if data.startswith(_OLD):
        raise InputError(f"{name} is an old or password-protected workbook. Save it as plain .xlsx or .csv.")
    with about(name):
        return {title: Worksheet(rows, []) for title, rows in _visible_sheets(data).items()}


def _visible_sheets(data: bytes) -> dict[str, list[Row]]:
    import openpyxl

    try:
        unpacked = sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if unpacked > _MOST_UNPACKED_MEGABYTES * 1e6:
            raise LimitError(f"It unpacks to {unpacked / 1e6:,.0f} MB, and the limit is {_MOST_UNPACKED_MEGABYTES} MB.")
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            return {sheet.title: _sheet_rows(sheet) for sheet in book.worksheets if sheet.sheet_state == "visible"}
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever zip and XML raise
        raise InputError("It is damaged, or is not an .xlsx workbook.") from error


def _sheet_rows(sheet: Any) -> list[Row]:
    # The size that a sheet states is often wrong.
    sheet.reset_dimensions()
    rows = enumerate(sheet.iter_rows(values_only=True, max_row=1 << 20), 1)
    return filled((number, ["" if cell is None else str(cell) for cell in cells]) for number, cells in rows if cells)
