"""Stage 3's step: from one period's residents to the next's (eq. 15 to 17)."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from segdash.arrays import Counts, Floats
from segdash.errors import InputError
from segdash.models.sorting.city import SortingCity

MAX_RESPONSE = 100.0
MAX_COST_SCALE = 3.0
_TINY = np.finfo(float).tiny


@dataclass(frozen=True)
class WhatIf:
    """Departures from a city as it is. The default is none.

    `responses` replaces some, by (group, share_of), and the `blind` groups have none at all. In
    the paper such a change leaves today's valuations as they are, and only governs how they move
    from here. With `revalue` it also takes out of them what the old responses had put in.
    `cost_scale` multiplies every moving cost.
    """

    responses: Mapping[tuple[str, str], float] = field(default_factory=dict)
    blind: tuple[str, ...] = ()
    revalue: bool = False
    cost_scale: float = 1.0
    start: Literal["today", "integrated"] = "today"

    def __post_init__(self) -> None:
        if not 0 <= self.cost_scale <= MAX_COST_SCALE:
            raise InputError(f"Give a scale for moving costs from 0 to {MAX_COST_SCALE:g}.")
        if not all(abs(value) <= MAX_RESPONSE for value in self.responses.values()):
            raise InputError(f"Give responses from -{MAX_RESPONSE:g} to {MAX_RESPONSE:g}.")
        if self.start not in ("today", "integrated"):
            raise InputError(f'The start "{self.start}" is unknown. Choose today or integrated.')


@dataclass(frozen=True, eq=False)
class Process:
    """A group's valuations are `base` [group, unit] plus `responses` [group, share] times the
    shares. `outside`, `ease` (e^-cost) and `totals` are [group, 1]."""

    start: Counts
    base: Floats
    responses: Floats
    outside: Floats
    ease: Floats
    totals: Counts

    def step(self, counts: Counts) -> Counts:
        """Next period's counts, [..., group, unit], rescaled to each group's total (footnote 11).

        A mover's choice does not depend on where they come from, so eq. 16's sum over origins is
        one number per group: a step is linear in the units, not quadratic.
        """
        pull, staying = self._choice(counts)
        pull *= staying + self.ease * staying.sum(axis=-1, keepdims=True)
        pull *= self.totals / pull.sum(axis=-1, keepdims=True)
        return pull

    def movers(self, counts: Counts) -> Counts:
        """How many of each group move house in the next period, [..., group]."""
        pull, staying = self._choice(counts)
        return np.asarray((counts - pull * staying).sum(axis=-1))

    def _choice(self, counts: Counts) -> tuple[Floats, Floats]:
        """e^v, and the residents over the denominator of their choice."""
        shares = counts[..., 1:, :] / (counts.sum(axis=-2, keepdims=True) + _TINY)
        pull = self.responses @ shares
        pull += self.base
        # Measured from the best unit, no valuation can overflow.
        best = pull.max(axis=-1, keepdims=True)
        pull -= best
        np.exp(pull, out=pull)
        anywhere = pull.sum(axis=-1, keepdims=True) + np.exp(np.minimum(self.outside - best, 300))
        return pull, counts / (pull + self.ease * anywhere)


def process_of(city: SortingCity, what_if: WhatIf | None = None) -> Process:
    what_if = what_if or WhatIf()
    responses = _responses(city, what_if)
    anchor = city.anchor[1:]
    valuations = city.valuations
    if what_if.revalue:
        valuations = valuations + (responses - city.responses.simulated) @ anchor
        # Units are revalued against each other, and not the city against the outside.
        valuations += _log_total(city.valuations) - _log_total(valuations)
    totals = city.counts.sum(axis=-1, keepdims=True)
    integrated = totals * city.counts.sum(axis=0) / totals.sum()
    return Process(
        start=integrated if what_if.start == "integrated" else city.counts,
        base=valuations - responses @ anchor,
        responses=responses,
        outside=city.outside[:, None],
        ease=np.exp(-what_if.cost_scale * city.moving_cost)[:, None],
        totals=totals,
    )


def _responses(city: SortingCity, what_if: WhatIf) -> Floats:
    def position(name: str, known: tuple[str, ...]) -> int:
        if name not in known:
            raise InputError(f'"{name}" is not a group that fits here. Choose: {", ".join(known)}.')
        return known.index(name)

    responses = city.responses.simulated
    for (group, share), value in what_if.responses.items():
        responses[position(group, city.groups), position(share, city.groups[1:])] = value
    for group in what_if.blind:
        responses[position(group, city.groups)] = 0
    return responses


def _log_total(valuations: Floats) -> Floats:
    best = valuations.max(axis=-1, keepdims=True)
    return np.asarray(best + np.log(np.exp(valuations - best).sum(axis=-1, keepdims=True)))
