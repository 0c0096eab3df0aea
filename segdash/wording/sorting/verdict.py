"""A sorting outcome in words."""

import numpy as np

from segdash.scenarios.sorting.outcome import DRIVER_YEARS, SortingOutcome, overall
from segdash.wording.indices import in_hundred
from segdash.wording.names import capital, group_name
from segdash.wording.numbers import percent, signed

_NOUNS = {"flows": "neighborhood", "tracts": "tract", "schools": "school"}
_SLIGHT = 0.005


def noun(outcome: SortingOutcome) -> str:
    return _NOUNS[outcome.scenario.source or "flows"]


def titled(group: str) -> str:
    """A group's name, fit to start a label."""
    return capital(group_name(group)[:24])


def verdict(outcome: SortingOutcome) -> tuple[str, str]:
    """What drives segregation here; then the evidence, or what the user's changes do."""
    return _driver(outcome), _consequence(outcome) if outcome.changed else _evidence(outcome)


def _driver(outcome: SortingOutcome) -> str:
    drivers = outcome.drivers
    city, mix = outcome.city, _mix(outcome)
    if overall(outcome.baseline)[0] < _SLIGHT:
        return "This city is all but fully integrated today."
    if drivers.overexplained or outcome.unidentified:
        return f"These data cannot say how much of segregation here is a response to {mix}."
    if drivers.race_blind < 0.4:
        cause = f"responses to {mix} drive most"
    elif drivers.race_blind < 0.6:
        cause = f"responses to {mix} drive about half of"
    else:
        cause = "amenities and the past drive most"
    return (
        f"As assumed, {cause} segregation."
        if city.borrowed
        else f"{cause.capitalize()} segregation here."
    )


def _mix(outcome: SortingOutcome) -> str:
    """What the groups are told apart by."""
    return "race" if outcome.city.groups[0] == "white" else "the mix"


def _evidence(outcome: SortingOutcome) -> str:
    drivers, year = outcome.drivers, outcome.city.year + DRIVER_YEARS
    free = _compared(drivers.free_moves)
    if outcome.unidentified:
        return (
            "The lasting responses are not identified, so these paths use only the one-period "
            f"ones. With no moving costs, segregation ends {free}."
        )
    if drivers.overexplained:
        return (
            "The responses in use are stronger than this city’s own pattern allows, so the "
            f"simulation overshoots. With no moving costs, segregation ends {free}."
        )
    return (
        f"If {_mix(outcome)} no longer counted, even in how places are valued today, simulated "
        f"segregation in {year} would be {_compared(drivers.race_blind)}; with no moving costs, "
        f"{free}."
    )


def _consequence(outcome: SortingOutcome) -> str:
    end, without = overall(outcome.path)[-1], overall(outcome.baseline)[-1]
    year = outcome.city.year + outcome.scenario.years
    same = f"{end:.3f}" == f"{without:.3f}"
    level = f"is still {end:.3f}" if same else f"is {end:.3f} instead of {without:.3f}"
    moving = f" At first, {percent(outcome.move_rate)} of residents move in a year."
    pace = moving if outcome.scenario.cost != 1 else ""
    if outcome.path.runs_away:
        pace = (
            " But the model runs away here, crowding people into a few places: do not rely on it."
        )
    return (
        f"With your changes, {in_hundred(end)} of every 100 in the average group would have to "
        "move "
        f"in {year} for an even mix: the index {level}.{pace}"
    )


def _compared(part: float) -> str:
    if abs(part - 1) < _SLIGHT:
        return "about the same"
    return f"{abs(part - 1):.0%} {'higher' if part > 1 else 'lower'}"


def change_words(outcome: SortingOutcome) -> dict[str, str]:
    """For each field of a scenario, what it means when it is not at its default."""
    asked, supposed = outcome.scenario, outcome.what_if
    when = "even in how places are valued today" if supposed.revalue else "from today on"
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
        "blind": f"No one responds to {_mix(outcome)}, {when}"
        if everyone
        else f"{blind[:1].upper()}{blind[1:]} residents do not respond to {_mix(outcome)}, {when}",
        "response": f"{responses}, {when}",
        "strength": f"Responses at {asked.strength or 0:.0%} of the paper’s",
        "move_rate": f"{asked.move_rate or 0:.0%} of residents move each year",
        "baseline": "The observed trend goes on",
    }


def segregation_finding(outcome: SortingOutcome) -> str:
    today, end = outcome.path.dissimilarity[[0, -1]]
    year = outcome.city.year + outcome.scenario.years
    most = int(np.abs(end - today).argmax())
    opening = "With your changes" if outcome.changed else "If nothing changes"
    if abs(end[most] - today[most]) < _SLIGHT:
        return f"{opening}, every group’s segregation holds steady to {year}"
    name = group_name(outcome.city.groups[most])[:24]
    verb = "rises" if end[most] > today[most] else "falls"
    return (
        f"{opening}, {name} segregation {verb} most: {today[most]:.2f} to {end[most]:.2f} by {year}"
    )


def flux_finding(outcome: SortingOutcome) -> str:
    path, units = outcome.path, f"{noun(outcome)}s"
    moving = path.in_flux()
    if not moving.any():
        return f"The city is at rest: no {units} are in flux"
    if moving[-1]:
        year = outcome.city.year + outcome.scenario.years
        total = len(outcome.city.units)
        part = "All" if moving[-1] == total else f"{moving[-1]:,} of"
        return f"{part} {total:,} {units} are still in flux in {year}"
    calm = path.elapsed[np.flatnonzero(moving)[-1] + 1]
    count, unit = (calm * 12, "month") if calm < 1 else (calm, "year")
    return f"No {units} are in flux after {count:.0f} {unit}{'s' * bool(round(count) != 1)}"


def blind_finding(outcome: SortingOutcome) -> str:
    sizes = outcome.city.counts.sum(axis=1)
    nobody, everyone = (outcome.blind_sets[blind] @ sizes for blind in ((), outcome.city.groups))
    mix = _mix(outcome)
    blind = "All race-blind" if mix == "race" else "All blind to the mix"
    who = f"With {mix} out of every choice" if outcome.what_if.revalue else f"{blind} from now"
    return f"{who}, segregation ends {_compared(everyone / max(nobody, 1e-9))}"
