"""The worst rise within the dimension tolerance, and what matters most."""

from collections.abc import Callable

from PySide6.QtWidgets import QStackedLayout

from core.values.numbers import percent
from gui import widgets
from gui.plots.effects import EffectsPlot
from gui.plots.veil import grey_out
from gui.state.preferences import Preferences
from gui.state.session import Session
from gui.views.base import TabView


class SensitivityView(TabView):
    def __init__(self, session: Session, preferences: Preferences, ask_for_tolerance: Callable[[], None]) -> None:
        super().__init__(session, preferences)
        self.plot = EffectsPlot()
        self.summary = widgets.label(wrap=True, bold=True)
        words = (
            "An optimum can sit on a sharp point, where a small error in machining costs a lot.\n"
            "Give a dimension tolerance, and an optimized or given design shows its worst rise and what matters most."
        )
        self._pages = QStackedLayout(self)
        go = widgets.button("Give a tolerance", "Go to the dimension tolerance in the form.", ask_for_tolerance)
        self._pages.addWidget(widgets.invitation(words, go))
        content = widgets.container(widgets.column(self.summary, (self.plot, 1), margin=4))
        self._pages.addWidget(content)
        session.shown_changed.connect(self.invalidate)
        session.staleness_changed.connect(lambda: grey_out(content, session.is_stale))
        grey_out(content, session.is_stale)

    def redraw(self) -> None:
        found = self.session.shown.result.robustness if self.session.shown else None
        self._pages.setCurrentIndex(0 if found is None else 1)
        if found:
            self.summary.setText(
                "With every dimension at the worst end of its tolerance, "
                f"the hottest rise is {percent(found.worst - 1)} higher."
            )
            self.plot.show_effects(found.effects)
