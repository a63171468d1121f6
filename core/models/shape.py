"""The kind of model whose design is a free shape: a `layout` of polygons."""

from abc import abstractmethod

from core.conduction.layout_problem import LayoutProblem
from core.geometry.shapes import Shape
from core.models.base import Design, Inputs, Model


class ShapeModel(Model[Inputs]):
    methods = ("fem",)
    searches_quickly = False

    @abstractmethod
    def layout_problem(self, inputs: Inputs, tolerance: float) -> LayoutProblem:
        """Return the topology optimisation problem of where the conductor goes."""

    @abstractmethod
    def design_domain(self, inputs: Inputs, tolerance: float) -> Shape:
        """Return the design domain: where conductor is allowed."""

    @abstractmethod
    def given_design(self, inputs: Inputs, tolerance: float) -> Design:
        """Return the design that the `layout` input gives, which is empty without one."""
