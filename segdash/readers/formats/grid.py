"""The cells of one file or sheet, before anything is known of what they mean."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time
from itertools import zip_longest
from typing import Any, TypeAlias

import pyarrow as pa
import pyarrow.compute as pc

from segdash.arrays import Indices
from segdash.panels.units import Geometry
from segdash.readers.limits import MAX_COLUMNS, MAX_ROWS, MAX_SHEET_CELLS, within

Column: TypeAlias = Any
"""An Arrow array: text, or whatever type the file itself stores."""

_BLANKS = " \t\r\n\u00a0\u2007\u202f\u3000\u200b\u200e\u200f\u2060\ufeff\x00\x1a"


@dataclass(frozen=True, eq=False)
class Grid:
    """`names` are the headings of a format that stores them apart from its rows.

    In delimited text, `lengths` has the number of cells in each row, unless all have the same.
    `shapes` has a geometry, or None, for each row of a map layer.
    """

    source: str
    columns: Sequence[Column]
    sheet: str | None = None
    names: Sequence[str] | None = None
    separator: str = ""
    lengths: Indices | None = None
    shapes: Sequence[Geometry | None] = ()
    notes: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        within(MAX_COLUMNS, len(self.columns), "columns", self.where)
        within(MAX_ROWS, len(self), "rows", self.where)

    def __len__(self) -> int:
        return len(self.columns[0]) if self.columns else 0

    @property
    def where(self) -> str:
        return self.source if self.sheet is None else f'{self.source}, sheet "{self.sheet}"'

    def top(self, rows: int) -> list[list[str]]:
        cells = [as_text(column[:rows]).to_pylist() for column in self.columns]
        return [list(row) for row in zip(*cells, strict=True)]


def check_extent(rows: int, columns: int, where: str) -> None:
    """Refuse a table that is too large to be held whole, with its blanks."""
    within(MAX_COLUMNS, columns, "columns", where)
    within(MAX_SHEET_CELLS, rows * columns, "cells", where)


def is_text(column: Column) -> bool:
    return bool(pa.types.is_string(column.type) or pa.types.is_large_string(column.type))


def as_text(column: Column) -> Column:
    """Trimmed text, with "" for a blank and whole numbers written in full."""
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if pa.types.is_floating(column.type):
        column = column.cast(pa.float64())
        column = pc.if_else(pc.is_nan(column), None, column)
        whole = pc.and_(pc.equal(pc.floor(column), column), pc.less(pc.abs(column), 2.0**53))
        integers = pc.if_else(whole, column, 0.0).cast(pa.int64())
        column = pc.if_else(whole, integers.cast(pa.large_string()), column.cast(pa.large_string()))
    try:
        text = column.cast(pa.large_string())
    except pa.ArrowException:
        # Lists, shapes and other things that no heading of ours asks for.
        text = pa.nulls(len(column), pa.large_string())
    return pc.utf8_trim(text.fill_null(""), _BLANKS)


def to_columns(rows: Sequence[Sequence[object]]) -> list[Column]:
    """Rows of Python values, of any lengths, as columns of text."""
    return [
        pa.array([_spelled(cell) for cell in cells], pa.large_string())
        for cells in zip_longest(*rows, fillvalue="")
    ]


def with_blanks(cells: Mapping[int, str]) -> list[str]:
    """A row that was kept by position, so that it took no room before its extent was checked."""
    return [cells.get(column, "") for column in range(max(cells, default=-1) + 1)]


def _spelled(cell: object) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, float | int):
        return str(int(cell) if isinstance(cell, float) and cell.is_integer() else cell)
    if isinstance(cell, datetime) and cell.time() == time():
        cell = cell.date()
    if isinstance(cell, date):
        return cell.isoformat()
    return "" if cell is None else str(cell)
