"""Files in, a `Dataset` out."""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from segdash.errors import InputError
from segdash.panels.dataset import Dataset
from segdash.readers import limits
from segdash.readers.columns import Columns, choose_columns, role_name
from segdash.readers.formats import File, unpack
from segdash.readers.headings import is_known
from segdash.readers.kinds import OTHER_KINDS
from segdash.readers.layout import Layout
from segdash.readers.movement import is_personal
from segdash.readers.options import ReadOptions
from segdash.readers.report import FileReport, Preview
from segdash.readers.requirements import lack
from segdash.readers.selection import select
from segdash.readers.sheets import likeliest_sheets, named_sheet, refuse_rivals
from segdash.readers.stacking import stack
from segdash.readers.table import Table, read_tables
from segdash.readers.unit_table import UnitTable, read_units
from segdash.text import plain


@dataclass(frozen=True)
class Reading:
    """A dataset, and a report on each table that went into it."""

    dataset: Dataset
    reports: tuple[FileReport, ...]


@dataclass(frozen=True, eq=False)
class _Found:
    """The tables to be read from one file, and the names of all its sheets."""

    sheets: tuple[str, ...]
    units: Sequence[Columns] = ()
    others: Sequence[tuple[Layout, Table]] = ()

    @property
    def tables(self) -> list[Table]:
        return [*(columns.table for columns in self.units), *(table for _, table in self.others)]


def read_files(paths: Sequence[Path], options: ReadOptions | None = None) -> Reading:
    """Read files as one dataset, cut and grouped as `options` ask."""
    options = options or ReadOptions()
    if not paths:
        raise InputError("No file was given. Give a file of schools or tracts.")
    limits.within(limits.MAX_FILES, len(paths), "files", "The files together")
    notes: list[str] = []
    files = [found for path in paths for found in _find(path, options, notes)]
    limits.within(limits.MAX_FILES, len(files), "files", "The files together")
    _refuse_unknown_headings([table for found in files for table in found.tables], options)

    contents: dict[str, Any] = {}
    reports: list[FileReport] = []
    for layout in OTHER_KINDS:
        if tables := [table for found in files for own, table in found.others if own is layout]:
            contents[layout.kind], told = layout.read(tables)
            reports += told
    by_kind = _read_units(files)
    # The cells as text take more room than everything made from them.
    del files
    for kind, parts in by_kind.items():
        contents[kind] = stack(parts, notes)
        reports += [part.report for part in parts]
    title = _title(paths)
    dataset = Dataset(plain(title).replace(" ", "-") or "data", title, **contents)
    return Reading(select(dataset, options), tuple(reports))


def read_dataset(paths: Sequence[Path], options: ReadOptions | None = None) -> Dataset:
    """The dataset of `read_files`, without the reports."""
    return read_files(paths, options).dataset


def preview(path: Path, options: ReadOptions | None = None, rows: int = 10) -> tuple[Preview, ...]:
    """The headings and first rows of a file, or of each in an archive, whatever their roles.

    No row of families' records is shown.
    """
    previews = []
    for found in _find(path, options or ReadOptions(), []):
        table = found.tables[0]
        meanings = found.units[0].meanings if found.units else {}
        roles = {at: role_name(meaning) for at, meaning in meanings.items()}
        if not found.units:
            roles = {at: role for role, at in found.others[0][0].columns(table).items()}
        columns = range(len(table.headings))
        shown = 0 if is_personal(table) else rows
        previews.append(
            Preview(
                source=table.grid.source,
                sheet=table.grid.sheet,
                sheets=found.sheets,
                headings=table.headings,
                roles=[roles.get(at, "ignore") for at in columns],
                rows=list(zip(*(table.text(at, shown) for at in columns), strict=True)),
            )
        )
    return tuple(previews)


def _find(path: Path, options: ReadOptions, notes: list[str]) -> Iterator[_Found]:
    """An archive also holds notes and codebooks, which are passed over if it has any data."""
    usable, passed = 0, []
    for file in unpack(path):
        if file.archived and _is_prose(file):
            continue
        found = _open(file, options)
        if file.archived and found.units and not found.units[0].has_races and lack(found.units[0]):
            passed.append(found)
        else:
            usable += 1
            yield found
    if usable:
        notes += [f"Passed over {each.tables[0].grid.source}: no race counts." for each in passed]
    elif passed:
        yield max(passed, key=lambda found: len(found.units[0].meanings))
    else:
        raise InputError(f"{path.name} holds only notes and empty files. Give one with a table.")


def _is_prose(file: File) -> bool:
    named = re.search(r"(readme|notes|licen[cs]e)[^/]*\.txt$", file.source, re.IGNORECASE)
    return bool(named) or not file.data.strip()


def _open(file: File, options: ReadOptions) -> _Found:
    words = {word for layout in OTHER_KINDS for word in layout.words}
    words |= {heading.lower() for heading in options.columns}
    tables = read_tables(file, options, lambda cell: cell.lower() in words or is_known(cell))
    names = tuple(table.grid.sheet for table in tables if table.grid.sheet is not None)
    units, others = [], []
    for table in named_sheet(tables):
        if layout := _other_kind(table):
            others.append((layout, table))
        else:
            units.append(choose_columns(table))
    units = likeliest_sheets(units) if units else []
    return _Found(names, [each for each in units if not (others and lack(each))], others)


def _other_kind(table: Table) -> Layout | None:
    kind = table.options.kind
    fitting = (each for each in OTHER_KINDS if (each.kind == kind if kind else each.fits(table)))
    return next(fitting, None)


def _refuse_unknown_headings(tables: Sequence[Table], options: ReadOptions) -> None:
    used = [heading for heading, role in options.columns.items() if role != "ignore"]
    for heading in (*used, *options.amenities, *options.keep):
        if all(table.find(heading) is None for table in tables):
            raise InputError(
                f'{tables[0].grid.where} has no column "{heading}". Name one of: '
                f"{'; '.join(tables[0].headings[:40])}."
            )


def _read_units(files: Sequence[_Found]) -> dict[str, list[UnitTable]]:
    alone = sum(len(found.units) for found in files) == 1
    read = [[(each, read_units(each, alone)) for each in found.units] for found in files]
    for sheets in read:
        if len(sheets) > 1:
            refuse_rivals([table for _, table in sheets])
    pairs = [pair for sheets in read for pair in sheets]
    qualified = {table.kind for _, table in pairs if table.qualified}
    by_kind: dict[str, list[UnitTable]] = defaultdict(list)
    for columns, table in pairs:
        # Ids must be made in the same way in every year's file.
        again = table.kind in qualified and not table.qualified
        by_kind[table.kind].append(read_units(columns, alone, qualify=True) if again else table)
    return by_kind


def _title(paths: Sequence[Path]) -> str:
    """What the files' names begin with, or else the first of them."""
    stems = [os.fsencode(path.stem).decode(errors="replace") for path in paths]
    start = os.path.commonprefix(stems)  # noqa: RUF071 (these are names, not paths)
    shared = re.sub(r"[\W\d_]+$", "", start)
    return shared if len(stems) > 1 and len(shared) > 3 else stems[0]
