"""The market over the coming years, as charters enter, move and exit.

Entry is rare, so one random future would be mostly noise. Instead each charter is present with
its chance of being there: today's fade as they may exit, and each entry point holds the expected
number of new ones. The result is the same every time, and moves smoothly with a lever.
"""

from dataclasses import dataclass, replace

import numpy as np

from segdash.arrays import Counts, Floats, Shares
from segdash.models.charters.counterfactuals.city_measures import CityMeasures
from segdash.models.charters.counterfactuals.levers import Levers
from segdash.models.charters.counterfactuals.new_school import new_school
from segdash.models.charters.counterfactuals.policies import Policy
from segdash.models.charters.demand.choice import Equilibrium, Roster, equilibrium
from segdash.models.charters.fit import Fit
from segdash.models.charters.inputs.geography import nearest
from segdash.models.charters.inputs.market import CHARTER, NO_SCHOOL
from segdash.models.charters.supply.forecasts import ENTRANT_NODES, Forecasts
from segdash.models.charters.supply.profits import EXIT, FIRST_MOVE, STAY

_TINY = 1e-30
_TOLERANCE = 1e-3
_MOST_CROWDED = 0.2
# Past this many scales of profit, no charter would move once in a million years.
_PROHIBITIVE = 19


@dataclass(frozen=True, eq=False)
class Projection:
    """Expected values by year, the last observed one first, when the flows are NaN.

    `sector_shares` is [year, sector and then outside]. `miles`, `scores` and `welfare` are
    [year, group], with everyone first; welfare is the change from today, in miles. `chances`
    [level, focus, site] are those of an entry in the first year.
    """

    years: tuple[int, ...]
    entries: Floats
    exits: Floats
    moves: Floats
    charters: Floats
    sector_shares: Shares
    dissimilarity: Shares
    miles: Floats
    scores: Floats
    welfare: Floats
    chances: Shares
    converged: bool


def project(fit: Fit, levers: Levers) -> Projection:
    future = _Future(fit, levers)
    stands = [equilibrium(fit.setting(), fit.today)]
    flows, chances = [(np.nan, np.nan, np.nan)], []
    for _ in range(levers.years):
        flows.append(future.advance())
        stands.append(future.stands)
        chances.append(future.chances)
    entries, exits, moves = np.transpose(flows)
    measures = [CityMeasures(fit, each) for each in stands]
    welfare = np.array([each.welfare for each in measures])
    charters = (fit.today.sector == CHARTER).sum() + np.nancumsum(entries - exits)
    return Projection(
        years=tuple(fit.market.years[-1] + year for year in range(len(stands))),
        entries=entries,
        exits=exits,
        moves=moves,
        charters=charters + np.where(np.isnan(entries), 0, levers.open_at is not None),
        sector_shares=np.array([each.sector_shares for each in measures]),
        dissimilarity=np.array([each.dissimilarity for each in measures]),
        miles=np.array([each.miles for each in measures]),
        scores=np.array([each.scores for each in measures]),
        welfare=welfare - welfare[0],
        chances=chances[0],
        converged=all(each.converged for each in stands),
    )


