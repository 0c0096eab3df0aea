"""A metro's tipping point by the fixed-point method of Card, Mas and Rothstein (section 5.3).

Below the point, tracts gain more white residents than the metro's average, and beyond it fewer.
Blair describes the method without its settings, so those below are ours.
"""

import numpy as np
from numpy.polynomial import Polynomial

from segdash.arrays import Counts, Floats, Shares
from segdash.models.tracts.tipping_points import distinct_mixes

_DEGREE = 4
# Tracts that have few white residents left to lose would bend the polynomial back up.
_HIGHEST_SHARE, _HIGHEST_ROOT = 0.6, 0.5
_WINDOW = 0.1
_FEWEST_TRACTS = 20


def fixed_point(before: Counts, after: Counts) -> float:
    """The share at which white growth falls through the average, or NaN if it never does.

    The counts are [group, tract], for the same inhabited tracts at two censuses. A first fit
    finds the neighborhood of the point, and a second one, on the tracts there, places it.
    """
    if before.shape[1] < _FEWEST_TRACTS:
        return np.nan
    totals = before.sum(axis=0)
    shares, growth = before[1] / totals, (after[0] - before[0]) / totals
    excess = growth - growth.mean()
    fitted = shares < _HIGHEST_SHARE
    rough = _steepest_fall(shares[fitted], excess[fitted])
    near = np.abs(shares - rough) < _WINDOW
    refined = _steepest_fall(shares[near], excess[near])
    return rough if np.isnan(refined) else refined


def _steepest_fall(shares: Shares, excess: Floats) -> float:
    """The zero of the fitted polynomial, among these shares, with the most negative slope."""
    if distinct_mixes(shares) < _FEWEST_TRACTS:
        return np.nan
    curve = Polynomial.fit(shares, excess, _DEGREE, full=True)[0]
    roots = curve.roots()
    zeros = roots.real[roots.imag == 0]
    zeros = zeros[(zeros >= shares.min()) & (zeros <= min(shares.max(), _HIGHEST_ROOT))]
    slopes = curve.deriv()(zeros)
    return float(zeros[slopes.argmin()]) if (slopes < 0).any() else np.nan
