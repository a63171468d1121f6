"""The field for each kind of input."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QFocusEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QLineEdit, QPushButton, QToolButton

from core.errors import InputError
from core.models.inputs import Choice, Flag, Input, MaterialInput, Number, PartInput
from core.readers.tables.choices import before_choices
from core.values.units import CONDUCTIVITY, RATIO, Kind
from gui import widgets
from gui.form.fields import Edited, FormField, TypedField, as_shown, with_its_unit
from gui.state.preferences import Preferences


def kind_of(entry: Input) -> Kind:
    return CONDUCTIVITY if isinstance(entry, MaterialInput) else getattr(entry, "kind", RATIO)


class NumberField(TypedField):
    def __init__(self, entry: Number, edited: Edited, preferences: Preferences) -> None:
        line = QLineEdit()
        super().__init__(entry, line, line, edited, preferences)
        self._kind = entry.kind
        self._is_fraction = entry.is_percentage
        self._unit_label = self.beside = widgets.label()

    def show_text(self, text: str) -> None:
        shown, beside = as_shown(text, self._kind, self.preferences.system)
        self.unit = self._kind.unit(self.preferences.system)
        self._unit_label.setText(beside or self._as_percentage(text))
        self.put(shown)

    def _as_percentage(self, text: str) -> str:
        """Say what a bare fraction means, since 0.5 may have been meant as 0.5%."""
        try:
            return f"= {100 * self.entry.read(text):.4g}%" if self._is_fraction and "%" not in text else ""
        except InputError:
            return ""


class _WordList(QComboBox):
    """It asks for its words only when they are wanted, so they are never out of date."""

    def __init__(self, entry: Input) -> None:
        super().__init__()
        self.words = entry.words
        self.setEditable(True)
        self.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
        self.setMaxVisibleItems(20)

    def focusInEvent(self, event: QFocusEvent) -> None:
        self._offer()
        super().focusInEvent(event)

    def showPopup(self) -> None:
        self._offer()
        self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 24)
        super().showPopup()

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

    def _offer(self) -> None:
        words, typed = self.words(), self.currentText()
        if words != [self.itemText(index) for index in range(self.count())]:
            self.clear()
            self.addItems(words)
            self.setCurrentIndex(self.findText(typed))
            self.setEditText(typed)


class WordField(TypedField):
    """A word from a list, such as a material or still air, or a number in its place."""

    def __init__(self, entry: Input, edited: Edited, preferences: Preferences) -> None:
        self.listed = listed = _WordList(entry)
        line = listed.lineEdit()
        assert line
        super().__init__(entry, listed, line, edited, preferences)
        listed.activated.connect(self.commit)

    def show_text(self, text: str) -> None:
        kind = kind_of(self.entry)
        self.unit = kind.unit(self.preferences.system)
        # A bare number that was stored is in SI, whatever a new one would be read as.
        self.put(with_its_unit(text, kind.si))


class ChoiceField(FormField):
    def __init__(self, entry: Choice, edited: Edited, preferences: Preferences) -> None:
        self.chooser = widgets.Chooser(entry.options, entry.help, edited)
        super().__init__(entry, self.chooser, edited, preferences)
        self.chooser.setToolTip(widgets.tip(entry.help))

    def show_text(self, text: str) -> None:
        self.chooser.select(text.strip().lower())


class FlagField(FormField):
    def __init__(self, entry: Flag, edited: Edited, preferences: Preferences) -> None:
        self._box = QCheckBox(entry.label)
        super().__init__(entry, self._box, edited, preferences)
        self._box.clicked.connect(lambda ticked: edited("true" if ticked else "false"))

    def add_to(self, grid: QGridLayout) -> None:
        line = grid.rowCount()
        grid.addWidget(self._box, line, 0, 1, 3)
        grid.addWidget(self.fault, line + 1, 0, 1, 3)

    def show_text(self, text: str) -> None:
        self._box.setChecked(text.strip().lower() in ("true", "yes", "on", "1"))


class PartField(FormField):
    def __init__(self, entry: PartInput, edited: Edited, preferences: Preferences) -> None:
        self.button = QPushButton("Draw or import…")
        super().__init__(entry, self.button, edited, preferences)
        self.button.setToolTip(widgets.tip(entry.help))

    def show_text(self, text: str) -> None:
        """The part has a view of its own."""


class FileField(FormField):
    """A button that has the file's name, and one that takes the file away. `chosen` gets a new file's path."""

    has_beside = True

    def __init__(self, entry: Input, edited: Edited, preferences: Preferences) -> None:
        self.button = widgets.button("", entry.help, self._choose)
        self.chosen: Callable[[Path], object] = lambda path: edited(str(path))
        super().__init__(entry, self.button, edited, preferences)
        self.remove = self.beside = QToolButton()
        self.remove.setText("✕")
        self.remove.setAutoRaise(True)
        self.remove.setAccessibleName(f"Remove the {entry.label.lower()}")
        self.remove.setToolTip(self.remove.accessibleName())
        self.remove.clicked.connect(lambda: edited(""))

    def show_text(self, text: str) -> None:
        path, choices = before_choices(text)
        name = Path(path).name or "Choose a file…"
        self.button.setToolTip(widgets.tip(f"{name}{choices}" if text else self.entry.help))
        name = self.button.fontMetrics().elidedText(name, Qt.TextElideMode.ElideMiddle, 108)
        self.button.setText(name.replace("&", "&&"))
        self.remove.setEnabled(bool(text))

    def _choose(self) -> None:
        if path := widgets.ask_to_open(self.button, self.entry.label, self.entry.files):
            self.chosen(path)


def field_for(entry: Input, edited: Edited, preferences: Preferences) -> FormField:
    if entry.files:
        return FileField(entry, edited, preferences)
    if isinstance(entry, Choice):
        return ChoiceField(entry, edited, preferences)
    if isinstance(entry, Flag):
        return FlagField(entry, edited, preferences)
    if isinstance(entry, PartInput):
        return PartField(entry, edited, preferences)
    if isinstance(entry, Number) and not entry.words():
        return NumberField(entry, edited, preferences)
    return WordField(entry, edited, preferences)
