"""What the values in a column of races stand for."""

import re
from collections.abc import Sequence
from dataclasses import replace

from segdash.arrays import Floats
from segdash.errors import InputError
from segdash.readers.cells.group_kinds import HISPANIC, QUALIFIED
from segdash.readers.cells.ids import id_heading
from segdash.readers.headings.column_meaning import GIVEN, Meaning
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.parser import glued, meaning_of, names_percentage
from segdash.readers.headings.vocabulary import CALIFORNIA_ID
from segdash.readers.report import AmbiguityError
from segdash.readers.roles import GROUPS, RACES
from segdash.text import plain

_OF_ANOTHER_SORT = re.compile(
    r"male|girls|boys|binary|disab|special|homeless|foster|migrant|military|gifted|grade", re.I
)
_COUNTABLE = (*GROUPS, "total", "lunch", "english_learners")


def _codes(others: str, **named: str) -> dict[str, str]:
    listed = {code: role for role, codes in named.items() for code in codes.split(",")}
    return dict.fromkeys(others.split(","), "other_race") | listed


_CALIFORNIA = _codes("0,1,3,4,8,9", white="7", black="6", hispanic="5", asian="2")
_URBAN = _codes("5,6,7,8,9,20", white="1", black="2", hispanic="3", asian="4", total="99")
_LETTERS = _codes("i,p,m,t,o,u,n", white="w", black="b", hispanic="h", asian="a")
_SPELLED_OUT = _codes(
    "re d,re f,re i,re p,re t,rd,rf,ri,rp,rt",
    white="re w,rw",
    black="re b,rb",
    hispanic="re h,rh",
    asian="re a,ra",
    total="ta,no category codes,all groups,all subgroups",
    low_income="sg ds",
    english_learners="sg el",
)


def _numbering(ids: str, races: str) -> dict[str, str]:
    """Offices number the races differently, so a number is read only where its source is plain."""
    if re.fullmatch(CALIFORNIA_ID, ids) and races in ("ethnic", "raceethnicity"):
        return _CALIFORNIA
    return _URBAN if (ids, races) == ("ncessch", "race") else {}


def _given(columns: Columns) -> dict[str, str]:
    return {plain(value) or value: role for value, role in columns.table.options.codes.items()}


def meanings_of(columns: Columns, values: Sequence[str]) -> list[Meaning | None]:
    """The meaning of each value. None is a group of another sort, such as girls."""
    heading, given = columns.table.headings[columns.of("group")[0]], _given(columns)
    coded = _SPELLED_OUT | _LETTERS | _numbering(id_heading(columns), glued(heading))

    def meaning(value: str) -> Meaning | None:
        origin, qualified, race = value.rpartition(QUALIFIED)
        if qualified:
            return _of_origin(origin, race, meaning(race))
        key = re.sub(r"^(\d+)\.0$", r"\1", value)
        key = plain(key) or key
        if names_percentage(value):
            return None
        if key in given:
            return None if given[key] == "ignore" else Meaning(given[key], part=key, rank=GIVEN)
        if key in coded:
            return Meaning(coded[key], part=key, rank=20)
        found = meaning_of([re.sub(r"^\d+\s*[-=:.]\s*", "", value)])
        if found and found.grade:
            return None
        if found and found.role == "race_total":
            return replace(found, role="total", rank=0)
        return found if found and found.role in _COUNTABLE else None

    return [meaning(value) for value in values]


def _of_origin(origin: str, race: str, own: Meaning | None) -> Meaning | None:
    """The rows of one race are parts of it, one for each origin. Hispanics' are of Hispanic."""
    if origin != HISPANIC:
        return own and replace(own, part=f"{own.part} {origin}")
    if own is None:
        return None if _OF_ANOTHER_SORT.search(race) else Meaning("hispanic", part=race)
    return replace(own, role="hispanic", part=race) if own.role in (*RACES, "total") else None


def read_races(columns: Columns, values: Sequence[str], sizes: Floats) -> list[Meaning | None]:
    """As `meanings_of`, but asks about any value that the counts depend on. Each has a size."""
    table, given, meanings = columns.table, _given(columns), meanings_of(columns, values)
    heading = table.headings[columns.of("group")[0]]
    values = [value.rpartition(QUALIFIED)[2] for value in values]
    roles = {found.role for found in meanings if found}
    unknown = [
        value
        for value, found in zip(values, meanings, strict=True)
        if not found and plain(value) not in given and not names_percentage(value)
    ]
    if not any(values):
        raise InputError(
            f'{table.grid.where}: the column "{heading}" is empty. Export the data with its races.'
        )
    if roles.isdisjoint(("white", "minority")):
        raise AmbiguityError(
            f'{table.grid.where}: which value under "{heading}" stands for white? It has '
            f"{'; '.join(values[:12])}. Name it with --code white=VALUE.",
            "codes",
            values[:50],
            "white",
        )
    if "total" in roles:
        # "Unknown" may be of gender as well as of race, and beside a total it is not needed.
        return [None if found and found.part == "unknown" else found for found in meanings]
    races = sizes[[bool(found and found.role in RACES) for found in meanings]].sum()
    whole = [value for value, size in zip(values, sizes, strict=True) if size >= races > 0]
    if given and all(len(value) <= 3 for value in unknown):
        return _with_others(values, meanings, unknown)
    if doubtful := [value for value in unknown if not _OF_ANOTHER_SORT.search(value)]:
        doubtful.sort(key=lambda value: value not in whole)
        first, total = doubtful[0], doubtful[0] in whole
        raise AmbiguityError(
            f'{table.grid.where}: is "{first}" under "{heading}" '
            f"{'the total' if total else 'a race, to be counted in the total'}? Give --code "
            f'"total={first}" for the total, --code "other_race={first}" for a race, or else '
            f'--code "ignore={first}".',
            "codes",
            doubtful[:50],
            "total" if total else "other_race",
        )
    return meanings


def _with_others(
    values: Sequence[str], meanings: Sequence[Meaning | None], unknown: Sequence[str]
) -> list[Meaning | None]:
    """Once the user has named the code for white, the codes that are left are other races."""
    return [
        Meaning("other_race", part=value) if value in unknown else meaning
        for value, meaning in zip(values, meanings, strict=True)
    ]
