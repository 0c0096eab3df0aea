"""The answer to a tract's scenario. Each part is computed when it is first asked for.

A tract has two thresholds. Its `tipping_point` is Blair's: the share at which white residents leave
fastest. Its `outlook` holds the crossings of S(s), of which an unstable one is its dividing point.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from segdash.arrays import Counts, Floats, Shares, ratio
from segdash.dynamics import City, Curves, Demand, Responses, share_curves, simulate
from segdash.dynamics.demand import changed_demand
from segdash.measures import INDICES
from segdash.models.tracts import ExitFunction, Method, MetroFit, Variant
from segdash.panels import Panel
from segdash.scenarios.baselines import observed_index
from segdash.scenarios.outlook import Band, Outlook, Trajectory
from segdash.scenarios.path_tables import Paths
from segdash.scenarios.tracts import changes
from segdash.scenarios.tracts.exit_curve import ExitCurve, loss_rate
from segdash.scenarios.tracts.places import (
    ASSUMED_HOUSEHOLD_SIZE,
    Place,
    open_metros,
    papers_responses,
    place_of,
)
from segdash.scenarios.tracts.scenario import USUAL_TURNOVER, TractScenario


def shared_outcome(
    kind: Callable[..., "TractOutcome"], panel: Panel, scenario: TractScenario, /
) -> "TractOutcome":
    return _kept(kind, panel, scenario, *scenario.given(scenario.written_out))


@lru_cache(maxsize=24)
def _kept(
    kind: Callable[..., "TractOutcome"], panel: Panel, scenario: TractScenario, /, *_: str
) -> "TractOutcome":
    """The keys that a link writes out are told apart too, or an outcome's link could lose them."""
    return kind(panel, scenario)


@dataclass(frozen=True, eq=False)
class TractOutcome:
    """A tract and its metro under one scenario, as `evaluate_tract` returns it.

    This class has the paper's curve and dynamics, and a subclass has those of the history model.

    Attributes
    ----------
    panel, scenario : Panel, TractScenario
        The tracts, and the scenario with its defaults filled in.
    baseline : TractOutcome
        The same tract with nothing changed.
    share : float
        The tract's minority share, once any households have been placed.
    tipping_point : float or None
        The share at which white residents leave fastest. It may lie outside 0 to 1.
    outlook, tract_path, segregation : Outlook, Trajectory, Trajectory
        The tract's curve, its share over time, and the metro's index, as in `Outcome`.

    Examples
    --------
    >>> city = segdash.load("demo")
    >>> print(f"{segdash.evaluate_tract(city).share:.2f}")
    0.62
    """

    panel: Panel
    scenario: TractScenario

    @cached_property
    def place(self) -> Place:
        assert self.scenario.metro is not None
        assert self.scenario.year is not None
        return place_of(self.panel, self.scenario.metro, self.scenario.year)

    @cached_property
    def unit(self) -> int:
        """The tract's position among its metro's inhabited tracts."""
        assert self.scenario.unit is not None
        return self.place.units.positions[self.scenario.unit]

    @property
    def name(self) -> str:
        return self.place.units.names[self.unit]

    @property
    def baseline(self) -> "TractOutcome":
        """The outcome with no change. Holding it here would keep it alive past the cache."""
        return self.shared(self.scenario.unchanged())

    def shared(self, scenario: TractScenario) -> "TractOutcome":
        """The outcome of another scenario in the same model, kept for whoever asks again."""
        kind: Callable[..., TractOutcome] = type(self)
        return shared_outcome(kind, self.panel, scenario)

    @property
    def fit(self) -> MetroFit:
        return self.scenario.variant.fit(self.place.fit)

    @cached_property
    def fitted(self) -> int | None:
        """The tract's position in `fit`; None if the tract has only one group."""
        found = np.flatnonzero(self.place.fitted == self.unit)
        return int(found[0]) if len(found) else None

    @property
    def method(self) -> Method:
        """The method asked for, or the linear one if the metro is too small for eq. 18."""
        return "linear" if self.fit.inverse_map is None else self.scenario.method

    @property
    def variant(self) -> Variant:
        return self.scenario.variant._replace(method=self.method)

    @property
    def usual_responses(self) -> Floats:
        return papers_responses(self.scenario.responses, self.fit)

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
        """Each inhabited tract's tipping point, unclipped; NaN where there is none."""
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
        return Outlook.on(self._curve, self.share)

    def outlook_in(self, ahead: int) -> Outlook:
        """The tract's S(s) so many years ahead."""
        return Outlook.on(self.curve_in(ahead), float(self._shares[ahead]))

    def curve_in(self, ahead: int) -> Curves:
        """The paper's does not drift."""
        return self._curve

    def under(self, scenario: TractScenario) -> "TractOutcome":
        """The same, for a trial that is not worth keeping."""
        return replace(self, scenario=scenario)

    @property
    def turnover(self) -> float:
        return self.scenario.turnover

    @property
    def follows_its_curve(self) -> bool:
        return self.scenario.dynamics == "curve"

    @property
    def changed(self) -> bool:
        paced = self.scenario.turnover != USUAL_TURNOVER
        return self.scenario.is_local or self.responses_changed or paced

    @property
    def papers_outlook(self) -> Outlook:
        """The tract's by eq. 17's responses, with nothing changed."""
        return self.baseline._by_the_paper

    @cached_property
    def _by_the_paper(self) -> Outlook:
        responses = Responses.linear(*papers_responses("estimated", self.fit))
        return Outlook.of(self.place.city, Demand(responses), self.unit)

    @cached_property
    def counts(self) -> Counts:
        """The metro from the census on: [year, group, tract]."""
        city, demand = changes.placed(self._city, self._demand, self.unit, self.arrivals)
        return simulate(city, demand, self.scenario.turnover, self.scenario.years)

    @cached_property
    def tract_path(self) -> Trajectory:
        """The tract's share over time."""
        observed = self.panel.shares[:, self.panel.position(self.scenario.unit or "")]
        return self._trajectory(observed, self.baseline._shares, self._shares)

    @cached_property
    def segregation(self) -> Trajectory:
        """The scenario's index of the metro's segregation over time."""
        observed = observed_index(self._among, self.scenario.index)
        return self._trajectory(observed, self.baseline._index, self._index)

    @property
    def paths(self) -> Paths:
        """Nothing is known of the error of the paper's dynamics."""
        unknown = np.full(self.counts[:, 0].shape, np.nan)
        name = self.place.name if len(open_metros(self.panel)) > 1 else ""
        years = self.tract_path.years
        own = (self.unit, self._shares) if self.follows_its_curve else None
        ids = self.place.units.ids
        return Paths(name, ids, years, self.counts, lambda: Band(unknown, unknown), own=own)

    @property
    def _among(self) -> Panel:
        """The tracts that `counts` follows."""
        return self.place.panel

    @property
    def _tract(self) -> int:
        """This one's place in `counts`."""
        return self.unit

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
    def _curve(self) -> Curves:
        return share_curves(self._city, self._demand, self.unit)

    @cached_property
    def _shares(self) -> Shares:
        if self.follows_its_curve:
            path = [np.array([self.share])]
            for _ in range(self.scenario.years):
                path.append(path[-1] + self.scenario.turnover * (self._curve(path[-1]) - path[-1]))
            return np.concatenate(path)
        counts = self.counts[:, :, self._tract]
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
