"""The levers that can be pulled for one school, each within a plausible range."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from segdash.scenarios.schools import policies
from segdash.scenarios.schools.amenities import AmenityLever, amenity_levers
from segdash.scenarios.schools.outcome import Outcome

DRAW_RANGE = (-0.9, 2.0)
_RESPONSE_REACH = 8.0
_PARTNERS = 12


@dataclass(frozen=True, eq=False)
class Lever:
    """Each of `ladders` lists settings from the smallest change up; a `graded` one ever further.

    `apply` gives a setting's fields of a scenario, and `years_key` the field that can end it.
    """

    key: str
    ladders: Sequence[Sequence[Any]]
    apply: Callable[[Any], dict[str, Any]]
    years_key: str | None = "draw_years"
    graded: bool = True
    amenity: AmenityLever | None = None


def _ladder(start: float, end: float, step: float) -> list[float]:
    rungs = np.arange(1, round(abs(end - start) / step) + 1)
    return [round(float(value), 8) for value in start + np.sign(end - start) * step * rungs]


def levers(start: Outcome, *, rising: bool) -> list[Lever]:
    """`rising` says whether the school's share has to go up."""
    amenities = amenity_levers(start.panel, start.scenario.responses == "estimated").values()
    every = [
        _draw("draw_white", DRAW_RANGE[not rising]),
        _draw("draw_minority", DRAW_RANGE[rising]),
        _band(rising),
        _partner(start),
        Lever("seats", [_ladder(1.5, 0.5, 0.01)], lambda seats: {"seats": seats}, "seats_years"),
        *map(_amenity, amenities),
        *map(_response, ("response_white", "response_minority"), start.basis.averages.tolist()),
    ]
    return [lever for lever in every if any(lever.ladders)]


def _draw(key: str, furthest: float) -> Lever:
    return Lever(key, [_ladder(0, furthest, 0.01)], lambda change: {key: change})


def _band(rising: bool) -> Lever:
    edges = _ladder(0, 0.95, 0.01) if rising else _ladder(1, 0.05, 0.01)
    return Lever(
        "band", [edges], lambda edge: {"band": (edge, 1) if rising else (0, edge)}, "band_years"
    )


def _partner(start: Outcome) -> Lever:
    """The nearest schools of the same level; without places, the largest in the district."""
    units = start.units
    own = np.arange(len(units)) == start.unit
    elsewhere = np.array(units.label("district")) != units.label("district")[start.unit]
    order = np.lexsort((-start.city.counts.sum(axis=0), elsewhere, policies.distances(units, own)))
    nearest = order[(policies.same_level(units, own) & ~own)[order]][:_PARTNERS]
    return Lever(
        "partner",
        [nearest.tolist()],
        lambda partner: {"partner": units.ids[partner]},
        "partner_years",
        graded=False,
    )


def _amenity(lever: AmenityLever) -> Lever:
    key = lever.amenity.key
    ladders = [_ladder(0, end, lever.step) for end in (lever.reach, -lever.reach)]
    return Lever(
        f"amenity-{key}", ladders, lambda change: {"amenity": {key: change}}, amenity=lever
    )


def _response(key: str, usual: float) -> Lever:
    ends = (usual + _RESPONSE_REACH, usual - _RESPONSE_REACH)
    return Lever(
        key,
        [_ladder(round(usual, 1), end, 0.05) for end in ends],
        lambda response: {key: float(np.clip(response, -100, 100)), "meaning": "change"},
        years_key=None,
    )
