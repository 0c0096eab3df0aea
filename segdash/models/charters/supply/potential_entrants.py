"""How many founders might open a charter at each site. The paper has one everywhere.

Sites differ tenfold in size, so their number is taken to be a power of the site's children, times a
power of one plus its charters. Entry is rare, so that number multiplies the odds of eq. 35.
"""

from collections.abc import Mapping

import numpy as np

from segdash.arrays import Counts, Floats
from segdash.models.charters.inputs.geography import nearest
from segdash.models.charters.inputs.market import CHARTER, Market

BY_CHILDREN, BY_CHARTERS = POWERS = "entrants_by_children", "entrants_by_charters"


def charters_at_sites(market: Market, year: int) -> Counts:
    """Those that a founder of `year` finds open. A year beyond the data finds the last one's."""
    schools, period = market.schools, _period(market, year)
    there = (schools.sector == CHARTER) & (schools.enrollment[period] > 0)
    site = nearest(schools.places[period][:, there & (schools.opened != year)], market.sites)
    return np.bincount(site, minlength=market.sites.shape[1]).astype(float)


def log_entrants(market: Market, values: Mapping[str, float], year: int) -> Floats:
    """[site]. A site of mean size with no charter has one; so have all, with no power named."""
    children = market.site_children[_period(market, year)].sum(axis=(0, 1)) + 1
    logs: Floats = values.get(BY_CHILDREN, 0.0) * np.log(children / children.mean())
    return logs + values.get(BY_CHARTERS, 0.0) * np.log1p(charters_at_sites(market, year))


def _period(market: Market, year: int) -> int:
    return market.years.index(min(year, market.years[-1]))
