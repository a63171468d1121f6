"""A sketch of a stack's section. It is not to scale, since a foil would not show."""

import math

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from core.geometry.shapes import Shape, polygons
from core.parts.editing.components import components
from core.parts.loops import loops_shape
from core.parts.part import Part, PartRegion
from core.parts.solids import is_foil
from core.values.units import LENGTH
from gui.part.editor import PartEditor
from gui.part.looks import HEAT, LAMINATE
from gui.state.preferences import CONDUCTOR, SINK, Preferences

_CHIP = 9  # The height of a component, in pixels.
_MARGIN = 8  # Pixels.
_MOST_REGIONS = 200  # More would be slow to paint, and too small to see.
_POOR_CONDUCTOR = 5  # W/(m·K). Below this, a material is drawn as a laminate.


class StackPicture(QWidget):
    """It is seen from the front, so each region spans its own stretch of x. A click selects a layer."""

    def __init__(self, editor: PartEditor, preferences: Preferences) -> None:
        super().__init__()
        self._editor, self._preferences = editor, preferences
        self.setAccessibleName("Section of the stack")
        self.setFixedWidth(11 * self.fontMetrics().height())

    def _bands(self) -> list[QRectF]:
        weights = [math.sqrt(layer.thickness) for layer in self._editor.part.layers]
        caption = 2 * self.fontMetrics().height()
        area = QRectF(self.rect()).adjusted(2 * _MARGIN, _MARGIN + _CHIP, -_MARGIN, -_MARGIN - _CHIP - caption)
        height = min(area.height(), 22 * len(weights) + 20)
        top, bands = area.center().y() - height / 2, []
        for weight in weights:
            bands.append(QRectF(area.left(), top, area.width(), height * weight / sum(weights)))
            top = bands[-1].bottom()
        return bands

    def paintEvent(self, event: QPaintEvent) -> None:
        part, colours, bands = self._editor.part, self._preferences.colours, self._bands()
        regions = [r for r in part.regions[:_MOST_REGIONS] if r.is_solid or r.vias]
        shapes = [loops_shape(region.loops) for region in regions]
        left, right = min((s.bounds[0] for s in shapes), default=0), max((s.bounds[2] for s in shapes), default=1)

        def spans(shape: Shape, band: QRectF) -> list[QRectF]:
            scale, ends = band.width() / (right - left), (piece.bounds[::2] for piece in polygons(shape))
            return [
                QRectF(band.left() + scale * (a - left), band.top(), max(scale * (b - a), 1), band.height())
                for a, b in ends
            ]

        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(colours.paper))
            for number, (layer, band) in enumerate(zip(part.layers, bands, strict=True)):
                painter.fillRect(band, QColor(colours.panel))
                for region, shape in zip(regions, shapes, strict=True):
                    if region.is_in(layer):
                        colour = self._colour_of(part, region, number)
                        for span in spans(shape, band):
                            _paint_region(painter, region, span, colour)
                if number and part.stack[number - 1].contact:
                    painter.fillRect(QRectF(band.left(), band.top() - 1, band.width(), 2), QColor(colours.ink))
                if self._editor.selected == ("stack", number):
                    painter.fillRect(QRectF(_MARGIN - 2, band.top(), 5, band.height()), QColor(colours.accent))
            for face in (part.faces[index] for index in components(part)[:_MOST_REGIONS]):
                top = {"top": bands[0].top() - _CHIP, "bottom": bands[-1].bottom()}.get(face.side)
                if top is not None:
                    shape = loops_shape(face.loops or part.regions[0].loops)
                    for span in spans(shape, QRectF(bands[0].left(), top, bands[0].width(), _CHIP)):
                        painter.fillRect(span, QColor(HEAT))
            thickness = LENGTH.show(part.thickness / 1000, self._preferences.system)
            painter.setPen(QColor(colours.faint))
            where = Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom
            painter.drawText(
                self.rect().adjusted(0, 0, 0, -4), where, f"{thickness} thick\nFrom the front, not to scale"
            )

    def _colour_of(self, part: Part, region: PartRegion, layer_number: int) -> str:
        if is_foil(region, part.layers[layer_number]) or region.material == "copper":
            return CONDUCTOR
        if not region.conductivities:
            return SINK
        return LAMINATE if max(region.conductivities) < _POOR_CONDUCTOR else self._preferences.colours.idle

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self._editor.part.stack:
            return
        for number, band in enumerate(self._bands()):
            if band.top() <= event.position().y() < band.bottom():
                self._editor.select(("stack", number))


def _paint_region(painter: QPainter, region: PartRegion, span: QRectF, colour: str) -> None:
    if region.is_solid:
        painter.fillRect(span, QColor(colour))
    if region.vias:
        for x in range(round(span.left()) + 1, round(span.right()), 5):
            painter.fillRect(QRectF(x, span.top(), 2, span.height()), QColor(CONDUCTOR))
