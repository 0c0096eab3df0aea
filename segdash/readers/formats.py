"""Tells a file's format from its bytes, whatever its name, and opens archives."""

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
from segdash.readers.delimited import read_delimited
from segdash.readers.encodings import to_utf8
from segdash.readers.grid import Grid
from segdash.readers.records import read_json, read_parquet, read_stata
from segdash.readers.workbooks import check_sheets, read_workbook

_ZIP, _GZIP, _XLS = b"PK\x03\x04", b"\x1f\x8b", b"\xd0\xcf\x11\xe0"
_STATA = re.compile(rb"<stata_dta>|[\x69-\x73][\x01\x02]\x01\x00")
_JSON = re.compile(rb'\s*(\{\s*["}]|\[\s*[\[{\]])')
_DOCUMENT = re.compile(rb"\s*(%PDF|<!doctype|<html|<\?xml|<table)", re.IGNORECASE)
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
    with _parsing(source):
        if data.startswith(_GZIP):
            with gzip.open(io.BytesIO(data)) as packed:
                data = _bounded(packed, limits.MAX_UNPACKED_BYTES, source)
        if not data.startswith(_ZIP) or _is_workbook(archive := _archive(data, source)):
            yield File(source, data)
            return
        for name in _members(archive, source):
            yield File(f"{source}/{name}", archive.read(name), archived=True)


def read_grids(file: File, encoding: str | None = None) -> list[Grid]:
    """The cells of a file: one grid, or one for each sheet."""
    data, source = file.data, file.source
    with _parsing(source):
        if data.startswith(_ZIP):
            check_sheets(_archive(data, source), source)
        if data.startswith((_ZIP, _XLS)):
            return read_workbook(data, source)
        if data.startswith(b"PAR1"):
            return [read_parquet(data, source)]
        if _STATA.match(data):
            return [read_stata(data, source)]
        if _DOCUMENT.match(data):
            raise InputError(
                f"{source} is a web page or a document, not a table. Open it in a spreadsheet "
                "program and save it as CSV or xlsx."
            )
    data, notes = to_utf8(data, source, encoding)
    if not data or data.isspace():
        raise InputError(
            f"{source} is empty. Give a file with the columns id, year, total and white."
        )
    if _JSON.match(data):
        with _parsing(source):
            return [read_json(data, source)]
    return [read_delimited(data, source, notes)]


@contextmanager
def _parsing(source: str) -> Iterator[None]:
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


def _archive(data: bytes, source: str) -> ZipFile:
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
