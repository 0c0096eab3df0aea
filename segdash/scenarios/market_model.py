"""The history model of one market, from its years up to one. Each part is worked out once."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal, TypeAlias

import numpy as np

from segdash.arrays import Floats, Indices, frozen
from segdash.dynamics.history_step import BaselinePath
from segdash.dynamics.projection import Projection, counts_along
from segdash.dynamics.recent_past import History
from segdash.models.history import (
    Constants,
    Gap,
    GapFit,
    SchoolDrift,
    TippingDrift,
    TractDrift,
    constants_of,
    fit_gap,
)
from segdash.models.history.large_change import FITTED_YEARS, chance_of_large_change, error_scale
from segdash.scenarios.market_split import Market, market_named
from segdash.slow_work import first_fit

FEWEST_FOR_A_TREND = 30
"""With fewer of a group than this in a whole market, its changes are those of a few families."""

Trend: TypeAlias = Literal["own", "file", "one year", "tiny group"]
_Drift: TypeAlias = SchoolDrift | TippingDrift | TractDrift


@lru_cache(maxsize=128)
def market_model(market: Market, year: int, /) -> "MarketModel":
    return MarketModel(market, year)


@dataclass(frozen=True, eq=False)
class MarketModel:
    """The history model of a market's units present in `year`, fitted to no later year.

    Unless it `may_tip`, its baseline follows the past drifts and needs no fit of the gap.
    """

    market: Market
    year: int
    may_tip: bool = True

    @property
    def constants(self) -> Constants:
        return constants_of(self.market.panel.kind, self.market.panel.groups)

    @cached_property
    def history(self) -> History:
        return History.through(self.market.panel, self.year)

    @cached_property
    def positions(self) -> Indices:
        return np.flatnonzero(np.isfinite(self.history.counts[-1, 0]))

    @cached_property
    def today(self) -> Floats:
        return frozen(self.history.counts[-1:].take(self.positions, axis=-1).squeeze(axis=0))

    @property
    def gap(self) -> Gap:
        return self._fit.gap

    @cached_property
    def trend(self) -> Trend:
        """Whose past the baseline follows, or why it is flat."""
        if self.today.sum(axis=1).min() < FEWEST_FOR_A_TREND:
            return "tiny group"
        small = bool(self.market.name) and len(self.positions) < self.constants.fewest_units
        if not (self._file if small else self)._past_drift.learned:
            return "one year"
        return "file" if small else "own"

    @property
    def has_one_group(self) -> bool:
        return not self.today.sum(axis=1).all()

    @property
    def is_flat(self) -> bool:
        return self.trend in ("one year", "tiny group")

    @property
    def follows_tipping(self) -> bool:
        return self.trend == "own" and isinstance(self._drift, TippingDrift)

    def baseline_path(self, years: int) -> BaselinePath:
        """The path with no change, for at least a year, since the curve is the first year's."""
        return _baseline_path(self, max(years, 1))

    def half_width(self, years: int) -> Floats:
        """How far eight outcomes in ten lie from the baseline, in log odds; NaN if unknown."""
        if self.trend == "file":
            return _half_width(self._file._past_drift, years)[:, self._in_file]
        if self.trend == "own":
            return _half_width(self._drift, years)
        return np.full((years + 1, len(self.positions)), np.nan)

    def moves(self, years: int) -> Floats:
        """The projected change in log odds, [year, unit]."""
        if self.trend == "file":
            return _moves(self._file._past_drift, years)[:, self._in_file]
        if self.trend == "own":
            return _moves(self._drift, years)
        return np.zeros((years + 1, len(self.positions)))

    def chance_of_large_change(self, years: int) -> Floats:
        """Each unit's chance of a large change in `years`; NaN if the baseline is flat."""
        past, constants = self.history, self.constants
        scale = error_scale(past, self.positions, self.half_width(FITTED_YEARS)[-1], constants)
        expected = past.log_odds[-1, self.positions] + constants.move_kept * self.moves(years)[-1]
        shares = self.today[1] / self.today.sum(axis=0)
        return chance_of_large_change(shares, expected, scale * self.half_width(years)[-1])

    @cached_property
    def _fit(self) -> GapFit:
        if len(self.history) < self.constants.fewest_to_tip:
            # With so short a record it borrows, which is not worth a wait.
            return fit_gap(self.history, self.constants)
        return first_fit(fit_gap, self.history, self.constants)

    @cached_property
    def _past_drift(self) -> SchoolDrift | TractDrift:
        if self.market.panel.kind == "tracts":
            return TractDrift(self.history, self.positions, self.constants)
        return SchoolDrift(Projection(self.history, self.positions), self.constants)

    @cached_property
    def _drift(self) -> _Drift:
        """A tract's drift measures the pull from its market's mix, so it needs no other kind."""
        if self.may_tip and self.market.panel.kind == "schools" and self._fit.tipping:
            return TippingDrift(self.history, self.positions, self._fit.tipping, self.constants)
        return self._past_drift

    @property
    def _file(self) -> "MarketModel":
        return market_model(market_named(self.market.file, ""), self.year)

    @cached_property
    def _in_file(self) -> Indices:
        return np.searchsorted(self._file.positions, self.market.members[self.positions])


@lru_cache(maxsize=8)
def _moves(drift: _Drift, years: int) -> Floats:
    return frozen(drift.moves(years))


@lru_cache(maxsize=8)
def _half_width(drift: _Drift, years: int) -> Floats:
    return frozen(drift.half_width(years))


@lru_cache(maxsize=8)
def _baseline_path(model: MarketModel, years: int) -> BaselinePath:
    past = model.history
    log_odds = past.log_odds[-1, model.positions] + model.moves(years)
    projected = counts_along(model.today, log_odds, past.growth)
    if model.is_flat:
        # Exactly flat: rounding would leave a trace of a group in a unit that has none.
        projected = model.today * (projected.sum(axis=1) / model.today.sum(axis=0))[:, None]
    return BaselinePath.along(projected, model.constants.turnover)
