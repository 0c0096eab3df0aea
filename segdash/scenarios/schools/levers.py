"""The levers that can be pulled for one school, each within a plausible range."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from segdash.arrays import Floats, Mask
from segdash.panels import Units
from segdash.scenarios.nearby_units import degrees_from
from segdash.scenarios.schools.amenities import AmenityLever, amenity_levers
from segdash.scenarios.schools.outcome import Outcome

DRAW_RANGE = (-0.9, 2.0)
_LARGEST_RESPONSE_CHANGE = 8.0
_PARTNERS = 12
GREATEST_DRAW = 0.5
"""What one mixed school in twenty has seen in five years."""
# Staff and equipment. The other amenities describe a school's students, or are not for sale.
BOUGHT = (
    *("teachers", "bachelors", "masters", "experience", "language_staff"),
    *("computers", "online_computers"),
)
_FURTHEST_PARTNER, _SMALLEST_PARTNER = 10, 50
_NO_CLASSROOMS = re.compile(
    r"\b(virtual|online|cyber|digital learning|connections academy|independent study|juvenile)\b",
    re.I,
)
_MILES_PER_DEGREE = 69.1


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


def district_levers(start: Outcome) -> list[Lever]:
    """What a district could do: a greater draw, more staff or equipment, or a pairing."""
    offered = amenity_levers(start.market.file, start.scenario.own_amenities)
    more = [
        _amenity(lever, lever.largest_change) for key, lever in offered.items() if key in BOUGHT
    ]
    units = start.units
    near = ~(np.nan_to_num(miles_from(start), posinf=0) > _FURTHEST_PARTNER)
    roomy = has_classrooms(units) & (start.city.counts.sum(axis=0) >= _SMALLEST_PARTNER)
    district = np.array(units.label("district")) == units.label("district")[start.unit]
    every = [
        *(_draw(key, GREATEST_DRAW) for key in ("draw_white", "draw_minority")),
        _partner(start, _same_level(start) & district & near & roomy),
        *more,
    ]
    return [lever for lever in every if any(lever.ladders)]


def has_classrooms(units: Units) -> Mask:
    """Whether each school has classrooms, as far as its name tells."""
    return np.array([not _NO_CLASSROOMS.search(name) for name in units.names])


def response_levers(start: Outcome) -> list[Lever]:
    keys = ("response_white", "response_minority")
    return list(map(_response, keys, start.basis.averages.tolist()))


def every_lever(start: Outcome, *, rising: bool) -> list[Lever]:
    """A lever for each slider's whole range. `rising` is whether the share has to go up."""
    amenities = amenity_levers(start.market.file, start.scenario.own_amenities).values()
    every = [
        _draw("draw_white", DRAW_RANGE[not rising]),
        _draw("draw_minority", DRAW_RANGE[rising]),
        _band(rising),
        _partner(start, _same_level(start)),
        Lever("seats", [_ladder(1.5, 0.5, 0.01)], lambda seats: {"seats": seats}, "seats_years"),
        *(
            _amenity(lever, lever.largest_change, -lever.largest_change)
            for lever in amenities
            if not lever.rough
        ),
        *response_levers(start),
    ]
    return [lever for lever in every if any(lever.ladders)]


def miles_from(start: Outcome) -> Floats:
    """Straight-line miles from this school to each; infinite where either has no place."""
    own = np.arange(len(start.units)) == start.unit
    return _MILES_PER_DEGREE * degrees_from(start.units, own)


def _same_level(start: Outcome) -> Mask:
    levels = np.array(start.units.label("level"))
    return np.asarray(levels == levels[start.unit])


def _draw(key: str, furthest: float) -> Lever:
    return Lever(key, [_ladder(0, furthest, 0.01)], lambda change: {key: change})


def _band(rising: bool) -> Lever:
    edges = _ladder(0, 0.95, 0.01) if rising else _ladder(1, 0.05, 0.01)
    return Lever(
        "band", [edges], lambda edge: {"band": (edge, 1) if rising else (0, edge)}, "band_years"
    )


def _partner(start: Outcome, eligible: Mask) -> Lever:
    """The nearest schools; without places, the largest in the district."""
    units = start.units
    own = np.arange(len(units)) == start.unit
    elsewhere = np.array(units.label("district")) != units.label("district")[start.unit]
    order = np.lexsort((-start.city.counts.sum(axis=0), elsewhere, degrees_from(units, own)))
    nearest = order[(eligible & ~own)[order]][:_PARTNERS]
    return Lever(
        "partner",
        [nearest.tolist()],
        lambda partner: {"partner": units.ids[partner]},
        "partner_years",
        graded=False,
    )


def _amenity(lever: AmenityLever, *ends: float) -> Lever:
    key = lever.amenity.key
    ladders = [_ladder(0, end, lever.step) for end in ends]
    return Lever(
        f"amenity-{key}", ladders, lambda change: {"amenity": {key: change}}, amenity=lever
    )


def _response(key: str, usual: float) -> Lever:
    ends = (usual + _LARGEST_RESPONSE_CHANGE, usual - _LARGEST_RESPONSE_CHANGE)
    return Lever(
        key,
        [_ladder(round(usual, 1), end, 0.05) for end in ends],
        lambda response: {key: float(np.clip(response, -100, 100)), "meaning": "change"},
        years_key=None,
    )
