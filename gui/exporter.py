"""Exporting from the window, one file after another, without making it wait."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from core.errors import CancelledError, InputError
from core.files.export import Subject, export
from core.monitor import Monitor
from core.storage import replacing
from core.studies.run import Record
from gui import widgets
from gui.jobs import Lane
from gui.preferences import Preferences


class Exporter(QObject):
    reported = Signal(str)

    def __init__(self, window: QWidget, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._preferences = window, preferences
        self._queue: list[tuple[Path, Record]] = []
        self._lane = Lane(self)
        self._lane.busy_changed.connect(self._start_next)

    def export(self, path: Path, record: Record) -> None:
        self._queue.append((path, record))
        self._start_next()

    def cancel(self) -> None:
        self._queue.clear()
        self._lane.cancel()

    def _start_next(self) -> None:
        from gui.paper.files import PAINTED, Material, gather, paint

        if self._lane.busy or not self._queue:
            return
        path, record = self._queue.pop(0)
        system = self._preferences.system

        def work(monitor: Monitor) -> Material | None:
            subject = Subject(record, system=system, monitor=monitor)
            if path.suffix.lower() in PAINTED:
                return gather(path, subject)
            export(path, subject)
            return None

        def done(material: Material | None) -> None:
            try:
                # Plots are widgets, so only this thread may paint them.
                if material:
                    with replacing(path) as scratch:
                        paint(scratch, material)
            except InputError as error:
                failed(error)
                return
            self.reported.emit(f"Exported {path}")

        def failed(error: Exception) -> None:
            self.reported.emit(f"{path.name} was not exported.")
            if not isinstance(error, CancelledError):
                widgets.tell(self._window, "Not exported", str(error))

        self.reported.emit(f"Exporting {path.name}…")
        self._lane.start(work, done, failed)
