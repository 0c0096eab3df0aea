"""Rows of the Common Core of Data, from the Urban Institute's Education Data API."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from segdash.counties import RECODED
from segdash.downloads import cache
from segdash.downloads.client import Client
from segdash.downloads.progress import Progress

_DIRECTORY = {
    "ncessch": "id",
    "school_name": "name",
    "leaid": "district_id",
    "lea_name": "district",
    "city_location": "city",
    "county_code": "county",
    "school_level": "level",
    "charter": "charter",
    "latitude": "lat",
    "longitude": "lon",
    "lowest_grade_offered": "lowest_grade",
    "highest_grade_offered": "highest_grade",
    "enrollment": "enrollment",
    "teachers_fte": "teachers",
    "free_or_reduced_price_lunch": "lunch",
    "direct_certification": "certified",
}
_ENROLLMENT = {"ncessch": "id", "race": "race", "sex": "sex", "enrollment": "count"}
_TEXTS = ("id", "name", "district_id", "district", "city")
_NO_TEXT = frozenset(["None", "", "-1", "-2", "-3"])
_ALL = 99


@dataclass(frozen=True)
class _Page:
    count: int
    next: str | None
    rows: pd.DataFrame


def directory(client: Client, state: str, year: int, progress: Progress) -> pd.DataFrame:
    """A row for each school in a state. The service cannot filter by county."""
    address = client.address(f"schools/ccd/directory/{year}/", fips=int(state))
    rows = _rows(client, address, _DIRECTORY, ["id"], partial(_told, progress, "Schools", year))
    recoded = {float(old): float(new) for old, new in RECODED.items()}
    # Years differ in whether they write a city in capitals.
    return rows.assign(
        year=year, county=rows["county"].replace(recoded), city=rows["city"].str.title()
    )


def enrollment(client: Client, state: str, year: int, progress: Progress) -> pd.DataFrame:
    """A row for each school in a state and each race, over all grades and both sexes."""
    address = client.address(f"schools/ccd/enrollment/{year}/grade-99/race/", fips=int(state))
    keys = ["id", "race", "sex"]
    rows = _rows(client, address, _ENROLLMENT, keys, partial(_told, progress, "Counts", year))
    return rows[rows["sex"].fillna(_ALL) == _ALL].assign(year=year)


def _told(progress: Progress, what: str, year: int, received: int, count: int) -> None:
    so_far = f": {received:,} of {count:,} rows" if count else ""
    progress(received / count if count else 0, f"{what} of {year}{so_far}")


def _rows(
    client: Client,
    address: str,
    fields: Mapping[str, str],
    keys: list[str],
    tell: Callable[[int, int], None],
) -> pd.DataFrame:
    """Every page of one query, checked against the number of rows that the service promised."""
    pages: dict[str, _Page] = {}
    received = 0
    tell(0, 0)
    while address not in pages:
        page = pages[address] = client.get(address, partial(_page, client, fields))
        received += len(page.rows)
        tell(min(received, page.count), page.count)
        if page.next and len(page.rows) and received < page.count:
            address = page.next
    rows = pd.concat([page.rows for page in pages.values()]).drop_duplicates()
    promised = {page.count for page in pages.values()}
    if promised != {len(rows)} or rows.empty:
        # Pages from before and after a revision do not fit together, and a year may yet appear.
        for address in pages:
            cache.forget(address)
    if promised != {len(rows)}:
        raise client.error(
            f"promised {max(promised):,} rows but sent {len(rows):,}", "Try again later."
        )
    return rows.drop_duplicates(keys, keep="last").reset_index(drop=True)


def _page(client: Client, fields: Mapping[str, str], reply: Any) -> _Page:
    results = reply["results"]
    if not isinstance(results, list) or not all(row["ncessch"] for row in results):
        raise ValueError("no list of schools")
    rows = pd.DataFrame(
        {name: _column(name, [row.get(field) for row in results]) for field, name in fields.items()}
    )
    rows["id"] = rows["id"].str.zfill(12)
    return _Page(int(reply["count"]), reply.get("next") and client.follow(reply["next"]), rows)


def _column(name: str, values: list[Any]) -> Any:
    if name in _TEXTS:
        texts = (str(value).strip() for value in values)
        return pd.array([None if text in _NO_TEXT else text for text in texts], dtype="str")
    return pd.to_numeric(np.array(values, dtype=object), errors="coerce").astype(float)
