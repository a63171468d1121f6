"""What the views share: they draw only while they can be seen, and grey out what is out of date."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGraphicsOpacityEffect, QWidget

from gui.plots.base import Plot
from gui.preferences import Preferences
from gui.session import Session


class View(QWidget):
    def __init__(self, session: Session, preferences: Preferences) -> None:
        super().__init__()
        self.session, self.preferences = session, preferences
        self._behind = True
        preferences.changed.connect(self.invalidate)

    def invalidate(self) -> None:
        self._behind = True
        if self.isVisible():
            self._catch_up()

    def showEvent(self, event: QShowEvent) -> None:
        if self._behind:
            self._catch_up()

    def _catch_up(self) -> None:
        self._behind = False
        for plot in self.findChildren(Plot):
            if plot.colours != self.preferences.colours:
                plot.set_colours(self.preferences.colours)
        self.redraw()

    def redraw(self) -> None:
        raise NotImplementedError


def grey_out(widget: QWidget, grey: bool) -> None:
    if grey != (widget.graphicsEffect() is not None):
        effect = QGraphicsOpacityEffect(widget) if grey else None
        if effect:
            effect.setOpacity(0.35)
        widget.setGraphicsEffect(effect)  # type: ignore[arg-type]
