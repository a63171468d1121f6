"""The bar chart of which dimensions and inputs move the hottest rise most."""

import pyqtgraph as pg
from PySide6.QtGui import QColor

from core.exports.tables import Table
from core.studies.checks.robustness import INPUT_CHANGE
from core.studies.result import Effect
from gui.plots.base import Plot
from gui.plots.keys import LegendEntry

_CHANGE = "Change in the hottest rise [%]"


def _name(effect: Effect) -> str:
    return f"{effect.label}, {'± tolerance' if effect.is_dimension else f'±{INPUT_CHANGE:.0%}'}"


class EffectsPlot(Plot):
    def __init__(self) -> None:
        super().__init__()
        self._effects: list[Effect] = []
        self.box.invertY()
        self.box.setMouseEnabled(False, False)

    def show_effects(self, effects: list[Effect]) -> None:
        self._effects = effects
        self.clear()
        entries = []
        for name, side, colour in (("Lower", -1, self.colours.entransy), ("Higher", 1, self.colours.mtd)):
            changes = [100 * (effect.lower if side < 0 else effect.higher) for effect in effects]
            places = [index + 0.19 * side for index in range(len(effects))]
            bars = pg.BarGraphItem(x0=0, x1=changes, y=places, height=0.36, brush=colour, pen=pg.mkPen(None))
            self.box.addItem(bars)
            entries.append(LegendEntry(f"{name} than designed", symbol="s", size=12, fill=QColor(colour)))
        self.legend.show_entries(entries, self.colours.ink)
        self.box.addItem(pg.InfiniteLine(0, pen=self.colours.faint))
        names = list(map(_name, effects))
        self.y_axis.setTicks([list(enumerate(names))])
        self.y_axis.setWidth(max(map(self.fontMetrics().horizontalAdvance, names)) + 16)
        self.name_axis(self.x_axis, _CHANGE)
        self.show_grid(x=True, y=False)
        self.fit()

    def table(self) -> Table:
        rows = ([_name(effect), 100 * effect.lower, 100 * effect.higher] for effect in self._effects)
        return [["Input", f"Lower: {_CHANGE}", f"Higher: {_CHANGE}"], *rows]
