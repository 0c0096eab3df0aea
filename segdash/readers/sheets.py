"""Chooses, among a workbook's sheets, those that hold the schools or tracts."""

import re
from collections.abc import Sequence
from dataclasses import replace

from segdash.errors import InputError
from segdash.readers.columns import Columns
from segdash.readers.report import AmbiguityError
from segdash.readers.requirements import lack
from segdash.readers.table import Table
from segdash.readers.unit_table import UnitTable
from segdash.readers.years import mentions
from segdash.text import plain

_OF_UNITS = re.compile(r"school|campus|building|tract", re.IGNORECASE)
_OF_OTHERS = re.compile(
    r"district|state|count(y|ies)|city|borough|network|region|summary|total|note|staff|teacher",
    re.IGNORECASE,
)


def named_sheet(tables: Sequence[Table]) -> Sequence[Table]:
    """Only the sheet that the options name, if they name one."""
    wanted, names = tables[0].options.sheet, [table.grid.sheet or "" for table in tables]
    if wanted is None or not any(names):
        return tables
    exact = [table for table in tables if table.grid.sheet == wanted]
    if near := exact or [
        table for table in tables if plain(table.grid.sheet or "") == plain(wanted)
    ]:
        return near[:1]
    raise InputError(
        f'{tables[0].grid.source} has no sheet "{wanted}". Give --sheet one of: {"; ".join(names)}.'
    )


def likeliest_sheets(sheets: Sequence[Columns]) -> list[Columns]:
    """The sheets that are tied as the most like a list of schools or tracts."""

    def merit(columns: Columns) -> tuple[int, ...]:
        if lack(columns):
            return (0, columns.has_races, len(columns.meanings), len(columns.table))
        name = columns.table.grid.sheet or ""
        of_others = _OF_OTHERS.search(name) and not _OF_UNITS.search(name)
        counted = any(columns.meanings[at].unit != "percent" for at in columns.of("white", "group"))
        return (1, bool(columns.of("id", "name")), not of_others, counted, bool(columns.of("id")))

    merits = [merit(columns) for columns in sheets]
    best = [columns for columns, own in zip(sheets, merits, strict=True) if own == max(merits)]
    if not max(merits)[0]:
        return best[:1]
    passed = [
        sheet
        for columns in sheets
        if (sheet := columns.table.grid.sheet or "")
        and columns not in best
        and (mentions(sheet) or (columns.has_races and columns.of("id", "name")))
    ]
    if passed:
        table = best[0].table
        note = f"These sheets are not read, unless --sheet names one: {'; '.join(passed)}."
        grid = replace(table.grid, notes=(*table.grid.notes, note))
        best[0] = replace(best[0], table=replace(table, grid=grid))
    return best


def refuse_rivals(sheets: Sequence[UnitTable]) -> None:
    """Sheets are stacked if they hold different years or different units, and never otherwise."""
    seen: set[tuple[str, int]] = set()
    for sheet in sheets:
        pairs = set(zip(sheet.ids[sheet.frame["unit"]], sheet.frame["year"], strict=True))
        if seen & pairs:
            raise which_sheet(sheet.report.source, [each.report.sheet or "" for each in sheets])
        seen |= pairs


def which_sheet(source: str, names: Sequence[str]) -> AmbiguityError:
    return AmbiguityError(
        f"{source} has {len(names)} sheets that count the same schools or tracts. Give --sheet "
        f"one of: {'; '.join(names)}.",
        "sheet",
        names,
    )
