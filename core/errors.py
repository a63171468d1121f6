"""The failures that a user is told about in words."""

import difflib
from collections.abc import Iterable

_LONGEST_QUOTE = 60  # characters


class InputError(ValueError):
    """Something given cannot be used. `names` are the inputs at fault, so that a form can mark them."""

    def __init__(self, message: str, *names: str) -> None:
        super().__init__(message)
        self.names = names


class NotANumberError(InputError):
    """Text is no number at all, so the caller may add what it would accept."""


class InfeasibleError(InputError):
    """A design cannot be built. `excess` says by how much, which leads a search back to designs that can."""

    def __init__(self, message: str, *names: str, excess: float = 1.0) -> None:
        super().__init__(message, *names)
        self.excess = excess


class LimitError(InputError):
    """The work asked for is past one of the program's stated limits."""


class SolveError(RuntimeError):
    """The numerical method failed on input that looked valid."""


class CancelledError(Exception):
    """The user stopped the work."""


def quoted(text: object) -> str:
    """Return the user's text for a message: quoted, on one line and of bounded length."""
    line = " ".join(str(text).split())
    if len(line) > _LONGEST_QUOTE:
        line = line[: _LONGEST_QUOTE - 3] + "..."
    return f"'{line}'"


def near_matches(word: str, known: Iterable[str]) -> str:
    """Return a sentence that offers the known words nearest to `word`, or all of them."""
    words = list(known)
    typed = word.lower()[:80]
    near = [w for w in words if len(typed) > 2 and typed in w.lower()]
    near += [w for w in difflib.get_close_matches(typed, words, n=3) if w not in near]
    if near:
        return f"Did you mean {' or '.join(near)}?"
    return f"Known: {', '.join(words)}."
