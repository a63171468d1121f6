"""The one place that asks which kind a model is."""

from core.models.shape import ShapeModel
from core.studies.evaluator import Evaluator
from core.studies.kinds.base import ModelKind
from core.studies.kinds.parametric import ParametricKind
from core.studies.kinds.shape import ShapeKind


def kind_of(evaluator: Evaluator) -> ModelKind:
    if isinstance(evaluator.case.model, ShapeModel):
        return ShapeKind(evaluator)
    return ParametricKind(evaluator)
