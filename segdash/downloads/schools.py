"""A county's schools as a `Panel`, from the Common Core of Data."""

from datetime import date
from itertools import product

import pandas as pd

from segdash.downloads import urban
from segdash.downloads.client import Client
from segdash.downloads.orders import Order
from segdash.downloads.progress import Steps
from segdash.downloads.race_counts import race_counts
from segdash.downloads.services import URBAN, DownloadError
from segdash.panels.panel import Panel, Provenance
from segdash.panels.tidy_table import from_table

_CITATION = (
    "Common Core of Data, through the Urban Institute’s Education Data Portal "
    "(https://educationdata.urban.org), accessed {day}, under the ODC Attribution License"
)
_LEVELS = {0: "Prekindergarten", 1: "Elementary", 2: "Middle", 3: "High", 4: "Other", 7: "High"}
_YEAR_WITH_COUNTIES = 2006
_MISSING = [-1, -2, -3]
_GRADES = ("lowest_grade", "highest_grade")
_LUNCH_SLACK = 1.1
"""Lunch and enrollment are counted on different days, so one may pass the other a little."""


def download_schools(order: Order, steps: Steps, refresh: bool) -> Panel:
    states = sorted({county[:2] for county in order.counties})
    queries = list(product(states, order.years))
    # A school has one row in the directory, and one for each race among the counts.
    steps.plan(len(queries) * 5)
    with Client(URBAN, refresh=refresh, tell=steps.tell) as client:
        listed = pd.concat([urban.directory(client, *query, steps.next(1)) for query in queries])
        located = listed
        if not (listed["county"] > 0).any() and order.years[-1] < _YEAR_WITH_COUNTIES:
            later = [
                urban.directory(client, at, _YEAR_WITH_COUNTIES, steps.next(0)) for at in states
            ]
            located = pd.concat([listed, *later])
        counties, notes = _counties(located, order)
        listed = listed[listed["id"].isin(counties.index)]
        if listed.empty:
            raise _nothing(order)
        replies = (urban.enrollment(client, *query, steps.next(4)) for query in queries)
        rows = pd.concat([reply[reply["id"].isin(counties.index)] for reply in replies])
    if not (rows["count"] > 0).any():
        raise _nothing(order)
    counts, remarks = race_counts(rows)
    table = _described(counts.merge(listed, how="outer", on=["id", "year"]))
    table["county"] = table["id"].map(counties)
    return _panel(table, order, notes + remarks)


def _counties(listed: pd.DataFrame, order: Order) -> tuple[pd.Series, list[str]]:
    """The county of each school in `order`'s. Early years give none, so a district's stands in."""
    known = listed[listed["county"] > 0]
    wanted = {float(code): code for code in order.counties}
    own = known[known["county"].isin(wanted)].groupby("id")["county"].last()
    usual = known.value_counts(["district_id", "county"]).reset_index()
    of_district = usual.drop_duplicates("district_id").set_index("district_id")["county"]
    unplaced = listed[~listed["id"].isin(known["id"])].groupby("id")["district_id"].last()
    inferred = unplaced.map(of_district)
    inferred = inferred[inferred.isin(wanted)]
    note = f"{len(inferred):,} schools list no county, and were placed by their district’s."
    return pd.concat([own, inferred]).map(wanted), [note] if len(inferred) else []


def _described(table: pd.DataFrame) -> pd.DataFrame:
    """Put the directory's codes into words, and its amenities into the model's units."""
    students = table["everyone"].fillna(table["enrollment"].where(table["enrollment"] >= 0))
    students = students.fillna(table["total"]).where(lambda count: count > 0)
    lunch = table["lunch"].where(table["lunch"] >= 0) / students
    # Where no school at all has a student with subsidized lunch, the state did not report it.
    reported = lunch.groupby([table["id"].str[:2], table["year"]]).transform("max") > 0
    lat, lon = table["lat"], table["lon"]
    placed = ~lat.isin([*_MISSING, 0]) & ~lon.isin([*_MISSING, 0])
    placed &= (lat.abs() <= 90) & (lon.abs() <= 180)
    return table.assign(
        teachers=table["teachers"].where(table["teachers"] > 0) / students,
        lunch=lunch.where(reported & (lunch <= _LUNCH_SLACK)).clip(upper=1),
        lat=lat.where(placed),
        lon=lon.where(placed),
        level=table["level"].map(_LEVELS),
        charter=table["charter"].map({0: "no", 1: "yes"}),
        # Among grades, -1 is pre-kindergarten.
        **{key: table[key].where(table[key].between(-1, 13)) for key in _GRADES},
    )


def _panel(table: pd.DataFrame, order: Order, notes: list[str]) -> Panel:
    counted = (table["total"] > 0) & table["white"].notna()
    if not counted.any():
        raise _nothing(order)
    if absent := sorted(set(order.years) - set(table["year"][counted])):
        notes.append(f"There are no counts by race for {', '.join(map(str, absent))}.")
    if order.balanced:
        counted &= table["highest_grade"] != -1
    years_counted = counted.groupby(table["id"]).sum()
    kept = years_counted >= (len(order.years) if order.balanced else 1)
    if not kept.any():
        raise _nothing(order)
    if not kept.all():
        reason = (
            "lack students of kindergarten to grade 12 in some year"
            if order.balanced
            else "have no counts by race in any year"
        )
        notes.append(f"Left out {(~kept).sum():,} schools that {reason}.")
    table = table[table["id"].map(kept)]
    source = _CITATION.format(day=date.today().isoformat())
    return from_table(
        table,
        "schools",
        extras=[
            key for key in ("black", "hispanic", "asian", *_GRADES) if table[key].notna().any()
        ],
        amenities=[key for key in ("teachers", "lunch") if table[key].notna().any()],
        provenance=Provenance(sources=(source,), notes=tuple(notes)),
    )


def _nothing(order: Order) -> DownloadError:
    return DownloadError(
        f"The Common Core has no schools with counts by race in {order.place} for those years. "
        "Choose other years, or a county next to it."
    )
