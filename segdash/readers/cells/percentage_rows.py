"""Sets aside the rows that give percentages among rows of counts."""

from collections.abc import Mapping

import numpy as np

from segdash.arrays import Floats, Indices, Mask, ratio
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.headed_table import Table
from segdash.readers.notation.numbers import Numbers
from segdash.readers.roles import BREAKDOWNS, RACES

_LABEL = r"^\W*((.* )?(percent(age)?s?|pct)|(.*\D )?%|(percent(age)?s?|pct\.?|%) (of|by) .*)\W*$"
_APART = 20
_REASON = "percentages, not one school or tract"


def drop_percentage_rows(columns: Columns, people: Mapping[int, Numbers], ledger: Ledger) -> None:
    """Such a row adds up to 1 or 100, and shows itself by its label, its fractions, or by
    restating the row above."""
    table, column = columns.table, columns.first("total", "race_total")
    total = np.full(len(table), np.nan) if column is None else people[column].values
    rows = np.flatnonzero((np.isnan(total) | (total == 1) | (total == 100)) & ledger.kept)
    counted = [at for at in people if columns.meanings[at].unit not in ("percent", "share")]
    races = [people[at] for at in columns.of(*RACES, "minority", "count") if at in counted]
    if not len(rows) or not races:
        return
    summed = np.nansum([race.values[rows] for race in races], axis=0)
    whole = (np.abs(summed - 100) <= 2) | (np.abs(summed - 1) <= 0.02)
    rows = rows[whole | ((summed <= 102) & (_uneven(races, rows) | (column is not None)))]
    if not len(rows):
        return
    key = columns.first("id", "name", "district_id", "district") or 0
    found = np.zeros(len(table), dtype=bool)
    for at in {key, *columns.of("name", "district", "grade")}:
        codes, labels = table.cells_at(at, rows)
        found[rows] |= labels.str.match(_LABEL, case=False).to_numpy()[codes]
    if not columns.of("year", *BREAKDOWNS):
        found[rows] |= _restates(table, key, races, total, rows)
    if column is not None or len(races) > 1:
        uneven = rows[_uneven(races, rows)]
        found[uneven] |= len(uneven) > 0 and _others_count(races, total, uneven, ledger.kept)
    ledger.drop(found, _REASON)


def _uneven(races: list[Numbers], rows: Indices) -> Mask:
    odd = [(race.values[rows] % 1 > 0) | race.percent[rows] for race in races]
    return np.asarray(np.any(odd, axis=0))


def _others_count(races: list[Numbers], total: Floats, rows: Indices, kept: Mask) -> bool:
    """Whether the rest of the table, and most of it, counts whole people."""
    others = np.setdiff1d(np.flatnonzero(kept), rows)
    summed = np.nansum([race.values[others] for race in races], axis=0)
    counts = ((summed > 102) | (summed == total[others])).any()
    return bool(counts and len(others) >= len(rows) and not _uneven(races, others).any())


def _restates(table: Table, key: int, races: list[Numbers], total: Floats, rows: Indices) -> Mask:
    """Rows with no id of their own that have the percentages of the row above."""
    above = np.maximum(rows - 1, 0)
    (own, ids), (theirs, others) = table.cells_at(key, rows), table.cells_at(key, above)
    spelled = ids.to_numpy()[own]
    same = (spelled == "") | (spelled == others.to_numpy()[theirs])
    same &= np.abs(total[above] - 100) > _APART
    for race in races:
        same &= np.abs(100 * ratio(race.values[above], total[above]) - race.values[rows]) <= 0.51
    return np.asarray(same & (len(races) > 1))
