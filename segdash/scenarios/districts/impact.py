"""A district's index after a policy, against what its earlier years implied, and against peers."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from segdash.arrays import Counts, Floats, Indices, Mask
from segdash.dynamics.projection import COVERAGE
from segdash.errors import ScenarioError
from segdash.inference.coefficient import critical_value
from segdash.measures import dissimilarity
from segdash.panels import Panel
from segdash.scenarios.districts.directory import districts_of, in_view, levels_of
from segdash.scenarios.districts.scenario import DistrictScenario
from segdash.scenarios.outlook import Band

YEARS_AFTER, STEPS_RECALLED = 3, 6
_FEWEST_PEERS, _MOST_PEERS, _SIZE_RATIO, _RARE = 10, 40, 3, 0.1
_FEWEST_FOR_A_TREND, _TREND_ERRORS = 3, 2
# Chosen on arbitrary years of real districts: see "Did it work?" in docs/reference/districts.md.
_CHURN, _CHURN_STEPS, _CHURN_POWER, _SHOCK = 0.3, 3, 0.75, 0.012


@dataclass(frozen=True, eq=False)
class Series:
    """Some schools' `index` by year, which is NaN with under two open, and their `totals`.

    `totals` is [year, group], and `open` is [year, school].
    """

    years: Floats
    index: Floats
    totals: Counts
    open: Mask

    @classmethod
    def of(cls, panel: Panel, schools: np.ndarray) -> "Series":
        present = panel.present[:, schools]
        counts = np.where(present[:, None], panel.counts[..., schools], 0)
        index = np.where(present.sum(axis=1) > 1, dissimilarity(*counts.swapaxes(0, 1)), np.nan)
        return cls(np.array(panel.years), index, counts.sum(axis=-1), present)

    @property
    def measured(self) -> list[int]:
        """The years that have an index."""
        return list(map(int, self.years[np.isfinite(self.index)]))

    def recalled(self, base: int) -> Indices:
        """The rows, up to `base`, by which the trend is judged."""
        return np.flatnonzero(np.isfinite(self.index[: base + 1]))[-STEPS_RECALLED - 1 :]

    def expected(self, base: int) -> tuple[Floats, Floats, float]:
        """Each year's expected index and half-width, and the trend, from the rows up to `base`.

        The index's recent trend is carried on only as far as it stands out from its wobble.
        """
        known = self.recalled(base)
        changes, spans = np.diff(self.index[known]), np.diff(self.years[known])
        trend = 0.0
        if len(changes) >= _FEWEST_FOR_A_TREND and (mean := changes.sum() / spans.sum()):
            variance = ((changes - mean * spans) ** 2 / spans).sum() / (len(changes) - 1)
            trend = float(mean * max(1 - _TREND_ERRORS**2 * variance / spans.sum() / mean**2, 0))
        # A few steps say little, so they are pooled with what turnover gives groups of this size.
        churn = _CHURN * (1 / self.totals[base]).sum()
        step = ((changes**2 / spans).sum() + _CHURN_STEPS * churn) / (len(changes) + _CHURN_STEPS)
        ahead = (self.years - self.years[base]).clip(0)
        half = critical_value(COVERAGE) * np.sqrt(step * ahead**_CHURN_POWER + _SHOCK**2 * ahead)
        return (self.index[base] + trend * ahead).clip(0, 1), half, trend


@dataclass(frozen=True, eq=False)
class Impact:
    """`base` is the row of the last year counted before `since`, and `end` that of the year judged.

    `expected` and `band` are by the rows of `series`. `peers` has a row for each district of like
    size and a column for each year, with its index less what was expected of it. It is empty where
    there are too few, and the band then decides what is `unusual`.
    """

    scenario: DistrictScenario
    series: Series
    base: int
    end: int
    expected: Floats
    band: Band
    trend: float
    peers: pd.DataFrame

    @property
    def effect(self) -> float:
        return self._above(self.expected)

    @property
    def low80(self) -> float:
        return self._above(self.band.high)

    @property
    def high80(self) -> float:
        return self._above(self.band.low)

    @property
    def beyond_band(self) -> bool:
        return not self.low80 <= 0 <= self.high80

    @property
    def strayed_as_far(self) -> int:
        """How many of the peers did, in either direction. Rounding error must not break a tie."""
        return int((self.peers.iloc[:, self.end].abs() >= abs(self.effect) - 1e-9).sum())

    @property
    def unusual(self) -> bool:
        if self.peers.empty:
            return self.beyond_band
        return self.strayed_as_far / len(self.peers) < _RARE

    @property
    def years(self) -> pd.DataFrame:
        """`year`, `observed` and `expected`, from the policy on, in each year with an index."""
        table = pd.DataFrame(
            {"year": self.series.years, "observed": self.series.index, "expected": self.expected}
        )
        return table.iloc[self.base + 1 : self.end + 1].dropna().reset_index(drop=True)

    def _above(self, path: Floats) -> float:
        return float(self.series.index[self.end] - path[self.end])


def series_of(file: Panel, asked: DistrictScenario) -> Series:
    """The yearly series of the schools that a resolved scenario has in view."""
    market = asked.market_in(file)
    return Series.of(file, market.members[in_view(market, *asked.view)])


def impact_of(file: Panel, asked: DistrictScenario) -> Impact:
    """The impact that a resolved scenario asks about, from no year later than its `year`."""
    own, since = series_of(file, asked), asked.since
    measured = [year for year in own.measured if year <= (asked.year or 0)]
    if len(measured) < 2:
        raise ScenarioError(
            "To show a change, the data need two years in which these schools number two or more "
            "and enroll both groups. Choose another district or level, or load more years."
        )
    if since is None:
        raise ScenarioError("Choose the year in which a policy began, to see what followed it.")
    if not measured[0] < since <= measured[-1]:
        raise ScenarioError(
            f"A policy of {since} cannot be checked, because that takes a count before it and one "
            f"after. Choose a year from {measured[0] + 1} to {measured[-1]}."
        )
    after = [year for year in measured if year >= since]
    usual = max((year for year in after if year < since + YEARS_AFTER), default=after[0])
    if (until := asked.until or usual) not in after:
        raise ScenarioError(
            f"A policy of {since} cannot be judged in {until}. Choose a year in which these "
            f"schools have an index: {', '.join(map(str, after))}."
        )
    base, end = file.period(measured[-len(after) - 1]), file.period(until)
    expected, half, trend = own.expected(base)
    band = Band((expected - half).clip(0, 1), (expected + half).clip(0, 1))
    peers = _peers(file, asked, own, base, end)
    return Impact(asked.updated(until=until), own, base, end, expected, band, trend, peers)


def _peers(file: Panel, asked: DistrictScenario, own: Series, base: int, end: int) -> pd.DataFrame:
    """The districts of like size whose larger and smaller groups are nearest to this one's.

    The smaller group's size is what makes an index steady or noisy.
    """
    district, level = asked.view
    others = _every_district(file, level) if district else {}
    apart = {
        name: np.abs(np.log(np.sort(each.totals[base]) / np.sort(own.totals[base]))).sum()
        for name, each in others.items()
        if name != district
        and np.isfinite(each.index[base] + each.index[end])
        and 1 / _SIZE_RATIO <= each.totals[base].sum() / own.totals[base].sum() <= _SIZE_RATIO
    }
    nearest = sorted(apart, key=apart.__getitem__)[:_MOST_PEERS]
    names = nearest if len(nearest) >= _FEWEST_PEERS else []
    strays = [others[name].index - others[name].expected(base)[0] for name in names]
    return pd.DataFrame(strays, index=names, columns=list(file.years), dtype=float)


@lru_cache(maxsize=8)
def _every_district(file: Panel, level: str | None) -> dict[str, Series]:
    at_level = levels_of(file) == level if level else np.ones(len(file.units), dtype=bool)
    return {
        name: Series.of(file, each.members[at_level[each.members]])
        for name, each in districts_of(file).items()
    }
