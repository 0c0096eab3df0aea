"""Who bears a plan: each group's part of the students, and of those who are moved."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from segdash.arrays import ratio
from segdash.scenarios.plans.first_day import FirstDay

# A handful of students can be a large multiple of a tiny group's part.
_FEWEST_MOVED, LEAST_PART = 10, 0.05


class Burden(NamedTuple):
    """A group's part of those `enrolled` and of those `moved`, and its numbers of each.

    Both parts are among the schools that count the group. `moved` is NaN if no one moves.
    """

    enrolled: float
    moved: float
    students: float
    students_moved: float

    @property
    def times(self) -> float:
        """The group's share of the students moved, divided by its share of all students."""
        return self.moved / self.enrolled

    @property
    def is_sizable(self) -> bool:
        return self.students_moved >= _FEWEST_MOVED and self.moved >= LEAST_PART


def burdens(day: FirstDay) -> dict[str, Burden]:
    """Each group's burden, by the keys of `Roster.groups`."""
    roster, everyone_moved, found = day.roster, day.moved_from(), {}
    for group in roster.groups:
        known = np.isfinite(roster.people[group])
        students, moved = roster.people[group][known].sum(), day.moved_from(group).sum()
        found[group] = Burden(
            float(students / roster.enrollment[known].sum()),
            float(ratio(moved, np.round(everyone_moved[known].sum(), 9))),
            float(students),
            float(moved),
        )
    return found


def most_burdened(burdens: Mapping[str, Burden]) -> str | None:
    """The sizable group that is most over-represented among those moved, if any is at all."""
    over = [group for group, each in burdens.items() if each.is_sizable and each.times > 1]
    return max(over, key=lambda group: burdens[group].times, default=None)
