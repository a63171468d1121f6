"""What the form shows under its rows, if it fits: the help of the input that has the focus, and the part's sketch."""

from functools import cached_property

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QStatusTipEvent, QTransform
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication, QWidget

from core.geometry.drawing import Mark
from core.models.base import Model
from core.models.inputs import Input
from gui.form.sketch import SketchPainter, picture_of
from gui.state.preferences import Preferences

_MIN_SKETCH_HEIGHT = 56  # Pixels, as are the next two.
_MAX_SKETCH_HEIGHT = 190
_MARGIN = 6


class Guide(QWidget):
    """The sketch points out that input. It has symbols only with the dimensionless groups that they stand for."""

    def __init__(self, model: Model, preferences: Preferences) -> None:
        super().__init__()
        self._model, self._preferences = model, preferences
        self._entry: Input | None = None
        self._has_symbols = False
        self.words = model.summary
        preferences.changed.connect(self.update)

    @cached_property
    def _sketch(self) -> SketchPainter | None:
        sketch = self._model.sketch()
        return SketchPainter(sketch) if sketch else None

    @cached_property
    def _picture(self) -> QSvgRenderer | None:
        return None if self._sketch else picture_of(self._model)

    def explain(self, entry: Input | None, words: str = "") -> None:
        """Help that does not fit here goes to the status bar."""
        words = words or (entry.help if entry else "")
        if (entry, words or self._model.summary) != (self._entry, self.words):
            self._entry = entry
            self.words = words or self._model.summary
            QApplication.sendEvent(self, QStatusTipEvent("" if self.rect().contains(self._words_box()) else words))
            self.update()

    def show_symbols(self, shown: bool) -> None:
        if shown != self._has_symbols:
            self._has_symbols = shown
            self.update()

    def _words_box(self) -> QRect:
        area = self.rect().adjusted(_MARGIN, _MARGIN, -_MARGIN, 0)
        return self.fontMetrics().boundingRect(area, Qt.TextFlag.TextWordWrap, self.words)

    def paintEvent(self, event: QPaintEvent) -> None:
        words, colours = self._words_box(), self._preferences.colours
        # The sketch keeps its place while the words change.
        top = max(words.bottom(), _MARGIN + 3 * self.fontMetrics().lineSpacing())
        box = QRectF(0, top, self.width(), min(self.height() - top, _MAX_SKETCH_HEIGHT)).adjusted(30, 8, -30, -8)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QColor(colours.faint))
            if self.rect().contains(words):
                painter.drawText(words, Qt.TextFlag.TextWordWrap, self.words)
            if box.height() < _MIN_SKETCH_HEIGHT:
                return
            if self._picture:
                self._picture.render(painter, box)
            if not self._sketch:
                return
            place = self._sketch.paint(painter, box, colours, self._sketch.marks)
            for mark in self._sketch.marks:
                is_lit = self._entry is not None and self._entry.name in mark.names
                if is_lit or self._has_symbols:
                    self._paint_mark(painter, place, mark, is_lit=is_lit)

    def _paint_mark(self, painter: QPainter, place: QTransform, mark: Mark, *, is_lit: bool) -> None:
        colours = self._preferences.colours
        if mark.line:
            painter.setPen(QPen(QColor(colours.accent if is_lit else colours.ink), 2 if is_lit else 1))
            painter.drawLine(*(place.map(QPointF(*end)) for end in mark.line))
        if not self._has_symbols:
            if not mark.line:
                painter.setPen(QPen(QColor(colours.paper), 2))
                painter.setBrush(QColor(colours.accent))
                painter.drawEllipse(place.map(QPointF(*mark.at)), 5, 5)
            return
        box = QRectF(painter.fontMetrics().boundingRect(mark.symbol)).adjusted(-4, 0, 4, 0)
        box.moveCenter(place.map(QPointF(*mark.at)))
        if is_lit:
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(QColor(colours.accent))
            painter.drawRoundedRect(box, 4, 4)
        painter.setPen(QColor(colours.paper if is_lit else colours.ink))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, mark.symbol)
