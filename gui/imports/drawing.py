"""The preview of a drawing that is being imported: what it was read as, with its layers and its unit to choose from."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPaintEvent, QPen, QPolygonF
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QListWidget, QListWidgetItem, QWidget

from core.geometry.shapes import Array
from core.parts.lengths import UNITS
from core.parts.loops import loop_points
from core.readers.conductor import ConductorDrawing
from core.readers.drawings import DrawingFile, open_drawing
from core.readers.outline import Outline, shape_loops, size_text, unit_doubts
from gui import widgets
from gui.state.jobs import JobRunner
from gui.state.preferences import Colours, Preferences

_ARC_STEP = 0.1  # Radians between the points on an arc.
_MARGIN = 16  # Pixels.
_LIST_WIDTH = 200  # Pixels.


@dataclass(frozen=True)
class Imported:
    """`layer` is the ticked layers with commas between, or empty. `unit` is the one to take the outline in."""

    outline: Outline
    layer: str
    unit: str


def preview_outline(
    parent: QWidget, preferences: Preferences, path: Path, take: Callable[[Imported], object]
) -> "DrawingPreview":
    """Open the preview of a part's outline. `take` is called if the user imports it."""
    return DrawingPreview(parent, preferences.colours, path, lambda drawing, layer: drawing.outline(layer), take)


def preview_layout(
    parent: QWidget, preferences: Preferences, path: Path, take: Callable[[dict[str, str]], object]
) -> "DrawingPreview":
    """Open the preview of a conductor. If the user imports it, `take` gets the texts of the inputs that give it."""

    def give(chosen: Imported) -> None:
        # A unit that was doubted, and then confirmed here, is kept so that no result doubts it again.
        is_undoubted = chosen.unit == chosen.outline.unit and chosen.outline.warnings == chosen.outline.notes
        take({"layout": str(path), "layout_layer": chosen.layer, "layout_unit": "" if is_undoubted else chosen.unit})

    return DrawingPreview(parent, preferences.colours, path, _conductor, give)


def _conductor(drawing: DrawingFile, layer: str) -> Outline:
    # Taken in millimetres, its numbers stay as they are drawn.
    drawn = ConductorDrawing.of(drawing).chosen(layer, "mm")
    notes = [note.removeprefix(f"{drawing.name}: ") for note in drawn.warnings]
    return Outline.of(shape_loops(drawn.shape), drawing.unit, notes)


