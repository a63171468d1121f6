"""What one model's tab holds, and how that goes into a project and comes back."""

from dataclasses import dataclass, replace
from typing import cast

from PySide6.QtCore import QObject, Signal

from core.models.base import Model
from core.projects.project import Kept, Tab
from core.studies.analyses.curves import Curve
from core.studies.evaluator import DesignPicture
from core.studies.form import Form
from core.studies.result import Comparison, Result, Sweep
from core.studies.run import SolvedStudy
from core.studies.study import Study


@dataclass(frozen=True)
class DesignOnShow:
    """The design on show. `picture` is None until it is drawn, and text if it cannot be."""

    study: Study
    result: Result
    picture: DesignPicture | str | None = None

    @property
    def record(self) -> SolvedStudy:
        return SolvedStudy(self.study, self.result)


def numbers_of(result: Result) -> dict[str, int | float]:
    return {name: value for name, value in result.design.items() if isinstance(value, int | float)}


class Contents(QObject):
    """A form, and its last design, comparison and sweep. `gesture` stands for a drag while one lasts.

    The design `is_rough` if it was solved during a drag, or is a first answer that a better one will follow.
    `_edits` counts the changes to the form, and the design on show was solved for number `_answered`.
    """

    form_changed = Signal()
    shown_changed = Signal()
    comparison_changed = Signal()
    sweep_changed = Signal()
    status_changed = Signal()
    staleness_changed = Signal()
    loaded = Signal()

    def __init__(self, model: Model, parent: QObject) -> None:
        super().__init__(parent)
        self.model = model
        self.gesture: object = None
        self._edits = self._answered = 0
        self.is_typing = False
        self.status_changed.connect(self.staleness_changed)

    def load(self, tab: Tab | None, records: list[SolvedStudy]) -> None:
        """Take up a project's state for this model, without solving anything."""
        last = {type(record.outcome): record for record in records}
        self.comparison, self.sweep = last.get(Comparison), last.get(Sweep)
        self._earlier = [record for record in records if all(record is not kept for kept in last.values())]
        self.form = tab.form if tab else Form.of(records[-1].study) if records else Form.opening(self.model)
        self.curves: list[Curve] = list(tab.curves) if tab else []
        self.baseline: Kept | None = tab.baseline if tab else None
        self.view = tab.view if tab else "Field"
        self.shown = DesignOnShow(last[Result].study, cast(Result, last[Result].outcome)) if Result in last else None
        if self.comparison and not self.shown:
            self.shown = self._optimum_of(self.comparison)
        if records and not tab:
            self.view = {"compare": "Compare", "sweep": "Sweep"}.get(records[-1].study.command, "Field")
            self.form = replace(self.form, held=numbers_of(self.shown.result) if self.shown else {})
        self.faults: dict[str, str] = {}
        self.message, self.is_rough = "", False
        self._awake, self._used = False, bool(tab or records)
        self._edits += 1
        from_last = bool(self.shown and records and self.shown.study.values == records[-1].study.values)
        self._answered = self._edits - (tab.outdated if tab else not from_last)
        if self.shown and self._current:
            self.form = self.form.keeping(self.shown.result)
        for signal in (self.form_changed, self.shown_changed, self.comparison_changed, self.sweep_changed):
            signal.emit()
        self.status_changed.emit()
        self.loaded.emit()

    def saved(self) -> tuple[Tab | None, list[SolvedStudy]]:
        if not self._used:
            return None, []
        records = [self.comparison, self.sweep, self.shown.record if self.shown else None]
        tab = Tab(self.form, list(self.curves), self.view, not self._current, self.baseline)
        return tab, [*self._earlier, *filter(None, records)]

    def set_typing(self, is_typing: bool) -> None:
        """Note whether a field shows text that the form has not taken in yet."""
        if is_typing != self.is_typing:
            self.is_typing = is_typing
            self.staleness_changed.emit()

    def exported(self) -> SolvedStudy | None:
        """Return the design on show, with its comparison if it is one of the two optima. It must answer the form."""
        shown, comparison = self.shown, self.comparison
        if not (shown and self.is_answered):
            return None
        if comparison and getattr(comparison.outcome, shown.result.objective or "", None) == shown.result:
            return SolvedStudy(shown.study, comparison.outcome)
        return shown.record

    @property
    def picture(self) -> DesignPicture | None:
        picture = self.shown.picture if self.shown else None
        return picture if isinstance(picture, DesignPicture) else None

    @property
    def is_solid(self) -> bool:
        return self.picture is not None and self.picture.case.is_three_dimensional

    @property
    def stale(self) -> bool:
        """Whether the design on show no longer answers the form, even roughly."""
        if self.shown is None:
            return False
        if self.is_typing or (self.is_rough and self.message):
            return True
        # A drag is always a step ahead of its answers, and greying each would flicker.
        follows_drag = self.is_rough and self.gesture is not None
        return self._answered != self._edits and not follows_drag

    @property
    def is_answered(self) -> bool:
        """Whether the design on show is the form's full answer, which can be kept or exported."""
        return self.shown is not None and self._current and not self.is_typing

    @property
    def _current(self) -> bool:
        return self._answered == self._edits and not self.is_rough

    def _optimum_of(self, comparison: SolvedStudy) -> DesignOnShow:
        objective = self.form.objective
        study = replace(comparison.study, command="optimize", objective=objective)
        return DesignOnShow(study, getattr(comparison.outcome, objective))
