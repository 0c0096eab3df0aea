"""The tables of a web page, which many offices' "Export to Excel" saves under the name .xls."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from html.parser import HTMLParser

from segdash.errors import InputError
from segdash.readers.formats.encodings import declared_encoding
from segdash.readers.formats.grid import Grid, check_extent, to_columns, with_blanks

HTML = re.compile(
    rb"\s*<(!doctype|!--|\?xml|(html|head|meta|link|style|script|title|body|form|div|span|center"
    rb"|font|table|h[1-6]|p|b|br)[\s/>]|[a-z].{0,9999}?<table[\s>])",
    re.IGNORECASE | re.DOTALL,
)
_CHARSET = re.compile(rb"""<(?:meta|\?xml)[^<>]*(?:charset|encoding)\s*=\s*["']?([\w-]+)""", re.I)
_UNSEEN = ("script", "style", "title", "xml", "select")
_BREAKS = ("br", "p", "div", "li", "caption", "h1", "h2", "h3", "h4", "h5", "h6")
_TITLES = 3
_Rows = list[list[str]]


def page_encoding(data: bytes) -> str | None:
    label = _CHARSET.search(data, 0, 2**13) if HTML.match(data) else None
    return declared_encoding(data, label[1].decode()) if label else None


def read_web_page(data: bytes, source: str, notes: tuple[str, ...]) -> list[Grid]:
    """A grid for each table, under the lines of text that come just before it."""
    page = _Page(source)
    page.feed(data.decode())
    page.close()
    if page.open:
        notes += ("The page’s last table is never closed. Check that the file was not cut short.",)
    while page.open:
        page.handle_endtag("table")
    if not page.tables:
        raise InputError(
            f"{source} is a web page or an XML document with no table in it, such as a site shows "
            "when a download fails. Download the file again, or save its data as CSV or GeoJSON."
        )
    grids = []
    for number, rows in enumerate(page.tables, 1):
        check_extent(len(rows), max(map(len, rows)), source)
        sheet = f"Table {number}" if len(page.tables) > 1 else None
        # With a separator, its numbers are read as people write them, like delimited text's.
        grids.append(Grid(source, to_columns(rows), sheet, separator="\t", notes=notes))
    return grids


@dataclass
class _Table:
    """As in a workbook, a merged cell has its text in its first row and column."""

    rows: list[dict[int, str]] = field(default_factory=list)
    cell: list[str] | None = None
    place: range = range(0)
    width: int = 0
    # For each column, the number of the last row that a cell from above reaches.
    spanned_until: dict[int, int] = field(default_factory=dict)

    def start_row(self) -> None:
        self.end_cell()
        self.rows.append({})
        self.place = range(0)

    def start_cell(self, columns: int, rows: int) -> None:
        self.end_cell()
        if not self.rows:
            self.start_row()
        first = self.place.stop
        while self.spanned_until.get(first, 0) >= len(self.rows):
            first += 1
        self.cell, self.place = [], range(first, first + columns)
        self.width = max(self.width, self.place.stop)
        if rows > 1:
            self.spanned_until |= dict.fromkeys(self.place, len(self.rows) + rows - 1)

    def end_cell(self) -> None:
        if self.cell is not None:
            text = " ".join("".join(self.cell).split())
            self.rows[-1] |= {self.place[-1]: "", self.place[0]: text}
            self.cell = None


class _Page(HTMLParser):
    """Pages leave out end tags, and use tables for their layout as well as for data."""

    def __init__(self, source: str) -> None:
        super().__init__()
        self.source = source
        self.tables: list[_Rows] = []
        self.open: list[_Table] = []
        self._prose: list[str] = []
        self._unseen = self._raised = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th") and self.open:
            table, given = self.open[-1], dict(attrs)
            table.start_cell(_span(given.get("colspan")), _span(given.get("rowspan")))
            check_extent(len(table.rows), table.width, self.source)
            self._raised = False
        elif tag == "tr" and self.open:
            self.open[-1].start_row()
        elif tag == "table":
            if self.open:
                self._take_titles(self.open[-1])
            self.open.append(_Table())
        else:
            self._mark(tag, opens=True)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table") and self.open:
            self.open[-1].end_cell()
            if tag == "table":
                self._finish(list(map(with_blanks, self.open.pop().rows)))
        else:
            self._mark(tag, opens=False)

    def handle_data(self, data: str) -> None:
        # A footnote's raised number would become one more digit of the count before it.
        if not self._unseen and not (self._raised and re.fullmatch(r"[\d,\s]+|[a-z]", data)):
            self._write(data.replace("\n", " "))

    def _mark(self, tag: str, opens: bool) -> None:
        if tag in _UNSEEN:
            self._unseen = opens
        elif tag == "sup":
            self._raised = opens
        elif tag in _BREAKS:
            self._write("\n")

    def _write(self, text: str) -> None:
        cell = self.open[-1].cell if self.open else None
        (self._prose if cell is None else cell).append(text)

    def _take_titles(self, frame: _Table) -> None:
        """What a table says above another that lies within it, unless it has columns itself."""
        if not _has_columns(row.values() for row in frame.rows):
            above = _lines(row.values() for row in frame.rows[:-1])
            self._prose += [above, *(frame.cell or ()), "\n"]
            del frame.rows[:-1]

    def _finish(self, rows: _Rows) -> None:
        if not _has_columns(rows):
            # No data, but a frame around a title or around one cell's text.
            self._prose.append(text := _lines(rows))
            if self.open and (outer := self.open[-1].cell) is not None:
                outer.append(text)
        elif self.tables and _continues(rows, self.tables[-1]):
            self.tables[-1] += rows
            self._prose = []
        else:
            lines = filter(None, map(str.strip, "".join(self._prose).split("\n")))
            titles = [[" ".join(line.split())] for line in lines][-_TITLES:]
            self.tables.append([*titles, *rows])
            self._prose = []


def _has_columns(rows: Iterable[Iterable[str]]) -> bool:
    return any(sum(map(bool, row)) > 1 for row in rows)


def _lines(rows: Iterable[Iterable[str]]) -> str:
    return "".join(f"\n{cell}\n" for row in rows for cell in row if cell)


def _continues(rows: _Rows, earlier: _Rows) -> bool:
    """A grid that scrolls has its headings in one table, and a report has a table to a page."""
    first = next(filter(any, rows))
    counts = any(re.fullmatch(r"(?!(19|20)\d\d$)\d[\d,]*", cell) for cell in first)
    return counts and len(first) == max(map(len, earlier[-_TITLES:]))


def _span(attribute: str | None) -> int:
    digits = re.match(r"\s*(\d{1,4})", attribute or "")
    return max(int(digits[1]), 1) if digits else 1
