"""The best pairs, and the best closures, to add to a plan."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from segdash.arrays import Floats, Mask
from segdash.errors import ScenarioError
from segdash.models.plans.closure_search import Chosen, Costs, Frontier, best_closures
from segdash.models.plans.pair_search import Matching, best_pairs
from segdash.scenarios.actions.kinds import Close
from segdash.scenarios.plans.checks import check_members, known_id
from segdash.scenarios.plans.first_day import FirstDay
from segdash.scenarios.plans.outcome import PlanOutcome
from segdash.scenarios.plans.scenario import Plan

MOST_PAIRS, MOST_CLOSURES, MOST_MILES, MOST_SCHOOLS = 100, 60, 1000, 3000
USUAL_PAIRS, USUAL_MILES = 3, 2.0
_CHARTED = 12
# A set of closures takes time in proportion to its closures times the schools.
_MOST_SETS, _FEWEST_SETS, _MOST_WORK = 5_000, 200, 8_000_000


@dataclass(frozen=True, eq=False)
class BestPairs:
    """Up to `most` more pairs, each within `miles`, among the schools that are `free`."""

    start: PlanOutcome
    most: int
    miles: float
    free: Mask

    @cached_property
    def matching(self) -> Matching:
        return self._of(self.most)

    @property
    def pairs(self) -> list[tuple[str, str]]:
        ids = self.start.roster.units.ids
        return [(ids[first], ids[second]) for first, second in self.matching.pairs.tolist()]

    def applied(self, plan: Plan) -> Plan:
        return plan.updated(pair=(*plan.pair, *map(":".join, self.pairs)))

    @cached_property
    def by_count(self) -> dict[int, float]:
        """The least index with each number of pairs; with many, at a dozen numbers."""
        counts = np.unique(np.linspace(1, self.most, min(self.most, _CHARTED)).round()).astype(int)
        today, used = self.start.first_day.dissimilarity, len(self.matching.gains)
        best = (self.matching if count >= used else self._of(count) for count in counts.tolist())
        gains = [float(each.gains.sum()) for each in best]
        return {0: today} | dict(
            zip(counts.tolist(), (today - np.array(gains)).tolist(), strict=True)
        )

    @cached_property
    def apart(self) -> Floats:
        """Miles, [school, school]."""
        return self.start.roster.miles(np.arange(len(self.free)))

    def _of(self, most: int) -> Matching:
        levels = self.start.roster.levels
        allowed = (self.apart <= self.miles) & (levels[:, None] == levels)
        return best_pairs(
            self.start.first_day.counts, allowed & np.outer(self.free, self.free), most
        )


@lru_cache(maxsize=16)
def search_pairs(start: PlanOutcome, most: int, miles: float, leave: tuple[str, ...]) -> BestPairs:
    if not (1 <= most <= MOST_PAIRS and 0 <= miles <= MOST_MILES):
        raise ScenarioError(
            f"A search takes 1 to {MOST_PAIRS} pairs, within 0 to {MOST_MILES:,} miles. Ask for "
            "numbers in those ranges."
        )
    return BestPairs(start, most, miles, _searchable(start) & ~_listed(start, leave))


@dataclass(frozen=True, eq=False)
class BestClosures:
    """The ways of closing `count` more of the `candidates`."""

    start: PlanOutcome
    count: int
    candidates: Mask

    @cached_property
    def frontier(self) -> Frontier:
        closed = self.count + len(self.start.timetable.closures())
        most = min(_MOST_SETS, max(_MOST_WORK // (closed * len(self.candidates)), _FEWEST_SETS))
        candidates = np.flatnonzero(self.candidates).tolist()
        return best_closures(candidates, self.count, self._costs, most)

    def first_day(self, chosen: Chosen) -> FirstDay:
        timetable = self.start.timetable
        actions = (*timetable.actions, *map(Close, self.ids(chosen)))
        return FirstDay(replace(timetable, actions=actions))

    def ids(self, chosen: Chosen) -> list[str]:
        return [self.start.roster.units.ids[school] for school in chosen]

    def applied(self, plan: Plan, chosen: Chosen) -> Plan:
        return plan.updated(close=(*plan.close, *self.ids(chosen)))

    def _costs(self, chosen: Chosen) -> Costs:
        timetable, roster = self.start.timetable, self.start.roster
        levels = roster.levels
        left = np.delete(levels, [*chosen, *np.flatnonzero(timetable.shut)])
        unnamed = [*chosen, *roster.at(each.school for each in timetable.guessed)]
        if not set(levels[unnamed]) <= set(left):
            return np.inf, np.inf
        day = self.first_day(chosen)
        miles = float(day.miles.sum())
        return (day.dissimilarity, miles) if np.isfinite(miles) else (np.inf, np.inf)


@lru_cache(maxsize=8)
def search_closures(start: PlanOutcome, count: int, listed: tuple[str, ...]) -> BestClosures:
    """With none `listed`, any school that the plan does not already use is a candidate."""
    plan, candidates = start.plan, _searchable(start)
    receivers = (school for named in plan.to.values() for school in named)
    candidates &= ~_listed(start, [*receivers, *plan.seats, *plan.draw_white, *plan.draw_minority])
    candidates &= _listed(start, listed) if listed else True
    if not 1 <= count <= min(candidates.sum(), MOST_CLOSURES):
        raise ScenarioError(
            f"Cannot close {count} of the {candidates.sum()} candidates that have a place and are "
            f"in no other action. Close at least one and at most {MOST_CLOSURES}, and list at "
            "least "
            "as many candidates."
        )
    found = BestClosures(start, count, candidates)
    if not found.frontier.best:
        raise ScenarioError(
            f"Closing any {count} of these would close every school of a level, or send students "
            "where no distance is known. Close fewer, or list other candidates."
        )
    return found


def unplaced(start: PlanOutcome) -> list[str]:
    """The ids of the schools that count in the index, but that no search can use."""
    units = start.roster.units
    return [units.ids[at] for at in np.flatnonzero(~units.placed)]


def _searchable(start: PlanOutcome) -> Mask:
    roster = start.roster
    if not roster.units.placed.any():
        raise ScenarioError(
            "A search needs distances, and these schools have no places. Add lat and lon columns "
            "to the file, or build the plan by hand and name its receivers."
        )
    if not start.district.has_index:
        raise ScenarioError(
            "There is no segregation to lower with one school or one group. Choose another "
            "district or level."
        )
    if len(roster) > MOST_SCHOOLS:
        raise ScenarioError(
            f"A search takes up to {MOST_SCHOOLS:,} schools, and there are {len(roster):,}. "
            "Choose one level, or cut the data."
        )
    return roster.units.placed & ~start.timetable.busy & (roster.enrollment > 0)


def _listed(start: PlanOutcome, schools: Iterable[str]) -> Mask:
    file = start.district.market.file
    ids = [known_id(file, school) for school in schools]
    check_members(ids, start.roster)
    return np.isin(start.roster.units.ids, ids)
