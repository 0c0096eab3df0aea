"""A sorting outcome in words."""

from dataclasses import replace

import numpy as np

from segdash.models.sorting import WhatIf
from segdash.models.sorting.summary import size_notes
from segdash.scenarios.sorting.outcome import SortingOutcome, overall
from segdash.wording.names import capital, group_name
from segdash.wording.numbers import counted, index_points, percent, signed

_NOUNS = {"flows": "neighborhood", "tracts": "tract", "schools": "school"}
_ADJECTIVES = ("white", "black", "hispanic", "asian", "minority", "other", "low_income")
_SLIGHT = 0.005


def noun(outcome: SortingOutcome) -> str:
    too_large = outcome.flows and size_notes(outcome.flows)
    return "place" if too_large else _NOUNS[outcome.scenario.source or "flows"]


def today(outcome: SortingOutcome) -> str:
    """Real data may end long ago, so their last year is named."""
    return "today" if outcome.dataset.simulated else str(outcome.city.year)


def residents(group: str) -> str:
    """A group's name, such as "some college", may not be fit to stand before a noun."""
    name = group_name(group)[:24]
    return f"{name} residents" if group in _ADJECTIVES else f"residents in the “{name}” group"


def titled(group: str) -> str:
    """A group's name, fit to start a label."""
    return capital(group_name(group)[:24])


def mix(outcome: SortingOutcome) -> str:
    """What the groups are told apart by."""
    return "race" if outcome.city.groups[0] == "white" else "the mix"


def suppositions(outcome: SortingOutcome) -> dict[str, float]:
    """Segregation in the last year under each, by its label. The verdict quotes these."""
    ends = {"No change": float(overall(outcome.baseline)[-1])}
    if outcome.changed:
        ends["Your changes"] = float(overall(outcome.path)[-1])
    if not (outcome.city.overexplained or outcome.unidentified):
        ends[f"Everyone ignores {mix(outcome)}"] = outcome.end_if(blind=True, revalue=True)
    ends["Everyone ignores only future changes in the mix"] = outcome.end_if(blind=True)
    return ends | {"Moving costs nothing": outcome.end_if(cost=0)}


def unsupported(outcome: SortingOutcome) -> str:
    """Why no figure of this outcome is a finding, or "" if they are."""
    crowded = "With no limit on housing, the model runs away and crowds people into a few places."
    return outcome.misfit or (crowded if outcome.path.runs_away else "")


def verdict(outcome: SortingOutcome) -> tuple[str, str]:
    """What the user's changes do or, with none, how much of segregation is a response to race."""
    if why := unsupported(outcome):
        what = "your changes would do" if outcome.changed else "drives segregation here"
        return f"These data cannot say what {what}.", why
    if outcome.changed:
        return _consequence(outcome)
    free = f"If moving cost nothing, {_outlook(outcome, outcome.end_if(cost=0))}."
    if overall(outcome.baseline)[0] < _SLIGHT:
        return f"This city was all but fully integrated in {outcome.city.year}.", free
    if outcome.city.overexplained or outcome.unidentified:
        why = "The responses in use are too strong for this city, so the simulation overshoots."
        if outcome.unidentified:
            why = "The moves do not reveal people’s long-run responses, only their immediate ones."
        return (
            f"These data cannot say how much of segregation here is a response to {mix(outcome)}.",
            f"{why} {free}",
        )
    blind, later = outcome.end_if(blind=True, revalue=True), outcome.end_if(blind=True)
    detail = f"That is {compared(blind, overall(outcome.baseline)[-1])}."
    if outcome.city.responses_origin == "estimated":
        detail += " It counts only immediate responses, and not long-run ones."
    if later > blind + _SLIGHT:
        detail += (
            " If people ignored only future changes in the mix, it would be "
            f"{index_points(later)}, because each place would keep the appeal "
            f"that {today(outcome)}’s mix gives it."
        )
    opening = "With the responses assumed here, if" if outcome.city.borrowed else "If"
    return (
        f"{opening} everyone ignored {mix(outcome)} when moving, {_outlook(outcome, blind)}.",
        detail,
    )


def _outlook(outcome: SortingOutcome, end: float, usual: float | None = None) -> str:
    """Segregation at `end`, against the baseline's unless another is `usual`."""
    new, old = map(index_points, (end, overall(outcome.baseline)[-1] if usual is None else usual))
    level = (
        f"unchanged, at {new} out of 100" if new == old else f"{new} out of 100, instead of {old}"
    )
    return f"segregation in {outcome.last_year} would be {level}"


def _consequence(outcome: SortingOutcome) -> tuple[str, str]:
    end = overall(outcome.path)[-1]
    detail = (
        f"If no one else moved, {index_points(end)} of every 100 people in the average group would "
        "then have to move to be spread like everyone else."
    )
    if outcome.scenario.cost != 1:
        detail = _effect_of_cost(outcome)
    elif outcome.what_if.blind and not outcome.what_if.revalue:
        detail = _what_is_ignored(outcome)
    return f"With your changes, {_outlook(outcome, end)}.", detail


def _what_is_ignored(outcome: SortingOutcome) -> str:
    """Why ignoring only future changes does not give the page's opening figure."""
    now, wholly = today(outcome), suppositions(outcome).get(f"Everyone ignores {mix(outcome)}")
    said = (
        "Here people ignore only future changes in the mix, so each place keeps the appeal that "
        f"{now}’s mix gives it."
    )
    if wholly is None or outcome.what_if != WhatIf(blind=outcome.city.groups):
        return said
    return f"{said} If they ignored {now}’s mix too, it would be {index_points(wholly)}."


