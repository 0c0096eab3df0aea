"""Tracts in the order in which they would do to start on, where a scenario names none."""

import numpy as np

from segdash.arrays import Indices, Shares
from segdash.dynamics import Curves, Demand, Responses, find_crossings, share_curves
from segdash.dynamics.curves import curves_through
from segdash.panels import Panel
from segdash.scenarios.market_model import market_model
from segdash.scenarios.market_split import Market
from segdash.scenarios.tracts.places import Place, papers_responses, place_of


def by_blairs_point(panel: Panel, metro: str, year: int) -> list[str]:
    """First those of usual size, mixed, and a little short of tipping."""
    fit = place_of(panel, metro, year).fit
    shares, sizes = fit.metro.shares, np.log(fit.metro.counts.sum(axis=0))
    room = fit.points.linear - shares
    dullness = np.abs(room - 0.05) + np.abs(shares - 0.3) / 4 + np.abs(sizes - sizes.mean()) / 25
    return [panel.units.ids[at] for at in fit.metro.positions[np.argsort(dullness, kind="stable")]]


def dividing_by_history(market: Market, year: int) -> list[str]:
    model = market_model(market, year)
    shares, entering, gap = (
        model.baseline_path(1).shares[0],
        model.baseline_path(1).entering[0],
        model.gap,
    )
    order = _dividing(curves_through(shares, entering, gap.gap, gap.turnover), shares)
    return [market.panel.units.ids[at] for at in model.positions[order]]


def dividing_by_the_paper(place: Place, responses: str) -> list[str]:
    demand = Demand(Responses.linear(*papers_responses(responses, place.fit)))
    order = _dividing(share_curves(place.city, demand), place.city.shares)
    return [place.units.ids[at] for at in order]


def _dividing(curves: Curves, shares: Shares) -> Indices:
    """Those that have a dividing point: first the evenly mixed that stand near it."""
    found = find_crossings(curves)
    dullness = np.abs(found.nearest(shares, found.tipping) - shares) + np.abs(shares - 0.45) / 4
    return np.argsort(dullness)[: np.isfinite(dullness).sum()]
