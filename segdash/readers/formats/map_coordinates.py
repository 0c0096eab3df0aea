"""Shapes in any projection, as GeoJSON geometries in degrees."""

import io
import warnings
from typing import Any

from segdash import json_text
from segdash.panels.units import Geometry
from segdash.readers.limits import is_out_of_memory

_BATCH, _MOST_FAILURES = 4_096, 500


def to_degrees(shapes: Any, crs: str | None) -> tuple[list[Geometry | None], tuple[str, ...]]:
    """`shapes` are an array of Shapely's, and `crs` a code or WKT. With none they stay as they are.

    A shape that has no place on Earth becomes None.
    """
    import shapely

    shapes = shapely.force_2d(shapes)
    if crs is None:
        return [text and json_text.decode(text) for text in shapely.to_geojson(shapes)], ()
    if _projected(shapes[:0], crs) is None:
        note = "The file’s projection is not one that is known. Save it in WGS 84 to get a map."
        return [None] * len(shapes), (note,)
    placed: list[Geometry | None] = [None] * len(shapes)
    spans = [(at, min(at + _BATCH, len(shapes))) for at in range(0, len(shapes), _BATCH)]
    failures = 0
    # One faulty shape fails its whole batch, which is halved until that shape is alone.
    while spans:
        start, end = spans.pop()
        if (batch := _projected(shapes[start:end], crs)) is not None:
            placed[start:end] = batch
        elif end - start > 1 and (failures := failures + 1) < _MOST_FAILURES:
            middle = (start + end) // 2
            spans += [(start, middle), (middle, end)]
    return placed, ()


def _projected(shapes: Any, crs: str) -> list[Geometry | None] | None:
    """GDAL projects to WGS 84 when it writes GeoJSON by RFC 7946. None if it cannot."""
    import pyogrio.errors
    import pyogrio.raw
    import shapely

    written = io.BytesIO()
    try:
        with warnings.catch_warnings(action="ignore"):
            pyogrio.raw.write(
                written,
                shapely.to_wkb(shapes),
                field_data=[],
                fields=[],
                driver="GeoJSON",
                layer="shapes",
                geometry_type="Unknown",
                crs=crs,
                layer_options={"RFC7946": "YES"},
            )
    except pyogrio.errors.DataLayerError as error:
        if is_out_of_memory(error):
            raise
        return None
    return [feature["geometry"] for feature in json_text.decode(written.getvalue())["features"]]
