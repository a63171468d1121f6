"""The designs kept from every tab: a table to sort and rename in, and their shapes and figures overlaid."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QModelIndex, Qt
from PySide6.QtWidgets import QSplitter, QStackedLayout, QTableView, QWidget

from core.errors import InputError
from core.exports.export import FORMATS, TABLES
from core.exports.tables import results_table, write_csv, write_xlsx
from core.monitor import Monitor
from core.projects.project import Kept
from core.storage import replacing
from core.studies.evaluator import Evaluator
from core.studies.reporting.quantities import objective_quantities, with_unit
from core.values.units import LENGTH, System
from gui import widgets
from gui.plots.chart import Chart, ChartAxis, ChartPlot, Series
from gui.plots.studies import figures_series
from gui.rows import table_view
from gui.shell.kept_rows import KeptRows
from gui.state.jobs import JobRunner
from gui.state.preferences import SERIES, Preferences
from gui.state.workspace import Workspace


class DesignsTab(QWidget):
    def __init__(self, workspace: Workspace, preferences: Preferences, reopen: Callable[[Kept], None]) -> None:
        super().__init__()
        self._workspace, self._preferences, self._reopen = workspace, preferences, reopen
        self._runner = JobRunner(self)
        self.rows = KeptRows(workspace, preferences, self)
        self.table = table_view(self.rows, "Kept designs")
        self.table.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.table.setSortingEnabled(True)
        self.table.setEditTriggers(QTableView.EditTrigger.DoubleClicked | QTableView.EditTrigger.EditKeyPressed)
        self.table.activated.connect(self._activated)
        self.table.selectionModel().selectionChanged.connect(self._overlay)
        widgets.on_delete_key(self.table, self.delete)
        self.shapes, self.figures = ChartPlot(), ChartPlot()
        self.shapes.box.setAspectLocked(True)
        self._needing_one = [
            widgets.button("Reopen", "Show the selected design in its own tab.", self.reopen),
            widgets.button("Rename", "Give the selected design another name (F2).", self._rename),
            widgets.button("Delete", "Remove the selected designs. Undo brings them back.", self.delete),
        ]
        export = widgets.button("Export table…", "Save every kept design as Excel or CSV.", self._export)
        hint = widgets.faint("Designs with the same size, heat and cooling are ranked. Select several to overlay them.")
        split = QSplitter(Qt.Orientation.Vertical)
        split.addWidget(self.table)
        split.addWidget(widgets.container(widgets.row(self.shapes, self.figures)))
        split.setSizes([220, 420])
        self._pages = QStackedLayout(self)
        self._pages.addWidget(widgets.invitation("Press Keep beside any result, and it will be listed here."))
        top = widgets.row(*self._needing_one, (hint, 1), export)
        self._pages.addWidget(widgets.container(widgets.column(top, (split, 1), margin=6)))
        workspace.kept_changed.connect(self.refresh)
        preferences.changed.connect(self.refresh)
        self.refresh()

    def refresh(self) -> None:
        row = self.table.currentIndex().row()
        self.rows.refresh()
        self._pages.setCurrentIndex(1 if self._workspace.kept else 0)
        self.rows.fit_columns(self.table)
        self.table.setColumnWidth(len(self.rows.headings) - 1, 120)  # It takes whatever is left.
        self.table.selectRow(min(max(row, 0), len(self._workspace.kept) - 1))
        self._overlay()

    def _selected(self) -> list[int]:
        return [self.rows.order[index.row()] for index in self.table.selectionModel().selectedRows()]

    def reopen(self) -> None:
        if selected := self._selected():
            self._reopen(self._workspace.kept[selected[0]])

    def _activated(self, _: QModelIndex) -> None:
        if self.table.state() != QTableView.State.EditingState:
            self.reopen()

    def _rename(self) -> None:
        self.table.edit(self.table.currentIndex().siblingAtColumn(0))

    def delete(self) -> None:
        if gone := set(self._selected()):
            left = [kept for index, kept in enumerate(self._workspace.kept) if index not in gone]
            self._workspace.change_kept("deleting designs", left)

    def _overlay(self) -> None:
        everything, system = self._workspace.kept, self._preferences.system
        selected = self._selected()[: len(SERIES)]
        chosen = [everything[index] for index in selected]
        for action in self._needing_one:
            action.setEnabled(bool(chosen))
        if not chosen:
            return
        for plot in (self.shapes, self.figures):
            plot.set_colours(self._preferences.colours)
        problems, peers = self.rows.ranking.problems, self.rows.ranking.of(selected[0])
        series = [figures_series("Same problem", peers if len(peers) > 1 else [], system, "dots", "#8a9099")]
        series += [
            figures_series(everything[index].name[:40], [everything[index].result], system, "star", colour)
            for index, colour in zip(selected, SERIES, strict=False)
            if problems[index] == problems[selected[0]]
        ]
        x, y = (ChartAxis(quantity.heading(system)) for quantity in objective_quantities(chosen[0].result))
        self.figures.show_chart(Chart(f"The designs for problem {problems[selected[0]] + 1}", x, y, series))
        self._runner.start(
            lambda monitor: _shapes(chosen, system, monitor),
            self.shapes.show_chart,
            lambda error: self.shapes.show_chart(Chart(str(error)[:70], ChartAxis("x"), ChartAxis("y"))),
        )

    def _export(self) -> None:
        formats = {extension: FORMATS[extension] for extension in reversed(TABLES)}
        if path := widgets.ask_to_save(self, "Export the designs", "designs", formats):
            table = results_table([(kept.name, kept.result) for kept in self._workspace.kept], self._preferences.system)
            try:
                with replacing(path) as scratch:
                    write = write_csv if path.suffix.lower() == ".csv" else write_xlsx
                    write(scratch, table)
            except InputError as error:
                widgets.tell(self, "Not exported", str(error))


def _shapes(chosen: list[Kept], system: System, monitor: Monitor) -> Chart:
    """Return the outlines at their real sizes. A dimensionless design is 100 mm across."""
    series, unit = [], LENGTH.unit(system)
    for kept, colour in zip(chosen, SERIES, strict=False):
        evaluator = Evaluator(kept.study, monitor)
        drawing = evaluator.drawing(kept.result.design)
        metres = evaluator.case.scale.metres if evaluator.case.scale else 0.1 / drawing.across
        points = np.concatenate([np.vstack([edge, (np.nan, np.nan)]) for edge in drawing.edges()])
        x, y = LENGTH.from_inner(metres * points.T, unit).tolist()
        series.append(Series(kept.name[:40], x, y, "line", colour))
    nominal = "" if all(kept.result.physical for kept in chosen) else ": a dimensionless one is drawn 100 mm across"
    return Chart(f"Shapes{nominal}", ChartAxis(with_unit("x", unit)), ChartAxis(with_unit("y", unit)), series)
