"""Two-group indices of segregation.

Units lie on the last axis, so many years or samples are measured in one call. An empty unit counts
for nothing, and an index is NaN where a group that it needs is absent from the whole city.
"""

from collections.abc import Callable, Mapping

import numpy as np
from scipy.special import entr

from segdash.arrays import Counts, Floats, Shares, ratio


def dissimilarity(group: Counts, others: Counts) -> Shares:
    """The part of either group that would have to move for every unit to have the same mix."""
    gaps: Shares = np.abs(_distribution(group) - _distribution(others)).sum(axis=-1)
    return gaps / 2


def exposure(group: Counts, others: Counts) -> Shares:
    """The share of `others` in the unit of the average member of `group`."""
    return _mean(_share(others, group), weights=group)


def isolation(group: Counts, others: Counts) -> Shares:
    """The share of `group` in the unit of its own average member."""
    return _mean(_share(group, others), weights=group)


def clotfelter(group: Counts, others: Counts) -> Shares:
    """How far exposure to `others` falls short of their share of the city, as a part of it."""
    return 1 - ratio(exposure(group, others), _share(others.sum(axis=-1), group.sum(axis=-1)))


def theil(group: Counts, others: Counts) -> Shares:
    """Theil's H: how much less diverse the average unit is than the city, by entropy."""
    within = _mean(_entropy(_share(group, others)), weights=group + others)
    return 1 - ratio(within, _entropy(_share(group.sum(axis=-1), others.sum(axis=-1))))


INDICES: Mapping[str, Callable[[Counts, Counts], Shares]] = {
    "dissimilarity": dissimilarity,
    "clotfelter": clotfelter,
    "exposure": exposure,
    "isolation": lambda white, minority: isolation(minority, white),
    "theil": theil,
}
"""Each index as reported, given (white, minority): white exposure, and minority isolation."""


def _distribution(counts: Counts) -> Shares:
    return ratio(counts, counts.sum(axis=-1, keepdims=True))


def _share(group: Counts, others: Counts) -> Shares:
    # The floor makes an empty unit's share 0 and changes no other.
    return group / np.maximum(group + others, np.finfo(float).tiny)


def _mean(values: Floats, weights: Counts) -> Floats:
    return ratio((values * weights).sum(axis=-1), weights.sum(axis=-1))


def _entropy(share: Shares) -> Floats:
    return entr(share) + entr(1 - share)
