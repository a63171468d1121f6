"""One model's work, with no widgets: the edits of its form, each of which can be undone and is solved again."""

from dataclasses import dataclass, replace
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from core.models.base import Model
from core.models.inputs import Input
from core.monitor import Monitor
from core.studies.commands.least_material import least_fraction
from core.studies.form import Form
from core.studies.result import Result
from core.studies.study import Study
from gui.state.contents import DesignOnShow, numbers_of
from gui.state.history import Change
from gui.state.jobs import apart
from gui.state.solving import Solving, checked_study


@dataclass(frozen=True)
class _Step:
    """A point in the history. It has its result where finding that again would take a search."""

    form: Form
    shown: DesignOnShow | None = None


def alternatives(model: Model, name: str) -> list[Input]:
    """Return the inputs that cannot be given along with this one."""
    entries = model.declared()
    own = entries[name].instead_of if name in entries else ()
    return [entry for entry in entries.values() if entry.name in own or name in entry.instead_of]


class Session(Solving):
    touched = Signal()

    def __init__(self, model: Model, history: QUndoStack, parent: QObject) -> None:
        super().__init__(model, parent)
        self._history, self._edits_before_drag = history, 0

    def edit(self, text: str, **changes: Any) -> None:
        """Change the form, as one step that can be undone, and solve again."""
        self.change_to(text, replace(self.form, **changes))

    def change_to(self, text: str, form: Form, shown: DesignOnShow | None = None) -> None:
        if form != self.form or shown:
            solved = self.shown if self._current else None
            before = _Step(self.form, solved and replace(solved, picture=None))
            self._history.push(Change(text, self._go_to, before, _Step(form, shown), self.gesture))

    def set_text(self, name: str, text: str) -> None:
        entry, form = self.model.declared()[name], self.form
        others = [*entry.empties, *(other.name for other in alternatives(self.model, name))]
        displaced = {other: "" for other in others if text.strip() and other in form.texts}
        texts = form.texts | displaced | {name: text}
        # A file that is chosen again is read again.
        carried = {other: held for other, held in form.carried.items() if other != name or not entry.files}
        self.change_to(entry.label.lower(), replace(form, texts=texts, carried=carried).following())

    def hold(self, design: dict[str, float]) -> None:
        """Show the design with these variables changed, and the others as they are."""
        entries, form = self.model.declared(), self.form
        fixed = {name: entries[name].typed(value) for name, value in design.items() if name not in form.free}
        self.edit("design", held=form.held | design, texts=form.texts | fixed, optimising=False)

    def open_design(self, study: Study, result: Result, form: Form | None = None) -> None:
        """Show a design that has been solved already: a kept one, or a point of a sweep or a trade-off."""
        form = form or replace(Form.of(study), vary=self.form.vary, sweep_objective=self.form.sweep_objective)
        form = replace(form, held=numbers_of(result), optimising=False)
        if result.objective:
            form = replace(form, objective=result.objective).following()
        self.change_to("opening a design", form.keeping(result), DesignOnShow(study, replace(result, varied={})))

    def begin_drag(self) -> None:
        """Until it ends, edits are one step to undo, and are solved roughly."""
        self.gesture, self._edits_before_drag = object(), self._edits

    def end_drag(self) -> None:
        self.gesture = None
        if self._edits != self._edits_before_drag:
            self.form_changed.emit()
            self._solve("optimize" if self.form.optimising else "evaluate", self._take_result)

    def size_to_limit(self) -> None:
        form, name = replace(self.form, optimising=True), self.model.material_input

        def work(monitor: Monitor) -> str:
            return apart(least_fraction, checked_study(form, "optimize"))(monitor)

        def done(least: str) -> None:
            self.set_text(name, least)
            if not (self.form.optimising and self.lane.busy):
                self.optimize()

        self._is_quick = False
        self.lane.start(work, done, self._take_failure)

    def _go_to(self, step: _Step) -> None:
        before, self.form = self.form, step.form
        self._awake = self._used = True
        asked = replace(step.form, vary=before.vary, sweep_objective=before.sweep_objective)
        if self.baseline and self._problem_of(before) != self._problem_of(step.form):
            self.baseline = None
        self.form_changed.emit()
        self.touched.emit()
        self.modified.emit()
        if step.shown and (asked != before or not self.shown or step.shown.result != self.shown.result):
            self.lane.drop()
            self._answered, self.is_rough = self._edits, False
            self._show(step.shown)
            self._draw_shown()
        elif asked != before and (self.form.optimising or replace(asked, objective=before.objective) != before):
            self._solve_form(by_user=True)

    def _problem_of(self, form: Form) -> tuple[object, ...]:
        """Return what must stay the same for a free shape to be a fair match for its baseline."""
        parts = {name: carried for name, carried in form.carried.items() if isinstance(carried.value, dict)}
        return [form.texts.get(name) for name, e in self.model.declared().items() if e.affects == "field"], parts
