"""What the moves say, in words."""

import math

import numpy as np

from segdash.arrays import Shares
from segdash.models.moves import MoveFit
from segdash.models.moves.trend_break import FEWEST_YEARS
from segdash.scenarios.moves.outcome import MovesOutcome
from segdash.wording.names import capital, group_name

# An interval whose ends are this many times apart says nothing in figures.
_TOO_WIDE = 100


def _families(fit: MoveFit) -> str:
    return f"{capital(group_name(fit.group)[:24])} families"


def verdict(outcome: MovesOutcome) -> tuple[str, str]:
    """The first group's result in a plain sentence, then its size. Its test is among the notes."""
    fit = next(iter(outcome.estimates.values()))
    families, change = _families(fit), fit.change(higher_scoring=outcome.higher_scoring)
    assert change is not None
    size = (
        f"Their odds of picking a {fit.segregating} zone were "
        f"{change.odds_ratio:.2f} times what the earlier trend implied"
    )
    if not change.tested:
        return (
            f"There are too few years to tell whether {group_name(fit.group)[:24]} families "
            "changed how they move.",
            f"{size}, but one odd year could do that. A test takes {FEWEST_YEARS} years with more "
            "than a handful of moves.",
        )
    zones = f"{fit.segregating} school zones after {fit.policy_year}"
    headline = f"{families} show no clear rise or fall in moves to {zones}."
    if change.direction:
        direction = "more" if change.direction > 0 else "less"
        headline = f"{families} grew {direction} likely to move to {zones}."
    elif change.found:
        headline = f"{families}’ moves changed course, with no clear rise or fall overall."
    low, high = change.interval()
    if math.isfinite(change.degrees) and not change.direction and high > _TOO_WIDE * low:
        return headline, f"{size}, but these years would fit almost any other figure too."
    size = f"{size}, and very likely between {low:,.2f} and {high:,.2f} times."
    if change.found and math.isfinite(change.degrees):
        size += " A swing that lasts for years could look the same, whatever its cause."
    elif not change.found and not low <= 1 <= high:
        size += " The stricter test, for a jump or a bend in the trend, leaves room for chance."
    return headline, size


def odds_finding(fit: MoveFit, higher_scoring: bool) -> str:
    families, change = _families(fit), fit.change(higher_scoring=higher_scoring)
    if change is None or not change.tested:
        return f"{families} have too few years of moves to test for a change"
    if not change.direction:
        return f"{families} show no clear rise or fall after {fit.policy_year}"
    times = f"{change.odds_ratio:.2f} times the old trend"
    return f"{families}’ odds of a {fit.segregating} zone were {times}"


def index_finding(outcome: MovesOutcome, supposed: Shares | None) -> str:
    observed = outcome.observed_index
    known = np.flatnonzero(np.isfinite(observed))
    if not len(known):
        return "Segregation cannot be measured with only one group"
    last, undone = known[-1], outcome.scenario.undone
    actual = (
        f"Segregation between zones was {100 * observed[last]:.1f} in {outcome.zones.years[last]}"
    )
    if supposed is None or not undone:
        return actual
    had = "had behavior not changed" if undone == 1 else f"with {undone:.0%} of the change undone"
    return f"{actual}, and would be {100 * supposed[last]:.1f} {had}"
