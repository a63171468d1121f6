"""The two optima side by side, what each costs the other, and the trade-off between them."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QStackedLayout, QTextBrowser

from core.models.base import OBJECTIVES
from core.studies.commands.sweep import study_at
from core.studies.evaluator import DesignPicture
from core.studies.reporting.quantities import differences, is_key_figure, objective_label, quantities
from core.studies.result import Comparison, Result
from core.studies.run import SolvedStudy
from gui import markup, widgets
from gui.plots.chart import ChartPlot
from gui.plots.field import FieldPlot, shared_frame, shared_levels
from gui.plots.studies import cost_chart, trade_off_chart
from gui.plots.veil import grey_out
from gui.state.jobs import JobRunner, in_subprocess
from gui.state.preferences import Preferences
from gui.state.session import Session
from gui.state.tasks import pictures_of
from gui.views.base import TabView


class CompareView(TabView):
    opened = Signal()

    def __init__(self, session: Session, preferences: Preferences, compare: Callable[[], None]) -> None:
        super().__init__(session, preferences)
        self._runner = JobRunner(self)
        self._pictured: tuple[SolvedStudy, list[DesignPicture]] | None = None
        self.fields = [FieldPlot(), FieldPlot()]
        self.pareto_plot = ChartPlot()
        self.fields[0].has_bar = False
        for plot in self.fields:
            plot.has_key = False
            plot.hide_axes()
        self.summary = widgets.label(wrap=True, bold=True)
        self._outdated = widgets.label(wrap=True)
        self._outdated.setText("These are for earlier inputs. Press Compare again.")
        self.table = QTextBrowser()
        self.table.setAccessibleName("Differences")
        self.table.setTabChangesFocus(True)
        self.table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.pareto_plot.picked.connect(self._open)
        self._chart = widgets.Chooser(
            {0: "Trade-off", 1: "Running cost"}, "Which chart to show.", lambda _: self.redraw()
        )
        below = widgets.row((self.table, 1), (widgets.column(self._chart, self.pareto_plot), 1))
        self._content = widgets.container(
            widgets.column((widgets.row((self.fields[0], 5), (self.fields[1], 6)), 10), self.summary, (below, 9))
        )
        self._pages = QStackedLayout(self)
        words = (
            "The shape with the coolest hot spot is seldom the one that is best for the other objective.\n"
            "Compare finds both, and every design between them that is worth having."
        )
        self._pages.addWidget(widgets.invitation(words, widgets.button("Compare", "Find both optima.", compare)))
        self._pages.addWidget(widgets.container(widgets.column(self._outdated, (self._content, 1), margin=4)))
        session.comparison_changed.connect(self.invalidate)
        session.form_changed.connect(self._show_status)
        session.staleness_changed.connect(self._show_status)

    def _show_status(self) -> None:
        record = self.session.comparison
        stale = record is not None and not self.session.form.asks_the_same_as(record.study)
        self._outdated.setVisible(stale)
        grey_out(self._content, stale or self.session.state.is_typing)

    def redraw(self) -> None:
        record = self.session.comparison
        if record and isinstance(comparison := record.outcome, Comparison):
            self._show_table(comparison)
            self._show_chart(comparison)
            self._find_fields(record, comparison)
        else:
            self._runner.drop()
            self._pages.setCurrentIndex(0)

    def _show_table(self, comparison: Comparison) -> None:
        self._pages.setCurrentIndex(1)
        self._show_status()
        summary = comparison.summary
        if len(comparison.front) > 1:
            summary += " Click a point to open its design."
        self.summary.setText(summary)
        headings = ("Best for", "Hottest point", self.session.model.entransy_noun.capitalize(), "Change")
        wanted = {
            q.label
            for result in (comparison.mtd, comparison.entransy)
            for q in quantities(result)
            if is_key_figure(q, result)
        }
        rows = differences(comparison.mtd, comparison.entransy, self.preferences.system)
        rows = list({row[0]: row for row in rows if row[0] in wanted}.values())
        self.table.setHtml(f"<small>{markup.table(headings, rows, self.preferences.colours)}</small>")

    def _show_chart(self, comparison: Comparison) -> None:
        by_cost = bool(comparison.against_cost and self._chart.value)
        self._chart.setVisible(bool(comparison.against_cost))
        system = self.preferences.system
        chart = cost_chart(comparison.against_cost, system) if by_cost else trade_off_chart(comparison, system)
        self.pareto_plot.show_chart(replace(chart, title="") if comparison.against_cost else chart)

    def _find_fields(self, record: SolvedStudy, comparison: Comparison) -> None:
        for plot, objective in zip(self.fields, OBJECTIVES, strict=True):
            label = objective_label(self.session.model, objective)
            plot.set_title(f"Best for the {label[0].lower()}{label[1:]}")
        if self._pictured and self._pictured[0] is record:
            self._show_fields(self._pictured)
            return

        def done(drawn: list[DesignPicture | str]) -> None:
            self._show_fields((record, [picture for picture in drawn if isinstance(picture, DesignPicture)]))

        if self._pictured:
            self._show_fields((record, []))
        self._pictured = None
        work = in_subprocess(pictures_of, record.study, [comparison.mtd, comparison.entransy])
        self._runner.start(work, done, lambda error: self.summary.setText(str(error)))

    def _show_fields(self, pictured: tuple[SolvedStudy, list[DesignPicture]]) -> None:
        self._pictured = pictured
        pictures = pictured[1]
        system = self.preferences.system
        levels = shared_levels(pictures, system) if len(pictures) == 2 else None
        for index, plot in enumerate(self.fields):
            plot.frame = shared_frame(pictures, system)
            plot.show_picture(pictures[index] if levels is not None else None, system, levels=levels)

    def _open(self, result: Result) -> None:
        session, record = self.session, self.session.comparison
        assert record
        same = session.form.asks_the_same_as(record.study) and not result.varied
        session.open_design(study_at(record.study, result), result, session.form if same else None)
        self.opened.emit()
