"""Plans side by side, measure by measure, and each one's actions."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain

import numpy as np

from segdash.scenarios.actions.kinds import (
    Close,
    Draw,
    Merge,
    Open,
    Pair,
    Reserve,
    Rezone,
    SeatLimit,
)
from segdash.scenarios.actions.roster import EVERYONE
from segdash.scenarios.actions.zone_assignment import pieces_of
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.first_day import ISOLATED
from segdash.scenarios.plans.whole_students import listed_moves
from segdash.wording.names import capital, group_names, schools_of_level
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.groups import UNKNOWN, amount, column_label, people_name
from segdash.wording.plans.schools import listed

AHEAD = (5, 10)
NOT_ESTIMATED = "not estimated"
RESERVE, REZONE = "reserve", "rezone"
"""What `action_words` gives in place of a school's id, for the actions that have none."""
_NAMED = 3


def scorecard(
    outcomes: Sequence[PlanOutcome], *, ahead: bool = True, whole: bool = True
) -> list[list[str]]:
    """A row for each measure: its name, and then each outcome's. The years `ahead` take longer.

    The `whole` one adds the fifth year and each group's moves and miles.
    """
    acts = whole or not all(outcome.plan.is_empty for outcome in outcomes)
    redraws = not whole and any(outcome.timetable.of(Rezone) for outcome in outcomes)
    columns = [dict(_measures(outcome, ahead, whole, acts, redraws)) for outcome in outcomes]
    measures = dict.fromkeys(chain(*sorted(columns, key=len, reverse=True)))
    return [[measure, *(each.get(measure, UNKNOWN) for each in columns)] for measure in measures]


def hundredths(index: float) -> str:
    return f"{index * 100:.1f}" if math.isfinite(index) else UNKNOWN


def _measures(
    outcome: PlanOutcome, ahead: bool, whole: bool, acts: bool, redraws: bool
) -> Iterator[tuple[str, str]]:
    day, expected, roster = outcome.first_day, outcome.expected_day.dissimilarity, outcome.roster
    yearly = day.reserved_seats[1]
    moved, is_open = day.moves().sum(), day.enrollment > 0
    yield "Segregation, as assigned" if acts else "Segregation today", hundredths(day.dissimilarity)
    if redraws:
        mirrored = hundredths(outcome.mirrored_day.dissimilarity)
        yield "Segregation, if the groups are spread alike in each zone", mirrored
    if acts:
        yield "Segregation, as expected", _estimated(outcome, hundredths(expected), whole)
    for years in AHEAD if whole else AHEAD[-1:]:
        later = _later(outcome, years) if ahead or outcome.plan.is_empty else "…"
        yield f"Segregation in {outcome.district.year + years}", later
    if acts:
        yield "Students moved", _beside(f"{moved:,.0f}", every_year(outcome), yearly > 0)
        yield "Assumed to leave the district", _estimated(outcome, _left(outcome), whole)
    if outcome.travel:
        yield from _from_home(outcome, acts)
    if acts and roster.units.placed.any() and (whole or not outcome.travel):
        yield "Miles from old school to new", _miles(day.miles_of(), moved)
    if whole:
        yield from _by_group(outcome)
    yield "Schools open", f"{is_open.sum():,}"
    stated = np.isfinite(roster.stated_capacity[: len(roster.among)]).any()
    yield (
        "Seats in use" if stated else "Assumed seats in use",
        percent(day.enrollment.sum() / day.capacity[is_open].sum()),
    )
    over = f"{(day.excess > 0).sum():,}"
    yield "Schools over capacity", _beside(over, f"by {day.excess.sum():,.0f}", day.excess.any())
    students, schools = day.enrollment[day.isolated].sum(), int(day.isolated.sum())
    yield (
        f"Students in schools over {ISOLATED:.0%} {' or '.join(group_names(roster.panel)[::-1])}",
        _beside(f"{students:,.0f}", counted(schools, "school"), schools > 0),
    )
    for name, (_, after) in outcome.column_totals().items():
        column = roster.columns[name]
        guessed = bool(roster.new) and column.use == "total"
        yield column_label(name, column), _beside(amount(name, after), "partly assumed", guessed)


def is_estimated(outcome: PlanOutcome) -> bool:
    """Only a closure has an estimate of where families go."""
    return outcome.plan.is_empty or bool(outcome.timetable.of(Close))


