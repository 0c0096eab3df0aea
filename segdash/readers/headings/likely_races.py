"""Where no heading is understood as white, the columns that may be it all the same."""

import re

import numpy as np

from segdash.readers.headings.columns import Columns
from segdash.readers.headings.heading_parts import words_of
from segdash.readers.headings.parser import split_year
from segdash.readers.report import AmbiguityError
from segdash.readers.roles import RACES

_WHITE = re.compile(r"whi?te|wht|whi[cp]?\b|\b(nh)?wh?\b|cauc|\banglo|blanc|minorit")
_NOT_WHITE = re.compile(r"minorit|\bno[nt] ?white")
_RACE = re.compile(
    r"black|\bblk|african|hisp|latin|\basian|islander|indian\b|\brac(es?|ial)\b|ethn|\braza"
)
_OF_OTHERS = re.compile(r"margin|\bmoe\b|teacher|staff|faculty")
_OPAQUE = re.compile(r"[a-z]{1,4}\d\w*\d[a-z]?|[a-z]{1,3}_?\d+", re.IGNORECASE)
_SAMPLED_ROWS = 500
_SEARCHED_COLUMNS = 400
_MOST_RACES = 16
_SHOWN = 6


def likely_races(columns: Columns) -> AmbiguityError | None:
    """A question that names them, or None if nothing in the table looks like a race."""
    table = columns.table
    spelled = {at: " ".join(words_of(heading)) for at, heading in enumerate(table.headings)}
    spelled = {at: words for at, words in spelled.items() if not _OF_OTHERS.search(words)}
    if whites := _numeric(columns, [at for at, words in spelled.items() if _WHITE.search(words)]):
        if not (own := [at for at in whites if not _NOT_WHITE.search(spelled[at])]):
            return _ask(columns, whites, "minority", "These may count everyone else")
        whites = sorted(own, key=lambda at: not re.search(r"\b(no[nt] ?h|nh)", spelled[at]))
        return _ask(columns, whites, "white", "These may count white people, or only some of them")
    if listing := [at for at in list(spelled)[:_SEARCHED_COLUMNS] if _names_races(columns, at)]:
        return _ask(columns, listing, "group", "These may name each row’s race")
    if parts := _parts_of_total(columns):
        return _ask(columns, parts, "white", "These add up to the total, and may be races")
    others = {*columns.of(*RACES), *(at for at, words in spelled.items() if _RACE.search(words))}
    if races := _numeric(columns, sorted(others)):
        rest = " With no such column, compare other groups, as in --groups other,black."
        return _ask(columns, races, "white", "These seem to count other races", rest)
    coded = [at for at in spelled if _OPAQUE.fullmatch(split_year(table.headings[at])[0].strip())]
    if coded := _numeric(columns, [at for at in coded if at not in columns.meanings]):
        return _ask_of_codes(columns, coded)
    return None


def _ask_of_codes(columns: Columns, coded: list[int]) -> AmbiguityError:
    """Only a codebook tells which is white, but the one that no other passes is the total."""
    table, rest = columns.table, " The file’s codebook says which it is."
    counts = np.nan_to_num([table.numbers(at, rows=_SAMPLED_ROWS).values for at in coded])
    largest = (counts == counts.max(axis=0)).all(axis=1)
    if len(coded) > 2 and largest.any() and not columns.of("total", "race_total"):
        total = coded.pop(int(largest.argmax()))
        rest += f' If the largest is the total, add --column "total={table.headings[total]}".'
    return _ask(columns, coded, "white", "These are headed by codes, and may be races", rest)


def _numeric(columns: Columns, among: list[int]) -> list[int]:
    text = columns.table.text
    among = among[:_SEARCHED_COLUMNS]
    return [at for at in among if text(at, _SAMPLED_ROWS).str.fullmatch(r"[<>=\d.,% ]+").any()]


def _names_races(columns: Columns, column: int) -> bool:
    if column in columns.of("id", "name", "district", "county", "metro"):
        return False
    cells = columns.table.text(column, _SAMPLED_ROWS)
    values = [" ".join(words_of(value)) for value in cells.unique()]
    whites = {value for value in values if _WHITE.search(value)}
    repeated = len(values) <= len(cells) / 2
    others = [value for value in set(values) - whites if _RACE.search(value)]
    return repeated and bool(others) and len(whites) + len(others) > 1


def _parts_of_total(columns: Columns) -> list[int]:
    """Three or more neighboring columns of unknown meaning whose sum is the total."""
    table, total = columns.table, columns.first("total", "race_total")
    unknown = [
        column
        for column in _numeric(columns, list(range(len(table.headings))))
        if column not in columns.meanings
        and not re.search(r"\d|grade|kinder|male|\bp?k", table.headings[column], re.IGNORECASE)
    ]
    if total is None or len(unknown) < 3:
        return []
    whole, *parts = (table.numbers(at, rows=_SAMPLED_ROWS).values for at in (total, *unknown))
    for start in range(len(parts) - 2):
        sums = np.nancumsum(parts[start : start + _MOST_RACES], axis=0)
        fits = np.flatnonzero(((sums == whole) & (whole > 0)).mean(axis=1) > 0.7)
        if len(fits) and fits[-1] >= 2:
            return unknown[start : start + fits[-1] + 1]
    return []


def _ask(
    columns: Columns, likely: list[int], role: str, reason: str, rest: str = ""
) -> AmbiguityError:
    headings = columns.table.headings
    names = [headings[column] for column in likely]
    shown = "; ".join(name[:200] for name in names[:_SHOWN])
    more = f" and {len(names) - _SHOWN:,} more" if len(names) > _SHOWN else ""
    example = "HEADING" if rest or len(names[0]) > 60 else names[0]
    return AmbiguityError(
        f"{columns.table.grid.where}: no heading is surely that of all white students or "
        f"residents. {reason}: {shown}{more}. Name the right column, as in "
        f'--column "{role}={example}".{rest}',
        "columns",
        headings if "--groups" in rest else list(dict.fromkeys([*names, *headings])),
        role,
    )
