"""The preview of a table that is being imported: its first rows, what it was read as, and what to choose in it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtGui import QImage, QPixmap
from PySide6.QtWidgets import (
    QAbstractItemView,
    QDialog,
    QDialogButtonBox,
    QGridLayout,
    QLabel,
    QTableWidget,
    QTableWidgetItem,
    QWidget,
)

from core.geometry.shapes import Array, Shape
from core.parts.power_map import PowerMap
from core.readers.tables.choices import Choices
from core.readers.tables.file import Option
from core.values.fans import FanCurve
from gui import widgets
from gui.imports.table_readings import TableReading, fan_reading, map_reading
from gui.plots.artwork import band_colours
from gui.plots.chart import ChartPlot
from gui.state.jobs import JobRunner
from gui.state.preferences import Preferences

_PICTURE_WIDTH = 320
_PICTURE_HEIGHT = 230
_SHADES = 64
_LONGEST_NAME = 32
_COLUMNS_THAT_MAY_BE_LEFT_OUT = ("width", "height", "rotation")
# These say which cells the table has, so its columns must be chosen afresh after them.
_LAYOUT_KEYS = ("sheet", "separator", "direction", "form")


def preview_fan_curve(
    parent: QWidget,
    preferences: Preferences,
    path: Path,
    take: Callable[[FanCurve, Choices], object],
    *,
    choices: Choices | None = None,
) -> "TablePreview":
    """Open the preview. If the user imports the curve, `take` gets it, and the choices that it was read with."""
    read = partial(fan_reading, path, preferences.system)
    return TablePreview(parent, preferences, f"Import a fan's curve: {path.name}", read, take, choices or {})


def preview_power_map(
    parent: QWidget,
    preferences: Preferences,
    path: Path,
    take: Callable[[PowerMap, Choices], object],
    *,
    over: Shape | None,
    unit: str = "mm",
    scaled: bool = True,
    choices: Choices | None = None,
) -> "TablePreview":
    """Open the preview of a map. `over`, `unit` and `scaled` are as for `read_power_map`."""
    read = partial(map_reading, path, over, unit, scaled, preferences.system)
    return TablePreview(parent, preferences, f"Import a power map: {path.name}", read, take, choices or {})


class TablePreview(QDialog):
    """Each choice reads the file again, in a worker. Only what has been read with the choices on show is imported."""

    def __init__(
        self,
        parent: QWidget,
        preferences: Preferences,
        title: str,
        read: Callable[[Choices], TableReading],
        take: Callable[[Any, Choices], object],
        choices: Choices,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._colours = preferences.colours
        self._read = read
        self._take = take
        self._runner = JobRunner(self)
        self.choices = dict(choices)
        self.reading = TableReading()
        self.choosers: dict[str, widgets.Chooser] = {}
        self._labels: dict[str, QLabel] = {}

        self.rows = QTableWidget()
        self.rows.setAccessibleName("The first rows of the file")
        self.rows.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.rows.setTabKeyNavigation(False)
        self.rows.horizontalHeader().setMaximumSectionSize(260)
        self.plot = ChartPlot()
        self.picture = widgets.label()
        self.plot.set_colours(self._colours)
        self.picture.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.picture.setAccessibleName("The map. The most heat is the brightest")
        for widget in (self.plot, self.picture):
            widget.setFixedSize(_PICTURE_WIDTH, _PICTURE_HEIGHT)
            widget.hide()
        self._grid = QGridLayout()
        self._grid.setColumnStretch(1, 1)
        self._grid.setColumnStretch(3, 1)
        self.message = widgets.label(wrap=True, bold=True)
        self.warnings = widgets.label(wrap=True)
        self.warnings.setStyleSheet(f"color: {self._colours.caution}")
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.import_button = self._buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        self._buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self._buttons.accepted.connect(self.accept)
        self._buttons.rejected.connect(self.reject)
        self.finished.connect(self._finish)
        above = widgets.row((self.rows, 1), self.plot, self.picture)
        self.setLayout(widgets.column((above, 1), self.message, self.warnings, self._grid, self._buttons, margin=12))
        self.resize(860, 560)
        self._read_again()
        self.open()

    def _choose(self, key: str, value: str) -> None:
        if key in _LAYOUT_KEYS:
            kept = {option.key for option in self.reading.options if option.words} - {"direction", "anchor"}
            self.choices = {other: word for other, word in self.choices.items() if other in kept}
        self.choices.pop(key, None)
        if value:
            self.choices[key] = value
        self._read_again()

    def _read_again(self) -> None:
        self.import_button.setEnabled(False)
        self._say("Reading…", self._colours.faint)
        read = partial(self._read, dict(self.choices))
        self._runner.start(lambda _: read(), self._show)

    def _finish(self, result: int) -> None:
        self._runner.drop()
        if result == QDialog.DialogCode.Accepted and self.import_button.isEnabled():
            self._take(self.reading.value, self.choices)

    def _say(self, text: str, colour: str) -> None:
        self.message.setText(text)
        self.message.setStyleSheet(f"color: {colour}")

    def _show(self, reading: TableReading) -> None:
        self.reading = reading
        self._say(reading.refusal or reading.summary, self._colours.fault if reading.refusal else self._colours.ink)
        self.warnings.setText("\n".join(reading.warnings))
        self.warnings.setVisible(bool(reading.warnings))
        self.import_button.setEnabled(not reading.refusal)
        self.import_button.setDefault(True)
        self._show_rows(reading)
        self._show_options(reading)
        self.plot.setVisible(reading.chart is not None)
        self.picture.setVisible(reading.cells is not None)
        if reading.chart:
            self.plot.draw(reading.chart, None)
        if reading.cells is not None:
            self.picture.setPixmap(_picture_of(reading.cells, reading.aspect))

    def _show_rows(self, reading: TableReading) -> None:
        count = max(map(len, reading.rows.values()), default=0)
        used = {(reading.found | self.choices).get(option.key) for option in reading.options if not option.words}
        self.rows.clear()
        self.rows.setRowCount(len(reading.rows))
        self.rows.setColumnCount(count)
        self.rows.setHorizontalHeaderLabels([_column_label(reading.names, place) for place in range(count)])
        self.rows.setVerticalHeaderLabels(list(reading.rows))
        for row, cells in enumerate(reading.rows.values()):
            for place, cell in enumerate(cells):
                item = QTableWidgetItem(cell[:200])
                font = item.font()
                font.setBold(str(place + 1) in used)
                item.setFont(font)
                self.rows.setItem(row, place, item)
        self.rows.resizeColumnsToContents()
        self.rows.resizeRowsToContents()

    def _show_options(self, reading: TableReading) -> None:
        """The lists are kept and refilled, so that the one in use keeps the focus."""
        shown = [option.key for option in reading.options]
        for key, chooser in self.choosers.items():
            for widget in (self._labels[key], chooser):
                self._grid.removeWidget(widget)
                widget.setVisible(key in shown)
        for place, option in enumerate(reading.options):
            if option.key not in self.choosers:
                self._make_chooser(option)
            chooser, labels = self.choosers[option.key], self._offered(option, reading)
            chooser.offer(labels)
            for index, text in enumerate(labels.values()):
                chooser.setItemText(index, text)
            chooser.select(self.choices.get(option.key, ""))
            row, side = divmod(place, 2)
            self._grid.addWidget(self._labels[option.key], row, 2 * side)
            self._grid.addWidget(chooser, row, 2 * side + 1)
        widgets.in_tab_order(self.rows, *(self.choosers[key] for key in shown), *self._buttons.buttons())

    def _make_chooser(self, option: Option) -> None:
        tip = "Automatic takes what the file itself says. Choose where that is wrong or in doubt."
        self.choosers[option.key] = chooser = widgets.Chooser({}, tip, partial(self._choose, option.key))
        chooser.setAccessibleName(option.label)
        self._labels[option.key] = widgets.label(option.label)
        self._labels[option.key].setBuddy(chooser)

    def _offered(self, option: Option, reading: TableReading) -> dict[str, str]:
        if option.words:
            labels = {word: word for word in option.words}
        else:
            labels = {str(place + 1): _column_label(reading.names, place) for place in range(len(reading.names))}
            if option.key in _COLUMNS_THAT_MAY_BE_LEFT_OUT:
                labels["none"] = "none"
        if chosen := self.choices.get(option.key):
            return {"": "Automatic", **labels, chosen: labels.get(chosen, chosen)}
        found = reading.found.get(option.key, "")
        return {"": f"Automatic ({labels.get(found, found)})" if found else "Automatic", **labels}


def _column_label(names: list[str], place: int) -> str:
    name = " ".join(names[place].split()) if place < len(names) else ""
    if len(name) > _LONGEST_NAME:
        name = f"{name[: _LONGEST_NAME - 1]}…"
    return f"{place + 1}: {name}" if name else str(place + 1)


def _picture_of(cells: Array, aspect: float) -> QPixmap:
    colours = np.array([colour.rgb() for colour in band_colours(_SHADES)], np.uint32)
    relative = cells / (cells.max() or 1)
    pixels = np.ascontiguousarray(colours[np.ceil((_SHADES - 1) * relative).astype(int)])
    image = QImage(pixels.data, pixels.shape[1], pixels.shape[0], QImage.Format.Format_RGB32).copy()
    width = min(_PICTURE_WIDTH, _PICTURE_HEIGHT * aspect)
    return QPixmap.fromImage(image.scaled(max(round(width), 4), max(round(width / aspect), 4)))
