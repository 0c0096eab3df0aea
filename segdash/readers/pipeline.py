"""The steps from files to a `Dataset`. Each file takes each step once."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from segdash.errors import InputError
from segdash.panels import Dataset
from segdash.readers import limits
from segdash.readers.assembly import assemble
from segdash.readers.assembly.cuts import select
from segdash.readers.cells import read_cells
from segdash.readers.formats import read_sources
from segdash.readers.headings import read_headings
from segdash.readers.movement_rows import read_movement
from segdash.readers.options import ReadOptions
from segdash.readers.report import FileReport
from segdash.readers.rows import read_rows


@dataclass(frozen=True)
class Reading:
    """A dataset, and a report on each table that went into it."""

    dataset: Dataset
    reports: tuple[FileReport, ...]


@limits.enough_memory("reading the data")
def read_files(paths: Sequence[Path], options: ReadOptions | None = None) -> Reading:
    """Read files as one dataset, cut and grouped as `options` ask."""
    options = options or ReadOptions()
    _check_count(paths)
    files = read_sources(paths, options.encoding)
    unit_tables, movement_tables, notes = read_headings(files, options)
    movement, movement_reports = read_movement(movement_tables)
    cells = read_cells(unit_tables)
    units = read_rows(cells, options)
    # The cells as text take more room than everything made from them.
    del unit_tables, movement_tables, cells
    dataset = select(assemble(paths, units, movement, notes), options)
    return Reading(dataset, (*movement_reports, *_by_kind([each.report for each in units])))


def read_dataset(paths: Sequence[Path], options: ReadOptions | None = None) -> Dataset:
    """The dataset of `read_files`, without the reports."""
    return read_files(paths, options).dataset


def _check_count(paths: Sequence[Path]) -> None:
    if not paths:
        raise InputError("No file was given. Give a file of schools or tracts.")
    limits.within(limits.MAX_FILES, len(paths), "files", "The files together")


def _by_kind(reports: list[FileReport]) -> list[FileReport]:
    """Those of the first file's kind come first."""
    return sorted(reports, key=lambda report: report.kind != reports[0].kind)
