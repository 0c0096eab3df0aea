"""How many founders might open a charter at each site. The paper has one everywhere.

Here their number is a power of the site's children, times a power of one plus the charters nearby,
which stand for what the model lacks: a willing authorizer, buildings, and people who know the work.
Entry is rare, so that number multiplies the odds of eq. 35.
"""

from collections.abc import Mapping

import numpy as np

from segdash.arrays import Counts, Floats
from segdash.models.charters.inputs.geography import miles_between, nearest
from segdash.models.charters.inputs.market import CHARTER, Market

BY_CHILDREN, BY_CHARTERS = POWERS = "entrants_by_children", "entrants_by_charters"
# A charter this far from a site counts 1/e. Of 1, 2 and 4, it best fit Los Angeles before 2012.
_NEAR_MILES = 2.0


def log_entrants(market: Market, values: Mapping[str, float], year: int) -> Floats:
    """[site]. A site that is average in both ways has one; so have all, with no power named.

    A `year` beyond the data finds the last one's children and charters.
    """
    schools, period = market.schools, market.years.index(min(year, market.years[-1]))
    there = (schools.sector == CHARTER) & (schools.enrollment[period] > 0)
    places = schools.places[period][:, there & (schools.opened != year)]
    counts = {
        BY_CHILDREN: market.site_sizes[period] + 1,
        BY_CHARTERS: charters_near(market.sites, places) + 1,
    }
    logs = [values.get(term, 0.0) * np.log(each / each.mean()) for term, each in counts.items()]
    return np.asarray(np.sum(logs, axis=0))


def charters_near(sites: Floats, places: Floats) -> Counts:
    """Each counts once at its own site, which may be miles wide, and at every site by nearness."""
    own = np.bincount(nearest(places, sites), minlength=sites.shape[1])
    return np.asarray(own + np.exp(-miles_between(sites, places) / _NEAR_MILES).sum(axis=1))
