"""What a reader should know of a plan before repeating its figures."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from segdash.scenarios.actions.catchment import Catchment
from segdash.scenarios.actions.kinds import Close, Open, Rezone
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.first_day import FirstDay
from segdash.wording.history_notes import trend_note
from segdash.wording.homes import STRAIGHT_LINES, census_notes, coverage_notes, few_attend
from segdash.wording.names import capital, is_everyone, pair_people, share_meaning
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.schools import listed, some
from segdash.wording.plans.scorecard import hundredths
from segdash.wording.plans.verdict import index_meaning
from segdash.wording.urgency import Caution

BETWEEN_BUILDINGS = "Distances are straight lines between buildings, not trips from homes."
ROUGH_GUESS = (
    "Where no receivers are named, we assume that students go to nearby schools like their own, "
    "until those are full. Naming the receivers makes each school’s figures much surer."
)
THE_LAW = (
    "US law restricts assigning individual students to schools by race. This describes what a plan "
    "would do, and is no legal advice. With counts of low-income students, a plan can be judged by "
    "income instead."
)


def plan_notes(plans: Mapping[str, PlanOutcome], *, ahead: bool = True) -> list[str]:
    """For one plan or several, by name. A note that holds for only some of them says which."""
    whose: dict[str, list[str]] = {}
    cautions = [(name, note) for name, each in plans.items() for note in _cautions(name, each)]
    basis = [(name, note) for name, each in plans.items() for note in _basis(each)]
    for name, note in cautions + basis:
        whose.setdefault(note, []).append(name)
    said = [
        note
        if len(names) >= len(plans) or capital(names[0]) in note
        else type(note)(f"{capital(listed(names))}: {note}")
        for note, names in whose.items()
        if note
    ]
    return [*said, *filter(None, _ahead(next(iter(plans.values()))) if ahead else ())]


def set_aside(names: Sequence[str]) -> Caution:
    acts = "acts" if len(names) == 1 else "act"
    return Caution(
        f"{listed(list(names))} also {acts} at other levels, which is not counted here. Choose All "
        "to count it."
    )


def no_seats(day: FirstDay, start: PlanOutcome, name: str) -> str:
    """Nothing, unless it puts more students over capacity."""
    added = day.excess - start.today.excess
    if added.clip(0).sum() < 0.5:
        return ""
    over = some([day.roster.units.names[at] for at in np.argsort(-added) if added[at] >= 0.5])
    unseated = counted(round(added.clip(0).sum()), "student")
    if np.isfinite(day.roster.stated_capacity[added >= 0.5]).all():
        return f"{capital(name)} has no seats for {unseated}, placed over capacity at {over}."
    return f"{capital(name)} puts {unseated} over the capacity that we assume at {over}."


def split_apart(outcome: PlanOutcome, name: str) -> str:
    """Nothing, unless its redrawing leaves a zone in more parts."""
    if not (split := list(map(outcome.roster.name, outcome.split_zones))):
        return ""
    zones = f"zone{'s' if split[1:] else ''} of {some(split)}"
    return f"{capital(name)} leaves the {zones} in separate parts."


def _cautions(name: str, outcome: PlanOutcome) -> Iterator[str]:
    day, roster = outcome.first_day, outcome.roster
    yield Caution(f"{no_seats(day, outcome, name)} {split_apart(outcome, name)}".strip())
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
                f"The data give no place for {some([units.names[at] for at in unknown])}. Miles "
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
        "mixes, and may choose any school in the area."
    )
    if outcome.district.segregation_band:
        yield "A likely range should hold 8 times in 10."
    elif outcome.district.has_index:
        yield "These data have too few years to put a range on the years ahead."
    if model.gap.borrowed:
        yield (
            "These data are too thin to show how families respond to a school’s mix, so that "
            "response is borrowed from other counties."
        )
    yield trend_note(model)
