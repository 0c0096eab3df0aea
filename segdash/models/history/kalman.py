"""An extended Kalman filter on each unit's log odds and draw, for many sets of parameters at once.

    s[t+1] = (1 - turnover) * s[t] + turnover * expit(draw + gap * s[t])

A unit's draw wanders, and takes a common step with its market. Chance in who enters and leaves
pushes small units about, and the gap shows in how long those pushes last.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from segdash.arrays import Floats, Indices, Mask
from segdash.dynamics.recent_past import History

DEGREES_OF_FREEDOM = 8
# A move of over three errors is a new boundary or program, and says little about the gap.
_SHIFT = 3
_FURTHEST_ODDS = 12


@dataclass(frozen=True, eq=False)
class Record:
    """`log_odds`, `sizes` and whether they are `known`, each [year, unit]."""

    years: Floats
    log_odds: Floats
    sizes: Floats
    known: Mask

    @classmethod
    def of(cls, history: History, smallest: float = 0.5) -> "Record":
        """The record of a history. A unit is unknown in a year when smaller than `smallest`."""
        sizes = history.counts.sum(axis=1)
        known = sizes >= smallest
        return cls(history.years, np.where(known, history.log_odds, 0), np.nan_to_num(sizes), known)

    def __len__(self) -> int:
        return len(self.known[0])

    def take(self, units: Indices) -> "Record":
        odds, sizes = self.log_odds.take(units, axis=1), self.sizes.take(units, axis=1)
        return Record(self.years, odds, sizes, self.known.take(units, axis=1))


class Parameters(NamedTuple):
    """Each is [set, 1]. After the first two come four variances.

    `wander` is that of a draw's yearly step, and `unrest` of its distance from rest at the start.
    `chance` and `miscount` are multiples of the variance of a share among so many people.
    """

    turnover: Floats
    gap: Floats
    wander: Floats
    unrest: Floats
    chance: Floats
    miscount: Floats


class Belief(NamedTuple):
    """The mean of each unit's log odds and draw, their variances and covariance: [set, unit]."""

    odds: Floats
    draw: Floats
    odds_variance: Floats
    covariance: Floats
    draw_variance: Floats


class Filtered(NamedTuple):
    """The `belief` in the last year, the market's yearly `steps` [year - 1, set], and the fit."""

    belief: Belief
    steps: Floats
    log_likelihoods: Floats


def run_filter(record: Record, given: Parameters) -> Filtered:
    """`log_likelihoods` is [set, unit], so that its spread can serve as a curvature."""
    sizes, seen = np.maximum(record.sizes[0], 1), record.known[0]
    belief = _at_rest(record.log_odds[0], sizes, given)
    fit, lead, steps = np.zeros_like(belief.odds), np.zeros_like(given.gap), []
    for period, span in enumerate(np.diff(record.years).astype(int).tolist(), start=1):
        known, odds = record.known[period], record.log_odds[period]
        sizes = np.where(known, record.sizes[period], sizes)
        scored = known & seen
        belief, step = _with_the_market(belief, odds, scored, sizes, given, span)
        belief, likelihood = _corrected(belief, odds, scored, sizes, given)
        fit += likelihood
        steps.append(step[:, 0])
        # In a drifting market a unit trails its draw, and a new one is taken to do so too.
        lead = (lead + step * span) * (1 - given.turnover) ** span
        if (new := known & ~seen).any():
            start = _at_rest(odds[new], sizes[new], given)
            for part, first in zip(belief, start._replace(draw=start.draw + lead), strict=True):
                part[:, new] = first
            seen = seen | new
    return Filtered(belief, np.array(steps), fit)


