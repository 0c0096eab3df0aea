"""A file's bytes, taken from the disk."""

import io
import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from segdash.errors import InputError, SegdashError
from segdash.readers import limits

CHUNK_BYTES = 2**22


@dataclass(frozen=True, eq=False)
class File:
    """A file, or one in an archive. Its `source` is a name to show, and never used as a path.

    A shapefile has no `data`, but `parts`: the content of each of its files, by suffix.
    """

    source: str
    data: bytes = b""
    archived: bool = False
    parts: Mapping[str, bytes] = field(default_factory=dict)


def shown_name(path: Path) -> str:
    return os.fsencode(path.name).decode(errors="replace")


def load(path: Path) -> bytes:
    source = shown_name(path)
    try:
        limits.within(limits.MAX_FILE_BYTES, path.stat().st_size, "bytes", source)
        with path.open("rb") as file:
            return file.read() if path.is_file() else _piped(file, source)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "not a valid name"
        raise InputError(f"Cannot read {path}: {cause}. Check the path.") from error


def _piped(stream: io.BufferedIOBase, source: str) -> bytes:
    """A pipe does not tell its size."""
    content = io.BytesIO()
    while chunk := stream.read(CHUNK_BYTES):
        limits.within(limits.MAX_FILE_BYTES, content.tell() + len(chunk), "bytes", source)
        content.write(chunk)
    return content.getvalue()


@contextmanager
def parsing(source: str) -> Iterator[None]:
    """Other people's parsers meet a damaged file with exceptions of every type."""
    try:
        yield
    except (SegdashError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:  # A panic in the workbook parser is no `Exception`.
        if isinstance(error, ImportError) or limits.is_out_of_memory(error):
            raise
        raise InputError(
            f"{source} is damaged, cut short or locked with a password. Download it again, or "
            "save it as CSV."
        ) from error
