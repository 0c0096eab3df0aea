"""Homes and attendance zones: read apart from the schools, and then checked against them."""

import gc
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import reduce
from os import PathLike
from pathlib import Path
from typing import TypeAlias, TypeVar

from segdash.errors import InputError
from segdash.panels import Dataset
from segdash.readers.headings.headed_table import Table
from segdash.readers.homes.matching import rematched
from segdash.readers.homes.recognition import likely_kind
from segdash.readers.homes.small_areas import Areas, beside_schools, read_areas, recounted
from segdash.readers.homes.zones import ZoneLayer, attendance_of, read_zones
from segdash.readers.options import ReadOptions
from segdash.readers.report import AmbiguityError, FileReport

Files: TypeAlias = str | PathLike[str] | Sequence[str | PathLike[str]] | None
_Read = TypeVar("_Read")

_SHARED = {"columns", "codes", "accept", "missing", "skip_bad_rows", "homes_year"}


@dataclass(frozen=True)
class Layers:
    """Homes and zones that have been read, and wait for their schools."""

    areas: Areas | None = None
    zones: Sequence[ZoneLayer] = ()

    @property
    def tables(self) -> list[Table]:
        return [*(self.areas.tables if self.areas else ()), *(each.table for each in self.zones)]


def read_layers(homes: Files, zones: Files, options: ReadOptions, *, alone: bool) -> Layers:
    """Unless they are read `alone`, the options that suit one file are left to the schools'."""
    own = options if alone else ReadOptions(**options.model_dump(include=_SHARED))

    def read(reader: Callable[[list[Path], ReadOptions], _Read], files: Files) -> _Read | None:
        if not files:
            return None
        paths = [Path(files)] if isinstance(files, str | PathLike) else list(map(Path, files))
        try:
            return reader(paths, own)
        except AmbiguityError as question:
            if files is homes and zones and likely_kind(paths[0], paths) == "attendance":
                raise InputError(
                    f"{paths[0].name} was given as the homes, but it seems to hold attendance "
                    "zones. Swap the two files."
                ) from None
            if not (answer := getattr(options, question.option, None)):
                raise
            return reader(paths, own.updated(**{question.option: answer}))

    # Shapes are millions of small lists, and searching them for cycles would take half the time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        areas = read(read_areas, homes)
        doubts = [doubt for report in areas.reports for doubt in report.doubts] if areas else []
        # A row that the user drops is one of the homes' only if they raised a doubt about it.
        answers = [at for doubt in doubts for at in doubt.answers if at.option == "drop"]
        if dropped := [at for at in answers if at.value in options.drop.get(at.heading, ())]:
            own = reduce(ReadOptions.taking, dropped, own)
            areas = read(read_areas, homes)
        return Layers(areas, read(read_zones, zones) or ())
    finally:
        if collecting:
            gc.enable()


def with_layers(
    dataset: Dataset, layers: Layers, options: ReadOptions
) -> tuple[Dataset, tuple[FileReport, ...]]:
    """The dataset with these homes and zones in place of its own, and a report on each file.

    What `options` say of zones' schools, or of whom homes count, applies to its own as well.
    """
    if not (layers.tables or options.matches or options.homes_count):
        return dataset, ()
    if (schools := dataset.schools) is None:
        raise InputError(
            "Homes and attendance zones belong to schools, and there are none here. Give a file "
            "of schools with them, or add them to a dataset that has schools."
        )
    reports: list[FileReport] = []
    if layers.areas:
        homes, reports = beside_schools(layers.areas, schools, options.homes_count)
        dataset = replace(dataset, homes=homes)
    elif options.homes_count:
        dataset = replace(dataset, homes=recounted(dataset.homes, options.homes_count))
    if layers.zones:
        attendance, of_zones = attendance_of(layers.zones, schools.units, options.matches)
        dataset, reports = replace(dataset, attendance=attendance), [*reports, *of_zones]
    elif options.matches:
        attendance = rematched(dataset.attendance, schools.units, options.matches)
        dataset = replace(dataset, attendance=attendance)
    return dataset, tuple(reports)
