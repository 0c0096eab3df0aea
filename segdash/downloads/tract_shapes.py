"""Tracts' shapes: from the Bureau's boundary file of 2020, or else from TIGERweb.

The file's path is as in the R package tigris (`R/enumeration_units.R`).
"""

import struct
from contextlib import suppress
from functools import partial
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

import numpy as np
import pandas as pd
import shapefile
import shapely
from shapely.errors import ShapelyError
from shapely.geometry import mapping, shape

from segdash.counties import county_title, state_names
from segdash.downloads import tigerweb
from segdash.downloads.client import Client
from segdash.downloads.progress import Progress, in_megabytes
from segdash.downloads.services import TIGERWEB, DownloadError
from segdash.panels.units import Geometry

_FILE_YEAR = 2020
_DECIMALS = 5


def shapes_of(
    censuses: "pd.Series[int]", files: Client | None, progress: Progress, refresh: bool
) -> tuple[dict[str, Geometry], list[str]]:
    """`censuses` gives each tract's year. The counts are worth having even if this fails."""
    shapes: dict[str, Geometry] = {}
    notes = []
    if files:
        with suppress(DownloadError):
            shapes |= _from_files(files, censuses.index[censuses == _FILE_YEAR], progress)
    lacking = censuses[~censuses.index.isin(list(shapes))]
    try:
        with Client(TIGERWEB, refresh=refresh, tell=partial(progress, 0)) as client:
            for county, year in sorted(set(zip(lacking.index.str[:5], lacking, strict=True))):
                progress(0, f"Shapes of {county_title(county)}, {year}")
                found = tigerweb.tract_shapes(client, county, year)
                shapes |= {at: found[at] for at in lacking.index[lacking == year] if at in found}
    except DownloadError as error:
        notes.append(str(error))
    shapes = {tract: shapes[tract] for tract in censuses.index if point_in(shapes.get(tract))}
    if missing := len(censuses) - len(shapes):
        notes.insert(0, f"{missing:,} tracts have no shape to draw on the map.")
    return shapes, notes


def point_in(geometry: Geometry | None) -> tuple[float, float] | None:
    """The longitude and latitude of a point inside a shape, if it is one, and in degrees."""
    try:
        point = shapely.point_on_surface(shape(geometry))
        return (point.x, point.y) if abs(point.x) <= 180 and abs(point.y) <= 90 else None
    except (ShapelyError, ValueError, TypeError, LookupError, AttributeError):
        return None


def _from_files(client: Client, tracts: pd.Index, progress: Progress) -> dict[str, Geometry]:
    shapes: dict[str, Geometry] = {}
    for state in sorted(set(tracts.str[:2])):
        address = client.address(f"geo/tiger/GENZ2020/shp/cb_2020_{state}_tract_500k.zip")
        told = in_megabytes(progress, f"Shapes of {state_names()[state]}")
        shapes |= client.file(address, partial(_read, set(tracts)), told)
    return shapes


def _read(tracts: set[str], archive: Path) -> dict[str, Geometry]:
    """The file is in degrees of NAD 83, which lie within two meters of GeoJSON's."""
    with ZipFile(archive) as files:
        names = {name.rpartition(".")[2].lower(): name for name in files.namelist()}
        parts = {part: BytesIO(files.read(names[part])) for part in ("shp", "shx", "dbf")}
    try:
        reader = shapefile.Reader(**parts, encodingErrors="replace")
        return {
            record["GEOID"]: _rounded(reader.shape(record.oid))
            for record in reader.iterRecords(fields=["GEOID"])
            if record["GEOID"] in tracts
        }
    except (shapefile.ShapefileException, shapefile.GeoJSON_Error, struct.error) as error:
        raise ValueError("no shapefile of tracts") from error


def _rounded(outline: object) -> Geometry:
    """To about a meter."""
    return dict(mapping(shapely.transform(shape(outline), partial(np.round, decimals=_DECIMALS))))
