"""Finds the headings among a sheet's titles, and joins those that take several rows."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from segdash.readers.headings.parser import meaning_of
from segdash.readers.notation.numbers import is_mark, is_number
from segdash.readers.notation.years import year_of

Known = Callable[[str], bool]
"""Whether a cell reads like one of the headings that are sought."""

Row = Sequence[str]

SEARCHED_ROWS = 80
_MOST_TIERS = 4
_CENSUS_LABELS = re.compile(r"id\|(geographic area name|id2)", re.IGNORECASE)
_QUALIFIER = re.compile(
    r"[#%nmf]|no\.?|num(ber)?|count|pct\.?|per ?cent(age)?|share|(fe)?males?|boys|girls|total"
    r"|(%|#|percent|number) of \w+",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Header:
    """Each column's `tiers` of headings, from the top down. The table's rows begin at `end`."""

    tiers: tuple[tuple[str, ...], ...]
    end: int
    titles: tuple[str, ...] = ()


def find_header(top: Sequence[Row], known: Known) -> Header:
    """The header among the first rows of a grid."""
    first = last = _anchor(top, known)
    while last + 1 < len(top) and last - first + 1 < _MOST_TIERS:
        if not _continues(top[last], top[last + 1], known):
            break
        last += 1
    while first > 0 and last - first + 1 < _MOST_TIERS:
        if not _spans(top[first - 1], _joined(top[first : last + 1]), known):
            break
        first -= 1
    rows = [list(row) for row in top[first : last + 1]]
    titles = [" ".join(filter(None, row)) for row in top[:first]]
    for row in rows[:-1]:
        # A corner cell such as "20th Day 2016-2017" is a title for the whole table.
        corner = next((column for column, cell in enumerate(rows[-1]) if cell), 0)
        if row[corner] and not any(row[:corner]) and _is_corner(row[corner], rows[-1], corner):
            titles.append(row[corner])
            row[corner] = ""
    return Header(_joined(rows), last + 1, tuple(filter(None, titles)))


def _anchor(top: Sequence[Row], known: Known) -> int:
    """The first row with the most familiar headings; failing that, the first full row of words."""
    filled = [sum(map(bool, row)) for row in top]
    full = median([count for count in filled if count > 1] or [0]) / 2
    wordy = [row for row in range(len(top)) if filled[row] > 1 and _is_wordy(top[row])]
    scores = {row: sum(map(known, set(top[row]) - {""})) for row in wordy}
    first_full = next((row for row in wordy if filled[row] > full), 0)
    best = max(scores, key=scores.__getitem__, default=first_full)
    if scores.get(best, 0) <= max(scores.get(first_full, 0), 1):
        return first_full
    # A second table may have more columns than the first, which is no title for all that.
    return next((row for row in wordy if row < best and _heads_units(*top[row : row + 2])), best)


def _heads_units(row: Row, below: Row) -> bool:
    """Whether this row heads a list of units with their races, and not a summary."""
    roles = [meaning.role if (meaning := meaning_of([cell])) else "" for cell in row]
    labeled = any(
        role == "id" or (role == "name" and not is_number(cell))
        for role, cell in zip(roles, below, strict=True)
    )
    return labeled and not {"white", "group"}.isdisjoint(roles) and any(map(_is_datum, below))


def _is_wordy(row: Row) -> bool:
    cells = list(filter(None, row))
    return sum(map(_is_datum, cells)) < len(cells) / 2 or not any(map(_is_datum, cells[:4]))


def _is_datum(cell: str) -> bool:
    if _QUALIFIER.fullmatch(cell):
        return False
    return (is_number(cell) or is_mark(cell)) and year_of(cell) is None


def _continues(upper: Row, lower: Row, known: Known) -> bool:
    """Whether `lower` is one more row of headings, and not the first of the data."""
    cells = list(filter(None, lower))
    if any("!!" in cell for cell in cells) or _CENSUS_LABELS.fullmatch("|".join(cells[:2])):
        return True
    if len(cells) < 2 or any(map(_is_datum, cells)):
        return False
    repeats = Counter(upper)
    divides = any(
        below and (not above or repeats[above] > 1)
        for above, below in zip(upper[1:], lower[1:], strict=True)
    )
    familiar = sum(
        bool(_QUALIFIER.fullmatch(cell) or year_of(cell) or known(cell)) for cell in cells
    )
    return divides and familiar > len(cells) / 2


def _spans(upper: Row, lower: Sequence[tuple[str, ...]], known: Known) -> bool:
    """Whether `upper` has headings that those below it need, and is not a title."""
    cells = {column: cell for column, cell in enumerate(upper) if cell}
    if not cells or set(cells) == {0} or any(map(_is_datum, cells.values())):
        return False
    repeats = Counter(lower)
    needed = [
        repeats[lower[column]] > 1 if lower[column] else known(cell)
        for column, cell in cells.items()
    ]
    qualified = [column for column in cells if _QUALIFIER.fullmatch(" ".join(lower[column]))]
    # A long heading may simply have been typed over two rows.
    wrapped = [
        at for at, cell in cells.items() if known(cell) and known(" ".join([cell, *lower[at]]))
    ]
    return any(needed) or len(wrapped) > 1 or any(known(cells[column]) for column in qualified)


def _is_corner(cell: str, last: Row, column: int) -> bool:
    return last.count(last[column]) == 1 and bool(re.search(r"\d\d|\s.*\s", cell))


def _past_spans(upper: Row, lower: Row) -> set[int]:
    """Where each race has "M" and "F" below it, a "Total" after the last is not that race's."""
    starts = [column for column, cell in enumerate(upper) if cell and lower[column]]
    spans = [range(*pair) for pair in pairwise([*starts, len(upper)])]
    uses = Counter(cell for span in spans for cell in {lower[column] for column in span})
    ends = set()
    for span in spans:
        if uses[lower[span[0]]] > 1 and _QUALIFIER.fullmatch(lower[span[0]]):
            ends |= {column for column in span if uses[lower[column]] == 1}
    return ends


def _joined(rows: Sequence[Row]) -> tuple[tuple[str, ...], ...]:
    """A merged cell has its text in its first column only, so carry that text to the right."""
    tiers = []
    carried = [""] * len(rows)
    ends = _past_spans(*rows[-2:]) if len(rows) > 1 else set()
    for column, cells in enumerate(zip(*rows, strict=True)):
        for tier, cell in enumerate(cells):
            past = column in ends and tier == len(rows) - 2
            if cell or past or any(cells[:tier]) or not any(cells[tier:]):
                carried[tier] = cell
        tiers.append(tuple(dict.fromkeys(" ".join(cell.split()) for cell in carried if cell)))
        # A heading with nothing below it is one column wide.
        carried = [cell if any(cells[tier + 1 :]) else "" for tier, cell in enumerate(carried)]
    return tuple(tiers)
