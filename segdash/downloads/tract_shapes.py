"""Tracts' shapes: from the Bureau's boundary file of 2020 or from TIGERweb, whichever answers.

The file's path is as in the R package tigris (`R/enumeration_units.R`).
"""

import struct
from collections.abc import Iterator
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import TypeAlias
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
from segdash.downloads.services import CENSUS_FILES, TIGERWEB, DownloadError
from segdash.panels.units import Geometry

_FILE_YEAR = 2020
_DECIMALS = 5
_Shapes: TypeAlias = Iterator[tuple[str, Geometry]]


def shapes_of(
    censuses: "pd.Series[int]", keyed: bool, progress: Progress, refresh: bool
) -> tuple[dict[str, Geometry], list[str]]:
    """`censuses` gives each tract's year. The counts are worth having even if this fails."""
    sources = [(CENSUS_FILES, _from_files), (TIGERWEB, _from_tigerweb)]
    shapes: dict[str, Geometry] = {}
    faults = []
    # Whoever has a key wants to be spared a whole state's files.
    for at, (service, find) in enumerate(sources[::-1] if keyed else sources):
        lacking = censuses[~censuses.index.isin(list(shapes))]
        # There is no need to wait minutes for the first if the second has the same shapes.
        patient = at > 0 or bool((lacking != _FILE_YEAR).any())
        try:
            tell = partial(progress, 0)
            with Client(service, refresh=refresh, tell=tell, patient=patient) as client:
                for tract, geometry in find(client, lacking, progress):
                    if point_in(geometry):
                        shapes[tract] = geometry
        except DownloadError as error:
            faults.append(error.cause)
    missing = len(censuses) - len(shapes)
    notes = [f"{missing:,} tracts have no shape to draw on the map.", *faults]
    return shapes, notes if missing else []


def file_address(client: Client, state: str) -> str:
    return client.address(f"geo/tiger/GENZ2020/shp/cb_2020_{state}_tract_500k.zip")


def point_in(geometry: Geometry | None) -> tuple[float, float] | None:
    """The longitude and latitude of a point inside a shape, if it is one, and in degrees."""
    try:
        point = shapely.point_on_surface(shape(geometry))
        return (point.x, point.y) if abs(point.x) <= 180 and abs(point.y) <= 90 else None
    except (ShapelyError, ValueError, TypeError, LookupError, AttributeError):
        return None


def _from_tigerweb(client: Client, censuses: "pd.Series[int]", progress: Progress) -> _Shapes:
    for county, year in sorted(set(zip(censuses.index.str[:5], censuses, strict=True))):
        progress(0, f"Shapes of {county_title(county)}, {year}")
        found = tigerweb.tract_shapes(client, county, year)
        yield from ((at, found[at]) for at in censuses.index[censuses == year] if at in found)


def _from_files(client: Client, censuses: "pd.Series[int]", progress: Progress) -> _Shapes:
    tracts = censuses.index[censuses == _FILE_YEAR]
    for state in sorted(set(tracts.str[:2])):
        address = file_address(client, state)
        told = in_megabytes(progress, f"Shapes of {state_names()[state]}")
        yield from client.file(address, partial(read_shapes, set(tracts)), told).items()


def read_shapes(codes: set[str], archive: Path, field: str = "GEOID") -> dict[str, Geometry]:
    """The file is in degrees of NAD 83, which lie within two meters of GeoJSON's."""
    with ZipFile(archive) as files:
        names = {name.rpartition(".")[2].lower(): name for name in files.namelist()}
        parts = {part: BytesIO(files.read(names[part])) for part in ("shp", "shx", "dbf")}
    try:
        reader = shapefile.Reader(**parts, encodingErrors="replace")
        return {
            record[field]: _rounded(reader.shape(record.oid))
            for record in reader.iterRecords(fields=[field])
            if record[field] in codes
        }
    except (shapefile.ShapefileException, shapefile.GeoJSON_Error, struct.error) as error:
        raise ValueError("no shapefile of census areas") from error


def _rounded(outline: object) -> Geometry:
    """The outline rounded to about a meter, which can make a narrow shape cross itself."""
    rounded = shapely.transform(shape(outline), partial(np.round, decimals=_DECIMALS))
    if not rounded.is_valid:
        rounded = shapely.make_valid(rounded, method="structure", keep_collapsed=False)
    return dict(mapping(rounded))
