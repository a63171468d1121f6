"""A table of named columns, with a record on each line."""

import re
from typing import NamedTuple

from core.errors import InputError, quoted
from core.geometry.shapes import Array
from core.readers.tables.cells import CellReader, column_of
from core.readers.tables.choices import hint
from core.readers.tables.headings import check_no_multiplier, states_unit, unit_in
from core.readers.tables.rows import Row, is_data, words_of
from core.values.numbers import split_number
from core.values.units import Kind

_UNITS_NAME = re.compile(r"(?:\w+ )?(?:units?|uom|einheit|unité|unidad|单位|単位)(?: \w+)?|")
_MOST_HEADINGS = 50


class Column(NamedTuple):
    """What to read from the column at `place`, from 0. A bare number in it is in `unit`."""

    place: int
    kind: Kind
    unit: str
    signed: bool = False


class Table(NamedTuple):
    """`names` have their units, even from a line of their own. `headings` is the file's other text.

    If it `is_across`, each of its rows is a column of the file.
    """

    names: list[str]
    rows: list[Row]
    headings: list[str]
    is_across: bool = False

    def cells(self, place: int) -> list[str]:
        return column_of(self.rows, place)

    def first_cell(self, place: int) -> str:
        return "".join(column_of(self.rows[:1], place))

    def title(self, place: int) -> str:
        """Return what a message calls a column."""
        return quoted(self.names[place]) if any(self.names[place : place + 1]) else f"column {place + 1}"

    def index_of(self, text: str) -> int | None:
        """Find a column by its number from 1, or by its name, whose brackets may be left off."""
        if re.fullmatch("[0-9]{1,4}", text):
            return int(text) - 1 if 1 <= int(text) <= len(self.names) else None
        for names in (self.names, [re.sub(r"[(\[].*", "", name) for name in self.names]):
            places = [place for place, name in enumerate(names) if name.lower().split() == text.lower().split()]
            if len(places) == 1:
                return places[0]
        return None

    def unit_columns(self) -> list[int]:
        """Return the columns that hold each row's unit, and no numbers."""
        named = [place for place, name in enumerate(self.names) if _UNITS_NAME.fullmatch(" ".join(words_of(name)))]
        width = max((len(row.cells) for row in self.rows[:1]), default=0)
        return [place for place in (*named, *range(len(self.names), width)) if not is_data(self.first_cell(place))]

    def has_unit(self, place: int, kind: Kind) -> bool:
        """Say whether a column's name, its first cell or the column just after it states a unit of this kind."""
        is_beside = self._unit_column(place, kind) == place + 1
        return states_unit(self.names[place], kind) or bool(self._own_unit(place, kind)) or is_beside

    def unit(self, place: int, kind: Kind, key: str) -> str | None:
        """Return the unit of this kind that the file states for a column. `key` is the choice that settles a doubt."""
        try:
            unit = unit_in(self.names[place], kind)
            remarks = self.headings[:_MOST_HEADINGS] if unit else [self.names[place]]
            for remark in remarks:
                check_no_multiplier(remark)
        except InputError as error:
            raise InputError(f"{error}{hint(**{key: kind.si})}.") from error
        beside = self._unit_column(place, kind)
        if beside is None:
            return unit or self._own_unit(place, kind)
        for (line, _), cell in zip(self.rows, self.cells(beside), strict=True):
            if not (cell or unit):
                raise InputError(f"Line {line} has no unit in {self.title(beside)}. Fill it in.")
            if unit and kind.takes(cell) and kind.to_inner(1, cell) != kind.to_inner(1, unit):
                raise InputError(f"Line {line} has the unit {cell}, but {self.title(place)} says {unit}. Keep one.")
        return unit or next(filter(kind.takes, self.cells(beside)))

    def unit_in_headings(self, kind: Kind) -> str | None:
        """Return the unit of this kind that the titles and comments state, if they agree."""
        units = filter(None, (unit_in(text, kind) for text in self.headings[:_MOST_HEADINGS]))
        by_size = {kind.to_inner(1, unit): unit for unit in units}
        return next(iter(by_size.values())) if len(by_size) == 1 else None

    def read(self, columns: list[Column], marks: str) -> list[Array]:
        for line, cells in self.rows:
            if any(map(is_data, cells[len(self.names) :][:1])):
                raise InputError(f"Line {line}, {quoted(' '.join(cells))}, has more values than there are columns.")
        return [
            CellReader(kind, unit, marks, signed).column(self._with_units(place, kind), place)
            for place, kind, unit, signed in columns
        ]

    def _own_unit(self, place: int, kind: Kind) -> str | None:
        try:
            unit = split_number(self.first_cell(place))[1]
        except InputError:
            return None
        return unit if unit and kind.takes(unit) else None

    def _unit_column(self, place: int, kind: Kind) -> int | None:
        """Return the next column that holds units of this kind, or else the last one before. It needs a name there."""
        if not kind.si:
            return None
        places = [other for other in self.unit_columns() if other == place + 1 or any(self.names[other : other + 1])]
        places = [other for other in places if any(map(kind.takes, set(column_of(self.rows[:100], other))))]
        return next((other for other in places if other > place), places[-1] if places else None)

    def _with_units(self, place: int, kind: Kind) -> list[Row]:
        """Return the rows with each one's unit put after its number, if that has none."""
        beside = self._unit_column(place, kind)
        if beside is None:
            return self.rows
        joined = []
        for row, cell, unit in zip(self.rows, self.cells(place), self.cells(beside), strict=True):
            is_bare = re.fullmatch(r"[-+\d.,eE ]+", cell)
            joined.append(Row(row.line, [*row.cells[:place], f"{cell} {unit}"]) if is_bare else row)
        return joined
