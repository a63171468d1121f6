"""A seeded run of random actions. CONSTRUCTAL_ACTIONS sets its length: 2,000 for the long one.

CONSTRUCTAL_SEED gives another run.
"""

import gc
import os
import random

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QPushButton

from core.models.catalogue import MODELS
from core.models.inputs import Choice, Number
from core.monitor import Monitor
from core.studies.evaluator import Evaluator
from gui.form.fields import TypedField
from gui.form.kinds import ChoiceField, FileField
from gui.imports.table import TablePreview
from gui.part.fields import LayersField
from gui.state.scheduler import Scheduler

ACTIONS = int(os.environ.get("CONSTRUCTAL_ACTIONS", 150))
SEED = int(os.environ.get("CONSTRUCTAL_SEED", 1))
FACTORS = (0.7, 0.9, 1.1, 1.4)
NONSENSE = ("", "abc", "-3", "1,500", "5 kg", "nan", "1e99", "<b>", "2..1")
FILES = {"fan.csv": "flow (CFM),pressure (Pa)\n0,60\n15,35\n30,0\n", "map.csv": "1,2,1\n2,9,2\n", "empty.csv": ""}


def edit(user, tab, rng):
    rng.choice([fold for fold in tab.form.folds.values() if fold.isVisible()]).click()
    fields = [f for f in tab.form.fields.values() if f.editor.isVisible() and isinstance(f, TypedField | ChoiceField)]
    field = rng.choice([f for f in fields if f.entry.name not in ("method", "tolerance", "feature", "machining")])
    if isinstance(field.entry, Choice):
        tab.session.set_text(field.entry.name, rng.choice(list(field.entry.options)))
        return
    field.line.setText(rng.choice(NONSENSE) if rng.random() < 0.12 else plausible(field.entry, tab, rng))
    field.line.editingFinished.emit()
    if rng.random() < 0.3:
        user.window.workspace.history.undo()


def plausible(entry, tab, rng):
    if not isinstance(entry, Number) or entry.words():
        return rng.choice(tab.session.form.words(entry) or [""])
    start = tab.session.model.example.get(entry.name) or entry.default
    scaled = (entry.read(start) if start else tab.session.form.held.get(entry.name) or 50) * rng.choice(FACTORS)
    return entry.typed(round(scaled) if entry.step else scaled)


def choose_file(user, tab, rng, folder):
    """Any file may be given to any input, whether it is of the right kind or not."""
    if fields := [field for field in tab.form.fields.values() if isinstance(field, FileField)]:
        field, name = rng.choice(fields), rng.choice(list(FILES))
        (folder / name).write_text(FILES[name])
        user.pick_file(folder / name)
        (field.remove if rng.random() < 0.3 else field.button).click()
        for preview in (each for each in tab.findChildren(TablePreview) if each.isVisible()):
            user.wait()
            preview.accept()


def drag(tab, rng):
    tab.show_view("Field")
    slider = tab.view("Field").slider
    if slider.isVisible():
        slider.setSliderDown(rng.random() < 0.5)
        slider.setValue(rng.randrange(1000))
        slider.setSliderDown(False)


def edit_part(user, rng):
    """Use some cell, field, button or tool of the Part view."""
    user.window.show_tab("plate")
    user.window.current_model_tab().show_view("Part")
    view = user.window.current_model_tab().view("Part")
    view.pages.setCurrentIndex(rng.randrange(view.pages.count()))
    page, field = view.pages.currentWidget(), None
    if rng.random() < 0.1:
        view.tools.add_in_middle(rng.choice(list(view.tools.buttons)[1:]))
    elif page is view.list:
        page.setCurrentRow(rng.randrange(page.count()))
        field = rng.choice([*view.inspector.fields.values(), None])
        if field is None:
            view.delete_button.click()
    elif page.table.rowCount() and rng.random() < 0.6:
        page.table.setCurrentCell(*map(rng.randrange, (page.table.rowCount(), page.table.columnCount())))
        user.qtbot.keyClick(page.table, Qt.Key.Key_F2)
        field = page.table.field
    else:
        rng.choice(page.findChildren(QPushButton)).click()
    if isinstance(field, ChoiceField):
        field.chooser.activated.emit(rng.randrange(field.chooser.count()))
    elif isinstance(field, TypedField):
        field.line.setText(rng.choice([*NONSENSE, *field.entry.words()[:9], *[f"{rng.uniform(1, 30):.1f}"] * 20]))
        user.qtbot.keyClick(field.editor, Qt.Key.Key_Return)
    elif isinstance(field, LayersField):
        rng.choice(field.menu.actions()).trigger()
    elif field:
        field.editor.click()
    return view


