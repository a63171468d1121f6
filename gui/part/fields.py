"""The field that edits a setting."""

import json

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLineEdit, QMenu, QPushButton

from core.models.inputs import Input
from gui.form.fields import Edited, FormField, TypedField
from gui.form.kinds import field_for
from gui.part.settings.base import NameInput, SomeLayers
from gui.state.preferences import Preferences

_ALL = "All layers"


class _NameField(TypedField):
    def __init__(self, entry: Input, edited: Edited, preferences: Preferences) -> None:
        line = QLineEdit()
        super().__init__(entry, line, line, edited, preferences)

    def show_text(self, text: str) -> None:
        self.put(text)


class LayersField(FormField):
    """A menu in which each layer is ticked or not."""

    def __init__(self, entry: SomeLayers, edited: Edited, preferences: Preferences) -> None:
        self.button = QPushButton()
        self._chosen: list[str] = []
        super().__init__(entry, self.button, edited, preferences)
        self.menu = QMenu(self.button)
        self._names = entry.names
        self.button.setMenu(self.menu)
        for name in (None, *entry.names):
            action = self.menu.addAction(_ALL if name is None else name.replace("&", "&&"))
            action.setCheckable(True)
            action.triggered.connect(lambda _=False, name=name: self._toggle(name))

    def show_text(self, text: str) -> None:
        self._chosen = json.loads(text)
        for action, name in zip(self.menu.actions(), (None, *self._names), strict=True):
            action.setChecked(name in (self._chosen or [None]))
        words = self.button.fontMetrics().elidedText(", ".join(self._chosen) or _ALL, Qt.TextElideMode.ElideRight, 170)
        self.button.setText(words.replace("&", "&&"))

    def _toggle(self, toggled: str | None) -> None:
        before = json.dumps(self._chosen)
        chosen = [name for name in self._names if toggled and (name in self._chosen) != (name == toggled)]
        self.show_text(before)
        self._edited(json.dumps(chosen))


def setting_field(entry: Input, edited: Edited, preferences: Preferences) -> FormField:
    if isinstance(entry, SomeLayers):
        return LayersField(entry, edited, preferences)
    if isinstance(entry, NameInput):
        return _NameField(entry, edited, preferences)
    return field_for(entry, edited, preferences)
