"""Jobs, so that the window never waits.

Each job has a worker thread, which reports through Qt's event queue. A solver would keep the interpreter from the
window, so a worker that must solve hands that to a process, and waits for it: see `in_subprocess`.
"""

import gc
import sys
import threading
import time
import weakref
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import QCoreApplication, QObject, Qt, QTimer, Signal
from shiboken6 import isValid

from core.errors import CancelledError, InputError, SolveError
from core.monitor import Monitor
from core.studies.processes import Standby
from gui.state.tasks import warm_up

Work = Callable[[Monitor], Any]
solvers = Standby(warm_up)
_runners: "weakref.WeakSet[JobRunner]" = weakref.WeakSet()
_SECONDS_BETWEEN_STEPS = 0.1
_OBJECTS_PER_COLLECTION = 700
_MIDDLE_COLLECTIONS_PER_FULL = 30


def in_subprocess(task: Callable[..., Any], *arguments: Any) -> Work:
    """Return the work of waiting for `task(*arguments, monitor)` in a process. The task's module must not need Qt."""
    return partial(solvers.run, partial(task, *arguments))


@dataclass
class _Job:
    work: Work
    done: Callable[[Any], None]
    failed: Callable[[Exception], None] | None
    previewed: Callable[[Any], None] | None
    monitor: Monitor | None = None
    superseded: bool = False


class JobRunner(QObject):
    """Runs one job at a time. A new job supersedes the last, whose answer is then dropped.

    Callbacks run in the window's thread. `failed` gets errors that a user can act on; others reach `sys.excepthook`.
    """

    stepped = Signal(str, object)
    busy_changed = Signal()
    _posted = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._running: _Job | None = None
        self._waiting: _Job | None = None
        self._thread: threading.Thread | None = None
        self._last_step = 0.0
        self._posted.connect(self._receive, Qt.ConnectionType.QueuedConnection)
        _runners.add(self)

    @property
    def busy(self) -> bool:
        return self._running is not None

    def start(
        self,
        work: Work,
        done: Callable[[Any], None],
        failed: Callable[[Exception], None] | None = None,
        previewed: Callable[[Any], None] | None = None,
        *,
        let_finish: bool = False,
    ) -> None:
        """With `let_finish` the running job still reports, so that a stream of quick jobs shows progress."""
        if not let_finish:
            self.drop()
        self._waiting = _Job(work, done, failed, previewed)
        if not self._running:
            self._start_waiting()
            self.busy_changed.emit()

    def cancel(self) -> None:
        """Stop the work. A job that can return what it has finished so far still reports that."""
        self._waiting = None
        if self._running and self._running.monitor:
            self._running.monitor.cancel()

    def drop(self) -> None:
        self.cancel()
        if self._running:
            self._running.superseded = True

    def join(self) -> None:
        if self._thread:
            self._thread.join()

    def _start_waiting(self) -> None:
        self._running = self._waiting
        self._waiting = None
        if not (job := self._running):
            return

        def step(message: str, fraction_done: float | None) -> None:
            if time.monotonic() - self._last_step > _SECONDS_BETWEEN_STEPS:
                self._last_step = time.monotonic()
                self._post(job, "step", (message, fraction_done))

        preview = partial(self._post, job, "preview") if job.previewed else None
        job.monitor = Monitor(step, preview)
        self._thread = threading.Thread(target=self._work, name="job", args=(job, job.monitor), daemon=True)
        self._thread.start()

    def _work(self, job: _Job, monitor: Monitor) -> None:
        try:
            self._post(job, "done", job.work(monitor))
        except Exception as error:
            self._post(job, "failed", error)

    def _post(self, job: _Job, kind: str, item: Any) -> None:
        try:
            self._posted.emit((job, kind, item))
        except RuntimeError:  # The runner's window has been destroyed.
            self._running = None

    def _receive(self, message: tuple[_Job, str, Any]) -> None:
        job, kind, item = message
        ended = kind in ("done", "failed")
        if ended:
            self._start_waiting()
        try:
            if not job.superseded:
                self._deliver(job, kind, item)
        finally:
            if ended and not self._running:
                self.busy_changed.emit()

    def _deliver(self, job: _Job, kind: str, item: Any) -> None:
        if kind == "step":
            self.stepped.emit(*item)
        elif kind == "preview" and job.previewed:
            job.previewed(item)
        elif kind == "done":
            job.done(item)
        elif job.failed and isinstance(item, InputError | SolveError | CancelledError):
            job.failed(item)
        elif not isinstance(item, CancelledError):
            sys.excepthook(type(item), item, item.__traceback__)


def all_idle() -> bool:
    return not any(runner.busy and isValid(runner) for runner in _runners)


def stop_all() -> None:
    """Cancel every job, and wait for its worker."""
    runners = list(_runners)
    for runner in runners:
        runner.drop()
    for runner in runners:
        runner.join()


def share_the_interpreter(application: QCoreApplication) -> None:
    """Let the window in often while a worker runs, and collect garbage only in the window's thread.

    Python collects in whichever thread happens to allocate, and a Qt widget freed in a worker crashes.
    """
    if not gc.isenabled():
        return
    sys.setswitchinterval(0.0001)
    gc.disable()

    def collect() -> None:
        young, middle, old = gc.get_count()
        if young > _OBJECTS_PER_COLLECTION:
            if old > _MIDDLE_COLLECTIONS_PER_FULL and all_idle():
                gc.collect(2)
            else:
                gc.collect(1 if middle > 1 else 0)

    timer = QTimer(application)
    timer.timeout.connect(collect)
    timer.start(100)
