"""Median regression, which a few wild rows cannot move."""

import numpy as np

from segdash.arrays import Floats

_STEPS = 30
# Residuals below this count as this, which keeps the weights finite.
_SMALLEST_RESIDUAL = 0.01
# Shrinks every slope a little, and lets terms that never vary come out as zero.
_RIDGE = 0.02


def median_regression(terms: Floats, outcome: Floats, weights: Floats) -> Floats:
    """The slopes on `terms` [row, term] with the least weighted absolute error.

    Reweighted least squares gets there in a small part of the time of a linear program.
    """
    current = weights
    for _ in range(_STEPS):
        moments = terms.T @ (terms * current[:, None])
        shrunk = moments + np.diag(_RIDGE * np.diag(moments) + 1e-9)
        slopes = np.linalg.solve(shrunk, terms.T @ (current * outcome))
        current = weights / np.maximum(np.abs(outcome - terms @ slopes), _SMALLEST_RESIDUAL)
    return np.asarray(slopes, dtype=float)
