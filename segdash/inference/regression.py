"""OLS and 2SLS with unit and period effects, and errors clustered by unit."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from segdash.arrays import Floats, Indices, Mask
from segdash.inference.fixed_effects import absorb, residuals

# A column that keeps less than this part of its size is a combination of the others.
_COLLINEAR = 1e-7


class Columns(NamedTuple):
    """Each is [row, column]. Every outcome is regressed on the same other three."""

    outcomes: Floats
    endogenous: Floats
    instruments: Floats
    controls: Floats

    def split_like(self, joined: Floats) -> "Columns":
        return Columns(*np.hsplit(joined, np.cumsum([part.shape[1] for part in self[:-1]])))


@dataclass(frozen=True, eq=False)
class PanelRegression:
    """One instrument for each endogenous column, on rows sorted by unit and then by period.

    Without `unit_effects`, the units are only the clusters.
    """

    units: Indices
    periods: Indices
    outcomes: Floats
    endogenous: Floats
    instruments: Floats
    controls: Floats
    unit_effects: bool = True

    @property
    def columns(self) -> Columns:
        return Columns(self.outcomes, self.endogenous, self.instruments, self.controls)

    @cached_property
    def within(self) -> Columns:
        """The columns with the effects absorbed."""
        return self.columns.split_like(absorb(np.hstack(self.columns), self.levels, self.periods))

    @property
    def levels(self) -> Indices:
        """Rows with the same number share an intercept."""
        return self.units if self.unit_effects else np.zeros_like(self.units)

    def differenced(self) -> "PanelRegression":
        """Each row less its unit's row of the period before, which removes the units' effects."""
        later = np.flatnonzero((np.diff(self.units) == 0) & (np.diff(self.periods) == 1)) + 1
        changes = Columns(*(part[later] - part[later - 1] for part in self.columns))
        return PanelRegression(self.units[later], self.periods[later], *changes, unit_effects=False)


def least_squares(regression: PanelRegression, *, instrumented: bool) -> tuple[Floats, Floats]:
    """Coefficients and their errors, each [outcome, term], with the endogenous terms first.

    There is no small-sample correction.
    """
    # linearmodels takes seconds to import, and most commands never estimate.
    from linearmodels.iv.covariance import ClusteredCovariance
    from linearmodels.iv.model import IV2SLS

    within = regression.within
    terms = np.hstack([within.endogenous, within.controls])
    # Amenities may be dollars beside shares; a common scale keeps the solve well conditioned.
    scale = terms.std(axis=0)
    terms = terms / scale
    instruments = (
        np.hstack([within.instruments, within.controls]) / scale if instrumented else terms
    )
    betas, errors = [], []
    for outcome in within.outcomes.T[:, :, None]:
        # The model class would give the same, after labeling and diagnostics that cost more.
        beta = IV2SLS.estimate_parameters(terms, outcome, instruments, kappa=1)
        covariance = ClusteredCovariance(terms, outcome, instruments, beta, regression.units).cov
        betas.append(beta[:, 0])
        errors.append(np.sqrt(np.diag(covariance)))
    return np.array(betas) / scale, np.array(errors) / scale


def independent_columns(values: Floats, units: Indices, periods: Indices) -> Mask:
    """Which columns vary beyond the two effects and the independent columns before them."""
    within = absorb(values, units, periods)
    within /= np.maximum(np.linalg.norm(values, axis=0), np.finfo(float).tiny)
    kept = np.zeros(values.shape[1], dtype=bool)
    for column in range(len(kept)):
        left = residuals(within[:, [column]], within[:, kept])
        kept[column] = np.linalg.norm(left) > _COLLINEAR
    return kept
