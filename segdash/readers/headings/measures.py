"""Turns a table of measure and value into one with a column for each measure.

Its values mix counts, percentages and words, which only their own columns can tell apart. A plain
table with a count for each race is left as it is.
"""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from segdash.arrays import Indices
from segdash.readers.formats.grid import check_extent
from segdash.readers.headings.columns import Columns, choose_columns
from segdash.readers.headings.headed_table import Table
from segdash.readers.headings.header_rows import Header
from segdash.readers.headings.parser import meaning_of
from segdash.readers.headings.requirements import missing_column
from segdash.readers.roles import BREAKDOWNS, RACES, TEXTS

_SAMPLED_ROWS, _SEARCHED_COLUMNS, _MOST_MEASURES = 50_000, 30, 500
_BREAK = re.compile(r"\s+[-–—|]\s+|\s*[:;,(]\s*|\)")


def with_measures_spread(columns: Columns) -> Columns:
    """The columns of the spread table, if this is one of measure and value that can be spread."""
    table = columns.table
    if columns.of("white", "minority") or table.options.codes or table.grid.shapes:
        return columns
    unused = [at for at in range(len(table.headings)) if at not in columns.meanings]
    for measure in [*columns.of("group"), *unused[:_SEARCHED_COLUMNS]]:
        codes, labels = table.text(measure, _SAMPLED_ROWS).factorize()
        if len(labels) > min(_MOST_MEASURES, len(codes) / 2):
            continue
        roles = np.array([_role(_tiers(label)) for label in labels])[codes]
        if not np.isin(roles, ["white", "minority"]).any() or len(set(roles) - {""}) < 2:
            continue
        counts = columns.of("count") or columns.of("total") if columns.of("group") else []
        values = _by_measure(table, counts, roles) or _by_measure(table, unused, roles)
        if not values or _is_plain(columns, values[0], list(map(str, labels)), roles):
            continue
        if (spread := _spread(columns, measure, values)) and not missing_column(spread):
            return spread
    return columns


def _tiers(label: str) -> tuple[str, ...]:
    """A label such as "White - Share of Roll" is "White" under a wider heading."""
    parts = list(filter(None, _BREAK.split(label)))
    named = [part for part in parts if _role((part,)) in (*RACES, "total")]
    named = [part for part in named if _role((part,)) != "total"] or named
    if meaning_of([label]) or len(named) != 1 or re.search(r"\bno[nt]\b", label, re.IGNORECASE):
        return (label,)
    return (" ".join(part for part in parts if part not in named), named[0])


def _role(tiers: tuple[str, ...]) -> str:
    return meaning.role if (meaning := meaning_of(tiers)) else ""


def _by_measure(table: Table, among: list[int], roles: Indices) -> list[int]:
    """The columns with numbers for white people, unless they are the unit's own on every row."""
    white = np.isin(roles, ["white", "minority"])
    other = roles == roles[~white & (roles != "")][0] if (~white & (roles != "")).any() else ~white
    rows = min(white.sum(), other.sum())
    numbers = {at: table.numbers(at, rows=_SAMPLED_ROWS).values for at in among}
    return [
        at
        for at, own in numbers.items()
        if (own[white] > 0).any() and (own[white][:rows] != own[other][:rows]).any()
    ]


def _is_plain(columns: Columns, value: int, labels: list[str], roles: Indices) -> bool:
    """Whether the races are named plainly, and their values are counts or all of one kind."""
    whites = [meaning_of([label]) for label in labels if _role(_tiers(label)) == "white"]
    counted = not whites or any(white and white.unit != "percent" for white in whites)
    if not counted or not columns.of("group"):
        return False
    if value in columns.meanings and set(columns.of("total")) - {value}:
        return True
    if value not in columns.meanings and ("total" in roles or columns.of("total")):
        return False
    numbers = columns.table.numbers(value, rows=_SAMPLED_ROWS)
    racial, units = np.isin(roles, list(RACES)), max((roles == "white").sum(), 1)
    races, everyone = (np.nansum(numbers.values[rows]) for rows in (racial, roles == "total"))
    uneven = ((numbers.values % 1 > 0) | numbers.percent)[racial].any()
    whole = abs(races / units - 100) <= 10
    parts = (uneven or whole) if everyone else (uneven and whole)
    return not (parts and abs(races - everyone) > 0.1 * everyone)


def _spread(columns: Columns, measure: int, values: list[int]) -> Columns | None:
    """None if a unit has a measure twice, or if several columns of values are not for years."""
    table, options = columns.table, columns.table.options
    dated = [at for at in values if at in columns.meanings and columns.meanings[at].year]
    if len(values) > max(len(dated), 1):
        return None
    others = [at for at in range(len(table.headings)) if at not in (measure, *values)]
    codes, labels = table.coded(measure)
    if len(labels) > _MOST_MEASURES or (unit := _units(columns, measure, others)) is None:
        return None
    first = np.unique(unit, return_index=True)[1]
    check_extent(len(first), len(labels) * len(values), table.grid.where)
    cells = [table.cells(at).take(first) for at in others]
    tiers = [table.header.tiers[at] for at in others]
    dropped = [
        value for at, own in options.drop.items() if table.find(at) == measure for value in own
    ]
    for code, label in enumerate(labels):
        rows = np.flatnonzero(codes == code)
        if not label or label in dropped:
            continue
        places = np.full(len(first), -1)
        places[unit[rows]] = rows
        for at in values:
            cells.append(table.cells(at).take(pa.array(places, mask=places < 0)))
            tiers.append((*(table.header.tiers[at] if dated else ()), *_tiers(label)))
    spent = tuple(table.headings[at] for at in (measure, *values))
    note = f'Each value under "{spent[0]}" is read as a column, with its figures from "{spent[1]}".'
    grid = replace(table.grid, columns=cells, lengths=None, notes=(*table.grid.notes, note))
    header = Header(tuple(tiers), 0, table.header.titles)
    return choose_columns(Table(grid, header, options, (table, table.rows[first])))


def _units(columns: Columns, measure: int, others: list[int]) -> Indices | None:
    """Each row's unit. Names count only if codes fall short, since their spelling may vary."""
    table, (codes, labels) = columns.table, columns.table.coded(measure)
    known = np.array([bool(_role(_tiers(label))) for label in labels])[codes]
    chosen = [*map(table.find, [*table.options.keep, *table.options.drop])]
    fewest = ("id", "year", *BREAKDOWNS) if columns.of("id") else TEXTS
    for roles in (fewest, (*TEXTS, *BREAKDOWNS)):
        if keys := [at for at in others if at in (*columns.of(*roles), *chosen)]:
            cells = pd.DataFrame({at: table.coded(at)[0] for at in keys})
            unit = cells.groupby(keys, sort=False).ngroup().to_numpy()
            if pd.Index((unit * len(labels) + codes)[known]).is_unique:
                return np.asarray(unit, dtype=np.intp)
    return None
