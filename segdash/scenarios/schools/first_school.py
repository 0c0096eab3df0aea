"""The school to start on, where a scenario names none: sizeable, mixed and near a tipping point."""

from functools import lru_cache

import numpy as np

from segdash.arrays import Floats
from segdash.dynamics import City, Crossings, Demand, find_crossings, share_curves
from segdash.dynamics.curves import curves_through
from segdash.models.schools.basis import Basis
from segdash.panels import Panel
from segdash.scenarios.baselines import projection
from segdash.scenarios.market_model import MarketModel

_YEARS_AHEAD = 15


@lru_cache(maxsize=64)
def featured_by_history(model: MarketModel) -> str:
    panel = model.market.panel
    city, gap = City.observed(panel, model.year), model.gap
    shares, entering = model.baseline_path(_YEARS_AHEAD).shares, model.baseline_path(1).entering[0]
    crossings = find_crossings(curves_through(city.shares, entering, gap.gap, gap.turnover))
    return _liveliest(panel, city, crossings, shares[-1] - shares[0])


@lru_cache(maxsize=64)
def featured_by_the_paper(panel: Panel, year: int, basis: Basis) -> str:
    city = City.observed(panel, year)
    crossings = find_crossings(share_curves(city, Demand(basis.responses)))
    odds = projection(panel, year).log_odds(_YEARS_AHEAD)
    return _liveliest(panel, city, crossings, odds[-1] - odds[0])


def _liveliest(panel: Panel, city: City, crossings: Crossings, drift: Floats) -> str:
    nearest = crossings.nearest(city.shares, crossings.tipping)
    distance = np.nan_to_num(np.abs(nearest - city.shares), nan=1)
    sizes = city.counts.sum(axis=0)
    dullness = distance + np.abs(city.shares - 0.55) / 4 + city.is_new - np.log(sizes) / 25
    # A first look should not have to reconcile a curve and a path that end on different sides.
    pull = crossings.destination(city.shares) - city.shares
    return panel.units.ids[int(city.positions[np.argmin(dullness + (pull * drift < 0) / 5)])]
