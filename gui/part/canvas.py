"""The part to look at and to draw on."""

import math
from typing import Any

import numpy as np
import pyqtgraph as pg
import shapely
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QBrush, QColor, QMouseEvent, QPainterPath
from PySide6.QtWidgets import QGraphicsPathItem

from core.errors import InputError
from core.exports.tables import Table
from core.geometry.shapes import Array, Point, Shape, rings
from core.parts.editing.shapes import Place, item_at
from core.parts.loops import loops_shape
from core.parts.part import Part, PartEdge
from core.parts.physics import boundary_stretches, edge_paths
from core.values.units import LENGTH, System
from gui.part.looks import HEAT, drawn_places, look_of
from gui.plots.artwork import path_of, pen
from gui.plots.base import Plot
from gui.state.preferences import CONDUCTOR, SINK

_FILLS = {
    "material": "#50909aa5",
    "heat": "#a0e8710a",
    "component": f"#b0{HEAT[1:]}",
    "foil": CONDUCTOR,
    "buried foil": f"#48{CONDUCTOR[1:]}",
    "keep-out": "#609b59b6",
    "sink": "#c000b4d8",
    "cooling": "#5000b4d8",
}
_PICK_RADIUS = 8  # Pixels.
_MOST_NAMES = 40  # More labels than this would hide the part.


def _edge_colour(edge: PartEdge) -> str:
    if edge.temperature is not None:
        return SINK
    return "#00a878" if edge.ambient is not None else "#e8710a"


