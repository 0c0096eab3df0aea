"""The exit function of every tract in a metro, and its steepest point (eq. 11 to 15).

A tract's value is the log of its white count, so eq. 12 and 13 make its exit function

    E(loss) = sum over other tracts of count * expit(log(count / own count) + loss) / their total.

With equal weights, each other tract counts as one in the weight and the total.

The sum over *all* tracts is one curve of `loss - log(own count)`. It is tabulated once, and each
tract then takes its own term out, so a metro costs O(N) where the sums would cost O(N^2).
"""

from typing import Literal, TypeAlias

import numpy as np

from segdash.arrays import Counts, Floats, Indices, ratio
from segdash.models.tracts.logistic_sum import LogisticSum, logistic

Weights: TypeAlias = Literal["residents", "equal"]
"""A tract's chance of being the best alternative: by its white residents, as eq. 13 is printed, or
the same for all, which comes nearer to the paper's results."""

# The exit rate blends bells that are 3.5 wide at half height, so this step brackets its peaks.
_SCAN = 0.5
# The smallest tracts, with this part of the weight, cannot raise a peak to rival the others'.
_NEGLIGIBLE = 0.02
# Tracts solved together: few enough to stay in the processor's cache.
_BATCH = 2048
_NEWTON_STEPS = 50
_TOLERANCE = 1e-6
_TIE = 1e-9


class ExitFunction:
    """The part of each tract's white residents who would leave after a loss of utility.

    `residents` is [income class, tract], and every tract has some. `options` are the counts by
    which a tract is valued as a place to move to: the same, unless a scenario changes them.
    """

    def __init__(
        self, residents: Counts, options: Counts | None = None, weights: Weights = "residents"
    ) -> None:
        options = residents if options is None else options
        chances = options if weights == "residents" else (options > 0).astype(float)
        self._mix = ratio(residents, residents.sum(axis=0))
        self._classes = [_ClassExits(*own) for own in zip(residents, options, chances, strict=True)]

    def __call__(self, loss: Floats, tracts: Indices, order: int = 0) -> Floats:
        """Eq. 14, or its derivative of some `order`. `loss` and `tracts` broadcast."""
        parts = zip(self._mix, self._classes, strict=True)
        return np.asarray(sum(part[tracts] * exits(loss, tracts, order) for part, exits in parts))

    def tolerance(self, tracts: Indices | None = None) -> Floats:
        """The loss at which the exit rate is highest (eq. 15), for some tracts or for all."""
        tracts = np.arange(self._mix.shape[1]) if tracts is None else tracts
        batches = np.split(tracts, range(_BATCH, len(tracts), _BATCH))
        return np.concatenate([self._highest_peaks(batch) for batch in batches])

    def _highest_peaks(self, tracts: Indices) -> Floats:
        owner, low, guess, high = self._bracket_peaks(tracts)
        peaks = self._solve(tracts[owner], low, guess, high)
        if len(peaks) == len(tracts):
            return peaks
        # A metro with two very different kinds of tract has two peaks. The higher one counts.
        # Equal weights can make them tie, and then the later one does, whatever the rounding.
        order = np.lexsort((self(peaks, tracts[owner], 1) + _TIE * peaks, owner))
        return peaks[order][np.diff(owner[order], append=len(tracts)) > 0]

    def _bracket_peaks(self, tracts: Indices) -> tuple[Indices, Floats, Floats, Floats]:
        """Every interval in which the exit rate turns downward: whose, from, about where, to."""
        spans = np.array([exits.span(tracts) for exits in self._classes])
        low, high = np.fmin.reduce(spans[:, 0]) - _SCAN, np.fmax.reduce(spans[:, 1]) + _SCAN
        steps = int(np.ceil((high - low).max() / _SCAN))
        losses = np.linspace(low, high, steps + 1, axis=-1)
        bends = self(losses, tracts[:, None], 2)
        owner, cell = np.nonzero((bends[:, :-1] > 0) & (bends[:, 1:] <= 0))
        low, high = losses[owner, cell], losses[owner, cell + 1]
        before, after = bends[owner, cell], bends[owner, cell + 1]
        return owner, low, low + (high - low) * before / (before - after), high

    def _solve(self, tracts: Indices, low: Floats, loss: Floats, high: Floats) -> Floats:
        """Newton's method on the second derivative, kept inside each bracket."""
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

    def __init__(self, residents: Counts, options: Counts, weights: Floats) -> None:
        self._lives_here = residents > 0
        self._values = np.log(np.where(self._lives_here, residents, 1))
        self._weights = weights
        self._option_values = np.log(np.where(options > 0, options, options.max()))
        # The largest tract stays out of the table. If it held nearly everyone, taking its term
        # out again would leave little but the table's error.
        self._largest = int(options.argmax())
        rest = weights.copy()
        rest[self._largest] = 0
        self._rest = LogisticSum(rest, self._option_values)
        self._elsewhere = rest.sum() + (weights[self._largest] - weights)
        ranked = np.argsort(options)
        least = options[ranked[np.searchsorted(rest[ranked].cumsum(), _NEGLIGIBLE * rest.sum())]]
        self._least, self._most = np.log([least, options.max()])

    def __call__(self, loss: Floats, tracts: Indices, order: int) -> Floats:
        gap = loss - self._values[tracts]
        largest, own = (
            self._weights[tract] * logistic(gap + self._option_values[tract], order)
            for tract in (self._largest, tracts)
        )
        exits: Floats = (self._rest(gap, order) + (largest - own)) / self._elsewhere[tracts]
        return exits

    def span(self, tracts: Indices) -> tuple[Floats, Floats]:
        """The losses between which this class's exit rate is highest; NaN where it has nobody."""
        values = np.where(self._lives_here[tracts], self._values[tracts], np.nan)
        return values - self._most, values - self._least
