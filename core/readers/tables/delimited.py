"""The rows of a text file, whatever separates its cells."""

import csv
import itertools
import re

from core.errors import InputError, LimitError, quoted
from core.parts.power_map import MOST_CELLS_ACROSS
from core.parts.value_checks import about
from core.readers.code_pages import decode_any
from core.readers.tables.choices import SEPARATORS, Choices, chosen_word, hint
from core.readers.tables.rows import Row, Worksheet, check_count, filled, is_data, is_mostly_numbers
from core.values.unit_text import readings

# A spreadsheet's error, such as #N/A, and a header that starts with the row's number, are not comments.
_COMMENT = re.compile(r'\s*"?(?:#(?![A-Z/0]+[!?]|N/A|#*\s*[,;\t])|%|//|!)[#%/!]*|(?<=\d)\s+# ')
_QUOTED = re.compile(r'"[^"]*"')
_WORD = re.compile(r"[^\W\d_]{2}")
_LONE_NUMBER = re.compile(r"(?<![\w.-])-?\d[\d.]*")
# With a decimal comma, or with one mark that groups thousands, and perhaps a unit.
_ONE_NUMBER = re.compile(
    r"[-+]?(?:(?:\d+|\d*,\d+|\d+\.\d+)(?:[eE][-+]?\d+)?|[1-9]\d{0,2}(?:[.'\s]\d{3},\d+|,\d{3}\.\d+))(?:\s*[^\W\d]?W)?"
)


def read_sheets(data: bytes, name: str, choices: Choices) -> dict[str, Worksheet]:
    text = decode_any(data, name)[0]
    with about(name):
        lines, comments = _lines(text)
        stated = re.fullmatch(r'"?sep=([,;\t |])"?\s*', lines[0][1]) if lines else None
        if chosen := chosen_word(choices, "separator", SEPARATORS):
            separator = SEPARATORS[chosen]
        else:
            separator = stated[1] if stated else _separator([line for _, line in lines])
        table_lines = lines[1:] if stated else lines
        rows = filled((number, _cells(number, line, separator)) for number, line in table_lines)
        doubt = ""
        if separator == "," and not (stated or chosen):
            _check_not_split_numbers(rows, dict(lines))
            doubt = _one_column_doubt(rows, dict(lines))
        notes = [Row(number, _comment_cells(line, separator)) for number, line in comments]
    return {"": Worksheet(rows, notes, separator, doubt)}


def _lines(text: str) -> tuple[list[tuple[int, str]], list[tuple[int, str]]]:
    """Return the lines and the comments, each with its number."""
    lines: list[tuple[int, str]] = []
    comments: list[tuple[int, str]] = []
    number, position = 1, 0
    for match in re.finditer(r"[^\n]+", text.rstrip("\x1a\0")):
        number += text.count("\n", position, match.start())
        position, line = match.start(), match[0]
        if len(line) > 100 * MOST_CELLS_ACROSS:
            raise LimitError(f"Line {number} is too long: the limit is 2,000 × 2,000 cells.")
        if mark := _COMMENT.match(line) or (" # " in line and _COMMENT.search(line, line.index(" # "))):
            comments.append((number, line[mark.end() :].strip(' \t,;"')))
            line = line[: mark.start()]
        if line.strip(" \t,;"):
            lines.append((number, line))
        check_count(len(lines) + len(comments))
    return lines, comments


def _separator(lines: list[str]) -> str:
    """Judge by the lines of numbers, since a title may hold any punctuation."""
    bare = [_QUOTED.sub("0", line).strip(" ") for line in lines[-20:]]
    numeric = [line for line in bare if re.search(r"\d", line) and not _WORD.search(line)]
    sample = "\n".join(numeric or sorted(bare, key=lambda line: len(_LONE_NUMBER.findall(line)))[-1:])
    for separator in ";|\t":
        if separator in sample and not (separator == "\t" and re.search(",\t", sample)):
            return separator
    spaced = re.search(r"[\w.] +[-+.\d]", sample) and not re.search(r", |,$|,[^ \n]*,", sample, re.MULTILINE)
    return " " if spaced else ","


def _cells(number: int, line: str, separator: str) -> list[str]:
    if separator == " ":
        line = line.strip(" ")
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"Line {number} cannot be split into cells: {quoted(line)}.") from error
    return _with_units(cells) if separator == " " and re.search(r"[(\[]|\d [^\W\d]", line) else cells


def _comment_cells(line: str, separator: str) -> list[str]:
    """A comment may name the columns, and often with spaces where the rows have another separator."""
    if separator != " " and separator in line:
        return [cell.strip() for cell in line.split(separator)]
    return _with_units(line.split())


def _with_units(words: list[str]) -> list[str]:
    """Join each unit, and all that is in brackets, to the name or the number before it."""
    cells = words[:1]
    for word in words[1:]:
        in_brackets = word.startswith(("(", "[")) or re.search(r"[(\[][^)\]]*$", cells[-1][-40:])
        if in_brackets or (is_data(cells[-1]) and not is_data(word) and readings(word)):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _check_not_split_numbers(rows: list[Row], lines: dict[int, str]) -> None:
    """No number starts with a needless zero, so a comma before one was part of a number."""
    for row in rows:
        if (match := re.search(r"(?<![\d.])\d+,0\d+(?![\d.])", lines[row.line])) and '"' not in lines[row.line]:
            raise InputError(
                f"Line {row.line} has {quoted(match[0])}, which could be one number or two. "
                f"Put semicolons between the cells, or choose the separator{hint(separator='comma')}."
            )


def _one_column_doubt(rows: list[Row], lines: dict[int, str]) -> str:
    """A spreadsheet writes no separator for a single column, so its `1,5` looks just like two cells."""
    above = list(itertools.takewhile(lambda row: not _ONE_NUMBER.fullmatch(lines[row.line].strip()), rows))
    below = [(row.line, lines[row.line].strip()) for row in rows[len(above) :]]
    if any(map(is_mostly_numbers, above)) or not all(_ONE_NUMBER.fullmatch(line) for _, line in below):
        return ""
    # Two names with only a comma between them head two columns, unless the second is the unit of the first.
    if above and re.fullmatch(r"[^,]*,(?! |[(\[]?\w?W\b)[^,]+", lines[above[-1].line]):
        return ""
    for number, line in below:
        if "," in line:
            return (
                f"Line {number} has {quoted(line)}, which could be one number or two. Choose the separator: a "
                f"semicolon for one column{hint(separator='semicolon')}, or a comma for two{hint(separator='comma')}."
            )
    return ""
