"""A project's file: versioned JSON that holds everything needed to show it again."""

import json
import math
from collections.abc import Callable
from pathlib import Path
from typing import Any

from core.errors import InputError, LimitError
from core.projects.attachments import attach, detach
from core.projects.project import Project
from core.storage import decode, read_bytes, write_text
from core.studies.result import to_json

FORMAT = 2
MOST_MEGABYTES = 200
MIGRATIONS: dict[int, Callable[[dict[str, Any]], dict[str, Any]]] = {1: lambda data: data}
"""For each earlier format, the function that turns its data into that of the next. Format 2 only added keys."""
_DEEPEST = 24
_ONE_PER_LINE = ("points", "steps", "front", "layout", "against_cost", "effects", "other_minima")


def save_project(project: Project, path: Path | str) -> bytes:
    """Write the project, and return the file's content. Whatever goes wrong, a file already at `path` stays whole."""
    data = {"format": FORMAT, **{key: value for key, value in to_json(project).items() if value != ""}}
    if attachments := detach(data):
        data["attachments"] = attachments
    text = _laid_out(data, "", "") + "\n"
    if len(text) > MOST_MEGABYTES * 1_000_000:
        raise LimitError(f"The project would be {len(text) / 1e6:.0f} MB, and the limit is {MOST_MEGABYTES} MB.")
    return write_text(Path(path), text)


def load_project(path: Path | str) -> Project:
    return project_from_bytes(read_bytes(Path(path), MOST_MEGABYTES), Path(path).name)


def project_from_bytes(content: bytes, name: str) -> Project:
    from core.projects.checks import checked_project

    text = decode(content, name)
    try:
        data = _parsed(text)
        for version in range(data["format"], FORMAT):
            data = MIGRATIONS[version](data)
        attach(data)
        return checked_project(data)
    except InputError as error:
        raise InputError(f"{name} cannot be opened: {error}") from error


def _parsed(text: str) -> dict[str, Any]:
    if not text.strip():
        raise InputError("it is empty.")
    try:
        data = json.loads(text, parse_float=_finite, parse_constant=_finite)
    except RecursionError:
        raise InputError("it is nested far more deeply than any project.") from None
    except json.JSONDecodeError as error:
        at_the_end = error.pos >= len(text.rstrip()) - 8 and not text.rstrip().endswith("\n}")
        if text.lstrip().startswith("{") and (at_the_end or "Unterminated" in error.msg):
            raise InputError(f"it is cut short, at line {error.lineno}.") from error
        raise InputError(f"it is not valid JSON at line {error.lineno} ({error.msg.lower()}).") from error
    except ValueError as error:
        raise InputError(f"it has a number that cannot be used ({str(error)[:60]}).") from error
    if _is_too_deep(data):
        raise InputError("it is nested far more deeply than any project.")
    if not isinstance(data, dict) or type(data.get("format")) is not int or data["format"] < 1:
        raise InputError("it is not a project, since it has no format number.")
    if data["format"] > FORMAT:
        raise InputError(f"it is from a newer version (format {data['format']}). This one reads up to {FORMAT}.")
    return data


def _is_too_deep(data: object) -> bool:
    level = [data]
    for _ in range(_DEEPEST):
        groups = [item.values() if isinstance(item, dict) else item for item in level if isinstance(item, dict | list)]
        level = [item for group in groups for item in group if isinstance(item, dict | list)]
    return bool(level)


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise ValueError(text)
    return number


def _laid_out(value: Any, key: str, indent: str) -> str:
    """Return JSON with one value to a line, but a list of numbers or a point of a sweep on a single one."""
    inner = indent + " "
    if isinstance(value, dict) and value:
        lines = [f"{inner}{_compact(name)}: {_laid_out(item, name, inner)}" for name, item in value.items()]
        return "{\n" + ",\n".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict | list):
        lines = [inner + (_compact(item) if key in _ONE_PER_LINE else _laid_out(item, "", inner)) for item in value]
        return "[\n" + ",\n".join(lines) + f"\n{indent}]"
    return _compact(value)


_compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
