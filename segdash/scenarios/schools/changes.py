"""From a scenario's settings to each group's demand for each school."""

import numpy as np
from numpy.typing import ArrayLike

from segdash.arrays import Floats, Mask
from segdash.dynamics import City, Demand, Responses
from segdash.models.schools.basis import Basis
from segdash.panels import Panel, Units
from segdash.scenarios.schools.amenities import amenity_levers
from segdash.scenarios.schools.scenario import Scenario


def in_scope(units: Units, levels: ArrayLike, scope: str, unit: int) -> Mask:
    """The schools that a change touches. One of no known district stands alone."""
    if scope == "city":
        return np.ones(len(units), dtype=bool)
    if scope == "school" or not units.label("district")[unit]:
        return np.asarray(np.arange(len(units)) == unit)
    districts, levels = np.array(units.label("district")), np.asarray(levels)
    alike = levels == levels[unit] if scope == "district-level" else True
    return np.asarray((districts == districts[unit]) & alike)


def local_shift(panel: Panel, scenario: Scenario) -> Floats:
    """The change in each group's log demand at a school in scope, from draws and amenities."""
    shift = np.log1p([scenario.draw_white, scenario.draw_minority])
    for key, change in scenario.amenity.items():
        lever = amenity_levers(panel, scenario.own_amenities)[key]
        shift += [change * effect.beta for effect in lever.effects]
    return shift


def response_change(scenario: Scenario, basis: Basis) -> Floats:
    """How far the scenario moves each group's response from that of its basis."""
    asked = (scenario.response_white, scenario.response_minority)
    pairs = zip(asked, basis.averages, strict=True)
    return np.array([0.0 if new is None else new - old for new, old in pairs])


def changed_demand(
    city: City, responses: Responses, change: Floats, shifts: Floats | float, meaning: str
) -> Demand:
    """`responses` moved by `change` [group], with `shifts` [..., group, unit].

    Another estimate pivots each curve about its observed point. A change in families also moves
    its level, by the change times the share that they saw.
    """
    if not change.any():
        return Demand(responses, shifts)
    if meaning == "change":
        shifts = shifts + change[:, None] * city.earlier_shares
    return Demand(Responses(responses.slopes + change[:, None], responses.knots), shifts)
