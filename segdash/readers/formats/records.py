"""Formats that name their own columns (Parquet, Stata, JSON and GeoJSON), as grids."""

import io
import json
import warnings
from typing import Any

import orjson
import pandas as pd
import pyarrow as pa
import pyarrow.parquet

from segdash.errors import InputError
from segdash.readers import limits
from segdash.readers.formats.grid import Grid, to_columns


def read_parquet(data: bytes, source: str) -> Grid:
    shape = pyarrow.parquet.read_metadata(pa.BufferReader(data))
    limits.within(limits.MAX_ROWS, shape.num_rows, "rows", source)
    limits.within(limits.MAX_COLUMNS, shape.num_columns, "columns", source)
    stored = sum(shape.row_group(group).total_byte_size for group in range(shape.num_row_groups))
    unpacked = max(stored, 8 * shape.num_rows * shape.num_columns)
    limits.within(limits.MAX_UNPACKED_BYTES, unpacked, "bytes unpacked", source)
    table = pyarrow.parquet.ParquetFile(pa.BufferReader(data)).read()
    table.validate(full=True)
    return Grid(source, table.columns, names=table.column_names)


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


def read_json(data: bytes, source: str) -> Grid:
    """GeoJSON features, a list of records, or a list of rows with the headings first."""
    try:
        content = orjson.loads(data)
    except orjson.JSONDecodeError:
        # Python writes NaN, which is no JSON, and only its own parser reads that.
        content = json.loads(data, parse_constant=lambda _: None)
    if isinstance(content, dict):
        content = content.get("features", content.get("results"))
    if not isinstance(content, list) or not content:
        raise InputError(
            f"{source} is JSON with no features or records. Give GeoJSON whose properties hold "
            "the counts, or a CSV file."
        )
    limits.within(limits.MAX_ROWS, len(content), "rows", source)
    if isinstance(content[0], list):
        _check_size(len(content), max(map(len, content)), source)
        return Grid(source, to_columns(content))
    records = [_properties(item) for item in content]
    names = list({name: None for record in records for name in record})
    _check_size(len(records), len(names), source)
    shapes = [item.get("geometry") for item in content]
    columns = to_columns([[record.get(name) for name in names] for record in records])
    return Grid(source, columns, names=names, shapes=shapes if any(shapes) else ())


def _properties(item: dict[str, Any]) -> dict[str, Any]:
    if "properties" not in item and "attributes" not in item:
        return item
    properties: dict[str, Any] = item.get("properties") or item.get("attributes") or {}
    return {"feature id": item["id"], **properties} if "id" in item else properties


def _check_size(rows: int, columns: int, source: str) -> None:
    limits.within(limits.MAX_COLUMNS, columns, "columns", source)
    limits.within(limits.MAX_SHEET_CELLS, rows * columns, "cells", source)
