"""What follows when one charter school opens, over the uncertainty about its quality."""

from dataclasses import dataclass, replace

import numpy as np

from segdash.arrays import Counts, Floats, Indices, Shares
from segdash.errors import ScenarioError
from segdash.inference.coefficient import critical_value
from segdash.models.charters.counterfactuals.city_measures import CityMeasures
from segdash.models.charters.counterfactuals.levers import Levers
from segdash.models.charters.counterfactuals.policies import Policy, focus_position
from segdash.models.charters.demand.choice import Equilibrium, Roster, equilibrium
from segdash.models.charters.fit import Fit
from segdash.models.charters.inputs.geography import miles_between, nearest
from segdash.models.charters.inputs.households import LEVELS
from segdash.models.charters.inputs.market import CHARTER
from segdash.models.charters.supply.forecasts import ENTRANT_NODES
from segdash.models.charters.supply.profits import FIXED_COST, Profits
from segdash.spellings import alias

_FARTHEST_MILES = 10.0


@dataclass(frozen=True, eq=False)
class Opened:
    """Expected values for the first year, before any other charter answers.

    `enrollment_range` holds 80% of the chance. `schools` are the others' positions in the market,
    with their white and minority students `before` and `after`, [group, school].
    """

    site: int
    enrollment: float
    enrollment_range: tuple[float, float]
    mix: dict[str, float]
    revenue: float
    variable_cost: float
    fixed_cost: float
    entry_cost: float
    schools: Indices
    before: Counts
    after: Counts
    dissimilarity: tuple[float, float]
    converged: bool
    fixed_cost_assumed: bool

    enrolment, enrolment_range = alias("enrollment"), alias("enrollment_range")

    @property
    def surplus(self) -> float | None:
        """None if the fixed cost is negative, and so no sum of money, as in release 0.1."""
        return None if self.fixed_cost < 0 else self.revenue - self.variable_cost - self.fixed_cost


def new_school(fit: Fit, levers: Levers) -> Roster:
    """A charter of average quality, whose mix is sought from that of its neighborhood."""
    market = fit.market
    place = market.plane.places(*np.reshape(levers.open_at or (), (2, 1)))
    miles = miles_between(place, market.homes)[0]
    if miles.min() > _FARTHEST_MILES:
        raise ScenarioError(
            f"The new school is {miles.min():,.0f} miles from the nearest tract. Give a latitude "
            "and then a longitude inside the market."
        )
    level = LEVELS.index(levers.level)
    if not fit.today.teaches[level].any():
        raise ScenarioError(f"The data have no {levers.level} schools. Choose another level.")
    focus = focus_position(market.schools.charter_focuses, levers.focus)
    quality = np.full((len(LEVELS), 1), -np.inf)
    quality[level] = fit.prospects(places=place).quality[level, focus]
    mix = market.households.mix(
        market.children[-1, level] @ fit.setting().proximity(miles)[:, None]
    )
    return Roster.supposed(CHARTER, np.array([focus]), place, quality, mix)


def open_school(fit: Fit, levers: Levers) -> Opened:
    """Eq. 19 and 20 for one entrant, with every school's mix in equilibrium at each node."""
    policy, school, households = (
        Policy.of(fit, levers),
        new_school(fit, levers),
        fit.market.households,
    )
    before = equilibrium(policy.setting, policy.roster)
    offers = policy.setting.offers(before.roster.joined(school))
    prospects, nodes = fit.prospects(places=school.places), ENTRANT_NODES

    def given(luck: float) -> Equilibrium:
        roster = before.roster.joined(replace(school, quality=school.quality + luck))
        return equilibrium(policy.setting, roster, offers)

    after = [CityMeasures(fit, given(prospects.spread * point)) for point in nodes.points]
    own = np.array([each.stands.students[..., -1].sum(axis=0) for each in after])
    sizes, enrollment = own.sum(axis=1), float(nodes.mean(own).sum())
    mix: Shares = households.groups @ nodes.mean(own) / enrollment
    site, profits = int(nearest(school.places, fit.market.sites)[0]), policy.profits
    low, high = _range(sizes)
    fixed_cost, assumed = _fixed_cost(fit, profits, site)
    return Opened(
        site=site,
        enrollment=enrollment,
        enrollment_range=(float(low), float(high)),
        mix=dict(zip(households.group_names, mix.tolist(), strict=True)),
        revenue=enrollment * profits.revenue,
        variable_cost=enrollment * float(profits.variable[LEVELS.index(levers.level)]),
        fixed_cost=fixed_cost,
        entry_cost=float(profits.entry[school.focus[0], site]),
        schools=before.roster.school,
        before=CityMeasures(fit, before).counts,
        after=nodes.mean(np.array([each.counts[:, :-1] for each in after])),
        dissimilarity=(
            CityMeasures(fit, before).dissimilarity,
            float(nodes.mean(np.array([each.dissimilarity for each in after]))),
        ),
        converged=before.converged and all(each.stands.converged for each in after),
        fixed_cost_assumed=assumed,
    )


def _fixed_cost(fit: Fit, profits: Profits, site: int) -> tuple[float, bool]:
    """Net of any saving, and whether it is assumed, as it is where a site's would be negative."""
    cost, assumed = float(profits.fixed[site]), FIXED_COST in fit.assumed
    if fit.assumptions.released:
        return cost, assumed
    today = float(Profits.of(fit.market, fit.supply.values).fixed[site])
    if today < 0:
        cost, assumed = cost - today + fit.assumptions.fixed_cost, True
    return max(cost, 0.0), assumed


def _range(sizes: Counts) -> Floats:
    z = critical_value(0.8)
    return np.exp(np.interp([-z, z], ENTRANT_NODES.points, np.log(sizes)))
