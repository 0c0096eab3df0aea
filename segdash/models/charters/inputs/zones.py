"""Attendance zones: which public school each home has, and how open the others are to it."""

import numpy as np

from segdash.arrays import Floats, Indices
from segdash.errors import InputError
from segdash.models.charters.inputs.geography import nearest
from segdash.models.charters.inputs.households import LEVELS
from segdash.models.charters.inputs.market import NO_SCHOOL, PUBLIC, Market, Schools
from segdash.panels import Panel


def read_zones(tracts: Panel, schools: Schools, notes: list[str]) -> Indices:
    public = {schools.ids[school]: school for school in np.flatnonzero(schools.sector == PUBLIC)}
    named = [tracts.units.label(f"{level}_school") for level in LEVELS]
    if strangers := {name for level in named for name in level} - {"", *public}:
        notes.append(
            f"The public schools lack {len(strangers):,} of the zoned schools, such as "
            f"{min(strangers)}. Their tracts go to the nearest school with a zone."
        )
    return np.array([[public.get(name, NO_SCHOOL) for name in level] for level in named])


def zone_access(
    market: Market, level: int, zones: Indices, schools: Indices, places: Floats, out_of_zone: float
) -> Floats:
    """How open each of `schools` is to each home, [school, home], or [school, 1] with no zones."""
    zoned = (schools != NO_SCHOOL) & market.zoned[level, schools]
    if not zoned.any():
        return np.ones((len(schools), 1))
    own = zones[level].copy()
    # As in Appendix IV, a home whose own school is not open gets the nearest one.
    stranded = ~np.isin(own, schools[zoned])
    own[stranded] = schools[zoned][nearest(market.homes[:, stranded], places[:, zoned])]
    return np.where(~zoned[:, None] | (schools[:, None] == own), 1.0, out_of_zone)


class ZonesTooSmallError(InputError):
    """A school has more students than there are children who may attend it."""


def check_zones(market: Market) -> None:
    """Where no family may cross a zone's edge, each zone must hold its school's students."""
    for period, year in enumerate(market.years):
        for level, enrolled in enumerate(market.schools.students[period]):
            taught = np.flatnonzero(enrolled > 0)
            students, places = enrolled[taught], market.schools.places[period][:, taught]
            access = zone_access(market, level, market.zones, taught, places, 0)
            within = (access * market.children[period, level].sum(axis=0)).sum(axis=1)
            for school in np.flatnonzero(students >= within)[:1]:
                raise ZonesTooSmallError(
                    f"{market.schools.names[taught[school]]} had {students[school]:,.0f} students "
                    f"in {year}, but its zone holds only {within[school]:,.0f} children of their "
                    "age. Correct the zones, or raise “Access to other zones’ schools” among the "
                    "charter model’s assumptions. In a command, add --assume out_of_zone=0.05."
                )
