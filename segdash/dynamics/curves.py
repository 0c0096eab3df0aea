"""S(s): the share that a unit would draw next, had its share been s (eq. 4 to 6)."""

from dataclasses import dataclass

import numpy as np
from scipy.special import expit, log_expit, logit

from segdash.arrays import Floats, Indices, Shares
from segdash.dynamics.city import City, floored
from segdash.dynamics.demand import STRAIGHT, Demand, segments

# Stands in for the rest of a city that has one unit, or none of a group elsewhere.
_NOBODY = 1e-9


@dataclass(frozen=True, eq=False)
class Curves:
    """Many curves at once, on the last axis.

    Eq. 5 gives a unit the part expit(pull) of each group in the city, where the pull is
    `offsets` [group, curve] plus the spline with `slopes` [group, segment, curve]. `balance`
    [curve] is the log of the city's minority total over its white total. A unit goes the part
    `pace` of the way to its curve each year.
    """

    offsets: Floats
    slopes: Floats
    balance: Floats
    knots: tuple[float, ...]
    pace: float = 1.0

    def __len__(self) -> int:
        return len(self.balance)

    def __call__(self, shares: Shares) -> Shares:
        """S at `shares`, which broadcast against the curves: [point, 1] gives [point, curve]."""
        next_shares: Shares = expit(self.log_odds(*self.pulls(shares)))
        return next_shares

    def pulls(self, shares: Shares) -> tuple[Floats, Floats]:
        white, minority = self.offsets
        for segment, part in enumerate(segments(shares, self.knots)):
            white = white + self.slopes[0, segment] * part
            minority = minority + self.slopes[1, segment] * part
        return white, minority

    def log_odds(self, white_pull: Floats, minority_pull: Floats) -> Floats:
        """The logit of S."""
        return self.balance + log_expit(minority_pull) - log_expit(white_pull)

    def take(self, chosen: Indices) -> "Curves":
        return Curves(
            self.offsets.take(chosen, axis=-1),
            self.slopes.take(chosen, axis=-1),
            self.balance.take(chosen),
            self.knots,
            self.pace,
        )


def share_curves(city: City, demand: Demand, unit: int | None = None) -> Curves:
    """The curve of every unit in the city, or of one. Draws of `demand` each add a set."""
    counts = floored(city.counts)
    shifted = counts * np.exp(demand.shifts)
    elsewhere = shifted - np.where(city.counts == 0, shifted, 0)
    rest = np.maximum(elsewhere.sum(axis=-1, keepdims=True) - elsewhere, _NOBODY)
    chosen = slice(None) if unit is None else slice(unit, unit + 1)
    responses = demand.responses
    offsets = np.log(shifted[..., chosen] / rest[..., chosen]) - responses.appeal(
        city.earlier_shares[chosen]
    )
    *draws, groups, units = offsets.shape
    pieces = len(responses.knots) - 1
    slopes = np.broadcast_to(responses.slopes[..., None], (*draws, groups, pieces, units))
    white, minority = floored(city.counts.sum(axis=-1))
    return Curves(
        offsets=np.moveaxis(offsets, -2, 0).reshape(groups, -1),
        slopes=np.moveaxis(slopes, (-3, -2), (0, 1)).reshape(groups, pieces, -1),
        balance=np.full(offsets.size // groups, np.log(minority / white)),
        knots=responses.knots,
    )


def curves_through(
    shares: Shares | float, entering: Shares | float, gaps: Floats | float, pace: float
) -> Curves:
    """expit(draw + gap * s), with each draw such that S(share) is `entering`. All broadcast.

    These are the curves of units too small to dent their city, whose pulls are far below zero.
    """
    odds = logit(np.clip(entering, _NOBODY, 1 - _NOBODY))
    draws, gaps = (each.ravel() for each in np.broadcast_arrays(odds - gaps * shares, gaps))
    far_below = -40 - np.maximum(np.maximum(draws, draws + gaps), 0)
    slopes = np.stack([np.zeros_like(gaps), gaps])[:, None]
    offsets = np.stack([far_below, far_below + draws])
    return Curves(offsets, slopes, np.zeros(len(draws)), STRAIGHT, pace)