class _Future:
    """Today's schools, and after them a pooled school for each entry point.

    `count` is the expected number of schools in each pool and `draw` their joint appeal, by node
    of quality: [node, level, focus, site]. A school opened by the scenario stays open.
    """

    def __init__(self, fit: Fit, levers: Levers) -> None:
        policy = Policy.of(fit, levers)
        known = policy.roster
        if levers.open_at:
            known = known.joined(new_school(fit, levers))
        self.setting, self.profits, self.known = policy.setting, policy.profits, known
        self.prospects, self.log_entrants = fit.prospects(), policy.log_entrants
        self.charters = np.flatnonzero((known.sector == CHARTER) & (known.school != NO_SCHOOL))
        self.site = nearest(known.places[:, self.charters], fit.market.sites)
        self.presence = np.ones(len(self.charters))
        self.entrants: Counts | None = None
        self.taught = fit.today.teaches.sum(axis=1)[:, None, None] > 0
        self.chances = np.zeros(self.prospects.quality.shape)
        self.count, self.draw = np.zeros((2, len(ENTRANT_NODES.points), *self.chances.shape))

        level, focus, site = np.indices(self.chances.shape).reshape(3, -1)
        quality = np.where(np.arange(len(self.chances))[:, None] == level, 0, -np.inf)
        mix = fit.market.households.mix(fit.market.site_children[-1].sum(axis=0))[:, site]
        pools = Roster.supposed(CHARTER, focus, fit.market.sites[:, site], quality, mix)
        self.whole = known.joined(pools)
        self.offers = self.setting.offers(self.whole)
        self.stands = self._settled(self.whole.mix)

    def advance(self) -> tuple[float, float, float]:
        """One year: the expected entries, exits and moves."""
        forecasts, profits = Forecasts(self.stands, self.prospects, self.entrants), self.profits
        self.entrants = forecasts.entrants
        students = forecasts.entrants.sum(axis=-2)
        staying = profits.staying_chances(students)
        exits = (self.count * (1 - staying)).sum()
        self.count *= staying
        self.draw *= staying

        can_move = profits.moving < _PROHIBITIVE * profits.scale
        expected = forecasts.incumbents(self.charters, self.presence, moves=can_move)
        fates = profits.action_chances(expected, self.site) * self.presence[:, None]
        self.presence = np.maximum(fates[:, STAY], _TINY)
        self.chances = (
            profits.entry_chances(ENTRANT_NODES.mean(students), self.log_entrants) * self.taught
        )

        by_node = ENTRANT_NODES.weights[:, None, None, None]
        arrivals, drawn = by_node * self.chances, by_node * self.chances * students
        if can_move:
            movers, their_students = self._movers(fates[:, FIRST_MOVE:], expected.moving)
            arrivals, drawn = arrivals + by_node * movers, drawn + by_node * their_students
        self.count += arrivals
        per_draw = self._students_per_draw(forecasts)
        # A pool competes with itself, which the forecast has allowed for once already.
        crowding = 1 / students[len(students) // 2] - np.exp(-self.prospects.quality) / per_draw
        relief = np.clip(1 - drawn.sum(axis=0) * crowding, _MOST_CROWDED, 1)
        self.draw += drawn / per_draw / relief
        self.stands = self._settled(self.stands.roster.mix)
        return self.chances.sum(), exits + fates[:, EXIT].sum(), fates[:, FIRST_MOVE:].sum()

    def _movers(self, chances: Shares, students: Counts) -> tuple[Counts, Counts]:
        """The schools and the students that move to each pool."""
        focuses = np.eye(len(self.profits.entry))[:, self.known.focus[self.charters]]
        parts = students / np.maximum(students.sum(axis=0), _TINY)
        return focuses @ (chances * parts), focuses @ (chances * students)

    def _students_per_draw(self, forecasts: Forecasts) -> Counts:
        """A pool is a fraction of a school, so it draws in proportion to its appeal."""
        peers = self.setting.tastes.for_peers @ self.stands.roster.mix[:, len(self.known) :]
        peers = peers.reshape(-1, *self.chances.shape).transpose(1, 2, 0, 3)
        appeal = np.exp(peers + forecasts.for_focuses)
        students: Counts = (appeal * forecasts.audience[:, None]).sum(axis=-2)
        return np.maximum(students, 1e-200)

    def _settled(self, mix: Shares) -> Equilibrium:
        quality = self.whole.quality.copy()
        quality[:, self.charters] += np.log(self.presence)
        quality[:, len(self.known) :] += np.log(self.draw.sum(axis=0).ravel() + _TINY)
        roster = replace(self.whole, quality=quality, mix=mix)
        return equilibrium(self.setting, roster, self.offers, _TOLERANCE)
