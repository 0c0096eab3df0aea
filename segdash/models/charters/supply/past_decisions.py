"""What charters expected in each past year, and what they then did."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from segdash.arrays import Counts, Indices, Mask
from segdash.models.charters.demand.choice import Roster, Setting, equilibrium, observed_roster
from segdash.models.charters.demand.estimation import Demand
from segdash.models.charters.demand.quality import Qualities
from segdash.models.charters.inputs.geography import nearest
from segdash.models.charters.inputs.market import CHARTER, Market
from segdash.models.charters.supply.forecasts import Forecasts, Incumbents, Prospects
from segdash.models.charters.supply.profits import EXIT, FIRST_MOVE, STAY

# A smaller change of address is a correction, or a move within the same few blocks.
LEAST_MOVE_MILES = 0.25


@dataclass(frozen=True, eq=False)
class Year:
    """`entrants` is expected students [node, level, focus, site], and `entered` says who did.

    Each incumbent stood at `site` and took `action`. Those of the first year are not known.
    """

    period: int
    entrants: Counts
    entered: Mask
    incumbents: Incumbents
    site: Indices
    action: Indices
    converged: bool


def entries(market: Market, year: int) -> Counts:
    """How many charters opened, [level, focus, site]."""
    schools = market.schools
    new = np.flatnonzero((schools.sector == CHARTER) & (schools.opened == year))
    first = (schools.enrollment[:, new] > 0).argmax(axis=0)
    site = nearest(schools.places[first, :, new].T, market.sites)
    counts = np.zeros(
        (schools.students.shape[1], len(schools.charter_focuses), market.sites.shape[1])
    )
    np.add.at(counts, (schools.level[new], schools.focus[new], site), 1)
    return counts


def actions(market: Market, period: int) -> tuple[Indices, Indices, Indices]:
    """Last year's charters whose fate is known, their sites, and what each did."""
    schools = market.schools
    if period == 0:
        none = np.zeros(0, dtype=np.intp)
        return none, none, none
    exited = schools.closed <= market.years[period]
    known = exited | (schools.enrollment[period] > 0)
    school = np.flatnonzero(
        (schools.sector == CHARTER) & (schools.enrollment[period - 1] > 0) & known
    )
    before, after = schools.places[period - 1][:, school], schools.places[period][:, school]
    site, new_site = nearest(before, market.sites), nearest(after, market.sites)
    moved = (new_site != site) & (np.hypot(*(after - before)) > LEAST_MOVE_MILES)
    return school, site, np.select([exited[school], moved], [EXIT, FIRST_MOVE + new_site], STAY)


def replay(
    demand: Demand,
    qualities: Qualities,
    setting: Setting,
    prospects: Callable[[int], Prospects],
    period: int,
    *,
    moves: bool,
) -> Year:
    """One year's forecasts, in the order of section 3.2.1, with rivals' shocks at zero."""
    market = setting.market

    def roster(of: int) -> Roster:
        observed = observed_roster(market, of, qualities.expected(period))
        return replace(observed, misfit=demand.misfit[of][:, observed.school])

    def forecasts(standing: Roster) -> Forecasts:
        return Forecasts(equilibrium(setting, standing, tolerance=1e-3), prospects(period))

    now = roster(period)
    is_new = (now.sector == CHARTER) & (market.schools.opened[now.school] == market.years[period])
    before_entry = before_all = forecasts(now.take(~is_new))
    school, site, action = actions(market, period)
    if len(school):
        last_year = roster(period - 1)
        charters = last_year.take(np.isin(last_year.school, school))
        before_all = forecasts(charters.joined(now.take(~is_new & ~np.isin(now.school, school))))
    return Year(
        period=period,
        entrants=before_entry.entrants.sum(axis=-2),
        entered=entries(market, market.years[period]) > 0,
        incumbents=before_all.incumbents(np.arange(len(school)), moves=moves),
        site=site,
        action=action,
        converged=before_entry.stands.converged and before_all.stands.converged,
    )
