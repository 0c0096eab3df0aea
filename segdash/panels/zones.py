"""School attendance zones: who lives in each, and how its school scores."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from segdash.arrays import Counts, Floats, Indices, Mask, Shares, frozen, ratio
from segdash.errors import InputError
from segdash.panels.fingerprint import digest
from segdash.panels.labels import level_labels
from segdash.panels.panel import Panel, Provenance
from segdash.panels.row_checks import CheckedRows, Locate, arranged
from segdash.panels.tidy_table import to_table

COLUMNS = ("id", "year", "total", "white")
MAX_ZONES = 2_000
"""Zones of one school level. A family chooses among them all, so they are one district's."""


@dataclass(frozen=True, eq=False)
class Zones:
    """Build one with `zones_from_table`, which validates it.

    `counts` is [year, group, zone], white then minority, and zero in a year without the zone.
    `achievement` is [year, zone]. `level` is each zone's position in `levels`; an id may recur
    at another level.
    """

    ids: tuple[str, ...]
    level: Indices
    levels: tuple[str, ...]
    years: tuple[int, ...]
    counts: Counts
    achievement: Floats | None
    provenance: Provenance = field(default_factory=Provenance)

    kind = "zones"

    def __post_init__(self) -> None:
        for values in (self.level, self.counts, self.achievement):
            if values is not None:
                frozen(values)

    def __repr__(self) -> str:
        return f"<Zones: {self.contents}>"

    @property
    def contents(self) -> str:
        return f"{len(self.ids):,} zones, {self.years[0]} to {self.years[-1]}"

    @cached_property
    def present(self) -> Mask:
        """Whether anyone lived in a zone, [year, zone]."""
        return frozen(self.counts[:, 0] + self.counts[:, 1] > 0)

    @cached_property
    def shares(self) -> Shares:
        """The minority share, [year, zone]; NaN where a zone is not present."""
        return frozen(ratio(self.counts[:, 1], self.counts.sum(axis=1)))

    @cached_property
    def fingerprint(self) -> str:
        scores = () if self.achievement is None else (self.achievement,)
        return digest((self.ids, self.levels, self.years), self.level, self.counts, *scores)

    def totals(self) -> dict[int, dict[str, float | None]]:
        sums = zip(self.years, self.counts.sum(axis=-1).tolist(), strict=True)
        return {year: {"total": white + rest, "white": white} for year, (white, rest) in sums}

    def to_table(self) -> pd.DataFrame:
        """The inverse of `zones_from_table`."""
        zone, period = np.nonzero(self.present.T)
        white, minority = self.counts[period, :, zone].T
        ids, years = np.array(self.ids)[zone], np.array(self.years)[period]
        table = pd.DataFrame({"id": ids, "year": years, "total": white + minority, "white": white})
        if self.achievement is not None:
            table["achievement"] = self.achievement[period, zone]
        if any(self.levels):
            table["level"] = np.array(self.levels)[self.level[zone]]
        return table


def zones_from_table(
    table: pd.DataFrame, *, provenance: Provenance | None = None, locate: Locate | None = None
) -> Zones:
    """Check a table of attendance zones' students, for `estimate_moves`.

    Parameters
    ----------
    table : DataFrame
        A row for each `id` and `year`, with `total`, `white`, and any `achievement` and `level`.
    provenance : Provenance, optional
        Where the data came from.
    locate : callable, optional
        Given a row's position, it returns what an error calls that row.

    Returns
    -------
    Zones
        The `zones` of a `Dataset`.

    Examples
    --------
    >>> rows = pd.DataFrame({"id": ["a", "b"], "year": 2024, "total": 400, "white": [300, 100]})
    >>> segdash.zones_from_table(rows).shares.tolist()
    [[0.25, 0.75]]
    """
    rows = CheckedRows(table, locate)
    rows.require("zones", COLUMNS)
    codes, names = rows.labels("id")
    ids = sorted(names)
    level, levels = level_labels(rows)
    keys, zone = np.unique(level * len(ids) + arranged(codes, names, ids), return_inverse=True)
    if (most := np.bincount(keys // len(ids)).max()) > MAX_ZONES:
        raise InputError(
            f"{most:,} zones of one school level is past the limit of {MAX_ZONES:,}. "
            "Keep the zones of one district."
        )
    years, period = np.unique(rows.years(), return_inverse=True)
    rows.refuse_repeats(period * len(keys) + zone, "zone and year")
    total, white, score = rows.counts("total"), rows.counts("white"), rows.numbers("achievement")
    rows.refuse(np.isnan(total + white), "total or white is missing")
    rows.refuse(white > total, "white exceeds the total")
    scored = bool(np.isfinite(score).any())
    rows.refuse(np.isnan(score) & (total > 0) & scored, "achievement is missing")
    if not total.any():
        raise InputError("Every zone's total is zero. Check the column that holds the totals.")

    def spread(values: Floats) -> Floats:
        grid = np.zeros((len(years), len(keys)))
        grid[period, zone] = np.where(total > 0, values, 0)
        return grid

    return Zones(
        ids=tuple(ids[key] for key in keys % len(ids)),
        level=keys // len(ids),
        levels=levels,
        years=tuple(years.tolist()),
        counts=np.stack([spread(white), spread(total - white)], axis=1),
        achievement=spread(score) if scored else None,
        provenance=provenance or Provenance(),
    )


def zones_from_panel(panel: Panel) -> Zones:
    """Schools as their own zones, with their test scores if they have any."""
    table = to_table(panel).dropna(subset="total")
    if "achievement" not in table:
        table = table.rename(columns={"score": "achievement"})

    def place(row: int) -> str:
        return f"Zone {table['id'].iloc[row]}, year {table['year'].iloc[row]}"

    return zones_from_table(table, provenance=panel.provenance, locate=place)
