"""What a plan does to one school."""

import math
from collections.abc import Sequence

import numpy as np

from segdash.arrays import ratio
from segdash.scenarios.actions.kinds import Merge, Open, Pair
from segdash.scenarios.actions.roster import Roster
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.whole_students import listed_moves, listed_schools
from segdash.wording.names import group_names, is_everyone, pair_people
from segdash.wording.numbers import counted, percent, told_apart
from segdash.wording.plans.groups import amount, heading

_NAMED = 4
# Schools seldom gain or lose this part of their students in a year, unless their grades change.
_SUDDEN = 0.25


def fate(outcome: PlanOutcome, school: str) -> str:
    """It follows the school's name: "closes in 2025", or "stays open"."""
    timetable, name = outcome.timetable, outcome.roster.name
    for closure in timetable.closures():
        year = timetable.first_year(closure)
        if closure.school == school and not isinstance(closure, Merge):
            return f"closes in {year}"
        if closure.school == school:
            replaced = closure.receivers[0] in outcome.plan.new_schools
            how = "is replaced by" if replaced else "merges into"
            return f"{how} {name(closure.receivers[0])} in {year}"
    for new in timetable.of(Open):
        if new.school == school:
            return f"opens in {timetable.first_year(new)}"
    for pair in timetable.of(Pair):
        if school in (pair.school, pair.partner):
            other = pair.partner if school == pair.school else pair.school
            return f"pairs with {name(other)} from {timetable.first_year(pair)}"
    return "stays open"


def outcome_lines(outcome: PlanOutcome, school: str) -> tuple[str, list[str]]:
    """A heading, and a few lines on the school's first day and on why it might be chosen."""
    roster, at = outcome.roster, outcome.roster.units.positions[school]
    after = _closed(outcome, at) if outcome.timetable.shut[at] else _open(outcome, at)
    own = [
        f"{heading(name)}: {amount(name, column.values[at])}"
        for name, column in roster.columns.items()
        if column.use != "students" and math.isfinite(column.values[at])
    ]
    if span := grades(roster, at):
        own.insert(0, f"Grades {span}")
    lines = [*after, _trend(roster, at), "; ".join(own)]
    return f"{roster.name(school)} {fate(outcome, school)}", list(filter(None, lines))


def _open(outcome: PlanOutcome, at: int) -> list[str]:
    roster, day = outcome.roster, outcome.first_day
    before, after, expected, moved = listed_schools(outcome)[:, at].tolist()
    change = f"{before:,} → " if before and before != after else ""
    size = f"{change}{counted(after, 'student')}, in {seats(outcome, at, day.capacity[at])}"
    over = after - round(day.capacity[at])
    lines = [f"{size}: {over:,} too many" if day.excess[at] and over > 0 else size]
    if expected != after:
        lines.append(f"About {expected:,} are likely to enroll")
    if day.sizes[at]:
        new = day.counts[1, at] / day.sizes[at]
        old = roster.counts[1, at] / roster.sizes[at] if before else new
        shares = dict.fromkeys(told_apart(old, new) if abs(new - old) > 0.005 else [percent(new)])
        lines.append(f"{' → '.join(shares)} {_of_group(outcome)}")
    if moved:
        whose = f"today’s {before:,}"
        if outcome.plan.reserve and not outcome.timetable.busy[at]:
            whose = "each year’s new students"
        lines.append(f"{moved:,} of {whose} would be at another school")
    return lines


def _closed(outcome: PlanOutcome, at: int) -> list[str]:
    roster, day = outcome.roster, outcome.first_day
    size, room = round(roster.enrollment[at]), seats(outcome, at, outcome.today.capacity[at])
    share = percent(roster.counts[1, at] / roster.sizes[at])
    today = f"Today it has {counted(size, 'student')} in {room}, {share} {_of_group(outcome)}"
    if any(school == at for school, _ in outcome.timetable.at_one_address):
        return [today, "No one moves, since the address stays the same"]
    exact = size * day.transfer.parts[day.transfer.origins == at]
    sent = listed_moves(outcome, np.array([at]), exact)[0]
    most = [to for to in np.argsort(-exact[0])[:_NAMED].tolist() if sent[to]]
    receivers = [f"{roster.units.names[to]} ({sent[to]:,.0f})" for to in most]
    if (rest := size - sum(round(sent[to]) for to in most)) > 1:
        receivers.append(f"other schools ({rest:,})")
    how = "By our estimate, they go" if is_guessed(outcome, at) else "They are assigned"
    return [today, f"{how} to {listed(receivers)}"]


def is_guessed(outcome: PlanOutcome, at: int) -> bool:
    """Whether the school closes with no receivers named."""
    return at in outcome.roster.at(each.school for each in outcome.timetable.guessed)


def has_given_seats(outcome: PlanOutcome, at: int) -> bool:
    roster, own = outcome.roster, outcome.plan.capacity
    return math.isfinite(roster.stated_capacity[at]) or roster.units.ids[at] in own


def seats(outcome: PlanOutcome, at: int, capacity: float) -> str:
    count = counted(round(capacity), "seat")
    return count if has_given_seats(outcome, at) else f"an assumed {count}"


def _of_group(outcome: PlanOutcome) -> str:
    panel = outcome.roster.panel
    group = group_names(panel)[1]
    return group if is_everyone(panel) else f"{group}, among {pair_people(panel)}"


def _trend(roster: Roster, at: int) -> str:
    year, then = roster.earlier
    if not math.isfinite(change := roster.enrollment[at] / then[at] - 1):
        return ""
    said = f"Enrollment is {'up' if change > 0 else 'down'} {abs(change):.0%} since {year}"
    said = f"Enrollment is the same as in {year}" if abs(change) < 0.005 else said
    if step := sudden_change(roster, at):
        return f"{said}. It changed by {step} alone, perhaps with a change of grades or zone"
    return said


def sudden_change(roster: Roster, at: int, *, since_peak: bool = False) -> str:
    """Such as "−35% in 2013": the largest step in its trend or `since_peak`, if it is sudden."""
    if at >= len(roster.among):
        return ""
    panel, end = roster.panel, roster.panel.period(roster.year) + 1
    held = panel.everyone[:end, roster.positions[at]]
    years = slice(np.nanargmax(held) if since_peak else panel.period(roster.earlier[0]), end)
    sizes = held[years]
    steps = np.nan_to_num(ratio(np.diff(sizes), sizes[:-1])) * (np.diff(panel.years[years]) == 1)
    if abs(steps).max(initial=0) < _SUDDEN:
        return ""
    most = abs(steps).argmax()
    return f"{steps[most]:+.0%} in {panel.years[years][most + 1]}".replace("-", "−")


def grades(roster: Roster, at: int) -> str:
    """Such as "K-5", if the data say."""
    if (span := roster.units.label("grades_offered")[at]) or at >= len(roster.among):
        return span
    panel, ends = roster.panel, ("lowest_grade", "highest_grade")
    cell = panel.period(roster.year), roster.positions[at]
    known = [panel.extras[end][cell] for end in ends if end in panel.extras]
    if np.isfinite(known).sum() < len(ends):
        return ""
    return "-".join("PK" if each < 0 else f"{each:.0f}" if each else "K" for each in known)


def some(names: Sequence[str], most: int = 3) -> str:
    """The first few names, and how many more there are."""
    return listed([*names[:most], *([f"{len(names) - most} more"] if names[most:] else [])])


def listed(names: list[str], joint: str = "and") -> str:
    *others, last = names
    return f"{', '.join(others)} {joint} {last}" if others else last
