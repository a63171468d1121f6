"""The tab of any model: its form, its views and its result."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QSplitter, QTabWidget, QWidget

from core.exports.export import FORMATS
from core.models.parametric import HasDatasheets, HasPatterns, OpensAsPart
from core.studies.analyses.datasheets import patterns
from core.studies.run import SolvedStudy
from gui import widgets
from gui.form.kinds import PartField
from gui.form.panel import FormPanel
from gui.shell.lazy import Lazy
from gui.shell.text_entry import UnfinishedTyping
from gui.state.preferences import Preferences
from gui.state.session import Session
from gui.views.compare import CompareView
from gui.views.curves import CurvesView
from gui.views.datasheet import DatasheetView
from gui.views.field import FieldView
from gui.views.result_panel import ResultPanel
from gui.views.sensitivity import SensitivityView
from gui.views.solid.section import SectionView
from gui.views.solid.space import SpaceView
from gui.views.sweep import SweepView


class ModelTab(QWidget):
    free_shape_asked = Signal()

    def __init__(self, session: Session, preferences: Preferences, export: Callable[[Path, SolvedStudy], None]) -> None:
        super().__init__()
        self.session, self._preferences, self._export = session, preferences, export
        self.form = FormPanel(session, preferences)
        self.views = QTabWidget()
        self._pages = {name: Lazy(partial(self._in_tab_order, make)) for name, make in self._view_makers().items()}
        for name, page in self._pages.items():
            self.views.addTab(widgets.scrolling(page), name)
        self.views.currentChanged.connect(self._remember_view)

        self.split = QSplitter()
        self.split.setChildrenCollapsible(False)
        for widget in (
            self.form,
            widgets.container(widgets.column((self.views, 1), self._status_row())),
            self._right_side(),
        ):
            self.split.addWidget(widget)
        self.split.setStretchFactor(1, 1)
        self.split.setSizes([310, 730, 326])
        self.setLayout(widgets.row(self.split, margin=2))

        for runner in (session.scheduler.solves, session.scheduler.sweeps):
            runner.stepped.connect(self._show_step)
            runner.busy_changed.connect(self._show_status)
        self._typing = UnfinishedTyping(session, self._is_input, self)
        session.status_changed.connect(self._show_status)
        session.staleness_changed.connect(self._offer_free_shape)
        if not session.model.searches_quickly:
            session.compared.connect(lambda: self.show_view("Compare"))
        session.loaded.connect(lambda: self.show_view(session.view))
        session.shown_changed.connect(self._offer_solid_views)
        self.show_view(session.view)
        self._show_status()
        self._offer_free_shape()

    def _is_input(self, widget: QWidget) -> bool:
        return any(parent.isAncestorOf(widget) for parent in (self.form, self._pages.get("Part", self.form)))

    def _view_makers(self) -> dict[str, Callable[[], QWidget]]:
        session, preferences = self.session, self._preferences
        makers: dict[str, Callable[[], QWidget]] = {}
        for field in self.form.fields.values():
            if isinstance(field, PartField):
                field.button.clicked.connect(lambda: self.show_view("Part"))
                makers["Part"] = lambda name=field.entry.name: self._part_view(name)  # type: ignore[misc]
        makers["Field"] = lambda: FieldView(session, preferences)
        makers["Section"] = lambda: SectionView(session, preferences)
        makers["3-D"] = lambda: SpaceView(session, preferences)
        if isinstance(session.model, HasDatasheets):
            makers["Datasheet"] = lambda: DatasheetView(session, preferences)
        if isinstance(session.model, HasPatterns):
            makers["Patterns"] = lambda: DatasheetView(session, preferences, patterns)
        if session.model.variables:  # The curves' axes.
            makers["Curves"] = lambda: CurvesView(session, preferences)
        makers["Compare"] = lambda: self._leading_to_field(CompareView(session, preferences, self.compare))
        makers["Sweep"] = lambda: self._leading_to_field(
            SweepView(session, preferences, self.form.commit, self._export)
        )
        if any(entry.affects == "tolerance" for entry in session.model.engineering):
            makers["Sensitivity"] = lambda: SensitivityView(session, preferences, self._go_to_tolerance)
        return makers

    def _part_view(self, name: str) -> QWidget:
        from gui.part.view import PartView

        return PartView(self.session, self._preferences, name)

    def _leading_to_field(self, view: CompareView | SweepView) -> QWidget:
        view.opened.connect(lambda: self.show_view("Field"))
        return view

    def _status_row(self) -> QWidget:
        self.status = widgets.label(wrap=True)
        self.status.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.progress = QProgressBar()
        self.progress.setFixedWidth(120)
        self.progress.setTextVisible(False)
        self.cancel_button = widgets.button("Cancel", "Stop the work in progress (Esc).", self.session.cancel)
        line = widgets.container(widgets.row((self.status, 1), self.progress, self.cancel_button))
        line.setMinimumHeight(self.cancel_button.sizeHint().height())
        return line

    def _right_side(self) -> QWidget:
        self.result = ResultPanel(self.session, self._preferences)
        words = "Open this problem as a free-form part, and let as much conductor find its own shape."
        self.free_button = widgets.button("Try a free shape", words, self.free_shape_asked.emit)
        side = widgets.container(widgets.column((self.result, 1), self.free_button))
        side.setMinimumWidth(250)
        self.free_button.setVisible(isinstance(self.session.model, OpensAsPart))
        return side

    def view(self, name: str) -> Any:
        return self._pages[name].widget()

    def show_view(self, name: str) -> None:
        self.views.setCurrentIndex(list(self._pages).index(name if name in self._pages else "Field"))
        self._offer_solid_views()

    def _offer_solid_views(self) -> None:
        for index in map(list(self._pages).index, ("Section", "3-D")):
            self.views.setTabVisible(index, self.session.is_three_dimensional or index == self.views.currentIndex())

    def _remember_view(self, index: int) -> None:
        self.session.view = self.views.tabText(index)

    def _in_tab_order(self, make: Callable[[], QWidget]) -> QWidget:
        """Build a view. Qt would put its controls last for the Tab key, so they are moved up to its tab."""
        view = make()

        def reorder() -> None:
            stops = [w for w in view.findChildren(QWidget) if w.focusPolicy() & Qt.FocusPolicy.TabFocus]
            own = (stop for stop in stops if stop.window() is view.window() and not stop.focusProxy())
            widgets.in_tab_order(self.views.tabBar(), *own)

        QTimer.singleShot(0, view, reorder)
        return view

    def commit(self) -> None:
        """Take in any typing that is not yet finished."""
        self.form.commit()
        if (focused := self.focusWidget()) and hasattr(focused, "editingFinished"):
            focused.editingFinished.emit()
        self._typing.finish()

    def optimize(self) -> None:
        self.commit()
        if self.session.view in ("Part", "Compare", "Sweep"):
            self.show_view("Field")
        self.session.optimize()

    def compare(self) -> None:
        self.commit()
        # A slow search shows its progress in the field, and Compare opens when it ends.
        self.show_view("Compare" if self.session.model.searches_quickly else "Field")
        self.session.compare()

    def size_to_limit(self) -> None:
        self.commit()
        self.session.size_to_limit()

    def sweep(self) -> None:
        self.show_view("Sweep")
        self.view("Sweep").start()

    def next_view(self) -> None:
        now, count = self.views.currentIndex(), self.views.count()
        following = ((now + step) % count for step in range(1, count + 1))
        self.views.setCurrentIndex(next(index for index in following if self.views.isTabVisible(index)))

    def ask_to_export(self) -> None:
        record = self.session.exported()
        if record and (path := widgets.ask_to_save(self, "Export", record.study.model, FORMATS)):
            self._export(path, record)

    def _go_to_tolerance(self) -> None:
        name = next(entry.name for entry in self.session.form.inputs() if entry.affects == "tolerance")
        self.form.reveal(name).editor.setFocus()

    def _show_step(self, message: str, done: float | None) -> None:
        if not self.session.state.is_dragging:
            self.status.setText(message)
            self.progress.setRange(0, 0 if done is None else 100)
            self.progress.setValue(round(100 * (done or 0)))

    def _show_status(self) -> None:
        session = self.session
        busy = (session.scheduler.solves.busy and not session.state.is_dragging) or session.scheduler.sweeps.busy
        self.progress.setRange(0, 0)
        self.progress.setVisible(busy)
        self.cancel_button.setVisible(busy)
        marked = any(self.form.fields[name].fault.isVisible() for name in session.faults if name in self.form.fields)
        if busy:
            self.status.setText("Solving…")
        else:
            self.status.setText("See the note in the form." if marked else session.state.failure)
        self.status.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)

    def _offer_free_shape(self) -> None:
        self.free_button.setEnabled(self.session.is_current)
