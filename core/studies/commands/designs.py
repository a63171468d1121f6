"""Evaluating a design and finding the best one. This module sends each kind of model to its own search."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from core.models.base import Objective
from core.models.shape import ShapeModel
from core.search import tolerances
from core.studies.checks.baseline import beside_plain
from core.studies.checks.robustness import OffBy, robustness
from core.studies.checks.theory import checked
from core.studies.evaluator import Evaluator
from core.studies.kinds import parametric as by_numbers
from core.studies.kinds import shape as by_shape
from core.studies.result import Result


class _Kind(NamedTuple):
    evaluate: Callable[[Evaluator], Result]
    optimize: Callable[[Evaluator, Objective], Result]
    trade_off: Callable[[Evaluator], tuple[Result, Result, list[Result]]]
    off_by: OffBy
    beside_plain: Callable[[Evaluator, Result], Result] | None = None
    least_fraction: Callable[[Evaluator, Objective, float], float] | None = None


_BY_NUMBERS = _Kind(by_numbers.evaluate, by_numbers.optimize, by_numbers.trade_off, tolerances.off_by, beside_plain)
# A free shape is set beside its plain pour as it is found.
_BY_SHAPE = _Kind(
    by_shape.evaluate, by_shape.optimize, by_shape.trade_off, by_shape.off_by, least_fraction=by_shape.least_fraction
)


def _kind(evaluator: Evaluator) -> _Kind:
    return _BY_SHAPE if isinstance(evaluator.case.model, ShapeModel) else _BY_NUMBERS


def evaluate(evaluator: Evaluator) -> Result:
    began = time.perf_counter()
    return replace(_kind(evaluator).evaluate(evaluator), seconds=time.perf_counter() - began)


def optimize(evaluator: Evaluator, objective: Objective) -> Result:
    began = time.perf_counter()
    return replace(_kind(evaluator).optimize(evaluator, objective), seconds=time.perf_counter() - began)


def trade_off(evaluator: Evaluator) -> tuple[Result, Result, list[Result]]:
    """Return the MTD's optimum, the entransy's, and the designs between them."""
    return _kind(evaluator).trade_off(evaluator)


def own_least_fraction(evaluator: Evaluator, objective: Objective, allowed: float) -> float | None:
    """Return the least fraction that rises no more than is `allowed`, if this kind of model finds it its own way."""
    least = _kind(evaluator).least_fraction
    return least(evaluator, objective, allowed) if least else None


def in_full(evaluator: Evaluator, result: Result) -> Result:
    """Add what is too costly for every point of a sweep or a front."""
    if result.method == "theory":
        result = checked(evaluator, result)
    kind = _kind(evaluator)
    result = kind.beside_plain(evaluator, result) if kind.beside_plain else result
    found = robustness(evaluator, result.design, kind.off_by)
    if found and result.physical:
        worst = {"worst_rise_K": found.worst * result.physical["max_rise_K"]}
        result = replace(result, physical=result.physical | worst)
    return replace(result, robustness=found)
