"""How far a unit is from having a tipping point."""

from collections.abc import Callable

import numpy as np

from segdash.arrays import Floats
from segdash.dynamics import Curves, find_crossings
from segdash.dynamics.demand import TIPPING_GAP

WIDEST_GAP = 24
"""As far apart as the two sliders go."""
_STEPS = (0.5, 0.025)


def least_tipping_gap(
    curves_at: Callable[[Floats], Curves], limits: tuple[float, float] = (0.0, 1.0)
) -> float | None:
    """The least gap whose curve has a tipping point within `limits`: a coarse scan, then a fine."""
    low, high = float(TIPPING_GAP), float(WIDEST_GAP)
    for step in _STEPS:
        gaps = np.linspace(low, high, round((high - low) / step) + 1)
        found = find_crossings(curves_at(gaps))
        tips = found.tipping & (found.share > limits[0]) & (found.share < limits[1])
        if not tips.any():
            return None
        high = float(gaps[found.curve[tips].min()])
        low = high - step
    return high
