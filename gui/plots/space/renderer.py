"""Drawing a scene with OpenGL, off the screen.

The window gets only pictures. An OpenGL widget inside it would have Qt make the window anew, and then compose all of
it through OpenGL, which is slow on a remote desktop.
"""

import functools
from typing import Any

import numpy as np
import pyqtgraph.opengl as gl
from OpenGL import GL
from pyqtgraph.opengl.shaders import FragmentShader, ShaderProgram, VertexShader
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage, QMatrix4x4, QSurfaceFormat

from gui.plots.artwork import band_colours
from gui.plots.space.scene import Camera, Scene

_MOST_BANDS = 32
_VERTEX = """
    uniform mat4 u_mvp;
    attribute vec4 a_position;
    attribute vec4 a_color;
    varying vec2 v_look;
    void main() {
        v_look = a_color.rg;
        gl_Position = u_mvp * a_position;
    }
"""
# The band is found for each pixel, so that isotherms are sharp however large the triangles are.
_FRAGMENT = f"""
    #ifdef GL_ES
    precision highp float;
    #endif
    uniform float u_count;
    uniform float u_bands[{3 * _MOST_BANDS}];
    varying vec2 v_look;
    void main() {{
        int first = 3 * int(clamp(floor(v_look.x * u_count), 0.0, u_count - 1.0));
        gl_FragColor = vec4(v_look.y * vec3(u_bands[first], u_bands[first + 1], u_bands[first + 2]), 1.0);
    }}
"""


class Renderer(gl.GLViewWidget):
    """It has no perspective, as in CAD."""

    def __init__(self) -> None:
        super().__init__()
        self.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        smooth = QSurfaceFormat.defaultFormat()
        smooth.setSamples(4)
        self.setFormat(smooth)
        self._scene: Scene | None = None
        self._camera = Camera()
        self._half_height = 1.0
        self._shader = ShaderProgram("bands", [VertexShader(_VERTEX), FragmentShader(_FRAGMENT)])
        # The faces are pushed back a little, so that the rims on them show.
        options = {GL.GL_DEPTH_TEST: True, GL.GL_POLYGON_OFFSET_FILL: True, "glPolygonOffset": (1, 1)}
        self._faces = gl.GLMeshItem(shader=self._shader, computeNormals=False, glOptions=options)
        self._rims = gl.GLLinePlotItem(mode="lines", color=(0.1, 0.1, 0.1, 1), glOptions="opaque")
        for item in (self._faces, self._rims):
            self.addItem(item)

    def picture(self, scene: Scene, camera: Camera, size: QSize, half_height: float, paper: str) -> QImage:
        """`half_height` is that of the picture, in radii of the scene."""
        if scene is not self._scene:
            bands = [colour.getRgbF()[:3] for colour in band_colours(len(scene.levels) - 1)]  # type: ignore[index]
            self._shader["u_count"], self._shader["u_bands"] = [len(bands)], np.ravel(bands)
            self._faces.setMeshData(vertexes=scene.corners, vertexColors=scene.colours)
            self._rims.setData(pos=scene.rims.reshape(-1, 3))
        self._scene, self._camera, self._half_height = scene, camera, half_height
        self.setBackgroundColor(paper)
        self.resize(size)
        self.show()
        image: QImage = self.grabFramebuffer()
        self.hide()
        return image

    def viewMatrix(self) -> QMatrix4x4:
        matrix = np.eye(4)
        matrix[:3, :3], matrix[:2, 3] = self._camera.axes, self._camera.shift
        return QMatrix4x4(*matrix.ravel().tolist())

    def projectionMatrix(self, *_: Any) -> QMatrix4x4:
        matrix, across = QMatrix4x4(), self._half_height * self.width() / self.height()
        matrix.ortho(-across, across, -self._half_height, self._half_height, -1.01, 1.01)
        return matrix


@functools.cache
def renderer() -> Renderer:
    """Return the one that every tab uses. pyqtgraph compiles its shaders once, for one context."""
    return Renderer()
