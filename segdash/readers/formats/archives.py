"""From a path to the files that it stands for: itself, a shapefile's parts, or an archive's."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path, PurePosixPath
from zipfile import ZipFile

from segdash.errors import InputError
from segdash.readers import limits
from segdash.readers.formats.compression import GZIP, ZIP, gunzip, open_zip, unzip
from segdash.readers.formats.files import File, load, parsing, shown_name
from segdash.readers.formats.shapefile_parts import layer_name, loose_parts, parts_among
from segdash.readers.formats.workbooks import is_workbook

_TABLES = re.compile(r"\.(csv|tsv|tab|txt|dat|xlsx|xlsm|xls|parquet|dta|geojson|jsonc?)$", re.I)
# Portals pack one table in several formats. These give way to another of the same name.
_ALTERNATIVES = (".gpkg", ".shp", ".dbf", ".ods")


def unpack(path: Path, given: Sequence[Path] = ()) -> Iterator[File]:
    """The file itself or, one at a time, the tables in it if it is an archive."""
    if parts := loose_parts(path, [path, *given]):
        source = shown_name(next(iter(parts.values())))
        yield File(source, parts={suffix: load(part) for suffix, part in parts.items()})
        return
    source, data = shown_name(path), load(path)
    with parsing(source):
        if data.startswith(GZIP):
            data = gunzip(data, source)
        if not data.startswith(ZIP) or is_workbook(archive := open_zip(data, source)):
            yield File(source, data)
            return
        for name in _members(archive, source):
            yield _member(archive, name, f"{source}/{name}")


def _member(archive: ZipFile, name: str, source: str) -> File:
    path = PurePosixPath(name)
    if not layer_name(path):
        return File(source, unzip(archive, name, source), archived=True)
    beside = {PurePosixPath(each): each for each in archive.namelist()}
    parts = parts_among((each for each in beside if each.parent == path.parent), path)
    contents = {suffix: unzip(archive, beside[part], source) for suffix, part in parts.items()}
    return File(source, archived=True, parts=contents)


def _members(archive: ZipFile, source: str) -> list[str]:
    shown = {
        name for name in archive.namelist() if not PurePosixPath(name).name.startswith((".", "~$"))
    }
    names = list(filter(_TABLES.search, shown))
    taken = {_stem(name) for name in names if not name.lower().endswith((".txt", ".json"))}
    for suffix in _ALTERNATIVES:
        names += (
            more := [n for n in shown if n.lower().endswith(suffix) and _stem(n) not in taken]
        )
        taken.update(map(_stem, more))
    limits.within(limits.MAX_FILES, len(names), "files", source)
    if not names:
        raise InputError(
            f"{source} holds no CSV, workbook, Parquet, Stata, GeoJSON, shapefile or GeoPackage. "
            "Unpack it, and save its table in one of these formats."
        )
    return sorted(names)


def _stem(name: str) -> str:
    return name.rpartition(".")[0].casefold()
