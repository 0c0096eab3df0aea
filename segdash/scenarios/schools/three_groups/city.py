"""One year of a panel, split three ways."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from segdash.arrays import Counts, Indices, Shares, ratio
from segdash.errors import EstimationError
from segdash.models.schools import FORMS
from segdash.panels import Panel

_FORM = FORMS["three-groups"]


@dataclass(frozen=True, eq=False)
class ThreeGroupCity:
    """The schools with all three counts, [group, school], and the shares that families last saw."""

    positions: Indices
    counts: Counts
    earlier: Shares
    is_new: np.typing.NDArray[np.bool_]

    @property
    def shares(self) -> Shares:
        return ratio(self.counts[1:], self.counts.sum(axis=0))


@lru_cache(maxsize=4)
def observed_shares(panel: Panel) -> Shares:
    """The Black and the Hispanic share, [year, 2, school]."""
    return _FORM.regressors(_FORM.counts(panel))


@lru_cache(maxsize=32)
def three_group_city(panel: Panel, year: int) -> ThreeGroupCity:
    shares, period = observed_shares(panel), panel.period(year)
    positions = np.flatnonzero(np.isfinite(shares[period]).all(axis=0))
    if not len(positions):
        raise EstimationError(
            f"No school has Black and Hispanic counts for {year}. Choose another year."
        )
    today = shares[period][:, positions]
    earlier = shares[period - 1][:, positions] if year - 1 in panel.years else today * np.nan
    is_new = np.isnan(earlier).any(axis=0)
    return ThreeGroupCity(
        positions,
        _FORM.counts(panel)[period][:, positions],
        np.where(is_new, today, earlier),
        is_new,
    )
