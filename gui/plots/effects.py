"""The bar chart of which dimensions and inputs move the hottest rise most."""

import pyqtgraph as pg

from core.files.tables import Table
from core.studies.result import Effect
from core.studies.robustness import INPUT_CHANGE
from gui.plots.base import Plot

_CHANGE = "Change in the hottest rise [%]"


def _name(effect: Effect) -> str:
    return f"{effect.label}, {'± tolerance' if effect.is_dimension else f'±{INPUT_CHANGE:.0%}'}"


class EffectsPlot(Plot):
    def __init__(self) -> None:
        super().__init__()
        self._effects: list[Effect] = []
        self.box.invertY()
        self.box.setMouseEnabled(False, False)
        self._legend = pg.LegendItem(colCount=2, horSpacing=14)
        self.ci.addItem(self._legend, 1, 0)
        self.ci.layout.setRowStretchFactor(0, 100)

    def show_effects(self, effects: list[Effect]) -> None:
        self._effects = effects
        self.plot.clear()
        self._legend.clear()
        self._legend.setLabelTextColor(self.colours.ink)
        for name, side, colour in (("Lower", -1, self.colours.entransy), ("Higher", 1, self.colours.mtd)):
            changes = [100 * (effect.lower if side < 0 else effect.higher) for effect in effects]
            places = [index + 0.19 * side for index in range(len(effects))]
            bars = pg.BarGraphItem(x0=0, x1=changes, y=places, height=0.36, brush=colour, pen=pg.mkPen(None))
            self.plot.addItem(bars)
            self._legend.addItem(bars, f"{name} than designed")
        self.plot.addItem(pg.InfiniteLine(0, pen=self.colours.faint))
        names = list(map(_name, effects))
        self.plot.getAxis("left").setTicks([list(enumerate(names))])
        self.plot.getAxis("left").setWidth(max(map(self.fontMetrics().horizontalAdvance, names)) + 16)
        self.name_axis(self.plot.getAxis("bottom"), _CHANGE)
        self.plot.showGrid(True, False, 0.12)
        self.fit()

    def table(self) -> Table:
        rows = ([_name(effect), 100 * effect.lower, 100 * effect.higher] for effect in self._effects)
        return [["Input", f"Lower: {_CHANGE}", f"Higher: {_CHANGE}"], *rows]
