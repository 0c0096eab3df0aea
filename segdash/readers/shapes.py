"""The boundaries in a GeoJSON file, and a point inside each."""

from collections.abc import Sequence

import numpy as np
import orjson

from segdash.arrays import Floats
from segdash.panels.units import Geometry
from segdash.readers.ledger import Ledger


def read_shapes(
    geometries: Sequence[Geometry | None], ledger: Ledger
) -> tuple[list[Geometry | None], Floats, Floats]:
    """Each feature's boundary, latitude and longitude. A point has a place but no boundary."""
    import shapely

    shapes = shapely.from_geojson(list(map(orjson.dumps, geometries)), on_invalid="ignore")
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
