"""The window's menus and shortcuts."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QUndoStack
from PySide6.QtWidgets import QDialog, QMainWindow, QMenu, QMessageBox, QTabWidget

from core.studies.examples import examples
from core.studies.study import Study
from gui import widgets
from gui.shell.document import ProjectDocument, TitleDialog
from gui.state.preferences import THEMES, Preferences
from gui.state.workspace import MODELS_IN_ORDER

Keys = QKeySequence.StandardKey
_GUIDE = """1. On the Start page, choose what is most like your part.
2. Type your sizes, materials and power. Any unit will do: 20mm, 0.8in, 77°F.
3. The best design follows as you type. On a board, press Optimize to grow its copper.
4. Give a temperature limit for a verdict, and Least material sizes the part to it.
5. Drag the slider under the field, or click a curve, to try other designs.
6. Keep the ones that you like, and Export a drawing, a solid or a report.

There are two objectives. MTD is the rise of the hottest point above the sink. Entransy is the mean rise, \
weighted by where the heat is made. Compare finds the best design for each.

Right-click a plot to copy or save it. Scroll to zoom, and press Home to see it all."""


class Commands(NamedTuple):
    """What the menus ask of the window."""

    current_tab: Callable[[], Any]
    open_study: Callable[[Study], object]
    save: Callable[[], object]
    save_as: Callable[[], object]
    ask_to_import: Callable[[], object]
    keep: Callable[[], object]
    cancel: Callable[[], object]


def _add(menu: QMenu, text: str, act: Callable[[], object], keys: Keys | str = "") -> QAction:
    action = menu.addAction(text)
    action.setShortcut(QKeySequence(keys))
    action.triggered.connect(lambda: act())
    return action


def _tool(action: QAction, help: str, short: str = "") -> QAction:
    """Ready an action for the toolbar."""
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip(widgets.tip(f"{help} ({keys})"))
    action.setIconText(short or action.iconText())
    action.setIconVisibleInMenu(False)
    return action


def _add_choices(menu: QMenu, options: dict[str, str], current: str, choose: Callable[..., object]) -> None:
    group = QActionGroup(menu)
    for value, text in options.items():
        action = group.addAction(_add(menu, text, partial(choose, value)))
        action.setCheckable(True)
        action.setChecked(value == current)


def build_menus(
    window: QMainWindow,
    commands: Commands,
    tabs: QTabWidget,
    document: ProjectDocument,
    history: QUndoStack,
    preferences: Preferences,
) -> dict[str, QAction]:
    """Return the actions that belong on the toolbar too."""
    bar, tools = window.menuBar(), {}

    def on_tab(name: str) -> Callable[[], None]:
        def act() -> None:
            if tab := commands.current_tab():
                getattr(tab, name)()

        return act

    file = bar.addMenu("&File")
    _add(file, "&New", document.new, Keys.New)
    tools["open"] = _tool(_add(file, "&Open…", document.ask_to_open, Keys.Open), "Open a project")
    recent = file.addMenu("Open &recent")
    recent.aboutToShow.connect(partial(_list_recent, document, recent))
    tools["save"] = _tool(_add(file, "&Save", commands.save, Keys.Save), "Save the project")
    _add(file, "Save &as…", commands.save_as, "Ctrl+Shift+S")
    _add(file, "Na&me and author…", lambda: _show(TitleDialog(window, document)))
    file.addSeparator()
    importing = _add(file, "&Import a DXF or part…", commands.ask_to_import, "Ctrl+I")
    tools["import"] = _tool(importing, "Import an outline from a DXF, or a part file")
    exporting = _add(file, "&Export…", on_tab("ask_to_export"), "Ctrl+E")
    tools["export"] = _tool(exporting, "Save this design for CAD, or as a report", "Export…")
    file.addSeparator()
    _add(file, "&Quit", window.close, "Ctrl+Q")

    edit = bar.addMenu("&Edit")
    undo, redo = history.createUndoAction(window, "&Undo"), history.createRedoAction(window, "&Redo")
    undo.setShortcut(QKeySequence(Keys.Undo))
    redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    tools["undo"], tools["redo"] = _tool(undo, "Undo"), _tool(redo, "Redo")
    edit.addActions([undo, redo])
    edit.addSeparator()
    keeping = _add(edit, "&Keep this design", commands.keep, "Ctrl+K")
    tools["keep"] = _tool(keeping, "Add this design to the Designs tab", "Keep")
    _add(edit, "&Materials…", partial(_edit_materials, window, preferences), "Ctrl+M")

    solve = bar.addMenu("&Solve")
    tools["optimize"] = _tool(_add(solve, "&Optimize", on_tab("optimize"), "F5"), "Find the best design")
    tools["compare"] = _tool(_add(solve, "&Compare", on_tab("compare"), "F6"), "Find the best for each objective")
    _add(solve, "Run &sweep", on_tab("sweep"), "F7")
    sizing = _add(solve, "&Least material for the limit", on_tab("size_to_limit"), "F9")
    tools["least"] = _tool(sizing, "Find the least material that stays within the temperature limit", "Least material")
    _add(solve, "C&ancel", commands.cancel, "Esc")

    view = bar.addMenu("&View")
    for index in range(tabs.count()):
        _add(view, tabs.tabText(index), partial(tabs.setCurrentIndex, index), f"Ctrl+{index}" if index < 10 else "")
    _add(view, "Next &view", on_tab("next_view"), "F8")
    view.addSeparator()
    _add_choices(view, {"SI": "&SI units", "US": "&US units"}, preferences.system, preferences.choose_units)
    view.addSeparator()
    _add_choices(view, {theme: f"{theme} colours" for theme in THEMES}, preferences.theme, preferences.choose_theme)

    listed = bar.addMenu("E&xamples")
    by_model = {model.name: listed.addMenu(model.title) for model in MODELS_IN_ORDER}
    for title, study in examples():
        _add(by_model[study.model], title, partial(commands.open_study, study))

    helping = bar.addMenu("&Help")
    _add(helping, "&Getting started", partial(_guide, window), "F1")
    _add(helping, "&Verification…", partial(_verify, window))
    _add(helping, "&About", partial(_about, window))
    return tools


def _list_recent(document: ProjectDocument, menu: QMenu) -> None:
    menu.clear()
    for path in document.recent():
        _add(menu, str(path).replace("&", "&&"), partial(document.open, path))
    if menu.isEmpty():
        menu.addAction("None yet").setEnabled(False)


def _show(dialog: QDialog) -> None:
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    dialog.open()


def _guide(window: QMainWindow) -> None:
    _show(widgets.message_box(window, "Getting started", _GUIDE, QMessageBox.Icon.NoIcon))


def _edit_materials(window: QMainWindow, preferences: Preferences) -> None:
    from gui.shell.materials_dialog import MaterialsDialog

    _show(MaterialsDialog(window, preferences.system))


def _verify(window: QMainWindow) -> None:
    from gui.shell.verification_dialog import VerificationDialog

    _show(VerificationDialog(window))


def _about(window: QMainWindow) -> None:
    from gui.shell.about import AboutDialog

    _show(AboutDialog(window))
