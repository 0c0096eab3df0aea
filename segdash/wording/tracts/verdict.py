"""A tract's outcome in plain words."""

from collections.abc import Iterator

import numpy as np

from segdash.models.tracts import in_range
from segdash.scenarios.outlook import Outlook
from segdash.scenarios.tracts.outcome import TractOutcome
from segdash.wording.names import group_names
from segdash.wording.numbers import counted, percent, signed, told_apart

_AT_THE_POINT = 0.01


def point_words(point: float) -> str:
    """A tipping point, which is never clipped in silence."""
    return percent(point) if 0 <= point <= 1 else f"{signed(100 * point, 1)}%, out of range"


def verdict(outcome: TractOutcome) -> tuple[str, str]:
    """Where the tract stands, and what the scenario does about it."""
    changes = [*_new_point(outcome), *_placement(outcome), _heading(outcome)]
    return _standing(outcome.baseline), " ".join(changes[:2])


def _standing(baseline: TractOutcome) -> str:
    first, second = group_names(baseline.panel)
    opening = f"{baseline.name} is {percent(baseline.share)} {second}"
    point = baseline.tipping_point
    if point is None:
        absent = first if baseline.share == 1 else second
        return f"{opening}. With no {absent} residents, it has no tipping point."
    if not 0 <= point <= 1:
        side = "past its tipping point" if point < 0 else "short of its tipping point"
        return f"{opening}, and would be {side} at any mix ({point_words(point)})."
    return f"{opening}, {_position(baseline.share, point)} its tipping point ({percent(point)})."


def _position(share: float, point: float) -> str:
    gap = share - point
    if abs(gap) < _AT_THE_POINT:
        return "right at"
    return f"{counted(round(abs(gap) * 100), 'point')} {'above' if gap > 0 else 'below'}"


def _new_point(outcome: TractOutcome) -> Iterator[str]:
    scenario, before, after = (
        outcome.scenario,
        outcome.baseline.tipping_point,
        outcome.tipping_point,
    )
    levers = scenario.draw_white, scenario.draw_minority, scenario.integration
    if before is None or not (any(levers) or outcome.responses_changed):
        return
    if after is None:
        yield "With your changes the tipping point vanishes: no rise in the share prompts exit."
        return
    old, new = told_apart(before, after)
    verb = "stays at" if old == new else "moves to"
    new = new if 0 <= after <= 1 else point_words(after)
    yield f"With your changes the tipping point {verb} {new}."


def _placement(outcome: TractOutcome) -> Iterator[str]:
    if not outcome.scenario.households:
        return
    first, second = group_names(outcome.panel)
    households = counted(outcome.scenario.households, f"more {second} household")
    opening = f"With {households} it would be {percent(outcome.share)} {second}"
    point = outcome.tipping_point
    if point is None:
        yield f"{opening}."
    elif outcome.share < point:
        yield f"{opening}, still below that point."
    elif outcome.baseline.share < point:
        yield f"{opening} and tip: the model warns of {first} exit."
    else:
        yield f"{opening}; it was already past that point."


def _heading(outcome: TractOutcome) -> str:
    """From one census, any nudge off a crossing would read as a direction, so none is given."""
    if outcome.place.city.is_new[outcome.unit]:
        return "One census cannot show which way a tract is moving."
    before, after = (
        percent(each.outlook.destination.share) for each in (outcome.baseline, outcome)
    )
    contrast = "" if before == after else f" instead of {before}"
    return f"Left to run, the simulation carries it toward {after}{contrast}."


def curve_finding(outlook: Outlook) -> str:
    """The title of the S(s) chart, which keeps the words "tipping point" for Blair's."""
    rests = " or ".join(
        percent(each.share) for each in outlook.equilibria if each.kind != "tipping"
    )
    if not outlook.tipping_points:
        return f"From any mix it moves toward {rests}"
    return (
        f"It settles at {rests}, dividing at {' and '.join(map(percent, outlook.tipping_points))}"
    )


def exit_finding(outcome: TractOutcome) -> str:
    first, second = group_names(outcome.panel)
    point = outcome.tipping_point
    if point is None:
        return "No mix makes exit fastest" if outcome.exit_curve else "No exit curve with one group"
    at = f"{percent(point)} {second}" if 0 <= point <= 1 else point_words(point)
    return f"{first.capitalize()} exit is fastest at {at}"


def spread_finding(outcome: TractOutcome) -> str:
    known = np.isfinite(outcome.tipping_points)
    if not known.any():
        return "No tract has a tipping point"
    points, shares = outcome.tipping_points[known], outcome.place.city.shares[known]
    past = int((shares > points).sum())
    return f"{past:,} of {len(points):,} tracts are past their tipping point"


def out_of_range(outcome: TractOutcome) -> int:
    points = outcome.tipping_points
    return int((np.isfinite(points) & ~in_range(points)).sum())
