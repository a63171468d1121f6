"""PyOpenGL must reach the context that Qt made, whatever the desktop session says that it is."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

PROBE = """
import os
from PySide6.QtGui import QOffscreenSurface, QOpenGLContext
from PySide6.QtWidgets import QApplication
from gui.plots.space.plot import why_no_opengl

application = QApplication([])
if why_no_opengl():
    print("no OpenGL")
else:
    from OpenGL import platform

    context, surface = QOpenGLContext(), QOffscreenSurface()
    surface.create()
    assert context.create() and context.makeCurrent(surface)
    print(os.environ["PYOPENGL_PLATFORM"], bool(platform.GetCurrentContext()))
"""


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="It needs an X server of its own.")
@pytest.mark.parametrize(
    ("session", "integration", "wanted"), [("wayland", "xcb_glx", "glx"), ("x11", "xcb_egl", "egl")]
)
def test_pyopengl_follows_qt_and_not_the_session(session, integration, wanted):
    chosen = {"QT_QPA_PLATFORM": "xcb", "QT_XCB_GL_INTEGRATION": integration, "XDG_SESSION_TYPE": session}
    environment = {name: value for name, value in os.environ.items() if name != "PYOPENGL_PLATFORM"} | chosen
    command = ["xvfb-run", "-a", sys.executable, "-c", PROBE]
    ran = subprocess.run(command, env=environment, cwd=Path(__file__).parents[3], capture_output=True, text=True)
    if "no OpenGL" in ran.stdout or "platform plugin" in ran.stderr:
        pytest.skip("Qt has no OpenGL on this X server.")
    assert ran.stdout.split() == [wanted, "True"], ran.stderr
