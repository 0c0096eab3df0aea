"""Replies already received, so that a broken download resumes where it stopped."""

import gzip
import hashlib
import re
import time
import zlib
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from segdash.store import home
from segdash.store.disk import write_atomically

KEPT_DAYS = 30
_OWN_FILE = re.compile(r"[0-9a-f]{64}\.(json\.gz|file|part|lock)|\.[0-9a-f]{16}\.draft")


def recall(url: str) -> bytes | None:
    try:
        return gzip.decompress(_path(url).read_bytes())
    except (OSError, EOFError, zlib.error):
        return None


def keep(url: str, reply: bytes) -> None:
    """A download can do without its cache, so a disk that refuses is no error here."""
    with suppress(OSError):
        _path(url).parent.mkdir(parents=True, exist_ok=True)
        write_atomically(_path(url), gzip.compress(reply, compresslevel=3))


def forget(url: str) -> None:
    for path in (_path(url), file_for(url), part_for(url)):
        with suppress(OSError):
            path.unlink()


def file_for(url: str) -> Path:
    """Where a whole file is kept, as it came."""
    return _path(url, "file")


def part_for(url: str) -> Path:
    """Where a file grows until it is whole."""
    return _path(url, "part")


def lock_for(url: str) -> FileLock:
    """Two downloads of one state must not add to the same part."""
    _path(url).parent.mkdir(parents=True, exist_ok=True)
    return FileLock(_path(url, "lock"))


def prune() -> None:
    """Remove old replies: the services revise their figures."""
    oldest = time.time() - KEPT_DAYS * 24 * 3600
    for path in (home() / "downloads").glob("*"):
        with suppress(OSError):
            if _OWN_FILE.fullmatch(path.name) and path.stat().st_mtime < oldest:
                path.unlink()


def _path(url: str, ending: str = "json.gz") -> Path:
    return home() / "downloads" / f"{hashlib.sha256(url.encode()).hexdigest()}.{ending}"
