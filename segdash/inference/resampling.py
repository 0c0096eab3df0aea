"""The joint spread of 2SLS estimates, by resampling whole units."""

import numpy as np

from segdash.arrays import Floats, Indices
from segdash.inference.fixed_effects import period_dummies, run_starts, within_units
from segdash.inference.regression import PanelRegression

_BATCH_CELLS = 2_000_000


def resample_2sls(regression: PanelRegression, draws: int, seed: int) -> Floats:
    """Coefficients [draw, outcome, term], each from as many units drawn with replacement."""
    rng = np.random.default_rng(seed)
    moments = _unit_moments(regression)
    units = len(moments)
    batch = max(1, _BATCH_CELLS // units)
    return np.concatenate(
        [
            _solve(regression, moments, times_drawn(rng, min(batch, draws - done), units))
            for done in range(0, draws, batch)
        ]
    )


def times_drawn(rng: np.random.Generator, draws: int, units: int) -> Indices:
    """How often each unit comes up in each resample, [draw, unit]."""
    picks = rng.integers(units, size=(draws, units)) + units * np.arange(draws)[:, None]
    return np.bincount(picks.ravel(), minlength=draws * units).reshape(draws, units)


def _unit_moments(regression: PanelRegression) -> Floats:
    """Each unit's own Z'[X, y]: [unit, instrument, term + outcome].

    A resample only reweights these, so no draw touches the rows again. The period effects stay in
    as terms, because they too change with the sample.
    """
    units = regression.units
    intercept = np.ones((len(units), 0 if regression.unit_effects else 1))
    shared = np.hstack([regression.controls, period_dummies(regression.periods), intercept])
    starts = run_starts(units)
    unit = np.repeat(np.arange(len(starts)), np.diff(starts, append=len(units)))
    turn = np.arange(len(units)) - starts[unit]

    def by_unit(*columns: Floats) -> Floats:
        rows = np.hstack(columns)
        rows = within_units(rows, units) if regression.unit_effects else rows
        stacked = np.zeros((len(starts), turn.max() + 1, rows.shape[1]))
        stacked[unit, turn] = rows
        return stacked

    instruments = by_unit(regression.instruments, shared)
    return instruments.mT @ by_unit(regression.endogenous, shared, regression.outcomes)


def _solve(regression: PanelRegression, moments: Floats, weights: Indices) -> Floats:
    units, size, width = moments.shape
    summed = (weights.astype(float) @ moments.reshape(units, -1)).reshape(-1, size, width)
    terms, outcomes = summed[..., :size], summed[..., size:]
    try:
        betas = np.linalg.solve(terms, outcomes)
    except np.linalg.LinAlgError:
        # A resample can miss every unit in which some rare control varies.
        betas = np.linalg.pinv(terms) @ outcomes
    kept = regression.endogenous.shape[1] + regression.controls.shape[1]
    return np.asarray(betas[:, :kept].mT, dtype=float)
