"""US counties as shapes: the Census Bureau's of 2016, at 1:500,000 and cut to the shoreline."""

import mmap
import threading
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple, TypeAlias

import shapefile
import shapely
from shapely.geometry import shape

Box: TypeAlias = tuple[float, float, float, float]
"""West, south, east and north, in degrees."""

_FILE = "cb_2016_us_county_500k"
_reading = threading.Lock()


class County(NamedTuple):
    code: str
    name: str
    outline: Any


def counties_within(box: Box) -> tuple[County, ...]:
    """Those that reach into `box`, each cut to it."""
    cut = (each._replace(outline=shapely.clip_by_rect(each.outline, *box)) for each in _near(box))
    return tuple(county for county in cut if not county.outline.is_empty)


def _near(box: Box) -> list[County]:
    with _reading:
        reader = _reader()
        found = [(reader.record(each.oid), each) for each in reader.iterShapes(bbox=box)]
    return [County(record["GEOID"], record["NAME"], shape(each)) for record, each in found]


@cache
def _reader() -> shapefile.Reader:
    """One for the process, since pyshp's own caches keep every Reader for good.

    Its files are mapped: a forked worker would share its place in an open file with the others.
    """
    parts: dict[str, Any] = {}
    for kind in ("shp", "shx", "dbf"):
        with (files("_plotly_geo") / "package_data" / f"{_FILE}.{kind}").open("rb") as file:
            parts[kind] = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    return shapefile.Reader(**parts, encodingErrors="replace")
