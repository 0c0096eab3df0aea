"""Files in, a `Dataset` out."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from segdash.datasets.dataset import Dataset
from segdash.datasets.panel import Provenance
from segdash.datasets.readers.options import ReadOptions
from segdash.datasets.readers.report import FileReport, Preview
from segdash.datasets.readers.roles import ROLES
from segdash.datasets.readers.selection import select
from segdash.datasets.tidy import from_table, to_table
from segdash.errors import InputError

_SPELLINGS = {
    "cds": "id",
    "geoid": "id",
    "schoolname": "name",
    "districtname": "district",
    "soc": "level",
    "latitude": "lat",
    "longitude": "lon",
    "mean_yrs_teach": "experience",
}
_PERCENTAGES = {
    "pct_frpm": "lunch",
    "pct_master_plus": "masters",
    "pct_el_total": "english_learners",
}


def _read_plain(paths: Sequence[Path]) -> Dataset:
    """Read plain CSV files of one kind, with a row per unit and year."""
    try:
        table = pd.concat([pd.read_csv(path, dtype=str) for path in paths])
    except (OSError, ValueError) as error:
        raise InputError(
            f"Cannot read the file: {error}. Give a CSV file with a header."
        ) from error
    table.columns = table.columns.str.lower()
    is_tracts = "geoid" in table
    table = table.rename(columns=_SPELLINGS)
    amenities = ["experience"] if "experience" in table else []
    for column, key in _PERCENTAGES.items():
        if column in table:
            table[key] = pd.to_numeric(table[column]) / 100
            amenities.append(key)
    panel = from_table(
        table,
        "tracts" if is_tracts else "schools",
        extras=[key for key in ("black", "hispanic", "asian") if key in table],
        amenities=amenities,
        provenance=Provenance(sources=tuple(path.name for path in paths)),
    )
    name = re.sub(r"[^a-z0-9]+", "-", paths[0].stem.lower())
    return Dataset(name, paths[0].stem, **{panel.kind: panel})  # type: ignore[arg-type]


@dataclass(frozen=True)
class Reading:
    """A dataset, and a report on each table that went into it."""

    dataset: Dataset
    reports: tuple[FileReport, ...]


def read_files(paths: Sequence[Path], options: ReadOptions | None = None) -> Reading:
    """Read files as one dataset, cut and grouped as `options` ask."""
    dataset = _read_plain(paths)
    panel = dataset.panels[0]
    table = to_table(panel)
    sums = table.groupby("year")[["total", "white"]].sum()
    report = FileReport(
        source=paths[0].name,
        kind=panel.kind,
        rows=len(table),
        units=len(panel.units),
        totals=sums.to_dict("index"),
    )
    return Reading(select(dataset, options or ReadOptions()), (report,))


def read_dataset(paths: Sequence[Path], options: ReadOptions | None = None) -> Dataset:
    """The dataset of `read_files`, without the reports."""
    return read_files(paths, options).dataset


def preview(path: Path, options: ReadOptions | None = None, rows: int = 10) -> tuple[Preview, ...]:
    """The headings and first rows of a file, or of each in an archive, whatever their roles."""
    top = pd.read_csv(path, dtype=str, nrows=rows, keep_default_na=False)
    roles = [_SPELLINGS.get(heading.lower(), heading.lower()) for heading in top.columns]
    return (
        Preview(
            source=path.name,
            headings=tuple(top.columns),
            roles=[role if role in ROLES else "ignore" for role in roles],
            rows=top.to_numpy().tolist(),
        ),
    )
