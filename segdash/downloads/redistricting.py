"""Tracts and blocks, from a state's redistricting files (P.L. 94-171), which need no key.

A geography file says which place each record is, and segment 1 has the record's counts. The paths,
the columns of 2020 and those of segment 1 are as in the R package PL94171 (`R/pl_read.R`,
`R/headers.R`). The fixed widths are as in kshedden/segmetrics (`collate.go`), and for 2010 also
wireservice/ffs (`us/census/census2010_geo_schema.csv`). Positions here count from 0.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from io import BufferedReader
from pathlib import Path
from typing import NamedTuple
from zipfile import ZipFile

import pandas as pd

from segdash.counties import postal_codes, state_names
from segdash.downloads import cache
from segdash.downloads.client import Client
from segdash.downloads.progress import Progress, in_megabytes, part_of
from segdash.downloads.tract_counts import GROUPS, Counts

_COUNTY, _TRACT, _BLOCK = b"050", b"140", b"750"
_DIGITS = {_COUNTY: 5, _TRACT: 11}
_RECORD = 4
# Table P2, after five keys and the 71 cells of P1: its cells 1, 5, 6, 8 and 2.
_COUNTS = {"total": 76, "white": 80, "black": 81, "asian": 83, "hispanic": 77}
# A block's elementary, secondary and unified school districts, in 2020.
_DISTRICTS = slice(80, 83)
_LONGEST_LINE = 4096


class _Area(NamedTuple):
    level: bytes
    record: int
    code: str
    lat: float
    lon: float


def _area_2000(line: bytes) -> _Area | None:
    if (level := line[8:11]) not in _DIGITS:
        return None
    # A tract with no suffix may have blanks for it. Degrees have six decimals, and no point.
    code = line[29:34] + (line[55:61].replace(b" ", b"0") if level == _TRACT else b"")
    lat, lon = _degrees(line[310:319]) / 1e6, _degrees(line[319:329]) / 1e6
    return _Area(level, int(line[18:25]), code.decode(), lat, lon)


def _area_2010(line: bytes) -> _Area | None:
    if (level := line[8:11]) not in _DIGITS:
        return None
    code = line[27:32] + (line[54:60] if level == _TRACT else b"")
    lat, lon = _degrees(line[336:347]), _degrees(line[347:359])
    return _Area(level, int(line[18:25]), code.decode(), lat, lon)


def _area_2020(line: bytes) -> _Area | None:
    return _barred(line.split(b"|")) if line.split(b"|", 3)[2] in _DIGITS else None


def _barred(cells: list[bytes]) -> _Area:
    return _Area(cells[2], int(cells[7]), cells[9].decode(), *map(_degrees, cells[92:94]))


def _degrees(text: bytes) -> float:
    return float(text.strip() or "nan")


@dataclass(frozen=True)
class _Layout:
    """`geography` and `segment` are the endings of the archives that hold those files."""

    folder: str
    geography: str
    segment: str
    separator: bytes
    area: Callable[[bytes], _Area | None]


_LAYOUTS = {
    2000: _Layout(
        "census_2000/datasets/redistricting_file--pl_94-171",
        "geo.upl.zip",
        "00001.upl.zip",
        b",",
        _area_2000,
    ),
    2010: _Layout(
        "census_2010/01-Redistricting_File--PL_94-171",
        "2010.pl.zip",
        "2010.pl.zip",
        b",",
        _area_2010,
    ),
    2020: _Layout(
        "programs-surveys/decennial/2020/data/01-Redistricting_File--PL_94-171",
        "2020.pl.zip",
        "2020.pl.zip",
        b"|",
        _area_2020,
    ),
}


def state_counts(client: Client, state: str, year: int, progress: Progress) -> Counts:
    """Every tract and county of a state. Tracts also have the `lat` and `lon` of a point inside."""
    layout, what = _LAYOUTS[year], f"The census of {year} for {state_names()[state]}"
    geography, segment = addresses(client, state, year)
    first_part = 0.9 if geography == segment else 0.45
    progress(0, what)
    told = in_megabytes(part_of(progress, 0, first_part), what)
    areas = client.file(geography, partial(_areas, layout), told)
    progress(first_part, f"{what}: finding the tracts")
    told = in_megabytes(part_of(progress, first_part, 1), what)
    return client.file(segment, partial(_counts, layout, areas), told)


def district_children(client: Client, district: str, progress: Progress) -> pd.DataFrame:
    """The children under 18 in each block of a district in 2020, with the block's place."""
    what = f"The census of 2020 for {state_names()[district[:2]]}"
    progress(0, f"{what}: finding the district’s blocks")
    address = addresses(client, district[:2], 2020)[0]
    read = partial(_children, district[2:].encode())
    return client.file(address, read, in_megabytes(progress, what))


