"""The axes of a sweep, written as `name=LOW..HIGH:COUNT`, with `:log` after it for a log scale."""

import math
from dataclasses import dataclass

import numpy as np

from core.errors import InputError, LimitError, quoted
from core.models.base import Model
from core.models.inputs import Input, MaterialInput, Number
from core.studies.study import declared, range_ends, read_value

MOST_POINTS = 100_000


@dataclass(frozen=True)
class Axis:
    entry: Input
    values: tuple[float, ...]
    log: bool


def can_vary(entry: Input) -> bool:
    return isinstance(entry, Number | MaterialInput)


def read_axes(model: Model, texts: tuple[str, ...]) -> list[Axis]:
    if not 1 <= len(texts) <= 2:
        raise InputError("vary: a sweep varies one or two inputs, each as name=LOW..HIGH:COUNT.", "vary")
    parts = [_split(text) for text in texts]
    if len({name for name, *_ in parts}) < len(parts):
        raise InputError(f"vary: {parts[0][0]} is varied twice.", "vary")
    if (count := math.prod(part[2] for part in parts)) > MOST_POINTS:
        raise LimitError(f"vary: this sweep has {count:,} points, and the limit is {MOST_POINTS:,}.", "vary")
    return [_axis(declared(model, name), ends, count, log) for name, ends, count, log in parts]


def _split(text: str) -> tuple[str, str, int, bool]:
    name, _, rest = text.partition("=")
    ends, count, scale = (
        [part.strip().lower() if i else part for i, part in enumerate(rest.split(":", 2))] + ["", ""]
    )[:3]
    if not (count.isascii() and count.isdigit() and len(count) < 16 and int(count)) or scale not in (
        "",
        "log",
        "linear",
    ):
        raise InputError(f"vary: {quoted(text)} is not name=LOW..HIGH:COUNT, or that with :log after it.", "vary")
    return name.strip(), ends, int(count), scale == "log"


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
    values = (np.geomspace if log else np.linspace)(low, high, count).tolist()
    step = getattr(entry, "step", 0)
    values = [step * round(value / step) if step else float(f"{value:.13g}") for value in values]
    return Axis(entry, tuple(dict.fromkeys(values)), log)
