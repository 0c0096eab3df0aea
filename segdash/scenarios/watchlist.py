"""Which units are changing fastest, and how the same list did some years earlier."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from segdash.arrays import Mask
from segdash.dynamics.projection import share_limits
from segdash.models.history.large_change import LARGE_CHANGE
from segdash.scenarios.market_model import MarketModel, market_model
from segdash.scenarios.tracts.places import named_units

Order: TypeAlias = Literal["projected", "observed"]

USUAL_YEARS = 5
SMALL = 100
"""Units of fewer people are listed apart: a few families move their share by ten points."""

_LEADERS = 10
# The years or censuses that an earlier list must have had to go on.
_FEWEST_PAST = {"schools": 3, "tracts": 2}


def watchlist_of(model: MarketModel, years: int, among: Mask | None = None) -> pd.DataFrame:
    """The open units `among` those of the market, in the order of `fastest_first`.

    `observed_change` is `since` the count nearest to as many years ago.
    """
    panel, at = model.market.panel, model.positions
    units = named_units(panel)
    baseline_path, half_width = model.baseline_path(years), model.half_width(years)
    low, high = share_limits(baseline_path.counts[-1], half_width[-1], half_width[-1])
    share, projected = baseline_path.shares[[0, -1]]
    since, earlier = _earlier(model, years)
    table = pd.DataFrame(
        {
            "id": np.array(units.ids, dtype=object)[at],
            "name": np.array(units.names, dtype=object)[at],
            "share": share,
            "projected": projected,
            "low80": np.minimum(low, projected),
            "high80": np.maximum(high, projected),
            "chance": model.chance_of_large_change(years),
            "change": projected - share,
            "observed_change": share - earlier,
            "since": since.astype("Int64"),
            "total": model.today.sum(axis=0),
        }
    )
    table["small"] = table["total"] < SMALL
    return fastest_first(table if among is None else table[among[at]])


def fastest_first(table: pd.DataFrame, by: Order = "projected") -> pd.DataFrame:
    """The table sorted by the size of the change `by`, then of the other; small units last."""
    columns = ["observed_change", "change"] if by == "projected" else ["change", "observed_change"]
    sizes = -table[columns].abs().fillna(0).round(9).to_numpy().T
    return table.iloc[np.lexsort([*sizes, table["small"]])].reset_index(drop=True)


def _earlier(model: MarketModel, years: int) -> tuple["pd.Series[float]", np.ndarray]:
    panel, at = model.market.panel, model.positions
    today, counted = panel.period(model.year), np.array(panel.years, dtype=float)
    off = np.where(panel.present[:, at], np.abs(model.year - years - counted)[:, None], np.inf)
    off[today:] = np.inf
    nearest, known = off.argmin(axis=0), np.isfinite(off).any(axis=0)
    since, share = np.where(known, [counted[nearest], panel.shares[nearest, at]], np.nan)
    return pd.Series(since), share


@dataclass(frozen=True, eq=False)
class Record:
    """The list as it stood in `origin`, with each unit's `actual` share in `year`.

    It holds the units that were not small then, and are still open.
    """

    origin: int
    year: int
    table: pd.DataFrame

    @property
    def leaders(self) -> int:
        """How many count as the top of the list."""
        return min(_LEADERS, max(len(self.table) // 4, 1))

    @property
    def moves(self) -> tuple[float, float]:
        """The mean size of the real change among the leaders, and among the rest."""
        sizes = self._moved.abs()
        return float(sizes[: self.leaders].mean()), float(sizes[self.leaders :].mean())

    @property
    def as_projected(self) -> int:
        """How many of the leaders moved the way that the list said."""
        return int((self._moved * self.table["change"] > 0)[: self.leaders].sum())

    @property
    def expected(self) -> float:
        return float(self.table["chance"].sum())

    @property
    def seen(self) -> int:
        return int((self._moved.abs() >= LARGE_CHANGE).sum())

    @property
    def held(self) -> int:
        """How many ended within their range."""
        return int(self.table["actual"].between(self.table["low80"], self.table["high80"]).sum())

    @property
    def _moved(self) -> "pd.Series[float]":
        return self.table["actual"] - self.table["share"]


def record_of(model: MarketModel, years: int, among: Mask | None = None) -> Record | None:
    """How a projection from `years` earlier did, or from as far back as the past allows."""
    panel = model.market.panel
    counted = [year for year, row in zip(panel.years, panel.present, strict=True) if row.any()]
    origins = [year for year in counted[_FEWEST_PAST[panel.kind] - 1 :] if year < model.year]
    if not origins:
        return None
    origin = min(origins, key=lambda year: abs(model.year - years - year))
    earlier = market_model(model.market, origin)
    if earlier.is_flat:
        return None
    table = watchlist_of(earlier, model.year - origin, among)
    table["actual"] = panel.shares[panel.period(model.year), list(map(panel.position, table["id"]))]
    scored = table[~table["small"] & table["actual"].notna()].reset_index(drop=True)
    return Record(origin, model.year, scored) if len(scored) else None
