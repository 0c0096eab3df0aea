"""Stage 2, headings: finds each grid's header, what its columns hold, and which sheets to read."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from segdash.errors import InputError
from segdash.readers import limits
from segdash.readers.formats import OpenFile
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.headed_table import Table
from segdash.readers.headings.likely_races import likely_races
from segdash.readers.headings.movement_layouts import Layout
from segdash.readers.headings.requirements import missing_column
from segdash.readers.headings.sheets import Sheets, choose_sheets
from segdash.readers.options import ReadOptions
from segdash.readers.report import WARNING


class Tables(NamedTuple):
    """`units` are the tables of schools or tracts, by file. `notes` name the files passed over."""

    units: list[Sequence[Columns]]
    movement: list[tuple[Layout, Table]]
    notes: list[str]


def read_headings(
    sources: Iterable[Iterable[OpenFile]], options: ReadOptions, beside: Sequence[Table] = ()
) -> Tables:
    """Each of `sources` is the files of one path: itself, or the members of its archive.

    The options may also name headings of the tables that are read `beside` these.
    """
    notes: list[str] = []
    files = [sheets for source in sources for sheets in data_files(source, options, notes)]
    limits.within(limits.MAX_FILES, len(files), "files", "The files together")
    tables = [table for sheets in files for table in sheets.tables]
    tables += [table.origin[0] for table in tables if table.origin]
    _refuse_unknown_headings([*tables, *beside], options)
    notes += _idle_drops([*tables, *beside], options)
    movement = [pair for sheets in files for pair in sheets.movement]
    return Tables([sheets.units for sheets in files], movement, notes)


def data_files(
    source: Iterable[OpenFile], options: ReadOptions, notes: list[str]
) -> Iterator[Sheets]:
    """An archive also holds codebooks, which are passed over if it has any data."""
    usable, passed = False, []
    for file in source:
        sheets = choose_sheets(file.grids, options)
        if file.archived and sheets.units and _is_codebook(sheets.units[0]):
            passed.append(sheets)
        else:
            usable = True
            yield sheets
    if usable:
        notes += [_passed_over(each.units[0]) for each in passed]
    else:
        yield max(passed, key=lambda sheets: _promise(sheets.units[0]))


def _passed_over(columns: Columns) -> str:
    return f"Passed over {likely_races(columns) or f'{columns.table.grid.source}: no race counts.'}"


def _promise(columns: Columns) -> tuple[bool, bool, int]:
    """Of files that cannot be read, the one to explain is the most like a table of data."""
    question = likely_races(columns)
    return bool(question and question.key == "white"), bool(question), len(columns.meanings)


def _is_codebook(columns: Columns) -> bool:
    return not columns.has_races and missing_column(columns) is not None


def _named(options: ReadOptions) -> list[str]:
    used = [heading for heading, role in options.columns.items() if role != "ignore"]
    return [*used, *options.amenities, *options.keep, *options.drop]


def _refuse_unknown_headings(tables: Sequence[Table], options: ReadOptions) -> None:
    for heading in _named(options):
        if all(
            table.find(heading) is None or heading not in _named(table.options) for table in tables
        ):
            raise InputError(
                f'{tables[0].grid.where} has no column "{heading}". Name one of: '
                f"{'; '.join(tables[0].headings[:40])}."
            )


def _idle_drops(tables: Sequence[Table], options: ReadOptions) -> list[str]:
    """No error, since a saved mapping may name a row that this year's file no longer has."""
    return [
        f'{WARNING}no row has "{value}" under "{heading}", so none is left out for that.'
        for heading, values in options.drop.items()
        for value in values
        if not any(table.having(heading, value).any() for table in tables)
    ]
