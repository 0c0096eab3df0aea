"""How strong an instrument is, and what can still be said when it is weak."""

import math
from dataclasses import dataclass

import numpy as np

from segdash.arrays import Floats
from segdash.inference.coefficient import critical_value
from segdash.inference.fixed_effects import cluster_sums, residuals, run_starts
from segdash.inference.regression import PanelRegression

WEAK_F = 10.0
"""Below this first-stage F, 2SLS and its errors cannot be trusted."""


@dataclass(frozen=True)
class ConfidenceSet:
    """One interval, two rays or the whole line; an open end is infinite."""

    intervals: tuple[tuple[float, float], ...]

    @property
    def bounded(self) -> bool:
        return all(math.isfinite(end) for interval in self.intervals for end in interval)

    def __contains__(self, value: float) -> bool:
        return any(low <= value <= high for low, high in self.intervals)

    def __str__(self) -> str:
        if self.bounded:
            return "{:.2f} to {:.2f}".format(*self.intervals[0])
        if len(self.intervals) == 1:
            return "any value (unbounded)"
        return f"below {self.intervals[0][1]:.2f} or above {self.intervals[1][0]:.2f} (unbounded)"


def first_stage_f(regression: PanelRegression) -> float:
    """The clustered F of the instruments, for the endogenous column that they move least.

    With several columns it is Sanderson and Windmeijer's conditional F: each column counts only
    for what the instruments move in it apart from the others.
    """
    within = regression.within
    endogenous = residuals(within.endogenous, within.controls)
    fitted = endogenous - residuals(endogenous, residuals(within.instruments, within.controls))
    statistics = []
    for column in range(endogenous.shape[1]):
        others = np.arange(endogenous.shape[1]) != column
        explained = np.linalg.lstsq(fitted[:, others], endogenous[:, column])[0]
        own = endogenous[:, column] - endogenous[:, others] @ explained
        slopes, covariance = reduced_form(regression, own[:, None])
        statistics.append(slopes @ np.linalg.pinv(covariance, hermitian=True) @ slopes)
    return float(min(statistics))


def anderson_rubin(regression: PanelRegression, outcome: int, level: float = 0.95) -> ConfidenceSet:
    """The slopes b, for one endogenous column x, at which the instrument does not explain y - bx.

    Its coverage holds however weak the instrument is. The condition is a quadratic in b.
    """
    within = regression.within
    pair = np.column_stack([within.outcomes[:, outcome], within.endogenous[:, 0]])
    slopes, covariance = reduced_form(regression, pair)
    (c, b), (_, a) = np.outer(slopes, slopes) - critical_value(level) ** 2 * covariance
    discriminant = b * b - a * c
    if a <= 0 and discriminant <= 0:
        return ConfidenceSet(((-math.inf, math.inf),))
    low, high = sorted(float((b + sign * math.sqrt(max(discriminant, 0))) / a) for sign in (-1, 1))
    return ConfidenceSet(((low, high),) if a > 0 else ((-math.inf, low), (high, math.inf)))


def reduced_form(regression: PanelRegression, columns: Floats) -> tuple[Floats, Floats]:
    """The slopes of `columns` on the instruments, flattened, and their clustered covariance."""
    controls = regression.within.controls
    instruments = residuals(regression.within.instruments, controls)
    columns = residuals(columns, controls)
    weights = np.linalg.pinv(instruments).T
    slopes = weights.T @ columns
    errors = columns - instruments @ slopes
    influence = (weights[:, :, None] * errors[:, None, :]).reshape(len(columns), -1)
    by_unit = cluster_sums(influence, run_starts(regression.units))
    return slopes.ravel(), by_unit.T @ by_unit
