"""A grid with its headings found: what the readers of every kind of data work on."""

from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from segdash.arrays import Indices, Mask
from segdash.readers.formats.grid import Column, Grid, as_text, is_text
from segdash.readers.headings.header_rows import SEARCHED_ROWS, Header, Known, find_header
from segdash.readers.notation.bounds import split_mark
from segdash.readers.notation.numbers import (
    THOUSANDS_OR_DECIMAL,
    Numbers,
    decimal_mark,
    read_numbers,
)
from segdash.readers.options import ReadOptions
from segdash.readers.report import AmbiguityError
from segdash.text import plain

Text: TypeAlias = "pd.Series[str]"

_SAMPLED_ROWS = 2_000


@dataclass(frozen=True, eq=False)
class Table:
    """The rows below a grid's header, with any blank rows, totals and footnotes still in.

    Columns are known by their position among `headings`, and rows by their position from 0. A
    table that was spread from another has that as its `origin`, with each row's number there.
    """

    grid: Grid
    header: Header
    options: ReadOptions
    origin: "tuple[Table, Indices] | None" = None
    _coded: dict[int, tuple[Indices, Text]] = field(default_factory=dict, repr=False)

    def __len__(self) -> int:
        return max(len(self.grid) - self.header.end, 0)

    @cached_property
    def headings(self) -> tuple[str, ...]:
        """One for each column, and no two alike: a second "Total" is "Total (2)"."""
        seen: Counter[str] = Counter()
        headings = []
        for position, tiers in enumerate(self.header.tiers):
            heading = " ".join(tiers) or f"Column {position + 1}"
            seen[heading] += 1
            headings.append(heading if seen[heading] == 1 else f"{heading} ({seen[heading]})")
        return tuple(headings)

    @cached_property
    def rows(self) -> Indices:
        """Each row's number, as a spreadsheet shows it."""
        if self.origin:
            return self.origin[1]
        return np.arange(len(self)) + max(self.header.end, 1) + 1

    def find(self, *spellings: str) -> int | None:
        """The column headed by the first of these that is present, in any case and punctuation."""
        for spelling in spellings:
            if spelling in self.headings:
                return self.headings.index(spelling)
            if self._plain_headings.count(plain(spelling)) == 1:
                return self._plain_headings.index(plain(spelling))
        return None

    @cached_property
    def _plain_headings(self) -> list[str]:
        return [plain(heading) for heading in self.headings]

    def text(self, column: int, rows: int | None = None) -> Text:
        """Trimmed cells, "" where blank."""
        return pd.Series(pd.array(as_text(self.cells(column)[:rows]), dtype="str"))

    def coded(self, column: int) -> tuple[Indices, Text]:
        """Each row's place among the column's distinct values, and those values.

        A large table repeats its names and years, so work on these is done once for each.
        """
        if column not in self._coded:
            self._coded[column] = _encoded(self.cells(column))
        return self._coded[column]

    def matching(self, column: int, pattern: str) -> Mask:
        """The rows whose cell has this regular expression in it, in any case."""
        codes, values = self.coded(column)
        found = np.array(pc.match_substring_regex(pa.array(values), pattern, ignore_case=True))
        return found[codes] if found.any() else np.zeros(len(codes), dtype=bool)

    def having(self, heading: str, value: str) -> Mask:
        """The rows with this value under this heading, in any case."""
        if (column := self.find(heading)) is None:
            return np.zeros(len(self), dtype=bool)
        codes, values = self.coded(column)
        return np.asarray(values.str.lower().eq(value.strip().lower()).to_numpy()[codes])

    def cell(self, column: int, row: int) -> str:
        """One cell, shortened for a message."""
        text: str = as_text(self.cells(column)[row : row + 1])[0].as_py()
        return text if len(text) <= 40 else text[:40] + "…"

    def cells_at(self, column: int, rows: Indices) -> tuple[Indices, Text]:
        """As `coded`, for a few of the rows."""
        return _encoded(self.cells(column).take(rows))

    def numbers(self, column: int, counts: bool = False, rows: int | None = None) -> Numbers:
        """The cells as numbers. Among `counts`, 1,250 is no fraction, and 1.250 may be none."""
        marks = [split_mark(mark)[0] for mark in self.options.missing]
        return read_numbers(self.cells(column)[:rows], self._point(column, counts), marks)

    @cached_property
    def overlong(self) -> Mask:
        """Rows of delimited text with more cells than the header, so that some are misplaced."""
        spilt = np.zeros(len(self), dtype=bool)
        if self.grid.lengths is not None:
            for column in range(self.grid.lengths[self.header.end - 1], len(self.headings)):
                spilt |= (self.text(column) != "").to_numpy()
        return spilt

    def cells(self, column: int) -> Column:
        return self.grid.columns[column][self.header.end :]

    def _sample(self, column: int) -> Column:
        return as_text(self.cells(column)[:_SAMPLED_ROWS])

    @cached_property
    def _usual_point(self) -> str | None:
        return decimal_mark(map(self._sample, range(min(len(self.headings), 200))))

    def _point(self, column: int, counts: bool) -> str:
        if not is_text(self.cells(column)):
            return "."
        if self.options.decimal and self.grid.separator:
            return self.options.decimal
        sample = self._sample(column)
        if point := decimal_mark([sample]):
            return point
        doubtful = sample.filter(pc.match_substring_regex(sample, THOUSANDS_OR_DECIMAL))
        cell = doubtful[0].as_py() if len(doubtful) else ""
        if counts and "," in cell:
            return "."
        if not (counts and cell):
            european = self.grid.separator == ";" and "." not in cell
            # A workbook's own numbers always arrive with a point.
            usual = self._usual_point if self.grid.separator else None
            return usual or ("," if european else ".")
        # A count of 1.250 beside one of 850 is no fraction, whatever the other columns show.
        beside_whole = pc.any(pc.match_substring_regex(sample, r"^[1-9]\d*$")).as_py()
        if self.options.decimal or self._usual_point == "," or self.grid.separator == ";":
            return self.options.decimal or self._usual_point or ","
        if self._usual_point and not beside_whole:
            return "."
        raise AmbiguityError(
            f'{self.grid.where}: "{cell}" under "{self.headings[column]}" may be a fraction or '
            f"{cell.replace('.', '')}. Give --decimal . for the first, or --decimal , for "
            "the second.",
            "decimal",
            (".", ","),
        )


def _encoded(cells: Column) -> tuple[Indices, Text]:
    cells = cells.fill_null("") if is_text(cells) else as_text(cells)
    coded = pa.chunked_array(cells).dictionary_encode().combine_chunks()
    codes, trimmed = coded.indices.to_numpy().astype(np.intp), as_text(coded.dictionary)
    values = pd.Series(pd.array(trimmed, dtype="str"))
    if trimmed.equals(coded.dictionary.cast(trimmed.type)):
        return codes, values
    places, distinct = values.factorize()
    return places[codes], pd.Series(distinct)


def headed(grid: Grid, options: ReadOptions, known: Known) -> Table:
    """`known` helps to tell the header from the titles above it."""
    if grid.names is not None:
        return Table(grid, Header(tuple((name.strip(),) for name in grid.names), 0), options)
    return Table(grid, find_header(grid.top(SEARCHED_ROWS), known), options)
