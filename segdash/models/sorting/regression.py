"""Eq. 14 for every group at once: valuations on shares, with period effects."""

from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np

from segdash.arrays import Floats, Shares

MIN_CLUSTERS = 10
"""With fewer periods than this to cluster by, errors are clustered by neighborhood."""

_COLLINEAR = 1e-12
# Neighborhoods taken at a time, so that their lags stay in the processor's cache.
_BATCH = 512


@dataclass(frozen=True, eq=False)
class Solution:
    """`slopes` is [outcome, term], with the shares first and then the valuations, lag by lag.
    `influence` [cluster, outcome, term] is each cluster's part in their sampling error."""

    slopes: Floats
    influence: Floats

    @property
    def se(self) -> Floats:
        errors: Floats = np.sqrt((self.influence**2).sum(axis=0))
        return errors


@dataclass(frozen=True, eq=False)
class Equation:
    """`values` [period, group, unit] on `shares` [period, share, unit], both less their period's
    mean. The controls are all values at lags 1 to `lags`; the instruments are the shares `depth`
    periods back, so that a depth of 0 is OLS."""

    values: Floats
    shares: Shares
    lags: int
    depth: int

    @property
    def periods(self) -> int:
        return len(self.values) - max(self.lags, self.depth)

    @property
    def by_period(self) -> bool:
        return self.periods >= max(MIN_CLUSTERS, 3 * self.shares.shape[1])

    @cached_property
    def identified(self) -> bool:
        """Whether instruments and controls vary apart, and between them move every share."""
        products, (_, terms, instruments) = self._products, self._columns
        size = np.sqrt(np.diag(products))
        if not (size > 1e-9).all():
            return False
        scaled = (products / np.outer(size, size))[instruments]
        return all(
            np.linalg.svd(scaled[:, columns], compute_uv=False)[-1] > _COLLINEAR
            for columns in (terms, instruments)
        )

    def solve(self) -> Solution:
        return self._solve(*self._columns[:2])

    def first_stages(self) -> Solution:
        """Each share on the instruments and the controls."""
        _, terms, instruments = self._columns
        return self._solve(terms[: self.shares.shape[1]], instruments)

    def conditional_f(self) -> Floats:
        """Sanderson and Windmeijer's F for each share: its strength apart from the other shares."""
        width = self.shares.shape[1]
        stages = self.first_stages()
        slopes, influence = stages.slopes[:, :width], stages.influence[..., :width]
        instruments = self._columns[2]
        inverse = np.linalg.inv(self._products[np.ix_(instruments, instruments)])
        moved = slopes @ np.linalg.inv(inverse[:width, :width]) @ slopes.T
        # Row k of the inverse weighs the shares into share k less its 2SLS fit on the others.
        weights = np.linalg.inv(moved)
        return np.asarray(wald_f(Solution(weights @ slopes, weights @ influence), width) * width)

    @cached_property
    def _columns(self) -> tuple[list[int], list[int], list[int]]:
        """Where the outcomes, the terms and the instruments stand among the variables."""
        groups, width = self.values.shape[1], self.shares.shape[1]
        ends = np.cumsum([0, groups, width, width, groups * self.lags]).tolist()
        outcomes, shares, earlier, controls = (list(range(*ends[k : k + 2])) for k in range(4))
        return outcomes, shares + controls, earlier + controls

    def _variables(self, period: int, units: slice = slice(None)) -> Floats:
        """[variable, unit] in one period, counted from the first that has all its lags."""
        now = period + max(self.lags, self.depth)
        current = [self.values[now], self.shares[now], self.shares[now - self.depth]]
        lagged = self.values[now - self.lags : now][::-1]
        return np.concatenate([part[:, units] for part in (*current, *lagged)])

    @cached_property
    def _period_products(self) -> Floats:
        """[period, variable, variable]: all that is needed of the data, but for short flows."""
        size = len(self._variables(0, slice(0)))
        products = np.zeros((self.periods, size, size))
        for period, first in product(range(self.periods), range(0, self.values.shape[2], _BATCH)):
            variables = self._variables(period, slice(first, first + _BATCH))
            products[period] += variables @ variables.T
        return products

    @property
    def _products(self) -> Floats:
        return np.asarray(self._period_products.sum(axis=0))

    def _solve(self, outcomes: list[int], terms: list[int]) -> Solution:
        products, instruments = self._products, self._columns[2]
        inverse = np.linalg.inv(products[np.ix_(instruments, terms)])
        slopes = (inverse @ products[np.ix_(instruments, outcomes)]).T
        to_errors = np.zeros((len(outcomes), len(products)))
        to_errors[:, terms] = -slopes
        to_errors[range(len(outcomes)), outcomes] = 1
        if self.by_period:
            scores = to_errors @ self._period_products
        else:
            periods = map(self._variables, range(self.periods))
            scores = np.asarray(sum(np.einsum("ou,vu->uov", to_errors @ v, v) for v in periods))
        return Solution(slopes, scores[..., instruments] @ inverse.T)


def wald_f(solution: Solution, width: int) -> Floats:
    """For each outcome, the clustered F that its first `width` slopes are all zero."""
    slopes, influence = solution.slopes[:, :width], solution.influence[..., :width]
    precision = np.linalg.pinv(np.einsum("coi,coj->oij", influence, influence), hermitian=True)
    return np.asarray(np.einsum("oi,oij,oj->o", slopes, precision, slopes) / width)


def within_periods(values: Floats) -> Floats:
    centered: Floats = values - values.mean(axis=-1, keepdims=True)
    return centered
