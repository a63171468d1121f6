"""The kinds of file that hold a table. A new kind is a module with a `read_sheets`, and a line in `_FORMATS`."""

from collections.abc import Callable
from typing import NamedTuple

from core.readers.tables import delimited, workbook
from core.readers.tables.choices import Choices
from core.readers.tables.rows import Worksheet


class _Format(NamedTuple):
    """A file is known by its first bytes, whatever its name. `patterns` are for a file dialog."""

    starts: tuple[bytes, ...]
    patterns: str
    read_sheets: Callable[[bytes, str, Choices], dict[str, Worksheet]]


_FORMATS = [
    _Format((b"",), "*.csv *.tsv *.txt *.dat", delimited.read_sheets),
    _Format(workbook.STARTS, "*.xlsx", workbook.read_sheets),
]
PATTERNS = " ".join(kind.patterns for kind in _FORMATS)


def read_sheets(data: bytes, name: str, choices: Choices) -> dict[str, Worksheet]:
    """Return the sheets by title. A text file has one, with no title, and is what no other kind claims."""
    return next(kind for kind in reversed(_FORMATS) if data.startswith(kind.starts)).read_sheets(data, name, choices)
