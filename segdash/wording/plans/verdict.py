"""A plan in words: who bears it, and what it does to segregation."""

from collections.abc import Mapping

import numpy as np

from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.burden import most_burdened
from segdash.wording.districts.terms import other_levels, students
from segdash.wording.names import capital, group_names, pair_people
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.groups import people_name
from segdash.wording.plans.schools import listed
from segdash.wording.plans.scorecard import AHEAD, every_year, hundredths

_VISIBLE = 0.005


def schools_of(place: str, outcome: PlanOutcome) -> str:
    """Such as "the elementary schools of Pasadena Unified"."""
    level = outcome.plan.view[1]
    return f"the {level} schools of {place}" if level else place


def index_meaning(outcome: PlanOutcome) -> str:
    return (
        f"{_segregation(outcome)} runs from 0, where every school has the same mix, to 100, where "
        "the two groups share no school."
    )


def scores_meaning(outcome: PlanOutcome) -> str:
    """What a reader of the scorecard alone needs."""
    said = (
        f"Segregation is between {students(outcome.roster.panel.groups)}, from 0 (the same mix in "
        "every school) to 100."
    )
    if outcome.plan.is_empty:
        return said
    return (
        f"{said} “As assigned” seats every student. “As expected” allows for where families go "
        "after a closure. Other actions may lose families too, but we have no estimate for them."
    )


def later_change(plans: Mapping[str, PlanOutcome]) -> str:
    """Nothing, unless a plan's effect in the last year is of another kind than on the first day."""
    for each in plans.values():
        first = each.expected_day.dissimilarity - each.today.dissimilarity
        last = each.segregation.scenario[-1] - each.segregation.baseline[-1]
        if abs(last) >= _VISIBLE and (first * last < 0 or abs(last) > 2 * abs(first)):
            return (
                "In later years families respond to each school’s new mix, which can enlarge or "
                "reverse the first day’s change. That part is simulated, and much less sure."
            )
    return ""


def _segregation(outcome: PlanOutcome) -> str:
    groups = outcome.roster.panel.groups
    if "minority" in groups:
        return "Segregation"
    if "low_income" in groups:
        return "Segregation by income"
    return f"Segregation between {students(groups)}"


def verdict(place: str, name: str, outcome: PlanOutcome) -> tuple[str, str]:
    """Who bears it, and then what it does to segregation. `name` is such as "plan A"."""
    if outcome.plan.is_empty:
        return _today(place, outcome)
    return burden(outcome, name), _effect(outcome)


def _today(place: str, outcome: PlanOutcome) -> tuple[str, str]:
    day, level = outcome.today, outcome.plan.view[1]
    schools = counted(
        len(outcome.roster), f"{level} school" if level not in (None, "other") else "school"
    )
    enrolled = counted(round(day.enrollment.sum()), "student")
    seats = ""
    if np.isfinite(outcome.roster.stated_capacity).all():
        seats = f", who fill {percent(day.enrollment.sum() / day.capacity.sum())} of the seats"
    headline = f"{place} has {schools} and {enrolled}{seats}."
    if not outcome.district.has_index:
        return headline, "With one school or one group, there is no segregation to measure."
    index = (
        f"{_segregation(outcome)} is {hundredths(day.dissimilarity)}, on a scale from 0, where "
        "every school has the same mix, to 100."
    )
    said = [index, _nearly_one_group(outcome), other_levels(outcome.district)]
    return headline, " ".join(filter(None, said))


def burden(outcome: PlanOutcome, name: str) -> str:
    """How many it moves, and the group that is most over-represented among them."""
    moved = round(outcome.first_day.moves().sum())
    if not moved:
        return f"{capital(name)} moves no one."
    opening = f"{capital(name)} moves {counted(moved, 'student')}"
    if outcome.plan.updated(reserve=0).is_empty:
        opening = f"{capital(name)} places {counted(moved, 'new student')} a year at other schools"
    elif outcome.first_day.reserved_seats[1]:
        opening += " in its first year"
    if bearer := _bearer(outcome):
        return f"{opening}. {capital(bearer)}."
    return f"{opening}, and no sizable group is moved more than its part."


