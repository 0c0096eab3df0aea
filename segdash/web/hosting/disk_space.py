"""Whether the store's disk is full. Heavy work and jobs pass their results through it."""

import errno
import sqlite3
import tempfile

from segdash import store

STATUS = 507
FULL = (
    "The server’s disk is full. The stored data are safe, and this will work again once whoever "
    "runs the server has freed some space."
)

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_LEAST_ROOM = 2**18


def is_full(wanted: int = _LEAST_ROOM) -> bool:
    """Found by writing so many bytes, since a quota does not show in the free space."""
    try:
        with tempfile.TemporaryFile(dir=store.home()) as file:
            file.write(bytes(wanted))
    except OSError as error:
        return is_cause_of(error)
    return False


def is_cause_of(error: Exception) -> bool:
    """SQLite may also report a full disk as a file that it cannot open, or a failed rollback."""
    if isinstance(error, sqlite3.Error):
        return "disk is full" in str(error) or is_full()
    return isinstance(error, OSError) and error.errno in _NO_ROOM
