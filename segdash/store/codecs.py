"""The kinds of table that the store knows, to and from the bytes of their files."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from segdash.panels.dataset import Dataset
from segdash.store.homes_codec import pack_attendance, pack_homes, unpack_attendance, unpack_homes
from segdash.store.manifest import TableRecord
from segdash.store.movement_codec import pack_rows, unpack_flows, unpack_moves, unpack_zones
from segdash.store.packed_table import Packed
from segdash.store.panel_codec import pack_panel, unpack_panel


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