def _bearer(outcome: PlanOutcome) -> str:
    if not (group := most_burdened(outcome.burden)):
        return ""
    enrolled, moved = map(percent, outcome.burden[group][:2])
    if enrolled == moved:
        return ""
    who = people_name(group, outcome.burden)
    return f"{who} are {enrolled} of those enrolled and {moved} of those moved"


def _effect(outcome: PlanOutcome) -> str:
    if not outcome.district.has_index:
        return ""
    today, assigned, expected = (
        hundredths(each.dissimilarity)
        for each in (outcome.today, outcome.first_day, outcome.expected_day)
    )
    change = f"stays at {today}"
    if assigned != today:
        verb = "falls" if float(assigned.replace("–", "0")) < float(today) else "rises"
        change = f"{verb} from {today} to {assigned}"
    when = "in the first year" if outcome.plan.reserve else "on the first day"
    if expected != assigned:
        when = f"as assigned. Allowing for where families usually go, we expect {expected}"
    return f"{_segregation(outcome)} {change} {when}. {_nearly_one_group(outcome)}".strip()


def largest_group(outcome: PlanOutcome) -> str:
    """Such as "96% of students are minority"."""
    panel, totals = outcome.roster.panel, outcome.roster.counts.sum(axis=1)
    part, group = totals.max() / totals.sum(), group_names(panel)[totals.argmax()]
    return f"{percent(part)} of {pair_people(panel)} are {group}"


def _nearly_one_group(outcome: PlanOutcome) -> str:
    is_lopsided = outcome.district.pair.is_lopsided
    return f"That means little, since {largest_group(outcome)}." if is_lopsided else ""


def verdict_on(place: str, plans: Mapping[str, PlanOutcome]) -> tuple[str, str]:
    """One plan's `verdict`, or that of several by name, with none put first."""
    if len(plans) == 1:
        return verdict(place, *next(iter(plans.items())))
    moved: list[str] = []
    for name, each in plans.items():
        count = round(each.first_day.moves().sum())
        words = f"{name} moves {count:,}" if moved else f"{name} moves {counted(count, 'student')}"
        moved.append(f"{words} ({every_year(each)})" if each.first_day.reserved_seats[1] else words)
    first = next(iter(plans.values()))
    said = f"In {schools_of(place, first)}, {listed(moved)}."
    if first.district.has_index and not first.district.pair.is_lopsided:
        ends = [f"{hundredths(plans[e].first_day.dissimilarity)} with {e}" for e in plans]
        today = hundredths(first.today.dissimilarity)
        said += f" {_segregation(first)}, now {today}, would be {listed(ends)}."
    return said, _burdens(plans)


def _burdens(plans: Mapping[str, PlanOutcome]) -> str:
    """Who bears each of several plans most."""
    bearers = {name: _bearer(e) and most_burdened(e.burden) for name, e in plans.items()}
    said = []
    for group in dict.fromkeys(bearers.values()):
        names = [name for name in plans if bearers[name] == group]
        if not group:
            said.append(f"Under {listed(names)}, no sizable group is moved more than its part.")
            continue
        parts = [f"{percent(plans[e].burden[group].moved)} of those moved by {e}" for e in names]
        enrolled = percent(plans[names[0]].burden[group].enrolled)
        who = capital(people_name(group, plans[names[0]].burden))
        said.append(f"{who} are {enrolled} of those enrolled, but {listed(parts)}.")
    return " ".join(said)


def paths_finding(plans: Mapping[str, PlanOutcome]) -> str:
    name, first = next(iter(plans.items()))
    year, old = first.district.year + AHEAD[-1], hundredths(first.segregation.baseline[-1])
    new = {name: hundredths(each.segregation.scenario[-1]) for name, each in plans.items()}
    if len(plans) > 1:
        ends = ", ".join(f"{index} with {name}" for name, index in new.items())
        return f"In {year}, segregation would be {ends}, and {old} with no plan"
    if first.plan.is_empty:
        return f"With no plan, segregation would be {old} in {year}"
    instead = "as it would without it" if old == new[name] else f"instead of {old}"
    return f"With {name}, segregation would be {new[name]} in {year}, {instead}"
