"""The answer to a scenario. Each part is computed when it is first asked for."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from segdash.arrays import Counts, Floats, Mask, ratio
from segdash.dynamics import City, Crossings, Demand, Responses, find_crossings, share_curves
from segdash.dynamics.policies import Rules
from segdash.dynamics.simulation import Year, follow
from segdash.measures import INDICES
from segdash.models.schools.basis import Basis
from segdash.panels import Dataset, Panel, Units
from segdash.scenarios.outlook import Outlook, Trajectory
from segdash.scenarios.schools import baselines, changes, policies
from segdash.scenarios.schools.scenario import WIDE_OPEN, Scenario


def evaluate(dataset: Dataset, scenario: Scenario | None = None) -> "Outcome":
    """The outcome of `scenario` in the dataset's schools; by default, of changing nothing."""
    return _outcome(dataset.require("schools"), (scenario or Scenario()).resolved(dataset).plain())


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

    @cached_property
    def city(self) -> City:
        return baselines.observed_city(self.panel, self.year)

    @property
    def units(self) -> Units:
        """The schools open this year, in the order of `city`."""
        return baselines.open_units(self.panel, self.year)

    @property
    def unit(self) -> int:
        """The school's place in `units`."""
        return self.units.positions[self.scenario.unit or ""]

    @property
    def partner(self) -> int | None:
        return self.units.positions.get(self.scenario.partner or "")

    @property
    def name(self) -> str:
        return self.units.names[self.unit]

    @property
    def basis(self) -> Basis:
        return self.scenario.basis(self.panel)

    @property
    def turnover(self) -> float:
        asked = self.scenario.turnover
        return baselines.USUAL_TURNOVER[self.scenario.dynamics] if asked is None else asked

    @property
    def meaning(self) -> str:
        return changes.meaning_of(self.city, self.scenario)

    @property
    def baseline(self) -> "Outcome":
        return _outcome(self.panel, self._unchanged)

    @cached_property
    def _unchanged(self) -> Scenario:
        return self.scenario.unchanged()

    @cached_property
    def moves_the_curve(self) -> bool:
        reshaped = self.scenario.band != WIDE_OPEN or self.partner is not None
        return bool(reshaped or self.local_shift.any() or self.response_change.any())

    @property
    def changed(self) -> bool:
        paced = self.turnover != baselines.USUAL_TURNOVER[self.scenario.dynamics]
        return self.moves_the_curve or self.scenario.has_policy or paced

    @cached_property
    def in_scope(self) -> Mask:
        return changes.in_scope(self.units, self.scenario.scope, self.unit)

    @cached_property
    def local_shift(self) -> Floats:
        return changes.local_shift(self.panel, self.scenario)

    @cached_property
    def response_change(self) -> Floats:
        return changes.response_change(self.panel, self.scenario)

    @cached_property
    def rules(self) -> Rules | None:
        if not self.scenario.has_policy:
            return None
        return policies.all_rules(
            self.scenario, self.city, self.units, self.unit, self.partner, self.in_scope
        )

    @cached_property
    def curve_city(self) -> City:
        """The city in which the school's curve is drawn: with a partner, the two are one."""
        return (
            self.city
            if self.partner is None
            else policies.pooled(self.city, (self.unit, self.partner))
        )

    def demand_given(self, responses: Responses, shifts: Floats | float) -> Demand:
        """The scenario's demand, were these the baseline responses and the schools' shifts."""
        return changes.changed_demand(
            self.city, responses, self.response_change, shifts, self.meaning
        )

    @cached_property
    def shifts(self) -> Floats:
        return self.local_shift[:, None] * self.in_scope

    @cached_property
    def demand(self) -> Demand:
        return self.demand_given(self.basis.responses, self.shifts)

    @cached_property
    def outlook(self) -> Outlook:
        """The school's S(s) and equilibria, while all the scenario's changes hold."""
        free = Outlook.of(self.curve_city, self.demand, self.unit)
        return free if self.scenario.band == WIDE_OPEN else free.within(*self.scenario.band)

    @cached_property
    def crossings(self) -> Crossings:
        """The equilibria of every school open this year, as demand alone would have them."""
        return find_crossings(share_curves(self.city, self.demand))

    def run(self, responses: Responses, shifts: Floats) -> Iterator[Counts]:
        """The city in each year after today, given those two; either may hold many draws."""
        scenario = self.scenario
        demands = [self.demand_given(responses, each) for each in (0.0, shifts)]
        plan = [
            Year(
                demands[policies.in_force(scenario.draw_years, year)],
                self.rules and policies.rules_in(year, scenario, self.rules),
            )
            for year in self.years[1:]
        ]
        baseline = None
        if scenario.dynamics == "projection":
            baseline = baselines.projected(self.panel, self.year, scenario.years)
        for year, counts in zip(
            plan, follow(self.city, plan, self.turnover, baseline, responses), strict=True
        ):
            merged = year.rules and year.rules.paired and scenario.partnership == "merge"
            yield _merged(counts, self.unit, self.partner) if merged else counts

    @cached_property
    def counts(self) -> Counts:
        """The city from the scenario's year on: [year, group, school]."""
        if self.scenario.dynamics == "projection" and not self.changed:
            return baselines.projected(self.panel, self.year, self.scenario.years).counts
        return np.array([self.city.counts, *self.run(self.basis.responses, self.shifts)])

    @cached_property
    def school_path(self) -> Trajectory:
        """The school's share over time."""
        observed = self.panel.shares[:, self.city.positions[self.unit]]
        return Trajectory(
            self.panel.years, observed, self.years, self.baseline._shares, self._shares
        )

    @cached_property
    def segregation(self) -> Trajectory:
        """The scenario's index of the city's segregation over time."""
        observed = baselines.observed_index(self.panel, self.scenario.index)
        return Trajectory(self.panel.years, observed, self.years, self.baseline._index, self._index)

    @cached_property
    def _shares(self) -> Floats:
        counts = self.counts[:, :, self.unit]
        return ratio(counts[:, 1], counts.sum(axis=1))

    @cached_property
    def _index(self) -> Floats:
        return INDICES[self.scenario.index](self.counts[:, 0], self.counts[:, 1])


def _merged(counts: Counts, unit: int, partner: int | None) -> Counts:
    """A merger is a pairing whose students are all counted at one school."""
    counts = counts.copy()
    counts[..., unit] += counts[..., partner]
    counts[..., partner] = 0
    return counts
