"""The answer to a scenario. Each part is computed when it is first asked for."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property, lru_cache, partial

import numpy as np

from segdash.arrays import Counts, Floats, Mask, Shares, ratio
from segdash.dynamics import (
    City,
    Crossings,
    Curves,
    Demand,
    Responses,
    find_crossings,
    share_curves,
)
from segdash.dynamics.demand import changed_demand
from segdash.dynamics.policies import Rules
from segdash.dynamics.simulation import Year, follow
from segdash.measures import INDICES
from segdash.models.schools.basis import Basis
from segdash.panels import Panel, Units
from segdash.scenarios import baselines
from segdash.scenarios.actions.kinds import Combine, Draw, Years
from segdash.scenarios.actions.roster import whole_roster
from segdash.scenarios.actions.yearly import Assumptions, Timetable
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.market_split import Market, market_named
from segdash.scenarios.outlook import Outlook, Trajectory
from segdash.scenarios.schools.amenities import amenity_levers
from segdash.scenarios.schools.scenario import WIDE_OPEN, Scenario


def shared_outcome(
    kind: Callable[..., "Outcome"], market: Market, scenario: Scenario, /
) -> "Outcome":
    """The cached outcome of a scenario, so that equal questions share all their work."""
    return _kept(kind, market, scenario, *scenario.given(scenario.written_out))


@lru_cache(maxsize=24)
def _kept(
    kind: Callable[..., "Outcome"], market: Market, scenario: Scenario, /, *_: str
) -> "Outcome":
    """The keys that a link writes out are told apart too, or an outcome's link could lose them."""
    return kind(market.panel, scenario, market)


