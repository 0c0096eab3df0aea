"""Stage 1, formats: from a file's bytes to a `Grid` of cells for each of its sheets."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from segdash.errors import InputError
from segdash.readers.formats.archives import File, unpack
from segdash.readers.formats.census_view import transpose_census_view
from segdash.readers.formats.detection import read_grids
from segdash.readers.formats.grid import Grid


class OpenFile(NamedTuple):
    grids: list[Grid]
    archived: bool


def read_formats(path: Path, encoding: str | None) -> Iterator[OpenFile]:
    """The file itself or, one at a time, the tables in it if it is an archive."""
    empty = True
    for file in unpack(path):
        if not (file.archived and _is_prose(file)):
            empty = False
            grids = [transpose_census_view(grid) for grid in read_grids(file, encoding)]
            yield OpenFile(grids, file.archived)
    if empty:
        raise InputError(f"{path.name} holds only notes and empty files. Give one with a table.")


def _is_prose(file: File) -> bool:
    named = re.search(r"(readme|notes|licen[cs]e)[^/]*\.txt$", file.source, re.IGNORECASE)
    return bool(named) or not file.data.strip()
