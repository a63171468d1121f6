"""The jobs that answer a tab's form."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import cast

from PySide6.QtCore import QObject, Signal

from core.errors import CancelledError, InputError
from core.geometry.drawing import Drawing
from core.models.base import Model
from core.monitor import Monitor
from core.projects.project import Tab
from core.studies.evaluator import DesignPicture
from core.studies.form import Form
from core.studies.result import Result
from core.studies.run import SolvedStudy
from core.studies.study import Command, Study
from gui.state import tasks
from gui.state.contents import Contents, DesignOnShow, numbers_of
from gui.state.jobs import Lane, apart


class _FaultsError(InputError):
    def __init__(self, faults: dict[str, str]) -> None:
        super().__init__(next(iter(faults.values())), *faults)
        self.faults = faults


def checked_study(form: Form, command: Command) -> Study:
    """Return what a form asks for. This reads any file that it names, so it belongs in a worker."""
    if faults := form.faults():
        raise _FaultsError(faults)
    return form.study(command).self_contained()


class Solving(Contents):
    """`lane` solves the form, `sweep_lane` runs its sweep, and `side_lane` does what follows from a result."""

    growing = Signal(object)
    modified = Signal()
    compared = Signal()

    def __init__(self, model: Model, parent: QObject) -> None:
        super().__init__(model, parent)
        self._lanes = self.lane, self.sweep_lane, self.side_lane = Lane(self), Lane(self), Lane(self)
        self._is_quick = False
        self.load(None, [])

    def load(self, tab: Tab | None, records: list[SolvedStudy]) -> None:
        for lane in self._lanes:
            lane.drop()
        super().load(tab, records)

    def wake(self) -> None:
        """Draw the stored design, or solve the form if there is none."""
        if self._awake:
            return
        self._awake = self._used = True
        if self.shown:
            self._draw_shown()
        elif not self.lane.busy:
            self._solve_form(by_user=False)

    def optimize(self) -> None:
        self.form = self.form.following()
        self._solve("optimize", self._take_result)

    def compare(self) -> None:
        self._solve("compare", self._take_comparison)

    def cancel(self) -> None:
        for lane in self._lanes:
            lane.cancel()

    def _solve_form(self, *, by_user: bool) -> None:
        self._edits += 1
        self._solve("optimize" if self.form.optimising else "evaluate", self._take_result, by_user=by_user)

    def _solve(self, command: Command, take: Callable[..., None], *, by_user: bool = True) -> None:
        form, edits, shown = self.form, self._edits, self.shown
        is_drag = self.gesture is not None and command == "evaluate"
        is_flat = self.picture is not None and not self.is_solid
        by_theory = replace(form, method="theory") if "theory" in self.model.methods and not is_flat else form
        has_first_answer = by_theory != form and command != "compare" and self._answered != edits
        self._awake = self._used = True

        def work(monitor: Monitor) -> tasks.Pictured:
            if is_drag:
                return apart(tasks.solve_roughly, by_theory.study(command).self_contained())(monitor)
            study = checked_study(form, command)
            if command == "evaluate" and shown and (search := self._search_that_stands(form, shown)):
                return apart(tasks.judge_again, search, shown.record)(monitor)
            if has_first_answer:
                # The last design is quicker to solve again than a new one is to find.
                asked = checked_study(by_theory, "evaluate" if form.held else command)
                first = apart(tasks.first_answer, asked)(monitor.silenced())
                monitor.preview(lambda: first)
            return apart(tasks.solve, study, form.objective)(monitor)

        def done(found: tasks.Pictured) -> None:
            self._answered, self.is_rough = edits, is_drag
            take(*found)
            if by_user:
                self.modified.emit()

        self.side_lane.drop()
        # A quick job is left to finish, since stopping it costs a process.
        self.lane.start(work, done, self._take_failure, partial(self._take_preview, edits), let_finish=self._is_quick)
        self._is_quick = is_drag or (command == "evaluate" and bool(self.model.variables) and is_flat)
        self.message = ""
        self.status_changed.emit()

    def _take_preview(self, edits: int, item: tasks.Pictured | Drawing | None) -> None:
        if isinstance(item, Drawing):
            self.growing.emit(item)
        elif item:
            self._answered, self.is_rough = edits, True
            result = cast(Result, item[0].outcome)
            self.form = replace(self.form, held=self.form.held | numbers_of(result))
            self._take_result(*item)

    def _search_that_stands(self, form: Form, shown: DesignOnShow) -> Study | None:
        """Return the search that grew the layout on show, if the form has changed only how that is judged."""
        if not (shown.result.objective and form.bare() != form == form.keeping(shown.result)):
            return None
        search = checked_study(form, "optimize")
        judging = {name for name, entry in self.model.declared().items() if entry.affects in ("verdict", "tolerance")}
        old, new = ({k: v for k, v in s.values.items() if k not in judging} for s in (shown.study, search))
        return search if old == new and shown.study.carried == search.carried else None

    def _take_result(self, record: SolvedStudy, picture: DesignPicture | str) -> None:
        result = cast(Result, record.outcome)
        held = numbers_of(result) if self._current else self.form.held
        before, self.form = self.form, replace(self.form, held=held, carried=self.form.carried | record.study.carried)
        self.form = self.form.keeping(result)
        if self.form != before:
            self.form_changed.emit()
        self._show(DesignOnShow(record.study, result, picture))

    def _take_comparison(self, record: SolvedStudy, picture: DesignPicture | str) -> None:
        self.comparison = record
        self.form = self.form.following()
        self._take_result(self._optimum_of(record).record, picture)
        self.comparison_changed.emit()
        self.compared.emit()

    def _take_failure(self, error: Exception) -> None:
        self.faults = getattr(error, "faults", None) or dict.fromkeys(getattr(error, "names", ())[:1], str(error))
        self.message = "Cancelled." if isinstance(error, CancelledError) else str(error)
        self.growing.emit(None)
        self.status_changed.emit()

    def _show(self, shown: DesignOnShow) -> None:
        self.shown, self.faults, self.message, self.curves = shown, {}, "", []
        self.shown_changed.emit()
        self.status_changed.emit()

    def _draw_shown(self) -> None:
        shown = self.shown
        assert shown

        def done(pictures: list[DesignPicture | str]) -> None:
            if self.shown is shown:
                self.shown = replace(shown, picture=pictures[0])
                self.shown_changed.emit()

        self.side_lane.start(apart(tasks.pictures_of, shown.study, [shown.result]), done, lambda e: done([str(e)]))
