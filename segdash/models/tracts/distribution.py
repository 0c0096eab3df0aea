"""Values over tracts or metros, and their kernel density: the stuff of Figures 1 to 6."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from segdash.arrays import Floats

FEWEST_VALUES = 5
"""Below this, a density shows only its kernel."""

_BATCH = 4096
# Interquartile ranges from the median, beyond which a value has run away.
_FAR = 5


@dataclass(frozen=True, eq=False)
class Distribution:
    """`published` is the paper's median, if it gives one.

    The density leaves out the part `trim` of the values at each end, rounded down.
    """

    name: str
    values: Floats
    published: float = math.nan
    trim: float = 0

    @property
    def has_density(self) -> bool:
        return len(self.values) >= FEWEST_VALUES and self.bandwidth > 0

    @cached_property
    def median(self) -> float:
        return float(np.median(self.values))

    @property
    def middle_half(self) -> tuple[float, float]:
        low, high = np.percentile(self.values, [25, 75])
        return float(low), float(high)

    @property
    def middle_width(self) -> float:
        low, high = self.middle_half
        return high - low

    @property
    def without_runaways(self) -> Floats:
        """The `smoothed` points, less those that the inverse method leaves far off."""
        return self.smoothed.compress(
            np.abs(self.smoothed - self.median) <= _FAR * self.middle_width
        )

    @cached_property
    def smoothed(self) -> Floats:
        """The values that enter the density."""
        cut = int(self.trim * len(self.values))
        return np.sort(self.values)[cut : len(self.values) - cut]

    @cached_property
    def bandwidth(self) -> float:
        """Silverman's rule, by the quartiles where a few wild values inflate the deviation."""
        deviation = self.smoothed.std(ddof=1)
        low, high = np.percentile(self.smoothed, [25, 75])
        scale = min(deviation, (high - low) / 1.349)
        return float(0.9 * scale * len(self.smoothed) ** -0.2)

    def density(self, at: Floats) -> Floats:
        """The density, by a normal kernel. The paper names no kernel and no bandwidth."""
        total = np.zeros(len(at))
        for batch in np.split(self.smoothed, range(_BATCH, len(self.smoothed), _BATCH)):
            total += np.exp(-0.5 * ((at[:, None] - batch) / self.bandwidth) ** 2).sum(axis=-1)
        return total / (len(self.smoothed) * self.bandwidth * math.sqrt(2 * math.pi))
