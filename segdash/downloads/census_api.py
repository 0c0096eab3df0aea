"""A county's tracts in one census, from the Census API."""

import re
from functools import partial
from typing import Any

import pandas as pd

from segdash.downloads import cache
from segdash.downloads.client import Client
from segdash.downloads.tract_counts import GROUPS, Counts

# The same variable's name means other things in other years. Races are those not Hispanic.
_TABLES = {
    2000: ("sf1", ("P004001", "P004005", "P004006", "P004008", "P004002")),
    2010: ("sf1", ("P005001", "P005003", "P005004", "P005006", "P005010")),
    2020: ("pl", ("P2_001N", "P2_005N", "P2_006N", "P2_008N", "P2_002N")),
}


def county_counts(client: Client, county: str, year: int) -> Counts:
    """A county's counts, which have no rows if the county did not exist at that census."""
    tracts, whole = _addresses(client, county, year)
    return Counts(
        client.get(tracts, partial(_table, county, year)),
        client.get(whole, partial(_table, county, year)),
    )


def forget(client: Client, county: str, year: int) -> None:
    for address in _addresses(client, county, year):
        cache.forget(address)


def _addresses(client: Client, county: str, year: int) -> list[str]:
    """The addresses of the county's tracts and of the county's own totals."""
    table, variables = _TABLES[year]
    places = [
        {"for": "tract:*", "in": f"state:{county[:2]} county:{county[2:]}"},
        {"for": f"county:{county[2:]}", "in": f"state:{county[:2]}"},
    ]
    return [client.address(f"{year}/dec/{table}", get=",".join(variables), **at) for at in places]


def _table(county: str, year: int, reply: Any) -> pd.DataFrame:
    variables = _TABLES[year][1]
    header, *rows = [variables] if reply is None else reply
    table = pd.DataFrame(rows, columns=list(header), dtype="str")
    counts = table[list(variables)].set_axis(GROUPS, axis=1).astype(float)
    tracts = [_six_digits(code, year) for code in table["tract"]] if "tract" in table else None
    counts.index = pd.Index([county + code for code in tracts or [""] * len(table)], dtype="str")
    if counts.index.has_duplicates:
        raise ValueError("a place is listed twice")
    # The Bureau marks a count that it withholds with a large negative number.
    return counts.where(counts >= 0)


def _six_digits(code: str, year: int) -> str:
    """A tract's code is four digits and a suffix of two, which 2000 leaves off when it is 00."""
    if not re.fullmatch(r"\d{1,6}", code):
        raise ValueError("not a tract's code")
    return code + "00" if year == 2000 and len(code) == 4 else code.zfill(6)
