"""What a study gives back. Each of these is plain data, and is printed and saved as it stands."""

import functools
import math
from dataclasses import MISSING, dataclass, field, fields
from typing import Any

from core.models.base import Method, Objective


@dataclass(frozen=True)
class Trial:
    """A design that a search tried."""

    design: dict[str, Any]
    mtd: float
    entransy: float


@dataclass(frozen=True)
class OtherMethod:
    """The same design by the other method. Each difference is relative to this result's figure."""

    method: Method
    mtd: float
    entransy: float
    mtd_difference: float
    entransy_difference: float


@dataclass(frozen=True)
class Effect:
    """The relative change in the hottest rise when one dimension or input is lower, and when it is higher."""

    name: str
    label: str
    is_dimension: bool
    lower: float
    higher: float


@dataclass(frozen=True)
class Robustness:
    """`worst` is the hottest rise within the tolerance, over the nominal one. Effects come largest first."""

    worst: float
    effects: list[Effect]


@dataclass(frozen=True)
class Result:
    """One design and its figures. A point of a sweep also has `varied`, and `failure` if it could not be solved."""

    model: str
    method: Method
    objective: Objective | None = None
    inputs: dict[str, Any] = field(default_factory=dict)
    design: dict[str, Any] = field(default_factory=dict)
    mtd: float | None = None
    entransy: float | None = None
    error: dict[str, float] | None = None
    derived: dict[str, Any] = field(default_factory=dict)
    physical: dict[str, Any] | None = None
    warnings: list[str] = field(default_factory=list)
    seconds: float = 0.0
    notes: list[str] = field(default_factory=list)
    other_method: OtherMethod | None = None
    other_minima: list[Trial] = field(default_factory=list)
    steps: list[Trial] = field(default_factory=list)
    robustness: Robustness | None = None
    varied: dict[str, float] = field(default_factory=dict)
    failure: str | None = None

    @property
    def objectives(self) -> tuple[float, float]:
        """Both figures, as NaN where there are none."""
        return math.nan if self.mtd is None else self.mtd, math.nan if self.entransy is None else self.entransy


@dataclass(frozen=True)
class Comparison:
    """Both optima, the Pareto front between them, and one sentence on what each costs the other.

    `against_cost` has, for a model with a running cost such as a pump, the coolest design at each cost.
    """

    mtd: Result
    entransy: Result
    front: list[Result]
    coincide: bool
    summary: str
    against_cost: list[Result] = field(default_factory=list)


@dataclass(frozen=True)
class Sweep:
    """The points in order, the last axis varying fastest. One that was cancelled is not `complete`."""

    points: list[Result]
    complete: bool = True


AnyResult = Result | Comparison | Sweep
TOO_HOT = "The hottest point is above the temperature limit."
NO_VERDICT = "No verdict is given, since it would rest on the theory outside its range. Use finite elements."
# Programs rely on these keys of a result and a project, so they are written even when they are empty.
_ALWAYS_WRITTEN = {
    "objective",
    "inputs",
    "design",
    "mtd",
    "entransy",
    "error",
    "derived",
    "physical",
    "warnings",
    "studies",
}
_EMPTY: tuple[object, ...] = (None, [], {}, ())


def to_json(item: Any) -> Any:
    """Return plain data as JSON data. A field that is empty by default is left out while it is empty."""
    if hasattr(item, "__dataclass_fields__"):
        optional = _optional_keys(item.__class__)
        pairs = ((name, getattr(item, name)) for name in item.__dataclass_fields__)
        return {name: to_json(value) for name, value in pairs if name not in optional or value not in _EMPTY}
    if isinstance(item, dict):
        return {key: to_json(value) for key, value in item.items()}
    if isinstance(item, list | tuple):
        return [to_json(value) for value in item]
    return item


@functools.cache
def _optional_keys(kind: Any) -> set[str]:
    empty_by_default = {f.name for f in fields(kind) if f.default in (None, ()) or f.default_factory is not MISSING}
    return empty_by_default - _ALWAYS_WRITTEN


def results_in(outcome: AnyResult) -> list[Result]:
    """Return every result of an outcome, the main one first."""
    if isinstance(outcome, Comparison):
        return [outcome.mtd, outcome.entransy, *outcome.front]
    return outcome.points if isinstance(outcome, Sweep) else [outcome]
