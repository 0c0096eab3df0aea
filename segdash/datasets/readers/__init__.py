"""Files in, a `Dataset` out."""

import re
from collections.abc import Sequence
from pathlib import Path

import pandas as pd

from segdash.datasets.dataset import Dataset
from segdash.datasets.panel import Provenance
from segdash.datasets.tidy import from_table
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


def read_dataset(paths: Sequence[Path]) -> Dataset:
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
    return Dataset(name, paths[0].stem, **{panel.kind: panel})
