"""A plan's first day: an assignment of today's students to schools, and the scores that follow."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Mask, ratio
from segdash.dynamics.closures import Transfer
from segdash.dynamics.reserved_seats import Swap, swap
from segdash.measures import dissimilarity
from segdash.scenarios.actions.roster import EVERYONE, LOW_INCOME, Roster
from segdash.scenarios.actions.yearly import Timetable

ISOLATED = 0.9
"""A school with over this part of one group."""


@dataclass(frozen=True, eq=False)
class FirstDay:
    """Every action at once, as assigned or as `expected`.

    Zones, closures and openings come first, so a paired school shares those whom it receives.
    Reserved seats come last, and touch one year's entrants. A `group` is a key of `Roster.people`.
    """

    timetable: Timetable
    expected: bool = False
    _routes: dict[str, Floats] = field(default_factory=dict, init=False)

    @property
    def roster(self) -> Roster:
        return self.timetable.roster

    @property
    def capacity(self) -> Floats:
        return self.timetable.capacity

    @cached_property
    def transfer(self) -> Transfer:
        """The moves of the closed schools' students alone."""
        return self.timetable.transfer(expected=self.expected)

    @cached_property
    def pairs(self) -> tuple[tuple[int, int], ...]:
        return self.timetable.pairs()

    @cached_property
    def origins(self) -> Indices:
        """The schools that some of today's students may leave."""
        reserved, paired = self.timetable.reserved(), np.array(self.pairs, dtype=np.intp).ravel()
        pooled = np.flatnonzero(reserved.pools.any(axis=0)) if reserved else paired
        every = [self.transfer.origins, self.timetable.diverted().origins, paired, pooled]
        return np.unique(np.concatenate(every))

    def flows(self, group: str = EVERYONE) -> Counts:
        """The group's students from each of the `origins` at each school, their own too."""
        flows = self._today(group)[self.origins, None] * self._parts(group)
        for made, size, low_income in self._swaps:
            # Movers have their school's mix of every count but that of income itself.
            of_low_income, of_others = ratio(made.given, size), ratio(made.taken, size)
            if group == LOW_INCOME:
                of_low_income, of_others = ratio(made.given, low_income), 0 * size
            elif {group, LOW_INCOME} == {*self.roster.panel.groups}:
                of_low_income, of_others = 0 * size, ratio(made.taken, size - low_income)
            leaving = flows * np.nan_to_num(of_low_income), flows * np.nan_to_num(of_others)
            flows = flows - sum(leaving) + made.arrivals(*leaving)
        return flows

    def moves(self, group: str = EVERYONE) -> Counts:
        """The part of `flows` made up of students who end up in another building."""
        return np.asarray(self.flows(group) * self._elsewhere)

    def placed(self, group: str) -> Counts:
        """The group's students at each school."""
        placed = self._today(group)
        placed[self.origins] = 0
        return np.asarray(placed + self.flows(group).sum(axis=0))

    def left(self, group: str = EVERYONE) -> float:
        """How many of the group leave the district."""
        gone = np.round(1 - self.transfer.parts.sum(axis=1), 12)
        return float(self._today(group)[self.transfer.origins] @ gone)

    def moved_from(self, group: str = EVERYONE) -> Counts:
        """How many of the group at each school today end up in another of the district's."""
        moved = np.zeros(len(self.roster))
        moved[self.origins] = self.moves(group).sum(axis=1)
        return moved

    def miles_of(self, group: str = EVERYONE, among: Mask | None = None) -> float:
        """A group's total miles from old buildings to new ones; NaN if a school has no place.

        `among` picks some of the `origins`.
        """
        rows = slice(None) if among is None else among
        moves, apart = self.moves(group)[rows], self.roster.miles(self.origins[rows])
        moved, known = moves.sum(axis=1), (moves * np.isfinite(apart)).sum(axis=1)
        if (known < moved / 2).any():
            return np.nan
        # The few who go to a school with no place are taken to go as far as the rest.
        return float(np.nansum((moves * np.nan_to_num(apart)).sum(axis=1) * ratio(moved, known)))

    @cached_property
    def counts(self) -> Counts:
        """The two groups that are compared, [group, school]."""
        return np.array([self.placed(group) for group in self.roster.panel.groups])

    @cached_property
    def sizes(self) -> Counts:
        """Each school's students of the two compared groups together."""
        return np.asarray(self.counts.sum(axis=0), dtype=float)

    @cached_property
    def enrollment(self) -> Counts:
        """Each school's students, of any group."""
        return self.placed(EVERYONE)

    @property
    def dissimilarity(self) -> float:
        return float(dissimilarity(*self.counts))

    @cached_property
    def moved(self) -> Floats:
        """How many of each of the two groups end up in another building than today's."""
        return np.array([self.moves(group).sum() for group in self.roster.panel.groups])

    @cached_property
    def miles(self) -> Floats:
        return np.array([self.miles_of(group) for group in self.roster.panel.groups])

    @property
    def excess(self) -> Floats:
        """Each school's students beyond its capacity, or zero if under half a student."""
        beyond = self.enrollment - self.capacity
        return np.where(beyond >= 0.5, beyond, 0)

    @property
    def isolated(self) -> Mask:
        """Which schools have over 90% of their students in one of the two groups."""
        return np.asarray(np.nan_to_num(ratio(self.counts, self.enrollment)).max(axis=0) > ISOLATED)

    @property
    def reserved_seats(self) -> tuple[float, float]:
        """How many more low-income entrants the schools under the floor need, and how many come."""
        swaps = [made for made, _, _ in self._swaps]
        return sum(each.wanted.sum() for each in swaps), sum(each.taken.sum() for each in swaps)

    def _today(self, group: str) -> Counts:
        return np.nan_to_num(self.roster.people[group])

    def _parts(self, group: str = EVERYONE) -> Floats:
        """The part of each origin's students at each school, before any seats are reserved."""
        group = group if self.timetable.catchment else EVERYONE
        if group not in self._routes:
            parts = self._unpaired(group)
            everyone = self._unpaired(EVERYONE) if self.pairs and group != EVERYONE else parts
            sizes = self.roster.enrollment[self.origins] @ everyone
            for pair in map(list, self.pairs):
                both = parts[:, pair].sum(axis=1)
                parts[:, pair] = np.outer(both, sizes[pair] / sizes[pair].sum())
            self._routes[group] = parts
        return self._routes[group]

    def _unpaired(self, group: str) -> Floats:
        parts = np.asarray(self.origins[:, None] == np.arange(len(self.roster)), dtype=float)
        closed = self.transfer
        if group != EVERYONE:
            closed = self.timetable.transfer(expected=self.expected, group=group)
        for each in (self.timetable.diverted(group=group), closed):
            parts[np.searchsorted(self.origins, each.origins)] = each.parts
        return parts

    @cached_property
    def _swaps(self) -> list[tuple[Swap, Counts, Counts]]:
        """Each level's swap, with every school's students and low-income students before."""
        if not (reserved := self.timetable.reserved()):
            return []
        today = self.roster.enrollment[self.origins]
        known = np.isfinite(self.roster.people[LOW_INCOME][self.origins])
        size = today @ self._parts()
        low_income = self._today(LOW_INCOME)[self.origins] @ self._parts(LOW_INCOME)
        shares = np.nan_to_num(ratio(low_income, (today * known) @ self._parts()))
        entrants = self.timetable.turnover * size
        return [
            (swap(reserved.floor, entrants * pool, shares), size, low_income)
            for pool in reserved.pools
        ]

    @cached_property
    def _elsewhere(self) -> Mask:
        """Whether each school is another building than each origin's."""
        elsewhere = self.origins[:, None] != np.arange(len(self.roster))
        for school, into in self.timetable.at_one_address:
            elsewhere[np.searchsorted(self.origins, school), into] = False
        return np.asarray(elsewhere)
