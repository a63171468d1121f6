"""The library of materials, to read and to add to."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QWidget

from core.errors import InputError
from core.values import materials
from core.values.units import CONDUCTIVITY, System
from gui import widgets
from gui.form.fields import with_its_unit
from gui.rows import Rows, table_view


class MaterialsDialog(QDialog):
    def __init__(self, parent: QWidget, system: System) -> None:
        super().__init__(parent)
        self.setWindowTitle("Materials")
        self._system = system
        self._listed: list[materials.Material] = []
        self._rows = Rows(self)
        self.table = table_view(self._rows, "Materials")
        self.name = QLineEdit()
        self.conductivity = QLineEdit()
        self.source = QLineEdit()
        for box, words in (
            (self.name, "Name"),
            (self.conductivity, f"Conductivity, {CONDUCTIVITY.unit(system)}"),
            (self.source, "Source of the value"),
        ):
            box.setPlaceholderText(words)
            box.setAccessibleName(words)
        self.message = widgets.label("A project carries the values that it used, so it opens anywhere.", wrap=True)
        self.add_button = widgets.button("Add", "Add it to your library.", self._add)
        remove = widgets.button("Remove", "Remove the selected material, if it is one of yours.", self._remove)
        close = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        close.rejected.connect(self.reject)
        entry = widgets.row(self.name, self.conductivity, self.source, self.add_button, remove)
        self.setLayout(widgets.column((self.table, 1), entry, self.message, close, margin=10))
        self.resize(820, 480)
        self._list()

    def _list(self) -> None:
        try:
            self._listed = materials.library()
        except InputError as error:
            self._listed = materials.built_in()
            self.message.setText(str(error))
        headings = ["Material", "Conductivity near 300 K", "Source"]
        cells = [(m.name, CONDUCTIVITY.show(m.conductivity, self._system), m.source) for m in self._listed]
        self._rows.show_rows(headings, len(cells), lambda row: dict(zip(headings, cells[row], strict=True)))
        self._rows.fit_columns(self.table)

    def _add(self) -> None:
        try:
            value = materials.read_value(with_its_unit(self.conductivity.text(), CONDUCTIVITY.unit(self._system)))
            materials.add(materials.Material(self.name.text().strip(), value, self.source.text().strip() or "Yours"))
        except (InputError, OSError) as error:
            self.message.setText(str(error))
            return
        self.message.setText(f"Added {self.name.text().strip()}.")
        self._list()
        self.table.scrollToBottom()

    def _remove(self) -> None:
        row = self.table.currentIndex().row()
        if row < len(materials.built_in()):
            self.message.setText("Select one of your own materials. The built-in ones stay.")
            return
        try:
            materials.remove(self._listed[row].name)
        except InputError as error:
            self.message.setText(str(error))
        self._list()
