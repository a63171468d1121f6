"""A picture of a solid that the mouse or the arrow keys turn, with its colour bar."""

import ctypes
import functools
import os
import sys
from dataclasses import replace
from typing import Any

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import (
    QGuiApplication,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QOffscreenSurface,
    QOpenGLContext,
    QPainter,
    QWheelEvent,
)

from core.exports.tables import Table
from core.values.numbers import rounded
from gui.plots.artwork import band_colours, pen
from gui.plots.base import Plot
from gui.plots.space.scene import Camera, Scene

_TURNS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}
_DEGREES_PER_PIXEL = 0.4
_PIXELS_PER_KEY = 25  # An arrow key turns it as far as a drag of this length.
_AXIS_PIXELS = 24


@functools.cache
def why_no_opengl() -> str:
    """Return why this computer cannot draw in three dimensions, or nothing if it can."""
    lacking = "The 3-D view needs OpenGL, which this display does not have. Remote desktops often lack it."
    # Beside an X server, Qt's offscreen platform has contexts, but no widget can draw with them.
    if QGuiApplication.platformName() == "offscreen":
        return lacking
    context, surface = QOpenGLContext(), QOffscreenSurface()
    surface.create()
    if not (context.create() and context.makeCurrent(surface)):
        return lacking
    if sys.platform.startswith("linux"):
        # Left alone, PyOpenGL guesses from the session's variables, and finds no context if Qt chose otherwise.
        os.environ["PYOPENGL_PLATFORM"] = "egl" if _is_egl_current() else "glx"
    context.doneCurrent()
    if (context.format().majorVersion(), context.format().minorVersion()) < (2, 1):
        return "The 3-D view needs OpenGL 2.1 or later, and this display has an older one."
    try:
        import gui.plots.space.renderer  # noqa: F401
    except (ImportError, OSError, AttributeError) as error:  # PyOpenGL raises any of these for a missing library.
        return f"The 3-D view needs OpenGL, which could not be loaded ({error})."
    return ""


def _is_egl_current() -> bool:
    """Say whether the current context is EGL's. Qt has EGL under Wayland, and either EGL or GLX under X11."""
    try:
        current_context = ctypes.CDLL("libEGL.so.1").eglGetCurrentContext
    except OSError:
        return False
    current_context.restype = ctypes.c_void_p
    return current_context() is not None


class SpacePlot(Plot):
    def __init__(self) -> None:
        super().__init__()
        self.scene_shown: Scene | None = None
        self.camera = Camera()
        self._image = QImage()
        self._last = QPointF()
        self._drawn: object = None
        self._extent: NDArray[np.floating] = np.ones(2)
        for axis in (self.x_axis, self.y_axis):
            axis.hide()
        self.setViewportUpdateMode(pg.GraphicsView.ViewportUpdateMode.FullViewportUpdate)

    def show_scene(self, scene: Scene) -> None:
        self.scene_shown = scene
        self._extent = abs(scene.rims.reshape(-1, 3) @ Camera().axes[:2].T).max(axis=0)
        labels = [rounded(float(level), 7) for level in scene.levels]
        self.bar.show_bands(band_colours(len(labels) - 1), labels, scene.field_units.name(False), self.colours.ink)
        self.set_title(f"z is stretched {scene.stretch:g} times" if scene.stretch > 1 else "To scale")
        self.update_layout()
        self.viewport().update()

    def fit(self) -> None:
        self._look(Camera())

    def table(self) -> Table:
        return self.scene_shown.table() if self.scene_shown else [["x", "y", "z"]]

    @property
    def _half_height(self) -> float:
        area = self.box.sceneBoundingRect()
        return float(1.12 * max(self._extent * [area.height() / area.width(), 1]) / self.camera.zoom)

    def paintEvent(self, event: Any) -> None:
        self._render()
        super().paintEvent(event)

    def paint_onto(self, painter: QPainter, target: QRectF) -> None:
        super().paint_onto(painter, target)
        self._paint_solid(painter)

    def drawForeground(self, painter: QPainter, exposed: QRectF) -> None:
        self._paint_solid(painter)
        super().drawForeground(painter, exposed)

    def _render(self) -> None:
        size = self.box.sceneBoundingRect().size().toSize()
        wanted = self.scene_shown, self.camera, size, self.colours
        if self.scene_shown and wanted != self._drawn and not size.isEmpty():
            from gui.plots.space.renderer import renderer

            self._drawn = wanted
            self._image = renderer().picture(self.scene_shown, self.camera, size, self._half_height, self.colours.paper)

    def _paint_solid(self, painter: QPainter) -> None:
        if self._image.isNull():
            return
        area = self.box.sceneBoundingRect()
        painter.drawImage(QRectF(area.topLeft().toPoint(), area.size().toSize()), self._image)
        origin = area.bottomLeft() + QPointF(2, -2) * _AXIS_PIXELS
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(pen(self.colours.faint, 1.5))
        for name, (right, up) in zip("xyz", self.camera.axes[:2].T.tolist(), strict=True):
            way = QPointF(right, -up) * _AXIS_PIXELS
            painter.drawLine(origin, origin + way)
            painter.drawText(
                QRectF(-10, -10, 20, 20).translated(origin + way * 1.4), Qt.AlignmentFlag.AlignCenter, name
            )

    def _look(self, camera: Camera) -> None:
        self.camera = camera
        self.viewport().update()

    def _turn(self, right: float, down: float) -> None:
        elevation = min(max(self.camera.elevation + _DEGREES_PER_PIXEL * down, -90), 90)
        self._look(replace(self.camera, azimuth=self.camera.azimuth - _DEGREES_PER_PIXEL * right, elevation=elevation))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._last = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        step = event.position() - self._last
        self._last = event.position()
        is_left = event.buttons() == Qt.MouseButton.LeftButton
        if is_left and not event.modifiers():
            self._turn(step.x(), step.y())
        elif is_left or event.buttons() == Qt.MouseButton.MiddleButton:
            step, (x, y) = step * (2 * self._half_height / self.box.height()), self.camera.shift
            self._look(replace(self.camera, shift=(x + step.x(), y - step.y())))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.fit()

    def wheelEvent(self, event: QWheelEvent) -> None:
        zoom = self.camera.zoom * 1.001 ** event.angleDelta().y()
        self._look(replace(self.camera, zoom=min(max(zoom, 0.3), 100)))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if turn := _TURNS.get(Qt.Key(event.key())):
            self._turn(_PIXELS_PER_KEY * turn[0], _PIXELS_PER_KEY * turn[1])
        else:
            super().keyPressEvent(event)
