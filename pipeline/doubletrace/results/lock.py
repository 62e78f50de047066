"""driver.lock: at most one live driver for a run directory.

The kernel drops the lock when its holder dies. Some cluster file systems lock only within one
machine, or not at all, so the holder also names itself in the file and keeps touching it.
"""

import errno
import fcntl
import os
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from doubletrace.errors import InputError

LOCK = "driver.lock"
BEAT = 2.0  # seconds between touches


@contextmanager
def hold(directory: Path) -> Iterator[None]:
    with open(directory / LOCK, "a+") as file:
        if other := _holder(file, fcntl.LOCK_EX):
            time.sleep(0.3)  # `holder` in another process takes the lock for an instant
            other = _holder(file, fcntl.LOCK_EX)
        if other:
            raise in_use(directory, other)
        file.truncate(0)
        with suppress(OSError):  # a full disk must not hide what the run has to say
            os.write(file.fileno(), f"process {os.getpid()} on {socket.gethostname()}".encode())
        released = threading.Event()
        threading.Thread(target=_beat, args=(directory / LOCK, released), daemon=True).start()
        try:
            yield
        finally:
            released.set()
            file.truncate(0)


def in_use(directory: Path, driver: str) -> InputError:
    return InputError(
        f"{directory} is in use by a running driver ({driver}). "
        "Wait for it or stop it; 'doubletrace status' shows its progress."
    )


def holder(directory: Path) -> str | None:
    """Who is driving this run, if anyone."""
    try:
        with open(directory / LOCK) as file:
            return _holder(file, fcntl.LOCK_SH)
    except FileNotFoundError:
        return None


def _holder(file: IO[str], mode: int) -> str | None:
    try:
        fcntl.flock(file, mode | fcntl.LOCK_NB)
        can_lock = True
    except OSError as error:
        if error.errno in (errno.EAGAIN, errno.EACCES):
            return _name(file) or "a process that is starting"
        can_lock = False
    name = _name(file)
    if not name or can_lock and name.endswith(f" on {socket.gethostname()}"):
        return None
    return name if _is_touched(Path(file.name)) else None


def _name(file: IO[str]) -> str:
    file.seek(0)
    return file.read()


def _is_touched(path: Path) -> bool:
    def touched() -> int:
        with open(path) as file:  # opening makes NFS fetch the time afresh
            return os.fstat(file.fileno()).st_mtime_ns

    before = touched()
    for _ in range(8):
        time.sleep(BEAT / 2)
        if touched() != before:
            return True
    return False


def _beat(path: Path, released: threading.Event) -> None:
    while not released.wait(BEAT):
        with suppress(OSError):
            os.utime(path)
