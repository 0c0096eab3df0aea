"""What a search was asked, and what it found, in words."""

import math

from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.best import BestClosures, BestPairs, means_little
from segdash.scenarios.plans.candidates import FULL, LOST, STUDENTS, Candidates, Rule
from segdash.scenarios.plans.limits import Limits, Miss
from segdash.wording.names import capital, group_names
from segdash.wording.numbers import counted
from segdash.wording.plans.groups import amount, heading, people_name
from segdash.wording.plans.notes import no_seats
from segdash.wording.plans.schools import has_given_seats, listed, sudden_change
from segdash.wording.plans.scorecard import hundredths, motion
from segdash.wording.plans.verdict import burden, index_meaning, largest_group, schools_of

_NAMED_PAIRS, _NAMED_CLOSURES, _NAMED_DOUBTS = 3, 5, 3
_ALMOST, _FAR_LESS = 0.002, 0.8


def rule_words(start: PlanOutcome, rule: Rule) -> str:
    """Such as "Under 70% full"."""
    side, measure, value = rule
    usual = {
        FULL: f"{side} {value * 100:g}% full",
        STUDENTS: f"{side} {value:,g} students",
        LOST: f"lost {side} {value * 100:g}% since {start.roster.earlier[0]}",
    }
    return capital(usual.get(measure) or f"{heading(measure)} {side} {amount(measure, value)}")


def limit_words(limits: Limits) -> list[str]:
    words = [f"Save at least {amount(key, n)} in {heading(key)}" for key, n in limits.save.items()]
    if limits.within_capacity:
        words.append("Put no school over capacity")
    if limits.max_burden:
        words.append(
            f"No group’s share of those moved is over {limits.max_burden:g} times its share of all"
        )
    return words


def unmet(found: BestPairs | BestClosures) -> tuple[str, str]:
    """Which limits nothing meets, how near the search came, and what to change."""
    if isinstance(found, BestPairs):
        what, nearest = "No pairs", "The nearest pairs"
        other = "allow more pairs or a greater distance"
        if found.misses[-1].limit != "max_burden":
            other = "search for closures, since pairs close no building and free no seat"
    else:
        what = f"No choice of {counted(found.count, 'closure')}"
        names = list(map(found.start.roster.name, found.ids(found.frontier.nearest)))
        nearest = f"The nearest, which closes {_few(names, _NAMED_CLOSURES, 'school')},"
        other = "change the candidates or the number to close"
    faults, remedies = zip(*(_missed(each, found.limits) for each in found.misses), strict=True)
    return (
        f"{what} {'can meet' if found.optimal else 'that we tried could meet'} these limits.",
        f"{nearest} would {'; and would '.join(faults)}. {capital(listed(list(remedies)))}, or "
        f"{other}.",
    )


def _missed(miss: Miss, limits: Limits) -> tuple[str, str]:
    """The fault and its remedy, which is rounded so that it is enough."""
    if miss.limit == "max_burden":
        times = math.ceil(miss.reached * 100) / 100
        return (
            f"move {people_name(miss.of)} at {times:g} times their part of the students, where the "
            f"limit is {limits.max_burden:g}",
            f"allow {times:g} times or more",
        )
    if miss.limit == "within_capacity":
        unseated = counted(max(round(miss.reached), 1), "student")
        return f"place {unseated} over capacity", "allow schools over capacity"
    reached = f"{math.floor(miss.reached * 100) / 100:,.12g}"
    return (
        f"save {reached} in {heading(miss.of)}, where {limits.save[miss.of]:,.12g} is asked",
        f"ask to save at most {reached}",
    )


def finding(place: str, best: BestPairs | BestClosures, found: PlanOutcome) -> tuple[str, str]:
    """The headline and the sentences under it. `found` is the plan with the `best` applied."""
    if isinstance(best, BestPairs):
        return _pairs(place, best, found)
    return _closures(place, best, found)


def plan_alone(start: PlanOutcome) -> str:
    """What the plan to which a search adds does by itself."""
    effect = f"move {counted(round(start.first_day.moves().sum()), 'student')}"
    if start.district.has_index:
        effect += f" and {_change(start.baseline, start)}"
    return f"{motion(start, with_moves=False)} By itself, that would {effect}."


def doubted(best: BestClosures, among: Candidates) -> tuple[str, list[str]]:
    """Why the headline's schools may not truly meet the rules, and those whose seats to set."""
    start, roster = best.start, best.start.roster
    ruled = [at for at in best.frontier.best[0] if roster.units.ids[at] not in among.candidates]
    assumed = [at for at in ruled if FULL in among.under and not has_given_seats(start, at)]
    said = []
    if assumed:
        names = _few([roster.units.names[at] for at in assumed], _NAMED_DOUBTS, "school")
        said.append(
            f"{names} {'count' if assumed[1:] else 'counts'} as under {among.under[FULL]:.0%} full "
            "only by seats that we assume from a school’s largest enrollment."
        )
    falls = [
        step[1:] + (f" at {roster.units.names[at]}" if best.count > 1 else "")
        for at in ruled
        if at in assumed or LOST in among.over
        if (step := sudden_change(roster, at, since_peak=at in assumed)).startswith("−")
    ]
    if falls:
        said.append(f"Enrollment fell {listed(falls)}, perhaps with a change of grades or zone.")
        said += [] if assumed else ["If so, choose the candidates by name or by another rule."]
    return " ".join(said), best.ids(assumed[:_NAMED_DOUBTS])


