"""The sets of schools to close that trade segregation against travel best."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import nsmallest
from itertools import combinations
from typing import TypeAlias

from segdash.slow_work import in_turn, tell_progress

Chosen: TypeAlias = tuple[int, ...]
Costs: TypeAlias = tuple[float, float, float]
"""Segregation, travel, and how far any limits are missed; infinite if the set cannot be closed."""


@dataclass(frozen=True)
class Frontier:
    """Every set tried with its costs. `optimal` is whether those are all that there are."""

    tried: dict[Chosen, Costs]
    optimal: bool

    @cached_property
    def best(self) -> list[Chosen]:
        """The sets within the limits that none beats on both counts, the least segregated first."""
        return _undominated(self.tried)

    @property
    def nearest(self) -> Chosen:
        """The set that comes nearest to the limits."""
        return _nearest(self.tried)[0]


def best_closures(
    candidates: Sequence[int], count: int, costs: Callable[[Chosen], Costs], most: int
) -> Frontier:
    """Tries every set if there are at most `most`; or else about that many, by swaps."""
    if math.comb(len(candidates), count) <= most:
        every = in_turn(list(combinations(sorted(candidates), count)), "Trying each set")
        return Frontier({each: costs(each) for each in every}, True)
    alone = {unit: costs((unit,)) for unit in candidates}
    counted = range(3 if any(0 < each[2] < math.inf for each in alone.values()) else 2)
    ranked = [sorted(candidates, key=lambda unit: alone[unit][cost]) for cost in counted]
    tried = {(start := tuple(sorted(order[:count]))): costs(start) for order in ranked}
    # Swaps go first to the schools that do well alone, on any count.
    promising = list(dict.fromkeys(unit for tier in zip(*ranked, strict=True) for unit in tier))
    swaps: dict[Chosen, Iterator[Chosen]] = {}
    while len(tried) < most:
        tell_progress(before := len(tried), most, "Trying sets of schools")
        for chosen in _undominated(tried) or _nearest(tried):
            fresh = swaps.setdefault(chosen, _swaps(chosen, promising))
            for _, other in zip(
                range(2 * count), (s for s in fresh if s not in tried), strict=False
            ):
                tried[other] = costs(other)
        if len(tried) == before:
            break
    return Frontier(tried, optimal=False)


def _swaps(chosen: Chosen, candidates: Sequence[int]) -> Iterator[Chosen]:
    for added in (unit for unit in candidates if unit not in chosen):
        for dropped in chosen:
            yield tuple(sorted({*chosen, added} - {dropped}))


def _nearest(tried: dict[Chosen, Costs]) -> list[Chosen]:
    """The two that miss the limits least; of equals, those tried last."""
    return nsmallest(2, reversed(tried), key=lambda each: tried[each][2])


def _undominated(tried: dict[Chosen, Costs]) -> list[Chosen]:
    best, least_travel = [], math.inf
    for chosen in sorted(tried, key=lambda each: (round(tried[each][0], 12), tried[each][1])):
        if not tried[chosen][2] and tried[chosen][1] < least_travel - 1e-9:
            best.append(chosen)
            least_travel = tried[chosen][1]
    return best
