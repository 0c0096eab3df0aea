"""A lever and its setting, in words."""

import math
from typing import Any, NamedTuple

from segdash.models.schools.published_values import published_cautions
from segdash.scenarios.links import FIRST_VERSION
from segdash.scenarios.schools.amenities import AmenityLever
from segdash.scenarios.schools.levers import Lever, miles_from
from segdash.scenarios.schools.outcome import Outcome
from segdash.wording.names import group_names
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
            known = math.isfinite(miles) and start.scenario.v != FIRST_VERSION
            away = f", {miles:.1f} miles away" if known else ""
            return LeverWords("Pairing", f"with {start.units.names[setting]}{away}")
        case _:
            change = f"from {signed(start.basis.averages[side])} to {signed(setting)}"
            return LeverWords(f"All {names[side]} families respond differently", change)


def amenity_caution(lever: AmenityLever) -> str:
    """Why a borrowed effect is in doubt, if it is."""
    return published_cautions().get(lever.amenity.key, "") if lever.origin == "published" else ""


def _amenity(lever: AmenityLever, change: float) -> LeverWords:
    unit, scale = _SCALES.get(lever.amenity.scale, ("", 1))
    return LeverWords(
        lever.amenity.label + (" (doubtful published effect)" if amenity_caution(lever) else ""),
        f"{'up' if change > 0 else 'down'} {abs(change) * scale:,g}{unit}",
        "estimated here" if lever.origin == "estimated" else "borrowed",
    )
