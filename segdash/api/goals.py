"""What `segdash solve` answers, as a function."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import pandas as pd

from segdash.panels import Dataset
from segdash.scenarios.schools import goals
from segdash.scenarios.schools.aim import Answer
from segdash.scenarios.schools.goals import Goal
from segdash.scenarios.schools.levers import Lever
from segdash.wording.schools.goals import answers_table
from segdash.wording.schools.levers import lever_words


@dataclass(frozen=True, eq=False, kw_only=True)
class NamedLever(Lever):
    """`describe` puts a setting in words, and `origin` is where the effect's size comes from."""

    label: str
    origin: str
    describe: Callable[[Any], str]


class NamedSolution(goals.Solution):
    """What it would take to reach a goal, with words for each lever."""

    @cached_property
    def answers(self) -> tuple[Answer, ...]:
        """One for each lever that helps, the best first; none if no change is needed."""
        found = goals.solution(self.start, self.goal).answers
        return tuple(replace(each, lever=self._named(each.lever, each.setting)) for each in found)

    def table(self) -> pd.DataFrame:
        """A row per lever, as `segdash solve` prints it."""
        return answers_table(self)

    def _named(self, lever: Lever, setting: Any) -> NamedLever:
        label, _, origin = lever_words(self.start, lever, setting)
        return NamedLever(
            **vars(lever),
            label=label,
            origin=origin,
            describe=lambda other: lever_words(self.start, lever, other).change,
        )


def solve(dataset: Dataset, scenario: Goal | None = None, **settings: Any) -> NamedSolution:
    """Find how much of each change, tried alone at one school, would reach a goal.

    Parameters
    ----------
    dataset : Dataset
        The data, with schools.
    scenario : Goal, optional
        The school and its goal. By default the goal is a share of 0.4 to 0.6 in ten years.
    **settings
        Fields of `Goal`, which override the scenario's.

    Returns
    -------
    Solution
        The `answers` for each kind of change, which are also given as a `table()`.

    Examples
    --------
    >>> solution = segdash.solve(segdash.load("demo"), unit="S0002", within=3)
    >>> list(solution.table())
    ['lever', 'change', 'reaches', 'share', 'chance', 'afterwards', 'lasts', 'scenario']
    """
    found = goals.solve(dataset, (scenario or Goal()).updated(**settings))
    return NamedSolution(found.start, found.goal)
