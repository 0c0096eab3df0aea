"""A plan in words, and what its reader should know before repeating them."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from segdash.scenarios.history_basis import borrowing_note
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.first_day import FirstDay
from segdash.wording.history_notes import trend_note
from segdash.wording.names import (
    capital,
    group_names,
    head_count,
    is_everyone,
    pair_people,
    share_meaning,
    who_is_counted,
)
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.scorecard import AHEAD, hundredths
from segdash.wording.urgency import Caution

BETWEEN_BUILDINGS = "Distances are straight lines between buildings, not trips from homes."
ROUGH_GUESS = (
    "Without named receivers, where students go is a rough guess: the rule did poorly when tried "
    "on Chicago’s closures of 2013."
)
_NAMED = 3
THE_LAW = (
    "US law restricts assigning individual students to schools by race. This describes what a plan "
    "would do, and is no legal advice. The same search runs on income groups."
)


def schools_of(place: str, outcome: PlanOutcome) -> str:
    """Such as "the elementary schools of Pasadena Unified"."""
    level = outcome.plan.view[1]
    return f"the {level} schools of {place}" if level else place


def _would_move(outcome: PlanOutcome) -> str:
    panel = outcome.district.panel
    first, second = group_names(panel)
    mix = "an even mix" if is_everyone(panel) else f"an even mix with {first} students"
    return f"of every 100 {second} students would have to change schools for {mix}"


def index_meaning(outcome: PlanOutcome) -> str:
    return f"Segregation counts how many {_would_move(outcome)}."


def verdict(place: str, name: str, outcome: PlanOutcome) -> tuple[str, str]:
    """`name` is the plan's own, such as "plan A"."""
    day, today = outcome.first_day, outcome.baseline.first_day.dissimilarity
    where = schools_of(place, outcome)
    if outcome.plan.is_empty:
        opening = (
            f"In {where}, {hundredths(today)} {_would_move(outcome)}."
            if math.isfinite(today)
            else f"With one group only, there is no segregation to measure in {where}."
        )
        return opening, ""
    if not math.isfinite(today):
        moved = head_count(day.moved.sum(), outcome.district.panel)
        return f"{capital(name)} moves {moved} in {where}.", ""
    old, new = hundredths(today), hundredths(day.dissimilarity)
    verb = "lowers" if day.dissimilarity < today else "raises"
    change = (
        f"leaves segregation at {old}" if old == new else f"{verb} segregation from {old} to {new}"
    )
    return (
        f"{capital(name)} {change} in {where}, on its first day.",
        f"{index_meaning(outcome)} {burden(outcome, name)}",
    )


def comparison(place: str, plans: Mapping[str, PlanOutcome]) -> str:
    """Several plans by name, with none put first; nothing where there is no index."""
    first = next(iter(plans.values()))
    if not math.isfinite(today := first.baseline.first_day.dissimilarity):
        return ""
    *others, last = (
        f"{hundredths(each.first_day.dissimilarity)} under {_lower(name)}"
        for name, each in plans.items()
    )
    return (
        f"In {schools_of(place, first)}, segregation would go from {hundredths(today)} to "
        f"{', '.join(others)} or {last}."
    )


def burdens(plans: Mapping[str, PlanOutcome]) -> str:
    """What the index means, and how many each of several plans moves."""
    moved = (f"{each.first_day.moved.sum():,.0f} by {_lower(name)}" for name, each in plans.items())
    first = next(iter(plans.values()))
    who = capital(pair_people(first.district.panel))
    return f"{index_meaning(first)} {who} moved: {', '.join(moved)}."


def set_aside(names: Sequence[str]) -> Caution:
    acts = "acts" if len(names) == 1 else "act"
    return Caution(
        f"{capital(' and '.join(map(_lower, names)))} also {acts} at other levels, which is not "
        "counted here. Choose All to count it."
    )


def _lower(name: str) -> str:
    return name[0].lower() + name[1:]


def burden(outcome: PlanOutcome, name: str) -> str:
    day, (first, second) = outcome.first_day, group_names(outcome.district.panel)
    if day.moved.sum() < 0.5:
        return "No one has to move."
    parts, miles = day.moved / outcome.roster.counts.sum(axis=1), day.miles.sum() / day.moved.sum()
    far = f", {miles:.1f} miles on average" * bool(math.isfinite(miles))
    return (
        f"{capital(name)} moves {head_count(day.moved.sum(), outcome.district.panel)}{far}: "
        f"{percent(parts[1])} of "
        f"{second} students and {percent(parts[0])} of {first} ones."
    )