def advance(
    belief: Belief, sizes: Floats, given: Parameters, step: Floats | float = 0.0
) -> tuple[Belief, Floats, Floats]:
    """The belief a year on, and the slopes of its log odds on the last log odds and on the draw."""
    turnover, draw = given.turnover, belief.draw + step
    share = _expit(belief.odds)
    entering = _expit(np.clip(draw + given.gap * share, -_FURTHEST_ODDS, _FURTHEST_ODDS))
    # Mixing in log odds, or taking chance at the observed share, understates the gap by about 2.
    following = share + turnover * (entering - share)
    spread = following * (1 - following)
    on_draw = turnover * entering * (1 - entering) / spread
    on_odds = share * (1 - share) * ((1 - turnover) / spread + given.gap * on_draw)
    draw_variance = belief.draw_variance + given.wander
    covariance = on_odds * belief.covariance + on_draw * draw_variance
    odds_variance = (
        on_odds * (on_odds * belief.odds_variance + on_draw * belief.covariance)
        + on_draw * covariance
        + given.chance * turnover * (2 - turnover) / (sizes * spread + 0.5)
    )
    odds = np.log(following / (1 - following))
    return Belief(odds, draw, odds_variance, covariance, draw_variance), on_odds, on_draw


def _expit(odds: Floats) -> Floats:
    """SciPy's takes three times as long."""
    shares: Floats = 1 / (1 + np.exp(-odds))
    return shares


def _at_rest(odds: Floats, sizes: Floats, given: Parameters) -> Belief:
    share = _expit(odds)
    spread = share * (1 - share)
    error, tilt = given.miscount / (sizes * spread + 0.5), 1 - given.gap * spread
    draw = odds - given.gap * share
    return Belief(odds + 0 * draw, draw, error, error * tilt, error * tilt**2 + given.unrest)


def _with_the_market(
    belief: Belief, odds: Floats, scored: Mask, sizes: Floats, given: Parameters, span: int
) -> tuple[Belief, Floats]:
    """The belief `span` years on, with the common yearly step that best explains `odds`."""
    step = np.zeros_like(given.gap)
    # Over a decade the step is too large for one linear guess.
    for _ in range(1 if span == 1 else 2):
        ahead, on_step = belief, np.zeros(1)
        for year in range(1, span + 1):
            ahead, on_odds, on_draw = advance(ahead, sizes, given, step)
            on_step = on_odds * on_step + on_draw * year
        more = _robust_slope((odds - ahead.odds) * scored, on_step * scored, ahead.odds_variance)
        step = step + more
    return ahead._replace(odds=ahead.odds + more * on_step, draw=ahead.draw + more * span), step


def _robust_slope(errors: Floats, regressor: Floats, variance: Floats) -> Floats:
    slope = np.zeros((len(errors), 1))
    for _ in range(2):
        weights = regressor / (variance + (errors - slope * regressor) ** 2 / DEGREES_OF_FREEDOM)
        slope = np.vecdot(weights, errors)[:, None] / (np.vecdot(weights, regressor)[:, None] + 1)
    return slope


def _corrected(
    belief: Belief, odds: Floats, scored: Mask, sizes: Floats, given: Parameters
) -> tuple[Belief, Floats]:
    """The belief once `odds` are seen, and their Student-t log likelihood less a constant."""
    share = _expit(belief.odds)
    spread, error = share * (1 - share), (odds - belief.odds) * scored
    variance = belief.odds_variance + given.miscount / (sizes * spread + 0.5)
    surprise = error * error / variance
    misfit = np.log(variance) + (DEGREES_OF_FREEDOM + 1) * np.log1p(surprise / DEGREES_OF_FREEDOM)
    # A shift moves the unit and its resting place together, however far it goes.
    shift = 4 * variance * np.maximum(surprise / _SHIFT**2 - 1, 0)
    tilt = 1 - given.gap * (_expit(odds) - share) * error / (error * error + 1e-12)
    odds_variance, covariance = belief.odds_variance + shift, belief.covariance + shift * tilt
    weight = scored / (variance + shift)
    odds_gain, draw_gain = odds_variance * weight, covariance * weight
    corrected = Belief(
        np.clip(belief.odds + odds_gain * error, -_FURTHEST_ODDS, _FURTHEST_ODDS),
        belief.draw + draw_gain * error,
        odds_variance * (1 - odds_gain),
        covariance * (1 - odds_gain),
        belief.draw_variance + shift * tilt * tilt - draw_gain * covariance,
    )
    return corrected, misfit * scored / -2
