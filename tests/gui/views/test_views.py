import xml.etree.ElementTree as ElementTree

import pytest
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QGuiApplication, QImage


def test_clicking_the_trade_off_opens_that_design(user, qtbot):
    tab = user.go_to("rim-disc")
    user.use("compare")
    plot, point = tab.view("Compare").pareto_plot, tab.session.comparison.outcome.front[9]
    place = plot.box.mapViewToScene(QPointF(point.physical["max_rise_K"], point.physical["mean_rise_K"]))
    plot.grab()
    qtbot.mouseClick(plot.viewport(), Qt.MouseButton.LeftButton, pos=plot.mapFromScene(place))
    user.wait()
    assert tab.session.shown.result == point and tab.view("Field").isVisible()


def test_a_sweep_example_fills_its_plot_and_table(user, tmp_path):
    user.menu("Examples", "Triangle tree", "Stepwise trees against order")
    view = user.window.current_model_tab().view("Sweep")
    assert view.rows.rowCount() == 14 and "Order" in view.rows.headings
    for extension in ("csv", "svg", "png"):
        view.plots[0].write(tmp_path / f"plot.{extension}")
    assert len((tmp_path / "plot.csv").read_text("utf-8-sig").splitlines()) == 15
    assert "Order" in "".join(ElementTree.parse(tmp_path / "plot.svg").getroot().itertext())
    view.plots[0].copy()
    assert QGuiApplication.clipboard().image().size() == QImage(str(tmp_path / "plot.png")).size()
    QGuiApplication.clipboard().clear()


def test_the_field_and_the_result_agree_on_the_hottest_point(user):
    user.window.workspace.sessions["plate"].set_text("part", "example:board")
    shown = user.go_to("plate").session.shown
    assert shown.picture.field.hottest == pytest.approx(shown.result.physical["max_rise_K"], rel=1e-12)


def test_the_line_moves_on_to_a_new_part(user):
    view = user.go_to("plate").view("Field")
    view.along.click()
    user.menu("Examples", "Board", "NAFEMS")
    assert view.profile.chart.series[0].x[-1] == pytest.approx(600)


def test_the_keys_pick_a_point_and_move_the_line(user, qtbot):
    tab = user.go_to("rim-disc")
    user.use("compare")
    for key in (Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Right, Qt.Key.Key_Left, Qt.Key.Key_Return):
        qtbot.keyClick(tab.view("Compare").pareto_plot, key)
    user.wait()
    assert tab.session.shown.result == tab.session.comparison.outcome.front[1]
    view = tab.view("Field")
    view.along.click()
    user.window.activateWindow()
    view.plot.setFocus()
    qtbot.waitUntil(view.plot.hasFocus)
    qtbot.keyClick(view.plot, Qt.Key.Key_Up)
    qtbot.keyClick(view.plot, Qt.Key.Key_Left, Qt.KeyboardModifier.ShiftModifier)
    user.wait()
    assert view.profile.chart.series[0].x[-1] == pytest.approx(0.98 * 40, rel=2e-3)


def test_curves_open_on_the_method_of_the_result(user):
    tab = user.go_to("tau-fin")
    tab.show_view("Curves")
    user.wait()
    assert "Finite elements" in [series.name for series in tab.view("Curves").plots[0].chart.series]
    user.choose(tab.form.reveal("method").chooser, "theory")
    assert tab.view("Curves").against.value[1] == ("theory",)
