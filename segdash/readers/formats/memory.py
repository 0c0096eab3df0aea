"""Asks for memory ahead of a parser that would end the process if it found none."""

import mmap
import re
from contextlib import suppress
from pathlib import Path

_MEMINFO, _CONTAINER_LIMIT = Path("/proc/meminfo"), Path("/sys/fs/cgroup/memory.max")
_LEAST_SPARE, _MOST_SPARE = 2**26, 2**29
_TRIFLE = 2**20


def require_memory(needed: int) -> None:
    """Raise `MemoryError` unless there is room for this many more bytes."""
    if needed < _TRIFLE:
        return
    if needed > _linux_room():
        raise MemoryError
    # Threads and allocators reserve far more addresses than they use.
    spare = min(_LEAST_SPARE + 2 * needed, _MOST_SPARE)
    try:
        # Pages that are never touched cost nothing, but count against the process's limits.
        mmap.mmap(-1, needed + spare, access=mmap.ACCESS_COPY).close()
    except OSError as error:
        raise MemoryError from error


def _linux_room() -> float:
    """Linux grants memory that it does not have, and kills the process that then uses it."""
    try:
        sizes = dict(re.findall(r"(\w+):\s*(\d+) kB", _MEMINFO.read_text()))
        free, swap = (1024 * int(sizes[key]) for key in ("MemAvailable", "SwapFree"))
    except (OSError, KeyError):
        return float("inf")
    with suppress(OSError, ValueError):
        free = min(free, int(_CONTAINER_LIMIT.read_text()))
    return free + swap
