"""Rows of the Common Core of Data, from the Urban Institute's Education Data API."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from segdash.counties import RECODED
from segdash.downloads import cache
from segdash.downloads.client import Client
from segdash.downloads.progress import Progress

DIRECTORY = {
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
ENROLLMENT = {
    "ncessch": "id",
    "leaid": "district_id",
    "race": "race",
    "sex": "sex",
    "enrollment": "count",
}
_KEYS = ["id", "race", "sex"]
_TEXTS = ("id", "name", "district_id", "district", "city")
_NO_TEXT = frozenset(["None", "", "-1", "-2", "-3"])
_ALL = 99
_DISTRICTS_AT_ONCE = 150
"""So many keep an address under 2,000 characters, which any server or proxy accepts."""


@dataclass(frozen=True)
class _Page:
    count: int
    next: str | None
    rows: pd.DataFrame


def directory_address(client: Client, state: str, year: int, **filters: int) -> str:
    return client.address(f"schools/ccd/directory/{year}/", fips=int(state), **filters)


def enrollment_address(client: Client, state: str, year: int, districts: Sequence[str]) -> str:
    """The state is named too, lest a service that ignores districts send the whole country."""
    only = {"leaid": ",".join(districts)} if districts else {}
    return client.address(f"schools/ccd/enrollment/{year}/grade-99/race/", fips=int(state), **only)


def directory(client: Client, state: str, year: int, progress: Progress) -> pd.DataFrame:
    """A row for each school in a state. The service cannot filter by county."""
    address = directory_address(client, state, year)
    rows = _rows(client, address, DIRECTORY, ["id"], partial(_told, progress, "Schools", year))
    recoded = {float(old): float(new) for old, new in RECODED.items()}
    # Years differ in whether they write a city in capitals.
    return rows.assign(
        year=year, county=rows["county"].replace(recoded), city=rows["city"].str.title()
    )


def enrollment(
    client: Client, state: str, year: int, schools: pd.DataFrame, progress: Progress
) -> pd.DataFrame:
    """A row for each race in each of `schools`, over all grades and both sexes.

    `schools` are rows of the state's directories of any years. Only their districts are asked for.
    """

    def ask(districts: Sequence[str]) -> pd.DataFrame:
        address = enrollment_address(client, state, year, districts)
        return _rows(client, address, ENROLLMENT, _KEYS, partial(_told, progress, "Counts", year))

    districts, replies = sorted(set(_districts(schools))), []
    for start in range(0, len(districts), _DISTRICTS_AT_ONCE):
        replies.append(ask(asked := districts[start : start + _DISTRICTS_AT_ONCE]))
        # A service that ignores the filter has now sent the whole state.
        if not _districts(replies[-1]).isin(asked).all():
            break
    rows = pd.concat(replies).drop_duplicates(_KEYS)
    # One that misreads the filter would drop districts in silence.
    taught = schools[(schools["year"] == year) & (schools["enrollment"] > 0)]
    if not taught["id"].isin(rows["id"]).groupby(_districts(taught).to_numpy()).any().all():
        rows = ask([])
    wanted = rows["id"].isin(schools["id"]) & (rows["sex"].fillna(_ALL) == _ALL)
    return rows[wanted].assign(year=year)


def _districts(rows: pd.DataFrame) -> "pd.Series[str]":
    """A school's id begins with that of its first district, which it may since have left."""
    return rows["district_id"].str.zfill(7).fillna(rows["id"].str[:7])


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
        raise client.error(f"promised {max(promised):,} rows but sent {len(rows):,}")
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