@dataclass(frozen=True, eq=False)
class Outcome:
    """A school and its market under one scenario, as `evaluate` returns it.

    This class has the paper's curve and dynamics, and a subclass has those of the history model.

    Attributes
    ----------
    panel, scenario, within : Panel, Scenario, Market
        The schools, the scenario with its defaults filled in, and the market.
    baseline : Outcome
        The same school with nothing changed.
    outlook : Outlook
        Today's `share`, the `equilibria`, any `tipping_point`, and the curve: `at(shares)` gives
        the share that families' choices would bring about at each of those shares.
    school_path, segregation : Trajectory
        The school's share and the market's index: `observed` in the `observed_years`, and then
        `baseline` and `scenario` in the `years` from the scenario's own on.
    counts : ndarray
        Students from the scenario's year on, by [year, group, school].
    basis : Basis
        The responses in use. Its `notes` say if they were borrowed, and why.

    Examples
    --------
    >>> outcome = segdash.evaluate(segdash.load("demo"), segdash.Scenario(unit="S0002"))
    >>> [point.kind for point in outcome.outlook.equilibria]
    ['stable', 'tipping', 'stable']
    """

    panel: Panel
    scenario: Scenario
    within: Market | None = None

    @property
    def market(self) -> Market:
        return self.within or market_named(self.panel, "")

    def under(self, scenario: Scenario) -> "Outcome":
        """The outcome of another scenario in the same market and model."""
        return replace(self, scenario=scenario)

    def shared(self, scenario: Scenario) -> "Outcome":
        """The same, but kept for whoever asks again."""
        kind: Callable[..., Outcome] = type(self)
        return shared_outcome(kind, self.market, scenario)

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
        return whole_roster(self.market, self.year).units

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
    def usual_turnover(self) -> float:
        return baselines.USUAL_TURNOVER[self.scenario.dynamics]

    @property
    def turnover(self) -> float:
        return self.usual_turnover if self.scenario.turnover is None else self.scenario.turnover

    @property
    def stands_still(self) -> bool:
        return self.city.at_rest

    @property
    def meaning(self) -> str:
        """Another estimate of a past in which nothing moved could not move the city at all."""
        return self.scenario.meaning or ("change" if self.stands_still else "estimate")

    @property
    def baseline(self) -> "Outcome":
        return self.shared(self._unchanged)

    @cached_property
    def _unchanged(self) -> Scenario:
        return self.scenario.unchanged()

    @cached_property
    def moves_the_curve(self) -> bool:
        reshaped = self.scenario.band != WIDE_OPEN or self.partner is not None
        return bool(reshaped or self.local_shift.any() or self.response_change.any())

    @property
    def changed(self) -> bool:
        paced = self.turnover != self.usual_turnover
        return self.moves_the_curve or self.scenario.has_policy or paced

    @cached_property
    def timetable(self) -> Timetable:
        scenario, effects = self.scenario, {}
        for key in scenario.amenity:
            lever = amenity_levers(self.market.file, scenario.own_amenities)[key]
            effects[key] = np.array([effect.beta for effect in lever.effects])
        roster = whole_roster(self.market, self.year)
        assumed = Assumptions(by_the_paper=scenario.responses != HISTORY)
        return Timetable(roster, scenario.actions(), assumed, effects=effects)

    @cached_property
    def in_scope(self) -> Mask:
        return self.timetable.roster.around(self.scenario.unit or "", self.scenario.scope)

    @cached_property
    def local_shift(self) -> Floats:
        """The change in each group's log demand at a school in scope."""
        return sum(map(self.timetable.shift_of, self.timetable.of(Draw)), np.zeros(2))

    @cached_property
    def response_change(self) -> Floats:
        """How far the scenario moves each group's response from that of its basis."""
        asked = (self.scenario.response_white, self.scenario.response_minority)
        pairs = zip(asked, self.basis.averages, strict=True)
        return np.array([0.0 if new is None else new - old for new, old in pairs])

    @property
    def responses(self) -> Floats:
        """Each group's response under the scenario."""
        return self.usual_responses + self.response_change

    @property
    def usual_responses(self) -> Floats:
        return self.basis.averages

    @property
    def rules(self) -> Rules | None:
        """Every rule of the scenario, whatever its years."""
        return self.timetable.rules()

    @cached_property
    def curve_city(self) -> City:
        """The city in which the school's curve is drawn: with a partner, the two are one."""
        return self.city if self.partner is None else self.city.joined(self.unit, self.partner)

    def demand_given(self, responses: Responses, shifts: Floats | float) -> Demand:
        """The scenario's demand, were these the baseline responses and the schools' shifts."""
        return changed_demand(self.city, responses, self.response_change, shifts, self.meaning)

    @cached_property
    def shifts(self) -> Floats:
        return self.timetable.shifts()

    @cached_property
    def demand(self) -> Demand:
        return self.demand_given(self.basis.responses, self.shifts)

    @cached_property
    def outlook(self) -> Outlook:
        """The school's S(s) and equilibria, while all the scenario's changes hold."""
        return self._outlook_on(self.own_curves(self.basis.responses, self.shifts))

    @property
    def papers_outlook(self) -> Outlook:
        """The school's by the published responses, with nothing changed."""
        return baselines.papers_outlook(self.market.file, self.year, self.scenario.unit or "")

    def own_curves(self, responses: Responses, shifts: Floats) -> Curves:
        """The school's curve given those two, or one for each of their samples."""
        return share_curves(self.curve_city, self.demand_given(responses, shifts), self.unit)

    @cached_property
    def crossings(self) -> Crossings:
        """The equilibria of every school open this year, as demand alone would have them."""
        return find_crossings(self._every_curve())

    def outlook_in(self, ahead: int) -> Outlook | None:
        """The school's S(s) so many years ahead, with the changes then in force; None if closed."""
        rules = self.plan[ahead - 1][1]
        if rules and rules.emptied:
            return None
        free = Outlook.on(self.curve_in(ahead), float(self._shares[ahead]))
        return free.within(*rules.band) if rules and rules.band else free

    def curve_in(self, ahead: int) -> Curves:
        """The paper's curve does not drift, so only the changes in force tell one year's apart."""
        drawn, rules = self.plan[ahead - 1]
        paired = bool(rules and rules.paired)
        return self._fixed_curves(self.basis.responses, self.shifts, drawn, paired)

    @cached_property
    def plan(self) -> list[tuple[bool, Rules | None]]:
        """Of each year after today: whether the draws and amenities hold, and which rules do."""
        drawn = Years(*self.scenario.draw_years or ())
        return [(drawn.hold(year), self.timetable.rules(year)) for year in self.years[1:]]

    def run(self, responses: Responses, shifts: Floats) -> Iterator[Counts]:
        """The city in each year after today, given those two; either may hold many samples."""
        return self._as_counted(self._follow(responses, shifts))

    @property
    def follows_its_curve(self) -> bool:
        return self.scenario.dynamics == "curve"

    def along_its_curve(self, responses: Responses, shifts: Floats) -> Shares:
        """The school's share [year, sample] while the rest of the city stands still (eq. 7)."""
        curves = cache(partial(self._fixed_curves, responses, shifts))
        share = np.full(len(curves(True, False)), self.city.shares[self.unit])
        path, was_paired = [share], False
        for drawn, rules in self.plan:
            paired = bool(rules and rules.paired)
            if paired and not was_paired:
                own, other = self.city.counts[:, [self.unit, self.partner or 0]].T
                share = (share * own.sum() + other[1]) / (own.sum() + other.sum())
            entering = curves(drawn, paired)(share).clip(*(rules and rules.band) or WIDE_OPEN)
            share, was_paired = share + self.turnover * (entering - share), paired
            path.append(np.full_like(share, np.nan) if rules and rules.emptied else share)
        return np.array(np.broadcast_arrays(*path))

    @cached_property
    def counts(self) -> Counts:
        """The city from the scenario's year on: [year, group, school]."""
        if self.scenario.dynamics == "projection" and not self.changed:
            return baselines.projected(self.panel, self.year, self.scenario.years).counts
        return np.array([self.city.counts, *self.run(self.basis.responses, self.shifts)])

    @property
    def half_width(self) -> Floats:
        """The baseline's own error, in log odds [year, school]; NaN where none is known."""
        if self.scenario.dynamics != "projection":
            return np.full((len(self.years), len(self.city)), np.nan)
        return baselines.projected_half_width(self.panel, self.year, self.scenario.years)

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

    def _outlook_on(self, curve: Curves) -> Outlook:
        free = Outlook.on(curve, float(self.curve_city.shares[self.unit]))
        return free if self.scenario.band == WIDE_OPEN else free.within(*self.scenario.band)

    def _every_curve(self) -> Curves:
        return share_curves(self.city, self.demand)

    def _fixed_curves(
        self, responses: Responses, shifts: Floats, drawn: bool, paired: bool
    ) -> Curves:
        demand = self.demand_given(responses, shifts if drawn else 0.0)
        return share_curves(self.curve_city if paired else self.city, demand, self.unit)

    def _as_counted(self, yearly: Iterable[Counts]) -> Iterator[Counts]:
        for (_, rules), counts in zip(self.plan, yearly, strict=True):
            combined = rules and rules.paired and self.timetable.of(Combine)
            yield _combined(counts, self.unit, self.partner) if combined else counts

    def _follow(self, responses: Responses, shifts: Floats) -> Iterator[Counts]:
        demands = [self.demand_given(responses, each) for each in (0.0, shifts)]
        yearly = [Year(demands[drawn], rules) for drawn, rules in self.plan]
        baseline = None
        if self.scenario.dynamics == "projection":
            baseline = baselines.projected(self.panel, self.year, self.scenario.years)
        return follow(self.city, yearly, self.turnover, baseline, responses)

    @cached_property
    def _shares(self) -> Floats:
        if self.follows_its_curve:
            return self.along_its_curve(self.basis.responses, self.shifts)[:, 0]
        counts = self.counts[:, :, self.unit]
        return ratio(counts[:, 1], counts.sum(axis=1))

    @cached_property
    def _index(self) -> Floats:
        return INDICES[self.scenario.index](self.counts[:, 0], self.counts[:, 1])


def _combined(counts: Counts, unit: int, partner: int | None) -> Counts:
    """The counts with a pair's students all at one school."""
    counts = counts.copy()
    counts[..., unit] += counts[..., partner]
    counts[..., partner] = 0
    return counts
