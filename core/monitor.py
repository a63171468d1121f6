"""How long work reports its progress, and how it is stopped."""

import threading
from collections.abc import Callable
from typing import Any

from core.errors import CancelledError

_OnStep = Callable[[str, float | None], None]
_OnPreview = Callable[[object], None]


class Monitor:
    """Passed down through every solver. The default one reports to nobody."""

    def __init__(self, on_step: _OnStep | None = None, on_preview: _OnPreview | None = None) -> None:
        self._on_step = on_step
        self._on_preview = on_preview
        self._cancelled = threading.Event()

    def cancel(self) -> None:
        """Make the work raise `CancelledError` at its next step. Any thread may call this."""
        self._cancelled.set()

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()

    @property
    def shows_previews(self) -> bool:
        return self._on_preview is not None

    def silenced(self) -> "Monitor":
        """Return a monitor that reports nothing, and is cancelled with this one."""
        return self._reporting(None, None)

    def previewing(self, wrap: Callable[[Any], object]) -> "Monitor":
        """Return this monitor with each preview passed through `wrap` first."""
        show = self._on_preview
        return self._reporting(self._on_step, (lambda item: show(wrap(item))) if show else None)

    def between(self, start: float, end: float) -> "Monitor":
        """Return the monitor of a stage, during which this one's work goes from the fraction `start` to `end`."""

        def step(message: str, done: float | None) -> None:
            self.step(message, None if done is None else start + done * (end - start))

        return self._reporting(step, self._on_preview)

    def _reporting(self, on_step: _OnStep | None, on_preview: _OnPreview | None) -> "Monitor":
        other = Monitor(on_step, on_preview)
        other._cancelled = self._cancelled
        return other

    def check(self) -> None:
        if self.cancelled:
            raise CancelledError

    def step(self, message: str, done: float | None = None) -> None:
        """Report one step, with the fraction of the work that is done if that is known."""
        self.check()
        if self._on_step:
            self._on_step(message, done)

    def preview(self, make: Callable[[], object]) -> None:
        """Offer something unfinished to show. `make` runs only if somebody is looking."""
        if self._on_preview:
            self._on_preview(make())
