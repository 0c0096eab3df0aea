"""A simulated city, generated from a seed by the models themselves."""

from functools import cache

from segdash.demo.flows import demo_flows
from segdash.demo.homes import demo_homes
from segdash.demo.moves import demo_moves
from segdash.demo.schools import demo_schools
from segdash.demo.tracts import demo_tracts
from segdash.panels import Dataset
from segdash.panels.flows import Flows
from segdash.panels.homes import Attendance, Homes
from segdash.panels.moves import Moves
from segdash.panels.zones import Zones

DEMO_NAME = "demo"
SEED = 2012


@cache
def demo_city() -> Dataset:
    """About 600 made-up schools over 12 years, and as many tracts over four censuses."""
    return Dataset(
        name=DEMO_NAME,
        title="Demo city (simulated)",
        schools=demo_schools(SEED),
        tracts=demo_tracts(SEED),
        flows=_flows,
        moves=_moves,
        zones=_zones,
        school_market=_school_market,
        homes=_homes,
        attendance=_attendance,
    )


@cache
def _flows() -> Flows:
    return demo_flows(SEED)


@cache
def _moves_and_zones() -> tuple[Moves, Zones]:
    return demo_moves(SEED)


def _moves() -> Moves:
    return _moves_and_zones()[0]


def _zones() -> Zones:
    return _moves_and_zones()[1]


@cache
def _homes_and_zones() -> tuple[Homes, Attendance]:
    return demo_homes(demo_city().require("schools"), demo_city().require("tracts"), SEED)


def _homes() -> Homes:
    return _homes_and_zones()[0]


def _attendance() -> Attendance:
    return _homes_and_zones()[1]


@cache
def _school_market() -> Dataset:
    # The charter model is slow to import, and most commands never need it.
    from segdash.demo.charters import simulated_market

    return simulated_market(demo_city().require("tracts"), SEED)
