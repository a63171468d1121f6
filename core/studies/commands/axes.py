"""The axes of a sweep, written as `name=LOW..HIGH:COUNT`, with `:log` after it for a log scale."""

import math
from dataclasses import dataclass

import numpy as np

from core.errors import InputError, LimitError, quoted
from core.models.base import Model
from core.models.inputs import Input, MaterialInput, Number
from core.studies.study import declared, range_ends, read_value

MOST_POINTS = 100_000
_MOST_DIGITS = 15


@dataclass(frozen=True)
class Axis:
    entry: Input
    values: tuple[float, ...]
    log: bool

    @property
    def is_count(self) -> bool:
        return isinstance(self.entry, Number) and self.entry.step > 0


@dataclass(frozen=True)
class _WrittenAxis:
    name: str
    ends: str
    points: int
    log: bool


def can_vary(entry: Input) -> bool:
    return isinstance(entry, Number | MaterialInput)


def read_axes(model: Model, texts: tuple[str, ...]) -> list[Axis]:
    if not 1 <= len(texts) <= 2:
        raise InputError("vary: a sweep varies one or two inputs, each as name=LOW..HIGH:COUNT.", "vary")
    written = [_split(text) for text in texts]
    if len({axis.name for axis in written}) < len(written):
        raise InputError(f"vary: {written[0].name} is varied twice.", "vary")
    if (count := math.prod(axis.points for axis in written)) > MOST_POINTS:
        raise LimitError(f"vary: this sweep has {count:,} points, and the limit is {MOST_POINTS:,}.", "vary")
    return [_axis(declared(model, axis.name), axis.ends, axis.points, axis.log) for axis in written]


def _split(text: str) -> _WrittenAxis:
    name, _, rest = text.partition("=")
    ends, _, rest = rest.partition(":")
    count, _, scale = rest.lower().partition(":")
    count, scale = count.strip(), scale.strip()
    is_count = count.isascii() and count.isdigit() and len(count) <= _MOST_DIGITS and int(count) > 0
    if not is_count or scale not in ("", "log", "linear"):
        raise InputError(f"vary: {quoted(text)} is not name=LOW..HIGH:COUNT, or that with :log after it.", "vary")
    return _WrittenAxis(name.strip(), ends, int(count), log=scale == "log")


def _axis(entry: Input, ends: str, count: int, log: bool) -> Axis:
    if not can_vary(entry):
        raise InputError(f"{entry.name}: it is not a number, so a sweep cannot vary it.", entry.name)
    try:
        texts = range_ends(ends)
    except InputError as error:
        raise InputError(f"{entry.name}: {error}.", entry.name) from error
    low, high = (read_value(entry, text) for text in texts)
    if not all(isinstance(end, int | float) for end in (low, high)):
        raise InputError(f"{entry.name}: a sweep cannot step through {quoted(ends)}. Use its usual unit.", entry.name)
    if log and min(low, high) <= 0:
        raise InputError(f"{entry.name}: a log scale needs both ends above zero.", entry.name)
    spaced = np.geomspace(low, high, count) if log else np.linspace(low, high, count)
    if isinstance(entry, Number) and entry.step:
        values = [entry.step * round(value / entry.step) for value in spaced.tolist()]
    else:
        values = [float(f"{value:.13g}") for value in spaced.tolist()]  # 0.3, and not 0.30000000000000004
    return Axis(entry, tuple(dict.fromkeys(values)), log)
