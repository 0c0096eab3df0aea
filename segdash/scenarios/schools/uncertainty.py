"""How sure a school's outcome is. Every band and interval here holds eight cases in ten."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from segdash.arrays import Counts, Floats
from segdash.dynamics import Responses
from segdash.scenarios.doubt import CurveDoubt, Interval, PathDoubt, affordable_futures
from segdash.scenarios.history_basis import HistoryBasis
from segdash.scenarios.outlook import Band, Equilibrium
from segdash.scenarios.schools.coefficient_samples import response_samples, shift_samples
from segdash.scenarios.schools.outcome import Outcome

# Samples of the gap spread evenly over its range, so a few do as well as many taken at random.
_MOST_GAPS = 34


@lru_cache(maxsize=8)
def uncertainty(outcome: Outcome) -> "Uncertainty":
    """The doubt about an outcome: from its coefficients, and from the baseline's past errors."""
    return Uncertainty(outcome)


@dataclass(frozen=True, eq=False)
class Uncertainty:
    outcome: Outcome

    @property
    def known(self) -> bool:
        """Assumed responses have no error, so nothing can be said of theirs."""
        return self.outcome.basis.origin != "assumed"

    @property
    def curve(self) -> Band | None:
        return self._curve.band if self.known else None

    @property
    def tipping_point(self) -> Interval:
        """The tipping point nearest to today's share."""
        return self._curve.tipping_point

    @property
    def equilibria(self) -> dict[Equilibrium, Interval]:
        return self._curve.equilibria

    @property
    def school_path(self) -> Band:
        return self._paths.unit_path

    @property
    def schools(self) -> Band:
        """Every school's share, [year, school]."""
        return self._paths.every_path

    @cached_property
    def segregation(self) -> Band:
        outcome, path = self.outcome, self.outcome.segregation
        known = 0 if outcome.scenario.dynamics == "paper" else outcome.panel.period(outcome.year)
        return self._paths.index_path(path, np.diff(path.observed[: known + 1]))

    def chance_within(self, low: float, high: float) -> float:
        """The chance that the school's share lies in a range in the last year; NaN if unknown."""
        return self._paths.chance_within(low, high)

    def _samples(self, most: int | None = None) -> tuple[Responses, Floats]:
        outcome = self.outcome
        responses = response_samples(outcome.panel, outcome.basis)
        shifts = (
            shift_samples(outcome.market.file, outcome.scenario)[:most, :, None] * outcome.in_scope
        )
        return Responses(responses.slopes[:most], responses.knots), shifts

    @cached_property
    def _curve(self) -> CurveDoubt:
        outcome = self.outcome
        return CurveDoubt(
            outcome.own_curves(*self._samples()), outcome.outlook, outcome.scenario.band
        )

    @cached_property
    def _paths(self) -> PathDoubt:
        outcome = self.outcome
        sampled = self.known and (outcome.scenario.dynamics == "paper" or outcome.changed)
        futures = self._futures if sampled else None
        return PathDoubt(
            outcome.counts, outcome.reach, futures, outcome.unit, outcome.scenario.index
        )

    def _futures(self) -> Iterator[Counts]:
        outcome = self.outcome
        most = affordable_futures(len(outcome.city), len(outcome.years))
        if isinstance(outcome.basis, HistoryBasis):
            most = min(most, _MOST_GAPS)
        return outcome.run(*self._samples(most))
