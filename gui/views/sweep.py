"""A sweep: its settings, its curves or maps as they fill in, and its table."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import QModelIndex, Qt, QTimer, Signal
from PySide6.QtWidgets import QGridLayout, QSplitter, QStackedLayout

from core.errors import InputError
from core.exports.export import FORMATS, TABLES
from core.monitor import Monitor
from core.studies.commands.axes import read_axes
from core.studies.commands.sweep import answers, study_at
from core.studies.processes import core_count
from core.studies.reporting.quantities import point_row, sweep_summary
from core.studies.result import Result, Sweep
from core.studies.run import SolvedStudy, run
from core.studies.study import Study
from gui import widgets
from gui.plots.chart import Chart, ChartPlot
from gui.plots.studies import sweep_chart
from gui.plots.veil import grey_out, may_take
from gui.rows import Rows, table_view
from gui.state.jobs import JobRunner
from gui.state.preferences import Preferences
from gui.state.session import Session
from gui.views.base import TabView
from gui.views.sweep_settings import AxisRow


class SweepView(TabView):
    opened = Signal()

    def __init__(
        self,
        session: Session,
        preferences: Preferences,
        commit: Callable[[], None],
        export: Callable[[Path, SolvedStudy], None],
    ) -> None:
        super().__init__(session, preferences)
        self._commit_form, self._export = commit, export
        self._runner = JobRunner(self)
        self._points: list[Result] = []
        self._drawn: Study | None = None
        grid = QGridLayout()
        self.axes = [
            AxisRow(title, grid, partial(self._edit_axis, i), preferences) for i, title in enumerate(("Vary", "and"))
        ]
        noun = session.model.entransy_noun
        aims = {
            "both": "find the best for each objective",
            "mtd": "find the best for the hottest point",
            "entransy": f"find the best for the {noun}",
        }
        self.aim = widgets.Chooser(
            {**aims, None: "solve the design as it is"},
            "Whether each point gets its own best design.",
            lambda aim: session.edit("sweep", sweep_objective=aim),
        )
        self.start_button = widgets.button("Run sweep", "Solve every point, on all cores.", self.start)
        self.export_button = widgets.button("Export table…", "Save every point as Excel or CSV.", self._ask_to_export)
        self.summary = widgets.label(wrap=True)
        self.plots = [ChartPlot(), ChartPlot()]
        for index, plot in enumerate(self.plots):
            plot.picked.connect(self._open)
            plot.clicked.connect(partial(self._open_nearest, index))
        self.rows = Rows(self)
        self.table = table_view(self.rows, "Points of the sweep")
        self.table.activated.connect(self._open_row)
        split = QSplitter(Qt.Orientation.Vertical)
        split.addWidget(widgets.container(widgets.row(*self.plots)))
        split.addWidget(self.table)
        split.setSizes([330, 170])
        self._pages = QStackedLayout()
        self._pages.addWidget(widgets.invitation("One input gives curves here, and two give a map."))
        self._content = widgets.container(widgets.column(split))
        self._pages.addWidget(self._content)
        self._outdated = widgets.label("This sweep is for earlier inputs. Run it again.", wrap=True)
        actions = widgets.row(widgets.label("At each point"), self.aim, self.start_button, None, self.export_button)
        self.setLayout(widgets.column(grid, actions, self._outdated, self.summary, (self._pages, 1), margin=4))

        self._soon = QTimer(self, singleShot=True, interval=400)
        self._soon.timeout.connect(self.invalidate)
        session.sweep_changed.connect(self.invalidate)
        session.form_changed.connect(self._show_settings)
        preferences.changed.connect(self._show_settings)
        session.form_changed.connect(self._show_staleness)
        session.staleness_changed.connect(self._show_staleness)
        self._fault = ""
        self._show_settings()
        self._show_staleness()

    def _show_staleness(self) -> None:
        record = self.session.sweep
        is_stale = record is not None and not answers(record.study, self.session.form)
        self._outdated.setVisible(is_stale)
        self.summary.setEnabled(not is_stale or bool(self._fault))
        is_drawn = record is not None and record.study == self._drawn
        grey_out(self._content, is_stale or self.session.state.is_typing or not is_drawn)

    def _show_settings(self) -> None:
        form = self.session.form
        if not self.session.state.is_dragging:
            for axis, text in zip(self.axes, [*form.vary, "", ""], strict=False):
                axis.show_axis(text, form)
            self.aim.select(form.sweep_objective)

    def _edit_axis(self, index: int, text: str) -> None:
        vary = [*self.session.form.vary, "", ""][:2]
        vary[index] = text
        self.session.edit("sweep", vary=tuple(filter(None, vary)))

    def start(self) -> None:
        self._commit_form()
        for axis in self.axes:
            axis.commit()
        session = self.session
        try:
            study = session.form.study("sweep")
            read_axes(session.model, study.vary)
        except InputError as error:
            self._failed(error)
            return
        arrived: list[Result] = []

        def arrive(results: list[Result]) -> None:
            if not arrived:
                session.sweep = SolvedStudy(study, Sweep(arrived, complete=False))
            arrived.extend(results)
            if not self._soon.isActive():
                self._soon.start()

        def done(record: SolvedStudy) -> None:
            if isinstance(record.outcome, Sweep) and record.outcome.points:
                session.sweep = record
                session.modified.emit()
            session.sweep_changed.emit()

        self._fault = ""
        self.summary.setText("Starting…")
        session.scheduler.sweeps.start(lambda monitor: run(study, monitor, core_count()), done, self._failed, arrive)

    def _failed(self, error: Exception) -> None:
        self._fault = str(error).removeprefix("vary: ")
        self.summary.setText(self._fault)
        self._show_staleness()

    def redraw(self) -> None:
        self._show_staleness()
        record, system = self.session.sweep, self.preferences.system
        self._pages.setCurrentIndex(0 if record is None else 1)
        self.export_button.setEnabled(record is not None)
        if not (record and isinstance(sweep := record.outcome, Sweep)):
            self._runner.drop()
            self.summary.setText(self._fault)
            return
        points = self._points = list(sweep.points)
        sample = [*points[:: len(points) // 12 + 1], *points[-1:], *[p for p in points if p.failure][:1]]
        headings = list(dict.fromkeys(heading for point in sample for heading in point_row(point, system)))
        self.rows.show_rows(headings, len(points), lambda index: point_row(points[index], system))
        self.rows.fit_columns(self.table)
        has_stopped = not (sweep.complete or self.session.scheduler.sweeps.busy)
        stopped = "Cancelled, with the finished points kept. " if has_stopped else ""

        def work(_: Monitor) -> tuple[str, list[Chart]]:
            return sweep_summary(points), [sweep_chart(record.study, points, which, system) for which in (0, 1)]

        def done(made: tuple[str, list[Chart]]) -> None:
            self.summary.setText(self._fault or stopped + made[0])
            for plot, chart in zip(self.plots, made[1], strict=True):
                plot.show_chart(chart)
            self._drawn = record.study
            self._show_staleness()

        self._runner.start(work, done, let_finish=True)

    def _open(self, point: Result) -> None:
        if point.failure:
            self.summary.setText(f"That point failed. {point.failure}")
        elif record := self.session.sweep:
            self.session.open_design(study_at(record.study, point), replace(point, varied={}))
            self.opened.emit()

    def _open_row(self, index: QModelIndex) -> None:
        self._open(self._points[index.row()])

    def _open_nearest(self, which: int, x: float, y: float) -> None:
        chart, record = self.plots[which].chart, self.session.sweep
        if not (chart and chart.surface and record):
            return
        axes, surface = read_axes(self.session.model, record.study.vary), chart.surface
        wanted = {
            axis.entry.name: axis.values[int(abs(np.array(shown) - at).argmin())]
            for axis, shown, at in zip(axes, (surface.x, surface.y), (x, y), strict=True)
        }
        if there := [point for point in self._points if point.varied == wanted]:
            self._open(there[min(which, len(there) - 1)])

    def _ask_to_export(self) -> None:
        formats = {extension: FORMATS[extension] for extension in reversed(TABLES)}
        if not ((record := self.session.sweep) and may_take(self._content)):
            return
        if path := widgets.ask_to_save(self, "Export the sweep", "sweep", formats):
            self._export(path, record)
