"""A plot's title, legend and colour bar. Each paints itself whole, which is far quicker than an item for each part."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import pyqtgraph as pg
from pyqtgraph.graphicsItems.ScatterPlotItem import drawSymbol
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QFontMetricsF, QPainter, QPen

from gui.plots.artwork import pen

_SAMPLE = 24  # The width of a legend's line or marker, in pixels.
_GAP = 14  # Pixels between a legend's entries.
_BAR = 14  # The colour bar's width, in pixels.


class Title(pg.GraphicsWidget):
    def __init__(self) -> None:
        super().__init__()
        self.show_text("", "")

    def show_text(self, text: str, ink: str) -> None:
        self._text, self._ink = text, ink
        self.setFixedHeight(QFontMetricsF(self.font()).height() + 6 if text else 0)
        self.update()

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setFont(self.font())
        painter.setPen(QColor(self._ink))
        text = QFontMetricsF(self.font()).elidedText(self._text, Qt.TextElideMode.ElideRight, self.width())
        painter.drawText(self.rect(), Qt.AlignmentFlag.AlignHCenter, text)


@dataclass(frozen=True)
class LegendEntry:
    """A name with its `line`, its marker, or both."""

    name: str
    line: QPen | None = None
    symbol: str = ""
    size: float = 0
    fill: QColor | None = None
    edge: QPen | None = None


class Legend(pg.GraphicsWidget):
    """Entries in centred rows, as many as the width needs."""

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[LegendEntry] = []
        self._ink = ""
        self.setFixedHeight(0)

    def show_entries(self, entries: Sequence[LegendEntry], ink: str) -> None:
        self.entries = [entry for entry in entries if entry.name]
        self._ink = ink
        self.resizeEvent(None)
        self.update()

    def resizeEvent(self, _: object) -> None:
        self.setFixedHeight(len(self._rows()) * self._row_height)

    @property
    def _row_height(self) -> float:
        return QFontMetricsF(self.font()).height() + 4

    def _width_of(self, entry: LegendEntry) -> float:
        return _SAMPLE + 4 + QFontMetricsF(self.font()).horizontalAdvance(entry.name) + _GAP

    def _rows(self) -> list[list[LegendEntry]]:
        rows: list[list[LegendEntry]] = []
        for entry in self.entries:
            if rows and sum(map(self._width_of, [*rows[-1], entry])) - _GAP <= self.width():
                rows[-1].append(entry)
            else:
                rows.append([entry])
        return rows

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setFont(self.font())
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        height = self._row_height
        for number, row in enumerate(self._rows()):
            left = max(0, (self.width() + _GAP - sum(map(self._width_of, row))) / 2)
            for entry in row:
                _paint_sample(painter, entry, QPointF(left + _SAMPLE / 2, (number + 0.5) * height))
                painter.setPen(QColor(self._ink))
                place = QRectF(left + _SAMPLE + 4, number * height, self._width_of(entry), height)
                painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, entry.name)
                left += self._width_of(entry)


def _paint_sample(painter: QPainter, entry: LegendEntry, centre: QPointF) -> None:
    painter.save()
    painter.translate(centre)
    if entry.line:
        painter.setPen(entry.line)
        painter.drawLine(QPointF(-_SAMPLE / 2, 0), QPointF(_SAMPLE / 2, 0))
    if entry.fill is not None:
        drawSymbol(painter, entry.symbol, entry.size, entry.edge or pg.mkPen(None), QBrush(entry.fill))
    painter.restore()


class ColourBar(pg.GraphicsWidget):
    """Bands of equal height from the bottom up, with a label at as many of their edges as fit."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[object, ...] = ()
        self.show_bands([], [], "", "")

    def show_bands(self, colours: Sequence[QColor], labels: Sequence[str], name: str, ink: str) -> None:
        if (colours, labels, name, ink) == self._shown:
            return
        self._shown = colours, labels, name, ink
        self._colours, self._labels, self._name, self._ink = colours, labels, name, ink
        metrics = QFontMetricsF(self.font())
        widest = max(map(metrics.horizontalAdvance, labels), default=0)
        self.setFixedWidth(round(_BAR + 20 + widest + metrics.height()) if colours else 0)
        self.update()

    def paint(self, painter: QPainter, *_: Any) -> None:
        if not self._colours:
            return
        line = QFontMetricsF(self.font()).height()
        painter.translate(10, 0)
        top, bottom = line / 2, self.height() - 2 * line
        band = (bottom - top) / len(self._colours)
        for index, colour in enumerate(self._colours):
            painter.fillRect(QRectF(0, top, _BAR, bottom - top - index * band), colour)
        painter.setFont(self.font())
        painter.setPen(pen(self._ink))
        for index in range(0, len(self._labels), 1 + int(1.2 * line / max(band, 1))):
            y = bottom - index * band
            painter.drawLine(QPointF(_BAR, y), QPointF(_BAR + 3, y))
            place = QRectF(_BAR + 6, y - line, self.width(), 2 * line)
            painter.drawText(place, Qt.AlignmentFlag.AlignVCenter, self._labels[index])
        painter.translate(self.width() - 10 - line, self.height())
        painter.rotate(-90)
        painter.drawText(QRectF(0, 0, self.height(), line), Qt.AlignmentFlag.AlignCenter, self._name)
