"""A button that shows one kind of part."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QKeyEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QAbstractButton, QSizePolicy

from core.models.base import Model
from gui import widgets
from gui.form.sketch import SketchPainter, picture_of
from gui.state.preferences import Preferences

_PADDING = 12


class Card(QAbstractButton):
    """It has the model's picture, or else its sketch."""

    def __init__(self, model: Model, preferences: Preferences, *, is_large: bool) -> None:
        super().__init__()
        self._model, self._preferences, self._is_large = model, preferences, is_large
        self._svg = picture_of(model)
        sketch = None if self._svg else model.sketch()
        self._sketch = SketchPainter(sketch) if sketch else None
        self.setText(model.title)
        self.setToolTip(widgets.tip(model.summary))
        self.setAccessibleDescription(model.summary)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMaximumHeight(360 if is_large else 260)

    def sizeHint(self) -> QSize:
        return self.minimumSizeHint()

    def minimumSizeHint(self) -> QSize:
        return QSize(110, 11 * self.fontMetrics().height())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.click()
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        colours, is_lit = self._preferences.colours, self.underMouse() or self.hasFocus()
        inner = QRectF(self.rect()).adjusted(_PADDING, _PADDING, -_PADDING, -_PADDING)
        line = self.fontMetrics().height()
        words = inner.adjusted(0, inner.height() - self.summary_lines() * line, 0, 0)
        title = QRectF(inner.left(), words.top() - 1.7 * line, inner.width(), 1.7 * line)
        picture = QRectF(inner.topLeft(), title.topRight()).adjusted(0, 0, 0, -4)
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(QPen(QColor(colours.accent if is_lit else colours.rule), 2 if is_lit else 1))
            painter.setBrush(QColor(colours.paper))
            painter.drawRoundedRect(QRectF(self.rect()).adjusted(1.5, 1.5, -1.5, -1.5), 8, 8)
            if self._svg:
                self._svg.render(painter, picture)
            elif self._sketch:
                self._sketch.paint(painter, picture, colours)
            painter.setPen(QColor(colours.faint))
            painter.drawText(words, Qt.TextFlag.TextWordWrap, self._model.summary)
            painter.setFont(widgets.heading_font(self, 1.3 if self._is_large else 1.05))
            painter.setPen(QColor(colours.ink))
            painter.drawText(title, Qt.AlignmentFlag.AlignVCenter, self.text())

    def summary_lines(self) -> int:
        """Return the lines that the longest summary in its row needs, so that their titles line up."""
        metrics, parent = self.fontMetrics(), self.parentWidget()
        row = [card for card in parent.findChildren(Card) if card._is_large == self._is_large] if parent else [self]
        width, wrap = self.width() - 2 * _PADDING, Qt.TextFlag.TextWordWrap
        tallest = max(metrics.boundingRect(0, 0, width, 0, wrap, card._model.summary).height() for card in row)
        return round(tallest / metrics.height())
