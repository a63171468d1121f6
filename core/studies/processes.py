"""Work in other processes, which are started afresh as on Windows, and never outlive their parent.

A worker shares nothing but a pipe of its own, so it can be killed at any moment. A pool's workers share a queue, and
one that dies while it writes leaves the pool waiting for ever.
"""

import multiprocessing
import os
import queue
import signal
import threading
import traceback
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple, TypeVar

from core.errors import InputError, SolveError
from core.monitor import Monitor

Returned = TypeVar("Returned")
_SECONDS_BETWEEN_CHECKS = 0.02
_MOST_IDLE = 2
_Message = tuple[int, str, Any]
"""A task's index; "step", "preview", "answer" or "error"; and what goes with that."""


class _Worker(NamedTuple):
    process: Any
    pipe: Any


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def in_process(work: Callable[[Monitor], Returned], monitor: Monitor) -> Returned:
    """Return `work(monitor)`, worked out in another process. Steps, previews and errors arrive as if from this one.

    Cancelling kills the process, so nothing unfinished is returned. `work` and all that it sends must pickle: bind
    the arguments of a module's own function with `functools.partial`.
    """
    ((_, answer),) = in_processes([work], 1, monitor)
    return answer


def in_processes(
    tasks: Sequence[Callable[[Monitor], Returned]], jobs: int, monitor: Monitor
) -> Iterator[tuple[int, Returned]]:
    """Share tasks, each as for `in_process`, among `jobs` processes. Yield each index and answer as it finishes."""
    workers = []
    try:
        for _ in range(min(jobs, len(tasks))):
            monitor.check()
            workers.append(_start_worker(_lower_priority if jobs > 1 else None))
        yield from _answers(tasks, workers, monitor)
    finally:
        _kill(workers)


class Standby:
    """Workers that are kept between tasks, since starting one takes longer than most searches. Any thread may use it.

    A spare one is always ready, for the task that follows a cancelled one. It runs `warm_up` while it waits.
    """

    def __init__(self, warm_up: Callable[[], object]) -> None:
        self._warm_up = warm_up
        self._idle: list[_Worker] = []
        self._lock = threading.Lock()

    def get_ready(self) -> None:
        with self._lock:
            self._idle = [worker for worker in self._idle if worker.process.is_alive()]
            if not self._idle:
                self._idle.append(_start_worker(self._warm_up))

    def run(self, work: Callable[[Monitor], Returned], monitor: Monitor) -> Returned:
        """Do as `in_process` does. Tasks that follow one another get the same worker."""
        monitor.check()
        with self._lock:
            worker = self._idle.pop() if self._idle and self._idle[-1].process.is_alive() else _start_worker()
        is_reusable = False
        try:
            self.get_ready()
            ((_, answer),) = _answers([work], [worker], monitor)
            is_reusable = True
        except InputError:
            is_reusable = True
            raise
        finally:
            with self._lock:
                if is_reusable:
                    self._idle.append(worker)
                excess, self._idle = self._idle[:-_MOST_IDLE], self._idle[-_MOST_IDLE:]
            _kill(excess if is_reusable else [worker])
        return answer


def _answers(
    tasks: Sequence[Callable[[Monitor], Returned]], workers: list[_Worker], monitor: Monitor
) -> Iterator[tuple[int, Returned]]:
    waiting = deque(enumerate((task, monitor.shows_previews) for task in tasks))
    inbox: queue.SimpleQueue[_Message] = queue.SimpleQueue()
    for worker in workers:
        threading.Thread(target=_relay, args=(worker.pipe, waiting, inbox), daemon=True).start()
    unfinished = len(tasks)
    while unfinished:
        index, kind, item = _next_message(inbox, monitor)
        if kind == "step":
            monitor.step(*item)
        elif kind == "preview":
            monitor.preview(lambda item=item: item)  # type: ignore[misc]
        elif kind == "error":
            raise item
        else:
            unfinished -= 1
            yield index, item


def _start_worker(prepare: Callable[[], object] | None = None) -> _Worker:
    context = multiprocessing.get_context("spawn")
    try:
        ours, theirs = context.Pipe()
        # Once only the worker holds its end, its death ends any read or write of ours.
        with theirs:
            process = context.Process(target=_serve, args=(theirs, prepare), daemon=True)
            process.start()
    except OSError as error:
        raise SolveError(f"A worker process could not be started: {error.strerror or error}.") from error
    return _Worker(process, ours)


def _kill(workers: list[_Worker]) -> None:
    for worker in workers:
        worker.process.kill()
    for worker in workers:
        worker.process.join(1)


def _next_message(inbox: queue.SimpleQueue[_Message], monitor: Monitor) -> _Message:
    while True:
        monitor.check()
        try:
            return inbox.get(timeout=_SECONDS_BETWEEN_CHECKS)
        except queue.Empty:
            continue


def _relay(pipe: Any, waiting: deque[tuple[int, Any]], inbox: queue.SimpleQueue[_Message]) -> None:
    """Feed one worker, and pass on what it says. A pipe can block, so this has a thread that nothing waits for."""
    while True:
        try:
            index, task = waiting.popleft()
        except IndexError:
            return
        try:
            pipe.send(task)
            kind = ""
            while kind not in ("answer", "error"):
                kind, item = pipe.recv()
                inbox.put((index, kind, item))
        except Exception as error:
            died = SolveError("A worker process ended early. It may have run out of memory, or been killed.")
            inbox.put((index, "error", died if isinstance(error, EOFError | OSError) else error))
            return


def _serve(pipe: Any, prepare: Callable[[], object] | None) -> None:
    """Carry out tasks until the pipe closes. This is all that a worker does."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_with_parent, daemon=True).start()

    def send(kind: str, item: object) -> None:
        try:
            pipe.send((kind, item))
        except OSError:
            os._exit(0)

    if prepare:
        prepare()
    while True:
        try:
            task, with_previews = pipe.recv()
        except (EOFError, OSError):
            return
        monitor = Monitor(lambda *step: send("step", step), partial(send, "preview") if with_previews else None)
        try:
            send("answer", task(monitor))
        except Exception as error:
            error.add_note(f"In a worker process:\n{traceback.format_exc()}")
            send("error", error)


def _lower_priority() -> None:
    if hasattr(os, "nice"):
        os.nice(5)  # Every core may be busy with workers, and the window must come first.


def _exit_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(0)
