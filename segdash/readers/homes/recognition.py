"""Tells homes and attendance zones from the other files that are dropped with them."""

import re
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from segdash.errors import InputError
from segdash.readers.cells.ids import area_ids
from segdash.readers.cells.unit_kind import kind_of
from segdash.readers.formats import read_formats
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.parser import glued
from segdash.readers.headings.sheets import choose_sheets
from segdash.readers.options import ReadOptions

_OF_ZONES = re.compile(r"zone|attend|catchment|sabs|school.?bound", re.IGNORECASE)
_OF_HOMES = re.compile(r"block(?!.?group)|homes|precinct", re.IGNORECASE)
_OF_SCHOOLS = re.compile(r"^(nces|sch|campus|zone)")
_A_MAP = (".geojson", ".json", ".gpkg", ".shp", ".zip")
_LARGEST_TABLE = 2**23


def likely_kind(path: Path, given: Sequence[Path]) -> str:
    """The kind "homes" or "attendance", or else "". A large plain table is not read to find out."""
    with suppress(InputError):
        if path.suffix.lower() in _A_MAP or path.stat().st_size < _LARGEST_TABLE:
            grids = next(read_formats(path, None, given)).grids
            units = choose_sheets(grids, ReadOptions()).units
            return _kind(units[0]) if units else ""
    return "homes" if _OF_HOMES.search(path.name) else ""


def _kind(columns: Columns) -> str:
    table, key = columns.table, columns.first("id")
    drawn = any(
        "Polygon" in str(at.get("type")) for at in table.grid.shapes[:50] if type(at) is dict
    )
    of_schools = any(map(_OF_SCHOOLS.match, map(glued, table.headings)))
    if key is not None and area_ids(table.text(key, 50)).str.fullmatch(r"\d{15}").mean() > 0.8:
        return "" if of_schools else "homes"
    if drawn and (_OF_ZONES.search(table.grid.source) or (of_schools and not columns.has_races)):
        return "attendance"
    if _OF_HOMES.search(table.grid.source):
        return "homes"
    if not drawn or of_schools or kind_of(columns) == "tracts":
        return ""
    return "homes" if columns.has_races else "attendance"
