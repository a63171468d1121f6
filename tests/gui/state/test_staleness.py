"""Nothing that answers an earlier form looks current, or leaves the window as if it were."""

from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMessageBox

from gui.plots.base import Plot
from gui.plots.veil import is_grey

SMALL_SINK = {"width": "30", "length": "30", "height": "15", "power": "2", "source": "10", "limit": "120"}


def is_judged(tab):
    return any(word in tab.result.toPlainText() for word in ("Passes", "Fails", "✓", "✕"))


def can_leave(user, tab):
    ways = [user.window.tools[name].isEnabled() for name in ("keep", "export")] + [tab.session.exported() is not None]
    assert len(set(ways)) == 1
    return ways[0]


def greys(tab, view):
    """Return whether each plot on show in a view is grey, as a set."""
    tab.show_view(view)
    return {is_grey(plot) for plot in tab.view(view).findChildren(Plot) if plot.isVisible()}


@pytest.fixture
def disc(user):
    session = user.window.workspace.sessions["rim-disc"]
    texts = session.form.texts | {"limit": "80", "machining": "0.05 mm"}
    session.edit("", method="theory", texts=texts, vary=("inserts=16..18:2",))
    return user.go_to("rim-disc")


@pytest.fixture
def sink(user):
    session = user.window.workspace.sessions["heat-sink"]
    held = {"fins": 4, "fin_thickness": 1.5, "base_thickness": 3.0}
    session.edit("", texts=session.form.texts | SMALL_SINK, held=held, optimising=False, tolerance="5%")
    return user.go_to("heat-sink")


def test_every_view_is_grey_from_an_edit_until_its_own_successor(user, disc):
    views = ("Field", "Curves", "Sensitivity", "Compare", "Sweep")
    disc.view("Field").along.click()
    for command in (disc.compare, disc.sweep):
        command()
        user.wait()
    for view in views:
        disc.show_view(view)
        user.wait()
        assert greys(disc, view) == {False}
    assert is_judged(disc) and can_leave(user, disc)

    disc.session.set_text("power", "6 W")
    assert all(greys(disc, view) == {True} for view in views)
    assert not is_judged(disc) and not can_leave(user, disc)
    disc.show_view("Field")
    user.wait()
    assert greys(disc, "Field") == {False} and is_judged(disc) and can_leave(user, disc)
    assert greys(disc, "Curves") == greys(disc, "Compare") == greys(disc, "Sweep") == {True}


@pytest.mark.parametrize("ending", ["invalid", "infeasible", "cancelled"])
def test_a_result_stays_grey_if_no_successor_comes(user, disc, ending):
    name, text = {"invalid": ("power", "lots"), "infeasible": ("feature", "30 mm")}.get(ending, ("power", "6"))
    disc.session.set_text(name, text)
    if ending == "cancelled":
        disc.session.cancel()
    user.wait()
    assert disc.session.state.failure and greys(disc, "Field") == {True}
    assert not is_judged(disc) and not can_leave(user, disc)
    user.menu("Edit", "Undo")
    assert greys(disc, "Field") == {False} and is_judged(disc) and can_leave(user, disc)


@pytest.mark.parametrize(("name", "text"), [("power", "6"), ("conductor", "200")])
def test_typing_outdates_the_result_before_it_is_entered(user, qtbot, disc, name, text):
    field = disc.form.reveal(name)
    user.window.activateWindow()
    field.editor.setFocus()
    qtbot.waitUntil(field.editor.hasFocus)
    field.line.selectAll()
    qtbot.keyClicks(field.editor, text)
    assert greys(disc, "Field") == {True} and not is_judged(disc) and not can_leave(user, disc)
    qtbot.keyClick(field.editor, Qt.Key.Key_Return)
    user.wait()
    assert greys(disc, "Field") == {False} and is_judged(disc) and can_leave(user, disc)


def test_a_first_answer_has_no_verdict_and_is_outdated_by_the_next_edit(user, sink):
    session, seen = sink.session, []
    sink.show_view("Section")
    user.wait()

    def edit_during_first_answer():
        if session.state.is_rough and not seen:
            seen.append((is_judged(sink), can_leave(user, sink), greys(sink, "Section"), session.is_stale))
            session.set_text("power", "4 W")
            seen.append((is_judged(sink), can_leave(user, sink), greys(sink, "Field"), session.is_stale))

    session.status_changed.connect(edit_during_first_answer)
    session.set_text("power", "3 W")
    user.wait()
    assert seen == [(False, False, {True}, False), (False, False, {True}, True)]
    assert is_judged(sink) and can_leave(user, sink) and session.shown.result.inputs["power"] == 4


def test_a_step_of_a_drag_cannot_be_kept_or_saved_as_current(user, disc):
    slider = disc.view("Field").slider
    slider.setSliderDown(True)
    slider.setValue(650)
    user.wait()
    assert is_judged(disc) and not can_leave(user, disc) and disc.session.saved()[0].outdated
    slider.setSliderDown(False)
    user.wait()
    assert can_leave(user, disc) and not disc.session.saved()[0].outdated


@pytest.mark.parametrize("objective", ["mtd", None])
def test_a_sweep_stays_current_when_one_of_its_points_is_opened(user, disc, objective):
    disc.session.change_to("", replace(disc.session.form, sweep_objective=objective))
    disc.sweep()
    user.wait()
    view = disc.view("Sweep")
    view.table.activated.emit(view.rows.index(1, 0))
    user.wait()
    assert disc.session.shown.result.design["inserts"] == 18 and greys(disc, "Sweep") == {False}


def test_a_grey_plot_or_sweep_is_taken_only_after_a_question(user, disc, tmp_path):
    disc.sweep()
    user.wait()
    user.fill(power="6")
    user.pick_file(tmp_path / "sweep.csv")
    for button, is_taken in ((QMessageBox.StandardButton.No, False), (QMessageBox.StandardButton.Yes, True)):
        QGuiApplication.clipboard().clear()
        user.answer(button)
        disc.view("Sweep").plots[0].copy()
        user.press(disc.view("Sweep").export_button)
        assert (not QGuiApplication.clipboard().image().isNull()) == (tmp_path / "sweep.csv").exists() == is_taken
    QGuiApplication.clipboard().clear()
