"""Where a simulation starts: today's residents, valuations, responses and moving costs."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, TypeAlias

import numpy as np

from segdash.arrays import Counts, Floats, Shares, frozen
from segdash.errors import EstimationError
from segdash.models.sorting.costs import moving_costs, valuations
from segdash.models.sorting.published_values import CITATION, SETTING
from segdash.models.sorting.responses import ResponseMatrix
from segdash.panels import Flows, Units

Origin: TypeAlias = Literal["estimated", "calibrated"]
ResponsesOrigin: TypeAlias = Literal["estimated", "accumulated", "history", "published", "assumed"]


@dataclass(frozen=True, eq=False)
class SortingCity:
    """`counts` and `valuations` are [group, unit], and the valuations held at the shares `anchor`.
    `outside`, the outside option's valuation, and `moving_cost` have an entry per group.

    `origin` says whether valuations and costs were estimated from flows or calibrated to counts.
    Borrowed responses are `strength` times the published ones, and `scale_borrowed` says that
    the history which set it is that of other places.
    """

    origin: Origin
    groups: tuple[str, ...]
    year: int
    periods_a_year: int
    units: Units = field(repr=False)
    counts: Counts = field(repr=False)
    anchor: Shares = field(repr=False)
    valuations: Floats = field(repr=False)
    outside: Floats = field(repr=False)
    moving_cost: Floats = field(repr=False)
    responses: ResponseMatrix = field(repr=False)
    responses_origin: ResponsesOrigin = "assumed"
    notes: tuple[str, ...] = field(default=(), repr=False)
    strength: float = 1.0
    scale_borrowed: bool = False

    def __post_init__(self) -> None:
        for values in (self.counts, self.anchor, self.valuations, self.outside, self.moving_cost):
            frozen(values)

    @property
    def borrowed(self) -> bool:
        return self.responses_origin in ("history", "published")

    @property
    def basis(self) -> str:
        """Where the numbers behind a simulation come from."""
        costs = {
            "estimated": "Places’ appeal and moving costs are estimated from the flows",
            "calibrated": f"Places’ appeal and moving costs are calibrated to {self.year}’s counts",
        }
        responses = {
            "estimated": "the one-period estimates",
            "accumulated": "the accumulated estimates",
            "published": f"borrowed from {CITATION}, for {SETTING}",
            "history": f"borrowed from {CITATION}, for {SETTING}, and scaled to history",
            "assumed": "assumed",
        }
        return f"{costs[self.origin]}; the responses are {responses[self.responses_origin]}."

    def with_strength(self, strength: float, note: str = "") -> "SortingCity":
        """The same city with its borrowed responses multiplied by `strength`. `note` says why."""
        own = self.responses
        responses = replace(own, beta=own.beta * strength, se=own.se * strength)
        notes = (note or f"The borrowed responses are scaled to {strength:.0%}, by assumption.",)
        return replace(
            self, responses=responses, notes=notes + self.notes, strength=self.strength * strength
        )

    @cached_property
    def overexplained(self) -> tuple[str, ...]:
        """The groups whose valuations vary more once the responses are taken out of them.

        Such responses are too large for this city, and taking them out reverses its pattern.
        """
        found = []
        rest = self.valuations - self.responses.simulated @ self.anchor[1:]
        for group, whole, left in zip(self.groups, self.valuations, rest, strict=True):
            if left[np.isfinite(left)].var() > whole[np.isfinite(whole)].var():
                found.append(group)
        return tuple(found)


def estimated_city(flows: Flows, responses: ResponseMatrix) -> SortingCity:
    """The city in its last period, with each group's latest moving cost.

    Valuations come from the last year's inflows together, where the paper takes the last month's:
    chance in one month's handful of moves would be simulated as a lasting attraction.
    """
    if len(flows.periods) < 2:
        raise EstimationError("Too few periods: a moving cost needs two. Add periods.")
    costs = moving_costs(flows).value
    for group, row in zip(flows.groups, costs, strict=True):
        if np.isnan(row).all():
            raise EstimationError(
                f'No moving cost can be found for "{group}": nobody in it moved, or nobody stayed. '
                "Check its stayers, or merge it with another group."
            )
    window = slice(-flows.periods_a_year, None)
    lived_in = flows.counts[-1].sum(axis=0) > 0
    with np.errstate(divide="ignore"):
        outside = np.log(flows.outside[window].sum(axis=0))
    return SortingCity(
        origin="estimated",
        groups=flows.groups,
        year=flows.years[-1],
        periods_a_year=flows.periods_a_year,
        units=flows.units.take(np.flatnonzero(lived_in)),
        counts=flows.counts[-1].compress(lived_in, axis=1),
        anchor=flows.shares[window].mean(axis=0).compress(lived_in, axis=1),
        valuations=valuations(flows.inflows[window].sum(axis=0)).compress(lived_in, axis=1),
        outside=outside,
        moving_cost=np.array([row[np.isfinite(row)][-1] for row in costs]),
        responses=responses,
    )