def act(user, rng, path):
    window = user.window
    tab, history = window.current_model_tab(), window.workspace.history
    real_parts = [name for name, model in MODELS.items() if model.always_physical]
    anywhere = [
        lambda: window.show_tab(rng.choice([*MODELS, *real_parts, "start", "designs"])),
        history.undo,
        history.redo,
        lambda: window.document.save_to(path),
        lambda: path.exists() and window.document.open(path),
        lambda: window.preferences.choose_units(rng.choice(["SI", "US"])),
        lambda: edit_part(user, rng),
    ]
    if tab is None:
        rng.choice([*anywhere, anywhere[0], getattr(window.tabs.currentWidget().widget(), "delete", anywhere[0])])()
        return
    in_tab = [*[lambda: edit(user, tab, rng)] * 6, tab.optimize, tab.compare, tab.size_to_limit, window.cancel]
    in_tab += [tab.next_view, tab.result.toggle_all, anywhere[0], lambda: drag(tab, rng)]
    in_tab += [lambda: len(window.workspace.kept) < 8 and window.keep()]
    in_tab += [lambda: tab.session.edit("method", method=rng.choice(tab.session.model.methods))]
    in_tab += [lambda: choose_file(user, tab, rng, path.parent)]
    rng.choice(anywhere + in_tab)()


def check_nothing_stale_looks_current(window):
    for session in window.workspace.sessions.values():
        if session.shown and not session.is_stale and not session.scheduler.solves.busy:
            asked, shown = session.form.study("evaluate"), session.shown
            evaluator = Evaluator(asked, Monitor())
            assert (asked.method, evaluator.reported_inputs()) == (shown.result.method, shown.result.inputs)
            fixed = evaluator.case.fixed
            assert dict(fixed) == pytest.approx({name: shown.result.design[name] for name in fixed}, rel=1e-5)


def test_random_use(user, qtbot, tmp_path):
    rng, objects = random.Random(SEED), []
    for step in range(1, ACTIONS + 1):
        act(user, rng, tmp_path / "project.json")
        qtbot.wait(rng.choice([1, 1, 20, 120]))
        check_nothing_stale_looks_current(user.window)
        if step % (ACTIONS // 5) == 0:
            user.window.cancel()
            for session in user.window.workspace.sessions.values():
                session.cancel()
            user.wait()
            gc.collect()
            objects.append(len(gc.get_objects()))
    print("Live objects after each fifth:", objects)
    assert user.messages() == []
    assert objects[-1] < 1.25 * objects[2]


@pytest.mark.slow
def test_random_edits_of_a_part_are_all_undone(user, qtbot, monkeypatch):
    monkeypatch.setattr(Scheduler, "solve", lambda *_, **__: None)
    rng, history, view = random.Random(SEED), user.window.workspace.history, user.go_to("plate").view("Part")
    history.setUndoLimit(0)
    parts = {0: view.part}
    for _ in range(ACTIONS // 3):
        edit_part(user, rng)
        qtbot.wait(1)
        parts[history.index()] = view.part
    assert len(parts) > ACTIONS // 10 and user.messages() == []
    for index in sorted(parts, reverse=True):
        history.setIndex(index)
        assert view.part == parts[index]
