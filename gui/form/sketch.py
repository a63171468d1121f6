"""The sketch of a part, for the form and the start page."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen, QPolygonF, QTransform
from PySide6.QtSvg import QSvgRenderer

from core.geometry.drawing import Mark, Sketch
from core.geometry.shapes import Array, rings
from core.models.base import Model
from gui.state.preferences import CONDUCTOR, COOLANT, SINK, Colours
from resources import FOLDER


def _path(lines: list[Array]) -> QPainterPath:
    path = QPainterPath()
    for line in lines:
        path.addPolygon(QPolygonF([QPointF(x, y) for x, y in np.asarray(line).tolist()]))
    return path


def picture_of(model: Model) -> QSvgRenderer | None:
    """Return the picture in `resources/pictures` that has a model's name."""
    path = FOLDER / "pictures" / f"{model.name}.svg"
    if not path.exists():
        return None
    picture = QSvgRenderer(str(path))
    picture.setAspectRatioMode(Qt.AspectRatioMode.KeepAspectRatio)
    return picture


class SketchPainter:
    def __init__(self, sketch: Sketch) -> None:
        drawing = sketch.drawing
        self.marks = sketch.marks
        shapes = (drawing.outline, drawing.conductor, drawing.channel)
        self._paths = [_path(rings(shape.simplify(1e-3 * drawing.across))) for shape in shapes]
        self._sinks = _path([sink[:: 1 + len(sink) // 24] for sink in drawing.sinks])
        self._corners = np.reshape(drawing.outline.bounds, (2, 2))

    def paint(self, painter: QPainter, box: QRectF, colours: Colours, marks: tuple[Mark, ...] = ()) -> QTransform:
        """Fill the box, with space for the marks, and return how the sketch was placed in it."""
        points = np.array([*self._corners, *(mark.at for mark in marks)])
        (width, height), (x, y) = np.ptp(points, axis=0), (points.min(axis=0) + points.max(axis=0)) / 2
        scale = min(box.width() / width, box.height() / height)
        place = QTransform().translate(box.center().x(), box.center().y()).scale(scale, -scale).translate(-x, -y)
        for path, fill in zip(self._paths, (colours.solid, CONDUCTOR, COOLANT), strict=True):
            painter.setPen(QPen(QColor(colours.faint if fill == colours.solid else fill), 1))
            painter.setBrush(QColor(fill))
            painter.drawPath(place.map(path))
        painter.strokePath(place.map(self._sinks), QPen(QColor(SINK), 2.5))
        return place
