"""A table with a row for each of some things in a part, and a cell for each of their settings."""

from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QBrush, QColor, QPainter
from PySide6.QtWidgets import QHeaderView, QStyledItemDelegate, QTableWidget, QTableWidgetItem, QWidget

from core.errors import InputError
from core.models.inputs import Choice, Number
from core.parts.editing.shapes import Place
from core.studies.reporting.quantities import with_unit
from core.values.units import Kind, System
from gui import widgets
from gui.form.fields import FormField, TypedField, as_shown
from gui.part.editor import PartEditor
from gui.part.fields import setting_field
from gui.part.settings.base import Setting
from gui.part.settings.items import settings_of
from gui.rows import Index
from gui.state.preferences import Preferences

_UNUSED = QColor(128, 128, 128, 36)


class SettingColumn(NamedTuple):
    """It shows the first of `settings` that a row has, in the unit of its `kind`."""

    heading: str
    kind: Kind | None
    relative_width: float
    settings: tuple[str, ...]


class SettingsTable(QTableWidget):
    """A click on a cell, or typing in it, edits it. A bad value is marked there, and `fault` says what is wrong."""

    def __init__(
        self, name: str, columns: tuple[SettingColumn, ...], editor: PartEditor, preferences: Preferences
    ) -> None:
        super().__init__(0, len(columns))
        self._columns, self._editor, self.preferences = columns, editor, preferences
        self.places: list[Place] = []
        self.field: FormField | None = None
        self.bad_cell: tuple[int, int] | None = None
        self._refusing: object = None
        self.fault = widgets.label(wrap=True)
        self.fault.hide()
        self.setAccessibleName(name)
        self.setItemDelegate(_Cells(self))
        self.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.setSelectionBehavior(QTableWidget.SelectionBehavior.SelectRows)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 7)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.horizontalHeader().setHighlightSections(False)
        self.cellClicked.connect(self._open_cell)
        self.itemSelectionChanged.connect(self._select)
        widgets.on_delete_key(self, editor.delete)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        total = sum(column.relative_width for column in self._columns)
        for number, column in enumerate(self._columns):
            self.setColumnWidth(number, int(self.viewport().width() * column.relative_width / total))

    def show_places(self, places: list[Place]) -> None:
        system, selected = self.preferences.system, self._editor.selected
        if places != self.places:
            self.field = None
        if places != self.places or self._editor.part is not self._refusing:
            self.bad_cell = None
        self.places = places
        self.fault.setStyleSheet(f"color: {self.preferences.colours.fault}")
        self.fault.setVisible(self.bad_cell is not None)
        self.blockSignals(True)
        self.setHorizontalHeaderLabels([_heading(column, system) for column in self._columns])
        self.setRowCount(len(places))
        for row in range(len(places)):
            for column, setting in enumerate(self._row(row)):
                if (row, column) != self.bad_cell:
                    self._show_cell(row, column, setting)
        if selected not in places:
            self.clearSelection()
        elif not self.selectionModel().isRowSelected(row := places.index(selected)):
            self.setCurrentCell(row, max(self.currentColumn(), 0))
        self.blockSignals(False)
        self.viewport().update()

    def _row(self, row: int) -> list[Setting | None]:
        settings = {setting.entry.name: setting for setting in settings_of(self._editor.part, self.places[row])}
        return [
            next((settings[name] for name in column.settings if name in settings), None) for column in self._columns
        ]

    def setting_at(self, row: int, column: int) -> Setting | None:
        return self._row(row)[column]

    def _show_cell(self, row: int, column: int, setting: Setting | None) -> None:
        if not (item := self.item(row, column)):
            self.setItem(row, column, item := QTableWidgetItem())
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        item.setFlags(flags | Qt.ItemFlag.ItemIsEditable if setting else flags)
        item.setText(_shown(setting, self.preferences.system) if setting else "")
        item.setToolTip(widgets.tip(setting.entry.help) if setting else "")
        item.setBackground(QBrush() if setting else _UNUSED)
        side = Qt.AlignmentFlag.AlignHCenter if column else Qt.AlignmentFlag.AlignLeft
        item.setTextAlignment(side | Qt.AlignmentFlag.AlignVCenter)

    def _open_cell(self, row: int, column: int) -> None:
        if self.state() != QTableWidget.State.EditingState and self.setting_at(row, column):
            self.edit(self.model().index(row, column))
            if self.field and isinstance(self.field.editor, widgets.Chooser):
                self.field.editor.showPopup()

    def height_for(self, rows: int) -> int:
        """Return the height that shows so many rows, under the headings with their units."""
        lines = 2 + max(column.heading.count("\n") for column in self._columns)
        return rows * self.verticalHeader().defaultSectionSize() + lines * self.fontMetrics().height() + 12

    def commit(self) -> None:
        if self.field:
            self.field.commit()

    def take(self, row: int, column: int, text: str) -> None:
        """Put the text in a cell's setting."""
        if not (self.field and (setting := self.setting_at(row, column)) and (item := self.item(row, column))):
            return
        try:
            part = setting.given(text)
        except InputError as error:
            self.bad_cell = (row, column)
            self._refusing = self._editor.part
            self.show_places(self.places)
            item.setText(text)
            reason = str(error).removeprefix(f"{setting.entry.name}: ")
            self.fault.setText(f"{setting.entry.label}: {reason}" if reason != str(error) else reason)
            return
        self._editor.change(setting.entry.label.lower(), part)
        self.show_places(self.places)

    def _select(self) -> None:
        if rows := self.selectionModel().selectedRows():
            self._editor.select(self.places[rows[0].row()])


