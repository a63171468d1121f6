"""The form for the selected thing in a part."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea

from core.errors import InputError
from core.parts.part import Part
from gui import widgets
from gui.form.fields import FormField
from gui.part.fields import setting_field
from gui.part.settings.base import Setting
from gui.state.preferences import Preferences


class Inspector(QScrollArea):
    def __init__(self, preferences: Preferences, changed: Callable[[str, Part], None]) -> None:
        super().__init__()
        self._preferences, self._changed = preferences, changed
        self._settings: dict[str, Setting] = {}
        self.fields: dict[str, FormField] = {}
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    def show_settings(self, settings: list[Setting]) -> None:
        if [s.entry for s in settings] != [s.entry for s in self._settings.values()]:
            self._build(settings)
        self._settings = {setting.entry.name: setting for setting in settings}
        for name, field in self.fields.items():
            field.show_text(self._settings[name].text)
            field.show_fault("")

    def commit(self) -> None:
        for field in list(self.fields.values()):
            field.commit()

    def _build(self, settings: list[Setting]) -> None:
        grid = QGridLayout()
        self.fields = {}
        grid.setColumnStretch(1, 1)
        grid.setVerticalSpacing(3)
        for entry in (setting.entry for setting in settings):
            self.fields[entry.name] = setting_field(entry, partial(self._edit, entry.name), self._preferences)
            self.fields[entry.name].add_to(grid)
        # The old fields may be in the middle of the very signal that led here.
        if old := self.takeWidget():
            old.setParent(self)
            old.hide()
            old.deleteLater()
        self.setWidget(widgets.container(widgets.column(grid, None, margin=2)))

    def _edit(self, name: str, text: str) -> None:
        if not (setting := self._settings.get(name)):
            return
        try:
            part = setting.given(text)
        except InputError as error:
            self.fields[name].show_fault(str(error))
            return
        self.fields[name].show_fault("")
        self._changed(setting.entry.label.lower(), part)
