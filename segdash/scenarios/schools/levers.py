"""The levers that can be pulled for one school, each within a plausible range."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from segdash.scenarios.schools import policies
from segdash.scenarios.schools.amenities import AmenityLever, amenity_levers
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.wording import group_names, percent, signed

DRAW_RANGE = (-0.9, 2.0)
_RESPONSE_REACH = 8.0
_PARTNERS = 12


@dataclass(frozen=True, eq=False)
class Lever:
    """Each of `ladders` lists settings from the smallest change up; a `graded` one ever further.

    `apply` gives a setting's fields of a scenario, and `years_key` the field that can end it.
    """

    key: str
    label: str
    ladders: Sequence[Sequence[Any]]
    apply: Callable[[Any], dict[str, Any]]
    describe: Callable[[Any], str]
    years_key: str | None = "draw_years"
    graded: bool = True
    origin: str = "assumed"


def _ladder(start: float, end: float, step: float) -> list[float]:
    rungs = np.arange(1, round(abs(end - start) / step) + 1)
    return [round(float(value), 8) for value in start + np.sign(end - start) * step * rungs]


def levers(start: Outcome, *, rising: bool) -> list[Lever]:
    """`rising` says whether the school's share has to go up."""
    names = group_names(start.panel)
    amenities = amenity_levers(start.panel, start.scenario.responses == "estimated").values()
    every = [
        _draw("draw_white", names[0], DRAW_RANGE[not rising]),
        _draw("draw_minority", names[1], DRAW_RANGE[rising]),
        _band(names[1], rising),
        _partner(start),
        _seats(),
        *map(_amenity, amenities),
        *map(
            _response, ("response_white", "response_minority"), names, start.basis.averages.tolist()
        ),
    ]
    return [lever for lever in every if any(lever.ladders)]


def _draw(key: str, group: str, furthest: float) -> Lever:
    return Lever(
        key,
        f"Draw of {group} families",
        [_ladder(0, furthest, 0.01)],
        lambda change: {key: change},
        lambda change: f"{abs(change):.0%} {'more' if change > 0 else 'fewer'}",
    )


def _band(group: str, rising: bool) -> Lever:
    edges = _ladder(0, 0.95, 0.01) if rising else _ladder(1, 0.05, 0.01)
    return Lever(
        "band",
        "Admissions band",
        [edges],
        lambda edge: {"band": (edge, 1) if rising else (0, edge)},
        lambda edge: f"entrants at {'least' if rising else 'most'} {percent(edge)} {group}",
        "band_years",
    )


def _seats() -> Lever:
    return Lever(
        "seats",
        "Seat limit",
        [_ladder(1.5, 0.5, 0.01)],
        lambda seats: {"seats": seats},
        lambda seats: f"{seats:.0%} of today’s pupils",
        "seats_years",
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
        "Pairing",
        [nearest.tolist()],
        lambda partner: {"partner": units.ids[partner]},
        lambda partner: f"with {units.names[partner]}",
        "partner_years",
        graded=False,
    )


def _amenity(lever: AmenityLever) -> Lever:
    amenity = lever.amenity
    unit, scale = {"share": (" points", 100), "per_pupil": (" per 100 pupils", 100)}.get(
        amenity.scale, ("", 1)
    )
    return Lever(
        f"amenity-{amenity.key}",
        amenity.label + (" (doubtful published effect)" if lever.caution else ""),
        [_ladder(0, end, lever.step) for end in (lever.reach, -lever.reach)],
        lambda change: {"amenity": {amenity.key: change}},
        lambda change: f"{'up' if change > 0 else 'down'} {abs(change) * scale:,g}{unit}",
        origin="estimated here" if lever.origin == "estimated" else "borrowed",
    )


def _response(key: str, group: str, usual: float) -> Lever:
    return Lever(
        key,
        f"All {group} families respond differently",
        [
            _ladder(round(usual, 1), usual + end, 0.05)
            for end in (_RESPONSE_REACH, -_RESPONSE_REACH)
        ],
        lambda response: {key: float(np.clip(response, -100, 100)), "meaning": "change"},
        lambda response: f"from {signed(usual)} to {signed(response)}",
        years_key=None,
    )
