"""Delimited text in any common encoding, with any common separator, as a `Grid`."""

import codecs
import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from segdash.arrays import Indices
from segdash.datasets.readers.grid import Column, Grid, to_columns
from segdash.datasets.readers.limits import MAX_COLUMNS, MAX_ROWS, MAX_SHEET_CELLS, within
from segdash.errors import InputError

_SEPARATORS = "\t;|,"
_SAMPLE_BYTES, _SAMPLE_ROWS = 2**19, 200
_BLOCK_BYTES = 2**22
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SEPARATOR_LINE = re.compile(rb'"?sep=([\t;|,])"?[\r\n]', re.IGNORECASE)


def to_utf8(data: bytes, source: str, encoding: str | None) -> tuple[bytes, tuple[str, ...]]:
    """The text as UTF-8 without a mark, and a note if its encoding had to be guessed."""
    notes: tuple[str, ...] = ()
    if encoding := encoding or _wide_encoding(data):
        try:
            data = data.decode(encoding).encode()
        except (LookupError, ValueError) as error:
            raise InputError(
                f"{source} cannot be read as {encoding} text. Give --encoding the one that it "
                "was saved in, such as utf-8 or cp1252, or save it again as CSV."
            ) from error
    elif not data.isascii():
        text = data.decode(errors="replace")
        if faults := text.count("\ufffd") - data.count("\ufffd".encode()):
            accents = len(text) - len(text.encode("ascii", "ignore")) - faults
            mostly_utf8 = accents > faults or data.startswith(codecs.BOM_UTF8)
            data = (text if mostly_utf8 else data.decode("cp1252", "replace")).encode()
            guess = "UTF-8 with some faulty letters" if mostly_utf8 else "Windows-1252"
            notes = (f"Read the text as {guess}. If names look wrong, give --encoding.",)
    while data.startswith(codecs.BOM_UTF8):
        data = data.removeprefix(codecs.BOM_UTF8)
    if b"\0" in data[:4096].rstrip(b"\0"):
        raise InputError(
            f"{source} is not a table in a format that segdash reads. Save it as CSV or xlsx."
        )
    return data, notes


def _wide_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    top = data[:2000]
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if top[offset::2].count(0) > len(top) / 4 > 4 * top[1 - offset :: 2].count(0):
            return encoding
    return None


def read_delimited(data: bytes, source: str, notes: tuple[str, ...] = ()) -> Grid:
    """Split UTF-8 text into cells. Every row keeps its place, whatever its length."""
    lines = data.count(b"\n") or data.count(b"\r")
    within(MAX_ROWS, lines, "rows", source)
    if not data.endswith((b"\n", b"\r")):
        data, lines = data + b"\n", lines + 1
    try:
        separator, width = _layout(data)
        within(MAX_COLUMNS, width, "columns", source)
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

    names = [str(position) for position in range(width)]
    table = pyarrow.csv.read_csv(
        pa.BufferReader(data),
        # Only a single thread tells the number of a row that is set aside.
        pyarrow.csv.ReadOptions(column_names=names, use_threads=False, block_size=_BLOCK_BYTES),
        pyarrow.csv.ParseOptions(
            delimiter=separator,
            newlines_in_values=True,
            ignore_empty_lines=False,
            invalid_row_handler=set_aside,
        ),
        pyarrow.csv.ConvertOptions(
            column_types=dict.fromkeys(names, pa.large_string()), check_utf8=False
        ),
    )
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
    blank = pa.chunked_array([pa.repeat(pa.scalar("", pa.large_string()), len(table))])
    even = [*table.columns, *[blank] * (longest - width)]
    uneven = to_columns([*rows, [""] * longest])
    columns = [
        pa.chunked_array([*most.chunks, rest], pa.large_string()).take(order)
        for most, rest in zip(even, uneven, strict=True)
    ]
    lengths = np.full(len(odd), width)
    lengths[odd] = [len(row) for row in rows]
    return columns, lengths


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
