"""Stage 1, formats: from a file's bytes to a `Grid` of cells for each of its sheets."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from segdash.errors import InputError
from segdash.readers.formats.archives import unpack
from segdash.readers.formats.census_view import transpose_census_view
from segdash.readers.formats.detection import read_grids
from segdash.readers.formats.files import File, shown_name
from segdash.readers.formats.grid import Grid
from segdash.readers.formats.shapefile_parts import loose_parts
from segdash.readers.limits import enough_memory


class OpenFile(NamedTuple):
    grids: list[Grid]
    archived: bool


def read_sources(paths: Sequence[Path], encoding: str | None) -> Iterator[Iterator[OpenFile]]:
    """`read_formats` for each path, but once for a shapefile of which several parts are given."""
    taken: set[Path] = set()
    for path in paths:
        parts = loose_parts(path, paths).values()
        if taken.isdisjoint(parts):
            taken.update(parts)
            yield read_formats(path, encoding, paths)


def read_formats(
    path: Path, encoding: str | None, given: Sequence[Path] = ()
) -> Iterator[OpenFile]:
    """The file itself or, one at a time, the tables in it if it is an archive.

    The other parts of a shapefile are looked for beside it, and among the `given` files.
    """
    empty = True
    with enough_memory(f"reading {shown_name(path)}"):
        for file in unpack(path, given):
            if not (file.archived and _is_prose(file)):
                empty = False
                grids = [transpose_census_view(grid) for grid in read_grids(file, encoding)]
                yield OpenFile(grids, file.archived)
    if empty:
        raise InputError(f"{path.name} holds only notes and empty files. Give one with a table.")


def _is_prose(file: File) -> bool:
    named = re.search(r"(readme|notes|licen[cs]e)[^/]*\.txt$", file.source, re.IGNORECASE)
    return bool(named) or not (file.parts or file.data.strip())
