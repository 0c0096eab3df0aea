"""The history model's yearly step. With S(s) = expit(draw + gap * s) the share among entrants,

    s[t+1] = (1 - turnover) * s[t] + turnover * S(s[t])

Each year's draws are those that keep every unit on its baseline path, so the curve and the path
are one model. A scenario's effect is the model's response to the distance from that path.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import NamedTuple

import numpy as np

from segdash.arrays import Counts, Floats, Shares, frozen, ratio
from segdash.dynamics.policies import Rules, enforce
from segdash.dynamics.simulation import MOST_GROWTH

# A projection can fall faster than turnover allows. Entrants keep this part of each group's share.
_LEAST_KEPT = 0.1
_NOBODY = 1e-12
_FURTHEST = 30
# What is left after the last step is about its square.
_MOST_STEPS, _LONGEST_STEP, _LAST_STEP = 60, 1.5, 5e-4


@dataclass(frozen=True, eq=False)
class BaselinePath:
    """`counts` [year, group, unit] if nothing changes, and each year's share among entrants."""

    counts: Counts
    entering: Shares

    @classmethod
    def along(cls, projected: Counts, turnover: float) -> "BaselinePath":
        """The path as near to `projected` as entrants can take each unit. Units grow alike."""
        sizes = projected.sum(axis=1)
        shares, entering = projected[:, 1] / sizes, np.empty((len(sizes) - 1, sizes.shape[1]))
        for year in range(len(entering)):
            today, wanted = shares[year : year + 2]
            needed = today + (wanted - today) / turnover
            entering[year] = needed.clip(_LEAST_KEPT * today, 1 - _LEAST_KEPT * (1 - today))
            shares[year + 1] = today + turnover * (entering[year] - today)
        counts = np.stack([sizes * (1 - shares), sizes * shares], axis=1)
        counts[0] = projected[0]
        return cls(frozen(counts), frozen(entering))

    def evened(self, extents: Floats) -> "BaselinePath":
        """The path with each unit's mix moved `extents` of the way to the market's, each year."""
        parts = self.sizes[0] / self.sizes[0].sum()
        shares, entering = (
            each + extents * ((each @ parts)[:, None] - each)
            for each in (self.shares, self.entering)
        )
        minority = self.sizes * shares
        return BaselinePath(np.stack([self.sizes - minority, minority], axis=1), entering)

    @cached_property
    def sizes(self) -> Counts:
        return np.asarray(self.counts.sum(axis=1), dtype=float)

    @property
    def has_one_group(self) -> bool:
        return not self.counts[0].any(axis=-1).all()

    @cached_property
    def growth(self) -> Floats:
        """The factor by which every unit grows in each year."""
        totals: Counts = self.sizes.sum(axis=-1)
        return totals[1:] / totals[:-1]

    @cached_property
    def shares(self) -> Shares:
        return ratio(self.counts[:, 1], self.sizes)

    @cached_property
    def entering_odds(self) -> Floats:
        shares = self.entering.clip(_NOBODY, 1 - _NOBODY)
        return np.asarray(np.log(shares / (1 - shares)), dtype=float)

    @cached_property
    def entrants(self) -> Counts:
        """Each group's entrants, were everyone to choose anew: [year, group, unit]."""
        parts: Shares = np.stack([1 - self.entering, self.entering], axis=1)
        return np.multiply(parts, self.sizes[1:, None], dtype=float)


class Feedback(NamedTuple):
    """How entrants answer to a unit's share. `gap` and `change` may be [sample, 1].

    A `change` in the gap turns each curve about its unit's share today, and every unit then follows
    its own curve. If it sorts people `anew` it moves the curves' level too, within fixed totals.
    """

    gap: Floats | float
    change: Floats | float = 0.0
    anew: bool = False


class Changes(NamedTuple):
    """What holds in one year: `shifts` in log demand, [..., group, unit], and any rules."""

    shifts: Floats | None = None
    rules: Rules | None = None


class Step(NamedTuple):
    """One year: the shares that families had `seen`, those among the `entering`, and `counts`."""

    seen: Shares
    entering: Shares
    counts: Counts


