"""The best pairs, and the best closures, to add to a plan."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import chain

import numpy as np

from segdash.arrays import Floats, Indices, Mask
from segdash.errors import ScenarioError
from segdash.measures import dissimilarity
from segdash.models.plans.closure_search import Chosen, Costs, Frontier, best_closures
from segdash.models.plans.pair_search import Loads, Matching, best_pairs
from segdash.scenarios.actions.kinds import Action, Close, Pair
from segdash.scenarios.plans.candidates import Candidates
from segdash.scenarios.plans.checks import check_members, known_id
from segdash.scenarios.plans.first_day import FirstDay
from segdash.scenarios.plans.limits import Limits, Miss
from segdash.scenarios.plans.outcome import PlanOutcome
from segdash.scenarios.plans.scenario import Plan
from segdash.scenarios.plans.travel import miles_moved

MOST_PAIRS, MOST_CLOSURES, MOST_MILES, MOST_SCHOOLS = 100, 60, 1000, 3000
USUAL_PAIRS, USUAL_MILES = 3, 2.0
_CHARTED = 12
# The solver's time for the answer, and for each further question about it.
_SECONDS, _FURTHER_SECONDS = 10, 0.5
_MOST_TIGHTENINGS, _NEAR_ENOUGH = 8, 0.005
# A set of closures takes time in proportion to its closures times the schools.
_MOST_SETS, _FEWEST_SETS, _MOST_WORK = 5_000, 200, 8_000_000
_IMPOSSIBLE = (np.inf, np.inf, np.inf)


@dataclass(frozen=True, eq=False)
class BestPairs:
    """Up to `most` more pairs, each within `miles`, among the schools that are `free`."""

    start: PlanOutcome
    most: int
    miles: float
    free: Mask
    limits: Limits

    @cached_property
    def matching(self) -> Matching:
        return self._of(self.most, self.limits, _SECONDS)

    @property
    def optimal(self) -> bool:
        """Reserved seats make each pair's gain depend a little on the others, so prove nothing."""
        return self.matching.optimal and not self.start.plan.reserve

    @cached_property
    def misses(self) -> list[Miss]:
        """The limits that the nearest pairs miss, if the limits rule out every helpful pair."""
        if self.pairs or not len(nearest := self._of(self.most, Limits(), _SECONDS).pairs):
            return []
        misses = self._misses(nearest, self.limits)
        least = self.limits.max_burden or np.inf
        while misses and misses[0].limit == "max_burden":
            if (reached := misses[0].reached) - least < _NEAR_ENOUGH:
                break
            between = Limits(max_burden=min((least + reached) / 2, 100))
            if len(pairs := self._of(self.most, between, _FURTHER_SECONDS).pairs):
                misses = self._misses(pairs, self.limits)
            else:
                least = (least + reached) / 2
        return misses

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
        used, least = len(self.pairs), {0: self.start.first_day.dissimilarity}
        for count in counts.tolist():
            best = self.matching if count >= used else self._of(count, self.limits)
            if len(best.pairs):
                least[count] = self.first_day(best.pairs).dissimilarity
        return least

    @cached_property
    def gains(self) -> Floats:
        """How far each pair lowers the index, on top of the pairs before."""
        days = (self.first_day(self.matching.pairs[:count]) for count in range(len(self.pairs) + 1))
        return -np.diff([day.dissimilarity for day in days])

    @cached_property
    def apart(self) -> Floats:
        """Miles, [school, school]."""
        return self.start.roster.miles(np.arange(len(self.free)))

    def first_day(self, pairs: Indices) -> FirstDay:
        ids = self.start.roster.units.ids
        return _day_with(self.start, (Pair(ids[one], ids[other]) for one, other in pairs))

    def _misses(self, pairs: Indices, limits: Limits) -> list[Miss]:
        return list(limits.misses(self.start, self.first_day(pairs)))

    @cached_property
    def _allowed(self) -> Mask:
        near = (self.apart <= self.miles) & self.start.roster.alike(np.arange(len(self.free)))
        return np.asarray(near & np.outer(self.free, self.free))

    def _of(self, most: int, limits: Limits, seconds: float = _FURTHER_SECONDS) -> Matching:
        """The best with no limits, if they meet them; or else the best of those that do.

        Pairs fill no seat and close no building, so only the limit on burden can steer them. Where
        reserved seats make the program's count of those moved a little off, it is tightened.
        """
        counts, margin = self.start.first_day.counts, 0.0
        found = best_pairs(counts, self._allowed, most, None, seconds)
        for tries in range(_MOST_TIGHTENINGS):
            if not len(found.pairs) or not (misses := self._misses(found.pairs, limits)):
                return found
            if misses[-1].limit != "max_burden":
                break
            if tries:
                margin = 2 * margin + misses[0].by
            found = best_pairs(counts, self._allowed, most, self._loads(limits, margin), seconds)
            found = replace(found, optimal=found.optimal and not margin)
        return Matching(found.pairs[:0], found.gains[:0], found.optimal)

    def _loads(self, limits: Limits, margin: float) -> Loads:
        """Each group's load: its students moved, less its ceiling times all who are moved."""
        day, roster, carried, room = self.start.first_day, self.start.roster, [], []
        for group, burden in self.start.burden.items():
            people = roster.people[group]
            ceiling = limits.ceiling(burden.enrolled) / (1 + margin) * np.isfinite(people)
            moved = day.moved_from(group) - ceiling * day.moved_from()
            carried.append(np.nan_to_num(people) - ceiling * roster.enrollment - moved)
            room.append(-moved.sum())
        return Loads(np.array(carried), day.enrollment, np.array(room))


