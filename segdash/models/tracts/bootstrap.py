"""Bootstrap errors: of a metro's regressions, and of means and medians (section 5.1)."""

from typing import NamedTuple

import numpy as np
from scipy.special import betainc

from segdash.arrays import Floats, ratio
from segdash.inference.resampling import times_drawn
from segdash.models.tracts.tipping_points import MetroFit

DRAWS = 1000
"""As many as the paper takes."""

_BATCH_CELLS = 1_000_000


class Resamples(NamedTuple):
    """Eq. 17's slope [draw] and eq. 18's coefficients [draw, power], on resampled tracts."""

    preference: Floats
    inverse_map: Floats


class Errors(NamedTuple):
    """Standard errors of the metro's preference, and of each tract's tipping points."""

    preference: float
    linear: Floats
    inverse: Floats


def resample(fit: MetroFit, draws: int = DRAWS, seed: int = 0) -> Resamples:
    """A draw reweights each tract's moments, so no regression touches the rows again."""
    rng = np.random.default_rng(seed)
    shares, values = fit.metro.shares, fit.metro.relative_values
    centered = shares - shares.mean()
    powers = fit.powers(values)
    products = powers[:, :, None] * np.column_stack([powers, shares])[:, None, :]
    moments = np.column_stack(
        [centered, values, centered**2, centered * values, products.reshape(len(shares), -1)]
    )
    batch = max(1, _BATCH_CELLS // len(shares))
    means = np.concatenate(
        [
            times_drawn(rng, min(batch, draws - done), len(shares)).astype(float) @ moments
            for done in range(0, draws, batch)
        ]
    ) / len(shares)
    share, value, square, product = means[:, :4].T
    # In a tiny metro a draw can hold one mix only, which has no slope.
    spread = square - share**2
    slopes = ratio(product - share * value, np.where(spread > 1e-14, spread, 0))
    normal = means[:, 4:].reshape(draws, *products.shape[1:])
    coefficients = (np.linalg.pinv(normal[..., :-1], hermitian=True) @ normal[..., -1:])[..., 0]
    return Resamples(slopes[np.isfinite(slopes)], coefficients)


def standard_errors(fit: MetroFit, draws: int = DRAWS, seed: int = 0) -> Errors:
    """Tolerances follow from a full count, so only the two regressions are uncertain."""
    resamples = resample(fit, draws, seed)
    tolerance = fit.points.tolerance
    powers = fit.powers(fit.metro.relative_values - tolerance)
    variances = ((powers @ np.cov(resamples.inverse_map.T)) * powers).sum(axis=-1)
    return Errors(
        preference=float(resamples.preference.std(ddof=1)),
        linear=np.abs(tolerance) * (1 / resamples.preference).std(ddof=1),
        inverse=np.where(np.isnan(fit.points.inverse), np.nan, np.sqrt(np.abs(variances))),
    )


def mean_error(values: Floats) -> float:
    """The spread of the mean over all possible resamples; NaN for a single value."""
    return float(values.std() / np.sqrt(len(values))) if len(values) > 1 else np.nan


def median_error(values: Floats) -> float:
    """The same for the median, whose rank in a resample has a beta distribution."""
    if len(values) < 2:
        return np.nan
    middle = (len(values) + 1) / 2
    chances = np.diff(betainc(middle, middle, np.linspace(0, 1, len(values) + 1)))
    ordered = np.sort(values)
    return float(np.sqrt(chances @ (ordered - chances @ ordered) ** 2))
