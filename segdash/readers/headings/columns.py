"""Chooses the column for each role, from the user's mapping and the headings."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import cast

import numpy as np

from segdash.arrays import Floats
from segdash.panels.amenities import KNOWN_AMENITIES
from segdash.readers.headings.column_meaning import GIVEN, Meaning, Unit
from segdash.readers.headings.headed_table import Table
from segdash.readers.headings.heading_families import read_together
from segdash.readers.headings.id_columns import settle_ids
from segdash.readers.headings.parser import glued, meaning_of, split_year
from segdash.readers.report import AmbiguityError, ColumnUse
from segdash.readers.roles import BREAKDOWNS, COUNTS, GROUPS, RACES, ROLES

PEOPLE = ("total", "race_total", "count", "minority", *RACES)
"""The roles whose numbers make up the two groups."""

_NAMED_RACES = ("white", "black", "hispanic", "asian")
_SAMPLED_ROWS = 2_000
_HEADS = re.compile(r"(number|count)?(of)?(students?|pupils?)(count)?|headcount")
_ROUNDED_ID = r"\d[.,]\d+E\+\d+"


@dataclass(frozen=True, eq=False)
class Columns:
    """The `meanings` of a table's columns that are used, by position."""

    table: Table
    meanings: dict[int, Meaning]
    doubt: AmbiguityError | None = None

    def of(self, *roles: str) -> list[int]:
        return [column for column, meaning in self.meanings.items() if meaning.role in roles]

    def first(self, *roles: str) -> int | None:
        """The column of the first of these roles that has one."""
        return next((column for role in roles for column in self.of(role)), None)

    @cached_property
    def years(self) -> list[int]:
        """The years of a table that has a column for each."""
        counts = self.of("white", "minority") or self.of(*PEOPLE)
        return sorted({self.meanings[column].year or 0 for column in counts} - {0})

    @property
    def has_races(self) -> bool:
        return bool(self.of("white", "minority", "group"))

    @property
    def uses(self) -> list[ColumnUse]:
        return [
            ColumnUse(heading=self.table.headings[column], role=role_name(meaning))
            for column, meaning in sorted(self.meanings.items())
        ]


def role_name(meaning: Meaning) -> str:
    """The name by which `ReadOptions.columns` knows a meaning."""
    named = f"{meaning.role}_{meaning.unit}"
    return named if named in ROLES else meaning.role


def choose_columns(table: Table) -> Columns:
    given = given_columns(table)
    stated = {
        (meaning.role, meaning.year) for meaning in given.values() if meaning.role != "other_race"
    }
    guessed = {
        column: meaning
        for column, meaning in read_together(table.header.tiers).items()
        if column not in given and (meaning.role, meaning.year) not in stated
    }
    meanings = _by_content(table, settle_ids(table, guessed | given))
    rivals: dict[tuple[str, int | None], dict[int, Meaning]] = defaultdict(dict)
    for column, meaning in _count_among_totals(table, _one_layout(meanings)).items():
        rivals[meaning.role, meaning.year][column] = meaning
    chosen: dict[int, Meaning] = {}
    doubts = []
    likeliest = {key: _likeliest(table, candidates) for key, candidates in rivals.items()}
    # A race that is given by gender and in all must enter a sum only once.
    once = {tied[0]: meanings[tied[0]] for parts in likeliest.values() for tied in parts}
    for (role, year), candidates in rivals.items():
        for tied in likeliest[role, year]:
            if role == "total" and len(tied) > 1:
                tied = _adding_up(table, tied, once | {at: meanings[at] for at in tied})
            chosen[tied[0]] = candidates[tied[0]]
            if role in ("white", "total", "count") and not _alike(table, tied):
                doubts.append(_which(table, role, tied))
    chosen = _without_false_races(table, chosen)
    chosen |= _unnamed_total(table, chosen, {*guessed, *given})
    chosen |= _shares_for_gaps(table, chosen, meanings)
    for heading in table.options.amenities:
        if (found := table.find(heading)) is not None and not _is_amenity(chosen.get(found)):
            chosen[found] = Meaning("amenity", part=heading, rank=GIVEN)
    return Columns(table, dict(sorted(chosen.items())), doubts[0] if doubts else None)


def _is_amenity(meaning: Meaning | None) -> bool:
    return meaning is not None and meaning.role in KNOWN_AMENITIES


def given_columns(table: Table) -> dict[int, Meaning]:
    """The meanings that the user has stated."""
    given = {}
    for heading, name in table.options.columns.items():
        if (column := table.find(heading)) is None:
            continue
        role, unit = re.findall(r"^(.+?)(?:_(count|percent|share))?$", name)[0]
        added = role in COUNTS or role in ("lunch", "amenity")
        rest, year = split_year(table.headings[column])
        part = " ".join(rest.split()) if added else ""
        if role == "number":
            year, part = None, table.headings[column]
        given[column] = Meaning(role, cast(Unit, unit), year, part, rank=GIVEN)
    return given


