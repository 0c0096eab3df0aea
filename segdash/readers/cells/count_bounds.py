"""The least and the most that each missing count can be, by what its own cell says."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from segdash.arrays import Floats, Indices, Mask, ratio
from segdash.readers.cells.row_ledger import A_FOOTNOTE, A_NOTE, Ledger
from segdash.readers.headings.headed_table import Table
from segdash.readers.notation.bounds import NO_END, Bounds, bounds_of, legend, split_mark
from segdash.readers.roles import RACES

BOUNDED = (*RACES, "minority", "total", "count")

LOW, HIGH, BLANKS = ":low", ":high", ":blanks"
"""What the frame's names for a count's bounds end with.

A mark with no bound makes `HIGH` infinite. A blank adds nothing to it, and is counted in `BLANKS`,
since only the whole table shows whether blanks are zeros.
"""

_MOST_NOTES = 40
_HAIR = 1e-7


class CellBounds(NamedTuple):
    low: Floats
    high: Floats
    blank: Mask


def marks_of(ledger: Ledger) -> dict[str, str]:
    """The bound that each mark stands for, by the table's own notes or by the user's word."""
    table = ledger.table
    notes = ledger.left_out(A_NOTE, A_FOOTNOTE)[-_MOST_NOTES:]
    cells = [
        table.cells_at(at, notes) for at in range(min(len(table.headings), 2) * len(notes[:1]))
    ]
    lines = map(" ".join, zip(*(values[codes] for codes, values in cells), strict=True))
    given = {mark: bound for mark, bound in map(split_mark, table.options.missing) if bound}
    found = legend([*table.header.titles, *lines])
    for mark in sorted(found.keys() & ledger.marks.keys() - given.keys()):
        ledger.note(f'By the file’s own note, "{mark}" is read as "{found[mark]}".')
    ledger.bounded = {*found, *given, *filter(bounds_of, ledger.marks)}
    return found | given


def cell_bounds(
    table: Table,
    column: int,
    rows: Indices,
    values: Floats,
    total: Floats,
    marks: Mapping[str, str],
    printed: Floats | None,
) -> CellBounds:
    """Bounds on these rows' `values`. If they are shares of 1, `printed` is how they stood."""
    low, high, blank = values.copy(), values.copy(), np.zeros(len(values), dtype=bool)
    gaps = np.flatnonzero(np.isnan(values))
    if not len(gaps):
        return CellBounds(low, high, blank)
    codes, cells = table.cells_at(column, rows[gaps])
    low[gaps], high[gaps], blank[gaps] = 0, np.inf, cells.eq("").to_numpy()[codes]
    for code, cell in enumerate(cells):
        if bounds := bounds_of(marks.get(cell, cell)):
            own = gaps[codes == code]
            unit = bounds.unit or ("count" if cell in marks else _unit(bounds, values, printed))
            low[own], high[own] = _ends(bounds, unit, total[own], printed is not None)
    high = np.where(blank, 0, np.where(np.isnan(high), np.inf, high))
    return CellBounds(np.nan_to_num(low), high, blank)


def _unit(bounds: Bounds, shares: Floats, printed: Floats | None) -> str:
    """A bare bound is in its column's unit. But among shares of 1, "<10" can only be people."""
    if printed is None:
        return "count"
    number = bounds.low if bounds.high == NO_END else bounds.high
    if not (shares > 0).any():
        return "percent" if number >= 1 else "share"
    if np.nansum(printed) > 2 * np.nansum(shares):
        return "percent"
    return "count" if number > 1 else "share"


def _ends(bounds: Bounds, unit: str, total: Floats, as_shares: bool) -> tuple[Floats, Floats]:
    step, scale = (1, 1) if unit == "count" else (_HAIR, 100 if unit == "percent" else 1)
    low = np.full(len(total), bounds.low / scale + step * bounds.open_low)
    high = np.full(len(total), max(bounds.high / scale - step * bounds.open_high, 0))
    if unit == "count":
        return (ratio(low, total), ratio(high, total)) if as_shares else (low, high)
    high = np.minimum(high, 1)
    return (low, high) if as_shares else whole_people(low, high, total)


def whole_people(low: Floats, high: Floats, total: Floats) -> tuple[Floats, Floats]:
    """Bounds on a share of the total, as bounds on a count."""
    with np.errstate(invalid="ignore"):
        least = np.abs(np.ceil(low * total - _HAIR / 100))
        return least, np.maximum(np.floor(high * total + _HAIR / 100), least)


def added_bounds(name: str, parts: Sequence[CellBounds], years: Indices) -> dict[str, Floats]:
    """The bounds on a sum. A part of which a whole year says nothing was not in use then."""
    period = years - years.min()
    said = [np.isfinite(part.high) & ~part.blank for part in parts]
    in_use = np.array([np.bincount(period, each)[period] > 0 for each in said])
    in_use |= ~in_use.any(axis=0)
    return {
        name + end: np.where(in_use, [part[at] for part in parts], 0.0).sum(axis=0)
        for at, end in enumerate((LOW, HIGH, BLANKS))
    }
