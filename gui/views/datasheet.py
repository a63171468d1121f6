"""The design on show against how it is run: its power, its air or its flow."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QVBoxLayout

from core.models.datasheet import Datasheet
from core.monitor import Monitor
from core.search.case import Case
from core.studies.analyses.datasheets import METHOD, datasheets
from core.studies.result import Result
from gui import widgets
from gui.plots.chart import ChartPlot
from gui.plots.studies import datasheet_chart
from gui.plots.veil import grey_out
from gui.state.jobs import JobRunner
from gui.state.preferences import Preferences
from gui.state.session import Session
from gui.views.base import TabView

SheetsOf = Callable[[Case, Result, Monitor], list[Datasheet]]


def _own(case: Case, result: Result, _: Monitor) -> list[Datasheet]:
    return datasheets(case, result)


class DatasheetView(TabView):
    def __init__(self, session: Session, preferences: Preferences, sheets_of: SheetsOf = _own) -> None:
        super().__init__(session, preferences)
        self._sheets_of = sheets_of
        self._runner = JobRunner(self)
        self._status = widgets.label(wrap=True)
        self._column = QVBoxLayout()
        self.plots: list[ChartPlot] = []
        self._drawn: Result | None = None
        self._charts = widgets.container(self._column)
        self.setLayout(widgets.column(self._status, (self._charts, 1), margin=4))
        session.shown_changed.connect(self.invalidate)
        session.staleness_changed.connect(self._show_staleness)

    def _show_staleness(self) -> None:
        shown = self.session.shown
        is_drawn = shown is not None and shown.result is self._drawn
        grey_out(self._charts, self.session.is_stale or not is_drawn)
        self._status.setEnabled(not self.session.is_stale)

    def redraw(self) -> None:
        self._show_staleness()
        if shown := self.session.shown:
            study, result = shown.study, shown.result
            self._status.setText("Working out the curves…")
            self._runner.start(
                lambda monitor: self._sheets_of(study.case(), result, monitor),
                partial(self._show, result),
                lambda error: self._status.setText(str(error)),
            )

    def _show(self, result: Result, sheets: list[Datasheet]) -> None:
        self._status.setText(" ".join([*(sheet.verdict for sheet in sheets), METHOD]).strip())
        while len(self.plots) < len(sheets):
            self.plots.append(plot := ChartPlot())
            plot.set_colours(self.preferences.colours)
            self._column.addWidget(plot)
        for index, plot in enumerate(self.plots):
            plot.setVisible(index < len(sheets))
        for plot, sheet in zip(self.plots, sheets, strict=False):
            plot.show_chart(datasheet_chart(sheet, self.preferences.system))
        self._drawn = result
        self._show_staleness()
