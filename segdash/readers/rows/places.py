"""Where each unit is: its latitude and longitude, and its boundary if the file has shapes."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from segdash import json_text
from segdash.arrays import Floats
from segdash.panels.units import Geometry
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.headed_table import Text


def _read_shapes(
    geometries: Sequence[Geometry | None], ledger: Ledger
) -> tuple[list[Geometry | None], Floats, Floats]:
    """Each feature's boundary, latitude and longitude. A point has a place but no boundary."""
    import shapely

    shapes = shapely.from_geojson(list(map(json_text.encode, geometries)), on_invalid="ignore")
    west, south, east, north = shapely.bounds(shapes).T
    usable = (west >= -180) & (east <= 180) & (south >= -90) & (north <= 90)
    if lost := int((~usable).sum()):
        ledger.note(
            f"Shapes that are missing, faulty or not in degrees are left off the map: {lost:,}. "
            "GeoJSON should be in WGS 84."
        )
    with np.errstate(all="ignore"):
        points = shapely.point_on_surface(np.where(usable, shapes, None))
    lon, lat = shapely.bounds(points).T[:2]
    areas = usable & np.isin(shapely.get_type_id(shapes), (3, 6))
    # Only what was checked is kept: a geometry may carry any other member.
    boundaries = [
        {"type": geometry["type"], "coordinates": geometry["coordinates"]}
        if geometry and is_area
        else None
        for geometry, is_area in zip(geometries, areas, strict=True)
    ]
    return list(boundaries), lat, lon


def in_degrees(frame: pd.DataFrame, ledger: Ledger) -> pd.DataFrame:
    """A faulty place costs a school its dot on the map, and not its counts."""
    if "lat" not in frame or "lon" not in frame:
        return frame.drop(columns=["lat", "lon"], errors="ignore")
    lat, lon = frame["lat"].to_numpy(), frame["lon"].to_numpy()
    if np.sum((lat < -60) & (lat >= -180) & (lon > 0) & (lon < 90)) > np.isfinite(lat).sum() / 2:
        lat, lon = lon, lat
        ledger.note("Latitude and longitude were in each other’s columns, and are swapped back.")
    coded = (lat == lon) & (lat <= 0)
    if (wild := ~coded & ((np.abs(lat) > 90) | (np.abs(lon) > 180))).any():
        ledger.note(f"Places that are not in degrees are left off the map: {wild.sum():,} rows.")
    unknown = coded | wild
    return frame.assign(lat=np.where(unknown, np.nan, lat), lon=np.where(unknown, np.nan, lon))


def with_shapes(
    frame: pd.DataFrame, ids: Text, columns: Columns, ledger: Ledger
) -> tuple[pd.DataFrame, dict[str, Geometry]]:
    if not columns.table.grid.shapes:
        return frame, {}
    shapes, lat, lon = _read_shapes(columns.table.grid.shapes, ledger)
    rows = frame["row"].to_numpy()
    if "lat" not in frame or frame["lat"].isna().all():
        frame = frame.assign(lat=lat[rows], lon=lon[rows])
    names = ids.take(frame["unit"].to_numpy())
    return frame, {
        unit: shape for unit, row in zip(names, rows, strict=True) if (shape := shapes[row])
    }
