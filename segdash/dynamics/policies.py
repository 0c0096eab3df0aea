"""Rules that decide who may attend, applied to what families would choose."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from segdash.arrays import Counts, Floats, Mask
from segdash.dynamics.closures import Transfer
from segdash.dynamics.reserved_seats import Reserved

_TINY = np.finfo(float).tiny
_ROUNDS = 8


@dataclass(frozen=True, eq=False)
class Rules:
    """One year's rules.

    `seats` [unit] limits each unit's size, and `band` the share among the entrants of the units
    that are `banded`. A `transfer` empties the units that it closes, and each two that are
    `paired` have the same mix. Entrants may be `diverted` from units that stay open, and in the
    first such year those enrolled are `uprooted` too. Those turned away go elsewhere in proportion
    to their group's demand, times `nearness`; in a link of the first version, so do those of a
    `closed` unit.
    """

    nearness: Floats | float = 1.0
    seats: Floats | None = None
    band: tuple[float, float] | None = None
    banded: Mask | bool = True
    closed: int | None = None
    transfer: Transfer | None = None
    diverted: Transfer | None = None
    uprooted: Transfer | None = None
    reserved: Reserved | None = None
    paired: tuple[tuple[int, int], ...] = ()

    @property
    def ration(self) -> bool:
        return self.seats is not None or self.band is not None or self.closed is not None

    @property
    def emptied(self) -> list[int]:
        """The closed units, by either rule."""
        by_transfer = [] if self.transfer is None else self.transfer.origins.tolist()
        return by_transfer + ([] if self.closed is None else [self.closed])


def enforce(rules: Rules, staying: Counts, entering: Counts) -> Counts:
    """The year's counts, [..., group, unit]. Each group is conserved, but for those who leave.

    No one already enrolled loses a seat, unless the unit closes, is paired or is uprooted.
    """
    if rules.diverted:
        entering = rules.diverted.applied(entering)
    if rules.uprooted:
        staying = rules.uprooted.applied(staying)
    if rules.transfer:
        # Those who are transferred count as enrolled, so no lottery turns them away again.
        closed, following = rules.transfer.origins, staying + entering
        entering = entering.copy()
        entering[..., closed] = 0
        staying = rules.transfer.applied(following - entering)
    if rules.reserved:
        entering = rules.reserved.applied(entering)
    counts = _ration(rules, staying, entering) if rules.ration else staying + entering
    return pooled(counts, rules.paired)


def pooled(counts: Counts, pairs: Sequence[tuple[int, int]]) -> Counts:
    """The counts with each pair's two units at one mix, and at their own sizes."""
    if not pairs:
        return counts
    at, counts = np.array(pairs), counts.copy()
    both = counts[..., at]
    sizes = both.sum(axis=-3, keepdims=True)
    counts[..., at] = (
        both.sum(axis=-1, keepdims=True)
        * sizes
        / np.maximum(sizes.sum(axis=-1, keepdims=True), _TINY)
    )
    return counts


def _ration(rules: Rules, staying: Counts, entering: Counts) -> Counts:
    appeal = (staying + entering + 1e-9) * rules.nearness
    appeal[..., rules.emptied] = 0
    if rules.closed is not None:
        staying, entering = staying.copy(), entering.copy()
        entering[..., rules.closed] += staying[..., rules.closed]
        staying[..., rules.closed] = 0
    welcoming = appeal
    for _ in range(_ROUNDS):
        admitted = _admitted(rules, staying, entering)
        refused = entering - admitted
        if refused.max() < 1e-6:
            return staying + admitted
        welcoming = np.where(refused > 1e-9, 0, welcoming)
        # Where every unit is full, the rule gives way: every child has to go somewhere.
        weights = np.where(welcoming.any(axis=-1, keepdims=True), welcoming, appeal)
        entering = admitted + weights * (
            refused.sum(axis=-1, keepdims=True) / weights.sum(axis=-1, keepdims=True)
        )
    return staying + entering


def _admitted(rules: Rules, staying: Counts, entering: Counts) -> Counts:
    admitted = entering.copy()
    if rules.band is not None:
        low, high = rules.band
        first, second = entering[..., 0, :], entering[..., 1, :]
        if high < 1:
            admitted[..., 1, :] = np.where(
                rules.banded, np.minimum(second, first * high / (1 - high)), second
            )
        if low > 1e-9:
            admitted[..., 0, :] = np.where(
                rules.banded, np.minimum(first, second * (1 - low) / low), first
            )
    if rules.seats is not None:
        room = np.maximum(rules.seats - staying.sum(axis=-2), 0)
        wanted = np.maximum(admitted.sum(axis=-2), _TINY)
        admitted *= (np.minimum(room, wanted) / wanted)[..., None, :]
    if rules.closed is not None:
        admitted[..., rules.closed] = 0
    return admitted