def _estimated(outcome: PlanOutcome, figure: str, whole: bool) -> str:
    """The `whole` table keeps the number."""
    if is_estimated(outcome):
        return figure
    return f"{figure} ({NOT_ESTIMATED})" if whole else NOT_ESTIMATED


def every_year(outcome: PlanOutcome) -> str:
    """How many of those moved are placed by reserved seats, which place as many again each year."""
    if outcome.plan.updated(reserve=0).is_empty:
        return "each year"
    return f"about {2 * outcome.first_day.reserved_seats[1]:,.0f} of them each year"


def _left(outcome: PlanOutcome) -> str:
    left, part = outcome.expected_day.left(), percent(1 - outcome.timetable.assumed.stay)
    return _beside(f"{left:,.0f}", f"{part} of the displaced", left > 0)


def _from_home(outcome: PlanOutcome, acts: bool) -> Iterator[tuple[str, str]]:
    travel = outcome.travel[EVERYONE]
    if acts:
        was = f"was {miles(travel.moved_miles_before)}"
        known = math.isfinite(travel.moved_miles_after)
        yield "Miles from home, those moved", _beside(miles(travel.moved_miles_after), was, known)
    displaced = outcome.displaced_travel
    if displaced and abs(displaced.moved - travel.moved) >= 0.5:
        was = f"was {miles(displaced.miles_before)}"
        yield (
            "Miles from home, closed schools’ students",
            _beside(miles(displaced.miles_after), was, True),
        )
    if math.isfinite(travel.longest_moved):
        yield "Longest new trip, in miles", miles(travel.longest_moved)
    yield "Miles from home, all students", miles(travel.miles_after, 2)
    yield "Students over a mile from school", percent(travel.far_after)


def miles(distance: float, places: int = 1) -> str:
    return f"{distance:.{places}f}" if math.isfinite(distance) else UNKNOWN


def _by_group(outcome: PlanOutcome) -> Iterator[tuple[str, str]]:
    day = outcome.first_day
    for group, each in outcome.burden.items():
        moved, part = each.students_moved, percent(each.students_moved / each.students)
        yield f"{capital(people_name(group))} moved", _beside(f"{moved:,.0f}", part, moved >= 0.5)
    for group, each in outcome.burden.items() if day.roster.units.placed.any() else ():
        if travel := outcome.travel.get(group):
            yield f"Miles from home, {people_name(group)}", miles(travel.miles_after, 2)
            yield (
                f"{capital(people_name(group))} over a mile from school",
                percent(travel.far_after),
            )
        else:
            between = _miles(day.miles_of(group), each.students_moved)
            yield f"Miles, {people_name(group)} moved", between


def _beside(figure: str, aside: str, wanted: bool | np.bool_) -> str:
    return f"{figure} ({aside})" if wanted else figure


def _miles(in_all: float, moved: float) -> str:
    return miles(in_all / moved) if moved > 0 else UNKNOWN


def _later(outcome: PlanOutcome, years: int) -> str:
    band, index = outcome.segregation_band, outcome.segregation.scenario[years]
    # One school alone has no segregation, and no doubt about it.
    if band is None or np.count_nonzero(outcome.counts[years].sum(axis=0)) < 2:
        return hundredths(index)
    return f"{hundredths(index)} (likely {band.low[years] * 100:.0f}–{band.high[years] * 100:.0f})"


def motion(outcome: PlanOutcome, *, with_moves: bool = True) -> str:
    """All its actions in one paragraph, with each year's plain closures in one sentence."""
    timetable, name = outcome.timetable, outcome.roster.name
    said = []
    for year in sorted(set(map(timetable.first_year, timetable.guessed))):
        closed = (each for each in timetable.guessed if timetable.first_year(each) == year)
        names = sorted(name(each.school) for each in closed)
        said.append(
            f"Close {names[0]} in {year}."
            if len(names) == 1
            else f"Close {len(names)} schools in {year}: {'; '.join(names)}."
        )
    guessed = {each.school for each in timetable.guessed}
    said += [words for key, words in action_words(outcome) if key not in guessed]
    moves = with_moves and zone_moves(outcome)
    return " ".join([*said, f"The new zones move {moves}."] if moves else said)


