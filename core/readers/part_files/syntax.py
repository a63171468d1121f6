"""A part file's TOML: paths as Windows writes them, and advice that fits each mistake."""

import re
import tomllib
from typing import Any

from core.errors import InputError, quoted

_PATH = re.compile(r'''(?<![\w-])((?:dxf|power_map|floorplan)["']?[ \t]*=[ \t]*(?:"""|"))([^"\n]*)(?=")''')
_MEANT_ESCAPE = re.compile(r"\\\\|\\u[0-9a-fA-F]{4}|\\U[0-9a-fA-F]{8}")
_STRING_OR_COMMENT = re.compile(r""""(?:[^"\\]|\\.)*+"|'[^']*+'|#.*""")
_STRING = "§"
_KEY = r"\s*+[\w.§-]++\s*+"
_MISTAKES = (
    (r"^(<{7}|={7}|>{7})", "The file has a merge conflict. Keep one side, and delete the marks."),
    (r"[“”„‘’]", "Use straight quotes (\"), and not a word processor's curly ones."),
    (r"""["']""", "A quote is not closed. For inches, write in."),
    (r"^\s*[;%!]|//|/\*|\s;\s*\w", "A comment starts with #."),
    (r"^\s*\[++[\w. ]*+$|^\s*\[\[[a-z. ]++\]\s*$", "Close a heading as it was opened, as in [[region]]."),
    (r"^\s*\[++[a-z. ]++\]++\s*\S", "A heading has a line to itself, with as many brackets after it as before."),
    (r"^\s*[A-Za-z_]\w*+(\s*+:|[^=]*$)", "Write a key, = and its value, as in power = 5."),
    (r"^\s*[A-Za-z_]\w*+ ++\w[\w ]*=", "A key has no spaces. Join its words with _, as in power_map."),
    (r"=\s*$", "The value is missing. Give it on the same line, or delete the key."),
    (r"=\s*=", "Write a single = between a key and its value."),
    (r"^[^{]*=[^{]*=", "Give each key a line of its own."),
    (r"=\s*(?i:true|false|yes|no|on|off)\s*$", "Write true or false, in small letters."),
    (r"[−–—]\s*[\d.]", "Write a minus sign as a plain hyphen (-)."),
    (r"=\s*[-+]?\d++,\d++\s*[^\d\s,]", 'Decimals take a point, and a value with a unit goes in quotes: "1.5 mm".'),
    (r"=\s*[-+]?\d++,\d++\s*$", "Decimals take a point, and thousands no separator."),
    (r"=\s*[-+]?[\d.]++(\s*+,\s*+[-+]?[\d.]++)+\s*$", "A list goes in square brackets, as in [1, 2]."),
    (r"^[^\[{]*=[^\[{]*[,;]\s*$|[\]}]\s*;\s*$", "A line ends with no comma or semicolon."),
    (r"[=,\[]\s*\(", "Lists and points go in square brackets, as in [[0, 0], [10, 0]]."),
    (r"=\s*[^\W\d]", 'Text goes in quotes, as in "copper".'),
    (r"[=,\[]\s*[-+]?(\.\d|\d++\.(?!\d)|0\d)", "A number has a digit on each side of its point, and no leading zero."),
    (r"\d\s*[*/+^]\s*\d|\d\s+-\s+\d", "Arithmetic is not worked out. Give its result."),
    (r"(?<![\w.])[\d.]++(?:[eE][-+]?\d++)?+\s*+(?:[^\W\d]|[°%])", 'A value with a unit goes in quotes, as in "5 W".'),
    (r"[\[,]\s*[^\W\d]", 'Text goes in quotes, as in "copper".'),
    (r"^[^\[]*=\s*\d++\s++\d", "A number has no spaces in it, and a list goes in square brackets."),
    (r"\d\s+[-\d]|\]\s*\[|§\s*§|;", "Put a comma between the items of a list."),
    (r",\s*,", "Two commas have nothing between them."),
)
"""Patterns in a line with `_STRING` for each string, and no comment. The first that matches gives the advice."""


def parse_toml(content: str) -> dict[str, Any]:
    # The parser's time and memory grow with the square of the dots in a key.
    if re.search(r"""(?:\.[ \t]*+(?:[\w-]++|"[^"\n]*+"|'[^'\n]*+')[ \t]*+){50}""", content):
        raise InputError("It is not a part file: it has a key with dozens of dots in it.")
    content = content.rstrip("\x1a").replace("\u00a0", " ")
    try:
        return tomllib.loads(_PATH.sub(_with_separators, content))
    except RecursionError as error:
        raise InputError("It is not valid TOML. Its lists are nested too deeply.") from error
    except ValueError as error:
        raise InputError(f"It is not valid TOML{_explained(str(error), content)}") from error


def _with_separators(found: re.Match[str]) -> str:
    """No file's name has a tab or a line end in it, so the backslash in "maps\\top.csv" is between folders."""
    start, path = found.groups()
    has_lone_backslash = "\\" in _MEANT_ESCAPE.sub("", path)
    return start + (path.replace("\\", "/") if has_lone_backslash else path)


def _explained(fault: str, content: str) -> str:
    lines = content.rstrip().split("\n")
    found = re.search(r"at line (\d+)", fault)
    if not (found or "end of document" in fault):
        return f". {fault[:200]}."
    number = min(int(found[1]), len(lines)) if found else len(lines)
    reason = fault.rpartition(" (at ")[0][:200]
    code = [_code(line) for line in lines[:number]]
    start = _start_of_entry(code)
    is_list_open = _depth(code[start:]) > 0 and (not found or re.match(rf"{_KEY}=|\s*\[+[a-z]", code[-1]))
    if reason.startswith(("Cannot", "Duplicate")):
        number, advice = start + 1, _about_repetition(lines[start])
    elif "\\" in lines[number - 1] and re.search(r"escape|hex|Unicode", reason):
        advice = "A backslash starts an escape. Write it twice, or put the text in 'single quotes'."
    elif is_list_open and (start < number - 1 or ("=" in code[-1] and not found)):
        number, advice = start + 1, "This list is not closed. Each [ needs its ]."
    elif reason == "Unclosed array" and start < number - 1 and not "".join(code[:-1]).rstrip().endswith((",", "[")):
        advice = "Put a comma at the end of the line before, between the items of the list."
    else:
        advice = next((words for pattern, words in _MISTAKES if re.search(pattern, code[-1])), "")
        if not advice and _depth(code[start:]) < 0:
            advice = "It has a ] too many, or a [ too few."
    return f" at line {number}: {quoted(lines[number - 1])}. {advice or f'{reason}.'}"


def _code(line: str) -> str:
    return _STRING_OR_COMMENT.sub(lambda found: "" if found[0][0] == "#" else _STRING, line[:2000])


def _depth(code: list[str]) -> int:
    return sum(line.count("[") - line.count("]") for line in code)


def _start_of_entry(code: list[str]) -> int:
    """Return the index of the line on which the last line's entry began, since a list may run over several."""
    start = depth = 0
    for index, line in enumerate(code):
        if depth <= 0:
            start, depth = index, 0
        depth += _depth([line])
    return start


def _about_repetition(line: str) -> str:
    if heading := re.match(r"\s*\[+\s*([\w.-]+)", line):
        name = heading[1][:40]
        return f"{name} is already given. Start every one of them with [[{name}]], in double brackets."
    return (
        f"{quoted(line.partition('=')[0])} is given twice in one table. Delete one, or if this starts another region, "
        "face or edge, put its heading, such as [[region]], above it."
    )
