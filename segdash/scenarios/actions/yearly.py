"""From a list of actions to the changes and rules of any one year."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

import numpy as np

from segdash.arrays import Floats, Mask, ratio
from segdash.dynamics.closures import Transfer
from segdash.dynamics.policies import Rules
from segdash.dynamics.reserved_seats import Reserved
from segdash.models.plans.receivers import constants
from segdash.scenarios.actions import receivers
from segdash.scenarios.actions.kinds import (
    Action,
    Band,
    Close,
    Closure,
    Draw,
    Merge,
    Open,
    Pair,
    Reserve,
    SeatLimit,
)
from segdash.scenarios.actions.legacy import Disperse, fading_nearness
from segdash.scenarios.actions.roster import LOW_INCOME, Roster

_Kind = TypeVar("_Kind")
# Two geocodes of one building can lie about 50 yards apart.
ONE_ADDRESS_MILES = 0.03


@dataclass(frozen=True)
class Assumptions:
    """What a plan takes for granted. `data/plans` explains `room`, `stay` and `follow`.

    With no `turnover`, it is the history model's. The last two keep older links' numbers.
    """

    room: float = field(default_factory=lambda: constants().room)
    stay: float = field(default_factory=lambda: constants().stay)
    follow: float = field(default_factory=lambda: constants().follow)
    turnover: float | None = None
    by_the_paper: bool = False
    by_size: bool = False


@dataclass(frozen=True, eq=False)
class Timetable:
    """Some `actions` on a roster's schools. A method that is given no year counts them all.

    `capacities` override the file's, and `effects` are each amenity's on each group's log demand.
    """

    roster: Roster
    actions: tuple[Action, ...]
    assumed: Assumptions = field(default_factory=Assumptions)
    capacities: Mapping[str, float] = field(default_factory=dict)
    effects: Mapping[str, Floats] = field(default_factory=dict)
    _rules: dict[tuple[bool, ...], Rules | None] = field(default_factory=dict, init=False)

    @property
    def turnover(self) -> float:
        return self.assumed.turnover or self.roster.model.constants.turnover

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
    def at_one_address(self) -> list[tuple[int, int]]:
        """Each school that merges into another on its own site, with that other."""
        mergers = (self.roster.at([each.school, each.into]) for each in self.of(Merge))
        return [
            (int(both[0]), int(both[1]))
            for both in mergers
            if self.roster.miles(both[:1])[0, both[1]] <= ONE_ADDRESS_MILES
        ]

    @cached_property
    def capacity(self) -> Floats:
        """Schools that merge at one address join their seats, unless a new building has its own."""
        capacity = self.roster.capacity(self.assumed.room)
        capacity[self.roster.at(self.capacities)] = list(self.capacities.values())
        for school, into in self.at_one_address:
            if into < len(self.roster.among):
                capacity[into] += capacity[school]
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

    def transfer(self, year: int | None = None, *, expected: bool = False) -> Transfer:
        """Of the closures that hold in `year`. No one is sent to a school that will close."""
        displaced, assumed = self.displaced(year), self.assumed
        return displaced.expected(assumed.stay, assumed.follow) if expected else displaced.assigned

    def displaced(self, year: int | None = None) -> receivers.Displaced:
        room = np.minimum(self.capacity, self.seats()) - self.roster.enrollment
        return receivers.Displaced(
            self.roster, self.closures(year), self._open(year), room, self.assumed.by_size
        )

    def diverted(self, year: int | None = None) -> Transfer:
        """To each new school that replaces none, until it is as full as its level is today."""
        roster, replacing = self.roster, {each.into for each in self.of(Merge)}
        new = roster.at(each.school for each in self.of(Open, year) if each.school not in replacing)
        if not len(new):
            return Transfer(new, np.empty((0, len(roster))))
        peers = roster.alike(new) & (roster.enrollment > 0)
        in_use = np.minimum(ratio(peers @ roster.enrollment, peers @ self.capacity), 1)
        sent = self.transfer(year).applied(roster.enrollment)[new]
        return receivers.drawn_to(roster, new, in_use * self.capacity[new] - sent, ~self.shut)

    def reserved(self, year: int | None = None) -> Reserved | None:
        """Among the open schools of each level that count their low-income students."""
        if not (reserve := next(iter(self.of(Reserve, year)), None)):
            return None
        roster, groups = self.roster, self.roster.panel.groups
        known = np.isfinite(low_income := roster.people[LOW_INCOME])
        # A new school's entrants have the incomes of the students who are sent to it.
        counted = np.array([np.nan_to_num(low_income), roster.enrollment * known])
        sent = self.transfer(year).applied(self.diverted(year).applied(counted))
        shares = ratio(*np.where(roster.enrollment > 0, counted, sent))
        taking_part = np.isfinite(shares) & ~self._marked([e.school for e in self.closures(year)])
        levels = [reserve.level] if reserve.level else sorted(set(roster.levels))
        pools = np.array([(roster.levels == level) & taking_part for level in levels])
        group = groups.index(LOW_INCOME) if LOW_INCOME in groups else None
        return Reserved(reserve.part, pools, np.nan_to_num(shares), group)

    def rules(self, year: int | None = None, *, expected: bool = False) -> Rules | None:
        """Who may attend where in `year`; None if only families' choices decide."""
        opening = any(self.first_year(each) == year for each in self.of(Open))
        key = (expected, opening, *(each.years.hold(year) for each in self.actions))
        if key not in self._rules:
            ruling = any(e.years.hold(year) and not isinstance(e, Draw) for e in self.actions)
            self._rules[key] = self._rules_in(year, expected, opening) if ruling else None
        return self._rules[key]

    def _rules_in(self, year: int | None, expected: bool, opening: bool) -> Rules:
        roster, band = self.roster, next(iter(self.of(Band, year)), None)
        dispersed = next(iter(self.of(Disperse, year)), None)
        closed = {*roster.at(each.school for each in self.of(Close, year)).tolist()}
        return Rules(
            nearness=self._nearness(year),
            seats=self.seats(year) if self.of(SeatLimit, year) else None,
            band=band.shares if band else None,
            banded=roster.around(band.school, band.scope) if band else False,
            closed=roster.units.positions[dispersed.school] if dispersed else None,
            transfer=self.transfer(year, expected=expected) if self.closures(year) else None,
            diverted=self.diverted(year) if self.of(Open, year) else None,
            uprooted=self._newly_diverted(year) if year and opening else None,
            reserved=self.reserved(year),
            # A closed school has no students to share.
            paired=tuple(pair for pair in self.pairs(year) if closed.isdisjoint(pair)),
        )

    def _newly_diverted(self, year: int) -> Transfer:
        """The part of `diverted` that goes to the schools that open in that very year."""
        diverted = self.diverted(year)
        older = [each.school for each in self.of(Open) if self.first_year(each) < year]
        parts = np.where(self._marked(older), 0, diverted.parts)
        return Transfer(diverted.origins, parts / parts.sum(axis=1, keepdims=True))

    def _open(self, year: int | None) -> Mask:
        """The schools that have opened by `year`, and that will not close."""
        later = [each.school for each in self.of(Open) if not each.years.hold(year)]
        return ~self.shut & ~self._marked(later)

    def _nearness(self, year: int | None) -> Floats:
        """For those whom a limit or a band turns away."""
        limits: list[SeatLimit | Band] = [*self.of(SeatLimit), *self.of(Band)]
        reached = [self.roster.around(each.school, each.scope) for each in limits]
        if self.assumed.by_the_paper or any(each.sum() > 1 for each in reached):
            origins = np.any(reached or [self._marked([e.school for e in self.of(Close)])], axis=0)
            return fading_nearness(self.roster, origins)
        holding = [each.school for each in limits if each.years.hold(year)]
        holding += [each.school for each in self.of(Disperse, year)]
        near = receivers.nearness_to(self.roster, self.roster.at(holding))
        later = self._marked([each.school for each in self.of(Open) if not each.years.hold(year)])
        return np.where(later, 0, near)

    def _marked(self, schools: list[str]) -> Mask:
        marked = np.zeros(len(self.roster), dtype=bool)
        marked[self.roster.at(schools)] = True
        return marked
