"""Who lives in, enters and stays in each neighborhood, period by period."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import pandas as pd

from segdash.arrays import Counts, Shares, frozen
from segdash.panels.fingerprint import digest
from segdash.panels.panel import Provenance
from segdash.panels.units import Units

OUTSIDE = "outside"
"""The id whose inflow is that of the outside option: everywhere but the city."""


@dataclass(frozen=True, eq=False)
class Flows:
    """Build one with `flows_from_table`, which validates it.

    `counts`, `inflows` and `stayers` are [period, group, unit]: the households there when a period
    ends, those who moved into a home there during it, and those of the period before who did not
    move. `outside` is [period, group]. `periods` run without a gap, as "2004-11" or as "2004".
    """

    units: Units
    periods: tuple[str, ...]
    groups: tuple[str, ...]
    counts: Counts
    inflows: Counts
    stayers: Counts
    outside: Counts
    provenance: Provenance = field(default_factory=Provenance)

    kind = "flows"

    def __post_init__(self) -> None:
        for values in (self.counts, self.inflows, self.stayers, self.outside):
            frozen(values)

    def __repr__(self) -> str:
        return f"<Flows of {self.contents}>"

    @property
    def contents(self) -> str:
        return f"{len(self.units):,} neighborhoods, {self.periods[0]} to {self.periods[-1]}"

    @property
    def periods_a_year(self) -> int:
        return 12 if "-" in self.periods[0] else 1

    @cached_property
    def period_years(self) -> tuple[int, ...]:
        """The year of each period."""
        return tuple(int(period[:4]) for period in self.periods)

    @property
    def years(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(self.period_years))

    @cached_property
    def shares(self) -> Shares:
        """Each group's share, [period, group, unit]; zero where nobody lives."""
        totals = self.counts.sum(axis=1, keepdims=True)
        return frozen(self.counts / np.where(totals > 0, totals, 1))

    @cached_property
    def fingerprint(self) -> str:
        labels = (self.units.ids, self.periods, self.groups)
        return digest(labels, self.counts, self.inflows, self.stayers, self.outside)

    def totals(self) -> dict[int, dict[str, float | None]]:
        """The count of everyone and of each group, in the last period of each year."""
        sums = dict(zip(self.period_years, self.counts.sum(axis=-1).tolist(), strict=True))
        return {
            year: {"total": sum(counts), **dict(zip(self.groups, counts, strict=True))}
            for year, counts in sums.items()
        }

    def to_table(self) -> pd.DataFrame:
        """The inverse of `flows_from_table`."""
        period, group, unit = np.indices(self.counts.shape).reshape(3, -1)
        inside = {
            "id": np.array(self.units.ids)[unit],
            "period": np.array(self.periods)[period],
            "group": np.array(self.groups)[group],
            "count": self.counts.ravel(),
            "inflow": self.inflows.ravel(),
            "stayers": self.stayers.ravel(),
            "name": np.array(self.units.names)[unit],
            "lat": self.units.lat[unit],
            "lon": self.units.lon[unit],
        }
        outside = {key: inside[key][unit == 0] for key in ("period", "group")}
        rows = [inside, {"id": OUTSIDE, **outside, "inflow": self.outside.ravel()}]
        return pd.concat(map(pd.DataFrame, rows), ignore_index=True)
