"""What the moves say, in words."""

import numpy as np

from segdash.arrays import Shares
from segdash.models.moves import MoveFit
from segdash.scenarios.moves.outcome import MovesOutcome
from segdash.wording.names import capital, group_name


def _direction(fit: MoveFit, higher_scoring: bool) -> str:
    """The word more or less, if the odds of a segregating move clearly left their trend."""
    change = fit.change(higher_scoring=higher_scoring)
    if change is None or change.p_value >= 0.05 or not change.log_odds.distinct_from_zero:
        return ""
    return "more" if change.odds_ratio > 1 else "less"


def _families(fit: MoveFit) -> str:
    return f"{capital(group_name(fit.group)[:24])} families"


def verdict(outcome: MovesOutcome) -> tuple[str, str]:
    """The first group's result in a plain sentence, then its size. Its test is among the notes."""
    fit = next(iter(outcome.estimates.values()))
    direction = _direction(fit, outcome.higher_scoring)
    headline = (
        f"{_families(fit)} grew {direction} likely to pick {fit.segregating} zones."
        if direction
        else f"{_families(fit)} show no clear rise or fall in segregating moves."
    )
    change = fit.change(higher_scoring=outcome.higher_scoring)
    if change is None:
        return headline, ""
    low, high = change.interval()
    return headline, (
        f"After {fit.policy_year}, their odds of picking a {fit.segregating} zone were "
        f"{change.odds_ratio:.2f} times what the earlier trend implied, and very likely between "
        f"{low:.2f} and {high:.2f} times."
    )


def odds_finding(fit: MoveFit, higher_scoring: bool) -> str:
    families, change = _families(fit), fit.change(higher_scoring=higher_scoring)
    if change is None or not _direction(fit, higher_scoring):
        return f"{families}: no clear rise or fall after {fit.policy_year}"
    return f"{families}: odds {change.odds_ratio:.2f} times the earlier trend’s"


def index_finding(outcome: MovesOutcome, supposed: Shares | None) -> str:
    observed = outcome.observed_index
    known = np.flatnonzero(np.isfinite(observed))
    if not len(known):
        return "Segregation cannot be measured with only one group"
    last, undone = known[-1], outcome.scenario.undone
    actual = f"Segregation between zones is {observed[last]:.3f} in {outcome.zones.years[last]}"
    if supposed is None or not undone:
        return actual
    had = "had behavior not changed" if undone == 1 else f"with {undone:.0%} of the change undone"
    return f"{actual}; {supposed[last]:.3f} {had}"
