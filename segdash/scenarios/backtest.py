"""Holds back the last years, and sees how close each way of looking ahead would have come."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy.special import expit

from segdash.arrays import Counts, Floats, Indices, Shares, ratio
from segdash.dynamics import City, Demand, Responses, find_crossings, share_curves, simulate
from segdash.dynamics.projection import Projection, share_limits
from segdash.errors import InputError
from segdash.models.schools.basis import choose_basis
from segdash.panels import Dataset, Kind, Panel
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.market_model import MarketModel, market_model
from segdash.scenarios.market_split import Market, chosen_markets, market_named
from segdash.scenarios.responses import Modeled
from segdash.scenarios.tracts.places import open_metros, papers_responses, place_of
from segdash.scenarios.tracts.scenario import USUAL_TURNOVER
from segdash.slow_work import in_turn

FAR = 0.25
"""How far off a stable point has to be for the paper's curve to have made a bold call."""


@dataclass(frozen=True, eq=False)
class Backtest:
    """Forecasts made in the year `origin` from nothing later, each [year ahead, unit].

    `actual` is NaN where a unit was not counted. `responses` says which drove the paper's dynamics,
    and `destination` where its curve sent each unit. `market` names the one tested, if only one.
    """

    origin: int
    actual: Shares
    forecasts: dict[str, Shares]
    low80: Shares
    high80: Shares
    responses: str
    destination: Shares
    kind: Kind = "schools"
    market: str = ""
    ids: tuple[str, ...] = ()

    @property
    def schools(self) -> int:
        """How many were open in both the origin and the last year, and so are scored."""
        return int(np.isfinite(self.actual[-1]).sum())

    @property
    def bold_calls(self) -> tuple[int, int]:
        """How many units the paper's curve sent far, and how many of those got halfway."""
        pull, moved = self.destination - self.actual[0], self.actual[-1] - self.actual[0]
        sent = (np.abs(pull) >= FAR) & np.isfinite(moved)
        return int(sent.sum()), int((moved[sent] / pull[sent] >= 0.5).sum())

    @property
    def mae(self) -> dict[str, float]:
        """Each method's mean absolute error in a unit's share, in the last year."""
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
    """The years back from the last at which some unit that lasted was open."""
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
            f"A backtest needs the same {panel.kind} in at least two years. Load earlier years too."
        )
    return max((years for years in possible[:-2] if years <= 5), default=possible[0])


def backtest(
    dataset: Dataset,
    holdout: int | None = None,
    responses: str = HISTORY,
    *,
    kind: Kind | None = None,
    market: str | None = None,
) -> Backtest:
    """Forecast the last years of the data from the earlier ones, and measure the errors.

    Parameters
    ----------
    dataset : Dataset
        The data, with the same schools or tracts in at least two years.
    holdout : int, optional
        The years to hold back: by default five, or as many as leave three to learn from.
    responses : str, default "history"
        As in `Scenario`. Any but "history" drive the paper's dynamics, with the file as one market.
        "estimated" ones use the earlier years alone.
    kind : str, optional
        "schools" or "tracts". By default it is the schools, if there are any.
    market : str, optional
        The market to test. By default all are tested.

    Returns
    -------
    Backtest
        Each method's `forecasts` and mean absolute error in shares (`mae`), and `by_year()`.

    Examples
    --------
    >>> test = segdash.backtest(segdash.load("demo"), holdout=3)
    >>> {method: round(error, 2) for method, error in test.mae.items()}
    {'no_change': 0.03, 'trend': 0.03, 'paper': 0.05, 'projection': 0.02}
    """
    asked = Modeled(responses=responses, market=market).with_model(dataset)
    return backtest_of(dataset.chosen(kind), holdout, asked.responses, asked.market)


