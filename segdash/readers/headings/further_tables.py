"""Tells the tables of further columns, which count no races, from the tables of counts."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from segdash.readers.headings.column_meaning import Meaning
from segdash.readers.headings.columns import PEOPLE, Columns, given_columns
from segdash.readers.headings.likely_races import likely_races
from segdash.readers.headings.parser import meaning_of
from segdash.readers.headings.requirements import missing_column
from segdash.readers.report import AmbiguityError
from segdash.readers.roles import BREAKDOWNS, TEXTS


class FurtherColumns(Columns):
    @cached_property
    def years(self) -> list[int]:
        """With no counts to show them, the years are those that any heading names."""
        return sorted({meaning.year for meaning in self.meanings.values() if meaning.year})


def set_apart(
    files: Sequence[Sequence[Columns]], joinable: bool
) -> tuple[list[Sequence[Columns]], list[Columns]]:
    """The files of counts, and the tables of further columns.

    There are none of the second unless there is something to join them to: a file of counts, or a
    stored dataset that is `joinable`.
    """
    counts = [sheets for sheets in files if not any(map(is_further, sheets))]
    if not (joinable or (any(counts) and len(files) > 1)):
        return list(files), []
    for columns in (each for sheets in counts for each in sheets if not each.has_races):
        if not columns.of("total", "race_total") and (question := likely_races(columns)):
            hint = " If it has only further columns, name one with --column number=HEADING."
            raise AmbiguityError(f"{question}{hint}", "columns", question.choices, question.key)
    return counts, [as_further(each) for sheets in files for each in sheets if is_further(each)]


def is_further(columns: Columns) -> bool:
    """A table that may count races under unknown headings is asked about instead."""
    if columns.has_races or not len(columns.table) or missing_column(columns) is None:
        return False
    return bool(columns.of("number")) or likely_races(columns) is None


def as_further(columns: Columns) -> Columns:
    """Every column of numbers that has no other use is one of the user's own."""
    table, given = columns.table, given_columns(columns.table)
    unused = (*PEOPLE, *BREAKDOWNS)
    meanings = {at: m for at, m in columns.meanings.items() if m.role not in unused}
    for at in range(len(table.headings)):
        if at in meanings or (at in given and given[at].role == "ignore"):
            continue
        meaning = given.get(at) or meaning_of(table.header.tiers[at])
        if not table.header.tiers[at] or (meaning and meaning.role in TEXTS):
            continue
        cells = table.numbers(at)
        if meaning and meaning.year and meaning.role not in unused and not columns.of("year"):
            meanings[at] = meaning
        elif np.isfinite(cells.values).sum() >= max(cells.unreadable.sum(), 1):
            meanings[at] = Meaning("number", part=table.headings[at])
    return FurtherColumns(table, dict(sorted(meanings.items())))
