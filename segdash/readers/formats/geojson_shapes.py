"""The geometries of a GeoJSON file, with their coordinates as numbers and in degrees."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from segdash import json_text
from segdash.panels.units import Geometry
from segdash.readers.formats.map_coordinates import to_degrees

_QUOTED = re.compile(rb'"coordinates"\s*:[-+.,\deE\s\[\]]*+"\s*[^\sa-zA-Z]|"geometry"\s*:\s*"')
_EPSG = re.compile(r"EPSG\b.*?(\d{4,6})$", re.IGNORECASE)
_DEGREES = ("4326", "4269")


def read_shapes(
    geometries: Sequence[Any], crs: Any, data: bytes
) -> tuple[Sequence[Geometry | None], tuple[str, ...]]:
    """`crs` is the member by which older GeoJSON names a projection, and `data` the whole file."""
    if not any(geometries):
        return (), ()
    # Searching the file is far quicker than looking at every coordinate.
    if _QUOTED.search(data):
        geometries = list(map(_unquoted, geometries))
    code = _epsg_code(crs)
    if code is None or code in _DEGREES:
        return geometries, ()
    import shapely

    shapes = shapely.from_geojson(list(map(json_text.encode, geometries)), on_invalid="ignore")
    # A file that was converted to degrees often keeps the name of its old projection.
    if (abs(shapely.total_bounds(shapes)) <= 180).all():
        return geometries, ()
    return to_degrees(shapes, f"EPSG:{code}")


def _epsg_code(crs: Any) -> str | None:
    """Only a code is taken, since GDAL would follow a name that is a path or an address."""
    with suppress(KeyError, TypeError):
        named = crs["properties"]
        match = _EPSG.search(named["name"] if "name" in named else f"EPSG:{named['code']}")
        return match[1] if match else None
    return None


def _unquoted(geometry: Any) -> Any:
    """A geometry that makes no sense stays as it is, to be reported with the other faulty ones."""
    with suppress(KeyError, TypeError, ValueError):
        shape = json_text.decode(geometry) if isinstance(geometry, str) else geometry
        coordinates = shape["coordinates"]
        if isinstance(coordinates, str):
            coordinates = json_text.decode(
                coordinates if "[" in coordinates else f"[{coordinates}]"
            )
        return {**shape, "coordinates": _numbers(coordinates)}
    return geometry


def _numbers(nested: Any) -> Any:
    if isinstance(nested, list):
        return list(map(_numbers, nested))
    return float(nested.replace("−", "-").replace(",", ".")) if isinstance(nested, str) else nested
