"""What would it take? The changes that bring a school to a goal."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np
from pydantic import Field

from segdash.panels import Dataset
from segdash.scenarios.schools.advice import advise, is_likely, least_changes
from segdash.scenarios.schools.aim import Aim, Answer
from segdash.scenarios.schools.evaluation import evaluate
from segdash.scenarios.schools.levers import every_lever, response_levers
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.scenario import Scenario, ShareRange
from segdash.scenarios.schools.uncertainty import Uncertainty

GOAL_KEYS = ("goal", "target", "within")


class Goal(Scenario):
    """A share for a school to reach. It also takes every field of `Scenario`.

    Parameters
    ----------
    goal : str, default "range"
        "range" for the `target`, or "below-tipping" or "above-tipping" for today's tipping point.
    target : (float, float), default (0.4, 0.6)
        The lowest and highest minority share that meet the goal.
    within : int, default 10
        The years allowed.
    effort : float, default 0.3
        The rise in families attracted that `rank_schools` tries: 0.3 is 30% more.

    Examples
    --------
    >>> segdash.Goal(unit="S0002", within=5).target
    (0.4, 0.6)
    """

    written_out = (*Scenario.written_out, *GOAL_KEYS)

    goal: Literal["range", "below-tipping", "above-tipping"] = "range"
    target: ShareRange = (0.4, 0.6)
    within: int = Field(default=10, ge=1, le=30)
    effort: float = Field(default=0.3, gt=0, le=2)

    @property
    def is_set(self) -> bool:
        """Whether someone chose a goal, and the defaults are not merely riding along."""
        return bool(self.given(GOAL_KEYS))

    def shares(self, tipping_point: float | None) -> tuple[float, float] | None:
        """The shares that meet the goal; None if the goal names a missing tipping point."""
        if self.goal == "range":
            return self.target
        if tipping_point is None:
            return None
        return (0.0, tipping_point) if self.goal == "below-tipping" else (tipping_point, 1.0)


@dataclass(frozen=True, eq=False)
class Solution:
    """`start` is the school with nothing changed, run to the goal's year."""

    start: Outcome
    goal: Goal

    @cached_property
    def range(self) -> tuple[float, float] | None:
        """The shares that meet the goal, if any can."""
        return self.goal.shares(self.start.outlook.tipping_point)

    @property
    def unaided(self) -> float:
        """The school's share in the goal's year, if nothing changes."""
        return float(self.start.school_path.baseline[-1])

    @cached_property
    def unaided_chance(self) -> float:
        return Uncertainty(self.start).chance_within(*self.range) if self.range else np.nan

    @property
    def is_advice(self) -> bool:
        """Whether answers are what is likely to work, and not each lever's least change."""
        return self.start.scenario.offers.advice

    @property
    def is_met_unaided(self) -> bool:
        """Whether the school's path ends in the range, however narrowly."""
        return self._aim is not None and self._aim.miss(self.unaided) == 0

    @property
    def needs_change(self) -> bool:
        if self._aim is None:
            return False
        chance = self.unaided_chance if self.is_advice else np.nan
        return not is_likely(chance, self._aim.miss(self.unaided))

    @cached_property
    def answers(self) -> tuple[Answer, ...]:
        """An answer for each lever that helps, the best first; none if no change is needed."""
        aim = self._aim
        if aim is None or not self.needs_change:
            return ()
        if self.is_advice:
            return advise(aim)
        return least_changes(aim, every_lever(self.start, rising=self.unaided < aim.low))

    @cached_property
    def other_responses(self) -> tuple[Answer, ...]:
        """How differently each group would have to respond, which no district can bring about."""
        if self._aim is None or self.is_met_unaided or not self.is_advice:
            return ()
        return least_changes(self._aim, response_levers(self.start))

    @cached_property
    def _aim(self) -> Aim | None:
        return None if self.range is None else Aim(self.start, *self.range)


def solve(dataset: Dataset, goal: Goal) -> Solution:
    """Each lever is tried alone, at this school alone."""
    dataset = goal.regrouped(dataset)
    start = evaluate(dataset, goal.resolved(dataset).unchanged().updated(years=goal.within))
    return solution(start, Goal(goal=goal.goal, target=goal.target, within=goal.within))


@lru_cache(maxsize=16)
def solution(start: Outcome, goal: Goal) -> Solution:
    """Equal questions share one, and so search each lever once."""
    return Solution(start, goal)
