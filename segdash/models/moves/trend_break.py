"""The before-and-after test: did the odds of a segregating move leave their trend?"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import fdtrc, stdtrit

from segdash.arrays import Floats
from segdash.inference import Coefficient

SIGNIFICANT = 0.05

FEWEST_YEARS = 5
"""The broken trend has four terms, and it takes one more year to see how far years stray."""


@dataclass(frozen=True)
class Change:
    """How far the years after the policy departed from the trend of the years before.

    `log_odds` is the departure in the log odds of a segregating move, averaged over those years.
    `p_value` is the Wald test that neither the level nor the slope changed. `degrees` of freedom
    are the years less four, or infinite if families are taken as independent. With none, nothing
    is `tested`, and the error, the interval and `p_value` are NaN.
    """

    log_odds: Coefficient
    statistic: float
    p_value: float
    degrees: float = math.inf

    @classmethod
    def of(cls, breaks: Floats, covariance: Floats, later: float, degrees: float) -> "Change":
        """From the jump and the bend, and how many years after the policy the mean year lies."""
        average = np.array([1, later])
        scenario_run = float(average @ breaks)
        if not degrees:
            return cls(Coefficient(scenario_run, math.nan), math.nan, math.nan, 0)
        error = math.sqrt(max(average @ covariance @ average, 0))
        statistic = float(breaks @ np.linalg.pinv(covariance) @ breaks)
        # With infinite degrees, F's tail is the chi-squared one.
        tail = math.exp(-statistic / 2) if math.isinf(degrees) else fdtrc(2, degrees, statistic / 2)
        return cls(Coefficient(scenario_run, error), statistic, float(tail), degrees)

    @property
    def tested(self) -> bool:
        return self.degrees > 0

    @property
    def odds_ratio(self) -> float:
        return math.exp(self.log_odds.beta)

    @property
    def found(self) -> bool:
        """Whether the trend clearly jumped or bent."""
        return self.p_value < SIGNIFICANT

    @property
    def direction(self) -> int:
        """1 or -1 if the odds clearly rose or fell overall, and otherwise 0."""
        low, high = self.interval()
        return int(self.found) * (int(low > 1) - int(high < 1))

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        """Of the odds ratio."""
        if not self.tested:
            return math.nan, math.nan
        low, high = self.log_odds.interval(level)
        if math.isfinite(self.degrees):
            half_width = float(stdtrit(self.degrees, (1 + level) / 2)) * self.log_odds.se
            low, high = self.log_odds.beta - half_width, self.log_odds.beta + half_width
        return math.exp(min(low, 700)), math.exp(min(high, 700))


def trend_terms(years: Sequence[int], policy_year: int) -> Floats:
    """[year, term]: 1, `year`, `post` and `post:year`."""
    since = np.array(years, dtype=float) - policy_year
    return np.column_stack([np.ones_like(since), since, since > 0, since * (since > 0)])
