"""One row of a form: its label, editor, unit and any fault."""

import textwrap
from collections.abc import Callable

from PySide6.QtWidgets import QGridLayout, QLineEdit, QSizePolicy, QWidget

from core.errors import InputError
from core.models.inputs import Input
from core.studies.study import TOLERANCE
from core.values import materials
from core.values.numbers import split_number
from core.values.units import CONDUCTIVITY, RATIO, Kind, System
from gui import widgets
from gui.state.preferences import Preferences

Edited = Callable[[str], object]
_LONGEST_LABEL_LINE = 24  # Letters. A longer label is wrapped, or it would push its unit out of a narrow form.


def with_its_unit(typed: str, unit: str) -> str:
    """Give a bare number the unit beside its field, so that it keeps its meaning when the units are switched."""
    if CONDUCTIVITY.takes(unit) and materials.is_name(typed):
        return typed.strip()
    try:
        return f"{typed.strip()} {unit}".strip() if not split_number(typed)[1] else typed.strip()
    except InputError:
        return typed.strip()


def as_shown(text: str, kind: Kind, system: System) -> tuple[str, str]:
    """Return a field's text and the unit beside it. Text with an unusual unit is shown as it was typed."""
    try:
        number, unit = split_number(text)
    except InputError:
        return text, kind.unit(system)
    if kind is RATIO or unit not in ("", kind.si, kind.us):
        return text, ""
    wanted, unit = kind.unit(system), unit or kind.si
    if unit == wanted:
        return text.strip().removesuffix(unit).strip(), wanted
    return f"{kind.from_inner(kind.to_inner(number, unit), wanted):.6g}", wanted


class FormField:
    """`edited` is called with the new text once the user has finished changing it."""

    has_beside = False

    def __init__(self, entry: Input, editor: QWidget, edited: Edited, preferences: Preferences) -> None:
        self.entry, self.editor, self.preferences, self._edited = entry, editor, preferences, edited
        self._label_text = textwrap.fill(entry.label, _LONGEST_LABEL_LINE)
        self.label = widgets.label(self._label_text)
        self.label.setBuddy(editor)
        self.beside: QWidget = widgets.label()
        self.fault = widgets.label(wrap=True)
        self.fault.hide()
        editor.setAccessibleName(entry.label)
        editor.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        editor.setMinimumWidth(96)
        tip = widgets.tip(f"{entry.help} Takes {entry.accepts()}.")
        for widget in (self.label, editor):
            widget.setToolTip(tip)

    def add_to(self, grid: QGridLayout) -> None:
        line = grid.rowCount()
        grid.addWidget(self.label, line, 0)
        if self.has_beside or isinstance(self.editor, QLineEdit):
            grid.addWidget(self.editor, line, 1)
            grid.addWidget(self.beside, line, 2)
        else:
            grid.addWidget(self.editor, line, 1, 1, 2)
        grid.addWidget(self.fault, line + 2, 0, 1, 3)

    def set_visible(self, visible: bool) -> None:
        for widget in (self.label, self.editor, self.beside):
            if widget.parent():
                widget.setVisible(visible)
        if not visible:
            self.fault.hide()

    def show_symbol(self, shown: bool) -> None:
        label, symbol = self._label_text, self.entry.symbol
        self.label.setText(f"{label}, {symbol}" if shown and symbol else label)

    def show_text(self, text: str) -> None:
        raise NotImplementedError

    def show_blank_as(self, words: str) -> None:
        """Say what it means to leave the field empty."""

    def commit(self) -> None:
        """Report any typing that has not been finished with Enter or Tab."""

    def show_fault(self, message: str) -> None:
        reason = message.removeprefix(f"{self.entry.name}: ")
        if reason != message:
            reason = reason[:1].upper() + reason[1:]
        colour = self.preferences.colours.fault
        if reason != self.fault.text() or (reason and colour not in self.fault.styleSheet()):
            self.fault.setText(reason)
            self.fault.setStyleSheet(f"color: {colour}")
            self.editor.setStyleSheet(f"QLineEdit, QComboBox {{ border: 2px solid {colour} }}" if reason else "")
        self.fault.setVisible(bool(reason))


class TypedField(FormField):
    """A field with text to type. Its text is not replaced while the user is in the middle of changing it."""

    def __init__(
        self, entry: Input, editor: QWidget, line: QLineEdit, edited: Edited, preferences: Preferences
    ) -> None:
        super().__init__(entry, editor, edited, preferences)
        self.line = line
        self._shown = ""
        self.unit = ""
        if entry is TOLERANCE:
            line.setPlaceholderText("auto")
        elif entry.optional:
            line.setPlaceholderText("none")
        line.editingFinished.connect(self.commit)

    def show_blank_as(self, words: str) -> None:
        self.line.setPlaceholderText(words)

    def put(self, shown: str) -> None:
        is_untouched = self.line.text() == self._shown
        if (is_untouched and shown != self._shown) or not self.line.hasFocus():
            self.line.setText(shown)
            self.line.setCursorPosition(0)
        self._shown = shown

    def commit(self) -> None:
        if self.line.text() != self._shown:
            self._shown = self.line.text()
            self._edited(with_its_unit(self._shown, self.unit))
