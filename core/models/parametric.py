"""The kind of model whose design is a few numbers, and which has a theory beside its finite elements."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Any, ClassVar, Generic

from core.geometry.field import Field
from core.models.base import Design, Inputs, Method, Model, Objective, Rises, Values
from core.models.datasheet import Datasheet
from core.models.inputs import Variable

Optimizer = Callable[[Values], tuple[Any, Design, float]]
"""Gives the inputs and the theory's coolest design with some values changed, or left out where they are None, and then
that design's MTD by the method in use."""


@dataclass(frozen=True)
class SearchGoal:
    """What a search is asked for. With `untied`, no stepwise recipe may narrow it."""

    objective: Objective
    method: Method
    fixed: Values = field(default_factory=dict)
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    untied: bool = False

    def leaves_open(self, name: str) -> bool:
        return name not in self.fixed and name not in self.ranges


@dataclass(frozen=True)
class Recipe:
    """One family of designs to search. Nothing here overrides a variable that the user has given."""

    pinned: Values = field(default_factory=dict)
    """Variables that both methods keep at these values."""
    tied: tuple[str, ...] = ()
    """Variables that the theory takes from `tie`. Finite elements start there."""
    tie: Callable[[Design], Design] | None = None
    seeds: tuple[Values, ...] = ()
    """Further starting points, for a local minimum that the scan could step over."""
    leap: int = 1
    """How many steps past a local minimum of a count the search looks, where the objective is jagged."""
    doubt: float = 1.25
    """Finite elements skip the family if the theory's best in it is over this many times its best in any."""


class Strategy(Enum):
    """How the optimum by finite elements is found. Both start from the theory's."""

    DIRECT = "descends on finite-element solves, which must take milliseconds"
    SURROGATE = "searches the theory, corrected by a Gaussian process through a few finite-element solves"


class ParametricModel(Model[Inputs]):
    """`variables` come in the order in which each one's span depends on those before it."""

    methods = ("theory", "fem")
    strategy: ClassVar[Strategy] = Strategy.DIRECT
    spans_keep_limits: ClassVar[bool] = False
    """Whether `span` already leaves out all that breaks a limit, so that a search need not slide along one."""
    narrow_features: ClassVar[tuple[str, ...]]
    """The names of the `dimensions` that the narrowest feature bounds, for a model that keeps the usual `limited`."""

    @abstractmethod
    def theory(self, inputs: Inputs, design: Design) -> Rises: ...

    @abstractmethod
    def theory_field(self, inputs: Inputs, design: Design) -> Field: ...

    @abstractmethod
    def theory_warnings(self, inputs: Inputs, design: Design) -> list[str]:
        """Return each way in which this design is outside the theory's range. No verdict may then rest on it."""

    def span(self, variable: Variable, inputs: Inputs, design: Values) -> tuple[float, float]:
        """Return the variable's feasible interval, given the variables already in `design`."""
        return variable.low, variable.high

    def usual_span(self, variable: Variable) -> tuple[float, float]:
        """Return the range of a free variable that the user has given none for."""
        return variable.low, variable.high

    def edges(self, variable: Variable, inputs: Inputs, design: Values) -> Sequence[float]:
        """Return a ratio's values near this design that are just short of where a rounded count makes a limit jump."""
        return ()

    def recipes(self, inputs: Inputs, goal: SearchGoal) -> list[Recipe]:
        """Return the families to search. Of two that tie, the earlier wins."""
        return [Recipe()]

    def as_built(self, inputs: Inputs, design: Design) -> Design:
        """Add to a design of the theory the variables that only finite elements have."""
        return design

    def plain_design(self, inputs: Inputs, design: Design) -> Design | None:
        """Return the baseline: what would be drawn with no search, for a result to show what it gains."""
        return None

    def limited(self, inputs: Inputs, design: Design) -> Mapping[str, Sequence[float]]:
        """Return the design's figures that each limit bounds, by the name and in the unit of that limit's group."""
        dimensions = self.dimensions(inputs, design)
        return {"feature_ratio": [d.value for d in dimensions if d.name in self.narrow_features]}


class HasDatasheets(ABC, Generic[Inputs]):
    """Mixed into a model whose design can be run at other powers, speeds or flows."""

    @abstractmethod
    def datasheets(self, inputs: Inputs, design: Design, mtd: float) -> list[Datasheet]:
        """Return the theory's curves, scaled to pass through the `mtd` that the design was found to have."""


class HasPatterns(ABC, Generic[Inputs]):
    """Mixed into a model with several kinds of design, which can be set side by side at one running cost."""

    @abstractmethod
    def patterns(self, inputs: Inputs, design: Design, mtd: float, optimum: Optimizer) -> Datasheet:
        """Return the curves of this design and of each kind's `optimum`, scaled as a datasheet's are."""


class OpensAsPart(ABC, Generic[Inputs]):
    """Mixed into a model whose problem can also be given a free shape."""

    @abstractmethod
    def as_part(self, inputs: Inputs, design: Design) -> tuple[Any, dict[str, str]]:
        """Return the same problem as a part without its conductor, with the inputs of a free-form search on it."""
