"""A curve and a path in words: the sentences that schools and tracts share."""

import math

import numpy as np

from segdash.scenarios.outlook import Equilibrium, Outlook, Trajectory
from segdash.wording.names import capital
from segdash.wording.numbers import counted, percent, told_apart

READING_THE_CURVE = "Above the diagonal the share rises. The curve drifts with the city."

_AT_THE_POINT = 0.01
# A smaller change in an index over the years is no more than it moves in any one.
_WOBBLE = 0.01


def standing(name: str, group: str, outlook: Outlook) -> str:
    """Where a school or tract stands today, against its tipping point."""
    opening = f"{name} is {percent(outlook.share)} {group}"
    if outlook.tipping_point is None:
        return f"{opening}, and has no tipping point."
    return f"{opening}, {beside_the_point(outlook)}."


def beside_the_point(outlook: Outlook) -> str:
    """Such as "3 points above its tipping point (55%)", for an outlook that has one."""
    point = outlook.tipping_point
    assert point is not None
    which = "tipping point" if len(outlook.tipping_points) == 1 else "nearest tipping point"
    return f"{position(outlook.share, point)} its {which} ({percent(point)})"


def position(share: float, point: float) -> str:
    gap = share - point
    if abs(gap) < _AT_THE_POINT:
        return "right at"
    return f"{counted(round(abs(gap) * 100), 'point')} {'above' if gap > 0 else 'below'}"


def prospect(baseline: Outlook) -> str:
    point = baseline.tipping_point
    if point is None or abs(point - baseline.share) >= _AT_THE_POINT:
        return f"If nothing changes, the model has it {_heading(baseline.destination)}."
    at = 2 * baseline.tipping_points.index(point)
    below, above = (percent(baseline.equilibria[side].share) for side in (at, at + 2))
    return f"In the model, a small push decides whether it heads toward {below} or {above}."


def consequence(baseline: Outlook, scenario: Outlook) -> str:
    """What the user's changes do to the tipping point, and to where the unit is heading."""
    before, after = baseline.tipping_point, scenario.tipping_point
    if after is None:
        tip = "there is still no tipping point" if before is None else "the tipping point vanishes"
    elif before is None:
        tip = f"a tipping point appears at {percent(after)}"
    else:
        old, new = told_apart(before, after)
        tip = f"the tipping point {'stays at' if old == new else 'moves to'} {new}"
    old, new = percent(baseline.destination.share), percent(scenario.destination.share)
    contrast = "" if old == new else f" instead of {old}"
    return (
        f"With your changes {tip}, and the model has it {_heading(scenario.destination)}{contrast}."
    )


def curve_finding(outlook: Outlook, noun: str = "school") -> str:
    """The title of the S(s) chart."""
    rests = [percent(each.share) for each in outlook.equilibria if each.kind != "tipping"]
    tips = [percent(point) for point in outlook.tipping_points]
    if outlook.steps:
        tipping = (
            f"It tips at {' and '.join(tips)}, and"
            if tips
            else f"If the city stood still, this {noun}"
        )
        return f"{tipping} would settle at {' or '.join(rests)}"
    if not tips:
        verb = "settles at" if outlook.destination.kind == "stable" else "swings about"
        return f"It has no tipping point, and {verb} {rests[0]}"
    return f"It tips at {' and '.join(tips)}, and settles at {' or '.join(rests)}"


def trajectory_finding(subject: str, trajectory: Trajectory, *, as_percent: bool) -> str:
    """The title of a chart over time: where the number ends, with and without the changes."""
    today, baseline, scenario = (
        trajectory.baseline[0],
        trajectory.baseline[-1],
        trajectory.scenario[-1],
    )
    if not math.isfinite(today):
        return f"{capital(subject)} cannot be measured with only one group"
    if not math.isfinite(baseline + (0 if as_percent else scenario)):
        return f"{capital(subject)} has no index once one group is gone"
    if not math.isfinite(scenario):
        return f"{capital(subject)} is closed in {trajectory.years[-1]}"
    start, without, end = (
        percent(value) if as_percent else f"{value:.3f}" for value in (today, baseline, scenario)
    )
    if end != without:
        return f"Your changes take {subject} to {end} by {trajectory.years[-1]}, not {without}"
    same = np.array_equal(trajectory.baseline, trajectory.scenario, equal_nan=True)
    opening = "If nothing changes," if same else "With or without your changes,"
    if end == start:
        return f"{opening} {subject} holds at {start} to {trajectory.years[-1]}"
    if not as_percent and abs(scenario - today) < _WOBBLE:
        return f"{opening} {subject} stays near {today:.2f} through {trajectory.years[-1]}"
    verb = "rises" if scenario > today else "falls"
    return f"{opening} {subject} {verb} from {start} to {end} by {trajectory.years[-1]}"


def _heading(destination: Equilibrium) -> str:
    verb = "swinging about" if destination.kind == "oscillating" else "heading toward"
    return f"{verb} {percent(destination.share)}"