def zone_moves(outcome: PlanOutcome, named: int = _NAMED) -> str:
    """The largest moves of a redrawing, such as "about 40 students from Birch to Cedar"."""
    if not (redrawn := outcome.timetable.of(Rezone)):
        return ""
    moves, roster = outcome.timetable.diverted(), outcome.roster
    gaining = roster.at(each.school for each in redrawn)
    exact = roster.enrollment[moves.origins, None] * moves.parts
    sent = listed_moves(outcome, moves.origins, exact)[:, gaining]
    sent[moves.origins[:, None] == gaining] = 0
    largest = sorted(np.argwhere(sent >= 0.5).tolist(), key=lambda move: -sent[*move])
    if not largest:
        return ""
    names = roster.units.names
    said: list[str] = []
    for row, to in largest[:named]:
        count = f"{sent[row, to]:,.0f}" if said else counted(round(sent[row, to]), "student")
        said.append(f"{count} from {names[moves.origins[row]]} to {names[gaining[to]]}")
    if rest := largest[named:]:
        said.append(f"{sum(sent[*move] for move in rest):,.0f} between other schools")
    return f"about {listed(said)}"


def action_words(outcome: PlanOutcome) -> list[tuple[str, str]]:
    """Each action: the id of a school by which it can be undone, and a sentence."""
    name, said = outcome.roster.name, []
    for action in outcome.timetable.actions:
        year = outcome.timetable.first_year(action)
        match action:
            case Close(school, ()):
                words = f"Close {name(school)} in {year}"
            case Close(school, receivers):
                to = listed(list(map(name, receivers)))
                words = f"Close {name(school)} in {year}, and send its students to {to}"
            case Merge(school, into) if into not in outcome.plan.new_schools:
                words = f"Merge {name(school)} into {name(into)} in {year}"
            case Open(school):
                words = _opening(outcome, school, year)
            case Pair(school, partner):
                words = f"Pair {name(school)} with {name(partner)} from {year}"
            case Reserve(part, level):
                school, where = (
                    RESERVE,
                    f"the {schools_of_level(level)}" if level else "every school",
                )
                words = (
                    f"Reserve {percent(part)} of new seats at {where} for low-income students "
                    f"from {year}"
                )
            case SeatLimit(school, seats):
                words = f"Limit {name(school)} to {counted(round(seats), 'student')} from {year}"
            case Draw(school, more):
                changes = [
                    f"{abs(draw):.0%} {'more' if draw > 0 else 'fewer'} {group} families"
                    for group, draw in zip(group_names(outcome.roster.panel), more, strict=True)
                    if draw
                ]
                words = f"Suppose that {name(school)} draws {listed(changes)} from {year}"
            case _:
                continue
        said.append((school, f"{words}."))
    years = map(outcome.timetable.first_year, outcome.timetable.of(Rezone)[:1])
    return said + [(REZONE, f"Redraw {rezoning(outcome)} from {year}.") for year in years]


def rezoning(outcome: PlanOutcome) -> str:
    """Such as "the zones of Birch and Cedar (12 areas)"."""
    roster, catchment, redrawn = outcome.roster, outcome.catchment, outcome.timetable.of(Rezone)
    if not (catchment and redrawn):
        return "zones"
    gaining = roster.at(each.school for each in redrawn)
    levels = roster.levels[gaining]
    pieces = np.concatenate([pieces_of(catchment, *e) for e in zip(redrawn, levels, strict=True)])
    schools = [
        at
        for at in np.union1d(gaining, catchment.schools[pieces])
        if not outcome.timetable.shut[at]
    ]
    names = listed([roster.units.names[at] for at in schools] or ["no open school"])
    zones = f"the zones of {names}" if len(schools) <= _NAMED else f"{len(schools):,} zones"
    return f"{zones} ({counted(len(np.unique(catchment.pieces.areas[pieces])), 'area')})"


def _opening(outcome: PlanOutcome, school: str, year: int) -> str:
    roster = outcome.roster
    seats = counted(round(outcome.first_day.capacity[roster.units.positions[school]]), "seat")
    if old := outcome.plan.replace.get(school):
        return f"Replace {listed(list(map(roster.name, old)))} with {school} ({seats}) in {year}"
    return f"Open {school} ({seats}) in {year}"