class DrawingPreview(QDialog):
    """The file is loaded, and read again for each choice of layers, in a worker. Only what is on show is imported."""

    def __init__(
        self,
        parent: QWidget,
        colours: Colours,
        path: Path,
        read: Callable[[DrawingFile, str], Outline],
        take: Callable[[Imported], object],
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(f"Import a drawing: {path.name}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._colours, self._read, self._take = colours, read, take
        self._runner = JobRunner(self)
        self._drawing: DrawingFile | None = None
        self._outline: Outline | None = None

        self.picture = _Picture(colours)
        self.layers = QListWidget()
        self.layers.setAccessibleName("Layers")
        self.layers.setFixedWidth(_LIST_WIDTH)
        self.layers.itemChanged.connect(self._read_again)
        self.unit = widgets.Chooser(
            {unit: unit for unit in UNITS}, "What the drawing's numbers are in.", self._describe
        )
        self.unit.setAccessibleName("Unit")
        self.message = widgets.label(wrap=True, bold=True)
        self.warnings = widgets.label(wrap=True)
        self.warnings.setStyleSheet(f"color: {colours.caution}")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self.import_button = buttons.addButton("Import", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self._finish)

        hint = widgets.faint("With none ticked, the layers are chosen for you.")
        hint.setFixedWidth(_LIST_WIDTH)
        unit_row = widgets.row(widgets.label("Unit"), (self.unit, 1))
        choices = widgets.column(widgets.label("Layers"), (self.layers, 1), hint, unit_row)
        above = widgets.row((self.picture, 1), choices)
        self.setLayout(widgets.column((above, 1), self.message, self.warnings, buttons, margin=12))
        self.resize(760, 520)
        self._withdraw("Reading…", colours.faint)
        self._runner.start(lambda _: open_drawing(path), self._offer, self._refuse)
        self.open()

    @property
    def _ticked(self) -> str:
        items = (self.layers.item(row) for row in range(self.layers.count()))
        return ", ".join(item.text() for item in items if item.checkState() == Qt.CheckState.Checked)

    def _offer(self, drawing: DrawingFile) -> None:
        self._drawing = drawing
        for name in drawing.layers:
            item = QListWidgetItem(name)
            item.setCheckState(Qt.CheckState.Unchecked)
            self.layers.addItem(item)
        self.unit.select(drawing.unit or drawing.likely_unit or "mm")
        self._read_again()

    def _read_again(self) -> None:
        drawing, layer, read = self._drawing, self._ticked, self._read
        assert drawing

        def work(_: object) -> tuple[Outline, list[Array]]:
            outline = read(drawing, layer)
            return outline, loop_points(outline.loops, _ARC_STEP)

        self._withdraw("Reading…", self._colours.faint)
        self._runner.start(work, self._show, self._refuse)

    def _show(self, reading: tuple[Outline, list[Array]]) -> None:
        self._outline, rings = reading
        self.picture.draw(rings)
        self.import_button.setEnabled(True)
        self.import_button.setDefault(True)
        self._describe(self.unit.value)

    def _describe(self, unit: str) -> None:
        if not (outline := self._outline):
            return
        bodies = "1 body" if outline.bodies == 1 else f"{outline.bodies:,} bodies"
        holes = {0: "no holes", 1: "1 hole"}.get(outline.holes, f"{outline.holes:,} holes")
        summary = f"{size_text(outline.size, unit)}, with an area of {outline.area:.6g} {unit}²: {bodies} and {holes}."
        warnings = list(outline.notes)
        if outline.unit is None:
            warnings.append("The drawing states no unit. Check its size, and choose the unit that it is drawn in.")
        elif unit == outline.unit:
            warnings += unit_doubts(outline.size, unit, "the unit here")
        self._say(summary, self._colours.ink, warnings)

    def _refuse(self, error: Exception) -> None:
        self.picture.draw([])
        self._withdraw(str(error), self._colours.fault)

    def _withdraw(self, why: str, colour: str) -> None:
        self._outline = None
        self.import_button.setEnabled(False)
        self._say(why, colour, [])

    def _say(self, message: str, colour: str, warnings: list[str]) -> None:
        self.message.setText(message)
        self.message.setStyleSheet(f"color: {colour}")
        self.warnings.setText("\n".join(warnings))
        self.warnings.setVisible(bool(warnings))

    def _finish(self, result: int) -> None:
        self._runner.drop()
        if result == QDialog.DialogCode.Accepted and self._outline:
            self._take(Imported(self._outline, self._ticked, self.unit.value))


class _Picture(QWidget):
    """The area inside some rings, as large as it fits."""

    def __init__(self, colours: Colours) -> None:
        super().__init__()
        self._colours = colours
        self.path = QPainterPath()
        self.setMinimumSize(240, 180)
        self.setAccessibleName("The drawing as it was read")

    def draw(self, rings: list[Array]) -> None:
        self.path = QPainterPath()
        for ring in rings:
            self.path.addPolygon(QPolygonF([QPointF(x, -y) for x, y in ring.tolist()]))
            self.path.closeSubpath()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        area = QRectF(self.rect()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)
        bounds = self.path.boundingRect()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self._colours.paper))
            if bounds.isEmpty():
                painter.setPen(QColor(self._colours.faint))
                painter.drawText(area, Qt.AlignmentFlag.AlignCenter, "Nothing has been read.")
                return
            scale = min(area.width() / bounds.width(), area.height() / bounds.height())
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.translate(area.center())
            painter.scale(scale, scale)
            painter.translate(-bounds.center())
            painter.setPen(QPen(QColor(self._colours.ink), 0))
            fill = QColor(self._colours.accent)
            fill.setAlphaF(0.35)
            painter.setBrush(fill)
            painter.drawPath(self.path)
