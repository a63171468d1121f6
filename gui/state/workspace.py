"""Everything that a project has, while it is open."""

import itertools
from dataclasses import replace

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from core.models.catalogue import MODELS
from core.projects.project import Kept, Project
from core.studies.result import Sweep
from core.studies.run import SolvedStudy
from gui.state.history import UndoStep
from gui.state.session import Session

# Real parts come before the papers' shapes, which also have dimensionless groups.
MODELS_IN_ORDER = sorted(MODELS.values(), key=lambda model: not model.always_physical)


class Workspace(QObject):
    modified = Signal()
    kept_changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.history = QUndoStack(self)
        self.history.setUndoLimit(300)
        self.kept: list[Kept] = []
        self.sessions = {model.name: Session(model, self.history, self) for model in MODELS_IN_ORDER}
        for session in self.sessions.values():
            session.modified.connect(self.modified)

    def load(self, project: Project) -> None:
        self.history.clear()
        for name, session in self.sessions.items():
            session.load(project.tabs.get(name), [record for record in project.studies if record.study.model == name])
        self.kept = project.kept
        self.kept_changed.emit()

    def project(self, current_tab: str) -> Project:
        """Return a copy that later work does not change."""
        saved = {name: session.saved() for name, session in self.sessions.items()}
        studies = [_frozen(record) for _, records in saved.values() for record in records]
        return Project(studies, {name: tab for name, (tab, _) in saved.items() if tab}, self.kept, current_tab)

    def keep(self, session: Session) -> str:
        """Keep a tab's design, and return the name that it was given."""
        assert session.shown
        names = {kept.name for kept in self.kept}
        numbered = (f"{session.model.title} {number}" for number in itertools.count(1))
        name = next(name for name in numbered if name not in names)
        kept = Kept(name, session.shown.study, replace(session.shown.result, steps=[]))
        self.change_kept("keeping a design", [*self.kept, kept])
        return name

    def change_kept(self, text: str, kept: list[Kept]) -> None:
        self.history.push(UndoStep(text, self._set_kept, self.kept, kept))

    def _set_kept(self, kept: list[Kept]) -> None:
        self.kept = kept
        self.kept_changed.emit()
        self.modified.emit()


def _frozen(record: SolvedStudy) -> SolvedStudy:
    outcome = record.outcome
    if not isinstance(outcome, Sweep):
        return record
    # A sweep that is still running goes on adding to its list.
    return SolvedStudy(record.study, replace(outcome, points=list(outcome.points)))
