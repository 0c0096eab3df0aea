"""A city's recent past, on the scale at which it is projected."""

import warnings
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit

from segdash.arrays import Counts, Floats, Shares
from segdash.panels import Panel

MEMORY = 5
"""How many yearly changes count as recent."""


def median(values: Floats, axis: int = -1) -> Floats:
    """The median of what is known, and zero where nothing is."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", RuntimeWarning)
        return np.asarray(np.nan_to_num(np.nanmedian(values, axis=axis)), dtype=float)


def shares_from(log_odds: Floats, totals: Counts) -> Shares:
    """Undoes the half students of `History.log_odds`, so that a unit can have none of a group."""
    return np.asarray(np.clip((expit(log_odds) * (totals + 1) - 0.5) / totals, 0, 1), dtype=float)


@dataclass(frozen=True, eq=False)
class History:
    """`counts` [year, group, unit] up to and including today, NaN where a unit is not present."""

    years: Floats
    counts: Counts

    @classmethod
    def through(cls, panel: Panel, year: int) -> "History":
        """Nothing later than `year` gets past here."""
        known = slice(panel.period(year) + 1)
        counts = np.where(panel.present[known, None], panel.counts[known], np.nan)
        return cls(np.array(panel.years[known], dtype=float), counts)

    def thinned(self, spacing: int) -> "History":
        """The years with anyone in them, counted back from today at least `spacing` apart.

        A survey's overlapping windows would make chance look as if it lasted.
        """
        kept: list[int] = []
        for period in np.flatnonzero(np.isfinite(self.counts).any(axis=(1, 2)))[::-1].tolist():
            if not kept or self.years[kept[0]] - self.years[period] >= spacing:
                kept.insert(0, period)
        return History(self.years[kept], self.counts[kept])

    def __len__(self) -> int:
        return len(self.years)

    @cached_property
    def log_odds(self) -> Floats:
        return np.log((self.counts[:, 1] + 0.5) / (self.counts[:, 0] + 0.5))

    @cached_property
    def chance(self) -> Floats:
        """The spread that chance alone would give each log odds, were students drawn at random."""
        variance: Floats = (1 / (self.counts + 0.5)).sum(axis=1)
        return np.sqrt(variance)

    @cached_property
    def changes(self) -> Floats:
        """The change in log odds per year, [year - 1, unit]."""
        return np.diff(self.log_odds, axis=0) / np.diff(self.years)[:, None]

    @cached_property
    def blips(self) -> Floats:
        """How far each unit's log odds lie today from their median over the last three years."""
        return np.asarray(self.log_odds[-1] - median(self.log_odds[-3:], axis=0), dtype=float)

    @property
    def start(self) -> int:
        """The period at which the recent past begins."""
        return max(len(self) - 1 - MEMORY, 0)

    @cached_property
    def trend(self) -> float:
        """The median yearly change in log odds, among units present at both ends."""
        span = max(self.years[-1] - self.years[self.start], 1)
        return float(median(self.log_odds[-1] - self.log_odds[self.start]) / span)

    @property
    def growth(self) -> float:
        """The yearly factor by which the units present at both ends grew together."""
        ends = self.counts[[self.start, -1]].sum(axis=1)
        before, now = ends[:, np.isfinite(ends).all(axis=0)].sum(axis=1)
        span = max(self.years[-1] - self.years[self.start], 1)
        return float((now / before) ** (1 / span)) if before else 1.0
