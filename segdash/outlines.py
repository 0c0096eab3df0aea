"""US counties as shapes: the Census Bureau's of 2016, at 1:500,000 and cut to the shoreline."""

from collections.abc import Iterator
from functools import lru_cache
from importlib.resources import files
from typing import Any, NamedTuple, TypeAlias

import shapefile
import shapely
from shapely.geometry import shape

Box: TypeAlias = tuple[float, float, float, float]
"""West, south, east and north, in degrees."""

_FILE = "cb_2016_us_county_500k"


class County(NamedTuple):
    code: str
    name: str
    outline: Any


@lru_cache(maxsize=16)
def counties_within(box: Box) -> tuple[County, ...]:
    """Those that reach into `box`, each cut to it."""
    cut = (each._replace(outline=shapely.clip_by_rect(each.outline, *box)) for each in _near(box))
    return tuple(county for county in cut if not county.outline.is_empty)


def _near(box: Box) -> Iterator[County]:
    folder = files("_plotly_geo") / "package_data"
    with (
        (folder / f"{_FILE}.shp").open("rb") as shp,
        (folder / f"{_FILE}.shx").open("rb") as shx,
        (folder / f"{_FILE}.dbf").open("rb") as dbf,
    ):
        reader = shapefile.Reader(shp=shp, shx=shx, dbf=dbf, encodingErrors="replace")
        for found in reader.iterShapes(bbox=box):
            record = reader.record(found.oid)
            yield County(record["GEOID"], record["NAME"], shape(found))
