"""A sorting outcome in words."""

import numpy as np

from segdash.scenarios.sorting.outcome import SortingOutcome, overall
from segdash.wording.names import capital, group_name
from segdash.wording.numbers import counted, index_points, percent, signed

_NOUNS = {"flows": "neighborhood", "tracts": "tract", "schools": "school"}
_SLIGHT = 0.005


def noun(outcome: SortingOutcome) -> str:
    return _NOUNS[outcome.scenario.source or "flows"]


def titled(group: str) -> str:
    """A group's name, fit to start a label."""
    return capital(group_name(group)[:24])


def mix(outcome: SortingOutcome) -> str:
    """What the groups are told apart by."""
    return "race" if outcome.city.groups[0] == "white" else "the mix"


def suppositions(outcome: SortingOutcome) -> dict[str, float]:
    """Segregation in the last year under each, by its label. The verdict quotes these."""
    drivers, subject = outcome.drivers, capital(mix(outcome))
    ends = {"No change": float(overall(outcome.baseline)[-1])}
    if outcome.changed:
        ends["Your changes"] = float(overall(outcome.path)[-1])
    if not (drivers.overexplained or outcome.unidentified):
        ends[f"{subject} plays no part"] = drivers.race_blind
    ends["People ignore only future changes in the mix"] = drivers.blind_from_today
    return ends | {"Moving costs nothing": drivers.free_moves}


def suppositions_caption(outcome: SortingOutcome) -> str:
    caption = "Each bar is a separate simulation, averaged over the groups."
    if outcome.drivers.accumulated and not outcome.drivers.overexplained:
        caption += f" The one without {mix(outcome)} takes out people’s long-run responses."
    return caption


def verdict(outcome: SortingOutcome) -> tuple[str, str]:
    """What the user's changes do or, with none, how much of segregation is a response to race."""
    if outcome.changed:
        return _consequence(outcome)
    drivers, usual, year = outcome.drivers, overall(outcome.baseline)[-1], outcome.last_year
    free = f"If moving cost nothing, segregation would be {_level(drivers.free_moves, usual)}."
    if overall(outcome.baseline)[0] < _SLIGHT:
        return "This city is all but fully integrated today.", free
    if drivers.overexplained or outcome.unidentified:
        why = "The responses in use are too strong for this city, so the simulation overshoots."
        if outcome.unidentified:
            why = "The moves do not reveal people’s long-run responses, only their immediate ones."
        return (
            f"These data cannot say how much of segregation here is a response to {mix(outcome)}.",
            f"{why} {free}",
        )
    detail = f"On a scale of 0 to 100, it would be {_level(drivers.race_blind, usual)}."
    if drivers.accumulated:
        detail += " That counts people’s long-run responses, whichever the controls choose."
    if drivers.blind_from_today > drivers.race_blind + _SLIGHT:
        detail += (
            " If people ignored only future changes in the mix, it would be "
            f"{index_points(drivers.blind_from_today)}, because each place would keep the appeal "
            "that its mix gives it today."
        )
    opening = "With the responses assumed here, if" if outcome.city.borrowed else "If"
    return (
        f"{opening} {mix(outcome)} played no part in where people move, segregation in {year} "
        f"would be {compared(drivers.race_blind, usual)}.",
        detail,
    )


def _consequence(outcome: SortingOutcome) -> tuple[str, str]:
    end, usual = overall(outcome.path)[-1], overall(outcome.baseline)[-1]
    detail = (
        f"In the average group, {index_points(end)} of every 100 people would then have to move "
        "for every place to have the same mix."
    )
    if outcome.path.runs_away:
        detail += " But the model runs away, crowding people into a few places: do not rely on it."
    elif outcome.scenario.cost != 1:
        detail += f" At first, {percent(outcome.move_rate)} of residents move in a year."
    level = _level(end, usual)
    return f"With your changes, segregation in {outcome.last_year} would be {level}.", detail


def _level(end: float, usual: float) -> str:
    new, old = index_points(end), index_points(usual)
    return f"unchanged, at {new}" if new == old else f"{new} instead of {old}"


def compared(end: float, usual: float) -> str:
    part = end / max(usual, 1e-9)
    if abs(part - 1) < _SLIGHT:
        return "about the same"
    return f"{abs(part - 1):.0%} {'higher' if part > 1 else 'lower'}"


def change_words(outcome: SortingOutcome) -> dict[str, str]:
    """For each field of a scenario, what it means when it is not at its default."""
    asked, supposed = outcome.scenario, outcome.what_if
    when = "even in places’ appeal today" if supposed.revalue else "from today on"
    blind = " and ".join(group_name(group)[:24] for group in supposed.blind)
    everyone = len(supposed.blind) == len(outcome.city.groups)
    responses = "; ".join(
        f"{titled(group)} residents’ response to the {group_name(share)[:24]} share "
        f"is {signed(size)}"
        for (group, share), size in supposed.responses.items()
    )
    return {
        "cost": f"Moving costs at {asked.cost:.0%} of today’s" if asked.cost else "No moving costs",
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
    today, end = outcome.path.dissimilarity[[0, -1]]
    year = outcome.last_year
    most = int(np.abs(end - today).argmax())
    opening = "With your changes" if outcome.changed else "If nothing changes"
    if _is_assumed_still(outcome):
        return f"With no change, we assume that segregation stays as it is through {year}"
    if abs(end[most] - today[most]) < _SLIGHT:
        return f"{opening}, every group’s segregation holds steady to {year}"
    name = group_name(outcome.city.groups[most])[:24]
    verb = "rises" if end[most] > today[most] else "falls"
    span = f"from {index_points(today[most])} to {index_points(end[most])}"
    return f"{opening}, {name} segregation {verb} most, {span} by {year}"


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
    what = "the mix" if outcome.what_if.revalue else "only future changes in the mix"
    level = _level(ends[outcome.city.groups], ends[()])
    opening = "With your other changes, if" if outcome.changed else "If"
    return f"{opening} everyone ignored {what}, segregation in {outcome.last_year} would be {level}"
