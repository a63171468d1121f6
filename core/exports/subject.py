"""What an export is made from."""

from dataclasses import dataclass, field
from functools import cached_property

from core.geometry.drawing import Drawing
from core.monitor import Monitor
from core.studies.evaluator import DesignPicture, Evaluator
from core.studies.reporting.quantities import caption
from core.studies.result import Comparison, Result, Sweep
from core.studies.run import SolvedStudy
from core.values.units import LENGTH, System

# The size in millimetres at which a dimensionless design is drawn.
NOMINAL_ACROSS = 100.0
NOMINAL_THICKNESS = 2.0


@dataclass(frozen=True)
class Subject:
    """What is exported, with the `name` and `author` of its project.

    Of a comparison, shapes and fields are those of the study's objective, or else of `mtd`.
    """

    record: SolvedStudy
    name: str = ""
    system: System = "SI"
    monitor: Monitor = field(default_factory=Monitor)
    author: str = ""

    @property
    def result(self) -> Result:
        outcome = self.record.outcome
        if isinstance(outcome, Comparison):
            return outcome.entransy if self.record.study.objective == "entransy" else outcome.mtd
        assert isinstance(outcome, Result)
        return outcome

    @cached_property
    def evaluator(self) -> Evaluator:
        return Evaluator(self.record.study, self.monitor)

    @cached_property
    def picture(self) -> DesignPicture:
        return self.evaluator.picture(self.result.design)

    @property
    def title(self) -> str:
        return self.name or f"{self.evaluator.case.model.title}: {caption(self.result).lower()}"

    @cached_property
    def _unscaled(self) -> Drawing:
        return self.evaluator.drawing(self.result.design)

    @property
    def millimetres(self) -> float:
        """The size of the model's unit of length."""
        scale = self.evaluator.case.scale
        return 1000 * scale.metres if scale else NOMINAL_ACROSS / self._unscaled.across

    @property
    def drawing(self) -> Drawing:
        return self._unscaled.scaled(self.millimetres)

    @property
    def thickness(self) -> float:
        scale = self.evaluator.case.scale
        return 1000 * scale.thickness if scale else NOMINAL_THICKNESS

    @property
    def note(self) -> str:
        if self.drawing.measures and not self.drawing.views:
            return f"The profile is cut to a length of {LENGTH.show(self.thickness / 1000, self.system)}."
        if self.evaluator.case.scale:
            return ""
        return f"Dimensionless design, drawn {NOMINAL_ACROSS:g} mm across and {NOMINAL_THICKNESS:g} mm thick"

    def named_results(self) -> list[tuple[str, Result]]:
        outcome = self.record.outcome
        if isinstance(outcome, Sweep):
            return [(f"Point {index}", point) for index, point in enumerate(outcome.points, 1)]
        if isinstance(outcome, Comparison):
            optima = [(caption(result), result) for result in (outcome.mtd, outcome.entransy)]
            return optima + [(f"Trade-off {index}", point) for index, point in enumerate(outcome.front, 1)]
        return [(self.name or caption(outcome), outcome)]
