"""Seats reserved for low-income entrants, as a swap between schools whose sizes stay fixed."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from segdash.arrays import Counts, Floats, Mask, Shares

_NO_ONE = 1e-12


class Swap(NamedTuple):
    """Low-income entrants: those `given` up by each school, `taken` in, and `wanted` to fill it.

    A school that takes some sends as many others back. Each is [..., unit].
    """

    given: Counts
    taken: Counts
    wanted: Counts

    def arrivals(self, low_income: Counts, others: Counts) -> Counts:
        """Where those who leave each school arrive. Both are [..., any, unit], as is the result."""
        taking, giving = (_parts(each)[..., None, :] for each in (self.taken, self.given))
        low_income, others = (each.sum(axis=-1, keepdims=True) for each in (low_income, others))
        return np.asarray(low_income * taking + others * giving)


def swap(floor: float, entrants: Counts, low_income: Shares) -> Swap:
    """Schools above the `floor` give in proportion to their excess, and all gaps fill alike."""
    wanted = np.maximum(floor - low_income, 0) * entrants
    spare = np.maximum(low_income - floor, 0) * entrants
    moved = np.minimum(wanted.sum(axis=-1, keepdims=True), spare.sum(axis=-1, keepdims=True))
    return Swap(moved * _parts(spare), moved * _parts(wanted), wanted)


@dataclass(frozen=True, eq=False)
class Reserved:
    """A `floor` on the `low_income` share of each unit's entrants, within each of some `pools`.

    `pools` is [pool, unit]. If one of the two groups is the low-income one, `group` is its index.
    """

    floor: float
    pools: Mask
    low_income: Shares
    group: int | None = None

    def applied(self, entering: Counts) -> Counts:
        """The entrants [..., group, unit] after the swap.

        The files do not give race by income, so those who move have their school's mix.
        """
        for pool in self.pools:
            entrants = entering.sum(axis=-2)
            mix = entering / np.maximum(entrants, _NO_ONE)[..., None, :]
            shares, of_low_income, of_others = self.low_income, mix, mix
            if self.group is not None:
                of_low_income = np.eye(2)[self.group][:, None]
                shares, of_others = mix[..., self.group, :], 1 - of_low_income
            made = swap(self.floor, entrants * pool, shares)
            leaving = (
                of_low_income * made.given[..., None, :],
                of_others * made.taken[..., None, :],
            )
            entering = entering - sum(leaving) + made.arrivals(*leaving)
        return entering


def _parts(counts: Counts) -> Floats:
    return np.asarray(counts / np.maximum(counts.sum(axis=-1, keepdims=True), _NO_ONE))
