"""A plan in words, and what its reader should know before repeating them."""

import math
from collections.abc import Iterator, Mapping

import numpy as np

from segdash.scenarios.history_basis import borrowing_note
from segdash.scenarios.plans import PlanOutcome
from segdash.wording.history_notes import trend_note
from segdash.wording.names import capital, group_names, share_meaning
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.scorecard import AHEAD, hundredths
from segdash.wording.urgency import Caution

BETWEEN_BUILDINGS = "Distances are straight lines between buildings, not trips from homes."
SET_ASIDE = Caution("This plan also acts at other levels. Choose All to count that too.")
THE_LAW = (
    "US law restricts assigning individual students to schools by race. This describes what a plan "
    "would do, and is no legal advice. The same search runs on income groups."
)


def schools_of(place: str, outcome: PlanOutcome) -> str:
    """Such as "the elementary schools of Pasadena Unified"."""
    level = outcome.plan.view[1]
    return f"the {level} schools of {place}" if level else place


def verdict(place: str, name: str, outcome: PlanOutcome) -> tuple[str, str]:
    """`name` is the plan's own, such as "plan A"."""
    day, today = outcome.first_day, outcome.baseline.first_day.dissimilarity
    where, group = schools_of(place, outcome), group_names(outcome.district.panel)[1]
    meaning = f"of every 100 {group} students would have to change schools for an even mix"
    if outcome.plan.is_empty:
        opening = (
            f"In {where}, {hundredths(today)} {meaning}."
            if math.isfinite(today)
            else f"With one group only, there is no segregation to measure in {where}."
        )
        return opening, "Click a school on the map or in the list to close or pair it."
    if not math.isfinite(today):
        return f"{capital(name)} moves {counted(round(day.moved.sum()), 'student')} in {where}.", ""
    old, new = hundredths(today), hundredths(day.dissimilarity)
    verb = "lowers" if day.dissimilarity < today else "raises"
    change = (
        f"leaves segregation at {old}" if old == new else f"{verb} segregation from {old} to {new}"
    )
    return (
        f"{capital(name)} {change} in {where}, on its first day.",
        f"Segregation counts how many {meaning}. {burden(outcome, name)}",
    )


def comparison(place: str, plans: Mapping[str, PlanOutcome]) -> str:
    """Several plans by name, with none put first; nothing where there is no index."""
    first = next(iter(plans.values()))
    if not math.isfinite(today := first.baseline.first_day.dissimilarity):
        return ""
    *others, last = (
        f"{hundredths(each.first_day.dissimilarity)} under {name[0].lower()}{name[1:]}"
        for name, each in plans.items()
    )
    return (
        f"In {schools_of(place, first)}, segregation would go from {hundredths(today)} to "
        f"{', '.join(others)} or {last}."
    )


def burden(outcome: PlanOutcome, name: str) -> str:
    day, (first, second) = outcome.first_day, group_names(outcome.district.panel)
    if day.moved.sum() < 0.5:
        return "No one has to move."
    parts, miles = day.moved / outcome.roster.counts.sum(axis=1), day.miles.sum() / day.moved.sum()
    far = f", {miles:.1f} miles on average" * bool(math.isfinite(miles))
    return (
        f"{capital(name)} moves {counted(round(day.moved.sum()), 'student')}{far}: "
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


def notes(outcome: PlanOutcome, *, ahead: bool = True) -> list[str]:
    return list(
        filter(None, [*_cautions(outcome), *_basis(outcome), *(_ahead(outcome) if ahead else ())])
    )


def _cautions(outcome: PlanOutcome) -> Iterator[str]:
    day, roster = outcome.first_day, outcome.roster
    added = day.excess.sum() - outcome.baseline.first_day.excess.sum()
    if added >= 0.5:
        yield Caution(
            f"Their receivers have no seats for {counted(round(added), 'student')}, who are placed "
            "over capacity."
        )
    lost = [
        each
        for each in outcome.actions.closures
        if not (each.receivers or roster.units.placed[each.school])
    ]
    if not lost and any(not each.receivers for each in outcome.actions.closures):
        yield Caution(
            "Where students go is a rough guess, which did poorly in Chicago. Name the receivers "
            "if you know them."
        )
    if lost:
        yield Caution(
            f"With no place for {counted(len(lost), 'closed school')}, students are spread by the "
            "other schools’ sizes alone. Name receivers."
        )


def _basis(outcome: PlanOutcome) -> Iterator[str]:
    stated = int(np.isfinite(outcome.roster.stated_capacity).sum())
    assumed = f"assumed to be {outcome.actions.room:.0%} of the most students that it has held"
    yield BETWEEN_BUILDINGS
    day, units = outcome.first_day, outcome.roster.units
    touched = ~np.isclose(day.counts, outcome.roster.counts, atol=0.5).all(axis=0)
    if len(unknown := np.flatnonzero(touched & ~units.placed)):
        listed = "; ".join(
            units.names[at] for at in unknown[:3]
        ) + f"; and {len(unknown) - 3} more" * (len(unknown) > 3)
        yield (
            f"The data give no place for {listed}. Miles are those of the other students, and are "
            "left blank where they would be under half of a school’s."
        )
    yield (
        "A closed school’s students go to the district’s schools of its level, the near and large "
        "first, until those are full. That rule is borrowed from closures in California, where "
        "nearly one in four left those schools altogether; here all stay."
    )
    if stated == len(outcome.roster):
        yield "Capacities are those of the data, unless you have changed them."
    else:
        yield (
            f"A school’s capacity is {assumed}"
            + f", but for the {stated:,} that the data give" * bool(stated)
            + "."
        )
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
    yield borrowing_note(model.gap, "schools")
    yield trend_note(model)
