"""A small simulated market for schools, made and fitted once for all the tests."""

from functools import cache

from segdash.api.charters import estimate_charters
from segdash.demo import demo_city
from segdash.demo.charter_district import Size
from segdash.demo.charters import simulated_market
from segdash.models.charters import Assumptions, build_market, fit_market
from segdash.panels import from_table, to_table

SMALL = Size(70, children=30_000, public=36, charter=16, private=14, years=range(2020, 2025))


@cache
def small_town():
    return simulated_market(demo_city().tracts, seed=2, size=SMALL)


@cache
def small_market():
    return build_market(small_town().schools, small_town().tracts, Assumptions())


@cache
def small_fit(same_race=0):
    """The town is too small to show the response to peers, so that is assumed."""
    return fit_market(small_market(), Assumptions(same_race=same_race))


def demo_fit():
    """Here every term is estimated."""
    return estimate_charters(demo_city())


def edited(panel, change):
    """`panel` after `change` has been made to its table."""
    table = change(to_table(panel))
    return from_table(table, panel.kind, extras=[key for key in panel.extras if key in table])
