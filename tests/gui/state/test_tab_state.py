"""The transitions of a tab's state, and which edits outdate a result."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from core.models.catalogue import MODELS
from core.studies.form import Form
from gui.state.edits import needs_solve
from gui.state.tab_state import Accuracy, Freshness, Lifecycle, TabState

CURRENT = TabState().loaded(has_work=True, is_outdated=False)
EVENTS = {
    "edit": TabState.edited,
    "start": TabState.solve_started,
    "full": lambda state: state.solved(state.revision, Accuracy.FULL),
    "rough": lambda state: state.solved(state.revision, Accuracy.ROUGH),
    "late-full": lambda state: state.solved(state.revision - 1, Accuracy.FULL),
    "late-rough": lambda state: state.solved(state.revision - 1, Accuracy.ROUGH),
    "fail": lambda state: state.failed("Cancelled."),
    "type": lambda state: state.with_typing(True),
    "enter": lambda state: state.with_typing(False),
    "press": TabState.drag_begun,
    "release": TabState.drag_ended,
    "open": lambda state: state.loaded(has_work=True, is_outdated=False),
    "open-outdated": lambda state: state.loaded(has_work=True, is_outdated=True),
}
HISTORIES = st.lists(st.sampled_from(list(EVENTS)), max_size=20)


def after(events):
    state = CURRENT
    for event in events:
        state = EVENTS[event](state)
    return state


@pytest.mark.parametrize(
    ("events", "freshness"),
    [
        ("type", Freshness.STALE),
        ("type enter", Freshness.CURRENT),
        ("edit start", Freshness.STALE),
        ("edit start full", Freshness.CURRENT),
        ("edit start type full", Freshness.STALE),
        ("edit start edit late-full", Freshness.STALE),
        ("edit start fail", Freshness.STALE),
        ("start fail", Freshness.CURRENT),
        ("edit start rough", Freshness.ROUGH),
        ("edit start rough edit", Freshness.STALE),
        ("edit start rough fail", Freshness.STALE),
        ("edit start rough fail start", Freshness.ROUGH),
        ("press edit", Freshness.STALE),
        ("press edit rough edit", Freshness.ROUGH),
        ("press edit edit late-rough", Freshness.ROUGH),
        ("press edit rough edit fail", Freshness.STALE),
        ("press edit rough release", Freshness.ROUGH),
        ("press edit rough edit release", Freshness.STALE),
        ("press edit rough release start full", Freshness.CURRENT),
        ("edit rough fail open", Freshness.CURRENT),
        ("open-outdated", Freshness.STALE),
    ],
)
def test_what_the_result_is_after_some_events(events, freshness):
    assert after(events.split()).freshness is freshness


@given(HISTORIES)
def test_the_first_keystroke_makes_any_result_stale(events):
    assert after([*events, "type"]).freshness is Freshness.STALE


@given(HISTORIES, st.lists(st.sampled_from(sorted(set(EVENTS) - {"full", "open"})), max_size=20))
def test_after_an_edit_only_a_full_solve_of_it_or_a_project_is_current(before, later):
    assert after([*before, "edit", *later]).freshness is not Freshness.CURRENT


@given(HISTORIES)
def test_a_full_solve_of_what_was_entered_is_always_current(events):
    state = after([*events, "enter", "full"])
    assert state.freshness is Freshness.CURRENT and not state.failure


def test_a_drag_needs_a_last_solve_only_if_it_moved():
    assert not after(["edit", "press"]).was_edited_in_drag
    assert after(["press", "edit", "rough"]).was_edited_in_drag
    assert after(["press"]).drag != after(["press"]).drag, "two drags are two steps to undo"


def test_a_tab_is_unused_until_it_is_loaded_shown_or_solved():
    new = after(["start"]).loaded(has_work=False, is_outdated=True)
    assert (new.lifecycle, CURRENT.lifecycle) == (Lifecycle.UNUSED, Lifecycle.LOADED)
    assert new.activated().lifecycle is new.solve_started().lifecycle is Lifecycle.ACTIVE


@pytest.mark.parametrize(
    ("optimising", "change", "is_needed"),
    [
        (True, {"tolerance": "5%"}, True),
        (False, {"tolerance": "5%"}, True),
        (True, {"objective": "entransy"}, True),
        (False, {"objective": "entransy"}, False),
        (True, {"vary": ("power=1..2:2",), "sweep_objective": None}, False),
    ],
)
def test_which_edits_need_a_solve(optimising, change, is_needed):
    form = replace(Form.opening(MODELS["rim-disc"]), optimising=optimising)
    assert needs_solve(form, replace(form, **change)) is is_needed
