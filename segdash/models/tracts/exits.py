"""The exit function of every tract in a metro, and its steepest point (eq. 11 to 15).

A tract's value is the log of its white count, so eq. 12 and 13 make its exit function

    E(loss) = sum over other tracts of count * expit(log(count / own count) + loss) / their total.

The sum over *all* tracts is one curve of `loss - log(own count)`. It is tabulated once, and each
tract then takes its own term out, so a metro costs O(N) where the sums would cost O(N^2).
"""

import numpy as np
from scipy.special import expit

from segdash.arrays import Counts, Floats, Indices, ratio

# A spline of this degree on this lattice gives the curve to about 1e-10.
_DEGREE, _LATTICE = 7, 0.2
# This far beyond the tracts' values, the curve is flat to the same precision.
_MARGIN = 24.0
# The exit rate blends bells that are 3.5 wide at half height, so this step brackets its peaks.
_SCAN = 0.5
_NEWTON_STEPS = 50
_TOLERANCE = 1e-9
_BATCH = 256


class ExitFunction:
    """The part of each tract's white residents who would leave after a loss of utility.

    `residents` is [income class, tract], and every tract has some. `options` are the counts by
    which a tract is valued as a place to move to: the same, unless a scenario changes them.
    """

    def __init__(self, residents: Counts, options: Counts | None = None) -> None:
        options = residents if options is None else options
        self._weights = ratio(residents, residents.sum(axis=0))
        self._classes = [_ClassExits(*pair) for pair in zip(residents, options, strict=True)]

    def __call__(self, loss: Floats, tracts: Indices, order: int = 0) -> Floats:
        """Eq. 14, or its derivative of some `order`. `loss` and `tracts` broadcast."""
        parts = zip(self._weights, self._classes, strict=True)
        return np.asarray(sum(part[tracts] * exits(loss, tracts, order) for part, exits in parts))

    def tolerance(self, tracts: Indices | None = None) -> Floats:
        """The loss at which the exit rate is highest (eq. 15), for some tracts or for all."""
        tracts = np.arange(self._weights.shape[1]) if tracts is None else tracts
        owner, low, high = self._bracket_peaks(tracts)
        peaks = self._solve(tracts[owner], low, high)
        # A metro with two very different kinds of tract has two peaks. The higher one counts.
        order = np.lexsort((self(peaks, tracts[owner], 1), owner))
        return peaks[order][np.diff(owner[order], append=len(tracts)) > 0]

    def _bracket_peaks(self, tracts: Indices) -> tuple[Indices, Floats, Floats]:
        """Every interval in which the exit rate turns downward, and whose it is."""
        spans = np.array([exits.span(tracts) for exits in self._classes])
        low, high = np.nanmin(spans[:, 0], axis=0) - _SCAN, np.nanmax(spans[:, 1], axis=0) + _SCAN
        steps = int(np.ceil((high - low).max() / _SCAN))
        losses = np.linspace(low, high, steps + 1, axis=-1)
        rising = self(losses, tracts[:, None], 2) > 0
        owner, cell = np.nonzero(rising[:, :-1] & ~rising[:, 1:])
        return owner, losses[owner, cell], losses[owner, cell + 1]

    def _solve(self, tracts: Indices, low: Floats, high: Floats) -> Floats:
        """Newton's method on the second derivative, kept inside each bracket."""
        loss = (low + high) / 2
        for _ in range(_NEWTON_STEPS):
            bend = self(loss, tracts, 2)
            low, high = np.where(bend > 0, loss, low), np.where(bend > 0, high, loss)
            newton = loss - ratio(bend, self(loss, tracts, 3))
            last, loss = (
                loss,
                np.where((newton >= low) & (newton <= high), newton, (low + high) / 2),
            )
            if np.abs(loss - last).max() < _TOLERANCE:
                break
        return loss


class _ClassExits:
    """Eq. 11 to 13 for one income class, which lives in at least two tracts."""

    def __init__(self, residents: Counts, options: Counts) -> None:
        # SciPy's splines take a while to import, and most commands never need them.
        from scipy.interpolate import PPoly, make_interp_spline

        self._lives_here = residents > 0
        self._values = np.log(np.where(self._lives_here, residents, 1))
        self._options = options
        self._option_values = np.log(np.where(options > 0, options, 1))
        self._least, self._most = np.log([options[options > 0].min(), options.max()])
        # The largest tract stays out of the table. If it held nearly everyone, taking its term
        # out again would leave little but the spline's error.
        self._largest = int(options.argmax())
        rest = np.delete(options, self._largest)
        self._scale = rest.sum()
        self._elsewhere = self._scale + (options.max() - options)
        self._ends = (-self._most - _MARGIN, -self._least + _MARGIN)
        lattice = np.arange(self._ends[0], self._ends[1] + _LATTICE, _LATTICE)
        curve = PPoly.from_spline(
            make_interp_spline(lattice, _tabulate(rest, lattice), _DEGREE).tck
        )
        self._derivatives = [curve.derivative(order) for order in range(4)]

    def __call__(self, loss: Floats, tracts: Indices, order: int) -> Floats:
        gap = loss - self._values[tracts]
        table = self._derivatives[order](np.clip(gap, *self._ends))
        largest, own = (
            self._options[tract] * _logistic(gap + self._option_values[tract], order)
            for tract in (self._largest, tracts)
        )
        exits: Floats = (self._scale * table + (largest - own)) / self._elsewhere[tracts]
        return exits

    def span(self, tracts: Indices) -> tuple[Floats, Floats]:
        """The losses between which this class's exit rate peaks; NaN where it has nobody."""
        values = np.where(self._lives_here[tracts], self._values[tracts], np.nan)
        return values - self._most, values - self._least


def _tabulate(options: Counts, gaps: Floats) -> Floats:
    """The mean of expit(log(option) + gap), weighted by the options, at each gap."""
    odds = np.exp(-gaps)
    # In batches, so that the work stays in the processor's cache however large the metro.
    batches = (options[start : start + _BATCH] for start in range(0, len(options), _BATCH))
    sums = sum(batch**2 @ np.reciprocal(batch[:, None] + odds) for batch in batches)
    return np.asarray(sums / options.sum())


def _logistic(gap: Floats, order: int) -> Floats:
    """The logistic curve, or its derivative of order 1, 2 or 3."""
    level: Floats = expit(gap)
    if order == 0:
        return level
    slope = level * (1 - level)
    if order == 1:
        return slope
    return slope * (1 - 2 * level) if order == 2 else slope * (1 - 6 * slope)
