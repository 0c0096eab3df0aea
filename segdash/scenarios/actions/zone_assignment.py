"""Which school each piece of a zone has, once zones are redrawn and schools close or open."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Mask, ratio
from segdash.dynamics.closures import Transfer
from segdash.scenarios.actions.catchment import Catchment
from segdash.scenarios.actions.kinds import Closure, Merge, Rezone
from segdash.scenarios.actions.receivers import MOST_GIVEN
from segdash.scenarios.actions.roster import EVERYONE, Roster


@dataclass(frozen=True, eq=False)
class Zoning:
    """The `schools` of the catchment's pieces, as positions in a `roster` with any new ones."""

    catchment: Catchment
    roster: Roster
    schools: Indices

    @property
    def changed(self) -> Mask:
        """Which pieces have another school than today's."""
        return np.asarray(self.schools != self.catchment.schools)

    def students(self, group: str = EVERYONE) -> Counts:
        """The students that each school gets from its zone."""
        return self.catchment.by_school(
            self.catchment.students(group), self.schools, len(self.roster)
        )

    def enrollment(self) -> Counts:
        """Each school's enrollment, including any students whose homes are not known."""
        zoned = np.pad(self.catchment.zoned, (0, len(self.roster.new)))
        return np.where(zoned, 0, self.roster.enrollment) + self.students()

    def transfer(self, origins: Indices, group: str, since: Indices | None = None) -> Transfer:
        """Where a group's students go from the `origins`, which had the pieces today or `since`."""
        since = self.catchment.schools if since is None else since
        row = np.full(len(self.roster), -1)
        row[origins] = np.arange(len(origins))
        theirs = np.flatnonzero(row[since] >= 0)
        cells, shape = (
            row[since[theirs]] * len(row) + self.schools[theirs],
            (len(origins), len(row)),
        )
        # A school with none of the group today may have some later, who go as its students do.
        students = self.catchment.students(group) + 1e-12 * self.catchment.students() + 1e-24
        flows = np.bincount(cells, students[theirs], shape[0] * shape[1]).reshape(shape)
        return Transfer(
            origins,
            np.nan_to_num(ratio(flows := flows.astype(float), flows.sum(axis=1, keepdims=True))),
        )

    def redrawn(self, rezonings: Iterable[Rezone]) -> "Zoning":
        schools = self.schools.copy()
        for each in rezonings:
            at = self.roster.units.positions[each.school]
            schools[pieces_of(self.catchment, each, self.roster.levels[at])] = at
        return Zoning(self.catchment, self.roster, schools)

    def closing(self, closures: Sequence[Closure], open_: Mask, seats: Floats) -> "Zoning":
        """Each closed zone's pieces go to the nearest schools with room, the nearest pieces first.

        They go to the named receivers, or else to the zoned and new schools of the level. A zone
        with none of those keeps its pieces, and its students go by the weights.
        """
        roster, schools = self.roster, self.schools.copy()
        taking = open_ & (np.isin(np.arange(len(roster)), schools) | (roster.enrollment == 0))
        for each in closures:
            if isinstance(each, Merge):
                schools[schools == roster.units.positions[each.school]] = roster.at([each.into])
        room = seats - Zoning(self.catchment, roster, schools).enrollment()
        closed = roster.at(each.school for each in closures)
        eligible = roster.alike(closed) & taking
        for row, each in enumerate(closures):
            if each.receivers:
                eligible[row] = np.isin(np.arange(len(roster)), roster.at(each.receivers))
        for named in (True, False):
            rows = [at for at, each in enumerate(closures) if bool(each.receivers) == named]
            rows = [row for row in rows if eligible[row].any()]
            if len(pieces := np.flatnonzero(np.isin(schools, closed[rows]))):
                allowed = eligible[(schools[pieces, None] == closed).argmax(axis=1)]
                schools[pieces] = self._nearest_with_room(pieces, allowed, room)
        return Zoning(self.catchment, roster, schools)

    def _nearest_with_room(self, pieces: Indices, allowed: Mask, room: Floats) -> Indices:
        """Each piece's nearest school with room, or else its nearest. Seats come off `room`."""
        columns, students = np.flatnonzero(allowed.any(axis=0)), self.catchment.students()[pieces]
        miles = np.nan_to_num(self.catchment.miles(self.roster, columns, pieces[:, None]), nan=1e6)
        miles = np.where(allowed[:, columns], miles, np.inf)
        chosen = columns[miles.argmin(axis=1)]
        wanted = np.bincount(chosen, students, len(room))
        if (wanted <= np.maximum(room, 0)).all():
            room -= wanted
            return np.asarray(chosen)
        order, choices = columns[miles.argsort(axis=1)], np.isfinite(miles).sum(axis=1)
        for at in miles.min(axis=1).argsort(kind="stable").tolist():
            # An empty piece goes with the settled pieces around it, and so passes a full school.
            needed = max(students[at], np.median(students[students > 0]) if not students[at] else 0)
            options = order[at, : choices[at]]
            chosen[at] = options[(room[options] >= needed).argmax()]
            room[chosen[at]] -= students[at]
        return np.asarray(chosen)

    def opening(self, school: int, wanted: float) -> "Zoning":
        """A new school takes its level's nearest pieces, until it has the students `wanted`."""
        catchment, roster, schools = self.catchment, self.roster, self.schools.copy()
        students, sizes = catchment.students(), self.enrollment()
        spare, wanted = MOST_GIVEN * sizes, wanted - sizes[school]
        free = (catchment.levels == roster.levels[school]) & ~self.changed
        for at in catchment.miles(roster, school).argsort(kind="stable").tolist():
            if not free[at] or students[at] > spare[schools[at]]:
                continue
            if students[at] > wanted:
                break
            spare[schools[at]] -= students[at]
            schools[at], wanted = school, wanted - students[at]
        return Zoning(catchment, roster, schools)


def pieces_of(catchment: Catchment, rezone: Rezone, level: str) -> Indices:
    """The pieces of one level that a rezoning names."""
    schools, areas = catchment.roster.units.positions, catchment.pieces.areas
    # An area's position and a school's make one number. The last school stands for any.
    span = len(schools) + 1
    named = [
        area * span + (schools.get(source, -span * span) if source else span - 1)
        for area, source in rezone.pieces
    ]
    asked = np.isin(areas * span + catchment.schools, named) | np.isin(
        areas * span + span - 1, named
    )
    return np.flatnonzero(asked & (catchment.levels == level))
