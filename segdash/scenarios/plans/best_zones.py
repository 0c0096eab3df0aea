"""The attendance zones that lower segregation most, on top of a plan."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
from pydantic import Field, field_validator

from segdash.arrays import Counts, Mask
from segdash.errors import ScenarioError
from segdash.models.plans.zone_moves import allowed_moves
from segdash.models.plans.zone_program import MOVE_WEIGHT, Program
from segdash.models.plans.zone_search import Answer, improvements, quick_answer
from segdash.scenarios.actions.kinds import Rezone
from segdash.scenarios.actions.zone_assignment import Zoning, pieces_of
from segdash.scenarios.links import Linked
from segdash.scenarios.plans.checks import check_members, known_id
from segdash.scenarios.plans.outcome import PlanOutcome
from segdash.scenarios.plans.scenario import Ids, Plan
from segdash.scenarios.plans.zone_text import with_pieces

MOST_PIECES = 70_000
LONGEST_SEARCH = 3600
USUAL_SECONDS = 5.0
"""How long the search goes on improving its quick answer."""
_POINT_SECONDS = 0.3
_CHARTED = (0.1, 0.25, 0.5, 0.75)


class ZoneLimits(Linked):
    """No area's trip grows past `max_travel` times what it is, and none is moved to a school over
    `max_miles` away. No school's size changes by over `max_size_change` of it, and at most
    `max_moved` of all students move. The schools to `leave` alone, and the `leave_areas`, stay as
    they are. `within_capacity` also brings every school with a zone under its capacity.
    """

    max_travel: float = Field(default=1.5, gt=0, le=20)
    max_miles: float | None = Field(default=None, gt=0, le=100)
    max_size_change: float = Field(default=0.15, ge=0, le=1)
    max_moved: float = Field(default=0.1, ge=0, le=1)
    leave: Ids = ()
    leave_areas: Ids = ()
    within_capacity: bool = False

    @field_validator("max_size_change", "max_moved", mode="before")
    @classmethod
    def _a_part_of_one(cls, part: Any) -> Any:
        if re.fullmatch(r"([2-9]|\d{2,3})(\.\d*)?|[\d.]+%", str(part)):
            raise ValueError("it is a part of one, such as 0.1 for 10%")
        return part


@dataclass(frozen=True, eq=False)
class BestZones:
    """The limits are against the plan of `start`, which has made its closures already."""

    start: PlanOutcome
    zoning: Zoning
    limits: ZoneLimits

    @cached_property
    def quick(self) -> Answer:
        """The answer that the search finds in about a second."""
        if (answer := quick_answer(self.program)) is None:
            raise ScenarioError(self._unmet())
        return answer

    def improved(self, seconds: float = USUAL_SECONDS) -> Iterator[Answer]:
        """The quick answer, and then each better one that is found in so long."""
        yield self.quick
        yield from improvements(self.program, self.quick, seconds)

    def bound(self, answer: Answer) -> float:
        """A floor under the index of any zones within the limits, however many students move."""
        return max(answer.bound - MOVE_WEIGHT * self.limits.max_moved, 0)

    def applied(self, plan: Plan, answer: Answer) -> Plan:
        """Every area that has changed school is written out, so that none is placed anew."""
        zoning = self.zoning
        if not answer.made.any():
            return plan
        zones = self.program.zones_after(answer.made)
        pieces = np.flatnonzero(zoning.changed | (zones != zoning.schools))
        text = with_pieces(plan.zoning, zoning.catchment, zoning.roster, pieces, zones[pieces])
        return plan.updated(zoning=text)

    def by_moved(self, answer: Answer) -> list[tuple[float, float]]:
        """The part of all students moved and the index: with none, with fewer, and as answered."""
        program, made = self.program, [self.program.idle, answer.made]
        narrow = program.moves.through_one(program.moves.places(answer.made.astype(float)))
        for part in _CHARTED:
            tighter = replace(program, moves=narrow, most_moved=part * program.moved(answer.made))
            made.append(tighter.among(answer.made, _POINT_SECONDS)[0])
        points = sorted({(program.moved(e), program.index(e)) for e in made if e is not None})
        return [each for at, each in enumerate(points) if all(each[1] < e[1] for e in points[:at])]

    @cached_property
    def program(self) -> Program:
        zoning, limits, day = self.zoning, self.limits, self.start.first_day
        catchment, roster, free = zoning.catchment, zoning.roster, self._free
        longest = limits.max_travel * catchment.miles(roster, zoning.schools)
        longest = np.minimum(longest, limits.max_miles or np.inf)
        moves = allowed_moves(
            zoning.schools,
            catchment.touching,
            lambda school: np.where(
                catchment.levels == roster.levels[school], catchment.miles(roster, school), np.inf
            ),
            np.where(free[zoning.schools] & ~self._left_areas, longest, -1),
            free,
        )
        pools = np.arange(len(roster))
        for one, other in day.pairs:
            pools[other] = one
        totals, sizes = roster.counts.sum(axis=1), day.enrollment
        first, second = (catchment.students(group) for group in roster.panel.groups)
        leans = day.counts[1] / totals[1] - day.counts[0] / totals[0]
        return Program(
            moves,
            zoning.schools,
            catchment.students(),
            second / totals[1] - first / totals[0],
            np.where(zoning.changed, 0, catchment.students() / roster.enrollment.sum()),
            pools,
            np.bincount(pools, leans, len(pools)).astype(float),
            -limits.max_size_change * sizes,
            np.minimum(limits.max_size_change * sizes, self._room),
            limits.max_moved,
        )

    @property
    def _room(self) -> Counts:
        """Each school's room. None is put over its capacity, or further over than today.

        A capacity that is only assumed gives way to the change in size that the user allows.
        """
        day, roster = self.start.first_day, self.zoning.roster
        capacity, assumed = day.capacity, np.isnan(roster.stated_capacity)
        assumed[roster.at(self.start.plan.capacity)] = False
        if not self.limits.within_capacity:
            allowed = (1 + self.limits.max_size_change) * roster.enrollment
            capacity = np.where(assumed, np.maximum(capacity, allowed), capacity)
        room = np.minimum(capacity, day.timetable.seats()) - day.enrollment
        return np.where(self._free, room, np.inf) if self.limits.within_capacity else room.clip(0)

    @cached_property
    def _free(self) -> Mask:
        """The schools whose zones may change."""
        roster = self.zoning.roster
        leave = [known_id(roster.market.file, school) for school in self.limits.leave]
        check_members(leave, roster)
        zoned = np.isin(np.arange(len(roster)), self.zoning.schools)
        return np.asarray(zoned & ~self.start.timetable.shut & ~np.isin(roster.units.ids, leave))

    @property
    def _left_areas(self) -> Mask:
        """The areas to leave alone: those named, and those that the plan has redrawn."""
        ids = self.zoning.catchment.ids
        for area in sorted({*self.limits.leave_areas} - {*ids}):
            raise ScenarioError(
                f'No area with the id "{area[:40]}" lies among this district’s homes, so it cannot '
                "be left alone. Check the id against the file of homes."
            )
        roster, left = self.zoning.roster, np.isin(ids, self.limits.leave_areas)
        for drawn in self.start.timetable.of(Rezone):
            level = roster.levels[roster.units.positions[drawn.school]]
            left[pieces_of(self.zoning.catchment, drawn, level)] = True
        return left

    def _unmet(self) -> str:
        """Why no zones meet the limits. Only a capacity can rule out today's zones."""
        room, names = self._room, self.zoning.roster.units.names
        worst = int(room.argmin())
        return (
            f"No zones within these limits bring every school under its capacity. {names[worst]} "
            f"is {-room[worst]:,.0f} students over. Allow a larger change in size, more travel or "
            "more students moved, or allow schools over capacity."
        )


@lru_cache(maxsize=4)
def search_zones(start: PlanOutcome, limits: ZoneLimits) -> BestZones:
    if not (zoning := start.zoning):
        raise ScenarioError(
            "A search for zones needs homes, and these data have none near this district’s "
            "schools. Add a file of blocks or other small areas, with their children by race."
        )
    if not start.district.has_index:
        raise ScenarioError(
            "There is no segregation to lower with one school or one group. Choose another "
            "district or level."
        )
    if not zoning.catchment.counts_the_pair:
        raise ScenarioError(
            "The areas do not count both of these groups, so no zone can be drawn to mix them. "
            "Compare two groups that they count, or add those counts to the file of homes."
        )
    if limits.max_travel < 1:
        raise ScenarioError(
            "No zones can shorten every trip, since many children already attend their nearest "
            "school. Allow trips of 1 times today’s or more."
        )
    if len(zoning.catchment) > MOST_PIECES:
        raise ScenarioError(
            f"A search takes up to {MOST_PIECES:,} areas, and there are {len(zoning.catchment):,}. "
            "Choose one level, or use larger areas such as block groups."
        )
    return BestZones(start, zoning, limits)
