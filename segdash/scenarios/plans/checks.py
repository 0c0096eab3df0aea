"""What a plan may not ask for. Each refusal names its remedy."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from segdash.errors import ScenarioError
from segdash.panels import Panel
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.actions.kinds import (
    Action,
    Close,
    Draw,
    Merge,
    Open,
    Pair,
    Reserve,
    Rezone,
    SeatLimit,
)
from segdash.scenarios.actions.roster import LOW_INCOME, Roster
from segdash.scenarios.districts.directory import district_names, levels_of
from segdash.scenarios.plans.future import YEARS_AHEAD

_LONGEST_NAME = 60


def known_id(file: Panel, school: str) -> str:
    """A school's id as the file spells it, with any leading zeros that a spreadsheet dropped."""
    school, known = school.strip(), file.units.positions
    if school in known:
        return school
    padded = [each for each in known if each.lstrip("0") == school.lstrip("0")]
    if school in file.units.names and not padded:
        meant = file.units.ids[file.units.names.index(school)]
        raise ScenarioError(f'Give "{school[:60]}" by its id, and not its name: {meant}.')
    if len(padded) != 1 or not school:
        raise ScenarioError(
            f'The data have no school with the id "{school[:40]}". Check the id: the District '
            "page’s table lists them, and so does segdash watchlist."
        )
    return padded[0]


def two_ids(file: Panel | None, text: str) -> tuple[str, str]:
    """The two ids in "A:B". If the `file` is given, an id may hold a colon itself."""
    cuts = [(text[:at], text[at + 1 :]) for at, letter in enumerate(text) if letter == ":"]
    fitting = [cut for cut in cuts if file and set(cut) <= file.units.positions.keys()] or cuts
    if len(fitting) != 1:
        raise ScenarioError(f'"{text[:60]}" is not two schools. Write their ids as ID:ID.')
    first, second = fitting[0]
    return (known_id(file, first), known_id(file, second)) if file else (first, second)


def check_actions(actions: Sequence[Action], roster: Roster) -> None:
    """`roster` has today's schools alone."""
    file = roster.market.file
    new = {each.school: each for each in actions if isinstance(each, Open)}
    closures = [each for each in actions if isinstance(each, Close | Merge)]
    couples = [(each.school, each.partner) for each in actions if isinstance(each, Pair)]
    couples += [(e.into, e.school) for e in actions if isinstance(e, Merge) and e.into not in new]
    acted_on = [school for couple in couples for school in couple]
    acted_on += [e.school for e in closures if isinstance(e, Close) or e.into in new]
    receivers = [to for each in closures for to in each.receivers if to not in new]
    adjusted = [each.school for each in actions if isinstance(each, SeatLimit | Draw)]
    sites = [each.site for each in new.values() if isinstance(each.site, str)]
    for couple in couples:
        _check_couple(file, *couple)
    check_members([*acted_on, *receivers, *adjusted], roster)
    for school, count in Counter(acted_on).items():
        if count > 1:
            raise ScenarioError(
                f"{school_name(file, school)} is in two actions, or twice in one. A school can "
                "close, pair or merge once: take it out of the other."
            )
    gone = {each.school for each in closures}
    _check_someone_is_left(actions, roster, gone)
    for school in sorted(gone & {*receivers, *adjusted}):
        senders = [school_name(file, e.school) for e in closures if school in e.receivers]
        use = f"receive students from {senders[0]}" if senders else "have a seat limit or a draw"
        raise ScenarioError(
            f"{school_name(file, school)} cannot both close and {use}. Keep it open, or change "
            "that other action first."
        )
    for school in sites:
        if roster.district and district_names(file)[file.position(school)] != roster.district:
            check_members([school], roster)
    for action in actions:
        _check_year(action, roster, new)
        if isinstance(action, Reserve):
            _check_reserve(action, roster)


def check_members(schools: Iterable[str], roster: Roster) -> None:
    file = roster.market.file
    for school in (each for each in schools if each not in roster.units.positions):
        at, name = file.position(school), school_name(file, school)
        district = district_names(file)[at]
        if not file.present[file.period(roster.year), at]:
            whom = "students" if file.groups == RACE_GROUPS else "students of these two groups"
            raise ScenarioError(f"{name} had no {whom} in {roster.year}. Take it out of the plan.")
        if district != (roster.district or ""):
            raise ScenarioError(
                f"{name} is in {district or 'no known district'}, and a plan belongs to one "
                f"district: here, {roster.district}. Take it out, or choose its district."
            )
        if roster.level and levels_of(file)[at] != roster.level:
            raise ScenarioError(
                f"{name} is not among the {roster.level} schools. Take it out, or choose all "
                "levels."
            )
        raise ScenarioError(f"{name} is in another market. Take it out, or set market to all.")


