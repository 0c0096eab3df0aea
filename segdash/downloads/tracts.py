"""A county's tracts as a `Panel`, from the decennial censuses."""

import os
from datetime import date
from itertools import pairwise
from typing import NamedTuple

import pandas as pd

from segdash.counties import RECODED, county_title
from segdash.downloads import connecticut, relationships
from segdash.downloads.censuses import Censuses
from segdash.downloads.client import Client
from segdash.downloads.common_tracts import UnlistedTractsError, on_common_tracts
from segdash.downloads.orders import CENSUS_YEARS, Order
from segdash.downloads.progress import Steps
from segdash.downloads.services import CENSUS, CENSUS_FILES, DownloadError
from segdash.downloads.tract_counts import GROUPS
from segdash.downloads.tract_shapes import point_in, shapes_of
from segdash.panels.panel import Panel, Provenance
from segdash.panels.tidy_table import from_table
from segdash.panels.units import Geometry

_CITATION = "US Census Bureau, decennial census, {way}, accessed {day}"
_WAYS = {True: "through the Census API and TIGERweb", False: "redistricting files (P.L. 94-171)"}
_CHECKED = "In each census, the tracts add up to their county’s published count of every group."


class _Counted(NamedTuple):
    """`tables` are by year. `censuses` says whose boundaries each tract has."""

    tables: dict[int, pd.DataFrame]
    censuses: "pd.Series[int]"
    notes: list[str]


def download_tracts(order: Order, steps: Steps, refresh: bool, key: str) -> Panel:
    """An order's tracts: from the Census API with a key, which is quicker, or else from files."""
    key = (key or os.environ.get("CENSUS_API_KEY", "")).strip()
    with (
        Client(CENSUS_FILES, refresh=refresh, tell=steps.tell) as files,
        Client(CENSUS, key=key, refresh=refresh, tell=steps.tell) as api,
    ):
        censuses = Censuses(api if key else files, bool(key), steps)
        # Besides the counts, there are the shapes and a relationship file for each decade.
        decades = (order.years[-1] - order.years[0]) // 10
        steps.plan(censuses.WEIGHT * len(order.states) * len(order.years) + decades + 1)
        latest, year = _latest(order, censuses, files, steps)
        counted = _counted(order, censuses, files, steps, latest, year)
    table, left_out = _inhabited(counted.tables)
    drawn = counted.censuses[counted.censuses.index.isin(table["id"])]
    shapes, remarks = shapes_of(drawn, bool(key), steps.next(1), refresh)
    table = _located(table, shapes, latest)
    if order.by_region:
        table["id"] = table["id"].map(latest["code"])
        shapes = {latest["code"][tract]: shape for tract, shape in shapes.items()}
    notes = (*counted.notes, *left_out, *remarks, *([_CHECKED] if censuses.all_checked else []))
    source = _CITATION.format(way=_WAYS[bool(key)], day=date.today().isoformat())
    return from_table(
        table.assign(name=table["id"].map(_name), county=table["id"].str[:5]),
        "tracts",
        extras=["black", "hispanic", "asian"],
        boundaries=shapes,
        provenance=Provenance(sources=(source,), notes=notes),
    )


def _latest(
    order: Order, censuses: Censuses, files: Client, steps: Steps
) -> tuple[pd.DataFrame, int]:
    """The place's tracts in the last census ordered that has any, and its year."""
    if order.by_region:
        return connecticut.tracts_of(order, censuses, files, steps.next(0)), CENSUS_YEARS[-1]
    for year in reversed(order.years):
        if ((tracts := _own(order, censuses, year))["total"] > 0).any():
            return tracts, year
    raise DownloadError(
        f"The census has no tracts in {order.place} for those years. A county’s code may change "
        "between censuses: choose another year."
    )


def _own(order: Order, censuses: Censuses, year: int) -> pd.DataFrame:
    former = [old for old, new in RECODED.items() if new in order.counties]
    return censuses.tracts([*order.counties, *former], year)


def _counted(
    order: Order, censuses: Censuses, files: Client, steps: Steps, latest: pd.DataFrame, last: int
) -> _Counted:
    years = [year for year in order.years if year <= last]
    notes = [
        f"The census of {year} has no tracts in {county_title(county)}."
        for year in order.years
        for county in order.counties
        if year >= last and not order.by_region and county not in RECODED.values()
        if censuses.tracts([county], year).empty
    ]
    if years == [last]:
        return _Counted({last: latest}, pd.Series(last, latest.index), notes)
    try:
        pieces = {
            year: relationships.pieces(files, order.states, year, steps.next(1))
            for year in CENSUS_YEARS
            if years[0] < year <= last
        }
    except DownloadError as error:
        # A network that lets only the API through still gets its counts.
        if order.by_region or not censuses.keyed:
            raise
        return _joined_by_code(order, censuses, error)
    try:
        tables, remarks = on_common_tracts(censuses, pieces, latest.index, years)
    except UnlistedTractsError as error:
        if order.by_region:
            raise
        return _joined_by_code(order, censuses, error)
    if not order.by_region:
        remarks += _moved_lines(order, censuses, tables, last)
    return _Counted(tables, pd.Series(last, latest.index), notes + remarks)


def _moved_lines(
    order: Order, censuses: Censuses, tables: dict[int, pd.DataFrame], last: int
) -> list[str]:
    totals = {
        year: (table["total"].sum(), _own(order, censuses, year)["total"].sum())
        for year, table in tables.items()
    }
    return [
        f"A county line has moved since {year}: the ground of {last} then had {ours:,.0f} "
        f"residents, and {order.place} {published:,.0f}."
        for year, (ours, published) in totals.items()
        if ours != published
    ]


def _joined_by_code(order: Order, censuses: Censuses, cause: DownloadError) -> _Counted:
    """Each census as it was published."""
    tables = {year: _own(order, censuses, year) for year in order.years}
    notes = [
        f"{len(tables[earlier].index.intersection(tables[later].index)):,} of the "
        f"{len(tables[later]):,} tracts of {later} share their code with one of the "
        f"{len(tables[earlier]):,} of {earlier}. Boundaries are redrawn at each census, so even "
        "these may not cover the same ground."
        for earlier, later in pairwise(tables)
    ]
    last = pd.Series({tract: year for year, table in tables.items() for tract in table.index})
    return _Counted(tables, last, [*notes, f"The censuses are joined by code alone. {cause.cause}"])


def _inhabited(tables: dict[int, pd.DataFrame]) -> tuple[pd.DataFrame, list[str]]:
    table = pd.concat({year: each[GROUPS] for year, each in tables.items()}, names=["year", "id"])
    table = table.reset_index()
    inhabited = (table["total"] != 0).groupby(table["id"]).any()
    note = f"Tracts left out because nobody lives there, as on water: {(~inhabited).sum():,}."
    return table[table["id"].map(inhabited)], [] if inhabited.all() else [note]


def _located(
    table: pd.DataFrame, shapes: dict[str, Geometry], latest: pd.DataFrame
) -> pd.DataFrame:
    """The table with a point for each tract: one inside its shape, or else the Bureau's own."""
    inside = {tract: point_in(geometry) for tract, geometry in shapes.items()}
    points = pd.DataFrame.from_dict(inside, orient="index", columns=["lon", "lat"], dtype=float)
    return table.join(points.combine_first(latest.reindex(columns=["lon", "lat"])), on="id")


def _name(tract: str) -> str:
    return f"Tract {tract[5:9].lstrip('0') or 0}.{tract[9:]}".removesuffix(".00")
