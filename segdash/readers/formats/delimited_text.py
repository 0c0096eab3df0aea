"""Delimited text with any common separator, as a `Grid`."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from segdash.arrays import Indices
from segdash.errors import InputError
from segdash.readers.formats.grid import Column, Grid, to_columns
from segdash.readers.formats.memory import require_memory
from segdash.readers.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_SHEET_CELLS, within

_SEPARATORS = "\t;|,"
_SAMPLE_BYTES, _SAMPLE_ROWS = 2**19, 200
_BLOCK_BYTES = 2**21
_SEPARATOR_LINE = re.compile(rb'"?sep=([\t;|,])"?[\r\n]', re.IGNORECASE)


def read_delimited(data: bytes, source: str, notes: tuple[str, ...] = ()) -> Grid:
    """Split UTF-8 text into cells. Every row keeps its place, whatever its length."""
    lines = _count_lines(data)
    within(MAX_ROWS, lines, "rows", source)
    if not data.endswith((b"\n", b"\r")):
        data, lines = data + b"\n", lines + 1
    try:
        separator, width = _layout(data)
        within(MAX_COLUMNS, width, "columns", source)
        within(MAX_CELLS, lines * width, "cells", source)
        # Each cell takes its text and an offset, and the rest of the reading as much again.
        require_memory(2 * len(data) + 4 * lines * width)
        if data.count(f'{separator} "'.encode(), 0, _SAMPLE_BYTES) > 1:
            # A space after the separator would otherwise make the quotes part of the cell.
            data = re.sub(rb'("[^"]*")| +(?=")', rb"\1", data)
        columns, lengths = _split(data, separator, width, source)
    except (csv.Error, pa.ArrowInvalid) as error:
        raise InputError(
            f"{source} cannot be split into rows and cells. Look for a quotation mark that is "
            "never closed, or save the file again as CSV."
        ) from error
    grid = Grid(source, columns, separator=separator, lengths=lengths, notes=notes)
    if len(grid) < lines:
        _refuse_swallowed_rows(grid, width)
    return grid


def _count_lines(data: bytes) -> int:
    """Several times as fast as `bytes.count`, and a block at a time, to spare memory."""
    codes, ending = np.frombuffer(data, np.uint8), ord("\n" if b"\n" in data else "\r")
    starts = range(0, len(codes), _BLOCK_BYTES)
    return sum(int(np.count_nonzero(codes[at : at + _BLOCK_BYTES] == ending)) for at in starts)


def _layout(data: bytes) -> tuple[str, int]:
    """The separator that gives the most rows one length, and that length."""
    declared = _SEPARATOR_LINE.match(data)
    sample = data[:_SAMPLE_BYTES].decode(errors="ignore")
    layouts = []
    for separator in declared[1].decode() if declared else _SEPARATORS:
        lengths: Counter[int] = Counter()
        with suppress(csv.Error):
            rows = csv.reader(io.StringIO(sample, newline=""), delimiter=separator)
            lengths.update(len(row) for row in islice(filter(None, rows), _SAMPLE_ROWS))
        for width, count in lengths.items():
            layouts.append((count * min(width - 1, 3), separator, width))
    if not layouts:
        raise csv.Error
    return max(layouts, key=lambda layout: layout[0])[1:]


def _split(
    data: bytes, separator: str, width: int, source: str
) -> tuple[list[Column], Indices | None]:
    ragged: dict[int, str] = {}

    def set_aside(row: Any) -> str:
        ragged[row.number - 1] = row.text
        return "skip"

    try:
        table = _parse(data, separator, width)
    except pa.ArrowInvalid:
        table = _parse(data, separator, width, set_aside)
    if not ragged:
        return table.columns, None
    rows = [
        next(csv.reader(io.StringIO(text, newline=""), delimiter=separator), [])
        for text in ragged.values()
    ]
    longest = max(width, *map(len, rows))
    within(MAX_COLUMNS, longest, "columns", source)
    padding = len(rows) * longest + len(table) * (longest - width)
    within(MAX_SHEET_CELLS, padding, "cells in rows of uneven length", source)
    odd = np.zeros(len(table) + len(rows), dtype=bool)
    odd[list(ragged)] = True
    order = np.where(odd, len(table) + odd.cumsum(), (~odd).cumsum()) - 1
    blank = pa.chunked_array([pa.repeat(pa.scalar("", pa.string()), len(table))])
    even = [*table.columns, *[blank] * (longest - width)]
    uneven = to_columns([*rows, [""] * longest])
    columns = [
        pa.chunked_array([*most.chunks, rest.cast(pa.string())], pa.string()).take(order)
        for most, rest in zip(even, uneven, strict=True)
    ]
    lengths = np.full(len(odd), width)
    lengths[odd] = [len(row) for row in rows]
    return columns, lengths


def _parse(
    data: bytes, separator: str, width: int, set_aside: Callable[[Any], str] | None = None
) -> Any:
    names = [str(position) for position in range(width)]
    # Only a single thread tells the number of a row that is set aside.
    threads = set_aside is None and len(data) > _BLOCK_BYTES
    quoted = b'"' in data
    return pyarrow.csv.read_csv(
        pa.BufferReader(data),
        pyarrow.csv.ReadOptions(column_names=names, use_threads=threads, block_size=_BLOCK_BYTES),
        pyarrow.csv.ParseOptions(
            delimiter=separator,
            quote_char='"' if quoted else False,
            newlines_in_values=quoted,
            ignore_empty_lines=False,
            invalid_row_handler=set_aside,
        ),
        pyarrow.csv.ConvertOptions(
            column_types=dict.fromkeys(names, pa.string()), check_utf8=False
        ),
    )


def _refuse_swallowed_rows(grid: Grid, width: int) -> None:
    """A stray quotation mark turns the rows after it into the text of one cell."""
    cell = rf"[^\r\n{grid.separator}]*[{grid.separator}]"
    swallowed = rf"[\r\n]({cell}){{{min(max(width - 1, 1), 3)}}}[^\r\n]*\d"
    for column in grid.columns:
        for row in pc.indices_nonzero(pc.match_substring_regex(column, swallowed)).to_pylist():
            if column[row].as_py().count(grid.separator) >= width - 1:
                raise InputError(
                    f"{grid.source}, row {row + 1}: a quotation mark opens here and takes in the "
                    "rows that follow. Close or remove it."
                )
