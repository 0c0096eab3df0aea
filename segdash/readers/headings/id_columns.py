"""Settles by their cells which column tells the units apart, and which is their district's."""

import re
from dataclasses import replace

import pandas as pd

from segdash.readers.headings.column_meaning import GIVEN, Meaning
from segdash.readers.headings.headed_table import Table
from segdash.readers.headings.parser import glued
from segdash.readers.headings.vocabulary import ENTITY, SCHOOL
from segdash.readers.notation.years import full_year, mentions

_SAMPLED_ROWS = 2_000
_SEARCHED_COLUMNS = 30
_CODE_LIKE = r"\S*\d\S*"
_LAST_RESORT = 50
_LONG_CODE = r"(\d{7}US|G)?\d{10,15}"
_OF_A_SCHOOL = re.compile(rf"{SCHOOL}(?!district|dstrct|system)")
_OF_A_CENSUS = re.compile(r"(?:tract|geoid|trt)[a-z_ ]*(?:19|20)?(\d0)$", re.IGNORECASE)
# Names change from year to year, so an id must merge many of them to be no id.
_TOO_COARSE = 0.7
_WITHIN = ("district_id", "district", "county_id", "county", "state", "year")


def settle_ids(table: Table, meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    meanings = meanings | _codes_among_names(table, meanings)
    meanings |= _codes_among_areas(table, meanings)
    meanings |= _organizations(table, meanings)
    meanings |= _of_past_censuses(table, meanings)
    return _telling_apart(table, _without_constants(table, meanings))


def _of(meanings: dict[int, Meaning], *roles: str) -> list[int]:
    """The likeliest first."""
    columns = [column for column, meaning in meanings.items() if meaning.role in roles]
    return sorted(columns, key=lambda column: meanings[column].rank)


def _distinct(table: Table, *columns: int) -> int:
    cells = pd.DataFrame({column: table.text(column, _SAMPLED_ROWS) for column in columns})
    return int((~cells.duplicated()).sum())


def _holds_codes(table: Table, column: int) -> bool:
    cells = table.text(column, _SAMPLED_ROWS)
    return bool(cells[cells != ""].str.fullmatch(_CODE_LIKE).mean() > 0.8)


def _names_a_school(table: Table, column: int) -> bool:
    return bool(_OF_A_SCHOOL.search(glued(table.headings[column])))


def _codes_among_names(table: Table, meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """A plain "School" may head the code, beside a column that has the name."""
    names = _of(meanings, "name")
    if any(meanings[at].rank == GIVEN for at in _of(meanings, "id")):
        return {}
    codes = [at for at in names if meanings[at].rank != GIVEN and _holds_codes(table, at)]
    return dict.fromkeys(codes, Meaning("id", rank=_LAST_RESORT)) if len(names) > len(codes) else {}


def _codes_among_areas(table: Table, meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """A plain "District" may head its code too, and a plain "County" that of its county."""
    districts = _of(meanings, "district")
    if len(districts) < 2 or _of(meanings, "district_id"):
        return {}
    codes = {
        column: Meaning(f"{meanings[column].role}_id", rank=_LAST_RESORT)
        for column in _of(meanings, "district", "county")
        if meanings[column].rank != GIVEN
        and table.text(column, _SAMPLED_ROWS).str.isdigit().mean() > 0.8
    }
    return codes if 0 < len(codes.keys() & districts) < len(districts) else {}


def _organizations(table: Table, meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """An "organization" that has several schools is their district."""
    labels = _of(meanings, "id", "name")
    schools = [at for at in labels if _names_a_school(table, at) or meanings[at].rank == GIVEN]
    return {
        column: Meaning(
            "district_id" if meanings[column].role == "id" else "district", rank=_LAST_RESORT
        )
        for column in labels
        if column not in schools
        and re.search(ENTITY, glued(table.headings[column]))
        and _distinct(table, column) < _TOO_COARSE * _distinct(table, column, *schools)
    }


def _of_past_censuses(table: Table, meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """TRACT90 in a file of 2000 is what the tract used to be called."""
    censuses = {
        column: full_year(match[1])
        for column in _of(meanings, "id")
        if meanings[column].rank != GIVEN and (match := _OF_A_CENSUS.search(table.headings[column]))
    }
    named = [mention.year for mention in mentions(table.grid.where)]
    year = table.options.year or min(named, default=max(censuses.values(), default=0))
    return {
        column: replace(meanings[column], rank=meanings[column].rank + 1 + _LAST_RESORT // 2)
        for column, census in censuses.items()
        if census < year // 10 * 10 and _has_rival(table, column, _of(meanings, "id"))
    }


def _has_rival(table: Table, column: int, ids: list[int]) -> bool:
    """Whether another tract's code is as full as this: six digits do not replace eleven."""

    def is_full(at: int) -> bool:
        return bool(table.text(at, _SAMPLED_ROWS).str.len().max() >= 10)

    tracts = [at for at in ids if re.search("tract|geoid|trt", table.headings[at], re.IGNORECASE)]
    return any(is_full(at) >= is_full(column) for at in tracts if at != column)


def _without_constants(table: Table, meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """An id or a name that is the same in every row gives way to a column of full codes."""
    ids = _of(meanings, "id") or _of(meanings, "name")
    if not ids or meanings[ids[0]].rank == GIVEN or any(_distinct(table, at) > 1 for at in ids):
        return meanings
    for column in range(len(table.headings))[:_SEARCHED_COLUMNS]:
        coded = table.text(column, _SAMPLED_ROWS).str.fullmatch(_LONG_CODE).mean() > 0.8
        if coded and column not in meanings and _distinct(table, column) > 1:
            caveat = (
                f'"{table.headings[ids[0]]}" is the same in every row, so '
                f'"{table.headings[column]}" is read as the id.'
            )
            rest = {at: meaning for at, meaning in meanings.items() if at not in ids}
            return rest | {column: Meaning("id", caveat=caveat)}
    return meanings


def _telling_apart(table: Table, meanings: dict[int, Meaning]) -> dict[int, Meaning]:
    """A code that many names share gives way to one that they do not."""
    ids, names = _of(meanings, "id"), _of(meanings, "name")
    if not ids or not names or meanings[ids[0]].rank == GIVEN:
        return meanings
    within = [column for role in _WITHIN for column in _of(meanings, role)[:1]]

    def tells_apart(*columns: int) -> bool:
        cells = pd.DataFrame({at: table.text(at, _SAMPLED_ROWS) for at in (*columns, *within)})
        cells["name"] = table.text(names[0], _SAMPLED_ROWS)
        # Rows that lack the code share none.
        coded = cells[~cells[columns[0]].str.fullmatch(r"|N/?A", case=False)]
        cells = coded if len(coded) else cells
        apart = len(cells.drop(columns="name").drop_duplicates())
        return apart > _TOO_COARSE * len(cells.drop_duplicates())

    coarse = [column for column in ids if not tells_apart(column)]
    if len(coarse) < len(ids):
        return {column: meaning for column, meaning in meanings.items() if column not in coarse}
    unused = [at for at in range(len(table.headings))[:_SEARCHED_COLUMNS] if at not in meanings]
    # A column that varies within a name, as a count does from grade to grade, is no code.
    named = _distinct(table, ids[0], names[0], *within)
    codes = [
        column
        for column in unused
        if _distinct(table, column, ids[0], names[0], *within) == named
        and tells_apart(column, ids[0])
        and column < min(_of(meanings, "total", "white", "count"), default=0)
    ]
    district = Meaning("district_id", rank=_LAST_RESORT)
    if _names_a_school(table, ids[0]):
        return meanings | dict.fromkeys(codes[:1], district)
    if _distinct(table, names[0], *within) < _TOO_COARSE * named:
        return meanings
    own = [column for column in codes if _holds_codes(table, column)]
    return meanings | dict.fromkeys(ids, district) | dict.fromkeys(own[:1], Meaning("id"))
