"""A plan in words, and what its reader should know before repeating them."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from segdash.scenarios.actions.catchment import Catchment
from segdash.scenarios.actions.kinds import Close, Open, Rezone
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.burden import most_burdened
from segdash.scenarios.plans.first_day import FirstDay
from segdash.wording.districts.terms import students
from segdash.wording.history_notes import trend_note
from segdash.wording.homes import STRAIGHT_LINES, census_notes, coverage_notes, few_attend
from segdash.wording.names import (
    capital,
    group_names,
    is_everyone,
    pair_people,
    share_meaning,
)
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.groups import people_name
from segdash.wording.plans.schools import listed
from segdash.wording.plans.scorecard import AHEAD, every_year, hundredths
from segdash.wording.urgency import Caution

BETWEEN_BUILDINGS = "Distances are straight lines between buildings, not trips from homes."
ROUGH_GUESS = (
    "Where no receivers are named, we assume that students go to nearby schools like their own, "
    "until those are full. Naming the receivers makes each school’s figures much surer."
)
THE_LAW = (
    "US law restricts assigning individual students to schools by race. This describes what a plan "
    "would do, and is no legal advice. A plan can also be judged by income."
)
_NAMED = 3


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
    return f"{said} “As assigned” seats every student. “As expected” allows for where families go."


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
    return headline, f"{index} {_nearly_one_group(outcome)}".strip()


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
    return f"{people_name(group)} are {enrolled} of those enrolled and {moved} of those moved"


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


def _nearly_one_group(outcome: PlanOutcome) -> str:
    panel, totals = outcome.roster.panel, outcome.roster.counts.sum(axis=1)
    if not outcome.district.pair.is_lopsided:
        return ""
    part, group = totals.max() / totals.sum(), group_names(panel)[totals.argmax()]
    return f"That means little, since {percent(part)} of the {pair_people(panel)} here are {group}."


def comparison(place: str, plans: Mapping[str, PlanOutcome]) -> str:
    """Several plans by name, with none put first."""
    moved: list[str] = []
    for name, each in plans.items():
        count = round(each.first_day.moves().sum())
        words = f"{name} moves {count:,}" if moved else f"{name} moves {counted(count, 'student')}"
        moved.append(f"{words} ({every_year(each)})" if each.first_day.reserved_seats[1] else words)
    return f"In {schools_of(place, next(iter(plans.values())))}, {listed(moved)}."


def burdens(plans: Mapping[str, PlanOutcome]) -> str:
    """Who bears each of several plans most."""
    return " ".join(
        f"Under {capital(name)}, {_bearer(each) or 'no sizable group is moved more than its part'}."
        for name, each in plans.items()
    )


def set_aside(names: Sequence[str]) -> Caution:
    acts = "acts" if len(names) == 1 else "act"
    return Caution(
        f"{listed(list(names))} also {acts} at other levels, which is not counted here. Choose All "
        "to count it."
    )


def path_finding(name: str, outcome: PlanOutcome) -> str:
    path, year = outcome.segregation, outcome.district.year + AHEAD[-1]
    old, new = hundredths(path.baseline[-1]), hundredths(path.scenario[-1])
    if outcome.plan.is_empty:
        return f"With no plan, segregation would be {old} in {year}"
    instead = "as it would without it" if old == new else f"instead of {old}"
    return f"With {name}, segregation would be {new} in {year}, {instead}"


def paths_finding(plans: Mapping[str, PlanOutcome]) -> str:
    first = next(iter(plans.values()))
    ends = [
        f"{hundredths(each.segregation.scenario[-1])} with {name}" for name, each in plans.items()
    ]
    return (
        f"In {first.district.year + AHEAD[-1]}, segregation would be {', '.join(ends)}, and "
        f"{hundredths(first.segregation.baseline[-1])} with no plan"
    )


def notes(plans: Mapping[str, PlanOutcome], *, ahead: bool = True) -> list[str]:
    """For one plan or several, by name. What they share is said once."""
    cautions = [each for name, outcome in plans.items() for each in _cautions(name, outcome)]
    basis = [each for outcome in plans.values() for each in _basis(outcome)]
    later = _ahead(next(iter(plans.values()))) if ahead else ()
    return list(dict.fromkeys(filter(None, [*cautions, *basis, *later])))


def no_seats(day: FirstDay, start: PlanOutcome, name: str) -> str:
    """Nothing, unless it puts more students over capacity."""
    added = day.excess - start.today.excess
    if added.clip(0).sum() < 0.5:
        return ""
    over = _some([day.roster.units.names[at] for at in np.argsort(-added) if added[at] >= 0.5])
    unseated = counted(round(added.clip(0).sum()), "student")
    if np.isfinite(day.roster.stated_capacity[added >= 0.5]).all():
        return f"{capital(name)} has no seats for {unseated}, placed over capacity at {over}."
    return f"{capital(name)} puts {unseated} over the capacity that we assume at {over}."


def split_apart(outcome: PlanOutcome, name: str) -> str:
    """Nothing, unless its redrawing leaves a zone in more parts."""
    if not (split := list(map(outcome.roster.name, outcome.split_zones))):
        return ""
    zones = f"zone{'s' if split[1:] else ''} of {_some(split)}"
    return f"{capital(name)} leaves the {zones} in separate parts."


def _some(names: Sequence[str]) -> str:
    more = [f"{len(names) - _NAMED} more"] if len(names) > _NAMED else []
    return listed([*names[:_NAMED], *more])


def _cautions(name: str, outcome: PlanOutcome) -> Iterator[str]:
    day, roster = outcome.first_day, outcome.roster
    yield Caution(no_seats(day, outcome, name))
    yield Caution(split_apart(outcome, name))
    wanted, filled = day.reserved_seats
    if wanted - filled >= 0.5:
        yield Caution(
            f"There are too few low-income students to fill {percent(outcome.plan.reserve)} of "
            f"the new seats at every school. Each school below that closes "
            f"{percent(filled / wanted)} of its gap, and a higher floor would change little."
        )
    elif outcome.plan.reserve and not wanted:
        yield Caution(
            f"Every school is already at least {percent(outcome.plan.reserve)} low-income, so "
            "reserving that many seats changes nothing."
        )
    guessed = roster.at(each.school for each in outcome.timetable.guessed)
    if outcome.catchment:
        guessed = guessed[~outcome.catchment.zoned[guessed]]
    if lost := int((~roster.units.placed[guessed]).sum()):
        yield Caution(
            f"The data give no place for {counted(lost, 'closed school')}, so students are spread "
            "over the district with no regard to distance. Name the receivers."
        )


def _basis(outcome: PlanOutcome) -> Iterator[str]:
    yield index_meaning(outcome)
    yield from _about_the_actions(outcome)
    yield from _about_the_seats(outcome)
    day, units, panel = outcome.first_day, outcome.roster.units, outcome.roster.panel
    if outcome.catchment:
        yield from _about_the_homes(outcome, outcome.catchment)
    elif units.placed.any():
        yield BETWEEN_BUILDINGS
        touched = ~np.isclose(day.counts, outcome.roster.counts, atol=0.5).all(axis=0)
        if len(unknown := np.flatnonzero(touched & ~units.placed)):
            yield (
                f"The data give no place for {_some([units.names[at] for at in unknown])}. Miles "
                "are those of the other students, and are left blank where under half of a "
                "school’s are known."
            )
    yield "The first day takes today’s students, and makes every change at once, whatever its year."
    yield share_meaning(panel)
    if not is_everyone(panel):
        yield (
            f"Seats and moves count every student. A school with no {pair_people(panel, 'or')} is "
            "left out."
        )


def _about_the_actions(outcome: PlanOutcome) -> Iterator[str]:
    timetable, assumed = outcome.timetable, outcome.timetable.assumed
    if closures := timetable.of(Close):
        yield (
            "As assigned, every student of a closed school gets a seat in the district. As "
            f"expected, {percent(assumed.stay)} of them stay in the district."
        )
    if any(each.receivers for each in closures):
        yield (
            f"We expect {percent(min(assumed.follow, assumed.stay))} of a closed school’s students "
            "to go to its named receivers, and the rest of those who stay to nearby schools like "
            "their own."
        )
    zoned = outcome.catchment.zoned if outcome.catchment else np.zeros(len(outcome.roster), bool)
    if not zoned[outcome.roster.at(each.school for each in timetable.guessed)].all():
        yield ROUGH_GUESS
    if timetable.at_one_address:
        yield "A merger or a replacement at one address moves no one, but a closure always does."
    if outcome.plan.pair:
        yield (
            "Paired schools split the grades between them: they have one mix, and keep their sizes."
        )
    if any(each.school not in outcome.plan.replace for each in timetable.of(Open)):
        yield (
            "We assume that a new school takes students from the nearest schools, until it is as "
            "full as the others are today. Nothing tests that."
        )
    if outcome.plan.reserve:
        yield (
            f"Reserved seats touch only new students, who are {percent(timetable.turnover)} of a "
            "school each year. Schools below the floor trade them with schools above it. Those who "
            "move are taken to have their school’s mix of races."
        )


def _about_the_homes(outcome: PlanOutcome, catchment: Catchment) -> Iterator[str]:
    timetable, assumed = outcome.timetable, outcome.timetable.assumed
    yield (
        "We assume that each school’s students live in its zone, spread as the "
        f"{catchment.homes.counted} of their group are. {STRAIGHT_LINES}"
    )
    if catchment.zoned[outcome.roster.at(each.school for each in timetable.of(Close))].any():
        yield (
            "A closed school’s homes go to the nearest open schools with room. We expect "
            f"{percent(min(assumed.follow, assumed.stay))} of its students to go where sent."
        )
    if timetable.of(Rezone):
        yield (
            "We assume that families follow a redrawn zone, and nothing tests that. If both groups "
            "of students were spread alike over each zone, segregation as assigned would be "
            f"{hundredths(outcome.mirrored_day.dissimilarity)}."
        )
        yield few_attend(catchment)
    yield from (*coverage_notes(catchment), *census_notes(catchment))


def _about_the_seats(outcome: PlanOutcome) -> Iterator[str]:
    roster = outcome.roster
    stated = int(np.isfinite(roster.stated_capacity[: len(roster.among)]).sum())
    room = percent(outcome.timetable.assumed.room)
    if stated == len(roster.among):
        yield "Capacities are those of the data."
    else:
        which = (
            f"The data give {stated:,} schools’ capacity. Each other’s" if stated else "A school’s"
        )
        yield f"{which} capacity is assumed to be {room} of the most students that it has held."
    if own := outcome.plan.capacity:
        sizes = (f"{roster.name(key)}, {own[key]:,.0f}" for key in own)
        yield f"These capacities were set by hand instead: {'; '.join(sizes)}."
    for name, column in roster.columns.items():
        if missing := int(np.isnan(column.values[: len(roster.among)]).sum()):
            yield f"“{name}” has no value for {counted(missing, 'school')}, which it leaves out."
        if roster.new and column.use == "total":
            yield f"A new school’s “{name}” is assumed to be the average for as many seats today."


def _ahead(outcome: PlanOutcome) -> Iterator[str]:
    model = outcome.roster.model
    yield (
        "The years ahead are simulated from the expected first day. Families respond to the new "
        "mixes, and may choose any school in the area. A likely range should hold 8 times in 10."
    )
    if outcome.district.has_index and outcome.district.segregation_band is None:
        yield "These data have too few years to put a range on the years ahead."
    if model.gap.borrowed:
        yield (
            "These data are too thin to show how families respond to a school’s mix, so that "
            "response is borrowed from other counties."
        )
    yield trend_note(model)
