"""Who takes the students whom an action displaces."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Mask
from segdash.dynamics.closures import Transfer, spill
from segdash.models.plans.receivers import nearness, weights
from segdash.scenarios.actions.kinds import Closure, Merge
from segdash.scenarios.actions.legacy import weights_by_size
from segdash.scenarios.actions.roster import EVERYONE, Roster

LAST_RESORT = 1e-15
"""The nearness of a school that takes someone only when every likelier one is full."""
MOST_GIVEN = 0.5
"""The most of a school's students whom a new school takes."""


@dataclass(frozen=True, eq=False)
class Displaced:
    """The students of some `closures`, and the `room` at each school that is `open` to them.

    `by_size` asks for the weights that links of the first version had. `by_zone` gives a group's
    parts, [closure, school], for the closures whose homes were reassigned, and zeros for the rest.
    """

    roster: Roster
    closures: Sequence[Closure]
    open: Mask
    room: Floats
    by_size: bool = False
    by_zone: Callable[[str], Floats] | None = None

    def assigned(self, group: str = EVERYONE) -> Transfer:
        """Every student has a seat: by zone, at the named receivers, or else by the weights."""
        if not self._is_zoned.any():
            return Transfer(self._closed, self._sent)
        return Transfer(
            self._closed, np.where(self._is_zoned[:, None], self._zoned(group), self._sent)
        )

    def assigned_if(self, rows: list[int]) -> Transfer:
        """Where students would be assigned if only these `rows` of the closures were made."""
        closed, drawing = self._closed[rows], self._drawing[rows]
        drawing[:, closed] = 0
        students = self.roster.enrollment[closed]
        return Transfer(closed, spill(students, drawing, self.room, self._is_named[rows]))

    def expected(self, stay: float, follow: float, group: str = EVERYONE) -> Transfer:
        """The likely moves: a part `stay` in the district, and a part `follow` their assignment.

        A named or zoned school has no cap, since an assumed capacity predicts worse than none.
        The rest go by the weights to schools that were not named. A merger keeps everyone.
        """
        others = self._alike & ~self._named
        merged = np.array([isinstance(each, Merge) for each in self.closures], dtype=bool)
        staying = np.where(merged, 1.0, stay)
        following = np.where(self._is_named | self._is_zoned, min(follow, stay), 0.0)
        following = np.where(merged | ~others.any(axis=1), staying, following)
        parts = following[:, None] * self.assigned(group).parts
        if (free := staying > following).any():
            room = self.room - (following * self._students) @ self.assigned().parts
            rest, drawing = (staying - following)[free], self._weights(others)[free]
            placed = spill(rest * self._students[free], drawing, room, np.zeros(len(rest), bool))
            parts[free] += rest[:, None] * placed
        return Transfer(self._closed, parts)

    def _zoned(self, group: str) -> Floats:
        return self.by_zone(group) if self.by_zone else np.zeros(self._named.shape)

    @cached_property
    def _is_zoned(self) -> Mask:
        return np.asarray(self._zoned(EVERYONE).any(axis=1))

    @cached_property
    def _sent(self) -> Floats:
        """The parts of the closures that do not go by zone, in the room that those leave."""
        parts, rest = self._zoned(EVERYONE), ~self._is_zoned
        if rest.any():
            room, students = self.room - self._students @ parts, self._students[rest]
            parts[rest] = spill(students, self._drawing[rest], room, self._is_named[rest])
        return parts

    @cached_property
    def _closed(self) -> Indices:
        return self.roster.at(each.school for each in self.closures)

    @property
    def _students(self) -> Counts:
        return self.roster.enrollment[self._closed]

    @cached_property
    def _named(self) -> Mask:
        named = np.zeros((len(self.closures), len(self.roster)), dtype=bool)
        for row, each in enumerate(self.closures):
            named[row, self.roster.at(each.receivers)] = True
        return named

    @cached_property
    def _is_named(self) -> Mask:
        return np.asarray(self._named.any(axis=1))

    @cached_property
    def _alike(self) -> Mask:
        return self.roster.alike(self._closed) & self.open

    @cached_property
    def _drawing(self) -> Floats:
        return self._weights(np.where(self._is_named[:, None], self._named, self._alike))

    def _weights(self, eligible: Mask) -> Floats:
        roster, miles = self.roster, self.roster.miles(self._closed)
        if self.by_size:
            return weights_by_size(roster, miles, eligible)
        unlike = roster.minority_shares[self._closed, None] - roster.minority_shares
        return weights(miles, unlike, roster.peaks, roster.enrollment, eligible)


def drawn_to(roster: Roster, new: Indices, wanted: Counts, sources: Mask) -> Transfer:
    """The students whom each `new` school takes from the `sources`, the near and large first.

    No school gives up over half of its students, so a new one may get fewer than it `wanted`.
    """
    size = roster.enrollment
    drawing = size * nearness(roster.miles(new), roster.alike(new) & sources)
    asking = (wanted > 0) & drawing.any(axis=1)
    taken = np.zeros_like(drawing)
    taken[asking] = wanted[asking, None] * spill(
        wanted[asking], drawing[asking], MOST_GIVEN * size, np.zeros(asking.sum(), dtype=bool)
    )
    origins = np.flatnonzero(taken.any(axis=0))
    given = taken[:, origins].T / size[origins, None]
    given /= np.maximum(given.sum(axis=1, keepdims=True) / MOST_GIVEN, 1)
    parts = np.zeros((len(origins), len(roster)))
    parts[:, new] = given
    parts[np.arange(len(origins)), origins] = 1 - given.sum(axis=1)
    return Transfer(origins, parts)


def nearness_to(roster: Roster, origins: Indices) -> Floats:
    """How likely each school is to take those whom the `origins` turn away."""
    near = nearness(roster.miles(origins), roster.alike(origins))
    return np.asarray(near.max(axis=0, initial=LAST_RESORT), dtype=float)


def leaves_its_district(roster: Roster, school: int) -> bool:
    """Whether a closed school's district has no other school of the same level."""
    districts = roster.districts[roster.alike(np.array([school]))[0]]
    return bool((districts != roster.districts[school]).any())
