"""What a plan may not ask for. Each refusal names its remedy."""

from collections import Counter
from collections.abc import Iterable
from typing import TYPE_CHECKING

from segdash.errors import ScenarioError
from segdash.panels import Panel
from segdash.panels.panel import RACE_GROUPS
from segdash.scenarios.actions.roster import Roster
from segdash.scenarios.districts.directory import district_names, levels_of

if TYPE_CHECKING:
    from segdash.scenarios.plans.scenario import Plan

YEARS_AHEAD = 10


def known_id(file: Panel, school: str) -> str:
    """As the file spells it, which may be with zeros in front that a spreadsheet has dropped."""
    school, known = school.strip(), file.units.positions
    if school in known:
        return school
    padded = [each for each in known if each.lstrip("0") == school.lstrip("0")]
    if len(padded) != 1 or not school:
        raise ScenarioError(
            f'The data have no school with the id "{school[:40]}". Check the id: segdash watchlist '
            "lists a district’s, as does the District page’s table."
        )
    return padded[0]


def two_ids(file: Panel | None, text: str) -> tuple[str, str]:
    """From "A:B". An id may hold a colon itself."""
    cuts = [(text[:at], text[at + 1 :]) for at, letter in enumerate(text) if letter == ":"]
    fitting = [cut for cut in cuts if file and set(cut) <= file.units.positions.keys()] or cuts
    if len(fitting) != 1:
        raise ScenarioError(f'"{text[:60]}" is not two schools. Write their ids as ID:ID.')
    first, second = fitting[0]
    return (known_id(file, first), known_id(file, second)) if file else (first, second)


def check_plan(plan: "Plan", roster: Roster, file: Panel) -> None:
    couples = [two_ids(file, each) for each in (*plan.pair, *plan.merge)]
    acted_on = [*plan.close, *(school for couple in couples for school in couple)]
    receivers = [school for named in plan.to.values() for school in named]
    adjusted = [*plan.seats, *plan.draw_white, *plan.draw_minority]
    for couple in couples:
        _check_couple(file, *couple)
    check_members([*acted_on, *receivers, *adjusted, *plan.capacity], plan, roster, file)
    for school, count in Counter(acted_on).items():
        if count > 1:
            raise ScenarioError(
                f"{_name(file, school)} is in two actions, or twice in one. A school can close, "
                "pair or merge once: take it out of the other."
            )
    gone = {*plan.close, *(second for _, second in couples[len(plan.pair) :])}
    _check_someone_is_left(plan, roster, gone)
    for school in sorted(gone & {*receivers, *adjusted}):
        use = "receive students" if school in receivers else "have a seat limit or a draw"
        raise ScenarioError(
            f"{_name(file, school)} closes in this plan, so it cannot {use}. Keep it open, or "
            "choose another school."
        )
    _check_years(plan, file, couples)


def check_starts(plan: "Plan", file: Panel) -> None:
    couples = (two_ids(file, each) for each in (*plan.pair, *plan.merge))
    for school in sorted(plan.starts.keys() - {*plan.close} - set().union(*couples)):
        raise ScenarioError(
            f"{_name(file, school)} has a first year, but does not close, pair or merge. Give it "
            "one of those, or take the year out."
        )


def check_members(schools: Iterable[str], plan: "Plan", roster: Roster, file: Panel) -> None:
    for school in (each for each in schools if each not in roster.units.positions):
        at, name = file.position(school), _name(file, school)
        district = district_names(file)[at]
        if not file.present[file.period(roster.model.year), at]:
            whom = "students" if file.groups == RACE_GROUPS else "students of these two groups"
            raise ScenarioError(f"{name} had no {whom} in {plan.year}. Take it out of the plan.")
        if district != (plan.view[0] or ""):
            raise ScenarioError(
                f"{name} is in {district or 'no known district'}, and a plan belongs to one "
                f"district: here, {plan.district}. Take it out, or choose its district."
            )
        if plan.view[1] and levels_of(file)[at] != plan.view[1]:
            raise ScenarioError(
                f"{name} is not among the {plan.level} schools. Take it out, or choose all levels."
            )
        raise ScenarioError(f"{name} is in another market. Take it out, or set market to all.")


def _check_couple(file: Panel, first: str, second: str) -> None:
    at = [file.position(first), file.position(second)]
    for what, labels in (("district", district_names(file)), ("level", levels_of(file))):
        one, other = (label or "unknown" for label in labels[at])
        if one != other:
            raise ScenarioError(
                f"{_name(file, first)} and {_name(file, second)} differ in their {what}: {one} and "
                f"{other}. Only schools of one district and level can pair or merge; choose two "
                "such."
            )


def _check_someone_is_left(plan: "Plan", roster: Roster, gone: set[str]) -> None:
    levels = dict(zip(roster.units.ids, roster.levels, strict=True))
    left = {level for school, level in levels.items() if school not in gone}
    for school in plan.close:
        if not left or (levels[school] not in left and school not in plan.to):
            kind = f"{levels[school]} school" if levels[school] and left else "school"
            other = ", or choose all levels and name a receiver of another" * bool(left)
            raise ScenarioError(
                f"This plan closes every {kind}, which leaves its students nowhere to go. Keep at "
                f"least one open{other}."
            )


def _check_years(plan: "Plan", file: Panel, couples: list[tuple[str, str]]) -> None:
    today = plan.year or 0
    for years in (plan.starts, plan.seats_from, plan.draw_from):
        for school, year in years.items():
            if not today < year <= today + YEARS_AHEAD:
                raise ScenarioError(
                    f"A change at {_name(file, school)} cannot start in {year}. Choose a year from "
                    f"{today + 1} to {today + YEARS_AHEAD}."
                )
    for first, second in couples:
        if len({plan.starts[each] for each in (first, second) if each in plan.starts}) > 1:
            raise ScenarioError(
                f"{_name(file, first)} and {_name(file, second)} act together, but have different "
                "first years. Give one of them a year."
            )


def _name(file: Panel, school: str) -> str:
    return file.units.names[file.position(school)]