def path_finding(name: str, outcome: PlanOutcome) -> str:
    path, year = outcome.segregation, outcome.district.year + AHEAD[-1]
    old, new = hundredths(path.baseline[-1]), hundredths(path.scenario[-1])
    if outcome.plan.is_empty:
        return f"With no plan, segregation is {old} in {year}"
    return f"With {name}, segregation is {new} in {year}, " + (
        "as without it" if old == new else f"not {old}"
    )


def paths_finding(plans: Mapping[str, PlanOutcome]) -> str:
    ends = [each.segregation.scenario[-1] for each in plans.values()]
    first = next(iter(plans.values()))
    return (
        f"In {first.district.year + AHEAD[-1]}, the plans leave segregation at "
        f"{hundredths(min(ends))} to {hundredths(max(ends))}, against "
        f"{hundredths(first.segregation.baseline[-1])} with none"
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
    if added.sum() < 0.5:
        return ""
    over = _some([day.roster.units.names[at] for at in np.argsort(-added) if added[at] >= 0.5])
    students = head_count(added.sum(), start.district.panel)
    return f"{capital(name)} has no seats for {students}, placed over capacity at {over}."


def _some(names: Sequence[str]) -> str:
    return "; ".join(names[:_NAMED]) + f"; and {len(names) - _NAMED} more" * (len(names) > _NAMED)


def _cautions(name: str, outcome: PlanOutcome) -> Iterator[str]:
    yield Caution(no_seats(outcome.first_day, outcome.baseline, name))
    if only := who_is_counted(outcome.district.panel):
        yield Caution(f"{only} A plan would move other students too, and they would need seats.")
    guessed, placed = outcome.timetable.guessed, outcome.roster.units.placed
    if lost := [each for each in guessed if not placed[outcome.roster.at([each.school])[0]]]:
        yield Caution(
            f"With no place for {counted(len(lost), 'closed school')}, students are spread by the "
            "other schools’ sizes alone. Name receivers."
        )
    elif guessed:
        yield Caution(ROUGH_GUESS)


def _basis(outcome: PlanOutcome) -> Iterator[str]:
    stated = int(np.isfinite(outcome.roster.stated_capacity).sum())
    who = pair_people(outcome.district.panel)
    assumed = (
        f"assumed to be {outcome.timetable.assumed.room:.0%} of the most {who} that it has held"
    )
    yield BETWEEN_BUILDINGS
    day, units = outcome.first_day, outcome.roster.units
    touched = ~np.isclose(day.counts, outcome.roster.counts, atol=0.5).all(axis=0)
    if len(unknown := np.flatnonzero(touched & ~units.placed)):
        listed = _some([units.names[at] for at in unknown])
        yield (
            f"The data give no place for {listed}. Miles are those of the other students, and are "
            "left blank where they would be under half of a school’s."
        )
    if outcome.timetable.guessed:
        yield (
            "A closed school’s students go to the district’s schools of its level, the near and "
            "large first, until those are full. That rule is borrowed from closures in California, "
            "where nearly one in four left those schools altogether; here all stay. In a large "
            "district it spreads them too widely, which overstates their miles."
        )
    if stated == len(outcome.roster):
        yield "Capacities are those of the data."
    else:
        yield (
            f"A school’s capacity is {assumed}"
            + f", but for the {stated:,} that the data give" * bool(stated)
            + "."
        )
    if own := outcome.plan.capacity:
        sizes = (f"{units.names[units.positions[key]]}, {own[key]:,.0f}" for key in own)
        yield f"These capacities were set by hand instead: {'; '.join(sizes)}."
    if outcome.plan.pair:
        yield (
            "Paired schools split the grades between them: they have one mix, and keep their sizes."
        )
    yield "The first day has every closure, pairing and merger at once, on today’s students."
    yield share_meaning(outcome.district.panel)


def _ahead(outcome: PlanOutcome) -> Iterator[str]:
    model = outcome.roster.model
    yield (
        "The years ahead are simulated: families respond to the new mixes, and may choose any "
        "school in the area. Nothing tests a plan’s later effect. “Likely” means 8 times in 10."
    )
    if outcome.district.has_index and outcome.district.segregation_band is None:
        yield "These data have too few years to put a range on the years ahead."
    yield borrowing_note(model.gap, "schools")
    yield trend_note(model)
