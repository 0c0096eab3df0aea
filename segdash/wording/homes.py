"""What a reader should know of a district's homes and zones."""

from collections.abc import Iterator

import numpy as np

from segdash.scenarios.actions.catchment import Catchment
from segdash.scenarios.actions.zone_layers import Why
from segdash.scenarios.districts.directory import district_names
from segdash.wording.names import group_names
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.schools import listed

NEAREST = (
    "With no attendance zones, each child is taken to attend the nearest school. That is an "
    "estimate, and it is right for about seven children in ten."
)
STRAIGHT_LINES = "Miles are straight lines from home, so real trips are longer."
_NAMED = 3
_OLD_YEARS = 5
# Elementary schools hold about 6 of the 18 years of childhood, and children are 22% of residents.
_GRADES = {"middle": 3, "high": 4}
_USUAL_GRADES, _YEARS_OF_CHILDHOOD, _CHILDREN = 6, 18, 0.22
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
    """Roughly the part of each group's children of their ages whom the zoned schools enroll."""
    counted_as, found = catchment.homes.counted, {}
    ages = np.array([_GRADES.get(level, _USUAL_GRADES) for level in catchment.levels])
    of_age = {"students": ages / 13, "children": ages / _YEARS_OF_CHILDHOOD}
    part = of_age.get(counted_as, _CHILDREN * of_age["children"])
    for group in catchment.roster.panel.groups if catchment.counts_the_pair else ():
        children = catchment.children(group)
        if children is not None and children.any():
            found[group] = float(catchment.students(group).sum() / (children * part).sum())
    if not found or counted_as == "residents":
        return found
    # Schools that seem to enroll more children than there are must teach more grades than usual.
    largest = max(found, key=lambda group: catchment.students(group).sum())
    return {group: each / max(found[largest], 1) for group, each in found.items()}


def few_attend(catchment: Catchment) -> str:
    """Nothing, unless many of a group's children go to other schools than these."""
    parts = attending(catchment)
    if not parts or min(parts.values()) >= _FEW_ATTEND:
        return ""
    group = min(parts, key=parts.__getitem__)
    name = group_names(catchment.roster.panel)[catchment.roster.panel.groups.index(group)]
    return (
        f"These schools enroll at most about {percent(max(round(parts[group] * 20), 1) / 20)} of "
        f"the {name} children of their ages who live in their zones. Families who already choose "
        "other schools may not follow a new zone."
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
        names = [roster.units.names[at] for at in unzoned[:_NAMED].tolist()]
        names += [f"{len(unzoned) - _NAMED} more"] if len(unzoned) > _NAMED else []
        part = percent(roster.enrollment[unzoned].sum() / roster.enrollment.sum())
        yield (
            f"We know no homes for {part} of the students, at {counted(len(unzoned), 'school')} "
            f"with no zone: {listed(names)}. They count in the index, but not in miles from home."
        )
    outside = len(homes.units) - len(np.unique(pieces.areas))
    if outside and len(set(district_names(roster.market.file))) == 1:
        yield (
            f"{counted(outside, 'area')} of {len(homes.units):,} outside the district’s zones "
            f"{'is' if outside == 1 else 'are'} left out. If they belong to it, add their zones."
        )
