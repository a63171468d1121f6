"""Reporting one stretch of a longer piece of work."""

from collections.abc import Callable

from core.monitor import Monitor


class Stage(Monitor):
    """Passes everything on to `whole`, whose work runs from the share `start` to `end` during this stage."""

    def __init__(self, whole: Monitor, start: float, end: float) -> None:
        super().__init__()
        self._whole, self._start, self._end = whole, start, end
        self._cancelled = whole._cancelled

    def step(self, message: str, done: float | None = None) -> None:
        self._whole.step(message, None if done is None else self._start + done * (self._end - self._start))

    def preview(self, make: Callable[[], object]) -> None:
        self._whole.preview(make)