class PartCanvas(Plot):
    """Signals give millimetres. While a `shape` is set, a drag draws it. Otherwise a drag moves the selected region."""

    clicked = Signal(float, float)
    dragged = Signal(object, object)

    def __init__(self) -> None:
        super().__init__()
        self.box.setAspectLocked(True)
        self.box.disableAutoRange()
        self.setAccessibleName("Part")
        self.shape_drawn: str | None = None
        self._part: Part | None = None
        self._shapes: dict[Place, Shape] = {}
        self._edges: list[list[Array]] = []
        self._selected: Place | None = None
        self._start: QPointF | None = None
        self._drawing = False
        self._bounds = QRectF()
        self._unit = "mm"
        self._band = QGraphicsPathItem()

    @property
    def _per_millimetre(self) -> float:
        return float(LENGTH.from_inner(1e-3, self._unit))

    def show_part(self, part: Part, selected: Place | None, system: System) -> None:
        if part is not self._part:
            self._shapes = {place: loops_shape(item_at(part, place).loops) for place in drawn_places(part)}
            try:
                self._edges = edge_paths(part)
            except InputError:
                self._edges = [[np.array(edge.path)] for edge in part.edges]
        self._part = part
        self._selected = selected
        self._unit = LENGTH.unit(system)
        self.clear()
        self.name_lengths(self._unit)
        self._add_shapes(part)
        for index, (edge, paths) in enumerate(zip(part.edges, self._edges, strict=True)):
            if selected == ("edges", index):
                self._add_path(paths, pen(self.colours.ink, 9))
            self._add_path(paths, pen(_edge_colour(edge), 5))
        for index, probe in enumerate(part.probes[:200]):
            x, y = np.array([probe[:2]]).T * self._per_millimetre
            size = 18 if selected == ("probes", index) else 11
            self.box.addItem(pg.ScatterPlotItem(x, y, symbol="+", size=size, brush=self.colours.ink, pen=None))
            self._add_text(str(index + 1), (probe[0], probe[1]), (0, 0))
        self._band = self._add_path([], pen(self.colours.ink, 1.5, Qt.PenStyle.DashLine))
        left, bottom, right, top = shapely.total_bounds(list(self._shapes.values())) * self._per_millimetre
        if (bounds := QRectF(left, bottom, right - left, top - bottom)) != self._bounds:
            self._bounds = bounds
            self.fit()

    def _add_shapes(self, part: Part) -> None:
        # A pad and its vias have their component's outline, and only the last of those is named.
        named = {item_at(part, place).loops: place for place in list(self._shapes)[1:]}.values()
        height = np.ptp(self._shapes["regions", 0].bounds[1::2])
        for place, shape in self._shapes.items():
            look, item, is_selected = look_of(part, place), item_at(part, place), place == self._selected
            is_behind = look == "buried foil" or getattr(item, "side", "") == "bottom"
            stroke = pen(self.colours.ink, 3) if is_selected else pen(self.colours.faint)
            stroke.setStyle(Qt.PenStyle.DashLine if is_behind else Qt.PenStyle.SolidLine)
            fill = QBrush(QColor(_FILLS.get(look, self.colours.paper)))
            self._add_path(rings(shape), stroke, QBrush() if look == "vias" else fill)
            if place in named and not shape.is_empty and len(named) <= _MOST_NAMES:
                # Above a region as large as a plane, a name would be off the part.
                _, bottom, _, top = shape.bounds
                is_large = top - bottom > height / 2
                self._add_text(item.name, (shape.centroid.x, bottom if is_large else top), (0.5, 1))
        for place, shape in self._shapes.items():
            if getattr(item_at(part, place), "vias", None):
                self._add_path(
                    rings(shape), Qt.PenStyle.NoPen, QBrush(QColor(self.colours.ink), Qt.BrushStyle.Dense7Pattern)
                )

    def _add_path(self, lines: list[Array], stroke: Any, fill: QBrush | None = None) -> QGraphicsPathItem:
        item = QGraphicsPathItem(path_of(line * self._per_millimetre for line in lines))
        item.setPen(stroke)
        item.setBrush(fill or QBrush())
        self.box.addItem(item, ignoreBounds=True)
        return item

    def _add_text(self, text: str, at: Point, anchor: Point) -> None:
        item = pg.TextItem(text[:30], color=self.colours.ink, anchor=anchor)
        item.setZValue(1)
        item.setPos(at[0] * self._per_millimetre, at[1] * self._per_millimetre)
        self.box.addItem(item, ignoreBounds=True)

    def fit(self) -> None:
        if self._bounds.isValid():
            self.box.setRange(self._bounds, padding=0.07)

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        if getattr(self, "_part", None):
            self.fit()

    @property
    def _pixel(self) -> float:
        return float(self.box.viewPixelSize()[0] / self._per_millimetre)

    def _millimetres(self, position: QPointF) -> Point:
        place = self.box.mapSceneToView(self.mapToScene(position.toPoint()))
        return place.x() / self._per_millimetre, place.y() / self._per_millimetre

    def snapped(self, point: Point) -> Point:
        """Return the nearest point of a round grid, a few pixels fine."""
        decade = 10 ** math.ceil(math.log10(2 * self._pixel * self._per_millimetre))
        step = decade / 2 / self._per_millimetre
        return float(f"{round(point[0] / step) * step:.10g}"), float(f"{round(point[1] / step) * step:.10g}")

    def thing_at(self, point: Point) -> Place | tuple[Point, ...] | None:
        """Return what is under a point: something in the part, or else the path of a side that has no condition."""
        part, dot, radius = self._part, shapely.Point(point), _PICK_RADIUS * self._pixel
        if not part:
            return None
        for index, probe in enumerate(part.probes):
            if math.dist(probe[:2], point) < radius:
                return "probes", index
        for index, paths in reversed(list(enumerate(self._edges))):
            if any(shapely.LineString(path).distance(dot) < radius for path in paths):
                return "edges", index
        try:
            sides = [(shapely.LineString(line).distance(dot), path) for line, path in boundary_stretches(part)]
        except InputError:
            sides = []
        if sides and min(sides)[0] < radius:
            return min(sides)[1]
        return next((place for place, shape in reversed(self._shapes.items()) if shape.contains(dot)), None)

    def _takes_drag(self, point: Point) -> bool:
        if self.shape_drawn is not None:
            return True
        if self._selected is None or self._selected == ("regions", 0) or self._selected not in self._shapes:
            return False
        return self._shapes[self._selected].contains(shapely.Point(point))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._start = event.position() if event.button() == Qt.MouseButton.LeftButton else None
        self._drawing = self._start is not None and self._takes_drag(self._millimetres(self._start))
        if not self._drawing:
            super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._start is None or not self._drawing:
            super().mouseMoveEvent(event)
            return
        start, end = (np.array(self.snapped(self._millimetres(p))) for p in (self._start, event.position()))
        a, b = (QPointF(*(self._per_millimetre * point)) for point in (start, end))
        band = QPainterPath()
        if self.shape_drawn == "circle":
            radius = math.dist(start, end) * self._per_millimetre
            band.addEllipse(a, radius, radius)
        elif self.shape_drawn:
            band.addRect(QRectF(a, b))
        elif self._selected:
            band = path_of(self._per_millimetre * (ring + end - start) for ring in rings(self._shapes[self._selected]))
        self._band.setPath(band)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        start = self._start
        self._start = None
        if start is None or not self._drawing:
            super().mouseReleaseEvent(event)
        if start is None:
            return
        self._band.setPath(QPainterPath())
        if (event.position() - start).manhattanLength() < 5:
            self.clicked.emit(*self._millimetres(start))
        elif self._drawing:
            self.dragged.emit(*(self.snapped(self._millimetres(p)) for p in (start, event.position())))

    def table(self) -> Table:
        names = {place: item_at(self._part, place).name for place in self._shapes} if self._part else {}
        rows = (
            [names[at], x, y] for at, shape in self._shapes.items() for ring in rings(shape) for x, y in ring.tolist()
        )
        return [["Region", "x [mm]", "y [mm]"], *rows]
