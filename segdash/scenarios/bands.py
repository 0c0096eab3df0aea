"""How sure a curve or a path is, from samples of its coefficients. Ranges hold 8 cases in 10."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import ndtr

from segdash.arrays import Counts, Floats, Mask, Shares
from segdash.dynamics import Crossings, Curves, find_crossings
from segdash.dynamics.projection import COVERAGE, share_limits
from segdash.inference.coefficient import critical_value
from segdash.measures import INDICES
from segdash.scenarios.outlook import GRID, Band, Equilibrium, Outlook, Trajectory

EDGES = ((1 - COVERAGE) / 2, (1 + COVERAGE) / 2)
SAMPLES = 400
# A sample of the future runs the whole market, so a large one gets fewer of them.
_FUTURE_CELLS, _FEWEST_FUTURES, _MOST_FUTURES = 1_200_000, 30, 200


def affordable_futures(units: int, years: int) -> int:
    return min(max(_FUTURE_CELLS // (units * years), _FEWEST_FUTURES), _MOST_FUTURES)


@dataclass(frozen=True)
class Interval:
    """The `chance` that there is such a crossing, and where it lies when there is."""

    chance: float
    low: float
    high: float

    @classmethod
    def of(cls, shares: Shares) -> "Interval":
        """The interval of the samples' crossings, which are NaN where a sample has none."""
        found = shares[np.isfinite(shares)]
        low, high = np.quantile(found, EDGES).tolist() if len(found) else (np.nan, np.nan)
        return cls(len(found) / len(shares), low, high)


@dataclass(frozen=True, eq=False)
class CurveUncertainty:
    """`samples` are other curves that the unit of `outlook` might have, held within `limits`."""

    samples: Curves
    outlook: Outlook
    limits: tuple[float, float] = (0.0, 1.0)

    @cached_property
    def band(self) -> Band:
        return Band(*np.quantile(self.samples(GRID[:, None]), EDGES, axis=1).clip(*self.limits))

    @cached_property
    def tipping_point(self) -> Interval:
        """The tipping point nearest to today's share."""
        return self._near(self.outlook.share, self._crossings.tipping)

    @cached_property
    def equilibria(self) -> dict[Equilibrium, Interval]:
        """For each equilibrium, each sample's nearest of its kind between its neighbors."""
        points, found = self.outlook.equilibria, self._crossings
        edges = [0.0, *(point.share for point in points), 1.0]
        return {
            point: Interval(1, point.share, point.share)
            if point.share in self.limits
            else self._near(
                point.share,
                (found.tipping == (point.kind == "tipping"))
                & (found.share >= below)
                & (found.share <= above),
            )
            for point, below, above in zip(points, edges, edges[2:], strict=False)
        }

    @cached_property
    def _crossings(self) -> Crossings:
        return find_crossings(self.samples)

    def _near(self, share: float, which: Mask) -> Interval:
        low, high = self.limits
        allowed = which & (self._crossings.share >= low) & (self._crossings.share <= high)
        return Interval.of(self._crossings.nearest(np.full(len(self.samples), share), allowed))


