"""The answer to a tract's scenario. Each part is computed when it is first asked for.

A tract has two thresholds. Its `tipping_point` is Blair's: the share at which white residents leave
fastest. Its `outlook` holds the crossings of S(s), of which an unstable one is its dividing point.
"""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from segdash.arrays import Counts, Floats, Shares, ratio
from segdash.dynamics import City, Demand, Responses, simulate
from segdash.measures import INDICES
from segdash.models.tracts import ExitFunction, Method, MetroFit
from segdash.panels import Dataset, Panel
from segdash.scenarios.outlook import Outlook, Trajectory
from segdash.scenarios.schools.changes import changed_demand
from segdash.scenarios.tracts import changes
from segdash.scenarios.tracts.exit_curve import ExitCurve, loss_rate
from segdash.scenarios.tracts.places import ASSUMED_HOUSEHOLD_SIZE, Place, place_of
from segdash.scenarios.tracts.scenario import TractScenario


def evaluate_tract(dataset: Dataset, scenario: TractScenario | None = None) -> "TractOutcome":
    """The outcome of `scenario` in the dataset's tracts; by default, of changing nothing."""
    return _outcome(dataset.require("tracts"), (scenario or TractScenario()).resolved(dataset))


@lru_cache(maxsize=24)
def _outcome(panel: Panel, scenario: TractScenario) -> "TractOutcome":
    return TractOutcome(panel, scenario)


@dataclass(frozen=True, eq=False)
class TractOutcome:
    """A tract and its metro under one scenario. `baseline` is the same with nothing changed."""

    panel: Panel
    scenario: TractScenario

    @cached_property
    def place(self) -> Place:
        assert self.scenario.metro is not None
        assert self.scenario.year is not None
        return place_of(self.panel, self.scenario.metro, self.scenario.year)

    @cached_property
    def unit(self) -> int:
        """The tract's place among those of its metro that are inhabited."""
        assert self.scenario.unit is not None
        return self.place.units.positions[self.scenario.unit]

    @property
    def name(self) -> str:
        return self.place.units.names[self.unit]

    @cached_property
    def baseline(self) -> "TractOutcome":
        return _outcome(self.panel, self.scenario.unchanged())

    @property
    def fit(self) -> MetroFit:
        return self.place.fit.same_size if self.scenario.size == "adjusted" else self.place.fit

    @cached_property
    def fitted(self) -> int | None:
        """The tract's place in `fit`, unless it has one group only."""
        found = np.flatnonzero(self.place.fitted == self.unit)
        return int(found[0]) if len(found) else None

    @property
    def method(self) -> Method:
        """That asked for, unless the metro is too small for eq. 18."""
        return "linear" if self.fit.inverse_map is None else self.scenario.method

    @property
    def usual_responses(self) -> Floats:
        """Eq. 17 gives only the gap between the groups, which is assumed to split equally."""
        return np.array([self.fit.preference / 2, -self.fit.preference / 2])

    @cached_property
    def responses(self) -> Floats:
        asked = (self.scenario.response_white, self.scenario.response_minority)
        pairs = zip(asked, self.usual_responses, strict=True)
        return np.array([old if new is None else new for new, old in pairs])

    @property
    def responses_changed(self) -> bool:
        return not np.array_equal(self.responses, self.usual_responses)

    @property
    def preference(self) -> float:
        return float(self.responses[0] - self.responses[1])

    @property
    def meaning(self) -> str:
        return self.scenario.meaning or ("change" if self.place.city.at_rest else "estimate")

    @property
    def arrivals(self) -> float:
        """The residents of the households placed here."""
        return self.scenario.households * (self.place.household_size or ASSUMED_HOUSEHOLD_SIZE)

    @property
    def share(self) -> float:
        """The tract's share once those households have arrived."""
        white, minority = self.place.city.counts[:, self.unit]
        return float((minority + self.arrivals) / (white + minority + self.arrivals))

    @cached_property
    def tipping_points(self) -> Shares:
        """Of each inhabited tract in the metro: unclipped, and NaN where there is none."""
        points = np.full(len(self.place.city), np.nan)
        points[self.place.fitted] = self._convert(self._exits.tolerance())
        return points

    @cached_property
    def exit_curve(self) -> ExitCurve | None:
        if self.fitted is None:
            return None
        tract = np.array([self.fitted])
        tolerance = self._exits.tolerance(tract)
        point = float(self._convert(tolerance)[self.fitted])
        today = float(self.place.city.shares[self.unit])
        return ExitCurve.of(
            self._exits,
            tract,
            around=float(self.fit.points.tolerance[self.fitted]),
            tolerance=float(tolerance[0]),
            tipping_point=point,
            loss=(self.share - today) * loss_rate(tolerance[0], point - today, self.preference),
        )

    @property
    def tipping_point(self) -> float | None:
        """The share at which white exit is fastest. It may lie outside 0 to 1."""
        return self.exit_curve.tipping_point if self.exit_curve else None

    @cached_property
    def outlook(self) -> Outlook:
        """The tract's S(s) and equilibria. Placing households moves it along the curve."""
        return replace(Outlook.of(self._city, self._demand, self.unit), share=self.share)

    @cached_property
    def counts(self) -> Counts:
        """The metro from the census on: [year, group, tract]."""
        city, demand = changes.placed(self._city, self._demand, self.unit, self.arrivals)
        return simulate(city, demand, self.scenario.turnover, self.scenario.years)

    @cached_property
    def tract_path(self) -> Trajectory:
        """The tract's share over time."""
        observed = self.place.panel.shares[:, self.place.city.positions[self.unit]]
        return self._trajectory(observed, self.baseline._shares, self._shares)

    @cached_property
    def segregation(self) -> Trajectory:
        """The scenario's index of the metro's segregation over time."""
        observed = self.place.observed_index(self.scenario.index)
        return self._trajectory(observed, self.baseline._index, self._index)

    @cached_property
    def _exits(self) -> ExitFunction:
        return changes.changed_exits(self.fit, self.fitted, self.scenario)

    @cached_property
    def _city(self) -> City:
        return changes.integrated_around(self.place.city, self.unit, self.scenario.integration)

    @cached_property
    def _demand(self) -> Demand:
        shifts = np.zeros_like(self._city.counts)
        shifts[:, self.unit] = np.log1p([self.scenario.draw_white, self.scenario.draw_minority])
        usual = self.usual_responses
        return changed_demand(
            self._city, Responses.linear(*usual), self.responses - usual, shifts, self.meaning
        )

    @cached_property
    def _shares(self) -> Shares:
        counts = self.counts[:, :, self.unit]
        return ratio(counts[:, 1], counts.sum(axis=1))

    @cached_property
    def _index(self) -> Floats:
        return INDICES[self.scenario.index](self.counts[:, 0], self.counts[:, 1])

    def _convert(self, tolerance: Floats) -> Shares:
        points = self.fit.convert(tolerance, self.preference)
        return points.linear if self.method == "linear" else points.inverse

    def _trajectory(self, observed: Floats, baseline: Floats, scenario: Floats) -> Trajectory:
        years = tuple(range(self.place.year, self.place.year + self.scenario.years + 1))
        return Trajectory(self.panel.years, observed, years, baseline, scenario)
