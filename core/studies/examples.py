"""The examples that ship with the program."""

import tomllib
from typing import Any

from core.studies.study import Study
from resources import FOLDER


def listed_study(entry: dict[str, Any]) -> Study:
    """Return the study of an entry in one of the program's own lists."""
    return Study(
        entry.get("command") or ("optimize" if "objective" in entry else "evaluate"),
        entry["model"],
        dict(pair.split("=") for pair in entry["values"].split()),
        entry.get("method", "fem"),
        objective=entry.get("objective"),
        vary=tuple(entry.get("vary", ())),
    )


def examples() -> list[tuple[str, Study]]:
    entries = tomllib.loads((FOLDER / "examples.toml").read_text(encoding="utf-8"))["example"]
    return [(entry["title"], listed_study(entry)) for entry in entries]
