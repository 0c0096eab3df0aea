"""The Bureau's relationship files: the pieces into which two censuses' tracts cut each other.

The columns of 2010's file are as in ireapps/census (`dataprocessing/fetch_pl_data.sh`). The later
files name their own, which are used as in the R package CDCAtlas (`data-raw/tract-crosswalk.R`).
"""

from functools import partial
from io import BytesIO
from pathlib import Path

import pandas as pd

from segdash.downloads.client import Client
from segdash.downloads.progress import Progress, in_megabytes

_FOLDER = "geo/docs/maps-data/data"
PATHS = {
    2010: f"{_FOLDER}/rel/trf_txt/us2010trf.txt",
    2020: f"{_FOLDER}/rel2020/tract/tab20_tract20_tract10_natl.txt",
}
_REGIONS_PATH = f"{_FOLDER}/rel2022/acs22_cousub22_tract22_st09.txt"
# GEOID00, GEOID10, AREALANDPT and POP10PT, counting from 0. The file has no header.
_COLUMNS_2010 = {3: "old", 12: "new", 19: "land", 24: "people"}
_COLUMNS_2020 = {"GEOID_TRACT_10": "old", "GEOID_TRACT_20": "new", "AREALAND_PART": "land"}


def pieces(client: Client, states: list[str], year: int, progress: Progress) -> pd.DataFrame:
    """A row for each overlap of an `old` tract with a `new` one, of the census of `year`.

    Each has its `land` and, if the file counts them, its `people` in that year.
    """
    what = f"How tracts were redrawn in {year}"
    progress(0, what)
    read = partial(read_pieces, year, states)
    return client.file(client.address(PATHS[year]), read, in_megabytes(progress, what))


def region_tracts(client: Client, progress: Progress) -> list[str]:
    """Connecticut's tracts by their codes of 2022, which begin with their planning region's."""
    told = in_megabytes(progress, "Connecticut’s planning regions")
    return client.file(client.address(_REGIONS_PATH), _region_tracts, told)


def read_pieces(year: int, states: list[str], path: Path | BytesIO) -> pd.DataFrame:
    if year == 2010:
        table = pd.read_csv(path, header=None, usecols=list(_COLUMNS_2010), dtype="str")
        table = table.rename(columns=_COLUMNS_2010)
    else:
        table = _barred(path, list(_COLUMNS_2020)).rename(columns=_COLUMNS_2020)
    # A state's line is only ever redrawn by slivers.
    table = table[
        table["old"].str[:2].isin(states) & (table["old"].str[:2] == table["new"].str[:2])
    ]
    if not (table["old"] + table["new"]).str.fullmatch(r"\d{22}").all():
        raise ValueError("not tracts' codes")
    amounts = table.columns.difference(["old", "new"])
    return table.astype(dict.fromkeys(amounts, float)).reset_index(drop=True)


def _region_tracts(path: Path) -> list[str]:
    return sorted(set(_barred(path, ["GEOID_TRACT_22"])["GEOID_TRACT_22"].dropna()))


def _barred(path: Path | BytesIO, columns: list[str]) -> pd.DataFrame:
    return pd.read_csv(path, sep="|", usecols=columns, dtype="str", encoding_errors="replace")
