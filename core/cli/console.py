"""Standard output and error, which may be missing, closed early, or in an encoding that lacks most signs."""

import codecs
import errno
import io
import os
import sys
import unicodedata
from typing import TextIO

from core.monitor import Monitor

_SPELLINGS = {"−": "-", "–": "-", "’": "'", "·": "*", "⋅": "*", "×": "x", "≥": ">=", "≤": "<=", "±": "+/-", "≈": "~"}
_SPELLINGS |= {"√": "sqrt ", "°": "deg", "µ": "u", "μ": "u", "λ": "lambda", "⁻": "^-", "Ø": "dia."}
_WIDTH = 79  # of the line of progress, in characters


def prepare() -> None:
    """Make both streams safe to write anything to. Windows gives none to a program without a console."""
    codecs.register_error("spelled", _spelled)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
        if isinstance(stream := getattr(sys, name), io.TextIOWrapper):
            stream.reconfigure(errors="spelled")


def say(text: str) -> None:
    _clear_progress()
    _write(sys.stdout, f"{text}\n")


def warn(text: str) -> None:
    _clear_progress()
    _write(sys.stderr, f"{text}\n")


def progress() -> Monitor:
    """Return a monitor that shows each step on one line of a terminal."""

    def show(message: str, done: float | None) -> None:
        _write(sys.stderr, f"\r{message[:_WIDTH]:<{_WIDTH}}")

    return Monitor(show if sys.stderr.isatty() else None)


def _clear_progress() -> None:
    if sys.stderr.isatty():
        _write(sys.stderr, f"\r{' ' * _WIDTH}\r")


def _write(stream: TextIO, text: str) -> None:
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        # Python would try again as it exits, and complain then.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        # Windows reports a pipe with no reader as an invalid argument.
        if error.errno not in (errno.EPIPE, errno.EINVAL):
            raise


def _spelled(error: UnicodeError) -> tuple[str, int]:
    """Return the first character that an encoding lacks in ASCII, and where to carry on."""
    assert isinstance(error, UnicodeEncodeError)
    return _in_ascii(error.object[error.start]), error.start + 1


def _in_ascii(letter: str) -> str:
    name = unicodedata.name(letter, "")
    if letter in _SPELLINGS:
        return _SPELLINGS[letter]
    if name.startswith("GREEK"):
        return name.split()[-1].lower()
    unaccented = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return unaccented or ascii(letter)[1:-1]
