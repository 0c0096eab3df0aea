"""Chooses, among a workbook's sheets, those that hold the data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from segdash.errors import InputError
from segdash.readers.formats.grid import Grid
from segdash.readers.headings.columns import Columns, choose_columns
from segdash.readers.headings.further_sheets import with_further_sheets
from segdash.readers.headings.headed_table import Table, headed
from segdash.readers.headings.likely_races import likely_races
from segdash.readers.headings.measures import with_measures_spread
from segdash.readers.headings.movement_layouts import LAYOUTS, Layout, layout_of
from segdash.readers.headings.parser import is_known
from segdash.readers.headings.requirements import missing_column
from segdash.readers.options import ReadOptions
from segdash.text import plain

_OF_UNITS = re.compile(r"school|campus|building|tract", re.IGNORECASE)
_OF_OTHERS = re.compile(
    r"district|state|count(y|ies)|city|borough|network|region|summary|total|note|staff|teacher",
    re.IGNORECASE,
)


@dataclass(frozen=True, eq=False)
class Sheets:
    """The `names` of all a file's sheets, and those to be read: as `units`, or as `movement`."""

    names: tuple[str, ...]
    units: Sequence[Columns]
    movement: Sequence[tuple[Layout, Table]]

    @property
    def tables(self) -> list[Table]:
        return [*(columns.table for columns in self.units), *(table for _, table in self.movement)]


def choose_sheets(grids: Sequence[Grid], options: ReadOptions) -> Sheets:
    words = {word for layout in LAYOUTS for word in layout.words}
    words |= {heading.lower() for heading in options.columns}

    def known(cell: str) -> bool:
        return cell.lower() in words or is_known(cell)

    units, movement = [], []
    for table in _named_sheet([headed(grid, options, known) for grid in grids]):
        if layout := layout_of(table):
            movement.append((layout, table))
        else:
            units.append(with_measures_spread(choose_columns(table)))
    units = _likeliest_sheets(units) if units else []
    names = tuple(grid.sheet for grid in grids if grid.sheet is not None)
    units = [each for each in units if not (movement and missing_column(each))]
    return Sheets(names, units, movement)


def _named_sheet(tables: Sequence[Table]) -> Sequence[Table]:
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


def _likeliest_sheets(sheets: Sequence[Columns]) -> list[Columns]:
    """The sheets that are tied as the most like a list of schools or tracts."""

    def merit(columns: Columns) -> tuple[int, ...]:
        if missing_column(columns):
            likely = columns.has_races or likely_races(columns) is not None
            return (0, columns.has_races, likely, len(columns.meanings), len(columns.table))
        name = columns.table.grid.sheet or ""
        of_others = _OF_OTHERS.search(name) and not _OF_UNITS.search(name)
        counted = any(columns.meanings[at].unit != "percent" for at in columns.of("white", "group"))
        return (1, bool(columns.of("id", "name")), not of_others, counted, bool(columns.of("id")))

    merits = [merit(columns) for columns in sheets]
    best = [columns for columns, own in zip(sheets, merits, strict=True) if own == max(merits)]
    if not max(merits)[0]:
        return best[:1]
    return with_further_sheets(best, sheets)