@dataclass(frozen=True, eq=False)
class PathUncertainty:
    """The bands around `counts` [year, group, unit], chiefly for one `unit` and one `index`.

    `half_width` [year, unit] is the baseline's error in log odds, or NaN if unknown. `futures`
    gives each year after today as [sample, group, unit], if the coefficients are uncertain too.
    `among` marks a part of the market, such as a district, whose own index is wanted too.
    """

    counts: Counts
    half_width: Floats
    futures: Callable[[], Iterator[Counts]] | None = None
    unit: int = 0
    index: str = "dissimilarity"
    among: Mask | None = None

    @cached_property
    def unit_path(self) -> Band:
        own = [self.unit]
        spread = np.array([np.quantile(odds, EDGES) for odds in self._summaries[0]])
        limits = _limits(self.counts[..., own], spread[..., None], self.half_width[:, own])
        return Band(limits.low[:, 0], limits.high[:, 0])

    @cached_property
    def every_path(self) -> Band:
        """Every unit's share, [year, unit]."""
        if self.futures is None:
            spread = np.repeat(_log_odds(self.counts)[:, None], len(EDGES), axis=1)
        else:
            yearly = (_log_odds(counts) for counts in self._yearly())
            spread = np.array([np.quantile(odds, EDGES, axis=0) for odds in yearly])
        return _limits(self.counts, spread, self.half_width)

    def index_path(self, path: Trajectory, steps: Floats, *, of_part: bool = False) -> Band:
        """The samples' spread, and a random walk with the index's past yearly `steps`, if any."""
        middle, samples = path.scenario, self._summaries[2 if of_part else 1]
        low, high = np.array([np.quantile(values, EDGES) for values in samples]).T
        walk = np.zeros(len(middle))
        if len(steps := steps[np.isfinite(steps)]):
            walk = critical_value(COVERAGE) * np.sqrt(np.mean(steps**2) * np.arange(len(middle)))
            # The index is not what the baseline is fitted to, so its drift may well be nil.
            walk = np.hypot(walk, path.baseline - middle[0])
        below, above = (
            np.hypot(np.maximum(side, 0), walk) for side in (middle - low, high - middle)
        )
        return Band((middle - below).clip(0, 1), (middle + above).clip(0, 1))

    def chance_within(self, low: float, high: float) -> float:
        """The chance that the unit's share lies in a range in the last year; NaN if unknown."""
        drawn, half_width = self._summaries[0][-1], self.half_width[-1, self.unit]
        if len(drawn) == 1 and not half_width > 0:
            return np.nan
        spread = max(np.nan_to_num(half_width) / critical_value(COVERAGE), 1e-9)
        size = self.counts[-1, :, self.unit].sum()
        lowest, highest = _log_odds(size * np.array([[1 - low, 1 - high], [low, high]]))
        under = 1.0 if high >= 1 else ndtr((highest - drawn) / spread)
        return float(np.mean(under - (0.0 if low <= 0 else ndtr((lowest - drawn) / spread))))

    def _yearly(self) -> Iterator[Counts]:
        yield self.counts[:1]
        yield from self.counts[1:, None] if self.futures is None else self.futures()

    @cached_property
    def _summaries(self) -> tuple[tuple[Floats, ...], ...]:
        """Each sample's log odds at the unit, market's index and part's index, by year."""
        index, part = INDICES[self.index], slice(1) if self.among is None else self.among
        yearly = [
            (
                _log_odds(counts[..., self.unit, None])[:, 0],
                index(counts[:, 0], counts[:, 1]),
                index(counts[:, 0, part], counts[:, 1, part]),
            )
            for counts in self._yearly()
        ]
        return tuple(zip(*yearly, strict=True))


def _log_odds(counts: Counts) -> Floats:
    return np.log((counts[..., 1, :] + 0.5) / (counts[..., 0, :] + 0.5))


def _limits(counts: Counts, spread: Floats, half_width: Floats) -> Band:
    """Joins the samples' `spread` [year, edge, unit] and the baseline's `half_width` as errors."""
    middle = _log_odds(counts)
    sides = (middle - spread[:, 0], spread[:, 1] - middle)
    below, above = (np.hypot(np.maximum(side, 0), np.nan_to_num(half_width)) for side in sides)
    low, high = share_limits(counts, below, above)
    shares = counts[:, 1] / np.maximum(counts.sum(axis=1), np.finfo(float).tiny)
    # With no source of error, a band of no width would claim a certainty that there is not.
    unknown = (
        np.isnan(half_width)
        & (below + above < 1e-9).all(axis=0)
        & (np.arange(len(counts)) > 0)[:, None]
    )
    return Band(
        *(
            np.where(unknown, np.nan, edge)
            for edge in (np.minimum(low, shares), np.maximum(high, shares))
        )
    )
