"""The sentences about a market for schools."""

import numpy as np

from segdash.models.charters import Fit, Opened
from segdash.models.charters.inputs.market import CHARTER
from segdash.scenarios.charters.outcome import MarketOutcome, buses_run_away
from segdash.wording.numbers import counted, dollars, index_points, percent, signed, told_apart

# A result this many times anything in the data, or in the baseline, is no longer an estimate.
_BEYOND, _FEW_OPENINGS = 2.5, 4
_DECISIVE = {"same_race", "distance"}
NO_BUSES = (
    "The model explains some schools’ enrollment here by a very high appeal, so any easing of "
    "travel would send them children from far away."
)


def verdict(outcome: MarketOutcome) -> tuple[str, str]:
    """A headline, and what follows from it."""
    if refusal := unsupported(outcome):
        return refusal
    if opened := outcome.opened:
        return _opening(outcome, opened)
    baseline, future = outcome.baseline, outcome.projection
    today, old, new = charter_shares(outcome)
    first, year = future.years[0], future.years[-1]
    flows = (
        f"The model starts from {counted(round(baseline.charters[0]), 'charter')} in {first}. "
        f"By {year}, about {np.nansum(future.entries):.0f} would open and "
        f"{np.nansum(future.exits):.0f} would close"
    )
    teach = f"charters would teach {new} of children in {year}"
    if not outcome.scenario.moved:
        since = "as" if today == new else f"compared with {today}"
        return f"If nothing changes, {teach}, {since} in {first}.", f"{flows}."
    instead = "the same as without them" if old == new else f"instead of {old}"
    given = " and our assumptions" if chief_assumption(outcome) else ""
    return (
        f"With your changes{given}, {teach}, {instead}.",
        f"{flows}, compared with {np.nansum(baseline.entries):.0f} and "
        f"{np.nansum(baseline.exits):.0f} without your changes.",
    )


def unsupported(outcome: MarketOutcome) -> tuple[str, str] | None:
    """A verdict with no figure, if the fit is faulty or the result is far beyond the data."""
    market, old, new = outcome.fit.market, outcome.baseline, outcome.projection
    if market.coverage_gap:
        return "These data cannot say what charter schools would change.", market.coverage_gap
    if buses_run_away(outcome.fit, outcome.scenario.busing):
        return "These data cannot say what buses would change.", NO_BUSES
    dates = market.schools.opened[market.schools.sector == CHARTER]
    most, entries = max((dates == year).sum() for year in market.years), np.nanmax(new.entries)
    usual, trip = old.miles[-1, 0], new.miles[-1, 0]
    if entries > _BEYOND * max(most, np.nanmax(old.entries), _FEW_OPENINGS):
        why = f"open {entries:.0f} charters in one year, and the most in the data is {most}"
    elif trip > _BEYOND * usual:
        why = f"stretch the average trip from {usual:.1f} to {trip:.1f} miles"
    else:
        return None
    return "These data cannot say what so large a change would do.", f"The model would {why}."


def chief_assumption(outcome: MarketOutcome) -> str:
    """The assumption that most decides the size of this scenario's effect, if one does."""
    moved, assumed = set(outcome.scenario.moved), outcome.fit.assumed
    if moved & {"funding", "facilities", "rent_saving", "entry_saving"}:
        return "How strongly charters respond to money is assumed, so the effect may be far off."
    if moved and assumed.keys() & _DECISIVE:
        what = "distance" if "distance" in assumed else "a school’s mix"
        return f"How families respond to {what} is assumed, so the effect may be far off."
    return "The cost of opening a charter is assumed." if "entry_cost" in assumed else ""


def charter_shares(outcome: MarketOutcome) -> tuple[str, str, str]:
    """The part of children in charters today, and in the last year without and with changes."""
    today, old = outcome.baseline.sector_shares[[0, -1], CHARTER]
    new = outcome.projection.sector_shares[-1, CHARTER]
    places = int("." in told_apart(old, new)[1])
    return percent(today, places), percent(old, places), percent(new, places)


def _opening(outcome: MarketOutcome, opened: Opened) -> tuple[str, str]:
    minority = percent(1 - next(iter(opened.mix.values())))
    (low, high), (before, after) = opened.enrollment_range, opened.dissimilarity
    old, new = (f"{index * 100:.2f}" for index in (before, after))
    change = f"stay at {new}" if old == new else f"go from {old} to {new}"
    segregation = f" Segregation would {change} out of 100." if np.isfinite(before) else ""
    return (
        f"A new charter here would enroll about {opened.enrollment:,.0f} students, "
        f"{minority} of them minority.",
        f"Its likely size is {low:,.0f} to {high:,.0f} students, and {_finances(opened)}. "
        f"{losers_finding(outcome)}.{segregation}",
    )


