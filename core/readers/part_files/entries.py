"""The values in a part file, each read by what its key calls for."""

import math
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

from core.errors import InputError, near_matches, quoted
from core.geometry.shapes import Point
from core.parts.lengths import in_millimetres
from core.parts.value_checks import about
from core.values.numbers import split_number
from core.values.units import LENGTH, Kind

T = TypeVar("T")


class Entries:
    """One table, which may have only the `known` keys. Messages name the key at fault."""

    def __init__(self, table: object, known: Iterable[str]) -> None:
        if not isinstance(table, dict):
            raise InputError(f"{quoted(table)} is not a table of keys and values.")
        for key in table:
            if key not in known:
                raise InputError(f"{quoted(key)} is not a key here. {near_matches(str(key), known)}")
        self._table = table

    def __contains__(self, key: str) -> bool:
        return key in self._table

    def get(self, key: str, read: Callable[[Any], T]) -> T | None:
        if key not in self._table:
            return None
        with about(key):
            return read(self._table[key])

    def need(self, key: str, read: Callable[[Any], T], example: str = "") -> T:
        if key not in self._table:
            advice = f" Give it as in {key} = {example}." if example else ""
            raise InputError(f"{key} is missing.{advice}")
        with about(key):
            return read(self._table[key])

    def one_of(self, *keys: str) -> str | None:
        given = [key for key in keys if key in self._table]
        if len(given) > 1:
            raise InputError(f"{' and '.join(given)} conflict. Give only one of them.")
        return given[0] if given else None


def text(value: object) -> str:
    if not isinstance(value, str):
        raise InputError(f"{quoted(value)} is not text in quotes")
    return value


def flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise InputError(f"{quoted(value)} is not true or false, without quotes")
    return value


def number(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise InputError(f"{quoted(value)} is not a number")
    if not abs(value) < 1e300:
        raise InputError(f"{quoted(value) if isinstance(value, float) else 'it'} is not a finite number")
    return float(value)


def face_count(value: object) -> int:
    if isinstance(value, bool) or value not in (1, 2):
        raise InputError(f"{quoted(value)} is not 1 or 2")
    return 1 if value == 1 else 2


def listed(value: object, what: str, count: int | None = None) -> list[Any]:
    if not isinstance(value, list) or count not in (None, len(value)):
        raise InputError(f"{quoted(value)} is not {what}")
    return value


def layer_names(if_left_out: str) -> Callable[[object], tuple[str, ...]]:
    """Return a reader of one layer's name, or a list of them."""

    def read(value: object) -> tuple[str, ...]:
        if value == []:
            raise InputError(f"it names no layer. Leave it out {if_left_out}")
        return tuple(map(text, value if isinstance(value, list) else [value]))

    return read


def quantity(kind: Kind) -> Callable[[object], float]:
    return lambda value: kind.read(value) if isinstance(value, str) else number(value)


def length(value: object, unit: str) -> float:
    """Return millimetres. A bare number is in `unit`."""
    if not isinstance(value, str):
        return in_millimetres(number(value), unit)
    size, typed_unit = split_number(value)
    # Millimetres are taken digit for digit, so that a written part reads back exactly.
    if typed_unit in ("", "mm"):
        result = in_millimetres(size, typed_unit or unit)
    else:
        result = in_millimetres(LENGTH.read(value), "m")
    if not math.isfinite(result):
        raise InputError(f"{quoted(value)} is too large")
    return result


def points(value: object, unit: str) -> tuple[Point, ...]:
    pairs = [listed(item, "a point [x, y] in a list of points", 2) for item in listed(value, "a list of points")]
    return tuple((length(x, unit), length(y, unit)) for x, y in pairs)
