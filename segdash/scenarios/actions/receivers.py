"""Who takes the students whom an action displaces."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Mask
from segdash.dynamics.closures import Transfer, spill
from segdash.models.plans.receivers import nearness, weights
from segdash.scenarios.actions.kinds import Closure, Merge
from segdash.scenarios.actions.legacy import weights_by_size
from segdash.scenarios.actions.roster import Roster

LAST_RESORT = 1e-15
"""The nearness of a school that takes someone only when every likelier one is full."""
_MOST_GIVEN = 0.5


@dataclass(frozen=True, eq=False)
class Displaced:
    """The students of some `closures`, and the `room` at each school that is `open` to them.

    `by_size` asks for the weights that links of the first version had.
    """

    roster: Roster
    closures: Sequence[Closure]
    open: Mask
    room: Floats
    by_size: bool = False

    @cached_property
    def assigned(self) -> Transfer:
        """Every student has a seat: at the named receivers, or else by the weights."""
        parts = spill(self._students, self._drawing, self.room, self._is_named)
        return Transfer(self._closed, parts)

    def assigned_if(self, rows: list[int]) -> Transfer:
        """As `assigned`, were only these `rows` of the closures made. It reuses their weights."""
        closed, drawing = self._closed[rows], self._drawing[rows]
        drawing[:, closed] = 0
        students = self.roster.enrollment[closed]
        return Transfer(closed, spill(students, drawing, self.room, self._is_named[rows]))

    def expected(self, stay: float, follow: float) -> Transfer:
        """Only a part `stay` in the district, and of them a part of all `follow` to named schools.

        Named receivers have no cap, since an assumed capacity predicts them worse than none. The
        rest go by the weights to the other schools. A merger keeps everyone.
        """
        sent, others = self.assigned.parts, self._alike & ~self._named
        merged = np.array([isinstance(each, Merge) for each in self.closures], dtype=bool)
        staying = np.where(merged, 1.0, stay)
        following = np.where(self._is_named, min(follow, stay), 0.0)
        following = np.where(merged | ~others.any(axis=1), staying, following)
        parts = following[:, None] * sent
        if (free := staying > following).any():
            rest, room = (staying - following)[free], self.room - self._students @ parts
            drawing, unnamed = self._weights(others)[free], np.zeros(free.sum(), dtype=bool)
            parts[free] += rest[:, None] * spill(
                rest * self._students[free], drawing, room, unnamed
            )
        return Transfer(self._closed, parts)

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
        wanted[asking], drawing[asking], _MOST_GIVEN * size, np.zeros(asking.sum(), dtype=bool)
    )
    origins = np.flatnonzero(taken.any(axis=0))
    given = taken[:, origins].T / size[origins, None]
    given /= np.maximum(given.sum(axis=1, keepdims=True) / _MOST_GIVEN, 1)
    parts = np.zeros((len(origins), len(roster)))
    parts[:, new] = given
    parts[np.arange(len(origins)), origins] = 1 - given.sum(axis=1)
    return Transfer(origins, parts)


def nearness_to(roster: Roster, origins: Indices) -> Floats:
    """How likely each school is to take those whom the `origins` turn away."""
    near = nearness(roster.miles(origins), roster.alike(origins))
    return np.asarray(near.max(axis=0, initial=LAST_RESORT), dtype=float)


def leaves_its_district(roster: Roster, school: int) -> bool:
    """Whether a closed school's district has no other of its level."""
    districts = roster.districts[roster.alike(np.array([school]))[0]]
    return bool((districts != roster.districts[school]).any())