@dataclass(frozen=True, eq=False)
class ScenarioRun:
    """A run that leaves `baseline_path` from the counts `start`, [group, unit]."""

    baseline_path: BaselinePath
    start: Counts
    feedback: Feedback
    turnover: float

    def first_entrants(self, shifts: Floats | None) -> Shares:
        """The share among each unit's entrants next year, [..., unit]."""
        wanted = self.baseline_path.entrants[0].sum(axis=-1, keepdims=True)
        return self._turn(0, self.start, self._first_scale, shifts, wanted)[0].entering

    def follow(self, plan: Sequence[Changes]) -> Iterator[Counts]:
        """The market in each year of `plan`, [..., group, unit]."""
        return (step.counts for step in self.steps(plan))

    def steps(self, plan: Sequence[Changes]) -> Iterator[Step]:
        """A step for each year of `plan`, whose entrants are counted before any rule applies."""
        counts, scale = self.start, self._first_scale
        untouched = all(shifts is None and rules is None for shifts, rules in plan)
        if untouched and self._is_turned and np.array_equal(counts, self.baseline_path.counts[0]):
            seen = self.baseline_path.shares[0]
            for sizes, entering, shares in islice(self._along_turned_curves(), len(plan)):
                minority = sizes * shares
                yield Step(seen, entering, np.stack([sizes - minority, minority], axis=-2))
                seen = shares
            return
        for ahead, ((shifts, rules), wanted) in enumerate(zip(plan, self._totals(), strict=False)):
            (seen, entering, following), scale = self._turn(ahead, counts, scale, shifts, wanted)
            if rules:
                staying = np.minimum((1 - self.turnover) * counts, following)
                following = enforce(rules, staying, following - staying)
            yield Step(seen, entering, counts := following)

    @property
    def _first_scale(self) -> Floats:
        return np.asarray(self.start.sum(axis=0) / self.baseline_path.sizes[0], dtype=float)

    def _totals(self) -> Iterator[Counts]:
        """Each year's entrants of each group in the market, [..., group, 1].

        Shifts and rules only move them between units. Held to the baseline's under a turned curve,
        those who leave a tipping unit would be pushed into the very units that they avoid most.
        """
        if not self._is_turned:
            yield from self.baseline_path.entrants.sum(axis=-1, keepdims=True)
            return
        for sizes, entering, _ in self._along_turned_curves():
            yield np.stack([(1 - entering) @ sizes, entering @ sizes], axis=-1)[..., None]

    @property
    def _is_turned(self) -> bool:
        _, change, anew = self.feedback
        return bool(np.any(change)) and not anew and not self.baseline_path.has_one_group

    def _along_turned_curves(self) -> Iterator[tuple[Counts, Shares, Shares]]:
        """Each year's sizes, entrants' shares and shares, if nothing else is changed."""
        shares = self.baseline_path.shares[0]
        for ahead, sizes in enumerate(self.baseline_path.sizes[1:]):
            entering = 1 / (1 + _against(self._odds(ahead, shares)))
            shares = shares + self.turnover * (entering - shares)
            yield sizes, entering, shares

    def _odds(self, ahead: int, shares: Shares) -> Floats:
        """The log odds among each unit's entrants, were these its `shares`."""
        baseline_path, (gap, change, anew) = self.baseline_path, self.feedback
        turned = change * (shares if anew else shares - baseline_path.shares[0])
        odds: Floats = (
            baseline_path.entering_odds[ahead]
            + gap * (shares - baseline_path.shares[ahead])
            + turned
        )
        return odds

    def _turn(
        self, ahead: int, counts: Counts, scale: Floats, shifts: Floats | None, wanted: Counts
    ) -> tuple[Step, Floats]:
        """A year before any rule, and each unit's size after it, against the baseline's."""
        baseline_path, turnover = self.baseline_path, self.turnover
        # An empty unit has no share, so it is taken to have the share on its baseline path.
        minority = counts[..., 1, :] + _NOBODY * baseline_path.shares[ahead]
        seen = minority / (counts.sum(axis=-2) + _NOBODY)
        odds = self._odds(ahead, seen)
        demand: Floats | float = 1.0
        if shifts is not None:
            odds = odds + shifts[..., 1, :] - shifts[..., 0, :]
            demand = _demand(baseline_path.entrants[ahead], shifts)
        # A unit's size follows its demand apart from its mix, which keeps to the turnover's pace.
        growth, rescaled = baseline_path.growth[ahead], scale + turnover * (demand - scale)
        staying = counts * ((1 - turnover) * growth * rescaled / scale)[..., None, :]
        seats = turnover * baseline_path.sizes[ahead + 1] * rescaled
        totals = (1 - turnover) * growth * counts.sum(axis=-1, keepdims=True)
        totals = totals + turnover * wanted
        entering = _balanced(odds, seats, (totals - staying.sum(axis=-1, keepdims=True))[..., 1, :])
        following = staying + np.stack([seats * (1 - entering), seats * entering], axis=-2)
        following *= totals / np.maximum(following.sum(axis=-1, keepdims=True), _NOBODY**2)
        return Step(seen, entering, following), rescaled


def _demand(entrants: Counts, shifts: Floats) -> Floats:
    """Each unit's demand over its usual demand. What one unit gains, the rest lose."""
    drawn = entrants * np.exp(shifts)
    drawn *= entrants.sum(axis=-1, keepdims=True) / (drawn.sum(axis=-1, keepdims=True) + _NOBODY)
    usual = entrants.sum(axis=0)
    wanted = np.minimum(drawn.sum(axis=-2) + _NOBODY, MOST_GROWTH * usual)
    return np.asarray(wanted * (usual.sum() / wanted.sum(axis=-1, keepdims=True)) / usual)


def _balanced(odds: Floats, seats: Counts, wanted: Counts) -> Shares:
    """expit(odds + c), with the one c at which `seats` hold `wanted` of the second group."""
    against = _against(odds)
    for _ in range(_MOST_STEPS):
        shares = 1 / (1 + against)
        held = np.vecdot(seats, shares)[..., None]
        step = (wanted - held) / (held - np.vecdot(seats * shares, shares)[..., None] + 1e-6)
        length = np.abs(step)
        # Damping a long step keeps Newton's method from swinging between the curve's flat ends.
        against = against * np.exp(-step / (1 + length / _LONGEST_STEP))
        if length.max() < _LAST_STEP:
            break
    return np.asarray(1 / (1 + against), dtype=float)


def _against(odds: Floats) -> Floats:
    """The odds against, from log odds, short of overflowing."""
    return np.exp(-np.maximum(np.minimum(odds, _FURTHEST), -_FURTHEST))
