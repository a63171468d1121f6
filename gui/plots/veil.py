"""Greying out what is out of date, and asking before it leaves the window."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from gui import widgets


class _Veil(QWidget):
    """Lies over its parent and pales it. Qt's opacity effect would leave a plot's old pixels showing through."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.resize(16_000, 16_000)  # The parent clips it, whatever its size.

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = self.palette().window().color()
        colour.setAlphaF(0.65)
        with QPainter(self) as painter:
            painter.fillRect(event.rect(), colour)


def _veil_over(widget: QWidget) -> _Veil | None:
    return widget.findChild(_Veil, options=Qt.FindChildOption.FindDirectChildrenOnly)


def grey_out(widget: QWidget, grey: bool) -> None:
    veil = _veil_over(widget)
    if grey:
        veil = veil or _Veil(widget)
        veil.raise_()
    if veil:
        veil.setVisible(grey)


def is_grey(widget: QWidget) -> bool:
    """Say whether a widget, or any that contains it, is greyed out."""
    veil, parent = _veil_over(widget), widget.parentWidget()
    return bool(veil and not veil.isHidden()) or (parent is not None and is_grey(parent))


def may_take(widget: QWidget) -> bool:
    """Say whether what a widget shows may be copied or saved. If it is out of date, the user is asked."""
    question = "This is for earlier inputs than the form now shows. Use it all the same?"
    return not is_grey(widget) or widgets.confirm(widget, "Out of date", question)
