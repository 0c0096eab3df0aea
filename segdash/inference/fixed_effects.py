"""Unit and period effects, removed exactly whether or not the panel is balanced."""

import numpy as np

from segdash.arrays import Floats, Indices


def cluster_sums(values: Floats, starts: Indices) -> Floats:
    """Sums over each run of rows; `starts` holds each run's first row."""
    return np.add.reduceat(values, starts, axis=0)


def run_starts(units: Indices) -> Indices:
    """The first row of each unit, given rows sorted by unit."""
    return np.flatnonzero(np.diff(units, prepend=-1))


def within_units(values: Floats, units: Indices) -> Floats:
    """`values` [row, column] less each unit's mean. Rows are sorted by unit."""
    starts = run_starts(units)
    sizes = np.diff(starts, append=len(units))
    return values - np.repeat(cluster_sums(values, starts) / sizes[:, None], sizes, axis=0)


def period_dummies(periods: Indices) -> Floats:
    """A column for each period but the first."""
    return np.asarray(periods[:, None] == np.unique(periods)[1:], dtype=float)


def absorb(values: Floats, units: Indices, periods: Indices) -> Floats:
    """What is left of `values` once both effects are taken out.

    Periods are few, so their dummies are regressed out directly, with no need to iterate.
    """
    return residuals(within_units(values, units), within_units(period_dummies(periods), units))


def residuals(values: Floats, regressors: Floats) -> Floats:
    left: Floats = values - regressors @ (
        np.linalg.pinv(regressors.T @ regressors, hermitian=True) @ (regressors.T @ values)
    )
    return left
