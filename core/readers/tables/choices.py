"""What a user says about how to read a table, written after the file's name: `fans.xlsx#sheet=12 V#flow_unit=CFM`."""

import os
import re
from collections.abc import Collection, Mapping

from core.errors import InputError, near_matches, quoted

Choices = Mapping[str, str]
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "space": " ", "bar": "|"}
DECIMAL_MARKS = {"point": ".", "comma": ","}
DIRECTIONS = ("down", "across")
FILE_KEYS = ("sheet", "separator", "decimal", "direction")
_START = re.compile(r"#(?=[a-z_]+=)")
_HINT = re.compile(r" \(add #.*? to the file's name\)")


def before_choices(text: str) -> tuple[str, str]:
    """Return the path, and the choices as they are written. It looks at no file, so it is only for showing them."""
    path = _START.split(text)[0]
    return path, text[len(path) :]


def split_choices(text: str) -> tuple[str, dict[str, str]]:
    """Return the path and the choices after it. A file that has the whole text for its name has none."""
    path, *pairs = _START.split(text)
    if pairs and os.path.isfile(text):
        return text, {}
    choices: dict[str, str] = {}
    for pair in pairs:
        key, _, value = pair.partition("=")
        if key in choices:
            raise InputError(f"#{key} is given twice")
        choices[key] = value.strip()
    return path, choices


def with_choices(path: str, choices: Choices) -> str:
    return path + "".join(f"#{key}={value}" for key, value in choices.items())


def check_keys(choices: Choices, known: Collection[str]) -> None:
    for key in choices:
        if key not in known:
            raise InputError(f"{quoted(key)} is not a choice for this table. {near_matches(key, known)}")


def chosen_word(choices: Choices, key: str, words: Collection[str]) -> str | None:
    word = choices.get(key, "").lower()
    if word and word not in words:
        raise InputError(f"#{key} takes {' or '.join(words)}, not {quoted(choices[key])}.")
    return word or None


def hint(**choices: object) -> str:
    """Return the words that tell how to type a choice, for the end of a sentence."""
    return f" (add {with_choices('', {key: str(value) for key, value in choices.items()})} to the file's name)"


def without_hints(message: str) -> str:
    """Return a message for a place where choices are picked from lists."""
    return _HINT.sub("", message)
