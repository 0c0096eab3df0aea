"""A market's tracts in the years ahead, under the history model."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from segdash.arrays import Counts, Floats
from segdash.dynamics import Curves
from segdash.dynamics.curves import curves_through
from segdash.dynamics.history_step import BaselinePath, Changes, Feedback, ScenarioRun, Step
from segdash.scenarios.bands import PathUncertainty
from segdash.scenarios.market_model import MarketModel
from segdash.scenarios.path_tables import Paths
from segdash.scenarios.tracts.scenario import TractScenario

_FUTURES = 21


@dataclass(frozen=True, eq=False)
class Future:
    """`tract` is where the scenario's own changes are made, among the model's units, if anywhere.

    `arrivals` are the residents of the households placed there.
    """

    model: MarketModel
    scenario: TractScenario
    tract: int | None = None
    arrivals: float = 0.0

    @property
    def years(self) -> tuple[int, ...]:
        return tuple(range(self.model.year, self.model.year + self.scenario.years + 1))

    @property
    def meaning(self) -> str:
        return self.scenario.meaning or ("change" if self.model.is_flat else "estimate")

    @cached_property
    def gap_change(self) -> float:
        scenario, half = self.scenario, self.model.gap.gap / 2
        white = 0 if scenario.response_white is None else scenario.response_white + half
        minority = 0 if scenario.response_minority is None else scenario.response_minority - half
        return minority - white

    @property
    def changed(self) -> bool:
        paced = self.scenario.turnover != self.model.constants.turnover
        return bool(self.gap_change or paced or self.arrivals) or self._shifts is not None

    @cached_property
    def counts(self) -> Counts:
        """The residents under the scenario, [year, group, tract], with today first."""
        if not self.changed:
            return self._baseline_path.counts[: len(self.years)]
        return np.array([self._start, *(step.counts for step in self._steps)])

    @cached_property
    def uncertainty(self) -> PathUncertainty:
        counts, half_width = self.counts, self.model.half_width(self.scenario.years)
        # Of a copy, since what holds itself is freed only by a rare collection of garbage.
        sampled = copy(self)._futures if self.changed else None
        return PathUncertainty(counts, half_width, sampled, self.tract or 0, self.scenario.index)

    def _futures(self) -> Iterator[Counts]:
        return self._follow(self.model.gap.samples(_FUTURES)[:, None])

    @property
    def paths(self) -> Paths:
        market = self.model.market
        ids = [market.panel.units.ids[at] for at in self.model.positions.tolist()]
        return Paths(
            market.name,
            ids,
            self.years,
            self.counts,
            lambda: self.uncertainty.every_path,
            self.model,
        )

    def curves(self, gaps: Floats | float, change: Floats | float) -> Curves:
        """The tract's, at each of the market's `gaps` or each `change` [sample, 1] in it."""
        entering = self._scenario_run(self.model.gap.gap, change).first_entrants(self._shifts)
        white, minority = self._start[:, self.tract]
        share, slopes = minority / (white + minority), np.ravel(gaps + change)
        return curves_through(share, entering[..., self.tract], slopes, self.scenario.turnover)

    def curve_in(self, ahead: int) -> Curves:
        """The curve that gives the tract its newcomers so many years ahead."""
        seen, entering, _ = (each[..., self.tract] for each in self._steps[ahead - 1])
        gap = self.model.gap.gap + self.gap_change
        return curves_through(seen, entering, gap, self.scenario.turnover)

    @cached_property
    def _steps(self) -> list[Step]:
        return list(self._scenario_run(self.model.gap.gap, self.gap_change).steps(self._plan))

    def _follow(self, gaps: Floats | float) -> Iterator[Counts]:
        return self._scenario_run(gaps, self.gap_change).follow(self._plan)

    @property
    def _plan(self) -> list[Changes]:
        return [Changes(self._shifts)] * self.scenario.years

    def _scenario_run(self, gaps: Floats | float, change: Floats | float) -> ScenarioRun:
        feedback = Feedback(gaps, change, anew=self.meaning == "change")
        return ScenarioRun(self._baseline_path, self._start, feedback, self.scenario.turnover)

    @cached_property
    def _baseline_path(self) -> BaselinePath:
        """The market's baseline path, with any move of the other tracts toward its mix."""
        baseline_path, extent = (
            self.model.baseline_path(self.scenario.years),
            self.scenario.integration,
        )
        if self.tract is None or not extent:
            return baseline_path
        return baseline_path.evened(extent * (np.arange(len(self.model.positions)) != self.tract))

    @cached_property
    def _start(self) -> Counts:
        counts: Counts = self._baseline_path.counts[0].copy()
        if self.tract is not None:
            counts[1, self.tract] += self.arrivals
        return counts

    @cached_property
    def _shifts(self) -> Floats | None:
        draws = (self.scenario.draw_white, self.scenario.draw_minority)
        if self.tract is None or not any(draws):
            return None
        shifts = np.zeros_like(self.model.today)
        shifts[:, self.tract] = np.log1p(draws)
        return shifts
