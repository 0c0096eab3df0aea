"""The steps from files to a `Dataset`. Each file takes each step once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from segdash.errors import InputError
from segdash.panels import Dataset
from segdash.panels.merging import Disputes
from segdash.readers import limits
from segdash.readers.assembly import assemble
from segdash.readers.assembly.cuts import select
from segdash.readers.assembly.growth import grown
from segdash.readers.assembly.joins import read_further
from segdash.readers.cells import read_cells
from segdash.readers.formats import read_sources
from segdash.readers.headings import read_headings
from segdash.readers.headings.columns import Columns
from segdash.readers.headings.further_tables import set_apart
from segdash.readers.homes import Layers, with_layers
from segdash.readers.movement_rows import read_movement
from segdash.readers.options import ReadOptions
from segdash.readers.report import WARNING, FileReport
from segdash.readers.rows import read_rows


@dataclass(frozen=True)
class Reading:
    """A dataset, and a report on each table that went into it.

    `further` are the tables of further columns that wait to be joined to a stored dataset.
    """

    dataset: Dataset
    reports: tuple[FileReport, ...]
    further: Sequence[Columns] = ()


@limits.enough_memory("reading the data")
def read_files(
    paths: Sequence[Path],
    options: ReadOptions | None = None,
    *,
    adding: bool = False,
    layers: Layers | None = None,
) -> Reading:
    """Read files as one dataset, cut and grouped as `options` ask.

    Further columns and `layers` are joined to it, unless the files are for `adding` to another.
    """
    options, layers = options or ReadOptions(), layers or Layers()
    if options.kind in ("homes", "attendance"):
        raise InputError("Homes and attendance zones are given apart. Pass --homes or --zones.")
    _check_count(paths)
    files = read_sources(paths, options.encoding)
    unit_tables, movement_tables, notes = read_headings(files, options, layers.tables)
    unit_tables, further = set_apart(unit_tables, adding)
    movement, movement_reports = read_movement(movement_tables)
    cells = read_cells(unit_tables)
    units = read_rows(cells, options)
    # The cells as text take more room than everything made from them.
    del unit_tables, movement_tables, cells
    reports = (*movement_reports, *_by_kind([each.report for each in units]))
    reading = Reading(assemble(paths, units, movement, notes), reports, further)
    if not adding:
        reading = _joined(reading)
        dataset, of_layers = with_layers(reading.dataset, layers, options)
        reading = Reading(dataset, (*reading.reports, *of_layers))
    return replace(reading, dataset=select(reading.dataset, options)) if reports else reading


def read_dataset(paths: Sequence[Path], options: ReadOptions | None = None) -> Dataset:
    """The dataset of `read_files`, without the reports."""
    return read_files(paths, options).dataset


def _joined(reading: Reading) -> Reading:
    dataset, reports = reading.dataset, list(reading.reports)
    for columns in reading.further:
        incoming, report = read_further(columns, dataset, alone=False)
        dataset, addition = grown(dataset, incoming, disputes := Disputes(), take_new=False)
        notes = list(addition.sentences)
        if disputes.count:
            notes.append(
                f"{WARNING}values that differ from another file’s are not used: "
                f"{disputes.count:,}. {disputes.sample[0]}"
            )
        reports.append(report.model_copy(update={"notes": (*notes, *report.notes)}))
    return Reading(dataset, tuple(reports))


def _check_count(paths: Sequence[Path]) -> None:
    if not paths:
        raise InputError("No file was given. Give a file of schools or tracts.")
    limits.within(limits.MAX_FILES, len(paths), "files", "The files together")


def _by_kind(reports: list[FileReport]) -> list[FileReport]:
    """Those of the first file's kind come first."""
    return sorted(reports, key=lambda report: report.kind != reports[0].kind)
