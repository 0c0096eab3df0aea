"""An estimate with its standard error."""

from dataclasses import dataclass
from statistics import NormalDist


def critical_value(level: float) -> float:
    """How many standard errors reach to either end of an interval that covers `level`."""
    return NormalDist().inv_cdf((1 + level) / 2)


@dataclass(frozen=True)
class Coefficient:
    beta: float
    se: float

    def interval(self, level: float = 0.95) -> tuple[float, float]:
        half_width = critical_value(level) * self.se
        return self.beta - half_width, self.beta + half_width

    @property
    def distinct_from_zero(self) -> bool:
        low, high = self.interval()
        return low > 0 or high < 0
