"""What each kind of channel disc does in its own way: the paper's ideal, and a real part with a floor."""

from abc import ABC, abstractmethod
from typing import ClassVar

from core.conduction.problem import Problem
from core.conduction.solution import Solution
from core.geometry.drawing import Drawing
from core.geometry.field import Field
from core.models.base import Description, Rises, SolvedDesign
from core.models.branched.sectors import Sectors


class DiscKind(ABC):
    """The methods are those of a `ParametricModel`, for a design that has been turned into its sectors."""

    is_three_dimensional: ClassVar[bool]
    has_sector_theory: ClassVar[bool]
    """Whether its theory solves the idealised sectors, and not the channels as they are built."""
    assumptions: ClassVar[tuple[str, ...]]

    @abstractmethod
    def check(self, sectors: Sectors) -> None:
        """Raise `InfeasibleError` if channels that fit their sectors still cannot be made."""

    @abstractmethod
    def max_width_ratio(self, sectors: Sectors) -> float:
        """Return the greatest width ratio that a search may try where no narrowest feature is given."""

    @abstractmethod
    def pressure_drop(self, sectors: Sectors) -> float:
        """Return it in pascals: as built if the design has a number of trunks, and otherwise by the theory."""

    @abstractmethod
    def theory(self, sectors: Sectors, rim_only: bool) -> Rises: ...

    @abstractmethod
    def theory_field(self, sectors: Sectors) -> Field: ...

    @abstractmethod
    def theory_warnings(self, sectors: Sectors) -> list[str]: ...

    @abstractmethod
    def problem(self, sectors: Sectors, tolerance: float) -> Problem: ...

    @abstractmethod
    def rises(self, solution: Solution) -> Rises: ...

    @abstractmethod
    def drawing(self, sectors: Sectors) -> Drawing: ...

    @abstractmethod
    def describe(self, solved: SolvedDesign, sectors: Sectors, paths: Description) -> Description:
        """Return what is said of the `paths`, with what is found of the coolant."""
