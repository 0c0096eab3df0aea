"""Where tracts are heading, from their change over about the last decade.

That change in log odds is split into the market's drift, a pull toward or from the market's mix,
and each tract's own drift. Each fades with the years since the middle of that decade.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit

from segdash.arrays import Counts, Floats, Indices
from segdash.dynamics.projection import COVERAGE
from segdash.dynamics.recent_past import History
from segdash.inference.median_regression import median_regression
from segdash.models.history.constants import Constants

_DECADE = 10
_FEWEST_FOR_A_PULL = 20
# Between a random walk, at a half, and a drift that lasts, at 1.
_SPREADING = 0.75


def _mix(counts: Counts) -> float:
    white, minority = np.nansum(counts, axis=-1) + 0.5
    return float(np.log(minority / white))


@dataclass(frozen=True, eq=False)
class TractDrift:
    history: History
    positions: Indices
    constants: Constants

    @cached_property
    def _earlier(self) -> int:
        """The period nearest to a decade ago that counted any of today's tracts, or else today."""
        past = self.history
        shared = np.flatnonzero(np.isfinite(past.log_odds[:-1, self.positions]).any(axis=1))
        off = np.abs(past.years[-1] - past.years - _DECADE)
        return int(min(shared, key=off.__getitem__, default=len(past) - 1))

    @property
    def _span(self) -> float:
        return float(self.history.years[-1] - self.history.years[self._earlier])

    @property
    def learned(self) -> bool:
        return self._span > 0

    @cached_property
    def _parts(self) -> tuple[float, float, Floats]:
        """Over the span: the drift, the slope on a tract's distance from the mix, and the rest."""
        past = self.history
        before, today = past.log_odds[[self._earlier, -1]][:, self.positions]
        terms = np.column_stack([np.ones_like(before), before - _mix(past.counts[self._earlier])])
        known = np.isfinite(before)
        used = 2 if known.sum() >= _FEWEST_FOR_A_PULL else 1
        # An error in log odds costs s(1 - s) in share, which is what the projection is judged on.
        weights = expit(before) * expit(-before)
        slopes = np.zeros(2)
        slopes[:used] = median_regression(
            terms[known, :used], (today - before)[known], weights[known]
        )
        return slopes[0], slopes[1], today - before - terms @ slopes

    def moves(self, years: int) -> Floats:
        """The change in log odds since today, [year, unit], with today first."""
        moves = np.zeros((years + 1, len(self.positions)))
        if not self.learned:
            return moves
        constants, span = self.constants, self._span
        drift, slope, rest = self._parts
        # Over less than a decade, more of a tract's own change is noise.
        own, pull = np.nan_to_num(rest) / max(span, _DECADE), slope / span - constants.evening
        apart = self.history.log_odds[-1, self.positions] - _mix(self.history.counts[-1])
        for ahead in range(years):
            since = ahead + 0.5 + max(span, _DECADE) / 2
            fading = constants.drift_kept**since
            change = fading * pull * apart + own * constants.own_drift_kept**since
            moves[ahead + 1] = moves[ahead] + change + fading * drift / span
            apart = apart + change
        return moves

    def half_width(self, years: int) -> Floats:
        """How far eight outcomes in ten should lie from the path, in log odds: [year, unit].

        It is the spread of the last changes about the market's, among tracts so large.
        """
        if not self.learned:
            return np.full((years + 1, len(self.positions)), np.nan)
        errors = np.abs(self._parts[2])
        chance, known = self.history.chance[-1, self.positions], np.isfinite(errors)
        sizes = np.column_stack([np.ones_like(chance), chance])
        usual = sizes @ np.maximum(
            median_regression(sizes[known], errors[known], 1 / chance[known]), 1e-6
        )
        over_the_span = np.quantile((errors / usual)[known], COVERAGE) * usual * self.constants.band
        return np.outer((np.arange(years + 1) / self._span) ** _SPREADING, over_the_span)
