"""What the columns of homes hold, where that differs from a file of tracts."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from segdash.panels.homes import Counted
from segdash.readers.formats.grid import Column
from segdash.readers.headings.census_variables import is_census
from segdash.readers.headings.column_meaning import GIVEN, Meaning
from segdash.readers.headings.columns import PEOPLE, Columns
from segdash.readers.headings.headed_table import Table
from segdash.readers.headings.parser import meaning_of
from segdash.readers.headings.requirements import missing_column
from segdash.readers.roles import BREAKDOWNS

_AN_ID = re.compile(r"block|blk|precinct|vtd|geo_?id|^area|^bg|(?<![a-z])id$", re.IGNORECASE)
_BLOCK_DIGITS = {"state": 2, "county": 3, "tract": 6, "block": 4}
_ALL_AGES = re.compile(r"P(2_|0020?)\d{3}N?", re.IGNORECASE)
_SAYS: dict[Counted, str] = {
    "students": r"(?i)student|pupil|enrol",
    "children": r"(?i)child(ren)?|kids|under.?18|u18|school.?age|ages?.?5.?(to)?.?17",
    "residents": r"(?i)resident|all.?ages",
}


def for_homes(columns: Columns) -> Columns:
    return _with_ids(_with_children(_without_adults(columns)))


def stated_count(columns: Columns) -> Counted | None:
    """Whom the headings, or else the file's name or title, say that the homes count."""
    table = columns.table
    tiers = [table.header.tiers[at] for at in columns.of(*PEOPLE)]
    if any(map(is_census, filter(None, tiers))):
        return "residents"
    texts = (" ".join(sum(tiers, ())), f"{table.grid.where} {table.header.titles}")
    return next((key for text in texts for key in _SAYS if re.search(_SAYS[key], text)), None)


def _appended(columns: Columns, heading: str, cells: Column, meaning: Meaning) -> Columns:
    """With one more column, which takes its role from any other."""
    table = columns.table
    cells = pa.concat_arrays([pa.nulls(table.header.end, cells.type), cells])
    grid = replace(table.grid, columns=[*table.grid.columns, cells], lengths=None)
    header = replace(table.header, tiers=(*table.header.tiers, (heading,)))
    others = {at: own for at, own in columns.meanings.items() if own.role != meaning.role}
    return Columns(
        Table(grid, header, table.options), others | {len(table.headings): meaning}, columns.doubt
    )


def _without_adults(columns: Columns) -> Columns:
    """The census's table P2 counts everyone and P4 the adults, so the children are the rest."""
    table, children = columns.table, {}
    names = [tiers[0] if tiers else "" for tiers in table.header.tiers]
    for at, name in enumerate(names):
        meaning = meaning_of([name]) if _ALL_AGES.fullmatch(name) else None
        if meaning and (of_adults := name.replace("2", "4", 1)) in names:
            adults = table.numbers(names.index(of_adults), counts=True).values
            children[meaning.role] = table.numbers(at, counts=True).values - adults
    if "white" not in children or (children["white"] < 0).any():
        return columns
    others = {at: own for at, own in columns.meanings.items() if own.role not in PEOPLE}
    columns = Columns(table, others)
    for role, counts in children.items():
        meaning = Meaning(role, "count", caveat="The children are everyone, less the adults.")
        columns = _appended(columns, f"{role} children", pa.array(counts), meaning)
    return columns


def _with_children(columns: Columns) -> Columns:
    """Among tracts, "white children" are only some of the white people. Here they are all."""
    if missing_column(columns) is None:
        return columns
    named = {}
    for at, heading in enumerate(columns.table.headings):
        rest, found = re.subn(_SAYS["children"], "", heading)
        meaning = meaning_of([rest.strip(" _-.") or "total"]) if found else None
        if meaning and meaning.role in PEOPLE and heading not in columns.table.options.columns:
            named[at] = meaning
    roles = {meaning.role for meaning in named.values()}
    others = {at: own for at, own in columns.meanings.items() if own.role not in roles}
    return replace(columns, meanings=others | named)


def _with_ids(columns: Columns) -> Columns:
    """A tract's code does not tell its blocks apart, and many maps give their areas no code."""
    table, known = columns.table, columns.first("id")
    if not len(table) or (known is not None and columns.meanings[known].rank == GIVEN):
        return columns
    parts = [
        table.text(at).str.zfill(digits)
        for heading, digits in _BLOCK_DIGITS.items()
        if (at := table.find(heading)) is not None
    ]
    if parts and (codes := sum(parts[1:], parts[0])).str.fullmatch(r"\d{15}").all():
        return _appended(columns, "Block’s code", pa.array(codes.tolist()), Meaning("id"))
    within = [table.coded(at)[0] for at in columns.of("year", *BREAKDOWNS)]
    likely = [at for at, heading in enumerate(table.headings) if _AN_ID.search(heading)]
    unused = [at for at in likely if at not in columns.meanings]
    others = {at: meaning for at, meaning in columns.meanings.items() if meaning.role != "id"}
    for column in (*columns.of("id"), *unused, *columns.of("name")):
        keys = pd.DataFrame(np.column_stack([table.coded(column)[0], *within]))
        if keys.duplicated().mean() < 0.2:
            return replace(columns, meanings=others | {column: Meaning("id")})
    if any(each.any() for each in within):
        return columns
    caveat = "No column tells the areas apart, so each has its row’s number."
    return _appended(columns, "Row", pa.array(table.rows), Meaning("id", caveat=caveat))
