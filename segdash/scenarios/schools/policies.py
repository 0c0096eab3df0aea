"""From a scenario's policy levers to each year's rules, and to the school's own curve."""

from dataclasses import replace

import numpy as np

from segdash.arrays import Floats, Indices, Mask
from segdash.dynamics import City
from segdash.dynamics.closures import Transfer, spill
from segdash.dynamics.policies import Rules
from segdash.models.plans import receivers
from segdash.panels import Units
from segdash.scenarios.capacity import capacities
from segdash.scenarios.districts.directory import district_names, levels_of
from segdash.scenarios.history_basis import HISTORY
from segdash.scenarios.links import FIRST_VERSION
from segdash.scenarios.market_split import Market
from segdash.scenarios.schools.baselines import observed_city
from segdash.scenarios.schools.scenario import NO_LIMIT, WIDE_OPEN, Scenario

# A family that is turned away is assumed to look about as far as this many schools.
_NEIGHBORS = 5
_FARTHEST = 1e-6
LAST_RESORT = 1e-15
"""The nearness of a school that takes someone only when every likelier one is full."""


def in_force(span: tuple[int, int] | None, year: int) -> bool:
    return span is None or span[0] <= year <= span[1]


def rules_in(year: int, scenario: Scenario, always: Rules) -> Rules | None:
    """Those of the scenario's rules that hold in `year`."""
    closing = in_force(scenario.close_years, year)
    rules = replace(
        always,
        seats=always.seats if in_force(scenario.seats_years, year) else None,
        band=always.band if in_force(scenario.band_years, year) else None,
        closed=always.closed if closing else None,
        transfer=always.transfer if closing else None,
    )
    # A closed school has no students to share.
    if rules.emptied or not in_force(scenario.partner_years, year):
        rules = replace(rules, paired=())
    return rules if rules.ration or rules.paired or rules.transfer else None


def all_rules(
    scenario: Scenario, market: Market, units: Units, unit: int, partner: int | None, scope: Mask
) -> Rules:
    """Every rule of the scenario, whatever its years. `units` are the market's that are open."""
    limited, banded = scenario.seats < NO_LIMIT, scenario.band != WIDE_OPEN
    year, first_version = scenario.year or 0, scenario.v == FIRST_VERSION
    at = observed_city(market.panel, year).positions
    sizes, alike = market.panel.totals[market.panel.period(year), at], _alike(market, at, unit)
    origins = scope if limited or banded else np.arange(len(units)) == unit
    if scenario.responses == HISTORY and origins.sum() == 1:
        near = receivers.nearness(receivers.miles_between(units, np.array([unit])), alike)[0]
        near = np.maximum(near, LAST_RESORT)
    else:
        near = nearness(units, origins)
    transfer = None
    if scenario.close and not first_version:
        closed = np.array([unit])
        drawing = receivers.weights(receivers.miles_between(units, closed), sizes, alike)
        room = capacities(market.panel, year, receivers.constants().room)[at] - sizes
        transfer = Transfer(closed, spill(sizes[closed], drawing, room, np.array([False])))
    return Rules(
        nearness=near,
        seats=np.where(scope, scenario.seats * sizes, np.inf) if limited else None,
        band=scenario.band if banded else None,
        banded=scope,
        closed=unit if scenario.close and first_version else None,
        transfer=transfer,
        paired=() if partner is None else ((unit, partner),),
    )


def _alike(market: Market, at: Indices, unit: int) -> Mask:
    """The other schools of its district and level; or with none, of its level, or else all."""
    districts = district_names(market.file)[market.members[at]]
    levels, others = levels_of(market.panel)[at], np.arange(len(at)) != unit
    of_level = others & (levels == levels[unit])
    widening = (of_level & (districts == districts[unit]), of_level)
    return np.asarray(next((each for each in widening if each.any()), others))


def leaves_its_district(market: Market, year: int, unit: int) -> bool:
    """Whether a closed school's district has no other of its level."""
    at = observed_city(market.panel, year).positions
    districts = district_names(market.file)[market.members[at]]
    return bool((districts[_alike(market, at, unit)] != districts[unit]).any())


def distances(units: Units, origins: Mask) -> Floats:
    """From each unit to the nearest of `origins`, in degrees of latitude; infinite if unknown."""
    from scipy.spatial import KDTree

    found = np.full(len(units), np.inf)
    placed = units.placed
    if (origins & placed).any():
        squeeze = np.cos(np.radians(units.lat[placed].mean()))
        places = np.column_stack([units.lat, units.lon * squeeze])
        found[placed] = KDTree(places[origins & placed]).query(places[placed])[0]
    return found


def same_level(units: Units, origins: Mask) -> Mask:
    levels = np.array(units.label("level"))
    return np.isin(levels, levels[origins])


def nearness(units: Units, origins: Mask) -> Floats:
    """How likely each school is to take those turned away: the near and alike, where known."""
    alike = same_level(units, origins)
    apart = distances(units, origins)
    others = np.sort(apart[alike & (apart > 0) & np.isfinite(apart)])[:_NEIGHBORS]
    near = np.exp(-apart / others.mean()) if len(others) else np.ones(len(units))
    return np.maximum(near * alike, _FARTHEST)


def pooled(city: City, pair: tuple[int, int]) -> City:
    """The city with the second school's students moved into the first."""
    both = list(pair)
    counts, earlier = city.counts.copy(), city.earlier_shares.copy()
    earlier[pair[0]] = np.average(earlier[both], weights=counts[:, both].sum(axis=0))
    counts[:, pair[0]] += counts[:, pair[1]]
    counts[:, pair[1]] = 1e-9
    return City(city.positions, counts, earlier, city.is_new)
