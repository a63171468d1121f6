"""Both objectives against a design variable, or as maps over two."""

from typing import Any

from core.models.base import Method
from core.studies.analyses.curves import Curve, curve, plotted, ratios
from core.studies.evaluator import DesignPicture
from core.studies.reporting.quantities import METHODS
from core.studies.result import Result
from gui import widgets
from gui.plots.chart import ChartPlot
from gui.plots.studies import curve_charts
from gui.plots.veil import grey_out
from gui.state.jobs import JobRunner, in_subprocess
from gui.state.preferences import Preferences
from gui.state.session import Session
from gui.views.base import TabView

CurveChoice = tuple[tuple[str, ...], tuple[Method, ...]]
"""The variables to plot against, and the methods to solve by."""


class CurvesView(TabView):
    def __init__(self, session: Session, preferences: Preferences) -> None:
        super().__init__(session, preferences)
        self._runner = JobRunner(self)
        self._method = ""
        self._drawn: tuple[Result, tuple[str, ...]] | None = None
        self.against = widgets.Chooser({}, "The variables to plot against. The others stay as they are.", self._chosen)
        self._status = widgets.label(wrap=True)
        self.plots = [ChartPlot(), ChartPlot()]
        for plot in self.plots:
            plot.picked.connect(session.set_variables)
            plot.clicked.connect(self._open_at)
        self._plots = widgets.container(widgets.column(*self.plots))
        top = widgets.row(widgets.label("Against"), self.against, (self._status, 1))
        self.setLayout(widgets.column(top, (self._plots, 1), margin=4))
        session.shown_changed.connect(self.invalidate)
        session.staleness_changed.connect(self._show_staleness)
        session.scheduler.solves.busy_changed.connect(self._yield_to_solver)

    def _show_staleness(self) -> None:
        shown, choice = self.session.shown, self.against.value
        is_drawn = bool(shown and choice and self._drawn == (shown.result, choice[0]))
        grey_out(self._plots, self.session.is_stale or not is_drawn)

    def _chosen(self, _: CurveChoice) -> None:
        self.redraw()

    def _yield_to_solver(self) -> None:
        if self.session.scheduler.solves.busy:
            self._runner.drop()
        else:
            self.invalidate()

    def redraw(self) -> None:
        session, shown = self.session, self.session.shown
        self._show_staleness()
        if not shown or shown.picture is None or session.scheduler.solves.busy:
            return
        case = shown.picture.case if isinstance(shown.picture, DesignPicture) else shown.study.case()
        variables, theory_only = ratios(case), shown.result.other_method is None and case.method == "theory"
        methods: tuple[Method, ...] = ("theory",) if theory_only else ("theory", "fem")
        choices: dict[CurveChoice, str] = {}
        if len(variables) > 1:
            pair = variables[0].name, variables[1].name
            both = f"{variables[0].label} and {variables[1].label.lower()}"
            own_first = sorted(methods, key=lambda method: method != case.method)
            choices = {(pair, (method,)): f"{both}, by {METHODS[method].lower()}" for method in own_first}
        lines: dict[CurveChoice, str] = {((v.name,), methods): v.label for v in plotted(case)}
        # A map is the better picture of two free variables, but by finite elements it is slow to come.
        is_mapped = sum(v.default is None for v in variables) > 1 and case.method == "theory"
        if self._method != case.method:
            self._method = case.method
            self.against.offer({})
        self.against.offer(choices | lines if is_mapped else lines | choices)

        names, methods = self.against.value
        known = {c.method: c for c in session.curves if tuple(c.names) == names}
        if found := [known[method] for method in methods if method in known]:
            for plot, chart in zip(self.plots, curve_charts(found, shown.result, self.preferences.system), strict=True):
                plot.show_chart(chart)
            self._drawn = shown.result, names
        self._show_staleness()
        missing = next((method for method in methods if method not in known), None)
        hint = "Click to open a design."
        if case.method not in methods:
            hint += " The theory's best place can differ."
        self._status.setText(f"Solving by {METHODS[missing].lower()}…" if missing else hint)
        if missing is None:
            self._runner.drop()
            return

        def done(made: Curve) -> None:
            if session.shown and session.shown.result is shown.result:
                session.curves.append(made)
                self.invalidate()

        work = in_subprocess(curve, case, shown.result.design, list(names), missing)
        self._runner.start(work, done, lambda error: self._status.setText(str(error)))

    def _open_at(self, *place: Any) -> None:
        if self.against.value:
            counts = {variable.name for variable in self.session.model.variables if variable.step}
            pairs = zip(self.against.value[0], place, strict=False)
            self.session.set_variables({name: round(v) if name in counts else float(f"{v:.5g}") for name, v in pairs})
