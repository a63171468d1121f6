"""A file that holds a table, and how it was read.

A reader of some kind of table goes through `tables()` until one has the columns that it needs, calls `use` on that
one, and asks `read` for their values.
"""

from collections.abc import Collection, Iterator
from pathlib import Path
from typing import NamedTuple

from core.errors import InputError, near_matches, quoted
from core.geometry.shapes import Array
from core.parts.value_checks import about
from core.readers.tables.cells import decimal_marks
from core.readers.tables.choices import (
    DECIMAL_MARKS,
    DIRECTIONS,
    FILE_KEYS,
    SEPARATORS,
    Choices,
    check_keys,
    chosen_word,
    hint,
)
from core.readers.tables.formats import read_sheets
from core.readers.tables.headers import possible_tables
from core.readers.tables.headings import typed_unit
from core.readers.tables.rows import Row, Worksheet, is_mostly_numbers, transposed
from core.readers.tables.table import Column, Table
from core.storage import read_bytes
from core.values.units import Kind

MOST_MEGABYTES = 120
_MOST_ROWS_ACROSS = 100


class Option(NamedTuple):
    """Something to choose about a kind of table: a column, or else one of `words`."""

    key: str
    label: str
    words: tuple[str, ...] = ()


class TableFile:
    """`choices` are what the user said, and `found` is what was used, under the same keys.

    `found`, `titles`, `sheet` and `table` fill as the reading goes, so a preview can show them even after a refusal.
    """

    def __init__(self, path: Path | str, choices: Choices | None = None, data: bytes | None = None) -> None:
        self._path, self._data = Path(path), data
        self.name = self._path.name
        self.choices = {key: value for key, value in (choices or {}).items() if value}
        self.found: dict[str, str] = {}
        self.titles: list[str] = []
        self.sheet = Worksheet([], [])
        self.table: Table | None = None

    def load(self, keys: Collection[str]) -> None:
        """Read the file's cells. `keys` are the choices that this kind of table adds."""
        data = read_bytes(self._path, MOST_MEGABYTES) if self._data is None else self._data
        sheets = read_sheets(data, self.name, self.choices)
        self.titles = [title for title in sheets if title]
        with about(self.name):
            check_keys(self.choices, (*FILE_KEYS, *keys))
            self.sheet = self._chosen_sheet(sheets)
        self._note("separator", SEPARATORS, self.sheet.separator)

    def _note(self, key: str, marks: dict[str, str], used: str) -> None:
        for word, mark in marks.items():
            if mark == used:
                self.found[key] = word

    def _chosen_sheet(self, sheets: dict[str, Worksheet]) -> Worksheet:
        """The sheet's title, and the sheets of text alone, may state a unit, so they join its comments."""
        numeric = [title for title, sheet in sheets.items() if any(map(is_mostly_numbers, sheet.rows))]
        if wanted := self.choices.get("sheet"):
            title = next((title for title in sheets if title.strip().lower() == wanted.strip().lower()), None)
            if title is None:
                advice = near_matches(wanted, self.titles) if self.titles else "Only a workbook has sheets."
                raise InputError(f"It has no sheet {quoted(wanted)}. {advice}")
        elif len(numeric) > 1:
            raise InputError(
                f"The sheets {quoted(numeric[0])} and {quoted(numeric[1])} both hold numbers. "
                f"Choose one{hint(sheet=numeric[0])}."
            )
        else:
            title = next(iter(numeric or sheets), "")
        sheet = sheets.get(title, Worksheet([], []))
        if not title:
            return sheet
        self.found["sheet"] = title
        notes = [row for other in sheets if other != title and other not in numeric for row in sheets[other].rows]
        return sheet._replace(comments=[Row(0, [title]), *(Row(0, row.cells) for row in notes)])

    def tables(self, column_keys: Collection[str] = ()) -> Iterator[Table]:
        """Yield the ways to see the sheet as named columns, the plainest first. Each has the columns chosen."""
        wanted = [self.choices[key] for key in column_keys if self.choices.get(key, "none") != "none"]
        has_any = False
        for table in self._possible_tables():
            self.table = self.table or table
            if all(table.index_of(name) is not None for name in wanted):
                has_any = True
                yield table
        if self.table and not has_any:
            missing = next(name for name in wanted if self.table.index_of(name) is None)
            names = ", ".join(map(quoted, filter(None, self.table.names[:20]))) or "which have no names"
            raise InputError(f"It has no column {quoted(missing)} among its {len(self.table.names)}: {names}.")

    def _possible_tables(self) -> Iterator[Table]:
        direction = chosen_word(self.choices, "direction", DIRECTIONS)
        if direction != "across":
            yield from possible_tables(self.sheet)
        if direction != "down" and len(self.sheet.rows) <= _MOST_ROWS_ACROSS:
            for table in possible_tables(transposed(self.sheet)):
                yield table._replace(is_across=True)

    def use(self, table: Table) -> None:
        self.table = table
        self.found["direction"] = "across" if table.is_across else "down"

    def chosen_column(self, table: Table, key: str) -> int | None:
        return table.index_of(self.choices[key]) if key in self.choices else None

    def chosen_unit(self, key: str, *kinds: Kind) -> tuple[Kind, str] | None:
        if key not in self.choices:
            return None
        for kind in kinds:
            if unit := typed_unit(self.choices[key], kind):
                return kind, unit
        raise InputError(
            f"#{key}: {quoted(self.choices[key])} is not the unit of {kinds[0].noun}, as {kinds[0].si} is."
        )

    def decimal_marks(self, rows: Iterator[list[str]]) -> str:
        word = chosen_word(self.choices, "decimal", DECIMAL_MARKS)
        marks = DECIMAL_MARKS[word] if word else decimal_marks(rows)
        self._note("decimal", DECIMAL_MARKS, marks)
        return marks

    def read(self, columns: list[Column]) -> list[Array]:
        """Return the inner values of some columns of the table in use."""
        table = self.table
        assert table
        marks = self.decimal_marks(table.cells(column.place) for column in columns)
        if not table.is_across:
            return table.read(columns, marks)
        with about("It runs across the page, so lines and columns are swapped here"):
            return table.read(columns, marks)
