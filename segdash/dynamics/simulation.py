"""A scenario run forward: changes that start and stop, rules, and a baseline to build on.

With a projected baseline, families answer to how far each unit's mix is from that baseline, and
what the model does not explain of each year's change is carried over unchanged. So a scenario that
changes nothing follows the baseline exactly, and any effect comes from the model's responses.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from segdash.arrays import Counts, Floats
from segdash.dynamics.city import City
from segdash.dynamics.demand import Demand, Responses
from segdash.dynamics.policies import Rules, enforce
from segdash.dynamics.yearly_step import attraction, step

MOST_GROWTH = 2.0
"""How many times its projected size a unit is assumed to have room for."""


@dataclass(frozen=True, eq=False)
class Baseline:
    """Projected `counts` [year, group, unit], which hold at the usual `turnover`."""

    counts: Counts
    turnover: float

    @cached_property
    def shares(self) -> Floats:
        return self.counts[:, 1] / (self.counts[:, 0] + self.counts[:, 1])

    @cached_property
    def room(self) -> Counts:
        """The most that each unit can hold. With no limit, one could draw a city's whole group."""
        sizes: Counts = np.maximum(self.counts, 0.5).sum(axis=1)
        return MOST_GROWTH * sizes

    @cached_property
    def log_demand(self) -> Floats:
        """Never less than half a student's, so that a group that is absent can still be drawn."""
        return np.log(np.maximum(self.counts, 0.5))

    @cached_property
    def unexplained(self) -> Floats:
        """The factor from each year's step to the next year's baseline, half a student added."""
        resting = step(
            self.counts[:-1], self.log_demand[:-1], Responses.linear(0, 0), self.turnover
        )
        return (self.counts[1:] + 0.5) / (resting + 0.5)


@dataclass(frozen=True, eq=False)
class Year:
    """What holds in one year to come."""

    demand: Demand
    rules: Rules | None = None


def follow(
    city: City,
    plan: Sequence[Year],
    turnover: float,
    baseline: Baseline | None = None,
    usual: Responses | None = None,
) -> Iterator[Counts]:
    """The city in each year of `plan`, [..., group, unit].

    Without a `baseline` these are the paper's dynamics. With one, `usual` holds the responses
    under which the baseline came about.
    """
    counts = city.counts
    for ahead, year in enumerate(plan):
        if baseline is None or usual is None:
            following = step(counts, attraction(city, year.demand), year.demand.responses, turnover)
        else:
            constant = _anchored(city, year.demand, baseline, usual, ahead)
            chosen = step(counts, constant, year.demand.responses, turnover, baseline.room[ahead])
            following = _carried(chosen, baseline, turnover, ahead)
        if year.rules:
            staying = np.minimum((1 - turnover) * counts, following)
            following = enforce(year.rules, staying, following - staying)
        yield following
        counts = following
        if year.rules and (closed := year.rules.emptied):
            # An empty unit has no share. Its families are taken to be those it would have had.
            usual_mix = city.counts if baseline is None else baseline.counts[ahead + 1]
            counts = following.copy()
            counts[..., closed] = usual_mix[:, closed] * 1e-12


def _anchored(
    city: City, demand: Demand, baseline: Baseline, usual: Responses, ahead: int
) -> Floats:
    """Eq. 4's constant, such that the usual responses keep a unit on its baseline."""
    constant: Floats = (
        baseline.log_demand[ahead] - usual.appeal(baseline.shares[ahead]) + demand.shifts
    )
    if demand.responses is not usual:
        change = Responses(demand.responses.slopes - usual.slopes, usual.knots)
        constant = constant - change.appeal(city.earlier_shares)
    return constant


def _carried(counts: Counts, baseline: Baseline, turnover: float, ahead: int) -> Counts:
    """Units drift apart at the pace of turnover, while each group's total keeps to its trend."""
    factor = baseline.unexplained[ahead]
    if turnover != baseline.turnover:
        factor = factor ** (turnover / baseline.turnover)
    carried: Counts = np.maximum(counts * factor + (factor - 1) / 2, 0)
    totals = baseline.counts[ahead + 1].sum(axis=-1, keepdims=True)
    carried *= totals / np.maximum(carried.sum(axis=-1, keepdims=True), 1e-9)
    return carried
