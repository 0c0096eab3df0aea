"""What a search's answer may not do. Each limit is on the whole plan, as assigned."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Literal, NamedTuple

import numpy as np
from pydantic import Field, field_validator

from segdash.errors import ScenarioError
from segdash.scenarios.links import Linked
from segdash.scenarios.plans.burden import LEAST_PART, burdens
from segdash.scenarios.plans.first_day import FirstDay
from segdash.scenarios.plans.outcome import PlanOutcome

_ROUNDING = 1e-9


class Miss(NamedTuple):
    """A limit that is broken, with the group or the column that it is `of`, and what was `reached`.

    `by` is the shortfall as a proportion, so that those of different limits can be added up.
    """

    limit: Literal["max_burden", "within_capacity", "save"]
    of: str
    reached: float
    by: float


class BurdenLimit(Linked):
    """A limit: no group's share of those moved is over `max_burden` times its share of all."""

    max_burden: float | None = Field(default=None, ge=1, le=100)

    @field_validator("max_burden", mode="before")
    @classmethod
    def _not_a_percentage(cls, times: Any) -> Any:
        if re.fullmatch(r"\d{3}(\.0)?|[\d.]+%", str(times)):
            raise ValueError("it is a multiple, such as 1.5 for 150%")
        return times


class Limits(BurdenLimit):
    """`within_capacity` puts no school over its capacity, or further over than it is today.

    `save` is the least that the closed buildings must take off each of the user's own totals.
    """

    within_capacity: bool = False
    save: dict[str, Annotated[float, Field(ge=0, lt=1e9)]] = Field(
        default_factory=dict, max_length=100
    )

    @field_validator("save")
    @classmethod
    def _only_savings(cls, save: dict[str, float]) -> dict[str, float]:
        return {heading: least for heading, least in save.items() if least}

    def check_columns(self, start: PlanOutcome) -> None:
        totals = totaled(start)
        for heading in (each for each in self.save if each not in totals):
            remedy = f"Choose one of {'; '.join(totals)}" if totals else "Add one to the data"
            raise ScenarioError(
                f'These schools have no column "{heading[:60]}" with a total, so none of it can be '
                f"saved. {remedy}, or drop that limit."
            )

    def ceiling(self, enrolled: float) -> float:
        """The most that a group may be of those moved. A tiny part of them is never too much."""
        return max((self.max_burden or np.inf) * enrolled, LEAST_PART)

    def misses(self, start: PlanOutcome, day: FirstDay) -> Iterator[Miss]:
        """The limits missed on a `day` that adds closures or pairs to the plan of `start`."""
        if self.max_burden:
            over = [
                Miss("max_burden", group, each.times, each.times / self.max_burden - 1)
                for group, each in burdens(day).items()
                if each.moved > self.ceiling(each.enrolled) + _ROUNDING
            ]
            yield from sorted(over, key=lambda miss: miss.by)[-1:]
        if self.within_capacity:
            added = day.excess - start.today.excess
            if unseated := float(added[added >= 0.5].sum()):
                yield Miss("within_capacity", "", unseated, unseated / day.moved_from().sum())
        for heading, least in self.save.items():
            if (reached := saved(start, day, heading)) < least * (1 - _ROUNDING):
                yield Miss("save", heading, reached, 1 - reached / least)


def saved(start: PlanOutcome, day: FirstDay, heading: str) -> float:
    """How much of a column's total is saved by the plan of `start` and the closures of `day`."""
    before, after = start.column_totals()[heading]
    closed = day.timetable.shut & ~start.timetable.shut
    return before - after + start.roster.columns[heading].over(closed)


def totaled(start: PlanOutcome) -> list[str]:
    """The headings of the user's columns of which a closure can save some."""
    return [heading for heading, each in start.roster.columns.items() if each.use == "total"]
