"""The sentences about a market for schools."""

import numpy as np

from segdash.models.charters import Fit, Opened
from segdash.models.charters.inputs.market import CHARTER
from segdash.scenarios.charters.outcome import MarketOutcome
from segdash.wording.indices import would_move
from segdash.wording.names import capital
from segdash.wording.numbers import counted, dollars, percent, signed, told_apart


def verdict(outcome: MarketOutcome) -> tuple[str, str]:
    """A headline, and what follows from it."""
    if opened := outcome.opened:
        return _opening(outcome, opened)
    baseline, future = outcome.baseline, outcome.projection
    today, old, new = charter_shares(outcome)
    year = future.years[-1]
    flows = f"about {np.nansum(future.entries):.0f} open and {np.nansum(future.exits):.0f} close"
    flows += " (with assumed costs)" if "entry_cost" in outcome.fit.assumed else ""
    if not outcome.scenario.moved:
        count = round(baseline.charters[0])
        return (
            f"{today} of children attend the city’s {counted(count, 'charter school')}.",
            f"If nothing changes, the model has {flows} by {year}, when they teach {old}.",
        )
    contrast = "as before" if old == new else f"not {old}"
    return (
        f"Your changes put {new} of children in charters by {year}, {contrast}.",
        f"{capital(flows)}, against {np.nansum(baseline.entries):.0f} and "
        f"{np.nansum(baseline.exits):.0f} without them; then {_segregation_effect(outcome)}. "
        f"{welfare_finding(outcome)}.",
    )


def charter_shares(outcome: MarketOutcome) -> tuple[str, str, str]:
    """The part of children in charters today, and in the last year without and with changes."""
    today, old = outcome.baseline.sector_shares[[0, -1], CHARTER]
    return percent(today), *told_apart(old, outcome.projection.sector_shares[-1, CHARTER])


def _opening(outcome: MarketOutcome, opened: Opened) -> tuple[str, str]:
    minority = percent(1 - next(iter(opened.mix.values())))
    (low, high), (before, after) = opened.enrollment_range, opened.dissimilarity
    change = f"goes from {before:.4f} to" if round(before, 4) != round(after, 4) else "stays at"
    segregation = (
        "; the part of minority students who would have to move to even out the schools "
        f"{change} {after:.4f}"
    ) * bool(np.isfinite(before))
    return (
        f"A charter here would enroll about {opened.enrollment:,.0f} students, "
        f"{minority} minority.",
        f"The likely range is {low:,.0f} to {high:,.0f}, and {_finances(opened)}. "
        f"{losers_finding(outcome)}{segregation}.",
    )


def _finances(opened: Opened) -> str:
    if opened.surplus is None:
        return f"it would take in {dollars(opened.revenue)} a year"
    result = "clear" if opened.surplus >= 0 else "lose"
    given = " at an assumed fixed cost" * opened.fixed_cost_assumed
    return f"it would {result} {dollars(abs(opened.surplus))} a year{given}"


def losers_finding(outcome: MarketOutcome) -> str:
    losers = outcome.losers
    if losers.empty:
        return "No school loses a whole student"
    pushed = int((losers["pushed"] != "").sum())
    lose = "lose" if len(losers) > 1 else "loses"
    tipping = f"{pushed or 'none'} {'are' if pushed > 1 else 'is'} pushed toward a tipping point"
    if losers[["tipping_point", "tipping_point_after"]].isna().all(axis=None):
        tipping = "none is pushed toward a tipping point, as none has one"
    return f"{counted(len(losers), 'school')} {lose} students, and {tipping}"


def segregation_finding(outcome: MarketOutcome) -> str:
    today, old = outcome.baseline.dissimilarity[[0, -1]]
    new, year = outcome.projection.dissimilarity[-1], outcome.projection.years[-1]
    if not np.isfinite(today):
        return "Segregation cannot be measured with only one group"
    if f"{old:.3f}" != f"{new:.3f}":
        return f"Your changes take segregation to {new:.3f} by {year}, not {old:.3f}"
    opening = "With or without your changes" if outcome.scenario.moved else "If nothing changes"
    return f"{opening}, segregation goes from {today:.3f} to {new:.3f} by {year}"


def segregation_meaning(outcome: MarketOutcome) -> str:
    today = outcome.baseline.dissimilarity[0]
    if not np.isfinite(today):
        return ""
    return f"Segregation of {today:.2f} means that {would_move(today, 'minority', 'city')}."


def _segregation_effect(outcome: MarketOutcome) -> str:
    old, new = outcome.baseline.dissimilarity[-1], outcome.projection.dissimilarity[-1]
    if not np.isfinite(old + new):
        return "segregation cannot be measured"
    instead = "as before" if f"{old:.3f}" == f"{new:.3f}" else f"not {old * 100:.1f}"
    return (
        f"{new * 100:.1f} of every 100 minority students would have to move to even out the "
        f"schools, {instead}"
    )


def welfare_finding(outcome: MarketOutcome) -> str:
    """Against the baseline; or, where the scenario is the baseline, against today."""
    gain = outcome.projection.welfare[-1, 0]
    gain -= outcome.baseline.welfare[-1, 0] if outcome.scenario.moved else 0
    if abs(gain) < 0.005:
        return "Families’ options are worth about the same"
    verb, way = ("gain", "shorter") if gain > 0 else ("lose", "longer")
    return f"Families {verb} as much as a trip {abs(gain):.2f} miles {way}"


def measure_finding(outcome: MarketOutcome, measure: str) -> str:
    """The title of a chart of one measure over the years."""
    baseline, future = outcome.baseline, outcome.projection
    if measure == "segregation":
        return segregation_finding(outcome)
    if measure == "welfare":
        return welfare_finding(outcome)
    if measure == "scores" and outcome.fit.achievement is None:
        return "These data have no scores"
    shares = (each.sector_shares[-1, CHARTER] for each in (baseline, future))
    subject, old, new = {
        "sectors": ("Charters’ share reaches", *told_apart(*shares)),
        "turnover": ("Charters number", *(f"{p.charters[-1]:.0f}" for p in (baseline, future))),
        "miles": ("The mean trip is", *(f"{p.miles[-1, 0]:.2f} miles" for p in (baseline, future))),
        "scores": ("The mean score is", *(signed(p.scores[-1, 0], 1) for p in (baseline, future))),
    }[measure]
    return f"{subject} {new} by {future.years[-1]}" + ("" if old == new else f", not {old}")


def distance_finding(fit: Fit) -> str:
    if "distance" in fit.assumed:
        return "These data cannot show how far families will travel."
    cut = percent(-np.expm1(fit.tastes.distance))
    given = ", given the assumed response to peers" if "same_race" in fit.assumed else ""
    return f"Each mile cuts a family’s odds of choosing a school by {cut}{given}."
