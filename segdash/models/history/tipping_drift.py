"""Where schools are heading in a market that tips: the filter, run on from its last belief.

Changes there outgrow those of the past, so a projection of past drifts falls short of them.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtri, stdtrit

from segdash.arrays import Floats, Indices
from segdash.dynamics.projection import COVERAGE
from segdash.dynamics.recent_past import MEMORY, History
from segdash.models.history.constants import Constants
from segdash.models.history.kalman import (
    DEGREES_OF_FREEDOM,
    Filtered,
    Parameters,
    Record,
    advance,
    run_filter,
)

_EDGE = (1 + COVERAGE) / 2


@dataclass(frozen=True, eq=False)
class TippingDrift:
    """`parameters` are three sets: at the fitted gap, and at each end of its 90% interval."""

    history: History
    positions: Indices
    parameters: Parameters
    constants: Constants
    learned = True

    @cached_property
    def _filtered(self) -> Filtered:
        return run_filter(Record.of(self.history).take(self.positions), self.parameters)

    def _ahead(self, years: int) -> tuple[Floats, Floats]:
        """The change in log odds and its variance, each [year, set, unit]."""
        belief, steps, _ = self._filtered
        sizes = self.history.counts[-1][:, self.positions].sum(axis=0)
        step, watched = steps[-MEMORY:].mean(axis=0)[:, None], np.ptp(self.history.years)
        # The market's own steps to come are no better known than a school's.
        common = steps[-MEMORY:].var(axis=0, ddof=1)[:, None]
        given = self.parameters._replace(wander=self.parameters.wander + common)
        beliefs = [belief]
        for ahead in range(years):
            kept = self.constants.drift_kept ** max(ahead - watched, 0)
            beliefs.append(advance(beliefs[-1], sizes, given, step * kept)[0])
        variances = np.array([each.odds_variance for each in beliefs])
        variances[0] = 0
        return np.array([each.odds for each in beliefs]) - belief.odds, variances

    def moves(self, years: int) -> Floats:
        return self._ahead(years)[0][:, 0]

    def half_width(self, years: int) -> Floats:
        """The band's half-width in log odds, from the errors of the filter and of the gap."""
        moves, variances = self._ahead(years)
        own = stdtrit(DEGREES_OF_FREEDOM, _EDGE) * np.sqrt(variances[:, 0])
        by_gap = np.ptp(moves, axis=1) / 2 * ndtri(_EDGE) / ndtri(0.95)
        return np.asarray(np.hypot(own, by_gap), dtype=float)
