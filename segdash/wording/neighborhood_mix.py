"""What the School and District pages say of schools and their zones."""

from collections.abc import Iterator

from segdash.panels.labels import SCHOOL_LEVELS
from segdash.scenarios.actions.catchment import Catchment
from segdash.scenarios.neighborhood_mix import LevelZones, SchoolZone
from segdash.wording.districts.terms import STEADY
from segdash.wording.homes import NEAREST, census_notes
from segdash.wording.indices import in_hundred
from segdash.wording.names import group_name, pair_name, pair_people
from segdash.wording.numbers import percent
from segdash.wording.plans.schools import listed

NO_HOMES = "To compare schools with their zones, add this district’s blocks or other small areas."
NO_ZONE = (
    "These data give this school no zone with children in it, so there is nothing to compare. "
    "Charter, magnet and other schools of choice often have no zone."
)
ALL_AGES = (
    "The homes in these data count residents of all ages, whose mix differs from that of children. "
    "To compare schools with their zones, add homes that count children."
)
# Less of a zone than this is two maps that do not quite agree, and not worth a sentence.
_WORTH_SAYING = 0.05
_CLOSE_POINTS = 3


def uncounted(catchment: Catchment) -> str:
    return f"The homes do not count {pair_name(catchment.roster.panel.groups)} children separately"


def school_finding(zone: SchoolZone | None) -> tuple[str, str]:
    """A heading and two sentences, about the group whose share differs most."""
    title = "The school and its zone"
    if zone and not zone.mix:
        return title, f"{uncounted(zone.catchment)}, so there is nothing to compare."
    if not (zone and zone.is_comparable):
        return title, NO_ZONE
    catchment, who = zone.catchment, zone.catchment.homes.counted
    if who == "residents":
        return title, ALL_AGES
    shares = {group: each / zone.totals for group, each in zone.mix.items() if group != "other"}
    gaps = {group: abs(in_hundred(a) - in_hundred(b)) for group, (a, b) in shares.items()}
    group = max(gaps, key=gaps.__getitem__) if len(shares) > 2 else next(iter(shares))
    name, (own, around) = group_name(group).replace(" and ", " or "), shares[group]
    its_zone = "its estimated zone’s" if zone.is_estimate else "its zone’s"
    gap = f"{gaps[group]} points {'above' if own > around else 'below'}"
    title = f"The school’s {group_name(group)} share is {gap} {its_zone}"
    if gaps[group] <= _CLOSE_POINTS:
        title = f"The school’s mix is close to {its_zone}"
    people = pair_people(catchment.roster.panel) if catchment.counts_the_pair else "students"
    where = "nearest to it" if zone.is_estimate else "in its zone"
    return title, (
        f"Of the school’s {zone.totals[0]:,.0f} {people} in {catchment.roster.year}, "
        f"{percent(own)} are {name}. Of the {zone.totals[1]:,.0f} "
        f"{people.replace('students', who)} who live {where}, {percent(around)} are {name}."
    )


def school_notes(zone: SchoolZone) -> Iterator[str]:
    catchment, who = zone.catchment, zone.catchment.homes.counted
    if not catchment.counts_the_pair:
        yield f"{uncounted(catchment)}, so this comparison is by race."
    if zone.is_estimate:
        yield NEAREST
    if zone.sharers and zone.shared >= _WORTH_SAYING:
        part = "Its zone" if zone.shared > 1 - _WORTH_SAYING else "Part of its zone"
        yield (
            f"{part} is shared with {listed(zone.sharers)}. The {who} who live there are "
            "divided equally among the schools."
        )
    if zone.strays >= max(_WORTH_SAYING * zone.totals[1], 2):
        yield f"Another {zone.strays:,.0f} {who} nearby are in no open school’s zone."
    if who == "children":
        yield "The zone’s children are of every age, and may go to any school."
    yield from census_notes(catchment)


def leading(levels: list[LevelZones]) -> LevelZones:
    """The level with the most zones, and with real ones before any estimate."""
    return max(levels, key=lambda each: (not each.estimated, each.zoned))


def district_finding(
    catchment: Catchment, levels: list[LevelZones], is_lopsided: bool
) -> tuple[str, str]:
    """A heading and a sentence, about the `leading` level."""
    title, who = "The schools and their zones", catchment.homes.counted
    if not catchment.counts_the_pair:
        return title, f"{uncounted(catchment)}. Choose another pair of groups under Compare."
    if not levels:
        return title, "An index of zones takes two zoned schools of one level, and both groups."
    if who == "residents":
        return title, ALL_AGES
    lead = leading(levels)
    today, alone = in_hundred(lead.today), in_hundred(lead.zones_alone)
    schools = f"{lead.level} schools" if lead.level in SCHOOL_LEVELS else "schools"
    if not is_lopsided:
        cause = "Going to the nearest school" if lead.estimated else "Zones alone"
        amount = "more segregation than" if alone > today else ""
        amount = "about as much segregation as" if abs(alone - today) <= STEADY else amount
        amount = amount or f"about {percent(alone / today)} of the segregation that"
        title = f"{cause} would give {amount} the {schools} have"
    which = f"{lead.zoned:,} {'zoned ' if lead.zoned < lead.schools else ''}{schools}"
    where = "nearest to it" if lead.estimated else "in its zone"
    return title, (
        f"If each of the {which} enrolled the {who} who live {where}, segregation among them would "
        f"be {alone} out of 100{', as it is' if alone == today else f'. It is {today}'} today."
    )


def district_notes(catchment: Catchment, levels: list[LevelZones]) -> Iterator[str]:
    zoned, every = sum(each.zoned for each in levels), len(catchment.roster)
    if zoned < every:
        yield (
            f"The figures cover {zoned:,} of the {every:,} schools. The rest have no zone in these "
            "data, or no other zoned school of their level."
        )
    if any(each.estimated for each in levels):
        yield NEAREST
    yield from census_notes(catchment)
