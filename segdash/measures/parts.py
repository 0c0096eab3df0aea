"""Where segregation lies: in which units, between or within districts, and how much is chance."""

from typing import NamedTuple

import numpy as np
from scipy.special import entr, gammaln

from segdash.arrays import Counts, Floats, Indices, Shares, ratio


def contributions(group: Counts, others: Counts) -> Shares:
    """How far dissimilarity would fall if each unit alone had the mix of the whole.

    The whole's own mix is held as it is, so the falls add up to the index.
    """
    return np.abs(ratio(group, group.sum()) - ratio(others, others.sum())) / 2


class TheilParts(NamedTuple):
    """Theil's H is `between` the districts plus all that is `within` each, [district]."""

    between: float
    within: Floats

    @property
    def total(self) -> float:
        return self.between + float(self.within.sum())


def theil_parts(group: Counts, others: Counts, districts: Indices) -> TheilParts:
    """`districts` numbers each unit's, from zero. With one group only, every part is NaN."""
    pooled = _diversity(*(np.bincount(districts, each).astype(float) for each in (group, others)))
    apart = np.bincount(districts, _diversity(group, others))
    whole = _diversity(group.sum(), others.sum())
    return TheilParts(float(ratio(whole - pooled.sum(), whole)), ratio(pooled - apart, whole))


def _diversity(group: Counts, others: Counts) -> Floats:
    """Entropy times size."""
    return np.asarray(entr(group) + entr(others) - entr(group + others), dtype=float)


def dissimilarity_by_chance(group: Counts, others: Counts) -> float:
    """About what the index would be were everyone placed by lottery, in units of these sizes."""
    sizes, fewer = group + others, min(group.sum(), others.sum())
    if not fewer:
        return np.nan
    sizes = sizes[sizes > 0]
    share = fewer / sizes.sum()
    # De Moivre's mean deviation of a binomial count, narrowed since the totals are fixed.
    above = np.floor(sizes * share) + 1
    ways = gammaln(sizes + 1) - gammaln(above) - gammaln(sizes - above + 1)
    deviations = 2 * np.exp(ways + above * np.log(share) + (sizes - above + 1) * np.log1p(-share))
    narrowed = deviations * np.sqrt(1 - sizes / sizes.sum())
    return float(narrowed.sum() / (2 * fewer * (1 - share)))
