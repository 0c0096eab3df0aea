"""From a list of actions to the changes and rules of any one year."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

import numpy as np

from segdash.arrays import Floats, Mask
from segdash.dynamics.closures import Transfer
from segdash.dynamics.policies import Rules
from segdash.models.plans.receivers import constants
from segdash.scenarios.actions import receivers
from segdash.scenarios.actions.kinds import (
    Action,
    Band,
    Close,
    Closure,
    Draw,
    Merge,
    Pair,
    SeatLimit,
)
from segdash.scenarios.actions.legacy import Disperse, fading_nearness
from segdash.scenarios.actions.roster import Roster

_Kind = TypeVar("_Kind")


@dataclass(frozen=True, eq=False)
class Timetable:
    """Some `actions` on a roster's schools. A method that is given no year counts them all.

    `capacities` override the file's, and `room` the assumed multiple of a school's peak. `effects`
    are each amenity's on each group's log demand. `by_the_paper` is whether its responses apply.
    """

    roster: Roster
    actions: tuple[Action, ...]
    capacities: Mapping[str, float] = field(default_factory=dict)
    room: float = field(default_factory=lambda: constants().room)
    effects: Mapping[str, Floats] = field(default_factory=dict)
    by_the_paper: bool = False
    _rules: dict[tuple[bool, ...], Rules | None] = field(default_factory=dict, init=False)

    def of(self, kind: type[_Kind], year: int | None = None) -> list[_Kind]:
        """The actions of one kind that hold in `year`."""
        return [each for each in self.actions if each.years.hold(year) and isinstance(each, kind)]

    def first_year(self, action: Action) -> int:
        return action.years.first or self.roster.year + 1

    def closures(self, year: int | None = None) -> list[Closure]:
        closed = [each for each in self.of(Close, year) if not isinstance(each, Disperse)]
        return [*closed, *self.of(Merge, year)]

    @property
    def guessed(self) -> list[Closure]:
        """The closures whose students go by the rule, for want of named receivers."""
        return [each for each in self.closures() if not each.receivers]

    @cached_property
    def shut(self) -> Mask:
        """Which schools close or merge away, in any year."""
        return self._marked([each.school for each in self.closures()])

    @cached_property
    def busy(self) -> Mask:
        """Which schools close, pair or merge."""
        paired = [school for each in self.of(Pair) for school in (each.school, each.partner)]
        return self.shut | self._marked([*paired, *(each.into for each in self.of(Merge))])

    @cached_property
    def capacity(self) -> Floats:
        capacity = self.roster.capacity(self.room)
        capacity[self.roster.at(self.capacities)] = list(self.capacities.values())
        return capacity

    def seats(self, year: int | None = None) -> Floats:
        """Each school's limit, which is infinite where it has none."""
        seats = np.full(len(self.roster), np.inf)
        for each in self.of(SeatLimit, year):
            limit = each.seats * self.roster.sizes if each.times_today else each.seats
            seats = np.where(self.roster.around(each.school, each.scope), limit, seats)
        return seats

    def shifts(self, year: int | None = None) -> Floats:
        """The change in each group's log demand, [group, school]."""
        shifts = np.zeros((2, len(self.roster)))
        for each in self.of(Draw, year):
            shifts += self.shift_of(each)[:, None] * self.roster.around(each.school, each.scope)
        return shifts

    def shift_of(self, draw: Draw) -> Floats:
        bought = sum(change * self.effects[key] for key, change in draw.amenities)
        return np.asarray(np.log1p(draw.more) + bought)

    def pairs(self, year: int | None = None) -> tuple[tuple[int, int], ...]:
        at = self.roster.units.positions
        return tuple((at[each.school], at[each.partner]) for each in self.of(Pair, year))

    def transfer(self, year: int | None = None) -> Transfer:
        """Of the closures that hold in `year`. No one is sent to a school that will close."""
        scaled = any(each.times_today for each in self.of(SeatLimit))
        room = np.minimum(self.capacity, np.inf if scaled else self.seats()) - self.roster.sizes
        return receivers.assigned(self.roster, self.closures(year), self.shut, room)

    def rules(self, year: int | None = None) -> Rules | None:
        """Who may attend where in `year`; None if only families' choices decide."""
        holding = tuple(each.years.hold(year) for each in self.actions)
        if holding not in self._rules:
            self._rules[holding] = self._rules_in(year)
        return self._rules[holding]

    def _rules_in(self, year: int | None) -> Rules | None:
        roster, band = self.roster, next(iter(self.of(Band, year)), None)
        dispersed = next(iter(self.of(Disperse, year)), None)
        limited, closed = (
            self.of(SeatLimit, year),
            roster.at(e.school for e in self.of(Close, year)),
        )
        if not (band or dispersed or limited or self.closures(year) or self.pairs(year)):
            return None
        return Rules(
            nearness=self._nearness(year),
            seats=self.seats(year) if limited else None,
            band=band.shares if band else None,
            banded=roster.around(band.school, band.scope) if band else False,
            closed=roster.units.positions[dispersed.school] if dispersed else None,
            transfer=self.transfer(year) if self.closures(year) else None,
            # A closed school has no students to share.
            paired=tuple(pair for pair in self.pairs(year) if not {*pair} & {*closed.tolist()}),
        )

    def _nearness(self, year: int | None) -> Floats:
        """For those whom a limit or a band turns away."""
        limits: list[SeatLimit | Band] = [*self.of(SeatLimit), *self.of(Band)]
        reached = [self.roster.around(each.school, each.scope) for each in limits]
        if self.by_the_paper or any(each.sum() > 1 for each in reached):
            origins = np.any(reached or [self._marked([e.school for e in self.of(Close)])], axis=0)
            return fading_nearness(self.roster, origins)
        holding = [each.school for each in limits if each.years.hold(year)]
        holding += [each.school for each in self.of(Disperse, year)]
        return receivers.nearness_to(self.roster, self.roster.at(holding))

    def _marked(self, schools: list[str]) -> Mask:
        marked = np.zeros(len(self.roster), dtype=bool)
        marked[self.roster.at(schools)] = True
        return marked
