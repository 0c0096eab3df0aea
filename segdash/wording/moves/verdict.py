"""What the moves say, in words."""

import math

import numpy as np

from segdash.arrays import Shares
from segdash.models.moves import MoveFit
from segdash.models.moves.trend_break import FEWEST_YEARS
from segdash.scenarios.moves.outcome import MovesOutcome
from segdash.scenarios.outlook import Band
from segdash.wording.names import capital, group_name
from segdash.wording.numbers import percent

# An interval whose ends are this many times apart says nothing in figures.
_TOO_WIDE = 100
_SLIGHT = 0.02
_KINDS = ["to_whiter_zone", "to_less_white_zone"]


def _families(fit: MoveFit) -> str:
    return f"{group_name(fit.group)[:24]} families"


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
            f"There are too few years to tell whether {families} changed how they move.",
            f"{size}, but one odd year could do that. A test takes {FEWEST_YEARS} years with more "
            "than a handful of moves.",
        )
    year, (before, after) = fit.policy_year, _segregating_parts(outcome, fit)
    rise = int(after > before + _SLIGHT) - int(after < before - _SLIGHT)
    way = {1: "more", -1: "less"}.get(change.direction or rise)
    headline = f"These data show no clear change in where {families} moved after {year}."
    if way:
        ending = "" if rise == change.direction else " than their earlier trend implied"
        if not change.direction:
            ending = ", but chance or an earlier trend could explain that"
        headline = (
            f"After {year}, {families} who moved were {way} likely to pick a {fit.segregating} "
            f"school zone{ending}."
        )
    if math.isfinite(before + after):
        size = (
            f"Of their moves, {percent(before)} were to a {fit.segregating} zone through {year}, "
            f"and {percent(after)} afterward. {size}"
        )
    low, high = change.interval()
    if math.isfinite(change.degrees) and not change.direction and high > _TOO_WIDE * low:
        return headline, f"{size}, but these years would fit almost any other figure too."
    size = f"{size}, and very likely between {low:,.2f} and {high:,.2f} times."
    if not change.found and not low <= 1 <= high:
        size += " The stricter test, for a jump or a bend in the trend, leaves room for chance."
    return headline, size


def _segregating_parts(outcome: MovesOutcome, fit: MoveFit) -> tuple[float, float]:
    """The part of a group's moves that segregate, through the policy year and after, as tabled."""
    own = outcome.counts[outcome.counts["group"] == fit.group].dropna()
    sums = own.groupby(own["year"] > fit.policy_year)[_KINDS].sum().astype(float)
    before, after = (sums[_KINDS[not fit.is_white]] / sums.sum(axis=1)).reindex([False, True])
    return before, after


def odds_finding(outcome: MovesOutcome, fit: MoveFit) -> str:
    """The departure from the trend if it is clear, and otherwise the first dot and the last."""
    change = fit.change(higher_scoring=outcome.higher_scoring)
    subject = f"{capital(_families(fit))}’ odds of a {fit.segregating} zone"
    if change and change.tested and change.direction:
        return f"{subject} were {change.odds_ratio:.2f} times the old trend"
    yearly = outcome.yearly_log_odds(fit.group).items()
    dots = [f"{math.exp(each.beta):.1f} in {year}" for year, each in yearly if each]
    return f"{subject} were {dots[0]} and {dots[-1]}" if len(dots) > 1 else subject


def index_finding(outcome: MovesOutcome, supposed: tuple[Shares, Band] | None) -> str:
    """The simulated index is given only where its range lies to one side of the actual one."""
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
    line, band = supposed
    if not (band.high[last] < observed[last] or band.low[last] > observed[last]):
        return f"{actual}, and undoing any change has no clear effect"
    had = "had behavior not changed" if undone == 1 else f"with {undone:.0%} of the change undone"
    return f"{actual}, and would be {100 * line[last]:.1f} {had}"
