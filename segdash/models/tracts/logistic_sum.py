"""A weighted sum of shifted logistic curves, at a cost that does not grow with their number.

Each shift is rounded to a lattice, and so is each point at which the sum is read. A Taylor series
puts back the two remainders. The logistic's series converges within pi of any point, and the
remainders add up to a quarter at most, so its terms shrink twelvefold each.
"""

from functools import cache
from math import factorial

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial import Polynomial
from scipy.special import expit

from segdash.arrays import Floats, frozen

_STEP = 0.25
_TERMS = 11
# This many steps from its middle, a logistic curve is flat to 1e-11.
_LAST_NODE = 104
_FACTORIALS = np.array([[factorial(power)] for power in range(_TERMS)], dtype=float)


class LogisticSum:
    """x -> the sum of `weights * expit(x + shifts)`, to about 1e-11 of the total weight."""

    def __init__(self, weights: Floats, shifts: Floats) -> None:
        nodes = np.rint(shifts / _STEP)
        bins = (nodes - nodes.min()).astype(np.intp)
        terms = np.vander(shifts - nodes * _STEP, _TERMS, increasing=True).T * weights
        moments = np.array([np.bincount(bins, term) for term in terms]) / _FACTORIALS
        width = moments.shape[1]
        node_numbers = np.arange(-_LAST_NODE - width + 1, _LAST_NODE + width).clip(
            -_LAST_NODE, _LAST_NODE
        )
        windows = sliding_window_view(
            _logistic_derivatives()[:, node_numbers + _LAST_NODE], width, axis=1
        )
        products = np.ascontiguousarray(windows) @ moments.T
        self._first_node = -_LAST_NODE - nodes.max()
        self._derivatives = np.zeros(products.shape[:2])
        for power in range(_TERMS):
            self._derivatives[: _TERMS - power] += products[power:, :, power]

    def __call__(self, points: Floats, order: int = 0) -> Floats:
        """The sum at `points`, or its derivative of some `order`."""
        series = self._derivatives[order:] / _FACTORIALS[: _TERMS - order]
        steps = np.clip(points / _STEP - self._first_node, 0, series.shape[1] - 1)
        nodes = (steps + 0.5).astype(np.intp)
        remainders = (steps - nodes) * _STEP
        total: Floats = series[-1].take(nodes)
        for coefficients in series[-2::-1]:
            total *= remainders
            total += coefficients.take(nodes)
        return total


def logistic(points: Floats, order: int) -> Floats:
    """The logistic curve, or its derivative of order 1, 2 or 3."""
    level: Floats = expit(points)
    if order == 0:
        return level
    slope = level * (1 - level)
    if order == 1:
        return slope
    return slope * (1 - 2 * level) if order == 2 else slope * (1 - 6 * slope)


@cache
def _logistic_derivatives() -> Floats:
    """The logistic curve's derivatives [order, node], each a polynomial in the curve's level."""
    levels = expit(_STEP * np.arange(-_LAST_NODE, _LAST_NODE + 1))
    derivatives = [Polynomial([0, 1])]
    while len(derivatives) < _TERMS:
        derivatives.append(derivatives[-1].deriv() * Polynomial([0, 1, -1]))
    return frozen(np.array([derivative(levels) for derivative in derivatives]))
