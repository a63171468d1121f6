"""Shortening the start and the end of the program's own processes. A script that imports `core` is left as it is."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def importing() -> Iterator[None]:
    """Surround the first imports. What they make lasts as long as the process, so no collection need look at it."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def skip_last_collection() -> None:
    """Call this when the process is about to end. Python would search all that it has imported for cycles first."""
    gc.freeze()
