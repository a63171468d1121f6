"""A line across a field, whose ends are dragged, or moved with the arrow keys."""

import itertools
import math
from functools import partial
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut

from core.geometry.shapes import Point
from gui.plots.field import FieldPlot

_ARROWS = {"Left": (-1, 0), "Right": (1, 0), "Up": (0, 1), "Down": (0, -1)}
_GREEN = "#00c48c"


class CutLine(QObject):
    """It starts across the part, through the hot spot or else the middle, and goes back there if the part leaves it."""

    moved = Signal()

    def __init__(self, plot: FieldPlot, *, through_hot_spot: bool = False) -> None:
        super().__init__(plot)
        self._plot = plot
        self._through_hot_spot = through_hot_spot
        self._is_wanted = False
        self._item: Any = None
        plot.reframed.connect(self._keep_on_part)
        for (key, step), shift in itertools.product(_ARROWS.items(), ("", "Shift+")):
            move = partial(self._move, step, whole=not shift)
            QShortcut(QKeySequence(shift + key), plot, move, context=Qt.ShortcutContext.WidgetShortcut)

    @property
    def ends(self) -> tuple[Point, Point] | None:
        """In the plot's units."""
        if not self._item:
            return None
        start, end = map(self._item.mapToParent, self._item.listPoints())
        return (start.x(), start.y()), (end.x(), end.y())

    def set_shown(self, wanted: bool) -> None:
        self._is_wanted = wanted
        plot = self._plot
        if self._item:
            plot.box.removeItem(self._item)
            self._item = None
        if wanted and plot.artwork and plot.picture:
            bounds, found = plot.artwork.bounds, plot.picture.field
            y = plot.factor * found.hot_spot[1] if self._through_hot_spot else bounds.center().y()
            stroke = pg.mkPen(_GREEN, width=2)
            self._item = pg.LineSegmentROI([(bounds.left(), y), (bounds.right(), y)], pen=stroke, handlePen=stroke)
            self._item.sigRegionChangeFinished.connect(self.moved)
            plot.box.addItem(self._item, ignoreBounds=True)
        self.moved.emit()

    def place(self, start: QPointF, end: QPointF, *, finish: bool = True) -> None:
        if self._item:
            first, second = self._item.getHandles()
            self._item.movePoint(first, start, finish=False)
            self._item.movePoint(second, end, finish=finish)

    def _move(self, step: tuple[int, int], *, whole: bool) -> None:
        if self.ends and self._plot.artwork:
            bounds, (start, end) = self._plot.artwork.bounds, self.ends
            shift = QPointF(step[0] * bounds.width() / 50, step[1] * bounds.height() / 50)
            start_shift = shift if whole else QPointF()
            self.place(QPointF(*start) + start_shift, QPointF(*end) + shift)

    def _keep_on_part(self) -> None:
        if self._is_wanted and self._plot.artwork:
            bounds, (start, end) = self._plot.artwork.bounds, self.ends or ((0, 0), (0, 0))
            middle = (QPointF(*start) + QPointF(*end)) / 2
            if math.dist(start, end) < 0.15 * bounds.width() or not bounds.contains(middle):
                self.set_shown(True)
