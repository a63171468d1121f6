"""The main window: a start page, a tab for each model, and one for the designs that were kept."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, cast

from PySide6.QtCore import QByteArray, QCoreApplication, QSize
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon, QShowEvent
from PySide6.QtWidgets import QMainWindow, QTabWidget, QWidget

from core.models.catalogue import MODELS
from core.models.inputs import PartInput
from core.projects.project import Kept, Project
from core.readers import drawings
from core.studies.analyses.free_shape import free_shape_study
from core.studies.form import Form
from core.studies.result import Result
from core.studies.study import Study
from gui import widgets
from gui.shell.document import ProjectDocument
from gui.shell.exporter import Exporter
from gui.shell.lazy import Lazy
from gui.shell.menus import Commands, build_menus
from gui.shell.start_page import StartPage
from gui.shell.text_entry import TypingKeys
from gui.shell.toolbar import Toolbar
from gui.state import jobs
from gui.state.preferences import Preferences
from gui.state.session import Session
from gui.state.workspace import MODELS_IN_ORDER, Workspace
from resources import FOLDER

if TYPE_CHECKING:
    # The plots take a third of the start to import, and the start page has none.
    from gui.shell.model_tab import ModelTab

START = "start"
DESIGNS = "designs"


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        jobs.share_the_interpreter(cast(QCoreApplication, QCoreApplication.instance()))
        self.preferences = Preferences(self)
        self.workspace = Workspace(self)
        self.document = ProjectDocument(
            self, self.preferences, lambda: self.workspace.project(self._current_name), self._load
        )
        self.exporter = Exporter(self, self.preferences, self.document)
        self.exporter.reported.connect(lambda text: self.statusBar().showMessage(text, 8000))
        self.tabs = QTabWidget()
        self.tabs.setDocumentMode(True)
        self._pages: dict[str, Lazy] = {}
        self._add_page(START, "Start", self._make_start_page)
        for name, session in self.workspace.sessions.items():
            self._add_page(name, session.model.title, partial(self._make_tab, name))
            session.edited.connect(partial(self.show_tab, name))
            session.staleness_changed.connect(self._enable_tools)
        self._add_page(DESIGNS, "Designs", self._make_designs_tab)
        self.tabs.currentChanged.connect(self._activate_tab)
        self.setCentralWidget(self.tabs)
        commands = Commands(
            current_tab=self.current_model_tab,
            open_study=self.open_study,
            save=self.committing(self.document.save),
            save_as=self.committing(self.document.save_as),
            ask_to_import=self.ask_to_import,
            keep=self.keep,
            cancel=self.cancel,
        )
        self.tools = build_menus(self, commands, self.tabs, self.document, self.workspace.history, self.preferences)
        self.toolbar = Toolbar(self.tools, self.preferences)
        self.addToolBar(self.toolbar)
        TypingKeys(self)

        self.workspace.modified.connect(self.document.mark_unsaved)
        self.document.changed.connect(self._show_title)
        self._show_title()
        self.statusBar().showMessage("F1 says how to get started.", 15000)
        self.setWindowIcon(QIcon(str(FOLDER / "icon.svg")))
        self.setAcceptDrops(True)
        # The title bar and the frame come on top of this size.
        self.resize((self.screen().availableSize() - QSize(16, 56)).boundedTo(QSize(1440, 860)))
        if isinstance(geometry := self.preferences.get("geometry"), QByteArray):
            self.restoreGeometry(geometry)

    def _add_page(self, name: str, title: str, make: Callable[[], QWidget]) -> None:
        self._pages[name] = Lazy(make, patient=name != START)
        self.tabs.addTab(self._pages[name], title)

    @property
    def _current_name(self) -> str:
        return list(self._pages)[self.tabs.currentIndex()]

    @property
    def _session(self) -> Session | None:
        return self.workspace.sessions.get(self._current_name)

    def tab(self, name: str) -> "ModelTab":
        return cast("ModelTab", self._pages[name].widget())

    def show_tab(self, name: str) -> None:
        if name in self._pages:
            self.tabs.setCurrentWidget(self._pages[name])

    def current_model_tab(self) -> "ModelTab | None":
        return self.tab(self._current_name) if self._session else None

    def committing(self, act: Callable[[], object]) -> Callable[[], object]:
        """Return an action that first takes in any unfinished typing."""

        def commit_and_act() -> object:
            if tab := self.current_model_tab():
                tab.commit()
            return act()

        return commit_and_act

    def keep(self) -> None:
        if self._session and self._session.is_current:
            name = self.workspace.keep(self._session)
            self.statusBar().showMessage(f"Kept as {name}. Rename it or overlay it in the Designs tab.", 8000)

    def cancel(self) -> None:
        self.exporter.cancel()
        if tab := self.current_model_tab():
            tab.session.cancel()

    def open_study(self, study: Study, baseline: Kept | None = None) -> None:
        """Put a study in its tab's form, and carry it out."""
        tab = self.tab(study.model)
        tab.session.change_to("opening a problem", Form.of(study))
        tab.session.baseline = baseline
        self.show_tab(study.model)
        tab.show_view("Field")
        if study.command != "evaluate":
            getattr(tab, study.command)()

    def _make_start_page(self) -> QWidget:
        return widgets.scrolling(
            StartPage(MODELS_IN_ORDER, self.document, self.preferences, self.show_tab, self.open_study)
        )

    def _make_tab(self, name: str) -> QWidget:
        from gui.shell.model_tab import ModelTab

        tab = ModelTab(self.workspace.sessions[name], self.preferences, self.exporter.export)
        tab.free_shape_asked.connect(partial(self._try_free_shape, tab))
        if isinstance(sizes := self.preferences.get(f"panes/{name}"), QByteArray):
            tab.split.restoreState(sizes)
        return tab

    def _make_designs_tab(self) -> QWidget:
        from gui.shell.designs_tab import DesignsTab

        return DesignsTab(self.workspace, self.preferences, self._reopen)

    def _reopen(self, kept: Kept) -> None:
        self.workspace.sessions[kept.study.model].open_design(kept.study, kept.result)
        self.tab(kept.study.model).show_view("Field")

    def _try_free_shape(self, tab: "ModelTab") -> None:
        session, shown, objective = tab.session, tab.session.shown, tab.session.form.objective
        if not (shown and session.is_current):
            return

        def done(found: tuple[Study, Result]) -> None:
            self.open_study(found[0], Kept(session.model.title, replace(shown.study, method="fem"), found[1]))
            self.statusBar().showMessage("This took the place of the part that was here. Undo brings that back.", 20000)

        session.scheduler.follow_ups.start(
            jobs.in_subprocess(free_shape_study, shown.study, shown.result, objective),
            done,
            lambda error: widgets.tell(self, "No free shape", str(error)),
        )

    def _load(self, project: Project) -> None:
        self.workspace.load(project)
        self.show_tab(project.current_tab or next((record.study.model for record in project.studies), START))
        self._activate_tab()

    def _activate_tab(self) -> None:
        self._enable_tools()
        if self.isVisible() and self._session:
            self._session.activate()

    def _enable_tools(self) -> None:
        session = self._session
        for name in ("optimize", "compare", "least"):
            self.tools[name].setEnabled(session is not None)
        for name in ("keep", "export"):
            self.tools[name].setEnabled(session is not None and session.is_current)

    def _show_title(self) -> None:
        path = self.document.path
        self.setWindowTitle(f"{path.name.replace('[*]', '[*][*]') if path else 'Untitled'}[*] – Constructal Studio")
        self.setWindowModified(self.document.unsaved)

    def showEvent(self, event: QShowEvent) -> None:
        self._activate_tab()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(next(url for url in event.mimeData().urls() if url.isLocalFile()).toLocalFile())
        if drawings.is_drawing(path) or path.suffix.lower() == ".toml":
            self._import(path)
        else:
            self.document.open(path)

    def ask_to_import(self) -> None:
        if path := widgets.ask_to_open(self, "Import a part", f"Drawings and part files ({drawings.PATTERNS} *.toml)"):
            self._import(path)

    def _import(self, path: Path) -> None:
        name = next(name for name, model in MODELS.items() if any(isinstance(e, PartInput) for e in model.engineering))
        self.show_tab(name)
        self.tab(name).show_view("Part")
        self.tab(name).view("Part").start_from_file(path)

    def closeEvent(self, event: QCloseEvent) -> None:
        question = "An export is still being written. Quit without it?"
        keeps_export = self.exporter.busy and not widgets.confirm(self, "Export in progress", question)
        if keeps_export or not self.committing(self.document.may_leave)():
            event.ignore()
            return
        self.preferences.put("geometry", self.saveGeometry())
        for name in self.workspace.sessions:
            if self._pages[name].built:
                self.preferences.put(f"panes/{name}", self.tab(name).split.saveState())
        self.document.unsaved = False
        self.document.forget_backup()
        self.exporter.cancel()
        jobs.stop_all()