def _finances(opened: Opened) -> str:
    if opened.surplus is None:
        return f"it would take in {dollars(opened.revenue)} a year"
    result = "have a surplus of" if opened.surplus >= 0 else "lose"
    given = ", if its fixed cost is as assumed" if opened.fixed_cost_assumed else ""
    return f"it would {result} {dollars(abs(opened.surplus))} a year{given}"


def losers_finding(outcome: MarketOutcome) -> str:
    losers = outcome.losers
    if losers.empty:
        return "No school would lose even one student"
    pushed = int((losers["pushed"] != "").sum())
    tipping = f"{pushed or 'none'} would move toward a tipping point"
    if losers[["tipping_point", "tipping_point_after"]].isna().all(axis=None):
        tipping = "none has a tipping point"
    return f"{counted(len(losers), 'school')} would lose students, and {tipping}"


def segregation_finding(outcome: MarketOutcome) -> str:
    before, after = outcome.baseline.dissimilarity, outcome.projection.dissimilarity
    if not np.isfinite(before[0] + after[-1]):
        return "Segregation cannot be measured with only one group"
    today, old, new = (f"{index * 100:.1f}" for index in (before[0], before[-1], after[-1]))
    return _outlook(outcome, "Segregation", today, old, new, " out of 100")


def _outlook(
    outcome: MarketOutcome, subject: str, today: str, old: str, new: str, unit: str = ""
) -> str:
    """A measure in the last year, against the baseline or, with no changes, against today."""
    first, *_, last = outcome.projection.years
    if outcome.scenario.moved:
        against = "with or without your changes" if old == new else f"instead of {old}"
    else:
        against = f"as in {first}" if today == new else f"compared with {today} in {first}"
    return f"{subject} would be {new}{unit} in {last}, {against}"


def segregation_meaning(outcome: MarketOutcome) -> str:
    today = outcome.baseline.dissimilarity[0]
    if not np.isfinite(today):
        return ""
    return (
        f"In {outcome.baseline.years[0]}, if no one else moved, {index_points(today)} of every 100 "
        "minority students would have to change schools for each school to have the same mix."
    )


def welfare_finding(outcome: MarketOutcome) -> str:
    """Against the baseline; or, where the scenario is the baseline, against today."""
    gain = outcome.projection.welfare[-1, 0]
    gain -= outcome.baseline.welfare[-1, 0] if outcome.scenario.moved else 0
    if abs(gain) < 0.005:
        return "Families would be about as well off"
    verb, way = ("gain", "shorter") if gain > 0 else ("lose", "longer")
    return (
        f"Families would {verb} as much as if the trip to school were {abs(gain):.2f} miles {way}"
    )


def measure_finding(outcome: MarketOutcome, measure: str) -> str:
    """The title of a chart of one measure over the years."""
    baseline, future = outcome.baseline, outcome.projection
    if measure == "segregation":
        return segregation_finding(outcome)
    if measure == "welfare":
        return welfare_finding(outcome)
    if measure == "scores" and outcome.fit.achievement is None:
        return "These data have no test scores"
    if measure == "turnover":
        return (
            f"In an average year, {np.nanmean(future.entries):.1f} charters would open and "
            f"{np.nanmean(future.exits):.1f} would close"
        )
    if measure == "sectors":
        return _outlook(outcome, "Charters’ share of children", *charter_shares(outcome))
    subject, places, unit = {
        "miles": ("The average trip to school", 2, " miles"),
        "scores": ("The average test score", 1, ""),
    }[measure]
    old, new = (getattr(each, measure)[:, 0] for each in (baseline, future))
    today, usual, yours = (signed(each, places) for each in (old[0], old[-1], new[-1]))
    return _outlook(outcome, subject, today, usual, yours, unit)


def origin(fit: Fit) -> str:
    return "Partly assumed" if fit.assumed.keys() & _DECISIVE else "Estimated here"


def distance_finding(fit: Fit) -> str:
    if "distance" in fit.assumed or fit.market.coverage_gap:
        return "These data cannot show how far families will travel."
    cut = percent(-np.expm1(fit.tastes.distance))
    each = "Under our assumptions, each" if "same_race" in fit.assumed else "Each"
    return f"{each} extra mile from home cuts a family’s odds of choosing a school by {cut}."


def estimates_basis(fit: Fit) -> str:
    """What the estimates come from, and whether they cover the response to a school's mix."""
    market = fit.market
    mix = (
        "The data cannot show how families respond to a school’s mix of students, so that response "
        "is assumed, and the effect of distance depends on it."
        if "same_race" in fit.assumed
        else "The data also show how families respond to a school’s mix of students."
    )
    return market.coverage_gap or (
        f"The model is fitted to {counted(len(market.schools), 'school')} and "
        f"{counted(market.homes.shape[1], 'tract')} over {counted(len(market.years), 'year')}. "
        f"{mix}"
    )
