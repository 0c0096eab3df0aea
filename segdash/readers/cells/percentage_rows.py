"""Sets aside the rows that give percentages among rows of counts."""

from collections.abc import Mapping

import numpy as np

from segdash.arrays import Floats, Indices, Mask
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.headings.columns import Columns
from segdash.readers.notation.numbers import Numbers
from segdash.readers.roles import RACES

_LABEL = r"^\W*((.* )?(percent(age)?s?|pct)|(.*\D )?%|(percent(age)?s?|pct\.?|%) (of|by) .*)\W*$"
_REASON = "percentages, not one school or tract"


def drop_percentage_rows(columns: Columns, people: Mapping[int, Numbers], ledger: Ledger) -> None:
    totals = [people[column].values for column in columns.of("total", "race_total")]
    small = ~np.any([total > 101 for total in totals], axis=0) & ledger.kept
    if not small.any():
        return
    table, key = columns.table, columns.first("id", "name", "district_id", "district") or 0
    for column in {key, *columns.of("name", "district", "grade")}:
        ledger.drop(table.matching(column, _LABEL), _REASON)
    races = [
        people[column]
        for column in columns.of(*RACES, "minority")
        if columns.meanings[column].unit not in ("percent", "share")
    ]
    if races:
        ledger.drop(_parts_of_one(races, totals, small, ledger.kept), _REASON)


def _parts_of_one(races: list[Numbers], totals: list[Floats], small: Mask, kept: Mask) -> Mask:
    """Fractions of 1 or of 100, in a table whose other rows count whole people."""

    def uneven(rows: Indices) -> Mask:
        odd = [(race.values[rows] % 1 > 0) | race.percent[rows] for race in races]
        return np.asarray(np.any(odd, axis=0))

    rows = np.flatnonzero(small)
    rows = rows[uneven(rows)]
    summed = np.nansum([race.values[rows] for race in races], axis=0)
    total = totals[0][rows] if totals else np.full(len(rows), np.nan)
    whole = np.isin(total, (1, 100)) | (np.isnan(total) & (summed <= 102) & bool(totals))
    whole |= np.isnan(total) & ((np.abs(summed - 100) <= 2) | (np.abs(summed - 1) <= 0.02))
    found = np.zeros(len(kept), dtype=bool)
    found[rows[whole]] = True
    if not found.any():
        return found
    others = np.flatnonzero(kept & ~found)
    counts = any((race.values[others] > 100).any() for race in races) or bool(
        totals and np.any(np.nansum([r.values[others] for r in races], axis=0) == totals[0][others])
    )
    return found & (counts and len(others) >= found.sum() and not uneven(others).any())