class _Cells(QStyledItemDelegate):
    """A cell is edited by the field that a form would have, which reports its own text."""

    def __init__(self, table: SettingsTable) -> None:
        super().__init__(table)
        self._table = table
        self._given: tuple[FormField, str] | None = None

    def createEditor(self, parent: QWidget, _: object, index: Index) -> QWidget:
        table, row, column = self._table, index.row(), index.column()
        setting = table.setting_at(row, column)
        assert setting
        table.field = field = setting_field(setting.entry, partial(table.take, row, column), table.preferences)
        field.editor.setParent(parent)
        field.editor.setMinimumWidth(0)
        if isinstance(field.editor, widgets.Chooser):
            field.editor.activated.connect(lambda: self.closeEditor.emit(field.editor))
        return field.editor

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        field, setting = self._table.field, self._table.setting_at(index.row(), index.column())
        # Qt asks again whenever the table is redrawn, which must not disturb the typing.
        if field and setting and self._given != (field, setting.text):
            self._given = field, setting.text
            field.show_text(setting.text if setting.entry == field.entry else "")
            if isinstance(field, TypedField):
                field.line.selectAll()

    def setModelData(self, editor: QWidget, model: object, index: Index) -> None:
        self._table.commit()

    def destroyEditor(self, editor: QWidget, index: Index) -> None:
        if self._table.field and self._table.field.editor is editor:
            self._table.field = None
        super().destroyEditor(editor, index)

    def paint(self, painter: QPainter, option: Any, index: Index) -> None:
        super().paint(painter, option, index)
        if (index.row(), index.column()) == self._table.bad_cell:
            for inset in (0, 1):
                painter.setPen(QColor(self._table.preferences.colours.fault))
                painter.drawRect(option.rect.adjusted(inset, inset, -1 - inset, -1 - inset))


def _heading(column: SettingColumn, system: System) -> str:
    if not column.kind:
        return column.heading
    return with_unit(column.heading, column.kind.unit(system)).replace(" [", "\n[")


def _shown(setting: Setting, system: System) -> str:
    entry = setting.entry
    if isinstance(entry, Choice):
        return entry.options[setting.text]
    return as_shown(setting.text, entry.kind, system)[0] if isinstance(entry, Number) else setting.text
