import numpy as np
import pytest
from PySide6.QtCore import QPointF, Qt

from gui.plots.artwork import band_colours
from gui.plots.space.plot import why_no_opengl
from gui.views.solid import space

# 2 W cross 200 mm²: 10 K in the film, 20 K in the base and 10 K in the lid.
STACK = """
unit = "mm"
stack = [{ name = "lid", thickness = 1 }, { name = "base", thickness = 1 }]
region = [
    { in = "lid", outline = [[0, 0], [20, 0], [20, 10], [0, 10]], conductivity = 1 },
    { in = "base", conductivity = 0.5 },
]
face = [{ side = "top", power = 2 }, { side = "bottom", film = 1000, ambient = 21 }]
"""


@pytest.fixture
def tab(user, tmp_path):
    (tmp_path / "stack.toml").write_text(STACK)
    user.window.workspace.sessions["plate"].set_text("part", str(tmp_path / "stack.toml"))
    return user.go_to("plate")


def show(user, tab, name):
    tab.show_view(name)
    user.wait()
    return tab.view(name)


def test_the_field_is_shown_on_a_layer_and_on_a_drawn_cut_without_opengl(user, qtbot, tab, monkeypatch):
    monkeypatch.setattr(space, "why_no_opengl", lambda: "No OpenGL.")
    assert show(user, tab, "3-D").why_empty_label.text().startswith("No OpenGL. The Field view")

    view = show(user, tab, "Field")
    assert view.plot.values_at((5, 5))[0] == pytest.approx(40, rel=1e-3)
    user.choose(view.layer, "Layer: base")
    assert view.plot.values_at((5, 5))[0] == pytest.approx(30, rel=1e-3)

    view = show(user, tab, "Section")
    start, end = (view.plan.mapFromScene(view.plan.box.mapViewToScene(QPointF(*at))) for at in ((4, 2), (12, 8)))
    qtbot.mousePress(view.plan.viewport(), Qt.MouseButton.LeftButton, pos=start)
    for place in ((start + end) / 2, end):
        qtbot.wait(20)
        qtbot.mouseMove(view.plan.viewport(), place)
    qtbot.mouseRelease(view.plan.viewport(), Qt.MouseButton.LeftButton, pos=end)
    user.wait()
    assert np.ravel(view.line.ends) == pytest.approx([4, 2, 12, 8], abs=0.2)
    assert view.plot.artwork.bounds.width() == pytest.approx(10, abs=0.3)
    assert view.plot.values_at((5, 0.5))[0] == pytest.approx(20, rel=1e-3)

    tab.session.set_text("part", "example:nafems-t4")
    user.wait()
    assert "three dimensions" in view.why_empty_label.text()
    assert show(user, tab, "Field").layer.isHidden() and not tab.views.isTabVisible(3)


def test_the_solid_is_hot_from_above_and_cool_from_below(user, qtbot, tab):
    if why_no_opengl():
        pytest.skip("This display has no OpenGL.")
    plot = show(user, tab, "3-D").plot
    levels = plot.scene_shown.levels
    for key, temperature in ((Qt.Key.Key_Down, 61), (Qt.Key.Key_Up, 31)):
        for _ in range(18):
            qtbot.keyClick(plot, key)
        seen = plot.grab().toImage().pixelColor(plot.box.sceneBoundingRect().center().toPoint())
        wanted = band_colours(len(levels) - 1)[np.searchsorted(levels, temperature) - 1]
        assert seen.getRgb() == pytest.approx(wanted.getRgb(), abs=2)
