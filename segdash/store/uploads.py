"""Files from a browser, held until they are imported. Each is known by a token that we choose."""

import re
import secrets
import shutil
import time
import unicodedata
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from typing import IO

from segdash.errors import InputError
from segdash.readers import limits
from segdash.store.lookup import home
from segdash.store.manifest import unwritable

KEPT_HOURS = 24
MAX_HELD_BYTES = 4 * limits.MAX_FILE_BYTES
"""All the uploads that are waiting, together."""

_TOKEN = re.compile(r"[0-9a-f]{32}")
_DEVICE = re.compile(r"(con|prn|aux|nul|(com|lpt)\d) *(\.|$)", re.IGNORECASE)
_CHUNK = 2**20
_NAME_BYTES = 150


def hold(name: str, content: IO[bytes], size: int) -> str:
    """Keep the `size` bytes of a file, and return its token. Too many are refused unread."""
    name = plain_name(name)
    limits.within(limits.MAX_FILE_BYTES, size, "bytes", name)
    _prune()
    if size + sum(map(_size, _folders())) > MAX_HELD_BYTES:
        raise InputError("Too much is waiting to be imported. Import or remove some files first.")
    token = secrets.token_hex(16)
    folder = home() / "uploads" / token
    left = size
    try:
        folder.mkdir(mode=0o700, parents=True)
        with (folder / name).open("xb") as file:
            while left and (chunk := content.read(min(left, _CHUNK))):
                left -= file.write(chunk)
        if left:
            raise InputError(f"Only part of {name} arrived. Add it again.")
    except BaseException as error:
        release([token])
        if isinstance(error, OSError):
            raise unwritable(home(), error) from error
        raise
    return token


def path_of(token: str) -> Path:
    if _TOKEN.fullmatch(token):
        for path in (home() / "uploads" / token).glob("*"):
            return path
    raise InputError(f"Uploads are kept for {KEPT_HOURS} hours, and one has gone. Add it again.")


def release(tokens: Iterable[str]) -> None:
    for token in filter(_TOKEN.fullmatch, tokens):
        shutil.rmtree(home() / "uploads" / token, ignore_errors=True)


def plain_name(name: str) -> str:
    """What the reader needs of a name (its words, year and type) and nothing of a path."""
    last = re.split(r"[/\\]", unicodedata.normalize("NFC", name))[-1]
    letters = re.sub(r"[^\w .,()-]", "_", last).encode()[-_NAME_BYTES:]
    plain = letters.decode(errors="ignore").strip(" .") or "upload"
    return f"_{plain}" if _DEVICE.match(plain) else plain


def _folders() -> list[Path]:
    return [folder for folder in (home() / "uploads").glob("*") if _TOKEN.fullmatch(folder.name)]


def _size(folder: Path) -> int:
    with suppress(OSError):
        return sum(path.stat().st_size for path in folder.iterdir())
    return 0


def _prune() -> None:
    oldest = time.time() - KEPT_HOURS * 3600
    for folder in _folders():
        with suppress(OSError):
            if folder.stat().st_mtime < oldest:
                release([folder.name])
