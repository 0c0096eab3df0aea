"""A `Panel` to and from two tables, with nothing rounded, reordered or dropped."""

from typing import Any

import numpy as np
import pyarrow as pa

from segdash import json_text
from segdash.arrays import Floats
from segdash.panels.panel import Panel
from segdash.panels.units import Units
from segdash.store.packed_table import Packed


def pack_panel(panel: Panel) -> Packed:
    return Packed(
        parts={
            "values": pa.table(_value_columns(panel)),
            "units": pa.table(unit_columns(panel.units)),
        },
        contents=panel.contents,
        provenance=panel.provenance,
        details={
            **{key: getattr(panel, key) for key in ("kind", "years", "groups", "lasting")},
            "columns": panel.further_columns,
        },
    )


def unpack_panel(packed: Packed) -> Panel:
    values, units = packed.parts["values"], packed.parts["units"]
    years, groups = tuple(packed.details["years"]), tuple(packed.details["groups"])

    def grids(prefix: str) -> dict[str, Floats]:
        return {
            key: column.to_numpy().reshape(len(years), len(units))
            for key, column in prefixed(values, prefix).items()
        }

    counts = grids("count:")
    return Panel(
        kind=packed.details["kind"],
        units=units_of(units),
        years=years,
        counts=np.stack([counts[group] for group in groups], axis=1),
        groups=groups,
        extras=grids("extra:"),
        amenities=grids("amenity:"),
        provenance=packed.provenance,
        lasting=packed.details.get("lasting", {}),
    )


def _value_columns(panel: Panel) -> dict[str, Any]:
    """A row for every year and unit. Prefixes keep a user's column names from colliding."""
    grids = {
        **{f"count:{group}": panel.counts[:, at] for at, group in enumerate(panel.groups)},
        **{f"extra:{key}": values for key, values in panel.extras.items()},
        **{f"amenity:{key}": values for key, values in panel.amenities.items()},
    }
    size = len(panel.units)
    return {
        "year": np.repeat(np.array(panel.years, dtype=np.int32), size),
        "unit": np.tile(np.arange(size, dtype=np.int32), len(panel.years)),
        **{key: np.asarray(values, dtype=float).ravel() for key, values in grids.items()},
    }


def unit_columns(units: Units) -> dict[str, Any]:
    shapes = {unit: json_text.encode(shape) for unit, shape in units.boundaries.items()}
    boundaries = list(map(shapes.get, units.ids)) if shapes else pa.nulls(len(units))
    return {
        "id": pa.array(units.ids, pa.string()),
        "name": pa.array(units.names, pa.string()),
        "lat": units.lat,
        "lon": units.lon,
        **{f"label:{key}": pa.array(values, pa.string()) for key, values in units.labels.items()},
        "boundary": pa.array(boundaries, pa.large_string()),
    }


def units_of(table: pa.Table) -> Units:
    ids = tuple(table["id"].to_pylist())
    shapes = zip(ids, table["boundary"].to_pylist(), strict=True)
    labels = prefixed(table, "label:")
    return Units(
        ids=ids,
        names=tuple(table["name"].to_pylist()),
        lat=table["lat"].to_numpy(),
        lon=table["lon"].to_numpy(),
        labels={key: tuple(column.to_pylist()) for key, column in labels.items()},
        boundaries={unit: json_text.decode(shape) for unit, shape in shapes if shape},
    )


def prefixed(table: pa.Table, prefix: str) -> dict[str, pa.ChunkedArray]:
    return {
        name.removeprefix(prefix): column
        for name, column in zip(table.column_names, table.columns, strict=True)
        if name.startswith(prefix)
    }
