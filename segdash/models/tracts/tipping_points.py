"""From a tolerance in utility to a tipping point in minority share (eq. 16 to 18)."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias, get_args

import numpy as np
from numpy.polynomial.polynomial import polyvander

from segdash.arrays import Floats, Mask, Shares
from segdash.errors import InputError
from segdash.models.tracts.exits import ExitFunction, Weights
from segdash.models.tracts.metro import Metro

Method: TypeAlias = Literal["linear", "inverse"]

DEGREE = 5
"""Of the polynomial in eq. 18."""

FEWEST_MIXES = {"linear": 3, "inverse": DEGREE + 2}
"""Tracts of different mixes that each method needs: one more than it has coefficients."""


def distinct_mixes(shares: Shares) -> int:
    return len(np.unique(shares.round(6)))


def in_range(points: Shares) -> Mask:
    """Whether each tipping point is a share that a tract could have."""
    return (points >= 0) & (points <= 1)


class Points(NamedTuple):
    """The points of each tract. The two tipping points are never clipped to [0, 1]."""

    tolerance: Floats
    linear: Shares
    inverse: Shares


@dataclass(frozen=True, eq=False)
class MetroFit:
    """The paper's estimates for a metro with at least `FEWEST_MIXES["linear"]` mixes."""

    metro: Metro
    weights: Weights = "residents"

    @cached_property
    def preference(self) -> float:
        """The white response to the minority share less the minority one (eq. 17)."""
        shares = self.metro.shares - self.metro.shares.mean()
        return float(shares @ self.metro.relative_values / (shares @ shares))

    @cached_property
    def inverse_map(self) -> Floats | None:
        """The coefficients of eq. 18 on `powers`, if there are tracts enough to fit them."""
        metro = self.metro
        if distinct_mixes(metro.shares) < FEWEST_MIXES["inverse"]:
            return None
        return np.asarray(np.linalg.lstsq(self.powers(metro.relative_values), metro.shares)[0])

    @cached_property
    def exits(self) -> ExitFunction:
        return ExitFunction(self.metro.residents, weights=self.weights)

    @cached_property
    def points(self) -> Points:
        return self.convert(self.exits.tolerance())

    @cached_property
    def same_size(self) -> "MetroFit":
        """The size-adjusted variant, in which a tract is not near tipping for being small."""
        return replace(self, metro=self.metro.same_size())

    def weighted(self, weights: Weights) -> "MetroFit":
        """The same metro under either weighting of eq. 13."""
        if weights not in get_args(Weights):
            raise InputError(f'There are no weights "{weights}". Choose residents or equal.')
        return self if weights == self.weights else self._reweighted

    @cached_property
    def _reweighted(self) -> "MetroFit":
        return replace(self, weights="equal" if self.weights == "residents" else "residents")

    def convert(self, tolerance: Floats, preference: float | None = None) -> Points:
        """The tipping points of tracts with these tolerances.

        Under another `preference`, a loss of utility takes proportionally more or fewer
        newcomers, by either method. Unless it is negative, no share is a loss, and none tips.
        """
        preference = self.preference if preference is None else preference
        steps = tolerance / preference if preference < 0 else np.full_like(tolerance, np.nan)
        inverse = np.full_like(steps, np.nan)
        if self.inverse_map is not None:
            at_tipping = self.metro.relative_values - steps * self.preference
            inverse = self.powers(at_tipping) @ self.inverse_map
        return Points(tolerance, self.metro.shares - steps, inverse)

    def powers(self, relative_values: Floats) -> Floats:
        """The terms of eq. 18, [tract, power], with the metro's range of values scaled to 2."""
        low, high = self.metro.relative_values.min(), self.metro.relative_values.max()
        return np.asarray(polyvander((2 * relative_values - low - high) / (high - low), DEGREE))


class Variant(NamedTuple):
    """One of the ways to find a tract's tipping point. The defaults are the paper's, as printed."""

    method: Method = "inverse"
    adjusted: bool = False
    weights: Weights = "residents"

    def fit(self, fit: MetroFit) -> MetroFit:
        weighted = fit.weighted(self.weights)
        return weighted.same_size if self.adjusted else weighted

    def points(self, fit: MetroFit) -> Shares:
        points = self.fit(fit).points
        return points.linear if self.method == "linear" else points.inverse
