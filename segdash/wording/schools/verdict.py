"""A school's outcome in plain words."""

import numpy as np

from segdash.arrays import Shares
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.scenario import NO_LIMIT
from segdash.scenarios.schools.uncertainty import uncertainty
from segdash.wording.names import group_names
from segdash.wording.numbers import in_ten, percent, told_apart
from segdash.wording.outlook import consequence, prospect, standing

SMALL_MOVE = 0.03


def verdict(outcome: Outcome) -> tuple[str, str]:
    """Where the school stands, and what the scenario does about it."""
    baseline, scenario = outcome.baseline.outlook, outcome.scenario
    today = standing(outcome.name, group_names(outcome.panel)[1], baseline)
    if scenario.close:
        first = (
            max(scenario.close_years[0], outcome.year + 1)
            if scenario.close_years
            else outcome.year + 1
        )
        return (
            today,
            f"With your changes it closes in {first}, and its students go to other schools.",
        )
    if outcome.moves_the_curve:
        return today, consequence(baseline, outcome.outlook)
    if scenario.seats < NO_LIMIT:
        return today, "A seat limit changes its size, but a lottery leaves its curve as it is."
    return today, _against_the_trend(outcome) or prospect(baseline)


def _against_the_trend(outcome: Outcome) -> str:
    """Both readings, where the curve and the projection point different ways."""
    outlook, ending = outcome.baseline.outlook, outcome.school_path.baseline[-1]
    pull, drift = outlook.destination.share - outlook.share, ending - outlook.share
    near = outlook.tipping_point is not None and abs(outlook.tipping_point - outlook.share) < 0.01
    if near or outcome.scenario.dynamics == "paper" or pull * drift > -(SMALL_MOVE**2):
        return ""
    return (
        f"The model pulls it toward {percent(outlook.destination.share)}, but recent trends "
        f"point to {percent(ending)} by {outcome.years[-1]}."
    )


def chance(outcome: Outcome) -> str:
    """How often the draws give a tipping point, and where."""
    doubt = uncertainty(outcome)
    if not doubt.known or outcome.scenario.close:
        return ""
    point = doubt.tipping_point
    opening = f"A tipping point in {in_ten(point.chance)} draws"
    if not point.chance:
        return f"{opening}."
    low, high = told_apart(point.low, point.high)
    return f"{opening}, at {low}." if low == high else f"{opening}, between {low} and {high}."


def spread_finding(points: Shares) -> str:
    """How many schools have a tipping point, given each one's or NaN."""
    found = points[np.isfinite(points)]
    if not len(found):
        return "No school has a tipping point"
    median = percent(float(np.median(found)))
    return f"{len(found):,} of {len(points):,} schools can tip, typically at {median}"
