"""Schools or tracts in forms that other programs open, and that segdash reads back."""

import orjson
import pandas as pd

from segdash.datasets.panel import Panel
from segdash.datasets.spreadsheet import inert
from segdash.datasets.tidy import to_table


def export_table(panel: Panel) -> pd.DataFrame:
    """A row per unit and year. Simulated data say so on every row, to outlast any copying."""
    table = to_table(panel)
    if not panel.units.placed.any():
        table = table.drop(columns=["lat", "lon"])
    return table.assign(origin="simulated") if panel.provenance.simulated else table


def export_csv(panel: Panel) -> bytes:
    """With a byte-order mark, without which Excel garbles accents."""
    table = inert(export_table(panel))
    return table.to_csv(index=False, float_format="%.10g", lineterminator="\n").encode("utf-8-sig")


def export_geojson(panel: Panel) -> bytes:
    """A feature per unit and year, with the unit's shape, or else its point."""
    units = panel.units
    points = {
        unit: {"type": "Point", "coordinates": [lon, lat]}
        for unit, lon, lat, placed in zip(
            units.ids, units.lon, units.lat, units.placed, strict=True
        )
        if placed
    }
    geometries = {**points, **units.boundaries}
    features = [
        {"type": "Feature", "properties": row, "geometry": geometries.get(row["id"])}
        for row in export_table(panel).to_dict("records")
    ]
    collection = {"type": "FeatureCollection", "features": features}
    return orjson.dumps(collection, default=dict, option=orjson.OPT_SERIALIZE_NUMPY)
