"""What a reader should know of a district's homes and zones."""

from collections.abc import Iterator

import numpy as np

from segdash.scenarios.actions.catchment import Catchment
from segdash.scenarios.actions.roster import EVERYONE
from segdash.scenarios.actions.zone_layers import Why
from segdash.scenarios.districts.directory import district_names
from segdash.wording.names import group_names
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.schools import some

NEAREST = (
    "With no attendance zones, each child is taken to attend the nearest school. That is an "
    "estimate, and it is right for about seven children in ten."
)
STRAIGHT_LINES = "Miles are straight lines from home, so real trips are longer."
_OLD_YEARS = 5
_GRADES, _USUAL_GRADES, _THROUGH_EIGHTH = {"middle": 3, "high": 4}, 6, 9
# How many grades' worth of people each kind of count holds. Children are 22% of US residents.
_YEARS = {"students": 13, "children": 18, "residents": 18 / 0.22}
_FEW_ATTEND = 0.6


def census_notes(catchment: Catchment) -> list[str]:
    """Where the count of homes, or the zones, may not be today's children's."""
    homes, zones, year, said = catchment.homes, catchment.attendance, catchment.roster.year, []
    if homes.counted == "residents":
        said.append(
            "The homes count residents of all ages. Children are usually more often minority than "
            "their neighbors are, so a gap between a school and its zone means little."
        )
    if homes.year and year - homes.year >= _OLD_YEARS:
        said.append(f"The homes were counted in {homes.year}, {year - homes.year} years earlier.")
    if zones and zones.year and year - zones.year >= 2 and not catchment.is_estimate:
        said.append(f"The zones are those of {zones.year}, and may have been redrawn since.")
    return said


def attending(catchment: Catchment) -> dict[str, float]:
    """Roughly the part of each group's children of their ages whom the zoned schools enroll.

    A count of all ages says nothing of one group's children, so it gives only everyone's.
    """
    counted_as = catchment.homes.counted
    groups: tuple[str, ...] = catchment.roster.panel.groups
    grades = np.array([_GRADES.get(level, _USUAL_GRADES) for level in catchment.levels])
    of_age = grades / _YEARS[counted_as]
    if counted_as == "residents" or not catchment.counts_the_pair:
        groups = ()
    found = {}
    for group in (EVERYONE, *groups):
        if (children := catchment.children(group)) is not None and children.any():
            found[group] = float(catchment.students(group).sum() / (children * of_age).sum())
    # Schools that hold more children than six grades have must go on to the eighth.
    longer = _USUAL_GRADES / _THROUGH_EIGHTH if found.get(EVERYONE, 0) > 1 else 1
    return {group: part * longer for group, part in found.items()}


def few_attend(catchment: Catchment) -> str:
    """Nothing, unless many children, or many of one group, go to other schools than these."""
    parts, panel = attending(catchment), catchment.roster.panel
    if not parts or min(parts.values()) >= _FEW_ATTEND:
        return ""
    group = min(parts, key=parts.__getitem__)
    whom = f"{group_names(panel)[panel.groups.index(group)]} " if group != EVERYONE else ""
    return (
        f"These schools enroll only about {percent(round(parts[group] * 20) / 20)} of the {whom}"
        "children of their ages who live in their zones. Families who already choose other "
        "schools may not follow a new zone."
    )


def coverage_notes(catchment: Catchment) -> list[str]:
    """How the zones' gaps and overlaps, and the schools and areas without one, were handled."""
    return [*([NEAREST] if catchment.is_estimate else []), *_oddities(catchment)]


def _oddities(catchment: Catchment) -> Iterator[str]:
    pieces, roster, homes = catchment.pieces, catchment.roster, catchment.homes
    said = {
        Why.SHARED: "in two or more zones, whose schools share them equally",
        Why.NO_SCHOOL: "in a zone that has no open school, and so go to the nearest schools",
        Why.GAP: "in a gap between the zones, and so go to the nearest schools",
    }
    for why, words in said.items():
        if count := len(np.unique(pieces.areas[pieces.why == why])):
            yield f"Homes in {counted(count, 'area')} lie {words}."
    if len(unzoned := np.flatnonzero(~catchment.zoned)):
        names = [roster.units.names[at] for at in unzoned.tolist()]
        part = percent(roster.enrollment[unzoned].sum() / roster.enrollment.sum())
        yield (
            f"We know no homes for {part} of the students, at {counted(len(unzoned), 'school')} "
            f"with no zone: {some(names)}. They count in the index, but not in miles from home."
        )
    outside = len(homes.units) - len(np.unique(pieces.areas))
    if outside and len(set(district_names(roster.market.file))) == 1:
        yield (
            f"{counted(outside, 'area')} of {len(homes.units):,} outside the district’s zones "
            f"{'is' if outside == 1 else 'are'} left out. If they belong to it, add their zones."
        )
