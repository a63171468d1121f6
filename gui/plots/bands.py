"""A plot of artwork, with its colour bar."""

from collections.abc import Callable
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QColor, QImage, QPainter, QTransform

from core.monitor import Monitor
from core.values.numbers import rounded
from gui.jobs import Lane
from gui.plots.artwork import Artwork
from gui.plots.base import Axis, Plot
from gui.preferences import Colours

# Artwork of more points than this is painted in a worker, and the window shows that picture.
_PAINTED_DIRECTLY = 100_000


class _ArtworkItem(pg.GraphicsObject):
    def __init__(self, owner: Plot) -> None:
        super().__init__()
        self._owner, self._lane = owner, Lane(owner)
        self.artwork: Artwork | None = None
        self._picture: tuple[QImage, QTransform] | None = None
        self._wanted: tuple[QTransform, QSize] | None = None

    def show_artwork(self, artwork: Artwork | None) -> None:
        self.prepareGeometryChange()
        self.artwork = artwork
        if artwork is None or artwork.cost <= _PAINTED_DIRECTLY:
            self._picture = self._wanted = None
            self._lane.drop()
            self.update()
        elif self._wanted:
            self._paint_in_worker()
        else:
            self.update()

    def boundingRect(self) -> QRectF:
        if not self.artwork:
            return QRectF()
        margin = 0.01 * min(self.artwork.bounds.width(), self.artwork.bounds.height())
        return self.artwork.bounds.adjusted(-margin, -margin, margin, margin)

    def paint(self, painter: QPainter, *_: Any) -> None:
        if not self.artwork:
            return
        if self._owner.on_paper or self.artwork.cost <= _PAINTED_DIRECTLY:
            self.artwork.paint(painter, seamless=self._owner.on_paper and not isinstance(painter.device(), QImage))
            return
        wanted = painter.worldTransform(), self._owner.size()
        if wanted != self._wanted:
            self._wanted = wanted
            QTimer.singleShot(0, self._owner, self._paint_in_worker)
        if self._picture:
            painter.setWorldTransform(self._picture[1].inverted()[0], True)
            painter.drawImage(0, 0, self._picture[0])

    def _paint_in_worker(self) -> None:
        if not (self.artwork and self._wanted):
            return
        artwork, (transform, size), ratio = self.artwork, self._wanted, self._owner.devicePixelRatioF()

        def work(_: Monitor) -> tuple[QImage, QTransform]:
            image = QImage(size * ratio, QImage.Format.Format_ARGB32_Premultiplied)
            image.setDevicePixelRatio(ratio)
            image.fill(Qt.GlobalColor.transparent)
            with QPainter(image) as painter:
                painter.setWorldTransform(transform)
                artwork.paint(painter)
            return image, transform

        def done(picture: tuple[QImage, QTransform]) -> None:
            self._picture = picture
            self.update()

        self._lane.start(work, done, let_finish=True)


class _Bar(pg.GraphicsObject):
    def __init__(self) -> None:
        super().__init__()
        self.colours: list[QColor] = []

    def boundingRect(self) -> QRectF:
        return QRectF(0, 0, 1, 1)

    def paint(self, painter: QPainter, *_: Any) -> None:
        for index, colour in enumerate(self.colours):
            painter.fillRect(QRectF(0, index / len(self.colours), 1, 1 - index / len(self.colours)), colour)


class BandPlot(Plot):
    def __init__(self) -> None:
        self._bar_axis = Axis("right")
        self._bar_axis.setStyle(hideOverlappingLabels=False, tickLength=4)
        super().__init__()
        self._lane = Lane(self)
        self._item, self._bar = _ArtworkItem(self), _Bar()
        self.plot.addItem(self._item, ignoreBounds=True)
        self._bar_plot = self.addPlot(0, 1, axisItems={"right": self._bar_axis}, enableMenu=False)
        self._bar_plot.addItem(self._bar)
        self._bar_plot.hideButtons()
        self._bar_plot.setMouseEnabled(False, False)
        self._bar_plot.showAxes((False, False, True, False), showValues=(False, False, True, False))
        self._bar_plot.setRange(xRange=(0, 1), yRange=(0, 1), padding=0)
        self._bar_plot.getViewBox().setFixedWidth(14)
        self._bar_plot.setContentsMargins(0, 22, 0, 34)
        self.ci.layout.setColumnStretchFactor(0, 100)
        self.has_bar = True
        self.show_artwork(None)

    @property
    def artwork(self) -> Artwork | None:
        return self._item.artwork

    def set_colours(self, colours: Colours) -> None:
        super().set_colours(colours)
        self.paint_axis(self._bar_axis)

    def build(self, make: Callable[[], Any], show: Callable[[Any], None]) -> None:
        """Make the artwork in a worker if the plot is on the screen, and at once for paper."""
        if self.parent() is None:
            show(make())
        else:
            self._lane.start(lambda _: make(), show, let_finish=True)

    def show_artwork(self, artwork: Artwork | None, name: str = "", *, log: bool = False) -> None:
        self._item.show_artwork(artwork)
        self._bar_plot.setVisible(artwork is not None and self.has_bar)
        if not (artwork and self.has_bar):
            self._bar_plot.setFixedWidth(0)
            return
        levels, stride = artwork.levels, 1 + len(artwork.levels) * 22 // max(self.height() - 60, 60)
        texts = [rounded(float(10**level if log else level), 3 if log else 7) for level in levels]
        self._bar.colours = [colour for _, colour in artwork.fills]
        self._bar.update()
        self._bar_axis.setTicks([[(i / (len(levels) - 1), text) for i, text in enumerate(texts)][::stride]])
        width = self.fontMetrics().horizontalAdvance(max(texts, key=len)) + 2 * self.fontMetrics().height()
        self._bar_axis.setWidth(width)
        self._bar_plot.setFixedWidth(width + 16)
        self.name_axis(self._bar_axis, name)
