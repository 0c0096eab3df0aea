"""From a scenario's policy levers to each year's rules, and to the school's own curve."""

from dataclasses import replace

import numpy as np

from segdash.arrays import Floats, Mask
from segdash.dynamics import City
from segdash.dynamics.policies import Rules
from segdash.panels import Units
from segdash.scenarios.schools.scenario import NO_LIMIT, WIDE_OPEN, Scenario

# A family that is turned away is assumed to look about as far as this many schools.
_NEIGHBORS = 5
_FARTHEST = 1e-6


def in_force(span: tuple[int, int] | None, year: int) -> bool:
    return span is None or span[0] <= year <= span[1]


def rules_in(year: int, scenario: Scenario, always: Rules) -> Rules | None:
    """Those of the scenario's rules that hold in `year`."""
    rules = replace(
        always,
        seats=always.seats if in_force(scenario.seats_years, year) else None,
        band=always.band if in_force(scenario.band_years, year) else None,
        closed=always.closed if in_force(scenario.close_years, year) else None,
    )
    # A closed school has no students to share.
    if rules.closed is not None or not in_force(scenario.partner_years, year):
        rules = replace(rules, paired=None)
    return rules if rules.ration or rules.paired else None


def all_rules(
    scenario: Scenario, city: City, units: Units, unit: int, partner: int | None, in_scope: Mask
) -> Rules:
    """Every rule of the scenario, whatever its years. `units` are those of `city`."""
    limited, banded = scenario.seats < NO_LIMIT, scenario.band != WIDE_OPEN
    return Rules(
        nearness=nearness(units, in_scope if limited or banded else np.arange(len(city)) == unit),
        seats=np.where(in_scope, scenario.seats * city.counts.sum(axis=0), np.inf)
        if limited
        else None,
        band=scenario.band if banded else None,
        banded=in_scope,
        closed=unit if scenario.close else None,
        paired=None if partner is None else (unit, partner),
    )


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
