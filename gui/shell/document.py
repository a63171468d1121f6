"""The project's file: its name and author, opening, saving, recent files, and the copy that survives a crash."""

import contextlib
import os
import uuid
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QMessageBox, QWidget

from core.errors import InputError
from core.projects.file import load_project, save_project
from core.projects.project import Project
from core.projects.saving import WorkingCopy
from core.storage import user_folder
from gui import widgets
from gui.state.jobs import JobRunner
from gui.state.preferences import Preferences

_KINDS = {".json": "Constructal Studio project"}
_MOST_RECENT = 8
_MILLISECONDS_TO_BACK_UP = 3000


class ProjectDocument(QObject):
    changed = Signal()

    def __init__(
        self, window: QWidget, preferences: Preferences, gather: Callable[[], Project], load: Callable[[Project], None]
    ) -> None:
        super().__init__(window)
        self._window, self._preferences, self._gather_work, self._load_work = window, preferences, gather, load
        self.name = ""
        self.author = str(preferences.get("author", ""))
        self._file: WorkingCopy | None = None
        self.unsaved = False
        self.backup = user_folder() / "recovery" / f"{uuid.uuid4().hex}.json"
        self._lock = _lock_for(self.backup)
        self._runner = JobRunner(self)
        self._soon = QTimer(self, singleShot=True, interval=_MILLISECONDS_TO_BACK_UP)
        self._soon.timeout.connect(self.back_up)

    @property
    def path(self) -> Path | None:
        return self._file.path if self._file else None

    def mark_unsaved(self) -> None:
        if not self._soon.isActive():
            self._soon.start()
        if not self.unsaved:
            self.unsaved = True
            self.changed.emit()

    def retitle(self, name: str, author: str) -> None:
        """Set the project's name and author. New projects start with this author."""
        if author != self.author:
            self._preferences.put("author", author)
        if (name, author) != (self.name, self.author):
            self.name, self.author = name, author
            self.mark_unsaved()

    def new(self) -> None:
        if self.may_leave():
            self._load(Project(author=str(self._preferences.get("author", ""))))
            self._mark_saved(None)

    def ask_to_open(self) -> None:
        if path := widgets.ask_to_open(self._window, "Open a project", "Projects (*.json)"):
            self.open(path)

    def open(self, path: Path) -> bool:
        try:
            opened = WorkingCopy.open(path.absolute())
            if self.unsaved:
                if not self.may_leave():
                    return False
                opened = WorkingCopy.open(path.absolute())  # Saving may just have changed this very file.
        except InputError as error:
            widgets.tell(self._window, "Not opened", str(error))
            return False
        self._load(opened.base)
        self._mark_saved(opened)
        return True

    def save(self) -> bool:
        return self.save_to(self.path) if self.path else self.save_as()

    def save_as(self) -> bool:
        path = widgets.ask_to_save(self._window, "Save the project", self.path.stem if self.path else "project", _KINDS)
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        file, has_merged = self._file, False
        try:
            if file and os.path.realpath(path) == os.path.realpath(file.path):
                has_merged = file.save(self._gather())
            else:
                file = WorkingCopy.create(path.absolute(), self._gather())
        except InputError as error:
            widgets.tell(self._window, "Not saved", f"{error} Any earlier file is unchanged. Try Save As.")
            return False
        self._mark_saved(file)
        if has_merged:
            self._offer_to_reload(file.path)
        return True

    def _offer_to_reload(self, path: Path) -> None:
        """Reloading is left to the user, because it ends any solve and clears the undo history."""
        words = (
            f"{path.name} had changed on disk. It is saved with both your work and what was added to it.\n\n"
            "Reload it to see the additions? That clears the undo history. A tab that was changed on both sides "
            "goes on showing your design, and the other stays in the file."
        )
        box = widgets.message_box(self._window, "Saved and merged", words, QMessageBox.Icon.Information)
        box.addButton("Reload", QMessageBox.ButtonRole.AcceptRole).clicked.connect(lambda: self.open(path))
        box.addButton("Not now", QMessageBox.ButtonRole.RejectRole)
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.changed.connect(box.close)
        box.open()

    def may_leave(self) -> bool:
        """Ask about unsaved changes, and say whether to go on."""
        if not self.unsaved:
            return True
        buttons = QMessageBox.StandardButton
        question = f"Save the changes to {self.path.name if self.path else 'this project'}?"
        box = widgets.message_box(self._window, "Unsaved changes", question, QMessageBox.Icon.Question)
        box.setStandardButtons(buttons.Save | buttons.Discard | buttons.Cancel)
        answer = box.exec()
        return self.save() if answer == buttons.Save else answer == buttons.Discard

    def recent(self) -> list[Path]:
        return [Path(line) for line in str(self._preferences.get("recent", "")).splitlines()]

    def back_up(self) -> None:
        """Write the copy to recover from, in a worker."""
        if not self.unsaved:
            return
        with contextlib.suppress(OSError):
            self.backup.parent.mkdir(parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        project = self._gather()

        def written(_: object) -> None:
            if not self.unsaved:
                self.forget_backup()

        self._runner.start(lambda _: save_project(project, self.backup), written, written, let_finish=True)

    def forget_backup(self) -> None:
        self._soon.stop()
        self._runner.cancel()
        self._runner.join()
        with contextlib.suppress(OSError):
            self.backup.unlink()
        self._lock.unlock()

    def offer_recovery(self) -> None:
        """Offer the newest work of any run that ended without closing. The copy of a live run is locked."""
        copies = sorted(self.backup.parent.glob("[!.]*.json"), key=lambda path: -path.stat().st_mtime)
        for path in copies:
            lock = _lock_for(path)
            if not lock.tryLock(0):
                continue
            question = "Constructal Studio did not close properly. Recover the unsaved work?"
            if not widgets.confirm(self._window, "Recover", question):
                path.unlink(missing_ok=True)
            elif self.open_recovered(path):
                lock.unlock()
                return
            lock.unlock()

    def open_recovered(self, path: Path) -> bool:
        try:
            project = load_project(path)
        except InputError as error:
            widgets.tell(self._window, "Not recovered", str(error))
            return False
        self._load(project)
        self._mark_saved(None)
        self._lock.tryLock(0)
        path.replace(self.backup)
        self.mark_unsaved()
        return True

    def _gather(self) -> Project:
        return self._gather_work().retitled(self.name, self.author)

    def _load(self, project: Project) -> None:
        self.name = project.name
        self.author = project.author
        self._load_work(project)

    def _mark_saved(self, file: WorkingCopy | None) -> None:
        self._file = file
        self.unsaved = False
        self.forget_backup()
        if self.path:
            recent = dict.fromkeys([self.path, *self.recent()])
            self._preferences.put("recent", "\n".join(map(str, list(recent)[:_MOST_RECENT])))
        self.changed.emit()


def _lock_for(path: Path) -> QLockFile:
    lock = QLockFile(f"{path}.lock")
    lock.setStaleLockTime(0)
    return lock


class TitleDialog(QDialog):
    def __init__(self, parent: QWidget, document: ProjectDocument) -> None:
        super().__init__(parent)
        self.setWindowTitle("Name and author")
        self.name = QLineEdit(document.name)
        self.author = QLineEdit(document.author)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.accepted.connect(lambda: document.retitle(self.name.text().strip(), self.author.text().strip()))
        form = QFormLayout(self)
        form.addRow("&Project", self.name)
        form.addRow("&Author", self.author)
        form.addRow(widgets.label("Both are saved with the project, and head its reports."))
        form.addRow(buttons)
        self.setMinimumWidth(420)
