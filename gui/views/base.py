"""What the views share: they draw only while they can be seen."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from gui.plots.base import Plot
from gui.state.preferences import Preferences
from gui.state.session import Session


class TabView(QWidget):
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