def _by_content(table: Table, meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """Settle by their cells the columns that their headings leave open."""
    meanings = dict(meanings)
    roles = {meaning.role for meaning in meanings.values()}
    if roles.isdisjoint(("white", "minority")):
        for column in range(min(len(table.headings), 100)):
            meaning = meanings.get(column)
            open_to_doubt = meaning is None or (meaning.role == "group" and meaning.rank != GIVEN)
            if open_to_doubt and _lists_races(table, column):
                meanings[column] = Meaning("group", rank=GIVEN)
    return {column: meaning for column, meaning in meanings.items() if meaning.role != "ignore"}


def _lists_races(table: Table, column: int) -> bool:
    values = table.text(column, 25 * _SAMPLED_ROWS).unique()
    if len(values) > 100:
        return False
    roles = {meaning.role for value in values if (meaning := meaning_of([value]))}
    return "white" in roles and len(roles & {*GROUPS, "total"}) > 1


def _one_layout(meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """Drop what does not belong to the table's layout, such as last year's count beside this."""
    races = [meaning for meaning in meanings.values() if meaning.role in ("white", "minority")]
    by_rows = not races and any(meaning.role == "group" for meaning in meanings.values())
    if not any(meaning.role == "year" for meaning in meanings.values()):
        races = [meaning for meaning in races if meaning.year or meaning.unit != "percent"] or races
    counted = races or [m for m in meanings.values() if m.role in ("count", "total")]
    wide = bool(counted) and all(meaning.year for meaning in counted)
    years = {None, *(meaning.year for meaning in counted)}
    kept = {}
    for column, meaning in meanings.items():
        if meaning.role in ("group", "count") and not by_rows:
            continue
        if meaning.role in PEOPLE and meaning.year not in years:
            continue
        if meaning.role in ("id", "amenity") or (meaning.year and meaning.role in _LASTING):
            meaning = meaning if wide and meaning.role != "id" else replace(meaning, year=None)
        if meaning.year and (not wide or meaning.role in (*BREAKDOWNS, "year")):
            continue
        if not (wide and meaning.role == "year"):
            kept[column] = meaning
    return kept


_LASTING = ("name", "district", "county", "metro", "state", "lat", "lon")


def _count_among_totals(table: Table, meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """Beside a column of races, "Students" counts the row's own, whatever totals there are too."""
    totals = [at for at, meaning in meanings.items() if meaning.role == "total"]
    heads = [at for at in totals if _HEADS.fullmatch(glued(table.headings[at]))]
    by_rows = any(meaning.role == "group" for meaning in meanings.values())
    counted = any(m.role == "count" and m.unit != "percent" for m in meanings.values())
    stated = any(meanings[at].rank == GIVEN for at in totals)
    if not by_rows or counted or stated or len(totals) < 2 or len(heads) != 1:
        return meanings
    # A unit's own total is the same down its rows. Any other is a second count of the same people.
    kept = {at: m for at, m in meanings.items() if at not in totals or _runs_on(table, at)}
    return kept | {heads[0]: replace(meanings[heads[0]], role="count")}


def _runs_on(table: Table, column: int) -> bool:
    cells = table.text(column, _SAMPLED_ROWS)
    return bool((cells == cells.shift())[cells != ""].mean() >= 0.5)


def _likeliest(table: Table, candidates: dict[int, Meaning]) -> list[list[int]]:
    """For each of the parts that add up to a role, the columns that are tied for it."""
    role = next(iter(candidates.values())).role
    if role == "lunch" and any(not meaning.part for meaning in candidates.values()):
        candidates = {column: m for column, m in candidates.items() if not m.part}
    elif role == "lunch" and {meaning.part for meaning in candidates.values()} == {"reduced"}:
        return []

    def order(column: int) -> tuple[float, ...]:
        meaning = candidates[column]
        if len(candidates) == 1:
            return ()
        cells = table.text(column, _SAMPLED_ROWS)
        if role not in COUNTS and role != "count":
            # An id that some rows lack is worse than a plainer one that all have.
            lost = (cells == "") | cells.str.fullmatch(_ROUNDED_ID)
            blanks = lost.mean() if role in ("id", "year") else lost.all()
            return (float(blanks), meaning.rank, meaning.unit == "")
        percent = meaning.unit in ("percent", "share") or cells.str.endswith("%").any()
        return (bool((cells == "").all()), meaning.rank // 10, bool(percent), meaning.rank)

    parts: dict[tuple[str, str], list[int]] = defaultdict(list)
    for column, meaning in candidates.items():
        parts[meaning.part + meaning.grade, meaning.gender].append(column)
    tied = []
    for (part, gender), columns in parts.items():
        both = (part, "male") in parts and (part, "female") in parts
        if not gender or (both and (part, "") not in parts):
            orders = {column: order(column) for column in columns}
            tied.append([column for column in columns if orders[column] == min(orders.values())])
    return tied


def _without_false_races(table: Table, chosen: dict[int, Meaning]) -> dict[int, Meaning]:
    """A bare "Other" is no race if the total has no room for it, or if it sums the small races."""
    sample = partial(_sample, table)

    def is_false(column: int, own: Meaning) -> bool:
        if own.part not in ("other", "unknown") or own.rank == GIVEN or own.unit == "percent":
            return False
        beside = {at: m for at, m in chosen.items() if m.year == own.year and at != column}
        totals = [sample(at) for at, meaning in beside.items() if meaning.role == "total"]
        races = [sample(at) for at, meaning in beside.items() if meaning.role in RACES]
        small = [sample(at) for at, meaning in beside.items() if meaning.role == "other_race"]
        if not (counted := sample(column) > 0).any():
            return False
        again = np.nansum(small, axis=0) == sample(column) if len(small) > 1 else ~counted
        if totals:
            again = again | (np.nansum(races, axis=0) == sum(totals))
        return bool(again[counted].mean() > 0.8)

    return {column: meaning for column, meaning in chosen.items() if not is_false(column, meaning)}


def _unnamed_total(table: Table, chosen: dict[int, Meaning], known: set[int]) -> dict[int, Meaning]:
    """For want of a total, a column of unknown meaning that the races add up to."""
    people = {at: meaning for at, meaning in chosen.items() if meaning.role in PEOPLE}
    if len(people) < 2 or any(m.role not in RACES or m.year for m in people.values()):
        return {}
    summed = np.sum([_sample(table, at) for at in people], axis=0)
    for at in sorted(set(range(len(table.headings))[:100]) - known - set(chosen)):
        fits = (_sample(table, at) == summed)[summed > 0]
        if fits.sum() >= max(3, 0.9 * len(fits)):
            caveat = f'The races add up to "{table.headings[at]}", so it is read as the total.'
            return {at: Meaning("total", "count", caveat=caveat)}
    return {}


def _sample(table: Table, column: int) -> Floats:
    return table.numbers(column, counts=True, rows=_SAMPLED_ROWS).values


def _shares_for_gaps(
    table: Table, chosen: dict[int, Meaning], meanings: dict[int, Meaning]
) -> dict[int, Meaning]:
    """A race's percentage, where it is printed beside a count that is not."""
    shares = {}
    for column, share in meanings.items():
        if share.role not in _NAMED_RACES or share.unit != "percent" or share.gender:
            continue
        own = {at: m for at, m in chosen.items() if (m.role, m.year) == (share.role, share.year)}
        if own and all(_same_people(count, share) for count in own.values()):
            gaps = np.isnan([table.numbers(at, counts=True).values for at in own]).any(axis=0)
            if gaps.any() and (gaps & table.matching(column, r"\d")).any():
                shares[share.role, share.year] = column
    return {column: meanings[column] for column in shares.values()}


def _same_people(count: Meaning, share: Meaning) -> bool:
    alike = count.rank // 10 == share.rank // 10 and count.part == share.part
    return alike and count.unit != "percent"


def _adding_up(table: Table, totals: list[int], meanings: dict[int, Meaning]) -> list[int]:
    """Of several totals, the one that is the sum of the races, if there is one."""
    year = meanings[totals[0]].year
    races = [
        table.numbers(column, counts=True).values
        for column, meaning in meanings.items()
        if meaning.role in RACES and meaning.year == year and meaning.unit != "percent"
    ]
    summed = np.nansum(races, axis=0)
    fits = [np.mean(table.numbers(column, counts=True).values == summed) for column in totals]
    return [totals[int(np.argmax(fits))]] if max(fits) > 0.5 else totals


def _alike(table: Table, columns: Sequence[int]) -> bool:
    return all(table.text(column).equals(table.text(columns[0])) for column in columns[1:])


def _which(table: Table, role: str, columns: Sequence[int]) -> AmbiguityError:
    headings = [table.headings[column] for column in columns]
    return AmbiguityError(
        f"{table.grid.where}: {len(headings)} columns may hold the {role} count: "
        f'{"; ".join(headings[:8])}. Choose one, as in --column "{role}={headings[0]}".',
        "columns",
        headings,
        role,
    )
