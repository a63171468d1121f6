"""Leaving no scratch file and no child process behind when the program is told to end."""

import contextlib
import signal
import sys
from collections.abc import Callable, Iterator

_cleanups: list[Callable[[], object]] = []


def clean_up_on_signals() -> None:
    """Handle the signals that would end the program at once. One that is ignored, as under nohup, stays so."""
    for name in ("SIGTERM", "SIGHUP", "SIGBREAK"):
        number = getattr(signal, name, None)
        if number and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, terminate)


@contextlib.contextmanager
def on_termination(cleanup: Callable[[], object]) -> Iterator[None]:
    """Have `cleanup` called if a signal ends the program during the block, which may be in any thread."""
    _cleanups.append(cleanup)
    try:
        yield
    finally:
        _cleanups.remove(cleanup)


def terminate(number: int, _frame: object) -> None:
    """Clean up, and die of the signal. An exception would unwind only the main thread, and Qt would swallow it."""
    # Workers go first, since one may be about to write a scratch file.
    if multiprocessing := sys.modules.get("multiprocessing"):
        for worker in multiprocessing.active_children():
            worker.kill()
            worker.join(1)
    for cleanup in _cleanups[::-1]:
        with contextlib.suppress(OSError):
            cleanup()
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
