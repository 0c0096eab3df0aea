"""Reads the district from the line that stands above each block of schools."""

import re

import numpy as np
import pandas as pd

from segdash.arrays import Indices
from segdash.readers.cells.row_ledger import A_HEADER, A_NOTE, Ledger
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.vocabulary import A_DISTRICT
from segdash.readers.notation.years import mentions

_MOST_BANNERS = 20_000
_CONTINUED = re.compile(r"\W+cont(inued|.?d)?\W*$", re.IGNORECASE)
_LABELED = re.compile(r"^(school )?(district|lea|division|system)( name)?\s*:\s*", re.IGNORECASE)


def banner_districts(
    columns: Columns, units: Indices, years: Indices, ledger: Ledger
) -> "pd.Categorical[str] | None":
    """Each row's district, if the lines are worded as districts or part schools of one number."""
    if columns.of("district", "district_id") or len(lines := _lines(columns, ledger)) < 2:
        return None
    worded = {row: line for row, line in lines.items() if _is_worded(line)}
    # An unworded line may be a district too, or a level within one. The numbering tells.
    for banners in (worded, lines):
        districts = _spread(banners, len(units))
        covers = len(set(banners.values())) > 1 and (districts[ledger.kept] != "").all()
        if not covers:
            continue
        clashes = _clashes(columns, units, years, districts, ledger)
        if not clashes[1] and (clashes[0] or len(worded) == len(lines)):
            ledger.note("Each block of rows has the district that stands above it.")
            return districts
    return None


def _is_worded(line: str) -> bool:
    return bool(_LABELED.match(line) or re.search(A_DISTRICT, line, re.IGNORECASE))


def _lines(columns: Columns, ledger: Ledger) -> dict[int, str]:
    """The titles that stand right above a row of data, by position. One above the header is -1."""
    table, rows = columns.table, ledger.left_out(A_NOTE)
    if not 0 < len(rows) <= _MOST_BANNERS:
        return {}
    kept = np.flatnonzero(ledger.kept)
    cells = [table.cells_at(at, rows) for at in range(min(len(table.headings), 3))]
    texts = map(" ".join, zip(*(values[codes] for codes, values in cells), strict=True))
    lines = dict(zip(rows.tolist(), texts, strict=True))
    if rows[0] > kept[0] and table.header.titles and len(ledger.left_out(A_HEADER)):
        lines = {-1: table.header.titles[-1], **lines}
    # Of several lines in a row the last counts, unless one is worded as a district.
    nearest = {
        int(np.searchsorted(kept, row)): row
        for row, line in sorted(lines.items(), key=lambda item: _is_worded(item[1]))
        if row < kept[-1] and line.strip() and (_is_worded(line) or not mentions(line))
    }
    return {
        row: _CONTINUED.sub("", " ".join(lines[row].split())) for row in sorted(nearest.values())
    }


def _spread(banners: dict[int, str], rows: int) -> "pd.Categorical[str]":
    names = pd.Categorical(["", *(_LABELED.sub("", line) for line in banners.values())])
    return names.take(np.searchsorted(list(banners), np.arange(rows), side="right"))


def _clashes(
    columns: Columns,
    units: Indices,
    years: Indices,
    districts: "pd.Categorical[str]",
    ledger: Ledger,
) -> tuple[int, int]:
    """How often one id has a second name in a year: in the whole table, and within a block."""
    name = columns.first("name")
    names = 0 if name is None else columns.table.coded(name)[0]
    rows = pd.DataFrame({"unit": units, "year": years, "district": districts, "name": names})
    rows = rows[ledger.kept]

    def count(keys: list[str]) -> int:
        return int(rows.drop_duplicates([*keys, "name"]).duplicated(keys).sum())

    return count(["unit", "year"]), count(["unit", "year", "district"])
