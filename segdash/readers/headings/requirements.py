"""What a table of schools or tracts must have, and what to say when it does not."""

import re

import numpy as np

from segdash.errors import InputError
from segdash.readers.headings.columns import PEOPLE, Columns
from segdash.readers.headings.likely_races import likely_races
from segdash.readers.headings.parser import meaning_of
from segdash.readers.report import AmbiguityError
from segdash.readers.roles import RACES

_SHOWN = 12
_RACE_LIKE = re.compile(
    r"rac[ei]|ethnic|ind|nat|amer|alask|pac|isl|hawa|mult|two|mix|other|asia|afr|bl|his|latin", re.I
)


def missing_column(columns: Columns) -> InputError | None:
    """The error for the first thing that is missing, or None if the table can be read."""
    table = columns.table
    if not len(table) and columns.meanings:
        return no_rows(columns)
    if not columns.has_races and not _compares_others(columns):
        return likely_races(columns) or _missing(
            columns, "no race counts: no column of white students or residents", "white"
        )
    if columns.first("id", "name", "district_id", "district") is None:
        return _missing(columns, "no column with each school’s or tract’s id or name", "id")
    if columns.of("group"):
        if not columns.of("total") and not _counts(columns, "count"):
            return _missing(columns, "a row for each race, but no column of counts", "count")
    elif not columns.of("total", "race_total") and not _adds_up(columns):
        return no_total(columns, "has no column with the total count")
    return None


def stray_race(columns: Columns) -> AmbiguityError | None:
    """Where the races are added up for want of a total, an unknown one would be lost unseen."""
    table, races = columns.table, columns.of(*RACES)
    if not races or columns.of("total", "race_total", "minority"):
        return None
    named = {table.find(heading) for heading in table.options.columns}
    for column in range(max(min(races) - 1, 0), min(max(races) + 2, len(table.headings))):
        heading = table.headings[column]
        suspect = min(races) < column < max(races) or _RACE_LIKE.search(heading)
        known = column in (*columns.meanings, *named) or meaning_of(table.header.tiers[column])
        if suspect and not known and (table.numbers(column).values > 0).any():
            return AmbiguityError(
                f'{table.grid.where} has no total, so the races are added up. Is "{heading}" one '
                f'of them? Give --column "other_race={heading}" if so, or else '
                f'--column "ignore={heading}".',
                "columns",
                (heading,),
                "other_race",
            )
    return None


def no_total(columns: Columns, fault: str) -> AmbiguityError:
    """Asks for the total, and first of the unused columns that hold whole numbers."""
    table = columns.table
    unused = [at for at in range(len(table.headings))[:100] if at not in columns.meanings]
    numbers = {table.headings[at]: table.numbers(at, rows=500).values for at in unused}
    likely = [name for name, own in numbers.items() if np.mean((own > 1) & (own % 1 == 0)) > 0.5]
    return AmbiguityError(
        f"{table.grid.where} {fault}. Add a column of totals, or name it with --column "
        + (f'"total={likely[0]}" if that is the one.' if likely else "total=HEADING."),
        "columns",
        list(dict.fromkeys([*likely, *table.headings])),
        "total",
    )


def no_rows(columns: Columns) -> InputError:
    return InputError(
        f"{columns.table.grid.where} has headings but no rows of data. Give it a row for each "
        "school or tract."
    )


def _compares_others(columns: Columns) -> bool:
    groups = columns.table.options.groups or ()
    named = {part for group in groups for part in group.split("+")} - {"other"}
    held = {meaning.role for meaning in columns.meanings.values()}
    return bool(named) and named <= held | ({"low_income"} if "lunch" in held else set())


def _counts(columns: Columns, *roles: str) -> set[str]:
    """Those of these roles that are given as counts."""
    meanings = [columns.meanings[column] for column in columns.of(*roles)]
    return {meaning.role for meaning in meanings if meaning.unit in ("", "count")}


def _adds_up(columns: Columns) -> bool:
    counted = _counts(columns, *PEOPLE)
    if "white" not in counted:
        return False
    return bool(counted & {"minority", "other_race"}) or len(counted & set(RACES)) > 2


def _missing(columns: Columns, what: str, role: str) -> AmbiguityError:
    headings = columns.table.headings
    shown = "; ".join(heading[:50] for heading in headings[:_SHOWN])
    more = f" and {len(headings) - _SHOWN:,} more" if len(headings) > _SHOWN else ""
    return AmbiguityError(
        f"{columns.table.grid.where} has {what}. Its headings are: {shown}{more}. If one of them "
        f"is that column, name it with --column {role}=HEADING; if not, export the data with it.",
        "columns",
        headings,
        role,
    )
