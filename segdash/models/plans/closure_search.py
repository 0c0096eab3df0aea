"""The sets of schools to close that trade segregation against travel best."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import TypeAlias

from segdash.slow_work import in_turn, tell_progress

Chosen: TypeAlias = tuple[int, ...]
Costs: TypeAlias = tuple[float, float]
"""Segregation and travel; infinite for a set that cannot be closed."""


@dataclass(frozen=True)
class Frontier:
    """Every set tried with its costs. `optimal` is whether those are all that there are."""

    tried: dict[Chosen, Costs]
    optimal: bool

    @property
    def best(self) -> list[Chosen]:
        """The sets that no other beats on both counts, the least segregated first."""
        return _undominated(self.tried)


def best_closures(
    candidates: Sequence[int], count: int, costs: Callable[[Chosen], Costs], most: int
) -> Frontier:
    """Tries every set if there are at most `most`; or else about that many, by swaps."""
    if math.comb(len(candidates), count) <= most:
        every = in_turn(list(combinations(sorted(candidates), count)), "Trying each set")
        return Frontier({each: costs(each) for each in every}, True)
    alone = {unit: costs((unit,)) for unit in candidates}
    ranked = [sorted(candidates, key=lambda unit: alone[unit][cost]) for cost in (0, 1)]
    tried = {(start := tuple(sorted(order[:count]))): costs(start) for order in ranked}
    # Swaps go first to the schools that do well alone, on either count.
    promising = list(dict.fromkeys(unit for both in zip(*ranked, strict=True) for unit in both))
    swaps: dict[Chosen, Iterator[Chosen]] = {}
    while len(tried) < most:
        tell_progress(before := len(tried), most, "Trying sets of schools")
        for chosen in _undominated(tried) or list(tried)[-2:]:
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


def _undominated(tried: dict[Chosen, Costs]) -> list[Chosen]:
    best, least_travel = [], math.inf
    for chosen in sorted(tried, key=lambda each: (round(tried[each][0], 12), tried[each][1])):
        if tried[chosen][1] < least_travel - 1e-9:
            best.append(chosen)
            least_travel = tried[chosen][1]
    return best
