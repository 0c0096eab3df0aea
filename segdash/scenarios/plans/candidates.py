"""The schools that a search may close: by name, or by rules such as "under 70% full"."""

from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from segdash.arrays import Floats, Mask, ratio
from segdash.errors import ScenarioError
from segdash.scenarios.links import Linked
from segdash.scenarios.plans.outcome import PlanOutcome
from segdash.scenarios.plans.scenario import Ids

FULL, STUDENTS, LOST = "full", "students", "lost"
# Beyond these, a part of one must have been given as a percentage.
Amount = Annotated[float, Field(gt=-1e9, lt=1e9)]
_LARGEST = {FULL: 5, LOST: 1}


class Rule(NamedTuple):
    """A school's `measure`, which is a key of `measures`, lies on one `side` of a `value`."""

    side: Literal["under", "over"]
    measure: str
    value: float

    def met(self, start: PlanOutcome) -> Mask:
        """Whether each school meets the condition. A school that lacks the measure does not."""
        known = measures(start)
        if self.measure == LOST and LOST not in known:
            raise ScenarioError(
                f"These data have no count in the five years before {start.roster.year}, so they "
                "cannot tell which schools have lost students. Choose another rule or year."
            )
        if self.measure not in known:
            raise ScenarioError(
                f'These schools have no column "{self.measure[:60]}". Base the rule on one of '
                f"these: {'; '.join(known)}."
            )
        if self.value > _LARGEST.get(self.measure, np.inf):
            raise ScenarioError(
                f'A rule on "{self.measure}" takes a part of one, and {self.value:g} is too large. '
                "Write 0.7 for 70%."
            )
        values = known[self.measure].round(12)
        return values < self.value if self.side == "under" else values > self.value


USUAL_RULES = (Rule("under", FULL, 0.7), Rule("under", STUDENTS, 300), Rule("over", LOST, 0.2))


class Candidates(Linked):
    """The schools that meet every rule, and the named `candidates`. With neither, any school."""

    candidates: Ids = ()
    under: dict[str, Amount] = Field(default_factory=dict, max_length=20)
    over: dict[str, Amount] = Field(default_factory=dict, max_length=20)

    @property
    def rules(self) -> list[Rule]:
        under = [Rule("under", *each) for each in self.under.items()]
        return [*under, *(Rule("over", *each) for each in self.over.items())]

    @property
    def has_candidates(self) -> bool:
        return bool(self.candidates or self.rules)


def measures(start: PlanOutcome) -> dict[str, Floats]:
    """Each school's today: its part of its seats in use, its students, the part of them that it
    has lost over up to five years, and the user's own columns.
    """
    roster = start.roster
    found = {heading: column.values for heading, column in roster.columns.items()} | {
        FULL: ratio(roster.enrollment, start.today.capacity),
        STUDENTS: roster.enrollment,
        LOST: 1 - roster.enrollment / roster.earlier[1],
    }
    return {key: values for key, values in found.items() if np.isfinite(values).any()}
