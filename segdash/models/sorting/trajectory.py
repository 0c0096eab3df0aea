"""The city run forward for some years, and what is measured along the way."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import combinations

import numpy as np
import pandas as pd

from segdash.arrays import Counts, Floats, Indices, Shares
from segdash.errors import InputError
from segdash.measures import dissimilarity
from segdash.models.sorting.city import SortingCity
from segdash.models.sorting.process import Process, WhatIf, process_of

MAX_YEARS = 200
MAX_BLIND_GROUPS = 6
FLUX_LEVELS = (1, 2, 5, 10)
_CROWDED, _MANY = 5, 0.1
# A city whose counts move by less than this part is at rest, but for rounding.
_ROUNDING = 1e-12
# Small cities are run side by side, while that fits the processor's cache.
_BATCH_CELLS = 16_000


@dataclass(frozen=True, eq=False)
class Trajectory:
    """Frames at each period of the first year, when most can happen, and then at each year.

    `elapsed` is in years, `counts` is [frame, group, unit], and `turnover` [frame, unit] is the
    net change in the period that follows a frame, added up over the groups without its sign.
    """

    city: SortingCity
    elapsed: Floats = field(repr=False)
    counts: Counts = field(repr=False)
    turnover: Counts = field(repr=False)

    @cached_property
    def dissimilarity(self) -> Shares:
        """Each group against all the others (footnote 18), [frame, group]."""
        return group_dissimilarity(self.counts)

    @property
    def crowding(self) -> float:
        """The end's largest unit over the start's. The model has no limit on housing."""
        first, last = self.counts[[0, -1]].sum(axis=1).max(axis=-1)
        return float(last / first)

    @property
    def runs_away(self) -> bool:
        """Whether one unit, or many people's, ends several times as large as can be believed."""
        first, last = self.counts[[0, -1]].sum(axis=1)
        swollen = last[last > _CROWDED * first].sum() / last.sum()
        return bool(self.crowding > _CROWDED or swollen > _MANY)

    def in_flux(self, level: float = 1) -> Indices:
        """How many units gain or lose at least `level` in a period (Figure 3), [frame]."""
        return np.asarray((self.turnover >= level).sum(axis=-1))

    def table(self) -> pd.DataFrame:
        """A row per year: each group's dissimilarity, and the units in flux."""
        columns = {f"dissimilarity_{g}": self.dissimilarity[:, k] for k, g in self._groups}
        flux = {f"in_flux_{level}": self.in_flux(level) for level in FLUX_LEVELS}
        table = pd.DataFrame({"year": self.city.year + self.elapsed.astype(int), **columns, **flux})
        return table.take(np.flatnonzero(self.elapsed % 1 == 0)).reset_index(drop=True)

    def by_unit(self) -> pd.DataFrame:
        """A row per unit and year, with each group's count."""
        whole = self.elapsed % 1 == 0
        years = self.city.year + self.elapsed[whole].astype(int)
        rows = pd.MultiIndex.from_product([self.city.units.ids, years], names=["id", "year"])
        counts = {f"count_{group}": self.counts[whole, k].T.ravel() for k, group in self._groups}
        return pd.DataFrame(counts, index=rows).reset_index()

    @property
    def _groups(self) -> list[tuple[int, str]]:
        return list(enumerate(self.city.groups))


def group_dissimilarity(counts: Counts) -> Shares:
    return dissimilarity(counts, counts.sum(axis=-2, keepdims=True) - counts)


def simulate_sorting(
    city: SortingCity, what_if: WhatIf | None = None, years: int = 20
) -> Trajectory:
    """Run eq. 15 to 17 forward, with no outside shock. This is a simulation, not a forecast."""
    if not 1 <= years <= MAX_YEARS:
        raise InputError(f"Give a number of years from 1 to {MAX_YEARS}, not {years}.")
    process, periods = process_of(city, what_if), city.periods_a_year
    marks = np.union1d(np.arange(periods), np.arange(years + 1) * periods)
    frames = np.empty((len(marks), *city.counts.shape))
    turnover = np.zeros((len(marks), len(city.units)))
    counts = frames[:] = process.start
    if not at_rest(process):
        for frame, gap in enumerate(np.diff(marks, append=marks[-1] + 1)):
            frames[frame], counts = counts, process.step(counts)
            turnover[frame] = np.abs(counts - frames[frame]).sum(axis=0)
            for _ in range(gap - 1):
                counts = process.step(counts)
    return Trajectory(city, marks / periods, frames, turnover)


def at_rest(process: Process) -> bool:
    """Whether the start is an equilibrium. From an unstable one, rounding alone would in time lead
    away, and be taken for a result."""
    change = np.abs(process.step(process.start) - process.start).sum(axis=-1, keepdims=True)
    return bool((change < _ROUNDING * process.totals).all())


def race_blind_sets(
    city: SortingCity, what_if: WhatIf | None = None, years: int = 20
) -> dict[tuple[str, ...], Shares]:
    """Each group's dissimilarity after `years`, for every set of groups that might be race-blind
    (Figures 5, 8 and 10). Past six groups the sets are none, each group alone, and all."""
    size = len(city.groups)
    sizes = range(size + 1) if size <= MAX_BLIND_GROUPS else (0, 1, size)
    sets = [blind for count in sizes for blind in combinations(city.groups, count)]
    processes = {
        blind: process_of(city, replace(what_if or WhatIf(), blind=blind)) for blind in sets
    }
    ends = {blind: group_dissimilarity(process.start) for blind, process in processes.items()}
    moving = [blind for blind in sets if not at_rest(processes[blind])]
    width = max(1, _BATCH_CELLS // city.counts.size)
    for batch in (moving[first : first + width] for first in range(0, len(moving), width)):
        together = replace(
            processes[()],
            base=np.stack([processes[blind].base for blind in batch]),
            responses=np.stack([processes[blind].responses for blind in batch]),
        )
        counts = together.start
        for _ in range(years * city.periods_a_year):
            counts = together.step(counts)
        ends.update(zip(batch, group_dissimilarity(counts), strict=True))
    return ends
