"""How sure an outcome is. Every band and interval here holds eight draws in ten."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from scipy.special import ndtr

from segdash.arrays import Counts, Floats, Shares
from segdash.dynamics import Crossings, Curves, Responses, find_crossings, share_curves
from segdash.dynamics.projection import COVERAGE, share_limits
from segdash.inference.coefficient import critical_value
from segdash.measures import INDICES
from segdash.scenarios.outlook import GRID, Band, Equilibrium
from segdash.scenarios.schools import baselines
from segdash.scenarios.schools.coefficient_samples import response_draws, shift_draws
from segdash.scenarios.schools.outcome import Outcome

EDGES = ((1 - COVERAGE) / 2, (1 + COVERAGE) / 2)
# A draw of the future runs the whole city, so a large city gets fewer of them.
_FUTURE_CELLS, _FEWEST_FUTURES, _MOST_FUTURES = 1_200_000, 30, 200


@dataclass(frozen=True)
class Interval:
    """The `chance` that there is such a crossing, and where it lies when there is."""

    chance: float
    low: float
    high: float

    @classmethod
    def of(cls, shares: Shares) -> "Interval":
        """From each draw's crossing, which is NaN where it has none."""
        found = shares[np.isfinite(shares)]
        low, high = np.quantile(found, EDGES).tolist() if len(found) else (np.nan, np.nan)
        return cls(len(found) / len(shares), low, high)


@lru_cache(maxsize=8)
def uncertainty(outcome: Outcome) -> "Uncertainty":
    """The doubt about an outcome: from its coefficients, and from the projection's past errors."""
    return Uncertainty(outcome)