@lru_cache(maxsize=16)
def search_pairs(
    start: PlanOutcome, most: int, miles: float, leave: tuple[str, ...], limits: Limits
) -> BestPairs:
    limits.check_columns(start)
    if not (1 <= most <= MOST_PAIRS and 0 <= miles <= MOST_MILES):
        raise ScenarioError(
            f"A search takes 1 to {MOST_PAIRS} pairs, within 0 to {MOST_MILES:,} miles. Ask for "
            "numbers in those ranges."
        )
    return BestPairs(start, most, miles, _searchable(start) & ~_listed(start, leave), limits)


@dataclass(frozen=True, eq=False)
class BestClosures:
    """The ways of closing `count` more of the `candidates`."""

    start: PlanOutcome
    count: int
    candidates: Mask
    limits: Limits

    @cached_property
    def frontier(self) -> Frontier:
        closed = self.count + len(self.start.timetable.closures())
        most = min(_MOST_SETS, max(_MOST_WORK // (closed * len(self.candidates)), _FEWEST_SETS))
        if catchment := self.start.catchment:
            most = min(most, max(_MOST_WORK // len(catchment), _FEWEST_SETS))
        candidates = np.flatnonzero(self.candidates).tolist()
        return best_closures(candidates, self.count, self._costs, most)

    @property
    def optimal(self) -> bool:
        return self.frontier.optimal

    @property
    def misses(self) -> list[Miss]:
        """The limits that the nearest set of closures misses, if no set is within them all."""
        return list(self.limits.misses(self.start, self.first_day(self.frontier.nearest)))

    def first_day(self, chosen: Chosen, *, expected: bool = False) -> FirstDay:
        return _day_with(self.start, map(Close, self.ids(chosen)), expected)

    def ids(self, chosen: Iterable[int]) -> list[str]:
        return [self.start.roster.units.ids[school] for school in chosen]

    def applied(self, plan: Plan, chosen: Chosen = ()) -> Plan:
        """The plan with the `chosen` closures, by default those that leave least segregation."""
        return plan.updated(close=(*plan.close, *self.ids(chosen or self.frontier.best[0])))

    @cached_property
    def _spare(self) -> Counter[str]:
        """How many schools each level will have next year, for students with no named receiver."""
        roster, spare = self.start.roster, ~self.start.timetable.shut
        spare[len(roster.among) :] = [each.years.hold(roster.year + 1) for each in roster.new]
        return Counter(roster.levels[spare])

    def _costs(self, chosen: Chosen) -> Costs:
        closing = Counter(self.start.roster.levels[list(chosen)])
        if any(count >= self._spare[level] for level, count in closing.items()):
            return _IMPOSSIBLE
        day = self.first_day(chosen)
        index, miles = self._quick(chosen) or (day.dissimilarity, miles_moved(day))
        if not np.isfinite(miles):
            return _IMPOSSIBLE
        return index, miles, sum(miss.by for miss in self.limits.misses(self.start, day))

    @cached_property
    def _quick(self) -> Callable[[Chosen], tuple[float, float] | None]:
        """A set's index and miles, from weights that are worked out once for all the sets.

        It gives None where those would be wrong: if the plan does more than close schools, or if
        the set closes the farthest school, whose distance a school with no place borrows.
        """
        plan, roster, displaced = (
            self.start.plan,
            self.start.roster,
            self.start.timetable.displaced(),
        )
        if any((plan.pair, plan.merge, plan.new_schools, plan.reserve, self.start.catchment)):
            return lambda _: None
        made, candidates = len(displaced.closures), np.flatnonzero(self.candidates).tolist()
        closures = [*displaced.closures, *map(Close, self.ids(candidates))]
        origins = roster.at(each.school for each in closures)
        every, row_of = (
            replace(displaced, closures=closures),
            {at: row for row, at in enumerate(candidates, made)},
        )
        placed, apart = roster.units.placed, np.nan_to_num(roster.miles(origins))
        farthest = (apart * roster.alike(origins) * displaced.open).argmax(axis=1)

        def scores(chosen: Chosen) -> tuple[float, float] | None:
            rows = [*range(made), *map(row_of.__getitem__, chosen)]
            if not placed.all() and (
                not placed[origins[rows]].all() or {*farthest[rows]} & {*chosen}
            ):
                return None
            moved = every.assigned_if(rows)
            if (known := moved.parts @ placed).min() < 0.5:
                return None
            miles = roster.sizes[moved.origins] @ ((moved.parts * apart[rows]).sum(axis=1) / known)
            return float(dissimilarity(*moved.applied(roster.counts))), float(miles)

        return scores


def closable(start: PlanOutcome, among: Candidates) -> Mask:
    """Which schools `among` these have a place and are not already used by the plan."""
    plan, ids = start.plan, start.roster.units.ids
    used = [*chain(*plan.to.values()), *plan.seats, *plan.draw_white, *plan.draw_minority]
    chosen = _listed(start, among.candidates)
    if among.rules or not among.candidates:
        chosen |= np.all([rule.met(start) for rule in among.rules], axis=0)
    return np.asarray(_searchable(start) & ~np.isin(ids, used) & chosen)


@lru_cache(maxsize=8)
def search_closures(
    start: PlanOutcome, count: int, among: Candidates, limits: Limits
) -> BestClosures:
    limits.check_columns(start)
    candidates = closable(start, among)
    if not 1 <= count <= min(candidates.sum(), MOST_CLOSURES):
        more = "loosen the rules" if among.rules else "name more candidates"
        raise ScenarioError(
            f"Cannot close {count} of the {candidates.sum()} candidates that have a place and are "
            f"in no other action. Close from 1 to {MOST_CLOSURES} schools, and if there are too "
            f"few to choose from, {more}."
        )
    found = BestClosures(start, count, candidates, limits)
    if found.frontier.tried[found.frontier.nearest] == _IMPOSSIBLE:
        raise ScenarioError(
            f"Closing any {count} of these would close every school of a level, or send students "
            "where no distance is known. Close fewer, or list other candidates."
        )
    return found


def means_little(start: PlanOutcome) -> bool:
    """Whether one group is so small that a lower index says little, as on the District page."""
    return start.district.pair.is_lopsided


def unplaced(start: PlanOutcome) -> list[str]:
    """The ids of the schools that count in the index, but that no search can use."""
    units = start.baseline.roster.units
    return [units.ids[at] for at in np.flatnonzero(~units.placed)]


def _day_with(start: PlanOutcome, added: Iterable[Action], expected: bool = False) -> FirstDay:
    actions = (*start.timetable.actions, *added)
    return FirstDay(replace(start.timetable, actions=actions), expected)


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
