"""An area's residents and students, in words."""

import math

import numpy as np

from segdash.panels.labels import SCHOOL_LEVELS
from segdash.scenarios.area import RADII, Area, Part
from segdash.scenarios.districts.directory import levels_of
from segdash.wording.names import group_name, pair_people
from segdash.wording.numbers import counted, percent
from segdash.wording.urgency import Caution

_YEARS_APART, _MANY, _NEARLY_ALL = 5, 0.1, 0.9


def miles_words(miles: float) -> str:
    return "1 mile" if miles == 1 else f"{miles:,g} miles"


def headline(area: Area) -> str:
    within = f"{miles_words(area.miles)} of {area.name}"
    if _is_beyond(area):
        return f"These data do not cover {area.name}."
    if not area.parts:
        return f"These data have no {' or '.join(area.nearest)} within {within}."
    parts = [part for part in area.parts if part.panel.kind == "tracts" or not _lacks_schools(area)]
    if not parts:
        return f"These data have no school near the center of {area.name}."
    shares = [
        f"{percent(part.share)} of {pair_people(part.panel)} in {part.year}" for part in parts
    ]
    groups = [group_name(part.panel.groups[1]).replace(" and ", " or ") for part in parts]
    if groups[0] != groups[-1]:
        shares[0] += f" were {groups[0]},"
    return f"Within {within}, {' and '.join(shares)} were {groups[-1]}."


def _is_beyond(area: Area) -> bool:
    return min(area.nearest.values()) > RADII[-1]


def _lacks_schools(area: Area) -> bool:
    """One city's schools reach into the circle of its suburb, and would pass for the suburb's."""
    return 1 < area.nearest.get("schools", 0) <= area.miles


def _who_counts(part: Part) -> list[str]:
    """What a reader must know before setting one share against the other."""
    if part.panel.kind == "tracts":
        return ["Residents are of all ages."]
    sizes, levels = np.nan_to_num(part.panel.everyone[part.period]), levels_of(part.panel)
    lost = np.where(part.panel.units.placed, 0, sizes)
    gone = [
        level
        for level in SCHOOL_LEVELS
        if lost[levels == level].sum() > _NEARLY_ALL * sizes[levels == level].sum()
    ]
    if lost.sum() < _MANY * sizes.sum() and not gone:
        return []
    which = f"Nearly all {' and '.join(gone)} schools" if gone else "Many schools"
    return [
        f"{which} are left out: {percent(lost.sum() / sizes.sum())} of the students in these data "
        "attend a school with no location."
    ]


def detail(area: Area) -> str:
    held = " and ".join(counted(len(part.current), part.panel.noun) for part in area.parts)
    said = [each for part in reversed(area.parts) for each in _who_counts(part)]
    said += [f"This area is the {held} near a point, and not an official boundary."] if held else []
    for kind, miles in area.nearest.items():
        if area.miles < miles < math.inf:
            away = miles_words(math.ceil(miles * 10) / 10 if miles < 10 else round(miles))
            said.append(f"The nearest {kind[:-1]} in these data is {away} away.")
    if not held:
        said.append("Open other data to see it." if _is_beyond(area) else "Widen the radius.")
    return " ".join(said)


def notes(area: Area) -> list[str]:
    said: list[str] = []
    if _lacks_schools(area):
        lacking = "These data may lack this place’s own schools: none is near its center."
        said.append(Caution(lacking))
    elif len(area.parts) == 2:
        tracts, schools = area.parts
        if tracts.panel.groups != schools.panel.groups:
            said.append(
                Caution("These data do not count residents and students by the same groups.")
            )
        elif abs(tracts.year - schools.year) >= _YEARS_APART:
            apart = abs(tracts.year - schools.year)
            said.append(Caution(f"Residents and students were counted {apart} years apart."))
    for part in area.parts:
        said.append(
            "A tract counts whole if its center is within the radius."
            if part.panel.kind == "tracts"
            else "Students are counted where they go to school, wherever they live, and only at "
            "the schools in these data. Earlier years include schools that have since closed."
        )
        if unplaced := int((~part.panel.units.placed).sum()):
            left = counted(unplaced, part.panel.noun)
            said.append(f"The data give no location for {left}, which no area can include.")
    if area.center.state:
        said.append("Places are points, from GeoNames (CC BY 4.0) and the zipcodes package.")
    return said
