"""How much may be read. A national file, 100,000 schools by 30 years, is well inside each limit."""

import errno
import re
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from segdash.errors import InputError, SegdashError

MAX_FILE_BYTES = 2 * 2**30
"""The size of one file, as stored or uploaded."""

MAX_UNPACKED_BYTES = 4 * 2**30
"""What one archive, workbook or Parquet file may unpack to."""

MAX_FILES = 200
"""Files read together, counting those inside archives."""

MAX_ROWS = 20_000_000
"""Rows in one table."""

MAX_COLUMNS = 5_000
"""Columns in one table."""

MAX_CELLS = 500_000_000
"""Rows times columns of delimited text."""

MAX_SHEET_CELLS = 50_000_000
"""Rows times columns of one worksheet, which is held whole, with its blanks."""

MAX_UNIT_YEARS = 20_000_000
"""Units times years of one panel."""

_features = ContextVar[tuple[int, str]]("features")
_NO_ROOM = re.compile(
    r"can't start new thread|failed to launch worker thread|failed to map segment|bad_alloc"
    r"|not enough memory|out of memory|cannot allocate memory",
    re.IGNORECASE,
)


def within(limit: int, amount: int, what: str, where: str) -> None:
    """Refuse an `amount` of `what` (rows, bytes, ...) that is past its `limit`."""
    if amount > limit:
        raise InputError(
            f"{where}: {amount:,} {what} is past the limit of {limit:,}. "
            "Keep only the places, years and columns that you need."
        )


@contextmanager
def features_within(limit: int, what: str) -> Iterator[None]:
    """Lower the limit on a map's features, so that it is refused before its shapes are built."""
    token = _features.set((limit, what))
    try:
        yield
    finally:
        _features.reset(token)


def check_features(amount: int, where: str) -> None:
    limit, what = _features.get((MAX_ROWS, "rows"))
    within(limit, amount, what, where)


class OutOfMemoryError(InputError, MemoryError):
    """The data are within the limits, but past what this computer has room for."""


@contextmanager
def enough_memory(doing: str) -> Iterator[None]:
    """Give a message if memory runs out while `doing` something, such as "reading a.csv"."""
    try:
        yield
    except OutOfMemoryError:
        raise
    except Exception as error:
        if not is_out_of_memory(error):
            raise
        # The traceback holds all that was read, which a notebook would keep until its next error.
        traceback.clear_frames(error.__traceback__)
        raise OutOfMemoryError(
            f"segdash ran out of memory while {doing}. The stored data are unchanged. Close other "
            "programs, or keep only the places, years and columns that you need."
        ) from error


def is_out_of_memory(error: BaseException) -> bool:
    """A thread that cannot start, or a library that cannot load, raises no `MemoryError`."""
    if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
        return True
    return not isinstance(error, SegdashError) and bool(_NO_ROOM.search(str(error)))
