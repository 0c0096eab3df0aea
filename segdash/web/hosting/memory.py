"""Keeps a worker's many threads from each holding on to memory of its own."""

import ctypes
import platform

_MOST_ARENAS = -8  # M_ARENA_MAX, in glibc's malloc.h


def share_between_threads() -> None:
    """glibc gives each thread a pool that seldom shrinks, though Python runs one at a time."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_MOST_ARENAS, 1)
