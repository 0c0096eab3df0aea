"""Where the city ends up, if anywhere, and whether a nudge would change that (footnote 14)."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from segdash.arrays import Counts, Shares
from segdash.models.sorting.city import SortingCity
from segdash.models.sorting.process import Process, WhatIf, process_of
from segdash.models.sorting.trajectory import group_dissimilarity

Status: TypeAlias = Literal["equilibrium", "cycle", "unsettled"]

MAX_PERIODS = 12_000
NUDGE = 0.01
"""The standard deviation of a perturbation, as a part of each count."""

_NUDGES = 2
_CHECK_EVERY = 12
# In equilibrium the net change is under this part of all moves, which never stop.
_BALANCED = 1e-5
# A return to within this part of the farthest point reached closes a cycle.
_RETURNED = 1e-3
# Two cities are the same if no group differs by more than this part of its members.
_SAME = NUDGE / 20


class _End(NamedTuple):
    status: Status
    periods: int
    counts: Counts
    cycle: int | None = None


@dataclass(frozen=True, eq=False)
class LongRun:
    """After `years`, the city was in equilibrium, in a cycle of `cycle` periods, or unsettled.

    `drift` is the largest part of a group that was then still shifting, net, in a year.
    `stable` is whether nudged copies of the equilibrium return to it (Definition 2), and
    `stable_trajectory` whether nudged copies of the start reach it too (Definition 3). Each is
    `None` if there is no equilibrium, or if the copies did not settle.
    """

    status: Status
    years: float
    cycle: int | None
    drift: float
    stable: bool | None
    stable_trajectory: bool | None
    counts: Counts = field(repr=False)

    @property
    def dissimilarity(self) -> Shares:
        return group_dissimilarity(self.counts)

    def __str__(self) -> str:
        if self.status == "cycle":
            return f"The city never settles: it goes around a cycle of {self.cycle:,} periods."
        if self.status == "unsettled":
            return (
                f"The city has not converged after {self.years:,.0f} simulated years, when up to "
                f"{self.drift * 100:.2g}% of a group still shifts in a year."
            )
        when = "is in equilibrium from the start"
        if self.years:
            years = round(self.years)
            span = f"{years:,} years" if years > 1 else "a year or so"
            when = f"comes fully to rest, in a sorting equilibrium, after {span}"
        stability = {
            True: "It is stable: after a small nudge the city returns to it.",
            False: "It is unstable: a small nudge leads the city away from it.",
            None: "Nudged, the city did not settle again, so its stability is unknown.",
        }[self.stable]
        if self.stable and self.stable_trajectory is False:
            stability += " A nudge today could lead to another."
        return f"The city {when}. {stability}"


def long_run(
    city: SortingCity, what_if: WhatIf | None = None, max_periods: int = MAX_PERIODS, seed: int = 0
) -> LongRun:
    """Run the city until it settles, repeats itself or runs out of periods; then perturb it."""
    process = process_of(city, what_if)
    end = _settle(process, process.start, max_periods)
    rng = np.random.default_rng(seed)

    def leads_to_the_end(counts: Counts, escape: float) -> bool | None:
        if end.status != "equilibrium":
            return None
        for _ in range(_NUDGES):
            nudged = counts * rng.lognormal(0, NUDGE, counts.shape)
            nudged *= process.totals / nudged.sum(axis=-1, keepdims=True)
            if not (found := _reaches(process, nudged, end.counts, escape, max_periods)):
                return found
        return True

    stable = leads_to_the_end(end.counts, escape=10 * NUDGE)
    from_start = leads_to_the_end(process.start, escape=np.inf) if end.periods else stable
    years = end.periods / city.periods_a_year
    drift = _apart(process, end.counts, process.step(end.counts)) * city.periods_a_year
    return LongRun(end.status, years, end.cycle, drift, stable, from_start, end.counts)


def _apart(process: Process, one: Counts, other: Counts) -> float:
    """The largest part of a group that lives elsewhere in one city than in the other."""
    return float((np.abs(one - other).sum(axis=-1) / process.totals[:, 0]).max() / 2)


def _balanced(process: Process, counts: Counts, following: Counts) -> bool:
    net = np.abs(following - counts).sum(axis=-1) / 2
    return bool((net <= _BALANCED * process.movers(counts)).all())


def _settle(process: Process, counts: Counts, max_periods: int) -> _End:
    """Cycles are found as Brent does: by a return to a mark that is moved at doubling intervals."""
    mark, marked, farthest = counts, 0, 0.0
    for period in range(max_periods):
        following = process.step(counts)
        due = period < _CHECK_EVERY or period % _CHECK_EVERY == 0
        if due and _balanced(process, counts, following):
            return _End("equilibrium", period, counts)
        counts = following
        gap = _apart(process, counts, mark)
        if gap < _RETURNED * farthest and farthest > _SAME:
            return _End("cycle", period + 1, counts, period + 1 - marked)
        farthest = max(farthest, gap)
        if period >= 2 * marked:
            mark, marked, farthest = counts, period + 1, 0.0
    return _End("unsettled", max_periods, counts)


def _reaches(
    process: Process, counts: Counts, target: Counts, escape: float, max_periods: int
) -> bool | None:
    """Whether the city settles at `target`. Passing close by is not enough: near a saddle, most of
    a nudge dies away before the rest of it grows."""
    for _ in range(0, max_periods, _CHECK_EVERY):
        for _ in range(_CHECK_EVERY):
            before, counts = counts, process.step(counts)
        gap = _apart(process, counts, target)
        if gap > escape or _balanced(process, before, counts):
            return gap < _SAME
    return None
