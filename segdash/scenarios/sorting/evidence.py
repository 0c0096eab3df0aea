"""What a dataset's flows show before anything is simulated: the paper's tables and checks."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Self

import numpy as np
from pydantic import Field

from segdash.arrays import Floats, Indices
from segdash.errors import EstimationError, ScenarioError
from segdash.inference import Coefficient
from segdash.models.sorting import MovingCosts, ResponseMatrix, SortingEstimates, moving_costs
from segdash.models.sorting.city import estimated_city
from segdash.models.sorting.estimation import MAX_LAGS
from segdash.models.sorting.summary import misfit_notes
from segdash.panels import Dataset, Flows
from segdash.scenarios.links import Linked
from segdash.scenarios.sorting.outcome import estimate_sorting, flows_of


class SortingSpecification(Linked):
    """`lags` is that of `estimate_sorting`, and `neighborhood` the id of one whose mix to draw."""

    lags: int | None = Field(default=None, ge=1, le=MAX_LAGS)
    neighborhood: str | None = None

    def resolved(self, dataset: Dataset) -> Self:
        if self.neighborhood and self.neighborhood not in flows_of(dataset).units.positions:
            raise ScenarioError(
                f'There is no neighborhood "{self.neighborhood[:60]}" here. Choose another.'
            )
        return self


@dataclass(frozen=True, eq=False)
class Evidence:
    """What the flows show. If only moving costs can be estimated, `refusal` says why."""

    flows: Flows
    costs: MovingCosts
    estimates: SortingEstimates | None
    refusal: str = ""

    @cached_property
    def misfit(self) -> str:
        """Why the estimated model does not fit the flows, or "" if it does."""
        if self.estimates is None or np.isnan(self.costs.value).all(axis=1).any():
            return ""
        return "".join(misfit_notes(estimated_city(self.flows, self.estimates.iv), self.flows))

    @cached_property
    def deeper_lags(self) -> dict[int, ResponseMatrix]:
        return self.estimates.deeper_lags() if self.estimates else {}

    def by_depth(self, group: str, share: str) -> dict[int, Coefficient]:
        """One response, at each lag of the instrument that identifies it."""
        fits = self.deeper_lags.items()
        return {depth: fit[group, share] for depth, fit in fits if share not in fit.unidentified}

    def drifting(self, group: str) -> list[str]:
        """The shares to which a response's 95% interval, at some deeper lag, misses the first."""
        found = []
        for share in self.flows.groups[1:]:
            spans = [effect.interval() for effect in self.by_depth(group, share).values()]
            if any(low > spans[0][1] or high < spans[0][0] for low, high in spans[1:]):
                found.append(share)
        return found

    @cached_property
    def changes(self) -> Floats:
        """Each group's share in the last period less that in the first, [group, unit]."""
        lived_in = self.flows.counts[[0, -1]].any(axis=1).all(axis=0)
        return np.asarray((self.flows.shares[-1] - self.flows.shares[0]) * lived_in)

    @cached_property
    def most_changed(self) -> Indices:
        """The neighborhoods, from that whose mix changed most."""
        return np.argsort(-np.abs(self.changes).sum(axis=0), kind="stable")


@lru_cache(maxsize=8)
def evidence_of(dataset: Dataset, lags: int | None, /) -> Evidence:
    flows = flows_of(dataset)
    if len(flows.periods) < 2:
        raise EstimationError("Too few periods: a moving cost needs two. Add periods.")
    try:
        estimates = estimate_sorting(dataset, lags)
    except EstimationError as error:
        return Evidence(flows, moving_costs(flows), None, str(error))
    return Evidence(flows, estimates.moving_cost, estimates)
