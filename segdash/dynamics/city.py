"""One year of a panel, as the dynamics see it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from segdash.arrays import Counts, Indices, Mask, Shares, frozen, ratio
from segdash.panels import Panel


def floored(counts: Counts) -> Counts:
    """Counts that can be logged: zero becomes a half."""
    return np.where(counts == 0, 0.5, counts)


@dataclass(frozen=True, eq=False)
class City:
    """The units present in one year.

    `positions` locates them in their panel, and `counts` is [group, unit]. `earlier_shares` are
    the shares that families saw when they chose; for a unit that `is_new`, today's stand in.
    """

    positions: Indices
    counts: Counts
    earlier_shares: Shares
    is_new: Mask

    @classmethod
    def observed(cls, panel: Panel, year: int, lag: int = 1) -> "City":
        """`panel` in `year`, anchored at the shares of `lag` years before."""
        period = panel.period(year)
        positions = np.flatnonzero(panel.present[period])
        today = panel.shares[period, positions]
        if year - lag in panel.years:
            earlier = panel.shares[panel.period(year - lag), positions]
        else:
            earlier = np.full_like(today, np.nan)
        is_new = np.isnan(earlier)
        return cls(
            positions=frozen(positions),
            counts=frozen(np.ascontiguousarray(panel.counts[period][:, positions])),
            earlier_shares=frozen(np.where(is_new, today, earlier)),
            is_new=frozen(is_new),
        )

    def __len__(self) -> int:
        return len(self.positions)

    @cached_property
    def shares(self) -> Shares:
        return frozen(ratio(self.counts[1], self.counts.sum(axis=0)))

    @property
    def at_rest(self) -> bool:
        """Whether the city counts as at rest, as it does with no earlier year to compare."""
        return bool(self.is_new.all())

    def locate(self, position: int) -> int | None:
        """Where the panel's unit at `position` lies among this year's units, if it is present."""
        found = int(np.searchsorted(self.positions, position))
        return found if found < len(self) and self.positions[found] == position else None

    def joined(self, unit: int, other: int) -> "City":
        """The city with the `other` unit's people moved into `unit`."""
        both = [unit, other]
        counts, earlier = self.counts.copy(), self.earlier_shares.copy()
        earlier[unit] = np.average(earlier[both], weights=counts[:, both].sum(axis=0))
        counts[:, unit] += counts[:, other]
        counts[:, other] = 1e-9
        return City(self.positions, counts, earlier, self.is_new)
