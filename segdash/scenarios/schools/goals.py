"""What would it take? The smallest change in each lever that brings a school to a goal."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, Literal

import numpy as np
from pydantic import Field

from segdash.panels import Dataset, Panel
from segdash.scenarios.schools.levers import Lever, levers
from segdash.scenarios.schools.outcome import Outcome, evaluate
from segdash.scenarios.schools.scenario import Scenario, ShareRange
from segdash.scenarios.schools.uncertainty import Uncertainty

AFTERWARDS = 10
"""How many years after a policy ends its effect is checked."""
_FIRST_LOOKS = 6


class Goal(Scenario):
    """A school's share `within` so many years: in the `target` range, or by today's tipping point.

    `effort` is the rise in draw by which the city's schools are ranked.
    """

    goal: Literal["range", "below-tipping", "above-tipping"] = "range"
    target: ShareRange = (0.4, 0.6)
    within: int = Field(default=10, ge=1, le=30)
    effort: float = Field(default=0.3, gt=0, le=2)


@dataclass(frozen=True, eq=False)
class Answer:
    """A lever's smallest `setting` that reaches the goal, or else the one that comes closest.

    `scenario` applies it until the goal's year and runs on; `share` and `afterwards` are the
    school's in that year and `AFTERWARDS` years later.
    """

    lever: Lever
    setting: Any
    reaches: bool
    scenario: Scenario
    share: float
    chance: float = np.nan
    afterwards: float = np.nan
    lasts: bool = False


@dataclass(frozen=True, eq=False)
class Solution:
    """`start` is the school with nothing changed, run to the goal's year."""

    start: Outcome
    goal: Goal

    @cached_property
    def range(self) -> tuple[float, float] | None:
        """The shares that meet the goal; None if it names a tipping point that is not there."""
        point = self.start.outlook.tipping_point
        if self.goal.goal == "range":
            return self.goal.target
        if point is None:
            return None
        return (0.0, point) if self.goal.goal == "below-tipping" else (point, 1.0)

    @property
    def unaided(self) -> float:
        """The school's share in the goal's year, if nothing changes."""
        return float(self.start.school_path.baseline[-1])

    @cached_property
    def unaided_chance(self) -> float:
        return Uncertainty(self.start).chance_within(*self.range) if self.range else np.nan

    @property
    def needs_change(self) -> bool:
        return self.range is not None and self._miss(self.unaided) > 0

    @cached_property
    def answers(self) -> tuple[Answer, ...]:
        """One for each lever, those that reach the goal first; none if no change is needed."""
        if self.range is None or not self.needs_change:
            return ()
        found = map(self._answer, levers(self.start, rising=self.unaided < self.range[0]))
        return tuple(sorted(found, key=lambda answer: self._miss(answer.share)))

    def _miss(self, share: float) -> float:
        assert self.range is not None
        return max(self.range[0] - share, share - self.range[1], 0) if share >= 0 else np.inf

    def _tried(self, lever: Lever, setting: Any, years: int = 0) -> Outcome:
        start = self.start
        span = {lever.years_key: (start.year + 1, start.years[-1])} if lever.years_key else {}
        changed = start.scenario.updated(
            **lever.apply(setting), **span, years=self.goal.within + years
        )
        return Outcome(start.panel, changed)

    def _answer(self, lever: Lever) -> Answer:
        assert self.range is not None
        low, high = self.range
        shares: dict[Any, float] = {}

        def share_at(setting: Any) -> float:
            if setting not in shares:
                shares[setting] = float(self._tried(lever, setting).school_path.scenario[-1])
            return shares[setting]

        def far_enough(setting: Any) -> bool:
            return share_at(setting) >= low if self.unaided < low else share_at(setting) <= high

        for setting in _candidates(lever, far_enough):
            if self._miss(share_at(setting)) == 0:
                longer = self._tried(lever, setting, AFTERWARDS)
                later = float(longer.school_path.scenario[-1])
                chance = Uncertainty(self._tried(lever, setting)).chance_within(low, high)
                return Answer(
                    lever,
                    setting,
                    True,
                    longer.scenario,
                    shares[setting],
                    chance,
                    later,
                    self._miss(later) == 0,
                )
        closest = min(shares, key=lambda setting: self._miss(shares[setting]))
        return Answer(
            lever, closest, False, self._tried(lever, closest, AFTERWARDS).scenario, shares[closest]
        )


def _candidates(lever: Lever, far_enough: Callable[[Any], bool]) -> Iterator[Any]:
    """Settings worth checking, smallest first."""
    if not lever.graded:
        yield from lever.ladders[0]
        return
    firsts = [(_first(ladder, far_enough), ladder) for ladder in lever.ladders]
    for rung, ladder in sorted(firsts, key=lambda pair: pair[0]):
        yield from ladder[rung : rung + 1]


def _first(ladder: Sequence[Any], far_enough: Callable[[Any], bool]) -> int:
    """The first rung that goes far enough, or the ladder's length: a scan, then bisection."""
    short = -1
    for rung in np.unique(
        np.linspace(0, len(ladder) - 1, _FIRST_LOOKS + 1)[1:].astype(int)
    ).tolist():
        if far_enough(ladder[rung]):
            while rung - short > 1:
                middle = (short + rung) // 2
                short, rung = (short, middle) if far_enough(ladder[middle]) else (middle, rung)
            return int(rung)
        short = rung
    return len(ladder)


def solve(dataset: Dataset, goal: Goal) -> Solution:
    """Each lever is tried alone, at this school alone."""
    goal = goal.resolved(dataset)
    start = evaluate(dataset, goal.unchanged().updated(years=goal.within))
    return solution(
        start.panel, start.scenario, Goal(goal=goal.goal, target=goal.target, within=goal.within)
    )


@lru_cache(maxsize=16)
def solution(panel: Panel, start: Scenario, goal: Goal) -> Solution:
    """Equal questions share one, and so search each lever once."""
    return Solution(Outcome(panel, start), goal)
