"""Reads the columns that qualify a column of races: its kind of breakdown, and Hispanic origin."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from segdash.arrays import Mask
from segdash.readers.cells.row_ledger import A_PART, NO_RACE, Ledger
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.parser import meaning_of
from segdash.readers.roles import RACES
from segdash.text import plain

QUALIFIED = "\x1f"
"""What parts a row's origin from its race, in a value of the frame's `group`."""

HISPANIC, NOT_HISPANIC, UNSTATED, EVERYONE = "hispanic", "not", "unstated", "all"

_SAMPLED_ROWS = 2_000
_SEARCHED_COLUMNS = 60
_MOST_KINDS = 40
_OF_RACE = re.compile(
    r"((by|federal|student|reported) )*(rac(e|ial)|ethnic(ity)?|hispanic|minority)"
    r"( ?(and|or|race|ethnic(ity)?|groups?|category|origin|status|latino))*"
)
_YES = re.compile(r"(yes )?(hispanic|latin[oax])( (or )?latin[oax]( a)?)?( origin| of any race)?")
_NO = re.compile(r"(no )?no[nt] ?(of )?(hispanic|latin[oax]).*|(all )?other ethnicit(y|ies)")
_ALL = re.compile(r"|.*\b(all|total)\b.*")
_BESIDE_RACES = ("low_income", "lunch", "english_learners")


def _qualifiers(columns: Columns) -> Iterator[tuple[int, list[str]]]:
    """The columns of a few words that no role has taken, each with a sample of its values."""
    table, spare = columns.table, columns.of("aggregation", "grade", "gender")
    for column in range(min(len(table.headings), _SEARCHED_COLUMNS)):
        if column in spare or column not in columns.meanings:
            # A file may be sorted by this very column, so the sample is from all over it.
            rows = np.unique(np.random.default_rng(0).integers(len(table), size=_SAMPLED_ROWS))
            small = len(table) <= 10 * _SAMPLED_ROWS
            values = table.coded(column)[1] if small else table.cells_at(column, rows)[1]
            if 1 < len(values) <= _MOST_KINDS:
                yield column, [plain(value) for value in values]


def _roles(columns: Columns) -> "pd.Series[str]":
    """What each distinct value of the column of races stands for, as far as words tell."""
    given = {plain(value): role for value, role in columns.table.options.codes.items()}

    def role(value: str) -> str:
        found = meaning_of([value])
        whole = found and not found.grade and not found.gender
        return given.get(plain(value), found.role if found and whole else "")

    return columns.table.coded(columns.of("group")[0])[1].map(role)


def drop_other_breakdowns(columns: Columns, ledger: Ledger) -> None:
    """Where a column says what each row is divided by, "Unknown" is a race only under race."""
    table = columns.table
    qualifiers = _qualifiers(columns) if columns.of("group") else ()
    column = next((at for at, own in qualifiers if _names_kinds(own)), None)
    if column is None:
        return
    (kind, kinds), (group, groups) = table.coded(column), table.coded(columns.of("group")[0])
    roles = _roles(columns).to_numpy()
    racial = np.array([bool(_OF_RACE.fullmatch(plain(each))) for each in kinds])[kind]
    if not racial[(roles == "white")[group]].all():
        return
    pairs = np.unique(kind * len(groups) + group)
    lone = (np.bincount(pairs // len(groups), minlength=len(kinds)) == 1)[kind]
    totals = (roles == "total")[group] & ledger.kept
    # Each breakdown may close with the same total, of which one is enough.
    first = totals & (kind == kind[totals.argmax()])
    own = next((rows for rows in (totals & lone, totals & racial) if rows.any()), first)
    wanted = racial | np.isin(roles, _BESIDE_RACES)[group] | (lone & (roles == "")[group])
    labeled = kinds.ne("").to_numpy()[kind] & groups.ne("").to_numpy()[group]
    ledger.drop(labeled & ~np.where(totals, own, wanted), NO_RACE)


def _names_kinds(values: list[str]) -> bool:
    racial = [value for value in values if _OF_RACE.fullmatch(value) and not _YES.fullmatch(value)]
    return 0 < len(racial) < len(set(values) - {""})


def tells_origin(heading: str, values: list[str]) -> bool:
    """Whether a column with these values says who is Hispanic and who is not."""
    return {HISPANIC, NOT_HISPANIC} <= {_origin(heading, value) for value in values}


def _origin(heading: str, value: str) -> str:
    asked, value = re.search("hisp|latin", heading, re.IGNORECASE), plain(value)
    if _YES.fullmatch(value) or (asked and value in ("y", "yes", "true")):
        return HISPANIC
    if _NO.fullmatch(value) or (asked and value in ("n", "no", "false")):
        return NOT_HISPANIC
    return EVERYONE if _ALL.fullmatch(value) else UNSTATED


def _origin_column(columns: Columns) -> int | None:
    headings = columns.table.headings
    return next((at for at, own in _qualifiers(columns) if tells_origin(headings[at], own)), None)


def row_origins(columns: Columns) -> "tuple[str, pd.Categorical[str]] | None":
    """The heading of the column that says who is Hispanic, and what it says of each row."""
    if (column := _origin_column(columns)) is None:
        return None
    heading, (codes, values) = columns.table.headings[column], columns.table.coded(column)
    return heading, pd.Categorical([_origin(heading, value) for value in values]).take(codes)


def groups_by_origin(columns: Columns, ledger: Ledger) -> "pd.Categorical[str] | None":
    """Each row's group, if a column of origins stands beside that of races."""
    table = columns.table
    if not columns.of("group") or (column := _origin_column(columns)) is None:
        return None
    (code, values), (group, groups) = table.coded(column), table.coded(columns.of("group")[0])
    origins = np.array([_origin(table.headings[column], value) for value in values])
    roles = _roles(columns).to_numpy()
    total = ((roles == "total") | groups.eq("").to_numpy())[group]

    def of(origin: str) -> Mask:
        return np.asarray((origins == origin)[code])

    if not (of(NOT_HISPANIC) & ~total).any():
        return None
    whole = (of(HISPANIC) & total & ledger.kept).any()
    racial = np.isin(roles, list(RACES))[group]
    spare = np.where(of(EVERYONE), racial, np.where(of(HISPANIC), whole & ~total, total))
    ledger.drop(spare, A_PART)
    ledger.note(f'By "{table.headings[column]}", Hispanic people of any race count as Hispanic.')
    labels = [
        f"{origin}{QUALIFIED}{name}" if origin in (HISPANIC, UNSTATED) else name
        for origin in origins
        for name in groups
    ]
    return pd.Categorical(labels).take(code * len(groups) + group)
