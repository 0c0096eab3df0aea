"""Holds back the last years, and sees how close each way of looking ahead would have come."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import expit

from segdash.arrays import Shares, ratio
from segdash.dynamics import City, Demand, simulate
from segdash.dynamics.projection import Projection, share_limits
from segdash.dynamics.recent_past import History
from segdash.errors import InputError
from segdash.panels import Dataset, Panel
from segdash.scenarios.schools.base_scenario import Setting


@dataclass(frozen=True, eq=False)
class Backtest:
    """Forecasts made in the year `origin` from nothing later, each [year ahead, school].

    `actual` is NaN where a school had closed. `responses` says which drove the paper's dynamics.
    """

    origin: int
    actual: Shares
    forecasts: dict[str, Shares]
    low80: Shares
    high80: Shares
    responses: str

    @property
    def schools(self) -> int:
        """How many were open in both the origin and the last year, and so are scored."""
        return int(np.isfinite(self.actual[-1]).sum())

    @property
    def mae(self) -> dict[str, float]:
        """Each method's mean absolute error in a school's share, in the last year."""
        return {method: self._error(method, -1) for method in self.forecasts}

    @property
    def coverage80(self) -> float:
        """How often the projection's 80% band held the last year's share; NaN without a band."""
        return self._coverage(-1)

    def by_year(self) -> pd.DataFrame:
        return pd.DataFrame(
            {
                "year": self.origin + ahead,
                **{method: self._error(method, ahead) for method in self.forecasts},
                "coverage80": self._coverage(ahead),
            }
            for ahead in range(1, len(self.actual))
            if np.isfinite(self.actual[ahead]).any()
        )

    def _error(self, method: str, ahead: int) -> float:
        return float(np.nanmean(np.abs(self.forecasts[method][ahead] - self.actual[ahead])))

    def _coverage(self, ahead: int) -> float:
        actual, low, high = (each[ahead] for each in (self.actual, self.low80, self.high80))
        scored = np.isfinite(actual + low)
        return (
            float(((low <= actual) & (actual <= high))[scored].mean()) if scored.any() else np.nan
        )


def possible_holdouts(panel: Panel) -> list[int]:
    """The years back from the last at which some school that lasted was open."""
    lasted = (panel.present & panel.present[-1]).any(axis=1)
    return [
        panel.years[-1] - year
        for year, any_open in zip(panel.years, lasted, strict=True)
        if any_open
    ][-2::-1]


def usual_holdout(panel: Panel) -> int:
    """Five years, or as many as leave three to learn from."""
    possible = possible_holdouts(panel)
    if not possible:
        raise InputError(
            "A backtest needs the same schools in at least two years. Load earlier years too."
        )
    return max((years for years in possible[:-2] if years <= 5), default=possible[0])


def backtest(
    dataset: Dataset, holdout: int | None = None, responses: str = "published"
) -> Backtest:
    """Forecast the last `holdout` years from those before.

    `responses` drive the paper's dynamics; "estimated" ones use the earlier years alone.
    """
    panel = dataset.require("schools")
    usual = usual_holdout(panel)
    holdout = usual if holdout is None else holdout
    if holdout not in possible_holdouts(panel):
        raise InputError(
            f"Cannot hold back {holdout} years of data that run from {panel.years[0]} to "
            f"{panel.years[-1]}. Choose one of: {', '.join(map(str, possible_holdouts(panel)))}."
        )
    origin = panel.years[-1] - holdout
    past = panel.select(years=np.array(panel.years) <= origin)
    city, history = City.observed(past, origin), History.through(past, origin)
    basis = Setting(responses=responses).basis(past)
    projection = Projection(history, city.positions)
    projected, reach = projection.counts(holdout), projection.reach(holdout)
    ahead = np.arange(holdout + 1)[:, None]
    paths = {"paper": simulate(city, Demand(basis.responses), 1, holdout), "projection": projected}
    forecasts = {
        "no_change": city.shares + 0 * ahead,
        "trend": expit(history.log_odds[-1, city.positions] + history.trend * ahead),
        **{
            name: np.nan_to_num(ratio(path[:, 1], path.sum(axis=1))) for name, path in paths.items()
        },
    }
    actual = np.full((holdout + 1, len(city)), np.nan)
    for year in panel.years[panel.period(origin) :]:
        actual[year - origin] = panel.shares[panel.period(year), city.positions]
    return Backtest(origin, actual, forecasts, *share_limits(projected, reach, reach), basis.origin)