@dataclass(frozen=True, eq=False)
class Uncertainty:
    outcome: Outcome

    def _draws(self, most: int | None = None) -> tuple[Responses, Floats]:
        outcome = self.outcome
        responses = response_draws(outcome.panel, outcome.basis)
        shifts = shift_draws(outcome.panel, outcome.scenario)[:most, :, None] * outcome.in_scope
        return Responses(responses.slopes[:most], responses.knots), shifts

    @cached_property
    def _curves(self) -> Curves:
        outcome = self.outcome
        return share_curves(outcome.curve_city, outcome.demand_given(*self._draws()), outcome.unit)

    @cached_property
    def _crossings(self) -> Crossings:
        return find_crossings(self._curves)

    @property
    def known(self) -> bool:
        """Assumed responses have no error, so nothing can be said of theirs."""
        return self.outcome.basis.fit is not None

    @cached_property
    def curve(self) -> Band | None:
        if not self.known:
            return None
        low, high = np.quantile(self._curves(GRID[:, None]), EDGES, axis=1).clip(
            *self.outcome.scenario.band
        )
        return Band(low, high)

    @cached_property
    def tipping_point(self) -> Interval:
        """The tipping point nearest to today's share."""
        return self._near(self.outcome.outlook.share, self._crossings.tipping)

    @cached_property
    def equilibria(self) -> dict[Equilibrium, Interval]:
        """For each equilibrium, each draw's nearest of its kind between its neighbors."""
        points = self.outcome.outlook.equilibria
        edges = [0.0, *(point.share for point in points), 1.0]
        found = self._crossings
        return {
            point: Interval(1, point.share, point.share)
            if point.share in self.outcome.scenario.band
            else self._near(
                point.share,
                (found.tipping == (point.kind == "tipping"))
                & (found.share >= below)
                & (found.share <= above),
            )
            for point, below, above in zip(points, edges, edges[2:], strict=False)
        }

    def _near(self, share: float, which: np.typing.NDArray[np.bool_]) -> Interval:
        low, high = self.outcome.scenario.band
        allowed = which & (self._crossings.share >= low) & (self._crossings.share <= high)
        return Interval.of(self._crossings.nearest(np.full(len(self._curves), share), allowed))

    def _futures(self) -> Iterator[Counts]:
        """Each year's city, [draw, group, school], with today first."""
        outcome = self.outcome
        if not self.known or (outcome.scenario.dynamics == "projection" and not outcome.changed):
            yield from outcome.counts[:, None]
            return
        affordable = _FUTURE_CELLS // (len(outcome.city) * len(outcome.years))
        yield outcome.city.counts[None]
        yield from outcome.run(*self._draws(min(max(affordable, _FEWEST_FUTURES), _MOST_FUTURES)))

    @cached_property
    def _summaries(self) -> tuple[list[Floats], list[Floats]]:
        """By year, each draw's log odds at the school, and its index for the city."""
        index = INDICES[self.outcome.scenario.index]
        yearly = [
            (
                _log_odds(counts[..., self.outcome.unit, None])[:, 0],
                index(counts[:, 0], counts[:, 1]),
            )
            for counts in self._futures()
        ]
        return [odds for odds, _ in yearly], [value for _, value in yearly]

    @cached_property
    def _reach(self) -> Floats:
        """The projection's own error, in log odds [year, school]; NaN where none is known."""
        outcome = self.outcome
        if outcome.scenario.dynamics == "paper":
            return np.full(outcome.counts[:, 0].shape, np.nan)
        return baselines.projected_reach(outcome.panel, outcome.year, outcome.scenario.years)

    @cached_property
    def school_path(self) -> Band:
        own = [self.outcome.unit]
        spread = np.array([np.quantile(odds, EDGES) for odds in self._summaries[0]])
        limits = _limits(self.outcome.counts[..., own], spread[..., None], self._reach[:, own])
        return Band(limits.low[:, 0], limits.high[:, 0])

    @cached_property
    def schools(self) -> Band:
        """Every school's share, [year, school]."""
        spread = np.array(
            [np.quantile(_log_odds(counts), EDGES, axis=0) for counts in self._futures()]
        )
        return _limits(self.outcome.counts, spread, self._reach)

    @cached_property
    def segregation(self) -> Band:
        """The draws' spread, and under the projection a random walk with the index's past steps."""
        outcome = self.outcome
        middle = outcome.segregation.scenario
        low, high = np.array([np.quantile(values, EDGES) for values in self._summaries[1]]).T
        steps = np.diff(outcome.segregation.observed[: outcome.panel.period(outcome.year) + 1])
        steps = steps[np.isfinite(steps)]
        walk = np.zeros(len(middle))
        if outcome.scenario.dynamics == "projection" and len(steps):
            walk = critical_value(COVERAGE) * np.sqrt(np.mean(steps**2) * np.arange(len(middle)))
            # The index is not what the projection is fitted to, so its drift may well be nil.
            walk = np.hypot(walk, outcome.segregation.baseline - middle[0])
        below, above = (
            np.hypot(np.maximum(side, 0), walk) for side in (middle - low, high - middle)
        )
        return Band((middle - below).clip(0, 1), (middle + above).clip(0, 1))

    def chance_within(self, low: float, high: float) -> float:
        """The chance that the school's share lies in a range in the last year; NaN if unknown."""
        drawn, reach = self._summaries[0][-1], self._reach[-1, self.outcome.unit]
        if len(drawn) == 1 and not reach > 0:
            return np.nan
        spread = max(np.nan_to_num(reach) / critical_value(COVERAGE), 1e-9)
        size = self.outcome.counts[-1, :, self.outcome.unit].sum()
        lowest, highest = _log_odds(size * np.array([[1 - low, 1 - high], [low, high]]))
        under = 1.0 if high >= 1 else ndtr((highest - drawn) / spread)
        return float(np.mean(under - (0.0 if low <= 0 else ndtr((lowest - drawn) / spread))))


def _log_odds(counts: Counts) -> Floats:
    return np.log((counts[..., 1, :] + 0.5) / (counts[..., 0, :] + 0.5))


def _limits(counts: Counts, spread: Floats, reach: Floats) -> Band:
    """Joins the draws' `spread` [year, edge, school] and the projection's `reach` as errors."""
    middle = _log_odds(counts)
    sides = (middle - spread[:, 0], spread[:, 1] - middle)
    below, above = (np.hypot(np.maximum(side, 0), np.nan_to_num(reach)) for side in sides)
    low, high = share_limits(counts, below, above)
    shares = counts[:, 1] / np.maximum(counts.sum(axis=1), np.finfo(float).tiny)
    # With no source of doubt, a band of no width would claim a certainty that there is not.
    unknown = (
        np.isnan(reach) & (below + above < 1e-9).all(axis=0) & (np.arange(len(counts)) > 0)[:, None]
    )
    return Band(
        *(
            np.where(unknown, np.nan, edge)
            for edge in (np.minimum(low, shares), np.maximum(high, shares))
        )
    )
