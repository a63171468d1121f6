"""Work shared among processes that are started afresh, as on Windows, and never outlive their parent."""

import os
import signal
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from core.errors import SolveError
from core.monitor import Monitor


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else min(os.cpu_count() or 1, 60)


def in_processes(
    work: Callable[..., Any], tasks: Sequence[tuple[Any, ...]], jobs: int, monitor: Monitor
) -> Iterator[tuple[int, Any]]:
    """Yield each task's index and answer as it finishes."""
    import multiprocessing
    from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, ProcessPoolExecutor, wait

    context = multiprocessing.get_context("spawn")
    watched, lifeline = context.Pipe(duplex=False)
    pool = ProcessPoolExecutor(jobs, context, _exit_when_closed, (watched,))
    waiting = list(enumerate(tasks))[::-1]
    running: dict[Any, int] = {}
    try:
        while waiting or running:
            while waiting and len(running) < 2 * jobs:
                index, task = waiting.pop()
                running[pool.submit(work, *task)] = index
            for future in wait(running, 0.05, FIRST_COMPLETED).done:
                yield running.pop(future), future.result()
            monitor.check()
    except BrokenExecutor as error:
        raise SolveError("A worker process ended early. It may have run out of memory.") from error
    finally:
        lifeline.close()
        pool.shutdown()
        watched.close()


def _exit_when_closed(watched: Any) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if hasattr(os, "nice"):
        os.nice(5)  # Every core is busy with these, and the window must come first.

    def watch() -> None:
        try:
            watched.recv()
        finally:
            os._exit(0)

    threading.Thread(target=watch, daemon=True).start()
