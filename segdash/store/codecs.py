"""The kinds of table that the store knows, to and from the bytes of their files."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from segdash import json_text
from segdash.panels.dataset import Dataset
from segdash.panels.flow_table import flows_from_table
from segdash.panels.flows import Flows
from segdash.panels.homes import Attendance, Homes
from segdash.panels.moves import Moves, moves_from_table
from segdash.panels.zones import Zones, zones_from_table
from segdash.store.manifest import TableRecord
from segdash.store.packed_table import Packed
from segdash.store.panel_codec import pack_panel, prefixed, unit_columns, units_of, unpack_panel


def pack_rows(table: Flows | Moves | Zones) -> Packed:
    rows = pa.Table.from_pandas(table.to_table(), preserve_index=False, nthreads=1)
    return Packed({"rows": rows}, table.contents, table.provenance, {})


def unpack_flows(packed: Packed) -> Flows:
    return flows_from_table(_rows(packed), provenance=packed.provenance)


def unpack_moves(packed: Packed) -> Moves:
    return moves_from_table(_rows(packed), provenance=packed.provenance)


def unpack_zones(packed: Packed) -> Zones:
    return zones_from_table(_rows(packed), provenance=packed.provenance)


def _rows(packed: Packed) -> pd.DataFrame:
    rows: pd.DataFrame = packed.parts["rows"].to_pandas(use_threads=False)
    return rows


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


class Codec(NamedTuple):
    pack: Callable[[Any], Packed]
    unpack: Callable[[Packed], Any]


CODECS = {
    "schools": Codec(pack_panel, unpack_panel),
    "tracts": Codec(pack_panel, unpack_panel),
    "flows": Codec(pack_rows, unpack_flows),
    "moves": Codec(pack_rows, unpack_moves),
    "zones": Codec(pack_rows, unpack_zones),
    "homes": Codec(pack_homes, unpack_homes),
    "attendance": Codec(pack_attendance, unpack_attendance),
}
"""One for each field of `Dataset` that holds a table, under that field's name."""

_ENCODINGS = {pa.float64(): "BYTE_STREAM_SPLIT", pa.int32(): "DELTA_BINARY_PACKED"}


def kinds_in(dataset: Dataset) -> list[str]:
    return [kind for kind in CODECS if getattr(dataset, kind) is not None]


def encode(dataset: Dataset, kind: str, revision: str) -> tuple[TableRecord, dict[str, bytes]]:
    """The manifest's record of one table, and the content of each file that it names."""
    packed = CODECS[kind].pack(getattr(dataset, kind))
    names = {part: f"{kind}-{part}-{revision}.parquet" for part in packed.parts}
    record = TableRecord(
        parts=names,
        contents=packed.contents,
        provenance=packed.provenance,
        details=dict(packed.details),
    )
    return record, {names[part]: _parquet(table) for part, table in packed.parts.items()}


def decode(kind: str, record: TableRecord, files: Mapping[str, bytes]) -> Any:
    # Arrow's threads would not survive the fork that starts a background job.
    parts = {
        part: pq.ParquetFile(pa.BufferReader(files[file])).read(use_threads=False)
        for part, file in record.parts.items()
    }
    return CODECS[kind].unpack(Packed(parts, record.contents, record.provenance, record.details))


def _parquet(table: pa.Table) -> bytes:
    """Packing like bytes together is as small as a dictionary of values, in a third of the time."""
    encodings = {each.name: _ENCODINGS.get(each.type, "PLAIN") for each in table.schema}
    sink = pa.BufferOutputStream()
    pq.write_table(
        table,
        sink,
        use_dictionary=False,
        column_encoding=encodings,
        compression="zstd",
        compression_level=-1,
        write_statistics=False,
    )
    return bytes(sink.getvalue())