def _effect_of_cost(outcome: SortingOutcome) -> str:
    """How many would move and, if the cost is the only change, why segregation follows."""
    (start, usual), end = overall(outcome.baseline)[[0, -1]], overall(outcome.path)[-1]
    new, old = (percent(each.move_rate) for each in (outcome, replace(outcome, what_if=WhatIf())))
    cost = outcome.scenario.cost
    said = f"At first, {new} of residents would move in a year, instead of {old}."
    if replace(outcome.what_if, cost_scale=1, revalue=False) != WhatIf():
        return said
    if cost > 1 and abs(end - start) < abs(usual - start) - _SLIGHT:
        return f"{said} So segregation stays nearer {today(outcome)}’s {index_points(start)}."
    if cost < 1 and start < usual < end - _SLIGHT:
        return f"{said} So the sorting that is already under way goes faster."
    if cost < 1 and end < usual - _SLIGHT:
        return (
            f"{said} When moving is costly, a place that a group favors both draws that group "
            "and keeps it. When moving is cheap, it keeps fewer, so groups gather less."
        )
    return said


def compared(end: float, usual: float) -> str:
    part = end / max(usual, 1e-9)
    if abs(part - 1) < _SLIGHT:
        return "about the same"
    return f"{abs(part - 1):.0%} {'higher' if part > 1 else 'lower'}"


def change_words(outcome: SortingOutcome) -> dict[str, str]:
    """For each field of a scenario, what it means when it is not at its default."""
    asked, supposed = outcome.scenario, outcome.what_if
    now = today(outcome)
    when = f"even in {now}’s appeal of each place" if supposed.revalue else f"from {now} on"
    blind = " and ".join(group_name(group)[:24] for group in supposed.blind)
    everyone = len(supposed.blind) == len(outcome.city.groups)
    responses = "; ".join(
        f"The response of {residents(group)} to the {group_name(share)[:24]} share "
        f"is {signed(size)}"
        for (group, share), size in supposed.responses.items()
    )
    return {
        "cost": f"Moving costs at {asked.cost:.0%} of {now}’s" if asked.cost else "No moving costs",
        "start": "Start from full integration",
        "blind": f"No one responds to {mix(outcome)}, {when}"
        if everyone
        else f"{blind[:1].upper()}{blind[1:]} residents do not respond to {mix(outcome)}, {when}",
        "response": f"{responses}, {when}",
        "strength": f"Responses at {asked.strength or 0:.0%} of the paper’s",
        "move_rate": f"{asked.move_rate or 0:.0%} of residents move each year",
        "baseline": "The observed trend goes on",
    }


def _is_assumed_still(outcome: SortingOutcome) -> bool:
    """Whether the path is flat only because head counts were taken to be at rest."""
    resting = outcome.city.origin == "calibrated" and outcome.scenario.baseline == "rest"
    return resting and not outcome.changed


def segregation_finding(outcome: SortingOutcome) -> str:
    start, end = outcome.path.dissimilarity[[0, -1]]
    year = outcome.last_year
    most = int(np.abs(end - start).argmax())
    opening = "With your changes" if outcome.changed else "If nothing changes"
    if _is_assumed_still(outcome):
        return f"With no change, we assume that segregation stays as it is through {year}"
    if abs(end[most] - start[most]) < _SLIGHT:
        return f"{opening}, every group’s segregation holds steady to {year}"
    name = residents(outcome.city.groups[most])
    verb = "rises" if end[most] > start[most] else "falls"
    span = f"from {index_points(start[most])} to {index_points(end[most])}"
    return f"{opening}, segregation {verb} most for {name}, {span} by {year}"


def flux_finding(outcome: SortingOutcome) -> str:
    path, units = outcome.path, f"{noun(outcome)}s"
    moving = path.in_flux()
    if _is_assumed_still(outcome):
        return f"With no change, we assume that the {units} stay as they are"
    if not moving.any():
        return f"The city is at rest: no {units} are changing"
    if moving[-1]:
        total = len(outcome.city.units)
        part = "All" if moving[-1] == total else f"{moving[-1]:,} of"
        return f"{part} {total:,} {units} are still changing in {outcome.last_year}"
    calm = path.elapsed[np.flatnonzero(moving)[-1] + 1]
    count, unit = (calm * 12, "month") if calm < 1 else (calm, "year")
    return f"The {units} stop changing after {counted(round(count), unit)}"


def blind_averages(outcome: SortingOutcome) -> dict[tuple[str, ...], float]:
    """Segregation in the last year, averaged over the groups, by who ignores the mix."""
    sizes = outcome.city.counts.sum(axis=1)
    return {who: float(ends @ sizes / sizes.sum()) for who, ends in outcome.blind_sets.items()}


def blind_finding(outcome: SortingOutcome) -> str:
    ends = blind_averages(outcome)
    what = mix(outcome) if outcome.what_if.revalue else "only future changes in the mix"
    said = _outlook(outcome, ends[outcome.city.groups], ends[()])
    others = replace(outcome.what_if, blind=(), revalue=False) != WhatIf()
    opening = "With your other changes, if" if others else "If"
    return f"{opening} everyone ignored {what}, {said}"
