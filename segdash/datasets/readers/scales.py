"""Tells counts from percentages, and percentages from shares of 1."""

import re
from collections.abc import Mapping

import numpy as np

from segdash.arrays import Floats, Indices
from segdash.datasets.readers.ledger import Ledger
from segdash.datasets.readers.meaning import GIVEN, Meaning
from segdash.datasets.readers.numbers import Numbers
from segdash.datasets.readers.roles import RACES, SHARE_AMENITIES
from segdash.datasets.readers.table import Table

_ENOUGH_ROWS = 20
_ROUNDED_SHARE = 1.05


def as_fractions(
    table: Table,
    meanings: Mapping[int, Meaning],
    numbers: Mapping[int, Numbers],
    years: Indices,
    ledger: Ledger,
) -> dict[int, Floats]:
    """The columns that turn out to be percentages or shares, each as shares of 1."""

    def having(*roles: str) -> list[int]:
        return [column for column, meaning in meanings.items() if meaning.role in roles]

    def is_marked(column: int) -> bool:
        return meanings[column].unit in ("percent", "share") or bool(numbers[column].percent.any())

    totals = [numbers[column].values for column in having("total", "race_total")]
    total = totals[0] if totals else np.full(len(years), np.nan)
    races = having(*RACES, "minority", "count")
    marked = [column for column in races if is_marked(column)]
    bare = [column for column in races if column not in marked and not meanings[column].unit]
    if bare and _are_percentages([numbers[column].values for column in bare], total):
        ledger.note(
            f'The numbers under "{table.headings[bare[0]]}" are parts of the total, not counts.'
        )
        marked += bare
    # The races share one scale: a small group's 0.4 is a percentage if another's is 60.
    fractions = _scaled({column: numbers[column] for column in marked}, meanings, years)
    for column in set(having("white", "minority", "count")) & set(marked):
        as_found = np.array_equal(fractions[column], numbers[column].values, equal_nan=True)
        if as_found and re.search(r"%|pct|percent", table.headings[column], re.IGNORECASE):
            ledger.note(
                f'Nothing under "{table.headings[column]}" passes 1, so 0.25 is read as 25%.'
            )

    for role in (*SHARE_AMENITIES, "low_income"):
        parts = {column: numbers[column] for column in having(role)}
        for column, cells in parts.items():
            scale = "count" if meanings[column].unit == "count" else _scale(cells.values, total)
            if is_marked(column) or scale == "fraction":
                fractions |= _scaled(parts, meanings, years)
            elif scale == "unknown":
                fractions[column] = np.full(len(years), np.nan)
                heading = table.headings[column]
                ledger.note(
                    f'"{heading}" may be a count or a percentage, so it is left out. To use it, '
                    f'give --column "{role}_count={heading}" or "{role}_percent={heading}".'
                )
    return fractions


def _are_percentages(races: list[Floats], total: Floats) -> bool:
    """Whether numbers under plain headings such as "White" are parts of 100, or of 1."""
    if any((race > 100).any() for race in races):
        return False
    known = np.isfinite(races).any(axis=0) & (total > 0)
    if not known.any():
        return False
    summed, total = np.nansum(races, axis=0)[known], total[known]
    if np.mean(np.abs(summed - total) <= 0.02 * total) > 0.5:
        return False
    whole = len(races) > 1 and np.mean(np.abs(summed - 100) <= 3) > 0.7
    return bool(whole or (_is_whole(total) and not all(map(_is_whole, races))))


def _scale(values: Floats, total: Floats) -> str:
    """What a column such as "lunch" is, when its heading does not say."""
    known = np.isfinite(values)
    values, total = values[known], total[known]
    if not len(values) or np.mean(values > 100) > 0.01:
        return "count"
    if not _is_whole(values) or values.max() <= 1 or np.mean(values > total) > 0.1:
        # Counts that were moved onto other boundaries are fractional, and so is their total.
        return "fraction" if _is_whole(total) or values.max() <= 1 else "unknown"
    large = (total > 300).sum() >= _ENOUGH_ROWS
    return "fraction" if large and values.max() >= 80 else "unknown"


def _is_whole(values: Floats) -> bool:
    return not (np.abs(values - np.round(values)) > 1e-6).any()


def _scaled(
    columns: Mapping[int, Numbers], meanings: Mapping[int, Meaning], years: Indices
) -> dict[int, Floats]:
    """A cell with a percent sign is of 100. The others are too, if any in their year passes 1."""
    if not columns:
        return {}
    unsigned = [np.where(cells.percent, np.nan, cells.values) for cells in columns.values()]
    period = years - years.min()
    above = np.bincount(period, (np.array(unsigned) > _ROUNDED_SHARE).any(axis=0))
    seen = np.bincount(period, (np.array(unsigned) > 0).any(axis=0))
    passes = above > 0.05 * seen
    of_100 = np.where(seen >= _ENOUGH_ROWS, passes, above.sum() > 0.05 * seen.sum())[period]
    fractions = {}
    for column, cells in columns.items():
        meaning = meanings[column]
        stated = meaning.rank == GIVEN and meaning.unit == "share"
        fractions[column] = cells.values / np.where(cells.percent | (of_100 & (not stated)), 100, 1)
    return fractions
