"""A school's outcome under the history model, in which the curve and the path are one."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from segdash.arrays import Counts, Floats
from segdash.dynamics import Curves, Responses
from segdash.dynamics.curves import curves_through
from segdash.dynamics.history_step import Changes, Feedback, ScenarioRun, Step
from segdash.scenarios.history_basis import HistoryBasis, history_basis
from segdash.scenarios.market_model import MarketModel, market_model
from segdash.scenarios.schools.outcome import Outcome


@dataclass(frozen=True, eq=False)
class HistoryOutcome(Outcome):
    """`panel` holds the schools of this one's market."""

    @cached_property
    def model(self) -> MarketModel:
        return market_model(self.market, self.year)

    @property
    def basis(self) -> HistoryBasis:
        return history_basis(self.model)

    @property
    def usual_turnover(self) -> float:
        return self.model.constants.turnover

    @property
    def stands_still(self) -> bool:
        return self.model.is_flat

    @property
    def half_width(self) -> Floats:
        return self.model.half_width(self.scenario.years)

    @property
    def gap(self) -> float:
        """The scenario's gap between the groups' responses."""
        return self.basis.gap.gap + self.gap_change

    @cached_property
    def counts(self) -> Counts:
        if not self.changed:
            return self.model.baseline_path(self.scenario.years).counts[: len(self.years)]
        return np.array([self.city.counts, *self._as_counted(step.counts for step in self._steps)])

    def own_curves(self, responses: Responses, shifts: Floats) -> Curves:
        return self._curves_of_school(_gaps(responses), self.gap_change, shifts)

    def _every_curve(self) -> Curves:
        scenario_run = self._scenario_run(self.basis.gap.gap, self.gap_change)
        entering = scenario_run.first_entrants(self.shifts)
        return curves_through(self.city.shares, entering, self.gap, self.turnover)

    @cached_property
    def _steps(self) -> list[Step]:
        scenario_run = self._scenario_run(_gaps(self.basis.responses), self.gap_change)
        return list(scenario_run.steps(self._yearly(self.shifts)))

    def curve_in(self, ahead: int) -> Curves:
        """The one that gave that year's entrants. With a partner, the two schools are one."""
        step, rules = self._steps[ahead - 1], self.plan[ahead - 1][1]
        both = list(rules.paired[0]) if rules and rules.paired else [self.unit]
        seen, entering = (
            np.average(each[both], weights=self.city.counts[:, both].sum(axis=0))
            for each in (step.seen, step.entering)
        )
        return curves_through(seen, entering, self.gap, self.turnover)

    def _yearly(self, shifts: Floats) -> list[Changes]:
        moving = shifts if shifts.any() else None
        return [Changes(moving if drawn else None, rules) for drawn, rules in self.plan]

    def _follow(self, responses: Responses, shifts: Floats) -> Iterator[Counts]:
        gaps = _gaps(responses)
        # Samples of the gap may differ from the first year on, and so may those of the shifts.
        samples = np.broadcast_shapes(np.shape(gaps)[:-1], shifts.shape[:-2])
        for counts in self._scenario_run(gaps, self.gap_change).follow(self._yearly(shifts)):
            yield np.broadcast_to(counts, (*samples, *counts.shape[-2:])) if samples else counts

    @property
    def gap_change(self) -> float:
        return float(self.response_change[1] - self.response_change[0])

    def _scenario_run(self, gaps: Floats | float, change: Floats | float) -> ScenarioRun:
        feedback = Feedback(gaps, change, anew=self.meaning == "change")
        baseline_path = self.model.baseline_path(self.scenario.years)
        return ScenarioRun(baseline_path, self.city.counts, feedback, self.turnover)

    def _curves_of_school(
        self, gaps: Floats | float, change: Floats | float, shifts: Floats
    ) -> Curves:
        """The school's curve at each gap, from the same entrants. A partner is pooled in."""
        both = [self.unit] if self.partner is None else [self.unit, self.partner]
        moving = shifts if shifts.any() else None
        entering = self._scenario_run(0.0, change).first_entrants(moving)[..., both]
        pooled = np.average(entering, axis=-1, weights=self.city.counts[:, both].sum(axis=0))
        share = self.curve_city.shares[self.unit]
        return curves_through(share, pooled, np.ravel(gaps + change), self.turnover)


def _gaps(responses: Responses) -> Floats:
    """The second group's response less the first group's, [..., 1]."""
    return responses.slopes[..., 1, :] - responses.slopes[..., 0, :]
