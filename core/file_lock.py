"""Taking turns at a file. The lock is the operating system's, so it goes with a process that is killed."""

import contextlib
import errno
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from core.errors import InputError
from core.termination import on_termination

_MOST_SECONDS = 120.0
_SECONDS_BETWEEN_TRIES = 0.02
# Some network file systems have no locks, and must still be saved to.
_NO_LOCKS = (errno.EINVAL, errno.ENOLCK, errno.ENOSYS, errno.ENOTSUP, errno.EOPNOTSUPP)


@contextlib.contextmanager
def locked(path: Path) -> Iterator[None]:
    """Wait until no other holds the lock on `path`. It is on a file alongside, because saving replaces `path`."""
    target = Path(os.path.realpath(path))
    lock_file = target.with_name(f".{target.name[:60]}.lock")
    deadline = time.monotonic() + _MOST_SECONDS
    try:
        while (descriptor := _acquire(lock_file)) is None:
            if time.monotonic() > deadline:
                raise InputError(f"{path} cannot be written: another program is still saving it.")
            time.sleep(_SECONDS_BETWEEN_TRIES)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror or error}.") from error
    try:
        with on_termination(lock_file.unlink):
            yield
    finally:
        _release(lock_file, descriptor)


if sys.platform == "win32":
    import msvcrt

    def _acquire(lock_file: Path) -> int | None:
        """Return the open lock file, or None if another holds it."""
        descriptor = _open(lock_file)
        try:
            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        except OSError as error:
            if error.errno not in _NO_LOCKS:
                os.close(descriptor)
                return None
        return descriptor

    def _open(lock_file: Path) -> int:
        # A file that is being deleted denies access for a moment, just as a read-only folder does for good.
        for _ in range(25):
            with contextlib.suppress(PermissionError):
                return os.open(lock_file, os.O_RDWR | os.O_CREAT)
            time.sleep(_SECONDS_BETWEEN_TRIES)
        return os.open(lock_file, os.O_RDWR | os.O_CREAT)

    def _release(lock_file: Path, descriptor: int) -> None:
        with contextlib.suppress(OSError):
            msvcrt.locking(descriptor, msvcrt.LK_UNLCK, 1)
        os.close(descriptor)
        # This fails, as it should, while another has the file open.
        with contextlib.suppress(OSError):
            lock_file.unlink()

else:
    import fcntl

    def _acquire(lock_file: Path) -> int | None:
        """Return the open lock file, or None if another holds it."""
        is_another_users = lock_file.exists() and not os.access(lock_file, os.W_OK)
        descriptor = os.open(lock_file, (os.O_RDONLY if is_another_users else os.O_RDWR) | os.O_CREAT, 0o666)
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
            # The last holder may have deleted the file between the opening and the locking.
            if os.path.samestat(os.fstat(descriptor), lock_file.stat()):
                return descriptor
        except OSError as error:
            if error.errno in _NO_LOCKS:
                return descriptor
        os.close(descriptor)
        return None

    def _release(lock_file: Path, descriptor: int) -> None:
        with contextlib.suppress(OSError):
            lock_file.unlink()
        os.close(descriptor)