def _children(district: bytes, archive: Path) -> pd.DataFrame:
    rows = (line.split(b"|") for line in _lines(archive, "geo") if district in line)
    found = (
        _barred(cells) for cells in rows if cells[2] == _BLOCK and district in cells[_DISTRICTS]
    )
    areas = {area.record: area for area in found}
    # Segment 2 counts those of 18 and over, in the same columns.
    blocks, adults = (_table(_LAYOUTS[2020], areas, archive, part) for part in ("00001", "00002"))
    # Block group 0 is the open water off a coast.
    at_sea = [code for code, total in blocks["total"].items() if str(code)[11] == "0" and not total]
    blocks[GROUPS] -= adults[GROUPS]
    if (blocks[GROUPS] < 0).any(axis=None):
        raise ValueError("more adults than people")
    return blocks.drop(at_sea).sort_index()


def forget(client: Client, state: str, year: int) -> None:
    for address in addresses(client, state, year):
        cache.forget(address)


def addresses(client: Client, state: str, year: int) -> list[str]:
    layout, folder = _LAYOUTS[year], state_names()[state].replace(" ", "_")
    stem = f"{layout.folder}/{folder}/{postal_codes()[state].lower()}"
    return [client.address(stem + ending) for ending in (layout.geography, layout.segment)]


def _areas(layout: _Layout, archive: Path) -> dict[int, _Area]:
    """The counties and tracts, by record."""
    areas = [area for line in _lines(archive, "geo") if (area := layout.area(line))]
    codes = {area.code for area in areas}
    if not all(area.code.isdecimal() and len(area.code) == _DIGITS[area.level] for area in areas):
        raise ValueError("not a place's code")
    if not areas or len(codes) < len(areas) or not all(code[:5] in codes for code in codes):
        raise ValueError("not each tract once, and its county")
    return {area.record: area for area in areas}


def _counts(layout: _Layout, areas: Mapping[int, _Area], archive: Path) -> Counts:
    table = _table(layout, areas, archive, "00001")
    is_county = table.index.str.len() == _DIGITS[_COUNTY]
    return Counts(table[~is_county], table.loc[is_county, GROUPS])


def _table(layout: _Layout, areas: Mapping[int, _Area], archive: Path, part: str) -> pd.DataFrame:
    rows = {}
    for line in _lines(archive, part):
        if area := areas.get(int(line.split(layout.separator, _RECORD + 1)[_RECORD])):
            cells = line.split(layout.separator)
            rows[area.code] = [*(int(cells[_COUNTS[at]]) for at in GROUPS), area.lat, area.lon]
    if len(rows) < len(areas):
        raise ValueError("a place has no counts")
    return pd.DataFrame.from_dict(rows, "index", float, [*GROUPS, "lat", "lon"])


def _lines(archive: Path, name_part: str) -> Iterator[bytes]:
    """One at a time: unpacked, a large state's file is hundreds of megabytes, mostly of blocks."""
    with ZipFile(archive) as files:
        (name,) = (
            name
            for name in files.namelist()
            if name_part in name.lower() and name.lower().endswith("pl")
        )
        with BufferedReader(files.open(name), 2**20) as file:  # type: ignore[type-var]
            for line in iter(partial(file.readline, _LONGEST_LINE), b""):
                # Old files may end in a mark for the end of the file.
                if line.strip(b"\x1a\r\n "):
                    yield line
