"""A county's tracts in one census, from the Census API."""

import re
from functools import partial
from typing import Any

import pandas as pd

from segdash.downloads.client import Client

_GROUPS = ("total", "white", "black", "asian", "hispanic")
# The same variable's name means other things in other years. Races are those not Hispanic.
_TABLES = {
    2000: ("sf1", ("P004001", "P004005", "P004006", "P004008", "P004002")),
    2010: ("sf1", ("P005001", "P005003", "P005004", "P005006", "P005010")),
    2020: ("pl", ("P2_001N", "P2_005N", "P2_006N", "P2_008N", "P2_002N")),
}


def tract_counts(client: Client, county: str, year: int) -> pd.DataFrame:
    """A row for each tract, and none if the county did not exist at that census."""
    table, variables = _TABLES[year]
    query = {
        "get": ",".join(variables),
        "for": "tract:*",
        "in": f"state:{county[:2]} county:{county[2:]}",
    }
    return client.get(
        client.address(f"{year}/dec/{table}", **query), partial(_tracts, county, year)
    )


def _tracts(county: str, year: int, reply: Any) -> pd.DataFrame:
    variables = _TABLES[year][1]
    header, *rows = [["tract", *variables]] if reply is None else reply
    table = pd.DataFrame(rows, columns=header, dtype="str")
    counts = table[list(variables)].set_axis(_GROUPS, axis=1).astype(float)
    codes = [_six_digits(code, year) for code in table["tract"]]
    if len(set(codes)) < len(codes):
        raise ValueError("a tract is listed twice")
    # The Bureau marks a count that it withholds with a large negative number.
    return counts.where(counts >= 0).assign(
        id=[county + code for code in codes],
        year=year,
        name=[
            f"Tract {code[:4].lstrip('0') or 0}.{code[4:]}".removesuffix(".00") for code in codes
        ],
        county=county,
    )


def _six_digits(code: str, year: int) -> str:
    """A tract's code is four digits and a suffix of two, which 2000 leaves off when it is 00."""
    if not re.fullmatch(r"\d{1,6}", code):
        raise ValueError("not a tract's code")
    return code + "00" if year == 2000 and len(code) == 4 else code.zfill(6)
