"""The numbers that a table's cells stand for."""

import contextlib
import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from core.errors import InputError, quoted
from core.geometry.shapes import Array
from core.parts.power_map import MOST_WATTS
from core.readers.tables.rows import Row
from core.values.units import Kind

# A mark with one to three digits before it and three after could group thousands. Any other is a decimal mark.
_GROUPING = {mark: re.compile(rf"(?<![\d.,])[1-9]\d{{0,2}}\{mark}\d{{3}}(?![\d.,eE])") for mark in ".,"}
_DECIMAL = {mark: re.compile(rf"\{mark}\d+(?![\d.,])") for mark in ".,"}


def decimal_marks(rows: Iterable[list[str]]) -> str:
    """Return the marks that some cell shows to be decimal."""
    lines = ["\t".join(cells) for cells in rows]

    def is_decimal(mark: str) -> bool:
        return any(mark in line and _DECIMAL[mark].search(_GROUPING[mark].sub("", line)) for line in lines)

    return "".join(filter(is_decimal, ".,")) if any("," in line for line in lines) else "."


@dataclass(frozen=True)
class CellReader:
    """Reads cells as inner values of a `kind`. A bare number is in `unit`, and `marks` are the decimal marks."""

    kind: Kind
    unit: str
    marks: str
    signed: bool = False

    def grid(self, rows: list[Row], first_column: int) -> Array:
        """Read rows of one length, which start in the file's column `first_column`."""
        grid = np.empty((len(rows), len(rows[0].cells)))
        for values, (line, cells) in zip(grid, rows, strict=True):
            values[:], doubtful = self._at_once(cells)
            for index in doubtful:
                values[index] = self._one(cells[index], line, first_column + index)
        return grid

    def column(self, rows: list[Row], index: int) -> Array:
        cells = column_of(rows, index)
        values, doubtful = self._at_once(cells)
        for row in doubtful:
            values[row] = self._one(cells[row], rows[row].line, index + 1)
        return values

    def _at_once(self, cells: list[str]) -> tuple[Array, list[int]]:
        """Return the values, and the places of those that must be read on their own."""
        line, values = "\t".join(cells), np.full(len(cells), np.nan)
        if "_" not in line and not (self.marks == "," and "." in line):
            if self.marks == ",":
                line = line.replace(",", ".")
            with contextlib.suppress(ValueError):
                values[:] = np.array(line.split("\t", len(cells) - 1), float)
        with np.errstate(over="ignore"):
            values = self.kind.to_inner(values, self.unit)
        return values, np.flatnonzero(~self._fits(values)).tolist()

    def _fits(self, values: Array | float) -> Array:
        return np.asarray((np.abs(values) <= MOST_WATTS) & (self.signed | (values >= 0)))

    def _one(self, text: str, line: int, column: int) -> float:
        if self.marks == "," and (thousands := _GROUPING["."].search(text)):
            raise InputError(
                f"Line {line} has {quoted(thousands[0])} among decimal commas, so its point could group thousands. "
                "Use one decimal mark, and no grouping."
            )
        try:
            return self._value(text)
        except InputError as error:
            raise InputError(f"Line {line}, column {column}: {error}.") from error

    def _value(self, text: str) -> float:
        if not text:
            raise InputError("the cell is empty. Write 0 if that is meant")
        if re.search(r"\d/\d", text):
            raise InputError(f"{quoted(text)} could be a date or a fraction. Write it as a decimal")
        if len(self.marks) == 1 and _GROUPING[","].search(text):
            text = text.replace(",", "." if self.marks == "," else "")
        value = self.kind.read(text, self.unit)
        if not self._fits(value):
            fault = "too large" if value > 0 or self.signed else "negative"
            raise InputError(f"{quoted(text)} is {fault}")
        return value


def column_of(rows: list[Row], index: int) -> list[str]:
    return [cells[index] if index < len(cells) else "" for _, cells in rows]
