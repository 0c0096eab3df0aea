"""Each year's own terms: the few observations on which a before-and-after test rests."""

from dataclasses import dataclass

import numpy as np

from segdash.arrays import Floats
from segdash.inference.few_periods import PeriodTrend, period_trend
from segdash.models.moves.trend_break import FEWEST_YEARS, trend_terms

# Log odds that are this uncertain rest on about four moves, and are far from normal.
_THIN = 1.0


@dataclass(frozen=True, eq=False)
class YearlyTerms:
    """`beta` is [year, attribute], at the group's mean achievement, and `covariance` is
    [year, attribute, attribute]: the sampling error of that year's families alone."""

    years: tuple[int, ...]
    beta: Floats
    covariance: Floats

    def trend(self, policy_year: int, contrast: Floats) -> PeriodTrend | None:
        """The broken trend through the years that can measure a `contrast` of the attributes,
        unless they are too few to show how far a year strays from it."""
        variances = self.covariance @ contrast @ contrast
        kept = variances < _THIN
        design = trend_terms(self.years, policy_year)[kept]
        if len(design) < FEWEST_YEARS or np.linalg.matrix_rank(design) < design.shape[1]:
            return None
        return period_trend(design, self.beta[kept], self.beta[kept] @ contrast, variances[kept])
