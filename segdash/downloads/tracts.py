"""A county's tracts as a `Panel`, from the decennial censuses."""

import os
from datetime import date
from itertools import pairwise, product

import pandas as pd
import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape

from segdash.counties import county_name
from segdash.downloads.census import tract_counts
from segdash.downloads.client import Client
from segdash.downloads.orders import Order
from segdash.downloads.progress import Steps
from segdash.downloads.services import CENSUS, KEY_PAGE, TIGERWEB, DownloadError
from segdash.downloads.tigerweb import tract_shapes
from segdash.panels.panel import Panel, Provenance
from segdash.panels.tidy_table import from_table
from segdash.panels.units import Geometry

_CITATION = (
    "US Census Bureau, decennial census, through the Census API and TIGERweb, accessed {day}"
)


def download_tracts(order: Order, steps: Steps, refresh: bool, key: str) -> Panel:
    key = (key or os.environ.get("CENSUS_API_KEY", "")).strip()
    if not key:
        raise DownloadError(
            f"The Census API needs a key. Get a free one at {KEY_PAGE}, and set CENSUS_API_KEY."
        )
    queries = list(product(order.counties, order.years))
    steps.plan(len(queries) * 2)
    with Client(CENSUS, key=key, refresh=refresh, tell=steps.tell) as client:
        replies = []
        for county, year in queries:
            steps.next(1)(0, f"Counts of {county_name(county)}, {year}")
            replies.append(tract_counts(client, county, year))
    notes = [
        f"The census of {year} has no tracts in {county_name(county)}."
        for (county, year), reply in zip(queries, replies, strict=True)
        if reply.empty
    ]
    table = pd.concat(replies, ignore_index=True)
    if not (table["total"] > 0).any():
        raise DownloadError(
            f"The Census API has no tracts in {order.place} for those years. A county’s code may "
            "change between censuses: choose another year."
        )
    notes += _matches(table)
    inhabited = (table["total"] != 0).groupby(table["id"]).any()
    if not inhabited.all():
        notes.append(f"Left out {(~inhabited).sum():,} tracts where nobody lives, such as water.")
    table = table[table["id"].map(inhabited)]

    shapes, remarks = _shapes(table, steps, refresh)
    inside = {tract: _point(geometry) for tract, geometry in shapes.items()}
    points = pd.DataFrame.from_dict(inside, orient="index", columns=["lon", "lat"], dtype=float)
    source = _CITATION.format(day=date.today().isoformat())
    return from_table(
        table.join(points, on="id"),
        "tracts",
        extras=["black", "hispanic", "asian"],
        boundaries=shapes,
        provenance=Provenance(sources=(source,), notes=(*notes, *remarks)),
    )


def _matches(table: pd.DataFrame) -> list[str]:
    codes = {year: set(table["id"][table["year"] == year]) for year in sorted(set(table["year"]))}
    return [
        f"{len(codes[earlier] & codes[later]):,} of the {len(codes[later]):,} tracts of {later} "
        f"share their code with one of the {len(codes[earlier]):,} of {earlier}. Boundaries are "
        "redrawn at each census, so even these may not cover the same ground."
        for earlier, later in pairwise(codes)
    ]


def _shapes(
    table: pd.DataFrame, steps: Steps, refresh: bool
) -> tuple[dict[str, Geometry], list[str]]:
    """Each tract's shape at its latest census. The counts are worth having even without them."""
    latest = table.sort_values("year").drop_duplicates("id", keep="last")
    shapes: dict[str, Geometry] = {}
    notes = []
    try:
        with Client(TIGERWEB, refresh=refresh, tell=steps.tell) as client:
            for county, year in latest[["county", "year"]].drop_duplicates().to_numpy():
                steps.next(1)(0, f"Shapes of {county_name(county)}, {year}")
                shapes |= tract_shapes(client, county, year)
    except DownloadError as error:
        notes.append(str(error))
    shapes = {tract: shapes[tract] for tract in latest["id"] if _point(shapes.get(tract))}
    if missing := len(latest) - len(shapes):
        notes.insert(0, f"{missing:,} tracts have no shape, and will not be on the map.")
    return shapes, notes


def _point(geometry: Geometry | None) -> tuple[float, float] | None:
    """The longitude and latitude of a point inside a shape, if it is one, and in degrees."""
    try:
        point = shapely.point_on_surface(shape(geometry))
        return (point.x, point.y) if abs(point.x) <= 180 and abs(point.y) <= 90 else None
    except (ShapelyError, ValueError, TypeError, LookupError, AttributeError):
        return None
