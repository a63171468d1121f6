"""The user's choices of units and colours, and whatever else the window remembers between runs."""

from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtGui import QColor, QGuiApplication, QPalette
from PySide6.QtWidgets import QApplication

from core.storage import user_folder
from core.values.units import System


@dataclass(frozen=True)
class Colours:
    """The two objectives' colours are from Okabe and Ito's set, which colour-blind readers can tell apart."""

    paper: str
    ink: str
    faint: str
    panel: str
    mtd: str
    entransy: str
    fault: str
    caution: str
    passing: str
    accent: str
    rule: str
    idle: str
    solid: str

    def of(self, objective: str | None) -> str:
        return {"mtd": self.mtd, "entransy": self.entransy}.get(objective or "", self.ink)


LIGHT = Colours(
    paper="#ffffff",
    ink="#1d232a",
    faint="#66707a",
    panel="#f2f3f5",
    mtd="#d55e00",
    entransy="#0072b2",
    fault="#b3261e",
    caution="#8a5a00",
    passing="#17753f",
    accent="#0072b2",
    rule="#d0d4d9",
    idle="#8a9099",
    solid="#e4e8ec",
)
DARK = Colours(
    paper="#1b1e22",
    ink="#e6e8ea",
    faint="#9aa3ad",
    panel="#292d33",
    mtd="#f08a3c",
    entransy="#56b4e9",
    fault="#ff8a80",
    caution="#f0c060",
    passing="#6fd69a",
    accent="#56b4e9",
    rule="#464d56",
    idle="#757c85",
    solid="#3a4048",
)
CONDUCTOR = "#b8692e"
COOLANT = "#4aa3df"
SINK = "#00b4d8"
SERIES = ("#d55e00", "#0072b2", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#999999")
THEMES = ("System", "Light", "Dark")


class Preferences(QObject):
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._store = QSettings(str(user_folder() / "settings.ini"), QSettings.Format.IniFormat, self)
        self.system: System = "US" if self.get("units") == "US" else "SI"
        self.theme = str(self.get("theme", "System"))
        self.colours = self._apply_theme()

    def get(self, key: str, default: Any = None) -> Any:
        return self._store.value(key, default)

    def put(self, key: str, value: Any) -> None:
        self._store.setValue(key, value)
        self._store.sync()

    def choose_units(self, system: System) -> None:
        self.system = system
        self.put("units", system)
        self.changed.emit()

    def choose_theme(self, theme: str) -> None:
        self.theme = theme
        self.put("theme", theme)
        self.colours = self._apply_theme()
        self.changed.emit()

    def _apply_theme(self) -> Colours:
        system_dark = QGuiApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
        colours = DARK if self.theme == "Dark" or (self.theme != "Light" and system_dark) else LIGHT
        palette, role = QPalette(QColor(colours.panel), QColor(colours.panel)), QPalette.ColorRole
        for part in (role.WindowText, role.Text, role.ButtonText, role.ToolTipText):
            palette.setColor(part, QColor(colours.ink))
            palette.setColor(QPalette.ColorGroup.Disabled, part, QColor(colours.idle))
        for part, colour in (
            (role.Base, colours.paper),
            (role.ToolTipBase, colours.paper),
            (role.AlternateBase, colours.panel),
            (role.PlaceholderText, colours.faint),
            (role.Link, colours.accent),
            (role.Mid, colours.rule),
            (role.Highlight, "#0072b2"),
            (role.HighlightedText, "#ffffff"),
        ):
            palette.setColor(part, QColor(colour))
        QApplication.setPalette(palette)
        # The style edges a tick box with a darker shade of the window, which is lost in the dark.
        palette.setColor(role.Base, QColor("#59616b" if colours is DARK else colours.paper))
        QApplication.setPalette(palette, "QCheckBox")  # type: ignore[arg-type]
        return colours
