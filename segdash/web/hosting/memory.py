"""Keeps a long-lived process from holding on to memory that it has done with."""

import ctypes
import gc
import platform
import time
from functools import lru_cache

_MOST_ARENAS = -8  # M_ARENA_MAX, in glibc's malloc.h
_TRIM_SECONDS = 2
_OBJECTS_BETWEEN_COLLECTIONS = 2_000


def share_between_threads() -> None:
    """glibc gives each thread a pool that seldom shrinks, though Python runs one at a time."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_MOST_ARENAS, 1)


def collect_often() -> None:
    """A command puts off collecting garbage, and one dead cycle can hold megabytes of arrays.

    What start-up has made lasts anyway, so setting it aside keeps each collection short.
    """
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS, 5, 5)


def give_back() -> None:
    """Free pages in the middle of the heap go back to the system only when asked to."""
    _trim_once(int(time.monotonic() / _TRIM_SECONDS))


@lru_cache(maxsize=1)
def _trim_once(_period: int) -> None:
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)
