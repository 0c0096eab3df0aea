"""The answer to a scenario. Each part is computed when it is first asked for."""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from segdash.arrays import Counts, Floats, Mask, ratio
from segdash.datasets import Dataset, Panel
from segdash.dynamics import City, Crossings, Demand, find_crossings, share_curves, simulate
from segdash.measures import INDICES
from segdash.scenarios.outlook import Outlook, Trajectory
from segdash.scenarios.schools import changes
from segdash.scenarios.schools.basis import Basis
from segdash.scenarios.schools.scenario import Scenario

USUAL_TURNOVER = {"projection": 1 / 6, "paper": 1.0}

observed_city = lru_cache(maxsize=64)(City.observed)


def evaluate(dataset: Dataset, scenario: Scenario | None = None) -> "Outcome":
    """The outcome of `scenario` in the dataset's schools; by default, of changing nothing."""
    return _outcome(dataset.require("schools"), (scenario or Scenario()).resolved(dataset))


@lru_cache(maxsize=24)
def _outcome(panel: Panel, scenario: Scenario) -> "Outcome":
    return Outcome(panel, scenario)


@dataclass(frozen=True, eq=False)
class Outcome:
    """A school and its city under one scenario. `baseline` is the same with nothing changed."""

    panel: Panel
    scenario: Scenario

    @property
    def year(self) -> int:
        assert self.scenario.year is not None
        return self.scenario.year

    @property
    def years(self) -> tuple[int, ...]:
        return tuple(range(self.year, self.year + self.scenario.years + 1))

    @property
    def position(self) -> int:
        """The school's place in the panel."""
        assert self.scenario.unit is not None
        return self.panel.position(self.scenario.unit)

    @property
    def name(self) -> str:
        return self.panel.units.names[self.position]

    @cached_property
    def city(self) -> City:
        return observed_city(self.panel, self.year)

    @cached_property
    def unit(self) -> int:
        """The school's place among those open this year."""
        unit = self.city.locate(self.position)
        assert unit is not None
        return unit

    @property
    def basis(self) -> Basis:
        return self.scenario.basis(self.panel)

    @property
    def turnover(self) -> float:
        asked = self.scenario.turnover
        return USUAL_TURNOVER[self.scenario.dynamics] if asked is None else asked

    @property
    def meaning(self) -> str:
        return changes.meaning_of(self.city, self.scenario)

    @cached_property
    def baseline(self) -> "Outcome":
        return _outcome(self.panel, self.scenario.unchanged())

    @cached_property
    def moves_the_curve(self) -> bool:
        return bool(self.local_shift.any() or self.response_change.any())

    @property
    def changed(self) -> bool:
        return self.moves_the_curve or self.turnover != self.baseline.turnover

    @cached_property
    def in_scope(self) -> Mask:
        return changes.in_scope(self.panel, self.city, self.scenario, self.unit)

    @cached_property
    def local_shift(self) -> Floats:
        return changes.local_shift(self.panel, self.scenario)

    @cached_property
    def response_change(self) -> Floats:
        return changes.response_change(self.panel, self.scenario)

    @cached_property
    def demand(self) -> Demand:
        shifts = self.local_shift[:, None] * self.in_scope
        return changes.changed_demand(
            self.city, self.basis.responses, self.response_change, shifts, self.meaning
        )

    @cached_property
    def outlook(self) -> Outlook:
        """The school's S(s) and equilibria."""
        return Outlook.of(self.city, self.demand, self.unit)

    @cached_property
    def crossings(self) -> Crossings:
        """The equilibria of every school open this year."""
        return find_crossings(share_curves(self.city, self.demand))

    @cached_property
    def counts(self) -> Counts:
        """The city from the scenario's year on: [year, group, school]."""
        return simulate(self.city, self.demand, self.turnover, self.scenario.years)

    @cached_property
    def school_path(self) -> Trajectory:
        """The school's share over time."""
        shares = [outcome._shares for outcome in (self.baseline, self)]
        return Trajectory(
            self.panel.years, self.panel.shares[:, self.position], self.years, *shares
        )

    @cached_property
    def segregation(self) -> Trajectory:
        """The scenario's index of the city's segregation over time."""
        observed = _observed_index(self.panel, self.scenario.index)
        return Trajectory(self.panel.years, observed, self.years, self.baseline._index, self._index)

    @cached_property
    def _shares(self) -> Floats:
        counts = self.counts[:, :, self.unit]
        return ratio(counts[:, 1], counts.sum(axis=1))

    @cached_property
    def _index(self) -> Floats:
        return INDICES[self.scenario.index](self.counts[:, 0], self.counts[:, 1])


@lru_cache(maxsize=32)
def _observed_index(panel: Panel, index: str) -> Floats:
    counts = np.where(panel.present[:, None], panel.counts, 0)
    return INDICES[index](counts[:, 0], counts[:, 1])
