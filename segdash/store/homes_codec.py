"""Homes and attendance zones, each to and from one table."""

import pyarrow as pa

from segdash import json_text
from segdash.panels.homes import Attendance, Homes
from segdash.store.packed_table import Packed
from segdash.store.panel_codec import prefixed, unit_columns, units_of


def pack_homes(homes: Homes) -> Packed:
    counts = {f"count:{key}": values for key, values in homes.counts.items()}
    areas = pa.table(unit_columns(homes.units) | counts)
    details = {"counted": homes.counted, "year": homes.year}
    return Packed({"areas": areas}, homes.contents, homes.provenance, details)


def unpack_homes(packed: Packed) -> Homes:
    areas, details = packed.parts["areas"], packed.details
    counts = {key: column.to_numpy() for key, column in prefixed(areas, "count:").items()}
    return Homes(units_of(areas), counts, details["counted"], details["year"], packed.provenance)


def pack_attendance(zones: Attendance) -> Packed:
    shapes = pa.array([json_text.encode(dict(shape)) for shape in zones.shapes], pa.large_string())
    rows = pa.table({"school": zones.schools, "name": zones.names, "shape": shapes})
    return Packed({"rows": rows}, zones.contents, zones.provenance, {"year": zones.year})


def unpack_attendance(packed: Packed) -> Attendance:
    schools, names, texts = (tuple(column.to_pylist()) for column in packed.parts["rows"].columns)
    shapes = tuple(map(json_text.decode, texts))
    return Attendance(schools, names, shapes, packed.details["year"], packed.provenance)
