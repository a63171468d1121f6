"""What can be read from a solved problem, whichever discretization solved it."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import NamedTuple

from core.conduction.fields.layers import LayeredField
from core.conduction.fields.volume import SolidField
from core.conduction.problem import Problem
from core.geometry.field import Field
from core.geometry.shapes import Array
from core.monitor import Monitor

VARIANT_ACCURACY = 3e-5


class HeatBalance(NamedTuple):
    """The first law: in a steady state the two are equal."""

    entering: float
    leaving: float


class BoundarySamples(NamedTuple):
    """A boundary's quadrature: `points` (n, 3), their `weights` and `rises`, and the `corners` of its facets."""

    points: Array
    weights: Array
    rises: Array
    corners: Array


class Solution(ABC):
    """Heats and integrals are over the piece that was solved.

    Arrays by boundary or region are in the problem's order.
    """

    @property
    @abstractmethod
    def problem(self) -> Problem: ...

    @property
    @abstractmethod
    def hottest(self) -> float: ...

    @abstractmethod
    def hottest_in(self, region: int, *, as_material: bool = False) -> float | None:
        """Return the highest rise where a region shows, or else where the solid is made of it, if it is anywhere."""

    @abstractmethod
    def rises_in_material(self, region: int) -> Array:
        """Return the rise at every node where the solid is made of a region."""

    @property
    @abstractmethod
    def heat(self) -> float:
        """All that sources and Neumann boundaries put in."""

    @property
    @abstractmethod
    def heat_times_rise(self) -> float:
        """∫ q·θ dV + ∫ g·θ dA."""

    @property
    @abstractmethod
    def dissipation(self) -> float:
        """∫ ∇θ·k∇θ dV."""

    @property
    def entransy(self) -> float:
        return self.dissipation if self.problem.solid_only else self.heat_times_rise

    @property
    @abstractmethod
    def volume_mean(self) -> float: ...

    @property
    @abstractmethod
    def probes(self) -> Array: ...

    @abstractmethod
    def boundary_samples(self, boundary: int) -> BoundarySamples: ...

    @property
    @abstractmethod
    def boundary_areas(self) -> Array:
        """The area that shows of each boundary."""

    @property
    @abstractmethod
    def boundary_means(self) -> Array:
        """The mean rise of each boundary, or NaN where none of it shows."""

    @abstractmethod
    def boundary_heat(self) -> Array:
        """Return the heat that leaves through each boundary, which is negative where it enters."""

    @abstractmethod
    def region_heat(self) -> Array:
        """Return the heat that leaves through each region whose rise is prescribed."""

    def coolant_heat(self) -> float:
        """Return the heat that a coolant takes, other than through the boundaries."""
        return 0.0

    def heat_balance(self) -> HeatBalance:
        by_boundary = self.boundary_heat()
        is_neumann = [boundary.neumann is not None for boundary in self.problem.boundaries]
        generated = self.heat + by_boundary[is_neumann].sum()
        outflows = [*by_boundary, *self.region_heat(), self.coolant_heat()]
        entering = generated - math.fsum(flow for flow in outflows if flow < 0)
        return HeatBalance(float(entering), math.fsum(flow for flow in outflows if flow > 0))

    @abstractmethod
    def field(self) -> Field:
        """Return the field in the plane: of a stack, on the level of its hot spot."""

    def layered_field(self) -> LayeredField | None:
        """Return a stack's field layer by layer, to draw, or None for a flat part."""
        return None

    def solid_field(self) -> SolidField | None:
        """Return a stack's field on cells, to export, or None for a flat part."""
        return None

    @property
    def coarse(self) -> "Solution":
        """The solution on which a `variant` is cheapest: the coarser one that the error was estimated from, if kept."""
        return self

    @abstractmethod
    def variant(self, problem: Problem, monitor: Monitor, accuracy: float = VARIANT_ACCURACY) -> "Solution":
        """Solve on the same mesh a problem that differs only in its powers, films and ambients."""


@dataclass(frozen=True)
class ErrorEstimate:
    """Relative discretization errors. In a stack, `probes` covers the mean rises of heated boundaries too."""

    hottest: float
    entransy: float
    probes: float

    @property
    def worst(self) -> float:
        return max(self.hottest, self.entransy, self.probes)

    def times(self, factor: float) -> "ErrorEstimate":
        return ErrorEstimate(factor * self.hottest, factor * self.entransy, factor * self.probes)


@dataclass(frozen=True)
class CheckedSolution:
    """The error is above the tolerance only where the field has no finite value to converge to."""

    solution: Solution
    error: ErrorEstimate


class AdaptiveSolver(ABC):
    """A discretization, which refines to a tolerance and may reuse its meshes from one problem to the next."""

    @abstractmethod
    def solve(self, problem: Problem, monitor: Monitor) -> CheckedSolution:
        """Refine until the estimated error meets the tolerance."""

    @abstractmethod
    def solve_quickly(self, problem: Problem, monitor: Monitor) -> Solution:
        """Solve on the coarser of a pair of meshes, with no estimate. Its error is about the tolerance."""
