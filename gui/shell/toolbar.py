"""The toolbar: the commands that most work needs, with icons in the theme's ink."""

from PySide6.QtCore import QByteArray, QSize, Qt
from PySide6.QtGui import QAction, QIcon, QImage, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QToolBar, QToolButton

from gui.state.preferences import Preferences
from resources import FOLDER

_ICONS_ONLY = (("open", "save", "import"), ("undo", "redo"))
_WITH_WORDS = (("optimize", "compare", "least"), ("keep", "export"))
_SIDE = 20  # Of an icon, in pixels.


class Toolbar(QToolBar):
    """`actions` are named as their icons are."""

    def __init__(self, actions: dict[str, QAction], preferences: Preferences) -> None:
        super().__init__("Toolbar")
        self._actions, self._preferences = actions, preferences
        self.setMovable(False)
        self.setIconSize(QSize(_SIDE, _SIDE))
        self.toggleViewAction().setVisible(False)
        self.setContentsMargins(4, 0, 4, 0)
        for index, group in enumerate((*_ICONS_ONLY, *_WITH_WORDS)):
            if index:
                self.addSeparator()
            for name in group:
                self.addAction(actions[name])
                if group in _WITH_WORDS:
                    self.button(name).setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        preferences.changed.connect(self._paint_icons)
        self._paint_icons()

    def button(self, name: str) -> QToolButton:
        button = self.widgetForAction(self._actions[name])
        assert isinstance(button, QToolButton)
        return button

    def _paint_icons(self) -> None:
        colours = self._preferences.colours
        for name, action in self._actions.items():
            icon = QIcon(_picture(name, colours.accent if name == "optimize" else colours.ink))
            icon.addPixmap(_picture(name, colours.idle), QIcon.Mode.Disabled)
            action.setIcon(icon)


def _picture(name: str, colour: str) -> QPixmap:
    svg = (FOLDER / "icons" / f"{name}.svg").read_bytes().replace(b"currentColor", colour.encode())
    image = QImage(3 * _SIDE, 3 * _SIDE, QImage.Format.Format_ARGB32_Premultiplied)
    image.fill(Qt.GlobalColor.transparent)
    with QPainter(image) as painter:
        QSvgRenderer(QByteArray(svg)).render(painter)
    return QPixmap.fromImage(image)
