"""Every solution of S(s) = s (eq. 7), for many curves at once.

The search runs in log odds, where the curves are nearly straight. A grid can miss two crossings
that lie close together, so cells are halved until bounds on the slope prove that each holds
exactly one crossing or none. Newton's method then finishes each one inside its cell.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import expit, log_expit, logit

from segdash.arrays import Floats, Indices, Mask, Shares
from segdash.dynamics.curves import Curves

# Zero must be an edge: s(1 - s) is then monotone within every cell.
_EDGES = (-3.0, -1.5, 0.0, 1.5, 3.0)
# Crossings closer than a 2**-26 part of a cell are a tangency, as far as floats can tell.
_HALVINGS = 26
_NEWTON_STEPS = 100
_TOLERANCE = 1e-12


@dataclass(frozen=True, eq=False)
class Crossings:
    """Parallel arrays, ordered by curve and then by share. Every curve has at least one."""

    curve: Indices
    share: Shares
    slope: Floats
    tipping: Mask
    pace: float = 1.0

    @property
    def oscillating(self) -> Mask:
        """Whether each crossing slopes down so steeply that every year overshoots (footnote 7)."""
        return self.pace * (1 - self.slope) > 2

    @property
    def stable(self) -> Mask:
        return ~self.tipping & ~self.oscillating

    @property
    def kind(self) -> NDArray[np.str_]:
        return np.select([self.tipping, self.oscillating], ["tipping", "oscillating"], "stable")

    def nearest(self, shares: Shares, which: Mask) -> Shares:
        """Each curve's crossing among `which` that is closest to its share, or NaN."""
        curve, share = self.curve[which], self.share[which]
        distance = np.abs(share - shares[curve])
        least = np.full(len(shares), np.inf)
        np.minimum.at(least, curve, distance)
        closest = distance == least[curve]
        nearest = np.full(len(shares), np.nan)
        nearest[curve[closest]] = share[closest]
        return nearest

    def destination(self, shares: Shares) -> Shares:
        """The crossing to which each curve carries its share: the one between the same tips."""
        passed = np.bincount(
            self.curve[self.tipping & (self.share < shares[self.curve])], minlength=len(shares)
        )
        first = np.searchsorted(self.curve, np.arange(len(shares)))
        # Crossings alternate from above and from below, starting and ending from above.
        return self.share.take(first + 2 * passed)


class _Cells(NamedTuple):
    curve: Indices
    low: Floats
    high: Floats

    def where(self, chosen: Mask) -> "_Cells":
        return _Cells(self.curve[chosen], self.low[chosen], self.high[chosen])

    def halves(self) -> "_Cells":
        middle = (self.low + self.high) / 2
        return _Cells(
            np.concatenate([self.curve, self.curve]),
            np.concatenate([self.low, middle]),
            np.concatenate([middle, self.high]),
        )


class _Point(NamedTuple):
    """A curve at some log odds x: logit S - x, and the factors of the slope of logit S."""

    gap: Floats
    spread: Floats
    white: Floats
    minority: Floats


def find_crossings(curves: Curves) -> Crossings:
    cells, rising = _isolate(curves)
    log_odds, slope = _solve(curves.take(cells.curve), cells, rising)
    order = np.lexsort((cells.low, cells.curve))
    shares = expit(log_odds[order])
    return Crossings(cells.curve[order], shares, slope[order], rising[order], curves.pace)


def _first_cells(curves: Curves) -> _Cells:
    """Cells that cover every value of logit S, and never straddle a knot."""
    inner = np.union1d(_EDGES, logit(curves.knots[1:-1]))
    white, minority = map(log_expit, curves.pulls(np.array(curves.knots)[:, None]))
    lowest = curves.balance + minority.min(axis=0) - white.max(axis=0)
    highest = curves.balance + minority.max(axis=0) - white.min(axis=0)
    edges = np.vstack(
        [
            np.minimum(lowest, inner[0]) - 1,
            np.broadcast_to(inner[:, None], (len(inner), len(curves))),
            np.maximum(highest, inner[-1]) + 1,
        ]
    )
    curve = np.tile(np.arange(len(curves)), len(edges) - 1)
    return _Cells(curve, edges[:-1].ravel(), edges[1:].ravel())


def _slopes_within(curves: Curves, cells: _Cells) -> Floats:
    """Each group's response inside each cell, [group, cell]."""
    if len(curves.knots) == 2:
        return curves.slopes[:, 0]
    segment = np.searchsorted(logit(curves.knots[1:-1]), (cells.low + cells.high) / 2)
    return curves.slopes[:, segment, np.arange(len(segment))]


def _at(curves: Curves, responses: Floats, log_odds: Floats) -> _Point:
    share = expit(log_odds)
    white, minority = curves.pulls(share)
    return _Point(
        gap=curves.log_odds(white, minority) - log_odds,
        spread=share * (1 - share),
        white=responses[0] * expit(-white),
        minority=responses[1] * expit(-minority),
    )


def _gap_slope_bounds(low: _Point, high: _Point) -> tuple[Floats, Floats]:
    """Bounds on the slope of S(s) - s in each cell, in which every factor is monotone."""
    least = np.minimum(low.minority, high.minority) - np.maximum(low.white, high.white)
    most = np.maximum(low.minority, high.minority) - np.minimum(low.white, high.white)
    return (
        np.minimum(least * low.spread, least * high.spread) - 1,
        np.maximum(most * low.spread, most * high.spread) - 1,
    )


def _isolate(curves: Curves) -> tuple[_Cells, Mask]:
    """Cells with exactly one crossing each, and whether S crosses there from below."""
    cells = _first_cells(curves)
    found = []
    for halving in range(_HALVINGS + 1):
        own = curves.take(cells.curve)
        responses = _slopes_within(own, cells)
        low, high = _at(own, responses, cells.low), _at(own, responses, cells.high)
        least, most = _gap_slope_bounds(low, high)
        crosses = (low.gap > 0) != (high.gap > 0)
        monotone = (most < 0) | (least > 0) | (halving == _HALVINGS)
        most_change = np.maximum(most, -least) * (cells.high - cells.low)
        cannot_cross = ~crosses & (np.abs(low.gap + high.gap) > most_change)
        single = crosses & monotone
        found.append((*cells.where(single), high.gap[single] > 0))
        cells = cells.where(~monotone & ~cannot_cross).halves()
        if not len(cells.curve):
            break
    curve, lows, highs, rising = map(np.concatenate, zip(*found, strict=True))
    return _Cells(curve, lows, highs), rising


def _solve(curves: Curves, cells: _Cells, rising: Mask) -> tuple[Floats, Floats]:
    """The log odds of each cell's crossing, and the slope of S there."""
    responses = _slopes_within(curves, cells)
    low, high = cells.low, cells.high
    log_odds = (low + high) / 2
    for _ in range(_NEWTON_STEPS):
        point = _at(curves, responses, log_odds)
        slope = (point.minority - point.white) * point.spread
        solved = (np.abs(point.gap) < _TOLERANCE) | (high - low < _TOLERANCE)
        if solved.all():
            break
        beyond = (point.gap > 0) == rising
        low, high = np.where(beyond, low, log_odds), np.where(beyond, log_odds, high)
        newton = log_odds + point.gap / np.where(slope == 1, _TOLERANCE, 1 - slope)
        guess = np.where((newton >= low) & (newton <= high), newton, (low + high) / 2)
        log_odds = np.where(solved, log_odds, guess)
    return log_odds, slope
