"""Formats that name their own columns (Parquet and Stata), as grids."""

import io
import warnings

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet

from segdash.readers import limits
from segdash.readers.formats.grid import Column, Grid
from segdash.readers.formats.memory import require_memory


def read_parquet(data: bytes, source: str) -> Grid:
    shape = pyarrow.parquet.read_metadata(pa.BufferReader(data))
    limits.within(limits.MAX_ROWS, shape.num_rows, "rows", source)
    limits.within(limits.MAX_COLUMNS, shape.num_columns, "columns", source)
    stored = sum(shape.row_group(group).total_byte_size for group in range(shape.num_row_groups))
    unpacked = max(stored, 8 * shape.num_rows * shape.num_columns)
    limits.within(limits.MAX_UNPACKED_BYTES, unpacked, "bytes unpacked", source)
    # A text that repeats is stored once, so what it unpacks to is counted before it is unpacked.
    fields = shape.schema
    texts = [at for at in range(len(fields)) if fields.column(at).physical_type == "BYTE_ARRAY"]
    table = pyarrow.parquet.ParquetFile(pa.BufferReader(data), read_dictionary=texts).read()
    table.validate(full=True)
    unpacked = sum(_spelled_bytes(part) for column in table.columns for part in column.chunks)
    limits.within(limits.MAX_UNPACKED_BYTES, unpacked, "bytes unpacked", source)
    require_memory(unpacked)
    return Grid(source, list(map(_spelled_out, table.columns)), names=table.column_names)


def _spelled_bytes(part: Column) -> int:
    if not pa.types.is_dictionary(part.type):
        return int(part.nbytes)
    lengths = pc.binary_length(part.dictionary).take(part.indices)
    return int(pc.sum(lengths).as_py() or 0)


def _spelled_out(column: Column) -> Column:
    coded = pa.types.is_dictionary(column.type)
    return column.cast(column.type.value_type) if coded else column


def read_stata(data: bytes, source: str) -> Grid:
    """A labeled value is read as its label, so that race 1 arrives as "White"."""
    with warnings.catch_warnings(action="ignore"):
        table = pd.read_stata(io.BytesIO(data), convert_categoricals=False)
        try:
            labeled = pd.read_stata(io.BytesIO(data))
        except ValueError:
            # pandas refuses value labels that repeat.
            labeled = table
    for name in labeled.select_dtypes("category"):
        # A label on a few values only, such as "Suppressed" on -3, leaves a column of numbers.
        if all(isinstance(label, str) for label in labeled[name].cat.categories):
            table[name] = labeled[name]
    columns = pa.Table.from_pandas(table, preserve_index=False)
    return Grid(source, columns.columns, names=columns.column_names)
