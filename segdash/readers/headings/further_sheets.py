"""Settles the sheets that have race counts, but are less like a list of schools than another."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from segdash.readers.headings.column_meaning import Meaning
from segdash.readers.headings.columns import PEOPLE, Columns
from segdash.readers.headings.likely_races import likely_races
from segdash.readers.headings.parser import glued
from segdash.readers.headings.requirements import missing_column
from segdash.readers.notation.years import mentions
from segdash.readers.report import WARNING
from segdash.readers.roles import RACES
from segdash.text import plain

_SORT = "charter|academy|academies|magnet|virtual|alternative"
_OF_A_SORT = re.compile(_SORT, re.IGNORECASE)
_OF_SUMS = re.compile(
    r"district|\bdist\b|state|count(y|ies)|city|borough|network|region|summary|total|note|staff"
    r"|teacher|\bby\b|type|level|grade|operator|authorizer|comparison",
    re.IGNORECASE,
)
_HEADINGS = {"id": f"({_SORT})(school)?(id|code|number|no)", "name": f"({_SORT})(school)?(name)?"}
_LABELS = ("id", "name", "district_id", "district", "county_id", "county")
_SAMPLED_ROWS = 20_000


def with_further_sheets(best: Sequence[Columns], sheets: Sequence[Columns]) -> list[Columns]:
    """The `best` sheets, those that surely list other schools, and a word on the rest."""
    rest = [each for each in sheets if each not in best and each.table.grid.sheet]
    known = set().union(*(_labels(each, each.of(*_LABELS)) for each in best)) if rest else set()
    read, doubtful, passed = list(best), [], []
    for columns in rest:
        name = columns.table.grid.sheet or ""
        if not (columns.has_races or columns.of(*RACES) or mentions(name)):
            continue
        schools = _as_schools(columns)
        labels = _labels(schools, schools.of("id", "name") or [0])
        if _lists_a_sort(schools) and known.isdisjoint(labels) and not _counted_in(schools, best):
            read.append(_noting(schools, f'The sheet "{name}" lists further schools, and is read.'))
            known |= labels
        elif _may_hold_more(columns, labels - known, labels):
            doubtful.append(name)
        else:
            passed.append(name)
    if passed:
        note = f"These sheets are not read, unless --sheet names one: {'; '.join(passed)}."
        read[0] = _noting(read[0], note)
    for name in doubtful:
        read[0] = _noting(
            read[0],
            f'{WARNING}the sheet "{name}" has race counts, but is not read, since its headings '
            "differ. If it lists further schools or years, name its columns with --column, as in "
            "--column id=HEADING, or give it the same headings.",
        )
    return read


def _noting(columns: Columns, note: str) -> Columns:
    grid = replace(columns.table.grid, notes=(*columns.table.grid.notes, note))
    return replace(columns, table=replace(columns.table, grid=grid))


def _as_schools(columns: Columns) -> Columns:
    """A charter school is often its own district, and is headed so."""
    if columns.of("id", "name"):
        return columns
    own = {
        column: Meaning(role)
        for role, pattern in _HEADINGS.items()
        for column, heading in enumerate(columns.table.headings)
        if re.fullmatch(pattern, glued(heading))
    }
    for column in () if own else columns.of("district_id", "district"):
        own[column] = Meaning("id" if columns.meanings[column].role == "district_id" else "name")
    return replace(columns, meanings=dict(sorted((columns.meanings | own).items())))


def _lists_a_sort(columns: Columns) -> bool:
    name = columns.table.grid.sheet or ""
    words = " ".join([name, *(columns.table.headings[at] for at in columns.of("id", "name"))])
    named = _OF_A_SORT.search(words) and not _OF_SUMS.search(name)
    return bool(named) and not missing_column(columns)


def _labels(columns: Columns, among: Sequence[int]) -> set[str]:
    """Codes and names as another sheet might have them, but for those of totals."""
    cells = {cell for at in among for cell in columns.table.text(at, _SAMPLED_ROWS).unique()}
    labels = {plain(cell).lstrip("0") for cell in cells}
    return {label for label in labels if label and not re.search(r"\btotals?$|^all\b", label)}


def _counted_in(columns: Columns, sheets: Sequence[Columns]) -> bool:
    """Under other codes and names, the same schools still have the same counts."""

    def counts(sheet: Columns) -> set[tuple[str, ...]]:
        firsts = [sheet.of(role)[0] for role in shared]
        return set(zip(*(sheet.table.text(at, _SAMPLED_ROWS) for at in firsts), strict=True))

    shared = [role for role in PEOPLE if all(each.of(role) for each in (columns, *sheets))]
    if len(shared) < 2:
        return True
    own = [row for row in counts(columns) if any(cell.isdigit() for cell in row)]
    others = set().union(*map(counts, sheets))
    return not own or bool(np.mean([row in others for row in own]) > 0.2)


def _may_hold_more(columns: Columns, new: set[str], labels: set[str]) -> bool:
    name = columns.table.grid.sheet or ""
    if not columns.has_races and not columns.of(*RACES):
        question = likely_races(columns)
        return question is not None and question.key in ("white", "minority", "group")
    sums = _OF_SUMS.search(name) and not _OF_A_SORT.search(name)
    unread_year = mentions(name) and missing_column(columns)
    return not sums and (len(new) > len(labels) / 10 or bool(unread_year))
