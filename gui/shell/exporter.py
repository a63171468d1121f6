"""Exporting from the window, one file after another, without making it wait."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from core.errors import CancelledError
from core.exports.export import export
from core.exports.subject import Subject
from core.monitor import Monitor
from core.studies.run import SolvedStudy
from gui import widgets
from gui.report import PAINTERS
from gui.shell.document import ProjectDocument
from gui.state.jobs import JobRunner
from gui.state.preferences import Preferences


class Exporter(QObject):
    reported = Signal(str)

    def __init__(self, window: QWidget, preferences: Preferences, document: ProjectDocument) -> None:
        super().__init__(window)
        self._window, self._preferences, self._document = window, preferences, document
        self._queue: list[tuple[Path, SolvedStudy]] = []
        self._runner = JobRunner(self)
        self._runner.busy_changed.connect(self._start_next)

    @property
    def busy(self) -> bool:
        return self._runner.busy

    def export(self, path: Path, record: SolvedStudy) -> None:
        self._queue.append((path, record))
        self._start_next()

    def cancel(self) -> None:
        self._queue.clear()
        self._runner.cancel()

    def _start_next(self) -> None:
        if self._runner.busy or not self._queue:
            return
        path, record = self._queue.pop(0)
        name, author, system = self._document.name, self._document.author, self._preferences.system

        def work(monitor: Monitor) -> str | None:
            return export(path, Subject(record, name, system, monitor, author), PAINTERS, in_thread=True)

        def done(remark: str | None) -> None:
            self.reported.emit(f"Exported {path.name}. {remark}" if remark else f"Exported {path}")

        def failed(error: Exception) -> None:
            self.reported.emit(f"{path.name} was not exported.")
            if not isinstance(error, CancelledError):
                widgets.tell(self._window, "Not exported", str(error))

        self.reported.emit(f"Exporting {path.name}…")
        self._runner.start(work, done, failed)
