"""Charts as plain data, and the plots that draw them: lines and maps."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent

from core.exports.tables import Table
from core.geometry.shapes import Array
from core.geometry.symmetry import Symmetry
from gui.plots.artwork import Artwork, banded, levels_between
from gui.plots.bands import BandPlot
from gui.plots.keys import LegendEntry

Style = Literal["line", "dashed", "joined", "dots", "star", "diamond", "ring", "cross"]
_STEP_OF_KEY = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}
# Each style's symbol, and its size in pixels.
_MARKERS = {
    "joined": ("o", 7),
    "dots": ("o", 5),
    "star": ("star", 17),
    "diamond": ("d", 12),
    "ring": ("o", 16),
    "cross": ("x", 9),
}
_MOST_MARKERS = 400  # A line of more points than this has no markers.
_MOST_THICK = 1500  # A line of more points than this is one pixel wide, which is far quicker to paint.


@dataclass(frozen=True)
class ChartAxis:
    name: str
    log: bool = False
    whole: bool = False

    def placed(self, values: Any) -> Array:
        values = np.array(values, float)
        return np.log10(np.where(values > 0, values, np.nan)) if self.log else values

    def value_at(self, place: float) -> float:
        return 10**place if self.log else place


@dataclass(frozen=True)
class Series:
    """`colour` is an objective's name, a colour, or empty for ink. A click reports the nearest of `items`."""

    name: str
    x: Sequence[Any]
    y: Sequence[Any]
    style: Style = "line"
    colour: str = ""
    items: Sequence[Any] = ()


@dataclass(frozen=True)
class GridValues:
    """Values over a grid, by x and then y, with NaN where there are none."""

    name: str
    x: Sequence[float]
    y: Sequence[float]
    values: Array


@dataclass(frozen=True)
class Chart:
    """Values above `cutoff` are left out of the range that is shown."""

    title: str
    x: ChartAxis
    y: ChartAxis
    series: list[Series] = field(default_factory=list)
    surface: GridValues | None = None
    cutoff: float | None = None


def surface_artwork(chart: Chart) -> Artwork | None:
    surface = chart.surface
    if not surface:
        return None
    x, y = chart.x.placed(surface.x), chart.y.placed(surface.y)
    order = np.ix_(np.argsort(x), np.argsort(y))
    points = np.stack(np.meshgrid(x, y, indexing="ij"), axis=-1)[order].reshape(-1, 2)
    values, index = surface.values[order].ravel(), np.arange(len(points)).reshape(len(x), len(y))
    a, b, c, d = index[:-1, :-1], index[1:, :-1], index[1:, 1:], index[:-1, 1:]
    triangles = np.concatenate([np.stack(corners, axis=-1).reshape(-1, 3) for corners in ((a, b, c), (a, c, d))])
    triangles = triangles[np.isfinite(values[triangles]).all(axis=1)]
    if not len(triangles):
        return None
    low, high = np.nanmin(values), np.nanmax(values)
    if chart.cutoff is None:
        levels = levels_between(low, high)
    else:
        # Close levels near the bottom show up the minima, however shallow.
        levels = low + (min(high, chart.cutoff) - low + 1e-9 * low) * np.linspace(0, 1, 13) ** 2.5
        decade = 10.0 ** (np.floor(np.log10(low)) - 3)
        levels = np.unique(np.round(levels / decade)) * decade
        if len(levels) < 2:
            levels = levels_between(low, high)
    return banded(points, triangles, np.nan_to_num(values), levels, Symmetry(), isolines=True)


def _extent(values: Array) -> tuple[float, float]:
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    if high - low > 1e-9 * abs(high):
        return low, high
    padding = 0.01 * abs(high) or 1.0
    return low - padding, high + padding


def _pickable_points(chart: Chart) -> list[tuple[float, float, Any]]:
    points = (point for series in chart.series for point in zip(series.x, series.y, series.items, strict=False))
    return [(x, y, item) for x, y, item in points if not _is_nan(y)]


def _is_nan(value: Any) -> bool:
    return isinstance(value, float) and math.isnan(value)


def _blank_if_nan(value: Any) -> Any:
    return None if _is_nan(value) else value


def _items(entry: LegendEntry, x: Array, y: Array) -> Iterator[Any]:
    if entry.line:
        yield pg.PlotCurveItem(x, y, pen=entry.line, connect="finite")
    if entry.symbol:
        known = np.isfinite(x + y)
        looks = {"symbol": entry.symbol, "size": entry.size, "brush": entry.fill, "pen": entry.edge}
        yield pg.ScatterPlotItem(x[known], y[known], **looks)


