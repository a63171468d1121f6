"""Reading text as editors save it, and writing a file whole or not at all."""

import codecs
import contextlib
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TypeVar

from core.errors import InputError, LimitError
from core.termination import on_termination

T = TypeVar("T")
_TRIES_ON_WINDOWS = 20
_SECONDS_BETWEEN_TRIES = 0.05
# Windows locks a file that Excel has open, and says only that access is denied.
_IF_OPEN = "If it is open in Excel or another program, close it there and try again."
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def user_folder() -> Path:
    """Return where this user's materials, log and recovery files live."""
    if chosen := os.environ.get("CONSTRUCTAL_HOME"):
        return Path(chosen)
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or Path.home()) / "Constructal Studio"
    if sys.platform == "darwin":
        return Path.home() / "Library" / "Application Support" / "Constructal Studio"
    return Path(os.environ.get("XDG_CONFIG_HOME") or Path.home() / ".config") / "constructal-studio"


def read_bytes(path: Path, most_megabytes: int) -> bytes:
    """Return a file's content, refusing one past the size limit before reading it."""
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file.")
        size = path.stat().st_size
        if size > most_megabytes * 1_000_000:
            raise LimitError(f"{path.name} is {size / 1e6:.1f} MB, and the limit is {most_megabytes} MB.")
        return _with_retries(path.read_bytes)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        advice = f" {_IF_OPEN}" if isinstance(error, PermissionError) else ""
        raise InputError(f"{path} cannot be read: {getattr(error, 'strerror', None) or error}.{advice}") from error


def decode(data: bytes, name: str) -> str:
    """Return the text of a file in any of Unicode's encodings, with plain line ends."""
    try:
        return plain_lines(data.decode(_encoding(data)).lstrip("\ufeff"))
    except UnicodeDecodeError as error:
        raise InputError(
            f"{name} is cut short, or is not text in UTF-8 or UTF-16 (at byte {error.start}). Save it as UTF-8."
        ) from error


def plain_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head[1::2].count(0) > len(head) / 4:
        return "utf-16-le"
    if head[0::2].count(0) > len(head) / 4:
        return "utf-16-be"
    return "utf-8"


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch file that takes the place of `path` only once the block has finished."""
    target = Path(os.path.realpath(path))
    scratch = target.with_name(f".{target.stem[:40]}.{os.urandom(4).hex()}.tmp{target.suffix}")
    try:
        if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
            raise InputError(f"{path} cannot be written: it is read-only, or not a file.")
        with on_termination(scratch.unlink):
            # This only tries the folder. A process that is killed outright before it writes then leaves nothing.
            scratch.touch(exist_ok=False)
            scratch.unlink()
            yield scratch
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
            if target.exists():
                shutil.copymode(target, scratch)
            _with_retries(lambda: os.replace(scratch, target))
    except OSError as error:
        advice = f" {_IF_OPEN}" if isinstance(error, PermissionError) and os.path.exists(target) else ""
        raise InputError(f"{path} cannot be written: {error.strerror or error}.{advice}") from error
    finally:
        with contextlib.suppress(OSError):
            scratch.unlink()


def _with_retries(access: Callable[[], T]) -> T:
    """Windows denies access for the moment in which another process reads a file, or replaces it."""
    if sys.platform == "win32":
        for _ in range(_TRIES_ON_WINDOWS):
            with contextlib.suppress(PermissionError):
                return access()
            time.sleep(_SECONDS_BETWEEN_TRIES)
    return access()


def check_folder(path: Path) -> None:
    if not path.absolute().parent.is_dir():
        raise InputError(f"{path} cannot be written: its folder does not exist.")


def write_text(path: Path, text: str) -> bytes:
    """Write the text as UTF-8, and return what was written."""
    content = text.encode("utf-8", errors="backslashreplace")
    with replacing(path) as scratch:
        scratch.write_bytes(content)
    return content
