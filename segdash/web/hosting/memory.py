"""Keeps glibc from holding on to memory that a long-lived process has freed."""

import ctypes
import platform
import time
from functools import lru_cache

_MOST_ARENAS = -8  # M_ARENA_MAX, in glibc's malloc.h
_TRIM_SECONDS = 2


def share_between_threads() -> None:
    """glibc gives each thread a pool that seldom shrinks, though Python runs one at a time."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_MOST_ARENAS, 1)


def give_back() -> None:
    """Free pages in the middle of the heap go back to the system only when asked to."""
    _trim_once(int(time.monotonic() / _TRIM_SECONDS))


@lru_cache(maxsize=1)
def _trim_once(_period: int) -> None:
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)