def _pairs(place: str, best: BestPairs, found: PlanOutcome) -> tuple[str, str]:
    start, count = best.start, len(best.pairs)
    if not count:
        return (
            f"No pair within {best.miles:g} miles would lower segregation in "
            f"{schools_of(place, start)}.",
            "A pair helps only if one school is above the district’s share and the other below it. "
            "Allow a greater distance.",
        )
    pairs = [" with ".join(map(start.roster.name, pair)) for pair in best.pairs]
    named = _few(pairs, _NAMED_PAIRS, "pair")
    if 1 < len(pairs) <= _NAMED_PAIRS:
        # Without the last comma, one school would seem to pair with the two that follow it.
        named = f"{', '.join(pairs[:-1])}, and {pairs[-1]},"
    effect = f"Pairing {named} would {_change(start, found)}"
    if best.optimal:
        sure = "No other choice does better" + (
            ", even with more pairs." if count < best.most else "."
        )
    elif start.plan.reserve:
        sure = "Reserved seats change what each pair gains, so a better choice may exist."
    else:
        sure = "The search was too large to finish, so a better choice may exist."
    return _finding(place, start, found, ("pairing", effect), [sure])


def _closures(place: str, best: BestClosures, found: PlanOutcome) -> tuple[str, str]:
    frontier, start = best.frontier, best.start
    names = list(map(start.roster.name, best.ids(frontier.best[0])))
    effect = f"Closing {_few(names, _NAMED_CLOSURES, 'school')} would {_change(start, found)}"
    expected = (
        "Not every family goes where it is assigned, so we expect segregation of "
        f"{hundredths(found.expected_day.dissimilarity)}."
    )
    every = math.comb(int(best.candidates.sum()), best.count)
    within = sum(not costs[2] for costs in frontier.tried.values())
    sure = f"The search tried {len(frontier.tried):,} of {counted(every, 'possible set')}"
    if limit_words(best.limits):
        sure += f", and {within:,} met the limits"
    sure += "." if frontier.optimal else ". With fewer candidates it would try them all."
    seats = no_seats(found.first_day, start, "that set")
    return _finding(place, start, found, ("closing", effect, expected), [_near(best), seats, sure])


def _near(best: BestClosures) -> str:
    """The set with far less travel and almost as little segregation, if there is one."""
    tried, first = best.frontier.tried, best.frontier.best[0]
    index, miles = tried[first][:2]
    other = [each for each in best.frontier.best if tried[each][0] - index < _ALMOST][-1]
    if tried[other][1] > _FAR_LESS * miles or other == first:
        return ""
    names = _few(list(map(best.start.roster.name, best.ids(other))), _NAMED_CLOSURES, "school")
    return (
        f"Closing {names} instead would leave it at {hundredths(tried[other][0])}, with "
        f"{1 - tried[other][1] / miles:.0%} less travel."
    )


def _finding(
    place: str, start: PlanOutcome, found: PlanOutcome, told: tuple[str, ...], advice: list[str]
) -> tuple[str, str]:
    """`told` is the kind of action, its effect, and any more about that effect."""
    (action, effect, *more), where = told, schools_of(place, start)
    bearers = burden(found, "this" if start.plan.is_empty else "with this added, the plan")
    if not means_little(start):
        detail = [bearers, *more, *advice, index_meaning(start)]
        return f"{effect} in {where}.", " ".join(filter(None, detail))
    totals = start.roster.counts.sum(axis=1)
    fewer = group_names(start.roster.panel)[totals.argmin()]
    return (
        f"In {where}, {largest_group(start)}, so the gain from {action} schools means little.",
        f"The index rests on where {counted(round(totals.min()), f'{fewer} student')} go to "
        f"school. {' '.join([f'{effect}.', bearers, *more])}",
    )


def _change(start: PlanOutcome, found: PlanOutcome) -> str:
    old, new = (each.first_day.dissimilarity for each in (start, found))
    if hundredths(old) == hundredths(new):
        return f"leave segregation at {hundredths(old)}"
    verb = "lower" if new < old else "raise"
    return f"{verb} segregation from {hundredths(old)} to {hundredths(new)}"


def _few(names: list[str], most: int, noun: str) -> str:
    if len(names) > most:
        names = [*names[: most - 1], counted(len(names) - most + 1, f"other {noun}")]
    return listed(names)
