"""Where each unit is heading if nothing changes, learned from the city's own past.

A unit's next change in log odds is the city's drift, plus a part of its own recent drift, plus a
pull to or from the city's typical share. Median regression on the past five years finds how much
of each; a small unit's own drift gets a part of its own, since more of it is chance.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit

from segdash.arrays import Counts, Floats, Indices, Shares, frozen
from segdash.dynamics.recent_past import MEMORY, History, median, shares_from
from segdash.inference.median_regression import median_regression

COVERAGE = 0.8
_ROWS_PER_TERM = 10
# Growth that is kept up for a century should not overflow, nor empty a city.
_GROWTH_LIMITS = (1e-3, 1e3)


def _terms(log_odds: Floats, earlier: Floats, chance: Floats, typical: float) -> Floats:
    """The regressors [unit, term], from `earlier` changes [year, unit] net of the city's."""
    # The added zero shrinks a short record toward the city, and the median ignores one odd year.
    own = median(np.vstack([earlier[-MEMORY:], np.zeros_like(log_odds)]), axis=0)
    noisy = chance / (1 + chance)
    return np.column_stack([np.ones_like(own), own, own * noisy, expit(log_odds) - typical])


def _relative(changes: Floats) -> Floats:
    return changes - median(changes)[:, None]


@dataclass(frozen=True, eq=False)
class Projection:
    """The baseline of the units at `positions`, which are those present in the last year."""

    history: History
    positions: Indices

    @cached_property
    def _typical(self) -> float:
        return float(expit(median(self.history.log_odds[-1])))

    @cached_property
    def _rows(self) -> tuple[Floats, Floats, Floats, Floats]:
        """The terms, change, weight and chance of each unit in each recent year."""
        past = self.history
        relative = _relative(past.changes)
        # The first change has none before it, so it is used only if it is all there is.
        periods = range(max(past.start, int(len(past) > 2)), len(past) - 1)
        terms = np.vstack(
            [_terms(past.log_odds[t], relative[:t], past.chance[t], self._typical) for t in periods]
        )
        change, odds, chance = (
            each[periods].ravel() for each in (past.changes, past.log_odds, past.chance)
        )
        known = np.isfinite(change)
        # An error in log odds costs s(1 - s) in share, which is what the projection is judged on.
        return terms[known], change[known], (expit(odds) * expit(-odds))[known], chance[known]

    @property
    def learned(self) -> bool:
        """Whether there is a past to learn from. Without one, the baseline is flat."""
        return len(self.history) > 1 and len(self._rows[1]) > 0

    @cached_property
    def slopes(self) -> Floats:
        """The coefficients of the city's drift, own drift, a small unit's drift and the share."""
        slopes = np.zeros(4)
        if self.learned:
            terms, change, weight, _ = self._rows
            used = len(slopes) if len(change) >= _ROWS_PER_TERM * len(slopes) else 1
            slopes[:used] = median_regression(terms[:, :used], change, weight)
        return slopes

    def log_odds(self, years: int) -> Floats:
        """The projected log odds, [year, unit], with today first."""
        past = self.history
        path = [past.log_odds[-1, self.positions]]
        relative = _relative(past.changes)[-MEMORY:, self.positions]
        for _ in range(years):
            terms = _terms(path[-1], relative, past.chance[-1, self.positions], self._typical)
            change = terms @ self.slopes
            relative = np.vstack([relative, _relative(change[None])])[-MEMORY:]
            path.append(path[-1] + change)
        return np.array(path)

    def counts(self, years: int) -> Counts:
        """The projected counts, [year, group, unit], with today first."""
        today = self.history.counts[-1][:, self.positions]
        return counts_along(today, self.log_odds(years), self.history.growth)

    def half_width(self, years: int) -> Floats:
        """How far, in log odds, eight in ten outcomes should lie from the baseline: [year, unit].

        It is the size of the past one-year errors of units so large, grown over the years as the
        city's own changes have grown, together with the uncertainty in the city's drift.
        """
        if not self.learned:
            return np.full((years + 1, len(self.positions)), np.nan)
        terms, change, _, chance = self._rows
        errors = np.abs(change - terms @ self.slopes)
        sizes = np.column_stack([np.ones_like(chance), chance])
        fixed, by_chance = np.maximum(median_regression(sizes, errors, 1 / chance), 1e-6)
        one_year = np.quantile(errors / (fixed + by_chance * chance), COVERAGE) * (
            fixed + by_chance * self.history.chance[-1, self.positions]
        )
        ahead = np.arange(years + 1)[:, None]
        half_width: Floats = np.hypot(one_year * ahead**self._spreading, self._drift_error * ahead)
        return frozen(half_width)

    @property
    def _spreading(self) -> float:
        """The power of time at which units drift apart: a half for a random walk, 1 for trends."""
        past = self.history
        lag = len(past) - 1 - past.start
        short, long = (
            median(np.abs(_relative(past.log_odds[each:] - past.log_odds[:-each])).ravel())
            for each in (1, lag)
        )
        if lag < 2 or not (short > 0 and long > 0):
            return 0.5
        return float(np.clip(np.log(long / short) / np.log(lag), 0.5, 1))

    @property
    def _drift_error(self) -> float:
        drifts = median(self.history.changes[self.history.start :])
        return float(drifts.std(ddof=1) / np.sqrt(len(drifts))) if len(drifts) > 1 else 0.0


def counts_along(today: Counts, log_odds: Floats, growth: float) -> Counts:
    """The counts [year, group, unit] along `log_odds` from `today`, if all units grow alike."""
    sizes = today.sum(axis=0)
    # Rounding would conjure a trace of a group that is not there, and with it an index.
    shares = shares_from(log_odds, sizes) if today.any(axis=1).all() else today[1] / sizes
    totals = sizes * np.clip(growth ** np.arange(len(log_odds)), *_GROWTH_LIMITS)[:, None]
    counts = np.stack([totals * (1 - shares), totals * shares], axis=1)
    counts[0] = today
    return frozen(counts)


def share_limits(counts: Counts, below: Floats, above: Floats) -> tuple[Shares, Shares]:
    """The shares that lie so far either side of `counts` [..., group, unit], in log odds."""
    totals = np.where(counts.sum(axis=-2) > 0, counts.sum(axis=-2), np.nan)
    odds = np.log((counts[..., 1, :] + 0.5) / (counts[..., 0, :] + 0.5))
    return shares_from(odds - below, totals), shares_from(odds + above, totals)
