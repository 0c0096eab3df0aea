"""An outcome in plain words, with what its reader should know before repeating it."""

from collections.abc import Iterator

import numpy as np

from segdash.arrays import Shares
from segdash.dynamics import tipping_range
from segdash.scenarios.schools.outcome import Outcome
from segdash.scenarios.wording import consequence, group_names, percent, prospect, signed, standing

_SMALL_MOVE = 0.03


def verdict(outcome: Outcome) -> tuple[str, str]:
    """Where the school stands, and what the scenario does about it."""
    baseline = outcome.baseline.outlook
    today = standing(outcome.name, group_names(outcome.panel)[1], baseline)
    if outcome.moves_the_curve:
        return today, consequence(baseline, outcome.outlook)
    return today, prospect(baseline)


def cautions(outcome: Outcome) -> list[str]:
    """The most particular come first."""
    return [*_about_changes(outcome), *outcome.basis.notes, *_about_the_model(outcome)]


def _about_changes(outcome: Outcome) -> Iterator[str]:
    scenario = outcome.scenario
    if outcome.local_shift.any() and outcome.in_scope.all():
        yield (
            "The same change at every school moves no one: families choose between schools, and "
            "none has gained on another."
        )
    elif scenario.amenity and not (scenario.draw_white or scenario.draw_minority):
        before, after = outcome.baseline.outlook.curve, outcome.outlook.curve
        if np.abs(after - before).max() < _SMALL_MOVE:
            yield "Amenities do little: both groups value them much alike. Try the draw sliders."
    if scenario.scope == "district" and not outcome.panel.units.label("district")[outcome.position]:
        yield "The data name no district for this school, so the change applies to it alone."
    if outcome.response_change.any() and outcome.city.at_rest and outcome.meaning == "estimate":
        yield "With no earlier year, another estimate cannot move the city. Try “Families change”."
    if outcome.turnover != outcome.baseline.turnover:
        yield "Turnover sets how fast schools move. It leaves S(s) and its equilibria as they are."


def _about_the_model(outcome: Outcome) -> Iterator[str]:
    if outcome.city.at_rest:
        yield (
            f"With no data for {outcome.year - 1}, nothing shows which way a school is moving: "
            "today’s share is an equilibrium by construction."
        )
    elif outcome.city.is_new[outcome.unit]:
        yield f"It had no pupils in {outcome.year - 1}, so its curve is anchored at today’s share."
    else:
        yield "A school that barely changed last year lies near a crossing by construction."
    slopes = outcome.demand.responses.slopes
    if slopes.shape[-1] == 1:
        yield _about_the_gap(float(slopes[1, 0] - slopes[0, 0]))


def _about_the_gap(gap: float) -> str:
    span = tipping_range(gap)
    if span is None:
        return f"The groups’ responses differ by {signed(gap)}; tipping takes a gap of more than 4."
    return (
        f"With responses {signed(gap)} apart, tipping points lie between {percent(span[0])} and "
        f"{percent(span[1])}, and no lasting change in draw or amenities can hold a school there."
    )


def spread_finding(points: Shares) -> str:
    """How many schools have a tipping point, given each one's or NaN."""
    found = points[np.isfinite(points)]
    if not len(found):
        return "No school has a tipping point"
    median = percent(float(np.median(found)))
    return f"{len(found):,} of {len(points):,} schools can tip, typically at {median}"
