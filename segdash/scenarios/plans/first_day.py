"""A plan's first day: today's students, once every closure, pairing and merger is made."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from segdash.arrays import Counts, Floats, Mask, ratio
from segdash.dynamics.closures import Transfer
from segdash.dynamics.policies import pooled
from segdash.measures import dissimilarity
from segdash.scenarios.actions.roster import Roster
from segdash.scenarios.actions.yearly import Timetable

ISOLATED = 0.9
"""A school with over this part of one group."""


@dataclass(frozen=True, eq=False)
class FirstDay:
    """Closures come first, so a paired school shares those whom it receives."""

    roster: Roster
    transfer: Transfer
    pairs: tuple[tuple[int, int], ...]
    capacity: Floats

    @classmethod
    def under(cls, timetable: Timetable) -> "FirstDay":
        return cls(timetable.roster, timetable.transfer(), timetable.pairs(), timetable.capacity)

    @cached_property
    def transferred(self) -> Counts:
        """[group, school], before any pairing."""
        return self.transfer.applied(self.roster.counts)

    @cached_property
    def counts(self) -> Counts:
        return pooled(self.transferred, self.pairs)

    @cached_property
    def sizes(self) -> Counts:
        return np.asarray(self.counts.sum(axis=0), dtype=float)

    @property
    def dissimilarity(self) -> float:
        return float(dissimilarity(*self.counts))

    @cached_property
    def moved(self) -> Floats:
        """How many of each group end up in another building than today's."""
        return self.moved_of(self.roster.counts)

    @cached_property
    def miles(self) -> Floats:
        """From the old building to the new, added up over each group; NaN if a place is lacking."""
        return self.miles_of(self.roster.counts)

    def moved_of(self, counts: Counts) -> Floats:
        """As `moved`, for today's students by any groups: [group, school]."""
        return np.asarray(counts @ (1 - self._stays), dtype=float)

    def miles_of(self, counts: Counts) -> Floats:
        origins = np.flatnonzero(self._stays < 1)
        parts, apart = self._destinations(origins), self.roster.miles(origins)
        known = np.isfinite(apart)
        # The few who go to a school with no place are taken to go as far as the rest.
        placed = (parts * known).sum(axis=1)
        each = ratio((parts * np.nan_to_num(apart)).sum(axis=1), placed)
        each[(placed - self._stays[origins]) < (1 - self._stays[origins]) / 2] = np.nan
        return np.asarray(counts[:, origins] @ each, dtype=float)

    @property
    def excess(self) -> Floats:
        """Each school's students beyond its capacity, where they come to a whole one."""
        beyond = self.sizes - self.capacity
        return np.where(beyond >= 0.5, beyond, 0)

    @property
    def isolated(self) -> Mask:
        return np.asarray(np.nan_to_num(ratio(self.counts, self.sizes)).max(axis=0) > ISOLATED)

    @cached_property
    def _kept(self) -> tuple[Floats, np.typing.NDArray[np.intp]]:
        """The part of the grades that each school keeps, and its partner, which has the rest."""
        sizes, partner = self.transferred.sum(axis=0), np.arange(len(self.roster))
        kept = np.ones(len(partner))
        for pair in map(list, self.pairs):
            kept[pair], partner[pair] = sizes[pair] / sizes[pair].sum(), pair[::-1]
        return kept, partner

    @cached_property
    def _stays(self) -> Floats:
        stays = self._kept[0].copy()
        stays[self.transfer.closed] = 0
        return stays

    def _destinations(self, origins: np.typing.NDArray[np.intp]) -> Floats:
        """The part of each origin's students in each building, [origin, school]."""
        kept, partner = self._kept
        parts = np.asarray(origins[:, None] == np.arange(len(kept)), dtype=float)
        parts[np.searchsorted(origins, self.transfer.closed)] = self.transfer.parts
        return np.asarray(parts * kept + (parts * (1 - kept))[:, partner], dtype=float)
