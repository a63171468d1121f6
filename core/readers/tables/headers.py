"""Finding the header and the records among a sheet's titles and remarks."""

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile, zip_longest

from core.readers.tables.headings import plain_heading, without_powers_of_ten
from core.readers.tables.rows import Row, Worksheet, is_data, is_mostly_numbers, is_number
from core.readers.tables.table import Table
from core.values.unit_text import readings

_MOST_LINES_BEFORE = 200
_MOST_LINES_ABOVE = 10
_MOST_COLUMNS = 100
_BRACKETED_NAME = re.compile(r"\S.*?(?:[)\]）]|$)")


def possible_tables(sheet: Worksheet) -> Iterator[Table]:
    """Yield the table under each line of text that could be its header, the nearest first, and then with none."""
    # A title may be all numbers, as a date is, so the table may start at a later run of records.
    pairs = pairwise([Row(0, [""]), *sheet.rows[:_MOST_LINES_BEFORE]])
    starts = [row for before, row in pairs if _is_record(row) and not _is_record(before)][:3]
    for start in starts:
        # The first record may have a bad cell, which deserves its own message.
        before = sheet.rows[max(sheet.rows.index(start) - 1, 0)]
        yield from _headed(sheet, before if _is_like(before, start) else start)
    if starts:
        rows, texts = _from(sheet, starts[0])
        names = [""] * min(len(rows[0].cells), _MOST_COLUMNS)
        yield Table(names, rows, [" ".join(row.cells) for row in texts])


def _is_like(row: Row, record: Row) -> bool:
    """Say whether a row has a number where a record has one, and is no longer."""
    numbers = any(is_number(a) and is_number(b) for a, b in zip(row.cells, record.cells, strict=False))
    return numbers and len(row.cells) <= len(record.cells)


def _from(sheet: Worksheet, start: Row) -> tuple[list[Row], list[Row]]:
    """Return the records from this one on, and the lines of text round them."""
    rows = [row for row in sheet.rows if row.line >= start.line]
    texts = [row for row in sheet.rows if row.line < start.line] + sheet.comments
    while len(rows) > 1 and is_footer(rows[-1]):
        texts.append(rows.pop())
    return rows, texts


def _headed(sheet: Worksheet, start: Row) -> Iterator[Table]:
    rows, texts = _from(sheet, start)
    before = sorted((row for row in texts if 0 < row.line < start.line), reverse=True)[:_MOST_LINES_ABOVE]
    above = list(takewhile(lambda row: row in sheet.comments or not _is_record(row), before))
    if not above:
        return
    width = max(len(row.cells) for row in rows)
    nearest = _split_again(above[0].cells, width)
    is_units = all(_is_unit(cell) for cell in nearest)
    is_remark = above[0] in sheet.comments or len(nearest) < width
    for place, header in enumerate(above):
        # Only a line of units, or remarks, may come between a header and its table.
        if place and not (is_units or is_remark):
            return
        names = _split_again(header.cells, width)
        # A sentence has as many cells as words.
        if len(names) > width and (sheet.spaced or header in sheet.comments):
            names = _BRACKETED_NAME.findall(" ".join(names))
            if len(names) != width:
                continue
        if place == 1 and is_units and 1 < len(nearest) <= len(names):
            names = [f"{name} ({unit})" if unit else name for name, unit in zip_longest(names, nearest)]
        if len(names) > 1:
            yield Table(names[:_MOST_COLUMNS], rows, [" ".join(row.cells) for row in texts if row is not header])


def _split_again(cells: list[str], width: int) -> list[str]:
    """A header that was typed over a program's numbers may have another separator than they have."""
    if len(cells) == width:
        return cells
    line = ",".join(cells)
    splits = [line.split(separator) for separator in ";\t|"]
    if len(cells) == 1:
        splits += [re.split("[,，]", line), _BRACKETED_NAME.findall(line), line.split()]
    return next(([name.strip(' "') for name in names] for names in splits if len(names) == width), cells)


def _is_unit(cell: str) -> bool:
    return len(cell) < 4 or bool(readings(without_powers_of_ten(plain_heading(cell)).strip("()[] ")))


def _is_record(row: Row) -> bool:
    """A title may hold numbers too, but then with words, as in `3000 rpm`."""
    values = [cell for cell in row.cells[:_MOST_COLUMNS] if is_data(cell)]
    bare = [cell for cell in values if not re.search(r"[^\W\d_eE]", cell)]
    with_units = [cell for cell in values if cell not in bare and readings(cell.lstrip("+-0123456789., "))]
    return len(bare) > 1 or (len(bare) + len(with_units) > 1 and is_mostly_numbers(row))


def is_footer(row: Row) -> bool:
    """Say whether a line under a table is a remark, such as its source or its date."""
    cells = [cell for cell in row.cells if cell]
    return not is_data(cells[0]) and sum(map(is_data, cells)) < 2
