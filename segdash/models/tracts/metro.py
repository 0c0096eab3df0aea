"""One metro at one census: the market within which residents choose a tract."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Shares, frozen, ratio
from segdash.panels import Panel

_INCOME_CLASS = re.compile(r"white_income_\d+")


@dataclass(frozen=True, eq=False)
class Metro:
    """Tracts with both groups present, which `positions` locates in their panel.

    `counts` is [group, tract]. `incomes` is [class, tract]: each class's part of a tract's white
    residents, with a single class where the data have none.
    """

    name: str
    year: int
    positions: Indices
    counts: Counts
    incomes: Shares

    @classmethod
    def observed(cls, panel: Panel, name: str, year: int, positions: Indices) -> "Metro":
        period = panel.period(year)
        counts = frozen(panel.counts[period].take(positions, axis=-1))
        return cls(name, year, frozen(positions), counts, _incomes(panel, period, positions))

    def __len__(self) -> int:
        return len(self.positions)

    @cached_property
    def shares(self) -> Shares:
        return frozen(ratio(self.counts[1], self.counts.sum(axis=0)))

    @property
    def residents(self) -> Counts:
        """White residents, [class, tract]."""
        residents: Counts = self.incomes * self.counts[0]
        return residents

    @property
    def market_shares(self) -> Shares:
        """Each tract's part of each group in the metro, [group, tract]."""
        return ratio(self.counts, self.counts.sum(axis=-1, keepdims=True))

    @cached_property
    def relative_values(self) -> Floats:
        """A tract's value to white residents less its value to minority ones (eq. 17, left)."""
        white, minority = np.log(self.market_shares)
        return frozen(np.asarray(white - minority))

    def same_size(self) -> "Metro":
        """The metro with every tract scaled to the mean population, at its own mix."""
        totals = self.counts.sum(axis=0)
        return replace(self, counts=self.counts * (totals.mean() / totals))

    def integrated(self, extent: float) -> "Metro":
        """The metro with every tract's mix moved part of the way to its own, from 0 to 1."""
        return replace(self, counts=integrate(self.counts, extent))


def integrate(counts: Counts, extent: float) -> Counts:
    """Counts [group, tract] moved toward the overall mix. No tract or group changes in size."""
    even = np.outer(counts.sum(axis=-1), counts.sum(axis=0)) / counts.sum()
    mixed: Counts = counts + extent * (even - counts)
    return mixed


def _incomes(panel: Panel, period: int, positions: Indices) -> Shares:
    """Each tract's mix of income classes, which may count either households or people."""
    keys = [key for key in panel.extras if _INCOME_CLASS.fullmatch(key)]
    one_class = np.ones((1, len(positions)))
    if not keys or panel.groups[0] != "white":
        return one_class
    counts = np.fmax([panel.extras[key][period, positions] for key in keys], 0)
    # A class that lives in one tract has nowhere to go.
    counts = counts[(counts > 0).sum(axis=-1) > 1]
    if not len(counts):
        return one_class
    counts = np.where(counts.any(axis=0), counts, counts.sum(axis=-1, keepdims=True))
    return ratio(counts, counts.sum(axis=0))
