"""What every plot can do: follow the theme, be copied, and be saved as a picture or as data."""

import html
from pathlib import Path
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QAction, QColor, QFocusEvent, QGuiApplication, QImage, QKeySequence, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QGraphicsGridLayout

from core.errors import InputError
from core.exports.tables import Table, write_csv
from core.storage import replacing
from core.studies.reporting.quantities import with_unit
from core.values.numbers import rounded
from gui import widgets
from gui.plots.keys import ColourBar, Legend, Title
from gui.plots.veil import may_take
from gui.state.preferences import LIGHT, Colours

pg.setConfigOptions(antialias=True)
FORMATS = {".png": "PNG picture", ".svg": "SVG picture", ".csv": "CSV data"}
_USUAL_LABEL_WIDTH = 30  # Pixels.

_GRID_ALPHA = 30  # Of 255.


class PlotAxis(pg.AxisItem):
    """An axis with plain numbers. On a `log` axis the data are already logarithms, so that markers land right."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.log = self.whole = False
        self.enableAutoSIPrefix(False)
        # An axis that shrank to its labels would lay the plot out and paint it a second time.
        self.setStyle(maxTextLevel=1, autoReduceTextSpace=False)

    def tickValues(self, low: float, high: float, size: float) -> Any:
        low, high = sorted((low, high))
        if not self.log:
            levels = super().tickValues(low, high, size)
            return [(step, [v for v in values if not self.whole or v == round(v)]) for step, values in levels[:2]]
        low, high = np.clip([low, high], -30, 30)
        per_decade = size / max(high - low, 1e-9)
        if per_decade > 900:
            values = super().tickValues(10**low, 10**high, size)[0][1]
        else:
            # Side by side, labels need space for all of their digits.
            digits = max(len(rounded(float(10**end), 1)) for end in (low, high)) if self.orientation == "bottom" else 0
            leads = _leading_digits(per_decade / max(1, digits / 2.5))
            decades = range(int(np.floor(low)), int(high) + 2, int(45 / per_decade) + 1)
            values = [lead * 10.0**decade for decade in decades for lead in leads]
        return [(1.0, [float(np.log10(v)) for v in values if v > 0 and low <= np.log10(v) <= high])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.log:
            return [rounded(float(10**value), 6) for value in values]
        # A tick at zero may be off it by a rounding error.
        return [rounded(float(value) if abs(value) > 1e-6 * spacing else 0.0, 6) for value in values]


def _leading_digits(pixels_per_decade: float) -> tuple[float, ...]:
    """Return where in each decade of a logarithmic axis there is space for a label."""
    if pixels_per_decade > 380:
        return 1, 1.5, 2, 3, 4, 5, 7
    if pixels_per_decade > 70:
        return 1, 2, 5
    return (1,)


class Plot(pg.GraphicsView):
    """A view box with two axes and its keys. pyqtgraph's own PlotItem takes three times as long to build."""

    def __init__(self) -> None:
        super().__init__()
        self.colours = LIGHT
        self.on_paper = False
        self._has_key_focus = False
        self.box = pg.ViewBox(enableMenu=False)
        self.x_axis = PlotAxis("bottom")
        self.y_axis = PlotAxis("left")
        self.title = Title()
        self.bar = ColourBar()
        self.legend = Legend()
        self._grid = QGraphicsGridLayout()
        self._grid.setContentsMargins(2, 6, 8, 2)
        self._grid.setSpacing(0)
        self._grid.setRowSpacing(2, 6)
        self._grid.addItem(self.title, 0, 0, 1, 3)
        self._grid.addItem(self.y_axis, 1, 0)
        self._grid.addItem(self.box, 1, 1)
        self._grid.addItem(self.x_axis, 2, 1)
        self._grid.addItem(self.bar, 1, 2, 2, 1)
        self._grid.addItem(self.legend, 3, 0, 1, 3)
        self._grid.setRowStretchFactor(1, 100)
        self._grid.setColumnStretchFactor(1, 100)
        for axis in (self.x_axis, self.y_axis):
            axis.linkToView(self.box)
        whole = pg.GraphicsWidget()
        whole.setLayout(self._grid)
        self.setCentralItem(whole)
        self.setMinimumSize(160, 130)
        self.setFocusPolicy(Qt.FocusPolicy.WheelFocus)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, keys, act in (
            ("Copy picture", QKeySequence(QKeySequence.StandardKey.Copy), self.copy),
            ("Save picture or data…", QKeySequence("Ctrl+Shift+P"), self._ask_to_save),
            ("Show all", QKeySequence("Home"), self.fit),
        ):
            action = QAction(text, self)
            action.setShortcut(keys)
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(act)
            self.addAction(action)
        self.set_colours(LIGHT)

    def sizeHint(self) -> QSize:
        """Ask for little, so that a view scrolls only where it cannot fit."""
        return self.minimumSize()

    def set_colours(self, colours: Colours) -> None:
        self.colours = colours
        self.setBackground(colours.paper)
        for axis in (self.x_axis, self.y_axis):
            axis.setPen(colours.faint)
            axis.setTextPen(colours.ink)

    def name_axis(self, axis: PlotAxis, text: str, *, log: bool = False, whole: bool = False) -> None:
        if (axis.labelText, axis.log, axis.whole) != (html.escape(text), log, whole):
            axis.log = log
            axis.whole = whole
            axis.picture = None
            axis.textWidth = _USUAL_LABEL_WIDTH
            axis.setLabel(html.escape(text), color=self.colours.ink)

    def name_lengths(self, unit: str) -> None:
        for axis, name in ((self.x_axis, "x"), (self.y_axis, "y")):
            self.name_axis(axis, with_unit(name, unit))

    def hide_axes(self) -> None:
        for axis in (self.x_axis, self.y_axis):
            axis.hide()

    def set_title(self, text: str) -> None:
        self.title.show_text(text, self.colours.ink)

    def show_grid(self, *, x: bool, y: bool) -> None:
        for axis, shown in ((self.x_axis, x), (self.y_axis, y)):
            if shown != bool(axis.grid):
                axis.setGrid(_GRID_ALPHA if shown else False)

    def clear(self) -> None:
        for item in self.box.childGroup.childItems():
            self.box.removeItem(item)

    def drawForeground(self, painter: QPainter, _: QRectF) -> None:
        if self._has_key_focus and not self.on_paper:
            painter.setPen(self.palette().highlight().color())
            painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._has_key_focus = event.reason() in (Qt.FocusReason.TabFocusReason, Qt.FocusReason.BacktabFocusReason)
        self.viewport().update()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._has_key_focus = False
        self.viewport().update()

    def fit(self) -> None:
        self.box.autoRange(padding=0.05)

    def update_layout(self) -> None:
        """Take up new content now. Left to the painting, that would ask for another."""
        self._grid.activate()
        self.scene().prepareForPaint()

    def table(self) -> Table:
        """Return the data on show."""
        raise NotImplementedError

    def lay_out(self, width: int, height: int) -> None:
        """Lay out, at this size, a plot that is not on the screen."""
        self.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self.resize(width, height)
        self.show()
        # An axis learns how wide its labels are only by being painted.
        for _ in range(2):
            self.image(1)
            self._grid.activate()
            self.fit()

    def paint_onto(self, painter: QPainter, target: QRectF) -> None:
        self.on_paper = True
        try:
            painter.fillRect(target, QColor(self.colours.paper))
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.scene().prepareForPaint()
            self.scene().render(painter, target, QRectF(0, 0, self.width(), self.height()))
        finally:
            self.on_paper = False

    def image(self, scale: int = 2) -> QImage:
        image = QImage(self.size() * scale, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(scale)
        with QPainter(image) as painter:
            self.paint_onto(painter, QRectF(self.rect()))
        return image

    def copy(self) -> None:
        if may_take(self):
            QGuiApplication.clipboard().setImage(self.image())

    def write(self, path: Path) -> None:
        """Write the picture or its data, by the extension."""
        extension = path.suffix.lower()
        if extension == ".csv":
            write_csv(path, self.table())
        elif extension == ".png":
            self.write_png(path)
        else:
            svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
            svg.setFileName(str(path))
            svg.setResolution(self.logicalDpiX())
            svg.setSize(QSize(self.size()))
            svg.setViewBox(QRect(self.rect()))
            with QPainter(svg) as painter:
                self.paint_onto(painter, QRectF(self.rect()))
            if not path.read_bytes().rstrip().endswith(b"</svg>"):
                raise OSError("the picture could not be saved")

    def write_png(self, path: Path) -> None:
        if not self.image().save(str(path), "PNG"):  # type: ignore[call-overload]
            raise OSError("the picture could not be saved")

    def _ask_to_save(self) -> None:
        if may_take(self) and (path := widgets.ask_to_save(self, "Save the plot", "plot", FORMATS)):
            try:
                with replacing(path) as scratch:
                    self.write(scratch)
            except InputError as error:
                widgets.tell(self, "Not saved", str(error))