class ChartPlot(BandPlot):
    """`picked` gives the item of the nearest point to a click, and `clicked` the place of a click far from any."""

    picked = Signal(object)
    clicked = Signal(float, float)

    def __init__(self) -> None:
        super().__init__()
        self.chart: Chart | None = None
        self._drawn: list[Any] = []
        self._cursor = -1
        self._ring = pg.ScatterPlotItem(size=20, brush=None, pen=pg.mkPen("#00c48c", width=2))
        self.box.addItem(self._ring, ignoreBounds=True)
        self.box.disableAutoRange()
        self.scene().sigMouseClicked.connect(self._click)

    def build_chart(self, make: Callable[[], Chart]) -> None:
        """Work a chart out away from the window's thread, and then show it."""

        def with_artwork() -> tuple[Chart, Artwork | None]:
            chart = make()
            return chart, surface_artwork(chart)

        self.build(with_artwork, lambda made: self.draw(*made))

    def show_chart(self, chart: Chart) -> None:
        self.build_chart(lambda: chart)

    def draw(self, chart: Chart, artwork: Artwork | None) -> None:
        self.chart = chart
        self._cursor = -1
        self._ring.clear()
        self.set_title(chart.title)
        for axis, scale in ((self.x_axis, chart.x), (self.y_axis, chart.y)):
            self.name_axis(axis, scale.name, log=scale.log, whole=scale.whole)
        self.show_grid(x=not artwork, y=not artwork)
        self.show_artwork(artwork, chart.surface.name if chart.surface else "")
        shown = [series for series in chart.series if len(series.x)]
        entries = [self._entry_of(series) for series in shown]
        for item in self._drawn:
            self.box.removeItem(item)
        self._drawn = [
            item
            for series, entry in zip(shown, entries, strict=True)
            for item in _items(entry, chart.x.placed(series.x), chart.y.placed(series.y))
        ]
        for item in self._drawn:
            self.box.addItem(item, ignoreBounds=True)
        self.legend.show_entries(entries, self.colours.ink)
        self.fit()
        self.update_layout()

    def _entry_of(self, series: Series) -> LegendEntry:
        colour = series.colour if series.colour.startswith("#") else self.colours.of(series.colour)
        line, is_dense = None, len(series.x) > _MOST_MARKERS
        if series.style in ("line", "dashed", "joined"):
            dashes = Qt.PenStyle.DashLine if series.style == "dashed" else Qt.PenStyle.SolidLine
            line = pg.mkPen(
                colour, width=1 if len(series.x) > _MOST_THICK else 1.8 * self.devicePixelRatioF(), style=dashes
            )
        if series.style not in _MARKERS or (line and is_dense):
            return LegendEntry(series.name, line)
        if series.style == "ring":
            fill, edge = QColor(0, 0, 0, 0), pg.mkPen(colour, width=2)
        elif series.style == "diamond":
            fill, edge = QColor(self.colours.paper), pg.mkPen(colour, width=2)
        else:
            fill, edge = QColor(colour), pg.mkPen(self.colours.paper, width=0.8)
        return LegendEntry(series.name, line, *_MARKERS[series.style], fill, edge)

    def fit(self) -> None:
        if not (chart := self.chart):
            return
        drawn: list[Series | GridValues] = [chart.surface] if chart.surface else [*chart.series]
        x, y = (
            np.concatenate([scale.placed(getattr(d, name)) for d in drawn] or [np.empty(0)])
            for name, scale in (("x", chart.x), ("y", chart.y))
        )
        if chart.cutoff and not chart.surface:
            y = np.minimum(y, chart.cutoff)
        if np.isfinite(x).any() and np.isfinite(y).any():
            self.box.setRange(xRange=_extent(x), yRange=_extent(y), padding=0.03 if chart.surface else 0.07)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """The arrows go from point to point, and Enter picks one."""
        chart, step = self.chart, _STEP_OF_KEY.get(Qt.Key(event.key()))
        points = _pickable_points(chart) if chart else []
        if chart and points and step:
            self._cursor = min(max(self._cursor + step, 0), len(points) - 1)
            x, y, _ = points[self._cursor]
            self._ring.setData(chart.x.placed([x]), chart.y.placed([y]))
        elif self._cursor >= 0 and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.picked.emit(points[self._cursor][2])
        else:
            super().keyPressEvent(event)

    def _click(self, event: Any) -> None:
        chart = self.chart
        if not chart or event.button() != Qt.MouseButton.LeftButton:
            return
        if not self.box.sceneBoundingRect().contains(event.scenePos()):
            return
        place, (per_x, per_y) = self.box.mapSceneToView(event.scenePos()), self.box.viewPixelSize()
        nearest, item = 30.0, None
        for series in (series for series in chart.series if len(series.items)):
            pixels = np.hypot(
                (chart.x.placed(series.x) - place.x()) / per_x, (chart.y.placed(series.y) - place.y()) / per_y
            )
            index = int(np.nan_to_num(pixels, nan=np.inf).argmin())
            if pixels[index] < nearest:
                nearest, item = pixels[index], series.items[index]
        if item is not None:
            self.picked.emit(item)
        else:
            self.clicked.emit(chart.x.value_at(place.x()), chart.y.value_at(place.y()))

    def table(self) -> Table:
        if not (chart := self.chart):
            return [["Series"]]
        if surface := chart.surface:
            cells = (
                (x, y, float(surface.values[i, j])) for i, x in enumerate(surface.x) for j, y in enumerate(surface.y)
            )
            return [[chart.x.name, chart.y.name, surface.name], *([x, y, _blank_if_nan(v)] for x, y, v in cells)]
        rows = ([s.name, x, _blank_if_nan(y)] for s in chart.series for x, y in zip(s.x, s.y, strict=True))
        return [["Series", chart.x.name, chart.y.name], *rows]
