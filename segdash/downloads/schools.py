"""A county's schools as a `Panel`, from the Common Core of Data."""

from collections.abc import Iterable
from datetime import date
from itertools import product

import pandas as pd

from segdash.counties import REGIONS
from segdash.downloads import urban
from segdash.downloads.client import Client
from segdash.downloads.orders import CONNECTICUT, SCHOOL_YEARS, Order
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
_MISSING = [-1, -2, -3]
_GRADES = ("lowest_grade", "highest_grade")
_LUNCH_SLACK = 1.1
"""Lunch and enrollment are counted on different days, so one may pass the other a little."""
_MOST_UNREPORTED = 0.1
"""A year is left out if districts with more than this share of its students give no races."""
_YEAR_WITH_COUNTIES = 2006
_LAST_YEAR_BEFORE_REGIONS = 2021
_NEIGHBORS = (["district_id", "city"], ["district_id"], ["city"])
"""A school with no county takes the commonest of those that share these, the closest first."""


def download_schools(order: Order, steps: Steps, refresh: bool) -> Panel:
    queries = list(product(order.states, order.years))
    steps.plan(len(queries) * 3)
    with Client(URBAN, refresh=refresh, tell=steps.tell) as client:
        listed = pd.concat([urban.directory(client, *query, steps.next(2)) for query in queries])
        consulted = [
            urban.directory(client, *query, steps.next(0))
            for query in years_to_consult(listed, order)
        ]
        counties, notes = counties_of_schools(pd.concat([listed, *consulted]), order)
        listed = listed[listed["id"].isin(counties.index)]
        if listed.empty:
            raise _nothing(order)
        rows = pd.concat(
            urban.enrollment(client, state, year, schools, steps.next(1))
            for state, schools in listed.groupby(listed["id"].str[:2])
            for year in order.years
        )
    if not (rows["count"] > 0).any():
        raise _nothing(order)
    counts, remarks = race_counts(rows)
    table, lunch_notes = _described(counts.merge(listed, how="outer", on=["id", "year"]))
    table["county"] = table["id"].map(counties)
    return _panel(table, order, notes + remarks + lunch_notes)


def _described(table: pd.DataFrame) -> tuple[pd.DataFrame, list[str]]:
    """Put the directory's codes into words, and its amenities into the model's units."""
    students = table["everyone"].fillna(table["enrollment"].where(table["enrollment"] >= 0))
    students = students.fillna(table["total"]).where(lambda count: count > 0)
    lunch, notes = _lunch(table)
    lunch /= students
    lat, lon = table["lat"], table["lon"]
    placed = ~lat.isin([*_MISSING, 0]) & ~lon.isin([*_MISSING, 0])
    placed &= (lat.abs() <= 90) & (lon.abs() <= 180)
    return table.assign(
        students=students,
        teachers=table["teachers"].where(table["teachers"] > 0) / students,
        lunch=lunch.where(lunch <= _LUNCH_SLACK).clip(upper=1),
        lat=lat.where(placed),
        lon=lon.where(placed),
        level=table["level"].map(_LEVELS),
        charter=table["charter"].map({0: "no", 1: "yes"}),
        # Among grades, -1 is pre-kindergarten.
        **{key: table[key].where(table[key].between(-1, 13)) for key in _GRADES},
    ), notes


def _lunch(table: pd.DataFrame) -> tuple["pd.Series[float]", list[str]]:
    """Students with subsidized lunch, by one measure for all the schools of a state and year."""
    counts = table[["lunch", "certified"]].where(lambda count: count >= 0)
    reporting = (counts > 0).groupby([table["id"].str[:2], table["year"]]).transform("sum")
    certified = reporting["certified"] > 2 * reporting["lunch"]
    # Where no school at all has a student with subsidized lunch, the state did not report it.
    lunch = counts["lunch"].where(reporting["lunch"] > 0).mask(certified, counts["certified"])
    note = (
        f"Subsidized lunch was seldom or never reported in {_listed(table['year'][certified])}. "
        "The students directly certified for it stand in, and they are usually fewer."
    )
    return lunch, [note] if certified.any() else []


def _unreported_years(table: pd.DataFrame, counted: "pd.Series[bool]") -> dict[int, str]:
    """The years in which large districts gave no races, each with a note, if other years remain.

    Kept, such a year would look like the closing of a district, and take it out of every sample of
    schools that are present throughout.
    """
    students = table["students"].fillna(0)
    uncounted = students.mask(counted, 0)
    district = [table["year"], table["district_id"].fillna("")]
    # A school here and there that lacks its counts is no reason to give up a year.
    most = (
        uncounted.groupby(district).transform("sum")
        > students.groupby(district).transform("sum") / 2
    )
    uncounted = uncounted.where(most, 0)
    share = uncounted.groupby(table["year"]).sum() / students.groupby(table["year"]).sum()
    # Schools that never give races, such as some virtual ones, spoil no year more than another.
    spoiled = share[(share - share.min() > _MOST_UNREPORTED) & (share < 1)]
    notes = {}
    for year, part in spoiled.to_dict().items():
        districts = uncounted[table["year"] == year].groupby(table["district"]).sum()
        notes[int(str(year))] = (
            f"Left out {year}, when schools with {part:.0%} of the students gave no counts by race"
            f"{f', above all in {districts.idxmax()}' if len(districts) else ''}. They stay in "
            "every other year. For the schools that did report, download that year alone."
        )
    return notes


def _listed(years: Iterable[int]) -> str:
    return ", ".join(map(str, sorted(set(years))))


def _panel(table: pd.DataFrame, order: Order, notes: list[str]) -> Panel:
    counted = (table["total"] > 0) & table["white"].notna()
    if not counted.any():
        raise _nothing(order)
    if absent := set(order.years) - set(table["year"][counted]):
        notes.append(f"There are no counts by race for {_listed(absent)}.")
    unreported = _unreported_years(table, counted)
    notes += unreported.values()
    counted &= ~table["year"].isin(unreported)
    kept = counted.groupby(table["id"]).any()
    if order.balanced:
        # A school that gave a total but no races was open all the same.
        is_open = (table["students"] > 0) & (table["highest_grade"] != -1)
        kept &= is_open.groupby(table["id"]).sum() == table["year"][is_open].nunique()
    if not kept.any():
        raise _nothing(order)
    if not kept.all():
        reason = (
            "lack students of kindergarten to grade 12 in some year"
            if order.balanced
            else "have no counts by race in any year"
        )
        notes.append(f"Left out {(~kept).sum():,} schools that {reason}.")
    table = table[table["id"].map(kept) & ~table["year"].isin(unreported)]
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
