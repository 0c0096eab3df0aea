"""Tells counts from percentages, and percentages from shares of 1."""

import re
from collections.abc import Mapping

import numpy as np

from segdash.arrays import Floats, Indices, ratio
from segdash.readers.cells.row_ledger import Ledger
from segdash.readers.headings.column_meaning import GIVEN, Meaning
from segdash.readers.notation.numbers import Numbers
from segdash.readers.roles import RACES, SHARE_AMENITIES

_ENOUGH_ROWS = 20
_ROUNDED_SHARE = 1.05
_PERCENT = re.compile(r"%|pct|percent|(?<![a-z])(perc?|share|rate|prop(ortion)?)(?![a-z])", re.I)


def as_fractions(
    meanings: Mapping[int, Meaning],
    numbers: Mapping[int, Numbers],
    years: Indices,
    ledger: Ledger,
    beside_counts: bool = False,
) -> dict[int, Floats]:
    """The columns that turn out to be percentages or shares, each as shares of 1."""

    def having(*roles: str) -> dict[int, Numbers]:
        return {at: numbers[at] for at, meaning in meanings.items() if meaning.role in roles}

    totals = [cells.values for cells in having("total", "race_total").values()]
    total = totals[0] if totals else np.full(len(years), np.nan)
    races = _given_as_parts(having(*RACES, "minority", "count"), meanings, total, ledger)
    # The races share one scale: a small group's 0.4 is a percentage if another's is 60.
    fractions = _scaled(races, meanings, years)
    for column in races:
        own = having(meanings[column].role)
        if counts := [cells.values for at, cells in own.items() if at not in races]:
            fractions[column] = _fitted(fractions[column], ratio(np.sum(counts, axis=0), total))
    for column in having("white", "minority", "count").keys() & races:
        heading = ledger.table.headings[column]
        as_found = np.array_equal(fractions[column], races[column].values, equal_nan=True)
        if as_found and re.search(r"%|pct|percent", heading, re.IGNORECASE):
            ledger.note(f'Nothing under "{heading}" passes 1, so 0.25 is read as 25%.')

    counted = beside_counts or (not races and len(having(*RACES, "minority", "count")) > 1)
    for role in (*SHARE_AMENITIES, "low_income"):
        parts = having(role)
        scale = _scale_of_parts(parts, meanings, total)
        if scale == "fraction":
            fractions |= _scaled(parts, meanings, years)
        elif scale == "unknown" and counted and _among_counts(parts, total, ledger):
            heading = ledger.table.headings[min(parts)]
            ledger.note(
                f'"{heading}" is read as a count, like the other figures. If it is a percentage, '
                f'give --column "{role}_percent={heading}".'
            )
        elif scale == "unknown":
            fractions |= dict.fromkeys(parts, np.full(len(years), np.nan))
            heading = ledger.table.headings[min(parts)]
            ledger.note(
                f'"{heading}" may be a count or a percentage, so it is left out. To use it, give '
                f'--column "{role}_count={heading}" or "{role}_percent={heading}".'
            )
    return fractions


def _fitted(fractions: Floats, counted: Floats) -> Floats:
    """A small group's 0.4 may be of 100 or of 1. The rows that have its count too show which."""
    both = (fractions > 0) & (counted > 0)
    if not both.any():
        return fractions
    excess = np.median(fractions[both] / counted[both])
    return fractions / 100 if excess > 30 else fractions * 100 if excess < 1 / 30 else fractions


def _among_counts(parts: Mapping[int, Numbers], total: Floats, ledger: Ledger) -> bool:
    """Whether these are whole numbers within the total, in a table that heads no percentage."""
    summed = np.sum([cells.values for cells in parts.values()], axis=0)
    if not _is_whole(summed) or not (total > 0).any() or (summed > total).any():
        return False
    return not any(map(_PERCENT.search, (*ledger.table.headings, *ledger.table.header.titles)))


def _is_marked(meaning: Meaning, cells: Numbers) -> bool:
    return meaning.unit in ("percent", "share") or bool(cells.percent.any())


def _given_as_parts(
    races: Mapping[int, Numbers], meanings: Mapping[int, Meaning], total: Floats, ledger: Ledger
) -> dict[int, Numbers]:
    marked = {at: cells for at, cells in races.items() if _is_marked(meanings[at], cells)}
    bare = {at: cells for at, cells in races.items() if at not in marked and not meanings[at].unit}
    if not bare or not are_percentages([cells.values for cells in bare.values()], total):
        return marked
    # Homes are often prorated, so their fractions are counts wherever they can be.
    most = np.fmax.reduce([cells.values for cells in bare.values()])
    if ledger.table.options.kind == "homes" and (most > 1).any() and not (most > total + 0.5).any():
        return marked
    heading = ledger.table.headings[min(bare)]
    ledger.note(f'The numbers under "{heading}" are parts of the total, not counts.')
    return marked | bare


def _scale_of_parts(
    parts: Mapping[int, Numbers], meanings: Mapping[int, Meaning], total: Floats
) -> str:
    """Free and reduced-price lunch are judged together, as the second alone is always small."""
    if any(_is_marked(meanings[at], cells) for at, cells in parts.items()):
        return "fraction"
    if not parts or any(meanings[at].unit == "count" for at in parts):
        return "count"
    return _scale(np.sum([cells.values for cells in parts.values()], axis=0), total)


def are_percentages(races: list[Floats], total: Floats) -> bool:
    """Whether numbers under plain headings such as "White" are parts of 100, or of 1."""
    if any((race > 100).any() for race in races):
        return False
    known = np.isfinite(races).any(axis=0) & (total > 0)
    if not known.any():
        return False
    summed, total = np.nansum(races, axis=0)[known], total[known]
    if np.mean(np.abs(summed - total) <= 0.02 * total) > 0.5:
        return False
    whole = min(len(races), len(total)) > 1 and np.mean(np.abs(summed - 100) <= 3) > 0.7
    return bool(whole or (_is_whole(total) and not all(map(_is_whole, races))))


def _scale(values: Floats, total: Floats) -> str:
    """What a column such as "lunch" is, when its heading does not say."""
    known = np.isfinite(values)
    if not known.any() or np.count_nonzero(values > 100) > 0.01 * np.count_nonzero(known):
        return "count"
    values, total = values[known], total[known]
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
