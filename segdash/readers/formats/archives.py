"""Takes a file from the disk, and unpacks it if it is a zip or gzip archive."""

import gzip
import io
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from zipfile import ZipFile

from segdash.errors import InputError, SegdashError
from segdash.readers import limits

ZIP, _GZIP = b"PK\x03\x04", b"\x1f\x8b"
_TABLES = re.compile(r"\.(csv|tsv|tab|txt|dat|xlsx|xlsm|xls|parquet|dta|geojson|json)$", re.I)


@dataclass(frozen=True, eq=False)
class File:
    """A file, or one in an archive. Its `source` is a name to show, and never used as a path."""

    source: str
    data: bytes
    archived: bool = False


def unpack(path: Path) -> Iterator[File]:
    """The file itself or, one at a time, the tables in it if it is an archive."""
    source = os.fsencode(path.name).decode(errors="replace")
    try:
        limits.within(limits.MAX_FILE_BYTES, path.stat().st_size, "bytes", source)
        with path.open("rb") as file:
            # A pipe does not tell its size.
            data = file.read() if path.is_file() else _bounded(file, limits.MAX_FILE_BYTES, source)
    except InputError:
        raise
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "not a valid name"
        raise InputError(f"Cannot read {path}: {cause}. Check the path.") from error
    with parsing(source):
        if data.startswith(_GZIP):
            with gzip.open(io.BytesIO(data)) as packed:
                data = _bounded(packed, limits.MAX_UNPACKED_BYTES, source)
        if not data.startswith(ZIP) or _is_workbook(archive := open_zip(data, source)):
            yield File(source, data)
            return
        for name in _members(archive, source):
            yield File(f"{source}/{name}", archive.read(name), archived=True)


@contextmanager
def parsing(source: str) -> Iterator[None]:
    """Other people's parsers meet a damaged file with exceptions of every type."""
    try:
        yield
    except (SegdashError, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    except BaseException as error:  # A panic in the workbook parser is no `Exception`.
        raise InputError(
            f"{source} is damaged, cut short or locked with a password. Download it again, or "
            "save it as CSV."
        ) from error


def _bounded(stream: io.BufferedIOBase, limit: int, source: str) -> bytes:
    content = io.BytesIO()
    while chunk := stream.read(2**24):
        limits.within(limit, content.tell() + len(chunk), "bytes", source)
        content.write(chunk)
    return content.getvalue()


def open_zip(data: bytes, source: str) -> ZipFile:
    """A member is never unpacked past the size that it declares, so that size can be trusted."""
    archive = ZipFile(io.BytesIO(data))
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.within(limits.MAX_UNPACKED_BYTES, unpacked, "bytes unpacked", source)
    return archive


def _is_workbook(archive: ZipFile) -> bool:
    return "xl/workbook.xml" in archive.namelist()


def _members(archive: ZipFile, source: str) -> list[str]:
    names = sorted(
        name
        for name in set(archive.namelist())
        if _TABLES.search(name) and not PurePosixPath(name).name.startswith((".", "~$"))
    )
    limits.within(limits.MAX_FILES, len(names), "files", source)
    if not names:
        raise InputError(
            f"{source} holds no CSV, Excel, Parquet, Stata or GeoJSON file. Unpack it, and save "
            "its table in one of these formats."
        )
    return names
