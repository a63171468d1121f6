"""What a search strategy is given, what it does, and what it returns."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass, field

from core.conduction.solver import Solver
from core.models.parametric import Recipe
from core.monitor import Monitor
from core.search.case import Case
from core.search.constraints import has_active_constraint
from core.search.design_space import DesignSpace, Point, Sample, Score
from core.search.local_search import DescentSettings


@dataclass(frozen=True)
class Family:
    """One problem for a strategy: minimise `score` over a recipe's free ratios, and over the counts in `choices`.

    The strategy adds to `explored` the spaces in which a Pareto front may lie, or that show why nothing is feasible.
    """

    case: Case
    recipe: Recipe
    choices: Mapping[str, range]
    score: Score
    solver: Solver
    monitor: Monitor
    explored: list[DesignSpace] = field(default_factory=list)


@dataclass(frozen=True)
class Screening:
    """The theory's view of a family: its `space` at the best counts, the `minima` there, and every space `tried`."""

    space: DesignSpace
    minima: list[Sample]
    tried: list[DesignSpace]


@dataclass(frozen=True)
class Minimum:
    """A local minimum. `approach` has the samples that were taken on the way to its space.

    If `passed_over`, some other family was too large to solve. `theory_start` is the theory's minimum, if it had only
    one and that led only here.
    """

    space: DesignSpace
    sample: Sample
    approach: list[Sample] = field(default_factory=list)
    passed_over: bool = False
    theory_start: Point | None = None

    def on_bounds(self, case: Case) -> list[str]:
        """Return the variables that are at an end of their range, unless it is a limit that sets that end."""
        design = self.sample.design
        is_on_a_limit = has_active_constraint(case, design)
        ratios = []
        for variable, x in zip(self.space.axes, self.sample.point, strict=True):
            ends = case.ranges.get(variable.name) or case.parametric.usual_span(variable)
            is_own_end = any(math.isclose(design[variable.name], end) for end in ends)
            if x in (0, 1) and (is_own_end or not is_on_a_limit):
                ratios.append(variable.name)
        return ratios + [name for name, ends in case.ranges.items() if name not in ratios and design[name] in ends]


@dataclass(frozen=True)
class ParetoSettings:
    """Each point of a Pareto front takes a `descent` in each of the best `starts` spaces."""

    descent: DescentSettings
    starts: int = 1


class SearchStrategy(ABC):
    """Every family is screened before any is searched further, so that a strategy can drop those far behind."""

    @abstractmethod
    def screen(self, family: Family) -> Screening:
        """Search a family by the theory."""

    @abstractmethod
    def minima(self, family: Family, screening: Screening, to_beat: float, previous: Minimum | None) -> list[Minimum]:
        """Return a family's local minima by the case's method.

        `to_beat` is the theory's best score in any family, and `previous` the optimum for nearly the same inputs.
        """

    @abstractmethod
    def descent_settings(self, space: DesignSpace) -> DescentSettings:
        """Return the settings that place a minimum as closely as one of this strategy's spaces allows."""

    @abstractmethod
    def pareto_settings(self, first: Minimum, last: Minimum) -> ParetoSettings:
        """Return the settings for the Pareto front between two of this strategy's optima."""
