"""Which schools lie in the counties ordered. Not every year of the directory says."""

import pandas as pd

from segdash.counties import REGIONS
from segdash.downloads.orders import CONNECTICUT, SCHOOL_YEARS, Order

_YEAR_WITH_COUNTIES = 2006
_LAST_YEAR_BEFORE_REGIONS = 2021
_NEIGHBORS = (["district_id", "city"], ["district_id"], ["city"])
"""A school with no county takes the commonest of those that share these, the closest first."""


def years_to_consult(listed: pd.DataFrame, order: Order) -> list[tuple[str, int]]:
    """For each state whose ordered years name no counties of the kind ordered, a year that does."""
    placed = set(_placed(listed, order)["id"].str[:2])
    return [
        (state, year)
        for state in order.states
        if state not in placed and (year := _year_with_counties(state, order))
    ]


def counties_of_schools(listed: pd.DataFrame, order: Order) -> tuple["pd.Series[str]", list[str]]:
    """The county of each school that is in one of `order`'s, and a note."""
    known = _placed(listed, order)
    wanted = {float(code): code for code in order.counties}
    own = known[known["county"].isin(wanted)].groupby("id")["county"].last()
    unplaced = listed[~listed["id"].isin(known["id"])].groupby("id")[["district_id", "city"]].last()
    inferred = pd.Series(float("nan"), unplaced.index)
    for keys in _NEIGHBORS:
        usual = known[[*keys, "county"]].value_counts().reset_index().drop_duplicates(keys)
        inferred = inferred.fillna(unplaced.join(usual.set_index(keys), on=keys)["county"])
    inferred = inferred[inferred.isin(wanted)]
    area = "planning region" if order.by_region else "county"
    note = f"{len(inferred):,} schools list no {area}, and were placed by their district and city."
    return pd.concat([own, inferred]).map(wanted), [note] if len(inferred) else []


def _placed(listed: pd.DataFrame, order: Order) -> pd.DataFrame:
    """In Connecticut a region says nothing of the county, nor a county of the region."""
    county = listed["county"]
    is_region = county.isin([float(code) for code in REGIONS])
    other_kind = (county // 1000 == int(CONNECTICUT)) & (is_region != order.by_region)
    return listed[(county > 0) & ~other_kind]


def _year_with_counties(state: str, order: Order) -> int | None:
    if state == CONNECTICUT and order.by_region:
        return SCHOOL_YEARS[-1]
    if order.years[-1] < _YEAR_WITH_COUNTIES:
        return _YEAR_WITH_COUNTIES
    return _LAST_YEAR_BEFORE_REGIONS if state == CONNECTICUT else None
