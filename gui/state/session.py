"""One model's work, with no widgets: its form and results, and the edits that can be undone and are solved again."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, cast

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from core.errors import CancelledError, InputError
from core.geometry.drawing import Drawing
from core.models.base import Model
from core.projects.project import Tab
from core.studies.evaluator import DesignPicture
from core.studies.form import Form
from core.studies.result import Result
from core.studies.run import SolvedStudy
from core.studies.study import Command, Study
from gui.state import edits
from gui.state.contents import DesignOnShow, contents_of, numbers_of, optimum_of
from gui.state.history import UndoStep
from gui.state.scheduler import FormError, Scheduler, SolveRequest
from gui.state.tab_state import Accuracy, Freshness, Lifecycle, TabState
from gui.state.tasks import RecordAndPicture


@dataclass(frozen=True)
class _Snapshot:
    """A point in the history. It has its result where finding that again would take a search."""

    form: Form
    shown: DesignOnShow | None = None


class Session(QObject):
    """Turns the user's edits and the `scheduler`'s results into transitions of the `state`, and tells the views."""

    form_changed = Signal()
    shown_changed = Signal()
    comparison_changed = Signal()
    sweep_changed = Signal()
    status_changed = Signal()
    staleness_changed = Signal()
    loaded = Signal()
    edited = Signal()
    """The user changed the form, or undid a change."""
    modified = Signal()
    """There is something new to save."""
    compared = Signal()
    growing = Signal(object)
    """The drawing of a layout that is being searched for, or None when that search has failed."""

    def __init__(self, model: Model, history: QUndoStack, parent: QObject) -> None:
        super().__init__(parent)
        self.model = model
        self.state = TabState()
        self.scheduler = Scheduler(self)
        self._history = history
        self.status_changed.connect(self.staleness_changed)
        self.load(None, [])

    # What is on show.

    @property
    def picture(self) -> DesignPicture | None:
        picture = self.shown.picture if self.shown else None
        return picture if isinstance(picture, DesignPicture) else None

    @property
    def is_three_dimensional(self) -> bool:
        return self.picture is not None and self.picture.case.is_three_dimensional

    @property
    def is_stale(self) -> bool:
        """Whether there is a design on show that no longer answers the form, even roughly."""
        return self.shown is not None and self.state.freshness is Freshness.STALE

    @property
    def is_current(self) -> bool:
        """Whether the design on show is the form's full answer, which can be kept or exported."""
        return self.shown is not None and self.state.freshness is Freshness.CURRENT

    def exported(self) -> SolvedStudy | None:
        """Return the design on show if it is current, with its comparison if it is one of the two optima."""
        shown, comparison = self.shown, self.comparison
        if not (shown and self.is_current):
            return None
        objective = shown.result.objective
        if comparison and objective and getattr(comparison.outcome, objective) == shown.result:
            return SolvedStudy(shown.study, comparison.outcome)
        return shown.record

    # The project.

    def load(self, tab: Tab | None, records: list[SolvedStudy]) -> None:
        """Take up a project's work for this model, without solving anything."""
        self.scheduler.drop()
        contents = contents_of(self.model, tab, records)
        self.form = contents.tab.form
        self.view = contents.tab.view
        self.curves = list(contents.tab.curves)
        self.baseline = contents.tab.baseline
        self.shown = contents.shown
        self.comparison = contents.comparison
        self.sweep = contents.sweep
        self._earlier = contents.earlier
        self.faults: dict[str, str] = {}
        self.state = self.state.loaded(has_work=bool(tab or records), is_outdated=contents.tab.outdated)
        for signal in (self.form_changed, self.shown_changed, self.comparison_changed, self.sweep_changed):
            signal.emit()
        self.status_changed.emit()
        self.loaded.emit()

    def saved(self) -> tuple[Tab | None, list[SolvedStudy]]:
        if self.state.lifecycle is Lifecycle.UNUSED:
            return None, []
        latest = [self.comparison, self.sweep, self.shown.record if self.shown else None]
        tab = Tab(self.form, list(self.curves), self.view, not self.state.is_solved_in_full, self.baseline)
        return tab, [*self._earlier, *(record for record in latest if record)]

    def activate(self) -> None:
        """When the tab is first seen, draw the stored design, or solve the form if there is none."""
        if self.state.lifecycle is Lifecycle.ACTIVE:
            return
        self.state = self.state.activated()
        if self.shown:
            self._draw(self.shown)
        elif not self.scheduler.solves.busy:
            self.state = self.state.edited()
            self._solve(self._form_command, by_user=False)

    # Edits.

    def edit(self, text: str, **changes: Any) -> None:
        """Change the form, as one step that can be undone, and solve again. `text` names the step."""
        self.change_to(text, replace(self.form, **changes))

    def change_to(self, text: str, form: Form, shown: DesignOnShow | None = None) -> None:
        if form == self.form and not shown:
            return
        before = _Snapshot(self.form)
        if self.shown and self.state.is_solved_in_full:
            before = _Snapshot(self.form, replace(self.shown, picture=None))
        self._history.push(UndoStep(text, self._go_to, before, _Snapshot(form, shown), self.state.drag))

    def set_text(self, name: str, text: str) -> None:
        label = self.model.declared()[name].label
        self.change_to(label.lower(), edits.with_text(self.model, self.form, name, text))

    def set_variables(self, values: dict[str, float]) -> None:
        """Show the design with these variables changed, and the others as they are."""
        self.change_to("design", edits.with_variables(self.model, self.form, values))

    def open_design(self, study: Study, result: Result, form: Form | None = None) -> None:
        """Show a design that has been solved already: a kept one, or a point of a sweep or a Pareto front."""
        form = form or edits.with_sweep_of(Form.of(study), self.form)
        shown = DesignOnShow(study, replace(result, varied={}))
        self.change_to("opening a design", edits.with_solved_design(form, result), shown)

    def set_typing(self, is_typing: bool) -> None:
        if is_typing != self.state.is_typing:
            self.state = self.state.with_typing(is_typing)
            self.staleness_changed.emit()

    def begin_drag(self) -> None:
        """Until it ends, edits are one step to undo, and are solved roughly."""
        self.state = self.state.drag_begun()

    def end_drag(self) -> None:
        was_edited = self.state.was_edited_in_drag
        self.state = self.state.drag_ended()
        if was_edited:
            self.form_changed.emit()
            self._solve(self._form_command)

    def _go_to(self, snapshot: _Snapshot) -> None:
        """Carry out an edit, or undo one."""
        before, after, stored = self.form, snapshot.form, snapshot.shown
        self.form = after
        self.state = self.state.activated()
        if self.baseline and not edits.is_same_problem(self.model, before, after):
            self.baseline = None
        self.form_changed.emit()
        self.edited.emit()
        self.modified.emit()
        is_on_show = bool(stored and self.shown and stored.result == self.shown.result)
        if stored and (edits.differ_beyond_sweep(before, after) or not is_on_show):
            self.scheduler.solves.drop()
            self.state = self.state.solved(self.state.revision, Accuracy.FULL)
            self._show(stored)
            self._draw(stored)
        elif edits.needs_solve(before, after):
            self.state = self.state.edited()
            self._solve(self._form_command)

    # Commands.

    def optimize(self) -> None:
        self.form = self.form.following()
        self._solve("optimize")

    def compare(self) -> None:
        self._solve("compare")

    def size_to_limit(self) -> None:
        def done(least: str) -> None:
            self.set_text(self.model.material_input, least)
            if not (self.form.optimising and self.scheduler.solves.busy):
                self.optimize()

        self.scheduler.find_least_material(self.form, done, self._take_failure)

    def cancel(self) -> None:
        self.scheduler.cancel()

    @property
    def _form_command(self) -> Command:
        return "optimize" if self.form.optimising else "evaluate"

    def _solve(self, command: Command, *, by_user: bool = True) -> None:
        request = SolveRequest(command, self.model, self.form, self.state, self.shown)
        revision = self.state.revision

        def done(found: RecordAndPicture) -> None:
            self.state = self.state.solved(revision, request.accuracy)
            if command == "compare":
                self._take_comparison(*found)
            else:
                self._take_result(*found)
            if by_user:
                self.modified.emit()

        self.scheduler.solve(request, done, self._take_failure, partial(self._take_preview, revision))
        self.state = self.state.solve_started()
        self.status_changed.emit()

    def _draw(self, shown: DesignOnShow) -> None:
        def done(picture: DesignPicture | str) -> None:
            if self.shown is shown:
                self.shown = replace(shown, picture=picture)
                self.shown_changed.emit()

        self.scheduler.draw(shown, done)

    # What the scheduler reports.

    def _take_preview(self, revision: int, preview: RecordAndPicture | Drawing | None) -> None:
        if isinstance(preview, Drawing):
            self.growing.emit(preview)
        elif preview:
            record, picture = preview
            self.state = self.state.solved(revision, Accuracy.ROUGH)
            self.form = replace(self.form, held=self.form.held | numbers_of(cast(Result, record.outcome)))
            self._take_result(record, picture)

    def _take_result(self, record: SolvedStudy, picture: DesignPicture | str) -> None:
        result = cast(Result, record.outcome)
        form = replace(self.form, carried=self.form.carried | record.study.carried)
        if self.state.is_solved_in_full:
            form = replace(form, held=numbers_of(result))
        before = self.form
        self.form = form.keeping(result)
        if self.form != before:
            self.form_changed.emit()
        self._show(DesignOnShow(record.study, result, picture))

    def _take_comparison(self, record: SolvedStudy, picture: DesignPicture | str) -> None:
        self.comparison = record
        self.form = self.form.following()
        self._take_result(optimum_of(record, self.form.objective).record, picture)
        self.comparison_changed.emit()
        self.compared.emit()

    def _take_failure(self, error: Exception) -> None:
        if isinstance(error, FormError):
            self.faults = error.faults
        elif isinstance(error, InputError) and error.names:
            self.faults = {error.names[0]: str(error)}
        else:
            self.faults = {}
        self.state = self.state.failed("Cancelled." if isinstance(error, CancelledError) else str(error))
        self.growing.emit(None)
        self.status_changed.emit()

    def _show(self, shown: DesignOnShow) -> None:
        self.shown = shown
        self.faults = {}
        self.curves = []
        self.shown_changed.emit()
        self.status_changed.emit()
