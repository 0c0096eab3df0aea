"""The chance that a unit's share changes by ten points or more, either way.

A band alone ranks units no better than s(1 - s) does: its width differs between markets more than
their errors do. So the width is drawn toward the usual one, and a unit's own record counts too.
"""

import numpy as np
from scipy.special import logit, stdtr

from segdash.arrays import Floats, Indices, Shares, ratio
from segdash.dynamics.recent_past import History, median
from segdash.models.history.constants import Constants

LARGE_CHANGE = 0.1
FITTED_YEARS = 5
"""The horizon at which a band's width enters the constants."""

_DEGREES_OF_FREEDOM = 4
# In log odds a year. No record is so calm that the future is known.
_CALMEST = 0.03


def error_scale(
    history: History, positions: Indices, half_width: Floats, constants: Constants
) -> Floats:
    """The errors' scale as a multiple of a band's `half_width` at `FITTED_YEARS`."""
    changes = history.changes[history.start :, positions]
    known = np.isfinite(changes)
    restless = np.sqrt(ratio(np.nansum(changes**2, axis=0), known.sum(axis=0).astype(float)))
    restless = np.where(known.any(axis=0), restless, median(restless)) + _CALMEST
    usual = np.maximum(half_width, _CALMEST) ** (constants.half_width_power - 1)
    return np.asarray(constants.spread * usual * restless**constants.restless_power, dtype=float)


def chance_of_large_change(shares: Shares, expected: Floats, spread: Floats) -> Floats:
    """The chance of a large change from `shares`, with log odds Student-t around `expected`."""
    above, below = (
        (logit((shares + side * LARGE_CHANGE).clip(0, 1)) - expected) / np.maximum(spread, 1e-9)
        for side in (1, -1)
    )
    return np.asarray(stdtr(_DEGREES_OF_FREEDOM, [-above, below]).sum(axis=0), dtype=float)
