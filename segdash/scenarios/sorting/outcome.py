"""A sorting scenario's answer. Each part is worked out when it is first asked for."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import numpy as np

from segdash.arrays import Floats, Shares
from segdash.errors import InputError, SegdashError
from segdash.models import sorting
from segdash.models.sorting import LongRun, SortingCity, SortingEstimates, Trajectory, WhatIf
from segdash.models.sorting.summary import misfit_notes
from segdash.models.sorting.trajectory import group_dissimilarity
from segdash.panels import Dataset, Flows
from segdash.scenarios.sorting.scenario import SortingScenario


@dataclass(frozen=True, eq=False)
class SortingOutcome:
    """`path` is the scenario's trajectory, and `baseline` the one with nothing changed."""

    dataset: Dataset = field(repr=False)
    scenario: SortingScenario
    city: SortingCity
    what_if: WhatIf = field(repr=False)

    @property
    def changed(self) -> bool:
        return replace(self.what_if, revalue=False) != WhatIf()

    @property
    def last_year(self) -> int:
        return self.city.year + self.scenario.years

    @property
    def baseline(self) -> Trajectory:
        return _baseline(self.city, self.scenario.years)

    @cached_property
    def path(self) -> Trajectory:
        if not self.changed:
            return self.baseline
        return sorting.simulate_sorting(self.city, self.what_if, self.scenario.years)

    @cached_property
    def blind_sets(self) -> dict[tuple[str, ...], Shares]:
        """Each group's dissimilarity at the end, for every set of race-blind groups."""
        others = self.scenario.updated(blind=(), show=None)
        return _blind_sets(self.city, others)

    def long_run(self, years: int = 1000) -> LongRun:
        """Where the scenario leads within `years`, and whether that is stable."""
        return _long_run(self.city, self.scenario.updated(years=1, show=None), years)

    @cached_property
    def accumulated(self) -> SortingCity | None:
        """The same city with its accumulated responses, if it has estimates of its own."""
        if self.city.responses_origin in ("estimated", "accumulated"):
            with suppress(SegdashError):
                return self.scenario.updated(responses="accumulated").city(self.dataset)
        return None

    @property
    def unidentified(self) -> bool:
        """Whether the flows leave open how much of the valuations is a lasting response."""
        if self.city.responses_origin != "estimated" or not self.scenario.offers.screened_flows:
            return False
        return self.accumulated is None

    def end_if(self, *, blind: bool = False, revalue: bool = False, cost: float = 1) -> float:
        """Segregation in the last year with this change alone. `blind` applies to every group."""
        return _end(self.city, self.scenario.years, blind, revalue, cost)

    @cached_property
    def misfit(self) -> str:
        """Why the model does not fit the city's flows, or "" if it does."""
        return "".join(misfit_notes(self.city, self.flows)) if self.flows else ""

    @property
    def flows(self) -> Flows | None:
        """The flows that the city is estimated from, if it is."""
        return self.dataset.flows if self.city.origin == "estimated" else None

    @property
    def history(self) -> tuple[Floats, Shares]:
        """The years observed, and each group's dissimilarity at their ends, [year, group]."""
        return _history(self.flows, self.city)

    @property
    def move_rate(self) -> float:
        """The part of all residents who would move in a year, at the first period's pace."""
        process = sorting.process_of(self.city, self.what_if)
        rate = process.movers(process.start).sum() / process.totals.sum()
        return float(1 - (1 - rate) ** self.city.periods_a_year)


def overall(path: Trajectory) -> Floats:
    """The groups' dissimilarities, averaged by their sizes, [frame]."""
    sizes = path.city.counts.sum(axis=1)
    return np.asarray(path.dissimilarity @ sizes / sizes.sum())


def estimate_sorting(dataset: Dataset, lags: int | None = None) -> SortingEstimates:
    """Estimate moving costs, and each group's response to its neighbors, from households' flows.

    Parameters
    ----------
    dataset : Dataset
        The data, with flows.
    lags : int, optional
        How many earlier periods to control for: by default a year's, or at most a third of all.

    Returns
    -------
    SortingEstimates
        The `moving_cost`, and the responses within one period (`iv`) and to a share that lasts
        (`accumulated`). One that cannot be identified is NaN, and the `notes` say why.

    Examples
    --------
    >>> estimates = segdash.estimate_sorting(segdash.load("demo"))
    >>> print(estimates.lags, estimates.iv["white", "black"].beta < 0)
    12 True
    """
    return sorting.estimate_sorting(flows_of(dataset), lags)


def flows_of(dataset: Dataset) -> Flows:
    if dataset.flows is None:
        raise InputError(
            f"{dataset.title} has no flows. Load a file with the columns id, period, group, count, "
            "inflow and stayers; counts alone can be simulated, but give no estimates."
        )
    return dataset.flows


def simulate_sorting(
    dataset: Dataset, scenario: SortingScenario | str | None = None
) -> SortingOutcome:
    """Simulate how households sort among neighborhoods.

    Parameters
    ----------
    dataset : Dataset
        The data, with flows, tracts or schools.
    scenario : SortingScenario or str, optional
        The changes to try, or a link to them. By default nothing changes.

    Returns
    -------
    SortingOutcome
        The `path` and the `baseline`, each with `dissimilarity`, `table()` and `by_unit()`.

    Examples
    --------
    >>> outcome = segdash.simulate_sorting(segdash.load("demo"), segdash.SortingScenario(years=2))
    >>> outcome.path.dissimilarity[-1].round(1).tolist()
    [0.4, 0.4, 0.5, 0.4]
    """
    asked = SortingScenario.from_url(scenario) if isinstance(scenario, str) else scenario
    resolved = (asked or SortingScenario()).resolved(dataset)
    city = resolved.city(dataset)
    return SortingOutcome(dataset, resolved, city, resolved.what_if(city))


@lru_cache(maxsize=8)
def _baseline(city: SortingCity, years: int) -> Trajectory:
    return sorting.simulate_sorting(city, years=years)


@lru_cache(maxsize=64)
def _blind_sets(city: SortingCity, scenario: SortingScenario) -> dict[tuple[str, ...], Shares]:
    return sorting.race_blind_sets(city, scenario.what_if(city), scenario.years)


@lru_cache(maxsize=32)
def _long_run(city: SortingCity, scenario: SortingScenario, years: int) -> LongRun:
    return sorting.long_run(city, scenario.what_if(city), years * city.periods_a_year)


@lru_cache(maxsize=48)
def _end(city: SortingCity, years: int, blind: bool, revalue: bool, cost: float) -> float:
    what_if = WhatIf(blind=city.groups if blind else (), revalue=revalue, cost_scale=cost)
    return float(overall(sorting.simulate_sorting(city, what_if, years))[-1])


@lru_cache(maxsize=16)
def _history(flows: Flows | None, city: SortingCity) -> tuple[Floats, Shares]:
    if flows is None:
        return np.array([city.year], dtype=float), group_dissimilarity(city.counts)[None]
    ends = {year: period for period, year in enumerate(flows.period_years)}
    return np.array(list(ends), dtype=float), group_dissimilarity(flows.counts[list(ends.values())])
