"""A plot of artwork, with its colour bar."""

from collections.abc import Callable
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSize, Qt, QTimer
from PySide6.QtGui import QImage, QPainter, QTransform

from core.monitor import Monitor
from core.values.numbers import rounded
from gui.plots.artwork import Artwork
from gui.plots.base import Plot
from gui.state.jobs import JobRunner

# Artwork of more points than this is painted in a worker, and the window shows that picture.
_PAINTED_DIRECTLY = 40_000


class _ArtworkItem(pg.GraphicsObject):
    def __init__(self, owner: Plot) -> None:
        super().__init__()
        self._owner = owner
        self._runner = JobRunner(owner)
        self.artwork: Artwork | None = None
        self._picture: tuple[QImage, QTransform] | None = None
        self._wanted: tuple[QTransform, QSize] | None = None

    def show_artwork(self, artwork: Artwork | None) -> None:
        self.prepareGeometryChange()
        self.artwork = artwork
        if artwork is None or artwork.cost <= _PAINTED_DIRECTLY:
            self._picture = self._wanted = None
            self._runner.drop()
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

        self._runner.start(work, done, let_finish=True)


class BandPlot(Plot):
    def __init__(self) -> None:
        super().__init__()
        self._runner = JobRunner(self)
        self._item = _ArtworkItem(self)
        self.box.addItem(self._item, ignoreBounds=True)
        self.has_bar = True

    @property
    def artwork(self) -> Artwork | None:
        return self._item.artwork

    def build(self, make: Callable[[], Any], show: Callable[[Any], None], *, is_quick: bool = False) -> None:
        """Make the artwork in a worker, or at once if it is for paper or takes hardly longer than handing it over."""
        if self.parent() is None or (is_quick and not self._runner.busy):
            show(make())
        else:
            self._runner.start(lambda _: make(), show, let_finish=True)

    def show_artwork(self, artwork: Artwork | None, name: str = "", *, log: bool = False) -> None:
        self._item.show_artwork(artwork)
        if artwork and self.has_bar:
            if log:
                labels = [rounded(float(10**level), 3) for level in artwork.levels]
            else:
                labels = [rounded(float(level), 7) for level in artwork.levels]
            self.bar.show_bands([colour for _, colour in artwork.fills], labels, name, self.colours.ink)
        else:
            self.bar.show_bands([], [], "", "")
