"""Measures a workbook before it is parsed.

The parser allocates a sheet's whole span, and a copy of a shared text for each cell that shows it.
If that fails it ends the process, with no exception to catch.
"""

import re
from array import array
from collections.abc import Iterator
from dataclasses import dataclass
from xml.parsers import expat
from zipfile import ZipFile

import numpy as np

from segdash.readers import limits
from segdash.readers.formats.compression import member_pieces
from segdash.readers.formats.grid import check_extent

_COLUMN = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]+)\d""")
_ROW = re.compile(rb"""\sr\s*=\s*["'][A-Za-z]*(\d{1,12})""")
_EMPTY = re.compile(rb"<(?:c|row) [^<>]*/>|<row [^<>]*></row>")
_SHARED = re.compile(rb"""t=["']s["'][^<>]*>\s*<(?:\w+:)?v>(\d{1,12})<""")
_TEXT_END = re.compile(rb"</(?:\w+:)?si>|<(?:\w+:)?si/>")
_ODS_CELLS = ("table:table-cell", "table:covered-table-cell")
_TAG_BYTES = 2**12
_CELL_BYTES, _VALUE_BYTES = 32, 120


def measure_xlsx(archive: ZipFile, source: str) -> int:
    """Refuse what is past a limit, and give the bytes that parsing the rest takes."""
    lengths = np.frombuffer(_shared_lengths(archive, source), np.int64)
    texts = largest = 0
    for name in archive.namelist():
        rows = columns = values = 0
        for piece in _whole_cells(archive, name):
            cells = _EMPTY.sub(b"", piece)
            rows = max(rows, *map(int, set(_ROW.findall(cells))), 0)
            columns = max(columns, *map(_column_number, set(_COLUMN.findall(cells))), 0)
            check_extent(rows, columns, source)
            # A cell need not say where it is.
            values += cells.count(b"</c>")
            limits.within(limits.MAX_SHEET_CELLS, values, "cells", source)
            shared = np.array(_SHARED.findall(cells), dtype="S12").astype(np.int64)
            texts += int(lengths.take(shared, mode="clip").sum())
            limits.within(limits.MAX_UNPACKED_BYTES, texts, "bytes unpacked", source)
        largest = max(largest, _CELL_BYTES * rows * columns + _VALUE_BYTES * values)
    return largest + texts


def _whole_cells(archive: ZipFile, name: str) -> Iterator[bytes]:
    """A part of a workbook, in pieces that end where a cell or a shared text does."""
    rest = b""
    for piece in member_pieces(archive, name):
        piece = rest + piece
        ends = (piece.rfind(tag) + len(tag) for tag in (b"</c>", b":c>", b"si>"))
        end = max(*ends, len(piece) - _TAG_BYTES)
        yield piece[:end]
        rest = piece[end:]
    yield rest


def _shared_lengths(archive: ZipFile, source: str) -> "array[int]":
    """The bytes of each shared text, with its markup, and then those of what follows the last."""
    lengths = array("q", [0])
    for name in archive.namelist():
        if name.lower() == "xl/sharedstrings.xml":
            for piece in _whole_cells(archive, name):
                first, *others = map(len, _TEXT_END.split(piece))
                lengths[-1] += first
                lengths.extend(others)
                limits.within(limits.MAX_ROWS, len(lengths), "different texts", source)
    return lengths


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(letters[:6].upper()[::-1]))


def measure_ods(archive: ZipFile, source: str) -> int:
    """As `measure_xlsx`."""
    size = _OdsSize(source)
    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.CharacterDataHandler = size.start, size.text
    for name in archive.namelist():
        # The other parts are unpacked only to hold them to their declared sizes.
        for piece in member_pieces(archive, name):
            if name == "content.xml":
                parser.Parse(piece)
    return (_CELL_BYTES + _VALUE_BYTES) * size.cells + size.text_bytes


@dataclass
class _OdsSize:
    """Any row or cell may say that it repeats. Blank ones do so to the edge of every sheet."""

    source: str
    row: int = 0
    column: int = 0
    width: int = 0
    row_repeats: int = 1
    cell_repeats: int = 1
    earlier_cells: int = 0
    cells: int = 0
    text_bytes: int = 0

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _ODS_CELLS:
            self.cell_repeats = _repeats(attributes, "table:number-columns-repeated")
            self.column += self.cell_repeats
            if "office:value-type" in attributes or "table:formula" in attributes:
                self._fill()
                self.text(attributes.get("office:string-value", ""))
                self.text(attributes.get("table:formula", ""))
        elif tag == "table:table-row":
            self.row_repeats = _repeats(attributes, "table:number-rows-repeated")
            self.row, self.column = self.row + self.row_repeats, 0
        elif tag == "table:table":
            self.earlier_cells, self.row, self.width = self.cells, 0, 0
        elif tag == "text:s":
            self._spell(_repeats(attributes, "text:c"))

    def text(self, text: str) -> None:
        if not text.isspace():
            self._spell(len(text))

    def _fill(self) -> None:
        """All of the sheets are held at once, so their cells count together."""
        self.width = max(self.width, self.column)
        self.cells = self.earlier_cells + self.row * self.width
        limits.within(limits.MAX_COLUMNS, self.width, "columns", self.source)
        limits.within(limits.MAX_SHEET_CELLS, self.cells, "cells", self.source)

    def _spell(self, length: int) -> None:
        self.text_bytes += length * self.row_repeats * self.cell_repeats
        limits.within(limits.MAX_UNPACKED_BYTES, self.text_bytes, "bytes unpacked", self.source)


def _repeats(attributes: dict[str, str], name: str) -> int:
    return max(int(attributes.get(name, 1)), 1)
