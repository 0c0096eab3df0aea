"""Errors for a trend through a few periods' estimates, each moved by a shock of its own.

However many people a period holds, its shock is one observation. So the periods' scatter about
the trend sets the errors, and their number the degrees of freedom: a random-effects regression
with Paule and Mandel's weights and Knapp and Hartung's errors.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from segdash.arrays import Floats


@dataclass(frozen=True, eq=False)
class PeriodTrend:
    """`beta` is [series, term], and `covariance` follows `beta.ravel()`.

    Its tests are t and F, with `degrees` of freedom.
    """

    beta: Floats
    covariance: Floats
    degrees: int


def period_trend(design: Floats, estimates: Floats, lead: Floats, variances: Floats) -> PeriodTrend:
    """Regress `estimates` [period, series] on `design` [period, term], which has periods to spare.

    The weights are those that suit one series, `lead`, whose sampling `variances` are known.
    """
    degrees = len(design) - design.shape[1]
    scale = 1 / np.sqrt(variances + _shock_variance(design, lead, variances))[:, None]
    inverse = np.linalg.pinv(design * scale)
    beta = inverse @ (estimates * scale)
    residuals = (estimates - design @ beta) * scale
    scatter = residuals.T @ residuals / degrees
    return PeriodTrend(beta.T, np.kron(scatter, inverse @ inverse.T).astype(float), degrees)


def _shock_variance(design: Floats, values: Floats, variances: Floats) -> float:
    """The variance of shocks at which the values scatter about their trend as they should."""
    degrees = len(design) - design.shape[1]

    def excess(shock: float) -> float:
        scale = 1 / np.sqrt(variances + shock)
        scaled = design * scale[:, None]
        residuals = values * scale - scaled @ np.linalg.lstsq(scaled, values * scale)[0]
        return float(residuals @ residuals - degrees)

    return float(brentq(excess, 0, values @ values / degrees)) if excess(0) > 0 else 0.0
