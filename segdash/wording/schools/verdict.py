"""A school's outcome in plain words."""

import numpy as np

from segdash.arrays import Shares
from segdash.scenarios.links import FIRST_VERSION
from segdash.scenarios.market_split import markets_of
from segdash.scenarios.outlook import Trajectory
from segdash.scenarios.schools.history_outcome import HistoryOutcome
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.schools.scenario import NO_LIMIT
from segdash.scenarios.schools.uncertainty import uncertainty
from segdash.wording.backtest import papers_record
from segdash.wording.history import crossing_change, effect, heading, sureness
from segdash.wording.history_notes import trend_note
from segdash.wording.names import capital, group_names
from segdash.wording.numbers import chance_words, percent, told_apart
from segdash.wording.outlook import (
    beside_the_point,
    consequence,
    prospect,
    standing,
    trajectory_finding,
)

SMALL_MOVE = 0.03
_VISIBLE = 0.002


def verdict(outcome: Outcome) -> tuple[str, str]:
    """Where the school stands, and what the scenario does about it."""
    baseline, scenario = outcome.baseline.outlook, outcome.scenario
    if isinstance(outcome, HistoryOutcome):
        band = uncertainty(outcome.baseline).school_path
        today = heading(outcome.name, outcome.model, outcome.school_path, band)
    else:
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
    if isinstance(outcome, HistoryOutcome):
        return today, _by_history(outcome)
    if outcome.moves_the_curve:
        return today, consequence(baseline, outcome.outlook)
    if scenario.seats < NO_LIMIT:
        return today, "A seat limit changes its size, but a lottery leaves its curve as it is."
    return today, _against_the_trend(outcome) or prospect(baseline)


def _by_history(outcome: HistoryOutcome) -> str:
    model, baseline = outcome.model, outcome.baseline.outlook
    if outcome.changed and not model.has_one_group:
        tipping = crossing_change(baseline, outcome.outlook)
        return f"{effect(model, outcome.school_path)}{tipping}."
    if model.is_flat:
        return trend_note(model)
    if baseline.tipping_point is not None:
        stands = f"it stands {beside_the_point(baseline)}"
    else:
        stands = f"{'on borrowed figures, ' * model.gap.borrowed}it has no tipping point"
    return (
        f"That range should hold eight times in ten; {stands}."
        if outcome.scenario.years
        else f"{capital(stands)}."
    )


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
    """How sure its tipping point is; and if the paper's curve drives it, how that fared here."""
    if outcome.scenario.close:
        return ""
    if isinstance(outcome, HistoryOutcome):
        if outcome.model.has_one_group:
            return ""
        return sureness(outcome.model, outcome.gap, uncertainty(outcome).tipping_point)
    scenario = outcome.scenario
    record = "" if scenario.v == FIRST_VERSION else papers_record(outcome.panel, scenario.responses)
    return f"{_how_often(outcome)} {record}".strip()


def _how_often(outcome: Outcome) -> str:
    doubt = uncertainty(outcome)
    if not doubt.known:
        return ""
    point = doubt.tipping_point
    if not point.chance:
        return "There is next to no chance of a tipping point."
    opening = f"A tipping point has a chance of {chance_words(point.chance)}, and would lie"
    low, high = told_apart(point.low, point.high)
    return f"{opening} at {low}." if low == high else f"{opening} between {low} and {high}."


def origins_of(outcome: Outcome) -> list[str]:
    """Where its responses come from and, in a file of many markets, which this is."""
    market = [f"Market: {outcome.market.name}"] if outcome.market.name else []
    if not market and outcome.scenario.v != FIRST_VERSION and markets_of(outcome.panel):
        market = ["The whole file as one city"]
    return [*market, outcome.basis.label]


def district_effect(city: Trajectory, district: Trajectory | None) -> str:
    """A change too small to show in the city may still be large for the district."""
    if district is None:
        return ""
    in_city, own = (abs(each.scenario[-1] - each.baseline[-1]) for each in (city, district))
    if not in_city < _VISIBLE <= own:
        return ""
    return trajectory_finding("its district’s segregation", district, as_percent=False)


def spread_finding(points: Shares) -> str:
    """How many schools have a tipping point, given each one's or NaN."""
    found = points[np.isfinite(points)]
    if not len(found):
        return "No school has a tipping point"
    median = percent(float(np.median(found)))
    return f"{len(found):,} of {len(points):,} schools can tip, typically at {median}"
