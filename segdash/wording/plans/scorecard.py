"""Plans side by side, measure by measure, and each one's actions."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from segdash.scenarios.actions.kinds import Merge, Pair
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.first_day import ISOLATED
from segdash.wording.names import capital, group_name, group_names, head_count
from segdash.wording.numbers import percent

AHEAD = (5, 10)
_UNKNOWN = "–"


def scorecard(outcomes: Sequence[PlanOutcome], *, ahead: bool = True) -> list[list[str]]:
    """A row for each measure: its name, and then each outcome's. The years `ahead` take longer."""
    columns = [dict(_measures(outcome, ahead)) for outcome in outcomes]
    return [[measure, *(column[measure] for column in columns)] for measure in columns[0]]


def hundredths(index: float) -> str:
    return f"{index * 100:.1f}" if math.isfinite(index) else _UNKNOWN


def _measures(outcome: PlanOutcome, ahead: bool) -> Iterator[tuple[str, str]]:
    day, roster = outcome.first_day, outcome.roster
    yield "Segregation, first day", hundredths(day.dissimilarity)
    for years in AHEAD:
        later = _later(outcome, years) if ahead or outcome.plan.is_empty else "…"
        ranged = " (likely range)" * bool(outcome.district.segregation_band)
        yield f"In {outcome.district.year + years}{ranged}", later
    groups = [
        (group_name(key), day.moves(key).sum(), day.miles_of(key), np.nansum(roster.people[key]))
        for key in roster.panel.groups
    ]
    for group, moved, _, total in groups:
        part = f" ({percent(moved / total)})" if moved >= 0.5 else ""
        yield f"{capital(group)} students moved", f"{moved:,.0f}{part}"
    for group, moved, miles, _ in groups:
        known = moved > 0 and math.isfinite(miles)
        yield f"Miles per {group} student moved", f"{miles / moved:.1f}" if known else _UNKNOWN
    over = int((day.excess > 0).sum())
    yield "Schools open", f"{(day.sizes > 0).sum():,}"
    excess = f" ({head_count(day.excess.sum(), outcome.district.panel)})" if over else ""
    yield "Schools over capacity", f"{over:,}{excess}"
    yield f"Schools over {ISOLATED:.0%} of one group", f"{day.isolated.sum():,}"


def _later(outcome: PlanOutcome, years: int) -> str:
    band, index = outcome.segregation_band, outcome.segregation.scenario[years]
    # One school alone has no segregation, and no doubt about it.
    if band is None or np.count_nonzero(outcome.counts[years].sum(axis=0)) < 2:
        return hundredths(index)
    return f"{hundredths(index)} ({band.low[years] * 100:.0f}–{band.high[years] * 100:.0f})"


def motion(outcome: PlanOutcome) -> str:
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
    return " ".join(said + [words for key, words in action_words(outcome) if key not in guessed])


def action_words(outcome: PlanOutcome) -> list[tuple[str, str]]:
    """Each action: the id of a school by which it can be undone, and a sentence."""
    plan, timetable, units = outcome.plan, outcome.timetable, outcome.roster.units
    names, named, soon = units.names, outcome.roster.name, outcome.district.year + 1
    said = []
    for each in timetable.closures():
        year, receivers = timetable.first_year(each), " and ".join(map(named, each.receivers))
        words = f"Close {named(each.school)} in {year}"
        if isinstance(each, Merge):
            words = f"Merge {named(each.school)} into {receivers} in {year}"
        elif receivers:
            words += f", and send its students to {receivers}"
        said.append((each.school, f"{words}."))
    for pair in timetable.of(Pair):
        both, year = f"{named(pair.school)} with {named(pair.partner)}", timetable.first_year(pair)
        said.append((pair.school, f"Pair {both} from {year}."))
    for school, seats in plan.seats.items():
        name, year = names[units.positions[school]], plan.seats_from.get(school, soon)
        limit = head_count(seats, outcome.district.panel)
        said.append((school, f"Limit {name} to {limit} from {year}."))
    for group, draws in zip(
        group_names(outcome.district.panel), (plan.draw_white, plan.draw_minority), strict=True
    ):
        for school, draw in draws.items():
            name, year = names[units.positions[school]], plan.draw_from.get(school, soon)
            change = f"{abs(draw):.0%} {'more' if draw > 0 else 'fewer'} {group} families"
            said.append((school, f"Suppose that {name} draws {change} from {year}."))
    return said
