"""Replies already received, so that a broken download resumes where it stopped."""

import gzip
import hashlib
import re
import time
import zlib
from contextlib import suppress
from pathlib import Path

from segdash.store import home
from segdash.store.disk import write_atomically

KEPT_DAYS = 30
_OWN_FILE = re.compile(r"[0-9a-f]{64}\.json\.gz|\.[0-9a-f]{16}\.draft")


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
    with suppress(OSError):
        _path(url).unlink()


def prune() -> None:
    """Remove old replies: the services revise their figures."""
    oldest = time.time() - KEPT_DAYS * 24 * 3600
    for path in (home() / "downloads").glob("*"):
        with suppress(OSError):
            if _OWN_FILE.fullmatch(path.name) and path.stat().st_mtime < oldest:
                path.unlink()


def _path(url: str) -> Path:
    return home() / "downloads" / f"{hashlib.sha256(url.encode()).hexdigest()}.json.gz"
