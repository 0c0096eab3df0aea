"""Writes that leave either the old file or the whole new one, whenever they are cut short."""

import os
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

_PAUSES = (0.01, 0.05, 0.1, 0.2, 0.5, 1)


def write_atomically(path: Path, content: bytes) -> None:
    draft = path.with_name(f".{secrets.token_hex(8)}.draft")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        once_closed(lambda: draft.replace(path))
    finally:
        draft.unlink(missing_ok=True)
    _sync_folder(path.parent)


def once_closed(change: Callable[[], object]) -> None:
    """Windows cannot replace or remove a file while a reader, or a virus scanner, has it open."""
    for pause in _PAUSES:
        try:
            change()
            return
        except PermissionError:
            time.sleep(pause)
    change()


def _sync_folder(folder: Path) -> None:
    """Make a rename outlast a power cut. Windows and some network disks cannot, nor need to."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