def backtest_of(panel: Panel, holdout: int | None, responses: str, market: str | None) -> Backtest:
    usual = usual_holdout(panel)
    holdout = usual if holdout is None else holdout
    if holdout not in possible_holdouts(panel):
        raise InputError(
            f"Cannot hold back {holdout} years of data that run from {panel.years[0]} to "
            f"{panel.years[-1]}. Choose one of: {', '.join(map(str, possible_holdouts(panel)))}."
        )
    origin = panel.years[-1] - holdout
    # Tracts have no projection but the history model's.
    by_history = responses == HISTORY or panel.kind == "tracts"
    whole = [market_named(panel, "")]
    markets = list(chosen_markets(panel, market, None, origin)) if by_history else whole
    parts = [
        _look_ahead(each, origin, holdout, by_history=by_history)
        for each in in_turn(markets, "Testing each market")
    ]
    positions, trend, projected, half_width = (
        np.concatenate(each, axis=-1) for each in zip(*parts, strict=True)
    )
    actual = np.full((holdout + 1, len(positions)), np.nan)
    for year in panel.years[panel.period(origin) :]:
        actual[year - origin] = panel.shares[panel.period(year), positions]
    if np.isnan(actual[-1]).all():
        raise InputError(
            f"None of these {panel.kind} was counted in both {origin} and {panel.years[-1]}. Test "
            "fewer years, or choose another market."
        )
    paper, destination, source = _by_the_paper(
        _through(panel, origin), holdout, responses, positions
    )
    forecasts = {
        "no_change": np.tile(actual[0], (holdout + 1, 1)),
        "trend": trend,
        "paper": paper,
        "projection": _shares(projected),
    }
    bands, name = (
        share_limits(projected, half_width, half_width),
        markets[0].name * (len(markets) == 1),
    )
    ids = tuple(panel.units.ids[at] for at in positions.tolist())
    return Backtest(origin, actual, forecasts, *bands, source, destination, panel.kind, name, ids)


class OwnRecord(NamedTuple):
    """The mean miss in a unit's share, of a projection made in `origin` and of no change."""

    origin: int
    missed: float
    missed_by_no_change: float


@lru_cache(maxsize=128)
def own_record(model: MarketModel, /) -> OwnRecord | None:
    """The usual backtest of a market's baseline, on the years up to the model's.

    None if the baseline is flat, or if no earlier year had a trend to carry forward.
    """
    panel = model.market.panel
    past = panel.select(years=np.array(panel.years) <= model.year)
    if model.is_flat or not possible_holdouts(past):
        return None
    years = usual_holdout(past)
    earlier = market_model(model.market, model.year - years)
    if not model.follows_tipping:
        # This is the kind of baseline on the screen, and it spares the page a second slow fit.
        earlier = MarketModel(model.market, earlier.year, may_tip=False)
    if earlier.is_flat:
        return None
    misses = np.abs(
        earlier.baseline_path(years).shares[[-1, 0]] - past.shares[-1, earlier.positions]
    )
    return OwnRecord(earlier.year, *np.nanmean(misses, axis=1).tolist())


@lru_cache(maxsize=4)
def _through(panel: Panel, year: int) -> Panel:
    """The same object each time, or every test would leave a copy in the caches that it keys."""
    return panel.select(years=np.array(panel.years) <= year)


def _shares(counts: Counts) -> Shares:
    return np.nan_to_num(ratio(counts[:, 1], counts.sum(axis=1)))


def _look_ahead(
    market: Market, origin: int, years: int, *, by_history: bool
) -> tuple[Indices, Shares, Counts, Floats]:
    """A market's units: positions in the file, shares on trend, counts and bands' half-widths."""
    model = market_model(market, origin)
    past = model.history
    ahead = np.arange(years + 1)[:, None]
    trend = expit(past.log_odds[-1, model.positions] + past.trend * ahead)
    if not by_history:
        projection = Projection(past, model.positions)
        return model.positions, trend, projection.counts(years), projection.half_width(years)
    return (
        market.members[model.positions],
        trend,
        model.baseline_path(years).counts,
        model.half_width(years),
    )


def _by_the_paper(
    past: Panel, years: int, responses: str, positions: Indices
) -> tuple[Shares, Shares, str]:
    """The paper's paths for `positions`, where its curves send them, and its responses' origin.

    A tract outside any metro keeps its share.
    """
    origin = past.years[-1]
    paths, ends = np.tile(past.shares[-1], (years + 1, 1)), past.shares[-1].copy()

    def run(city: City, given: Responses, turnover: float, at: Indices) -> None:
        paths[:, at] = _shares(simulate(city, Demand(given), turnover, years))
        ends[at] = find_crossings(share_curves(city, Demand(given))).destination(city.shares)

    if past.kind == "schools":
        basis = choose_basis(past, "published" if responses == HISTORY else responses, "linear")
        city = City.observed(past, origin)
        run(city, basis.responses, 1, city.positions)
        return paths[:, positions], ends[positions], basis.origin
    for metro in (name for name, censuses in open_metros(past).items() if origin in censuses):
        place = place_of(past, metro, origin)
        if np.isin(place.members, positions).any():
            given = papers_responses(responses, place.fit)
            run(
                place.city,
                Responses.linear(*given),
                USUAL_TURNOVER,
                place.members[place.city.positions],
            )
    return paths[:, positions], ends[positions], "assumed" if "," in responses else "estimated"
