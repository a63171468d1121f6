import threading

import pytest

from core.projects.file import load_project


def test_a_drag_is_one_step_to_undo(user):
    tab = user.go_to("rim-disc")
    slider, before = tab.view("Field").slider, tab.session.shown.result
    slider.setSliderDown(True)
    for notch in (600, 500, 400):
        slider.setValue(notch)
    slider.setSliderDown(False)
    user.wait()
    dragged = tab.session.shown.result
    assert dragged.objective is None and dragged.mtd > before.mtd and not tab.session.is_stale
    user.menu("Edit", "Undo")
    assert tab.session.shown.result == before
    user.menu("Edit", "Redo")
    assert tab.session.shown.result.design == dragged.design


def test_cancel_and_close_stop_a_solve(user, qtbot):
    tab = user.go_to("triangle-tree")
    tab.compare()
    assert tab.cancel_button.isVisible()
    user.press(tab.cancel_button)
    assert tab.session.comparison is None and tab.status.text() == "Cancelled."
    tab.compare()
    qtbot.wait(100)
    assert user.window.close() and not any(thread.name == "job" for thread in threading.enumerate())
    user.wait()
    assert tab.session.comparison is None


def test_a_solid_part_has_a_first_answer_that_cannot_be_exported(user):
    session, seen = user.window.workspace.sessions["heat-sink"], []
    session.shown_changed.connect(lambda: seen.append((session.shown.result.method, session.is_current)))
    user.go_to("heat-sink")
    assert seen == [("theory", False), ("fem", True)]


def test_a_drag_has_a_verdict_and_ends_with_the_full_answer(user):
    tab = user.go_to("rim-disc")
    user.fill(limit="60")
    slider = tab.view("Field").slider
    slider.setSliderDown(True)
    slider.setValue(650)
    user.wait()
    rough = tab.session.shown.result
    slider.setSliderDown(False)
    user.wait()
    full = tab.session.shown.result
    assert rough.error is None and full.error["mtd"] < 1e-3 and full.design == rough.design
    assert rough.physical["margin_K"] == pytest.approx(
        full.physical["margin_K"], abs=0.02 * full.physical["max_rise_K"]
    )


def test_only_tabs_that_were_used_are_saved_and_an_outdated_one_reopens_stale(user, tmp_path):
    user.go_to("rim-disc")
    user.go_to("tau-fin")
    user.fill(thickness="thin")
    assert user.window.document.save_to(tmp_path / "p.json")
    assert load_project(tmp_path / "p.json").tabs.keys() == {"rim-disc", "tau-fin"}

    user.launch().document.open(tmp_path / "p.json")
    fin, disc = (user.go_to(name).session for name in ("tau-fin", "rim-disc"))
    assert fin.is_stale and fin.picture and disc.is_current and disc.picture


def test_a_result_for_an_earlier_edit_is_never_current(user):
    session, seen = user.go_to("rim-disc").session, []
    session.set_variables({"slenderness": 40})
    user.wait()
    session.shown_changed.connect(lambda: seen.append((session.shown.result.design["slenderness"], session.is_current)))
    for slenderness in (45, 50, 55):
        session.set_variables({"slenderness": slenderness})
    user.wait()
    # The quick solve that had begun is left to finish, and the one that was only waiting is skipped.
    assert seen == [(45, False), (55, True)]
