"""A plan's actions by the schools' places in its roster, and what they do in any one year."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from segdash.arrays import Floats, Mask
from segdash.dynamics.closures import Transfer, spill
from segdash.models.plans.receivers import constants, weights
from segdash.scenarios.plans.checks import two_ids
from segdash.scenarios.plans.roster import Roster
from segdash.scenarios.plans.scenario import Plan


class Closure(NamedTuple):
    """A merger is one too, with its partner for its only named receiver."""

    school: int
    receivers: tuple[int, ...]
    year: int
    kind: Literal["close", "merge"] = "close"


class Pairing(NamedTuple):
    first: int
    second: int
    year: int


@dataclass(frozen=True, eq=False)
class Actions:
    plan: Plan
    roster: Roster

    @cached_property
    def closures(self) -> list[Closure]:
        plan, at = self.plan, self.roster.units.positions
        closed = [
            Closure(
                at[school], tuple(at[to] for to in plan.to.get(school, ())), self._starts(school)
            )
            for school in plan.close
        ]
        merged = [
            Closure(at[second], (at[first],), self._starts(first, second), "merge")
            for first, second in self._couples(plan.merge)
        ]
        return closed + merged

    @cached_property
    def pairings(self) -> list[Pairing]:
        at = self.roster.units.positions
        return [
            Pairing(at[first], at[second], self._starts(first, second))
            for first, second in self._couples(self.plan.pair)
        ]

    @cached_property
    def busy(self) -> Mask:
        """Which schools close, pair or merge."""
        busy = np.zeros(len(self.roster), dtype=bool)
        for closure in self.closures:
            busy[[closure.school, *closure.receivers * (closure.kind == "merge")]] = True
        busy[[school for pairing in self.pairings for school in pairing[:2]]] = True
        return busy

    @property
    def guessed(self) -> list[Closure]:
        """Those whose students go by the rule, for want of named receivers."""
        return [each for each in self.closures if not each.receivers]

    @property
    def room(self) -> float:
        return self.plan.room or constants().room

    @cached_property
    def capacity(self) -> Floats:
        own = self._by_school(self.plan.capacity, np.nan)
        return np.where(np.isfinite(own), own, self.roster.capacity(self.room))

    def seats(self, year: int | None = None) -> Floats:
        """The limits that hold in `year`, or with none given, in the end."""
        plan = self.plan
        return self._by_school(self._begun(plan.seats, plan.seats_from, year), np.inf)

    def shifts(self, year: int) -> Floats:
        """In each group's log demand, [group, school]."""
        plan = self.plan
        draws = (
            self._begun(each, plan.draw_from, year)
            for each in (plan.draw_white, plan.draw_minority)
        )
        return np.log1p([self._by_school(each, 0.0) for each in draws])

    def pairs(self, year: int | None = None) -> tuple[tuple[int, int], ...]:
        return tuple(each[:2] for each in self.pairings if year is None or each.year <= year)

    def transfer(self, year: int | None = None) -> Transfer:
        """Of the closures that have come by `year`. No one is sent to a school that will close."""
        come = [each for each in self.closures if year is None or each.year <= year]
        return self.transfer_of(come, [each.school for each in self.closures])

    def transfer_of(self, closures: list[Closure], shut: list[int]) -> Transfer:
        roster, closed = self.roster, np.array([each.school for each in closures], dtype=np.intp)
        eligible = roster.levels[closed, None] == roster.levels
        eligible[:, shut] = False
        named = np.array([bool(each.receivers) for each in closures], dtype=bool)
        for row in np.flatnonzero(named):
            eligible[row] = np.isin(np.arange(len(roster)), closures[row].receivers)
        drawing = weights(roster.miles(closed), roster.sizes, eligible)
        return Transfer(closed, spill(roster.sizes[closed], drawing, self._free_seats, named))

    @cached_property
    def _free_seats(self) -> Floats:
        return np.minimum(self.capacity, self.seats()) - self.roster.sizes

    def _couples(self, spelled: tuple[str, ...]) -> list[tuple[str, str]]:
        return [two_ids(self.roster.model.market.file, each) for each in spelled]

    def _starts(self, *schools: str) -> int:
        given = (self.plan.starts[school] for school in schools if school in self.plan.starts)
        return next(given, self.roster.model.year + 1)

    @staticmethod
    def _begun(
        values: dict[str, float], since: dict[str, int], year: int | None
    ) -> dict[str, float]:
        return {key: values[key] for key in values if year is None or since.get(key, 0) <= year}

    def _by_school(self, values: dict[str, float], otherwise: float) -> Floats:
        spread = np.full(len(self.roster), otherwise)
        spread[[self.roster.units.positions[school] for school in values]] = list(values.values())
        return spread
