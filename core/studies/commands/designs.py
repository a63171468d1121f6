"""The two commands that give one design: evaluate and optimize."""

from core.models.base import Objective
from core.studies.evaluator import Evaluator
from core.studies.kinds.selection import kind_of
from core.studies.result import Result


def evaluate(evaluator: Evaluator) -> Result:
    """Solve the design that the case gives."""
    return kind_of(evaluator).evaluate()


def optimize(evaluator: Evaluator, objective: Objective) -> Result:
    return kind_of(evaluator).optimize(objective).result


def with_checks(evaluator: Evaluator, result: Result) -> Result:
    """Check a result against finite elements, a baseline and its tolerances, as far as its kind of model has them."""
    return kind_of(evaluator).with_checks(result)
