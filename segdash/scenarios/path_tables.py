"""The years ahead as tables, for schools or tracts, in one market or many."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from segdash.arrays import Counts, Shares, ratio
from segdash.measures import INDICES
from segdash.scenarios.market_model import MarketModel
from segdash.scenarios.outlook import Band


class Paths(NamedTuple):
    """One market's `counts`, [year, group, unit]. `band` works out each unit's, when asked.

    `model` is the history model that they follow, if it is that. `own` is the place and the shares
    of a unit that follows its own curve, apart from `counts`.
    """

    market: str
    ids: Sequence[str]
    years: Sequence[int]
    counts: Counts
    band: Callable[[], Band]
    model: MarketModel | None = None
    own: tuple[int, Shares] | None = None

    @property
    def shares(self) -> Shares:
        """The second group's share, [year, unit]."""
        shares = ratio(self.counts[:, 1], self.counts.sum(axis=1))
        if self.own:
            shares[:, self.own[0]] = self.own[1]
        return shares


def across_markets(tables: Iterable[tuple[str, pd.DataFrame]]) -> pd.DataFrame:
    """The markets' tables as one. If the file is split, a last column names the market."""
    named = [table.assign(market=name) if name else table for name, table in tables]
    return pd.concat([table for table in named if len(table)] or named[:1], ignore_index=True)


def paths_table(markets: Iterable[Paths], *, by_unit: bool) -> pd.DataFrame:
    rows = _unit_rows if by_unit else index_rows
    return across_markets((paths.market, rows(paths)) for paths in markets)


def index_rows(paths: Paths) -> pd.DataFrame:
    """A row per year: every index, and the market's size and share."""
    white, minority = paths.counts[:, 0], paths.counts[:, 1]
    total = paths.counts.sum(axis=(1, 2))
    indices = {name: index(white, minority) for name, index in INDICES.items()}
    return pd.DataFrame(
        {"year": paths.years, **indices, "share": minority.sum(axis=-1) / total, "total": total}
    )


def _unit_rows(paths: Paths) -> pd.DataFrame:
    """A row per unit and year, with the share's 80% band where one is known."""
    totals, band = paths.counts.sum(axis=1), paths.band()
    yearly = {
        "share": paths.shares,
        "total": totals,
        "low80": band.low,
        "high80": band.high,
    }
    return pd.DataFrame(
        {
            "id": np.repeat(paths.ids, len(paths.years)),
            "year": np.tile(paths.years, len(paths.ids)),
            **{name: values.T.ravel() for name, values in yearly.items()},
        }
    )
