"""All that a command may ask of a kind of model."""

import time
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace

from core.models.base import Design, Objective
from core.models.inputs import Number
from core.search.case import Case
from core.studies.evaluator import Evaluator
from core.studies.result import Result
from core.studies.sizing import Sizing


@dataclass(frozen=True)
class Optimum:
    """`by_recipe` says that a recipe, and not the search, set some of the design. It may then be no true optimum."""

    result: Result
    by_recipe: bool = False


@dataclass(frozen=True)
class TradeOff:
    """Both optima, and the candidates for the Pareto front between them."""

    mtd: Optimum
    entransy: Optimum
    points: list[Result]


class ModelKind(ABC):
    """Chooses designs for an evaluator's case, and has the evaluator solve them."""

    def __init__(self, evaluator: Evaluator) -> None:
        self.evaluator = evaluator

    @property
    def case(self) -> Case:
        return self.evaluator.case

    def move_to(self, case: Case) -> None:
        """Go on with nearly the same inputs, starting from the meshes and optima that were found for these."""
        self.evaluator = self.evaluator.moved_to(case)

    def result(self, design: Design, objective: Objective | None = None) -> Result:
        """Solve a design that is known in full."""
        return self.evaluator.result(design, objective)

    def evaluate(self) -> Result:
        """Solve the design that the case gives."""
        began = time.perf_counter()
        return _timed(self._evaluate(), began)

    def optimize(self, objective: Objective) -> Optimum:
        began = time.perf_counter()
        optimum = self._optimize(objective)
        return replace(optimum, result=_timed(optimum.result, began))

    @abstractmethod
    def _evaluate(self) -> Result: ...

    @abstractmethod
    def _optimize(self, objective: Objective) -> Optimum: ...

    @abstractmethod
    def trade_off(self) -> TradeOff: ...

    @abstractmethod
    def with_checks(self, result: Result) -> Result:
        """Add the checks, which are too costly for every point of a sweep or a Pareto front."""

    @abstractmethod
    def sizing(self, material: Number, objective: Objective, allowed_rise: float) -> Sizing:
        """Return how to find the least of this input whose optimum stays within a rise in kelvin."""


def _timed(result: Result, began: float) -> Result:
    return replace(result, seconds=time.perf_counter() - began)
