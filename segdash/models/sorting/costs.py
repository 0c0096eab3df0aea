"""Stage 1: what inflows say of valuations (eq. 8), and stayers of moving costs (eq. 10)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from segdash.arrays import Counts, Floats, ratio
from segdash.inference import Coefficient
from segdash.panels import Flows

ZERO_INFLOW = 0.5
"""What stands in for an inflow of zero, wherever one is logged."""


def valuations(inflows: Counts, zero: float = ZERO_INFLOW) -> Floats:
    """Eq. 8, but for the outside option's term, which is one constant per group and period."""
    counted = np.where(inflows > 0, inflows, zero)
    return np.log(counted, out=counted)


@dataclass(frozen=True, eq=False)
class MovingCosts:
    """`value` and `se` are [group, year], in utils; NaN where nobody moved, or nobody stayed."""

    groups: tuple[str, ...]
    years: tuple[int, ...]
    value: Floats
    se: Floats

    def __getitem__(self, key: tuple[str, int]) -> Coefficient:
        cell = self.groups.index(key[0]), self.years.index(key[1])
        return Coefficient(float(self.value[cell]), float(self.se[cell]))

    def table(self) -> pd.DataFrame:
        cells = pd.MultiIndex.from_product([self.groups, self.years], names=["group", "year"])
        columns = {"value": self.value.ravel(), "se": self.se.ravel()}
        return pd.DataFrame(columns, index=cells).reset_index()


def moving_costs(flows: Flows) -> MovingCosts:
    """One cost per group and year, by GMM on eq. 10, with errors clustered by neighborhood.

    With p a neighborhood's part of all inflows, eq. 10 times residents x (p + e^-cost) reads
    stayers x e^-cost - leavers x p = 0. Weighted so, the moment is linear in the inflow: chance
    in small inflows does not bias it, and a zero needs no stand-in.
    """
    years, year = np.unique(flows.period_years[1:], return_inverse=True)
    pull, stayers = np.zeros((2, len(years), *flows.counts.shape[1:]))
    for period, row in enumerate(year, start=1):
        inflows, stayed = flows.inflows[period], flows.stayers[period]
        movers = inflows.sum(axis=-1, keepdims=True) + flows.outside[period, :, None]
        leavers = np.maximum(flows.counts[period - 1] - stayed, 0)
        pull[row] += leavers * inflows / np.where(movers > 0, movers, 1)
        stayers[row] += stayed * (movers > 0)
    odds = ratio(pull.sum(axis=-1), stayers.sum(axis=-1))
    odds[odds == 0] = np.nan
    misses = pull - odds[..., None] * stayers
    se = ratio(np.sqrt((misses**2).sum(axis=-1)), pull.sum(axis=-1))
    return MovingCosts(flows.groups, tuple(years.tolist()), -np.log(odds).T, se.T)