def _check_couple(file: Panel, first: str, second: str) -> None:
    at = [file.position(first), file.position(second)]
    for what, labels in (("district", district_names(file)), ("level", levels_of(file))):
        one, other = (label or "unknown" for label in labels[at])
        if one != other:
            raise ScenarioError(
                f"{school_name(file, first)} and {school_name(file, second)} differ in their "
                f"{what}: {one} and {other}. Only schools of one district and level can pair or "
                f"merge, so choose two of the same {what}."
            )


def _check_someone_is_left(actions: Sequence[Action], roster: Roster, gone: set[str]) -> None:
    levels = dict(zip(roster.units.ids, roster.levels, strict=True))
    for each in actions:
        if not isinstance(each, Close) or each.receivers:
            continue
        left = {level for school, level in levels.items() if school not in gone}
        year = each.years.first or roster.year + 1
        left |= {new.level for new in actions if isinstance(new, Open) and new.years.hold(year)}
        if (level := levels[each.school]) not in left:
            kind = f"{level} school" if level and left else "school"
            other = ", or choose all levels and name a receiver of another" if left else ""
            raise ScenarioError(
                f"This plan closes every {kind}, which leaves its students nowhere to go. Keep at "
                f"least one open{other}."
            )


def _check_year(action: Action, roster: Roster, new: dict[str, Open]) -> None:
    today = roster.year
    year = today + 1 if action.years.first is None else action.years.first
    if isinstance(action, Reserve):
        what = "Reserving seats"
    elif isinstance(action, Rezone):
        what = "New zones"
    else:
        name = school_name(roster.market.file, action.school)
        what = f"A change at {name}"
    if not today < year <= today + YEARS_AHEAD:
        raise ScenarioError(
            f"{what} cannot start in {year}. Choose a year from {today + 1} to "
            f"{today + YEARS_AHEAD}."
        )
    for school in action.receivers if isinstance(action, Close) else ():
        if school in new and not new[school].years.hold(year):
            raise ScenarioError(
                f"{school} opens in {new[school].years.first}, so it cannot take students in "
                f"{year}. Open it sooner, or close {name} later."
            )


def _check_reserve(reserve: Reserve, roster: Roster) -> None:
    counted = np.isfinite(roster.people.get(LOW_INCOME, np.full(len(roster), np.nan)))
    if not counted.any():
        raise ScenarioError(
            f"These data do not count low-income students in {roster.year}, so no seats can be "
            "reserved for them. Add a column of low-income students or subsidized lunches, or "
            "choose a year that has one."
        )
    if reserve.level and reserve.level not in roster.levels[counted]:
        raise ScenarioError(
            f"The seats are reserved at {reserve.level} schools, and none of those with a count "
            "of low-income students is among the schools in view. Choose that level, or reserve "
            "seats at another."
        )


def school_name(file: Panel, school: str) -> str:
    """A school's name, which for a new school is its id."""
    return file.units.names[file.position(school)] if school in file.units.positions else school


def check_new_name(name: str, file: Panel) -> None:
    if name in file.units.positions or len(name) > _LONGEST_NAME or set(name) & set(",:"):
        raise ScenarioError(
            f'A new school cannot be called "{name[:_LONGEST_NAME]}". Choose a name of up to '
            f"{_LONGEST_NAME} letters, with no comma or colon, that is not another school’s id."
        )


def read_site(site: str) -> str | tuple[float, float]:
    """A latitude and a longitude, if that is what the text holds; or else a school's id."""
    if not (found := re.fullmatch(r" *(-?\d+\.?\d*) *, *(-?\d+\.?\d*) *", site)):
        return site
    lat, lon = map(float, found.groups())
    if abs(lat) > 90 or abs(lon) > 180:
        raise ScenarioError(
            f"{site[:40]} is no place on earth. Give the latitude first, as in 34.15,-118.14."
        )
    return lat, lon
