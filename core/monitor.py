"""How long work reports its progress, and how it is stopped."""

import threading
from collections.abc import Callable
from typing import Any

from core.errors import CancelledError


class Monitor:
    """Passed down through every solver. The default one reports to nobody."""

    def __init__(
        self,
        on_step: Callable[[str, float | None], None] | None = None,
        on_preview: Callable[[object], None] | None = None,
        on_check: Callable[[], object] | None = None,
    ) -> None:
        self._on_check = on_check
        self._on_step = on_step
        self._on_preview = on_preview
        self._cancelled = threading.Event()

    def cancel(self) -> None:
        """Make the work raise `CancelledError` at its next step. Any thread may call this."""
        self._cancelled.set()

    @property
    def cancelled(self) -> bool:
        return self._cancelled.is_set()

    def silenced(self) -> "Monitor":
        """Return a monitor that reports nothing, and is cancelled with this one."""
        quiet = Monitor(on_check=self._on_check)
        quiet._cancelled = self._cancelled
        return quiet

    def previewing(self, wrap: Callable[[Any], object]) -> "Monitor":
        """Return this monitor with each preview passed through `wrap` first."""
        show = self._on_preview
        wrapped = Monitor(self._on_step, (lambda item: show(wrap(item))) if show else None, self._on_check)
        wrapped._cancelled = self._cancelled
        return wrapped

    def check(self) -> None:
        if self._on_check:
            self._on_check()
        if self.cancelled:
            raise CancelledError

    def step(self, message: str, done: float | None = None) -> None:
        """Report one step, with the share of the work that is done if that is known."""
        self.check()
        if self._on_step:
            self._on_step(message, done)

    def preview(self, make: Callable[[], object]) -> None:
        """Offer something unfinished to show. `make` runs only if somebody is looking."""
        if self._on_preview:
            self._on_preview(make())
