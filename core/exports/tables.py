"""Results as a table, and tables as CSV and xlsx."""

import contextlib
import csv
import io
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from core.exports.subject import Subject
from core.models.catalogue import model_named
from core.studies.reporting.quantities import METHODS, SECTIONS, Quantity, input_quantity, quantities
from core.studies.result import Result
from core.termination import on_termination
from core.values.units import System

Table = list[list[Any]]
"""A row of headings, then rows of numbers, text or None."""


def results_table(named: Sequence[tuple[str, Result]], system: System) -> Table:
    """Return one row for each result, with what a sweep varied first, and units in the headings."""
    order: dict[str, int] = {}
    rows = []
    for _, result in named:
        entries = model_named(result.model).declared()
        varied: list[Quantity] = [input_quantity(entries[name], value) for name, value in result.varied.items()]
        order |= {quantity.heading(system): -1 for quantity in varied}
        row = {}
        for quantity in (*varied, *quantities(result)):
            order.setdefault(quantity.heading(system), SECTIONS.index(quantity.section))
            row[quantity.heading(system)] = quantity.number(system)
        rows.append(row)
    columns = sorted(order, key=order.__getitem__)
    table: Table = [["Name", "Model", "Method", "Objective", *columns, "Warnings"]]
    for (name, result), row in zip(named, rows, strict=True):
        start = [name, model_named(result.model).title, METHODS[result.method], result.objective]
        table.append([*start, *map(row.get, columns), " ".join(result.warnings)])
    return table


def results_as_csv(path: Path, subject: Subject) -> None:
    write_csv(path, results_table(subject.named_results(), subject.system))


def results_as_xlsx(path: Path, subject: Subject) -> None:
    write_xlsx(path, results_table(subject.named_results(), subject.system))


def write_csv(path: Path, table: Table) -> None:
    def cell(value: Any) -> Any:
        # CSV cannot mark a cell as text. A leading apostrophe stops a spreadsheet from running it as a formula.
        if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
            return f"'{value}"
        return f"{value:.10g}" if isinstance(value, float) else value

    with path.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        csv.writer(file).writerows([cell(value) for value in row] for row in table)


def write_xlsx(path: Path, table: Table) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    sheet = book.create_sheet("Results")
    sheet.freeze_panes = "B2"
    for column, heading in enumerate(table[0], 1):
        sheet.column_dimensions[get_column_letter(column)].width = max(14, len(heading) + 3)

    def cell(value: Any, bold: bool) -> Any:
        if not isinstance(value, str):
            return value
        text = WriteOnlyCell(sheet, re.sub("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]", " ", value))
        text.data_type = "s"
        if bold:
            text.font = Font(bold=True)
        return text

    # An archive that fails part way through a file prints a traceback when it is collected.
    content = io.BytesIO()
    try:
        with on_termination(lambda: _discard(sheet)):
            for index, row in enumerate(table):
                sheet.append([cell(value, index == 0) for value in row])
            book.save(content)
    finally:
        _discard(sheet)
    path.write_bytes(content.getbuffer())


def _discard(sheet: Any) -> None:
    """Close a sheet's streams and delete its temporary file. openpyxl does neither unless the book is saved."""
    for stream in (sheet._rows, sheet._writer):
        with contextlib.suppress(Exception):
            stream.close()
    with contextlib.suppress(Exception):
        sheet._writer.cleanup()
