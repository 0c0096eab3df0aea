"""A lever and its setting, in words."""

import math
from typing import Any, NamedTuple

from segdash.models.schools.published_values import published_cautions
from segdash.panels.amenities import Amenity
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.schools.amenities import AmenityLever
from segdash.scenarios.schools.levers import Lever, miles_from
from segdash.scenarios.schools.outcome import Outcome
from segdash.wording.names import capital, group_names
from segdash.wording.numbers import percent, signed

_SCALES = {"share": (" points", 100), "per_student": (" per 100 students", 100)}


class LeverWords(NamedTuple):
    """`origin` is where the size of the lever's effect comes from."""

    label: str
    change: str
    origin: str = "assumed"


def lever_words(start: Outcome, lever: Lever, setting: Any) -> LeverWords:
    """`start` is the school with nothing changed."""
    names = group_names(start.panel)
    if lever.amenity:
        return _amenity(lever.amenity, setting)
    side = int(lever.key.endswith("_minority"))
    match lever.key.partition("_")[0]:
        case "draw":
            change = f"{abs(setting):.0%} {'more' if setting > 0 else 'fewer'}"
            return LeverWords(f"Draw of {names[side]} families", change)
        case "band":
            bound = "least" if lever.apply(setting)["band"][0] else "most"
            change = f"entrants at {bound} {percent(setting)} {names[1]}"
            return LeverWords("Admissions band", change)
        case "seats":
            return LeverWords("Seat limit", f"{setting:.0%} of today’s students")
        case "partner":
            miles = miles_from(start)[setting]
            known = math.isfinite(miles) and start.scenario.offers.advice
            away = f", {miles:.1f} miles away" if known else ""
            return LeverWords("Pairing", f"with {start.units.names[setting]}{away}")
        case _:
            change = f"from {signed(start.basis.averages[side])} to {signed(setting)}"
            return LeverWords(f"All {names[side]} families respond differently", change)


def amenity_caution(lever: AmenityLever) -> str:
    """Why a borrowed effect is in doubt, if it is."""
    return published_cautions().get(lever.amenity.key, "") if lever.origin == "published" else ""


def amenity_scale(amenity: Amenity) -> int:
    """A share is shown as a percent, and staff or equipment per 100 students."""
    return _SCALES.get(amenity.scale, ("", 1))[1]


def amenity_label(amenity: Amenity) -> str:
    """With the unit in which its level is shown, unless that is a percent."""
    per = " per 100 students" if amenity.scale == "per_student" else ""
    return f"{capital(amenity.label)}{per}"


def amenity_change(amenity: Amenity, change: float) -> str:
    size, way = f"{abs(change) * amenity_scale(amenity):,g}", "up" if change > 0 else "down"
    words = f"{amenity_label(amenity)} {way} {size}"
    return f"{words} point{'' if size == '1' else 's'}" if amenity.scale == "share" else words


def amenity_effects(lever: AmenityLever, groups: tuple[str, str]) -> str:
    """Where an amenity's effect comes from, and how sure that is."""
    origin = (
        "estimated from these data"
        if lever.origin == "estimated"
        else "borrowed from the 2012 paper"
    )
    if lever.origin == "published" and groups != RACE_GROUPS:
        origin += ", which studied white and minority families, so for these groups it is a guess"
    if lever.rough:
        origin = "only a rough estimate from these data, which does not show cause"
    per, step = (
        100 / amenity_scale(lever.amenity),
        "one point" if lever.amenity.scale == "share" else "1",
    )
    first, second = (
        "{}% to {}%".format(*(signed(end * per, 1) for end in effect.interval()))
        for effect in lever.effects
    )
    return (
        f"{amenity_label(lever.amenity)}: the effect is {origin}. A rise of {step} changes "
        f"{groups[0]} families’ demand by {first}, and {groups[1]} families’ by {second}. "
        f"{amenity_caution(lever)}"
    ).strip()


def _amenity(lever: AmenityLever, change: float) -> LeverWords:
    unit, scale = _SCALES.get(lever.amenity.scale, ("", 1))
    return LeverWords(
        lever.amenity.label + (" (doubtful published effect)" if amenity_caution(lever) else ""),
        f"{'up' if change > 0 else 'down'} {abs(change) * scale:,g}{unit}",
        "estimated here" if lever.origin == "estimated" else "borrowed",
    )
