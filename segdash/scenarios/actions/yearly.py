"""From a list of actions to the changes and rules of any one year."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

import numpy as np

from segdash.arrays import Floats, Indices, Mask, ratio
from segdash.dynamics.closures import Transfer
from segdash.dynamics.policies import Rules
from segdash.dynamics.reserved_seats import Reserved
from segdash.models.plans.receivers import constants
from segdash.scenarios.actions import receivers
from segdash.scenarios.actions.catchment import Catchment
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
    Rezone,
    SeatLimit,
)
from segdash.scenarios.actions.legacy import Disperse, fading_nearness
from segdash.scenarios.actions.roster import EVERYONE, LOW_INCOME, Roster
from segdash.scenarios.actions.zone_assignment import Zoning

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
    With a `catchment`, students move by where they live, so each group goes its own ways.
    """

    roster: Roster
    actions: tuple[Action, ...]
    assumed: Assumptions = field(default_factory=Assumptions)
    capacities: Mapping[str, float] = field(default_factory=dict)
    effects: Mapping[str, Floats] = field(default_factory=dict)
    catchment: Catchment | None = None
    _zonings: dict[tuple[bool, ...], Zoning] = field(default_factory=dict, init=False)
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
        """The pairs of schools in which the first merges into the second on the same site."""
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
        """Each school's limit on seats, which is infinite for a school with no limit."""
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

    def zoning(self, year: int | None = None) -> Zoning | None:
        """Each piece's school. A new school for which no zone is drawn takes the nearest pieces."""
        key = tuple(each.years.hold(year) for each in self.actions)
        if self.catchment and key not in self._zonings:
            zoning = Zoning(self.catchment, self.roster, self.catchment.schools)
            zoning = zoning.redrawn(
                e for e in self.of(Rezone, year) if self._exists(e.school, year)
            )
            zoning = zoning.closing(self.closures(year), self._open(year), self._seats)
            drawn = self.roster.at(each.school for each in self.of(Rezone))
            for school in np.setdiff1d(self._filling(year), drawn).tolist():
                zoning = zoning.opening(school, self._usual_size(np.array([school]))[0])
            self._zonings[key] = zoning
        return self._zonings.get(key)

    def transfer(
        self, year: int | None = None, *, expected: bool = False, group: str = EVERYONE
    ) -> Transfer:
        """The moves from the schools closed in `year`. None go to a school that will close."""
        displaced, assumed = self.displaced(year), self.assumed
        if expected:
            return displaced.expected(assumed.stay, assumed.follow, group)
        return displaced.assigned(group)

    def displaced(self, year: int | None = None) -> receivers.Displaced:
        roster, closures, zoning = self.roster, self.closures(year), self.zoning(year)
        closed, enrolled = roster.at(each.school for each in closures), roster.enrollment

        def by_zone(group: str) -> Floats:
            assert zoning is not None
            parts = zoning.transfer(closed, group).parts
            return np.where(np.isin(closed, zoning.schools)[:, None], 0, parts)

        if zoning:
            enrolled = self._rezoned(year, EVERYONE).applied(enrolled)
        return receivers.Displaced(
            roster,
            closures,
            self._open(year),
            self._seats - enrolled,
            self.assumed.by_size,
            by_zone if zoning else None,
        )

    def diverted(self, year: int | None = None, group: str = EVERYONE) -> Transfer:
        """The moves from open schools: by rezoning, and to new schools at levels with no homes."""
        return self._rezoned(year, group).joined(self._drawn(year))

    def _rezoned(self, year: int | None, group: str, since: Zoning | None = None) -> Transfer:
        if not (zoning := self.zoning(year)):
            return Transfer(np.empty(0, dtype=np.intp), np.empty((0, len(self.roster))))
        before = since.schools if since else zoning.catchment.schools
        closed = self.roster.at(each.school for each in self.closures(year))
        return zoning.transfer(
            np.setdiff1d(before[before != zoning.schools], closed), group, before
        )

    def _drawn(self, year: int | None) -> Transfer:
        roster, new = self.roster, self._filling(year)
        if self.catchment:
            new = new[~np.isin(roster.levels[new], list(set(self.catchment.levels)))]
        if not len(new):
            return Transfer(new, np.empty((0, len(roster))))
        sent = self.transfer(year).applied(roster.enrollment)[new]
        return receivers.drawn_to(roster, new, self._usual_size(new) - sent, ~self.shut)

    def _filling(self, year: int | None) -> Indices:
        """The new schools that replace none, and so fill from their neighbors."""
        replacing = {each.into for each in self.of(Merge)}
        return self.roster.at(e.school for e in self.of(Open, year) if e.school not in replacing)

    def _usual_size(self, new: Indices) -> Floats:
        """Each new school's size, if the school were as full as its level is today."""
        peers = self.roster.alike(new) & (self.roster.enrollment > 0)
        in_use = np.minimum(ratio(peers @ self.roster.enrollment, peers @ self.capacity), 1)
        return np.asarray(in_use * self.capacity[new])

    @cached_property
    def _seats(self) -> Floats:
        return np.minimum(self.capacity, self.seats())

    def _exists(self, school: str, year: int | None) -> bool:
        return all(each.years.hold(year) for each in self.of(Open) if each.school == school)

    def reserved(self, year: int | None = None) -> Reserved | None:
        """The reserved seats, pooled by level among open schools that count low-income students."""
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
        opening = any(self.first_year(each) == year for each in self.actions)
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
            transfer=self._by_group(lambda one: self.transfer(year, expected=expected, group=one)),
            diverted=self._by_group(lambda one: self.diverted(year, one)),
            uprooted=self._by_group(lambda one: self._uprooted(year, one))
            if year and opening
            else None,
            reserved=self.reserved(year),
            # A closed school has no students to share.
            paired=tuple(pair for pair in self.pairs(year) if closed.isdisjoint(pair)),
        )

    def _by_group(self, transfer_of: Callable[[str], Transfer]) -> Transfer | None:
        """The groups' transfers as one; None if nobody moves."""
        if not self.catchment:
            transfer = transfer_of(EVERYONE)
        else:
            first, second = map(transfer_of, self.roster.panel.groups)
            transfer = Transfer(first.origins, np.array([first.parts, second.parts]))
        return transfer if len(transfer.origins) else None

    def _uprooted(self, year: int, group: str) -> Transfer:
        """The part of `diverted` that is new in that very year, and so moves those enrolled too."""
        drawn = self._drawn(year)
        older = [each.school for each in self.of(Open) if self.first_year(each) < year]
        parts = np.where(self._marked(older), 0, drawn.parts)
        newly = Transfer(drawn.origins, parts / parts.sum(axis=1, keepdims=True))
        since = self.zoning(year - 1) if year - 1 > self.roster.year else None
        return self._rezoned(year, group, since).joined(newly)

    def _open(self, year: int | None) -> Mask:
        """The schools that have opened by `year`, and that will not close."""
        later = [each.school for each in self.of(Open) if not each.years.hold(year)]
        return ~self.shut & ~self._marked(later)

    def _nearness(self, year: int | None) -> Floats:
        """The weights by which students whom a limit or a band turns away choose a school."""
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
