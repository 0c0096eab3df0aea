"""A tract's outcome in plain words."""

import numpy as np

from segdash.models.tracts import in_range
from segdash.scenarios.links import FIRST_VERSION
from segdash.scenarios.market_split import WHOLE, find_market
from segdash.scenarios.tracts.history_outcome import HistoryTractOutcome
from segdash.scenarios.tracts.outcome import TractOutcome
from segdash.wording import outlook
from segdash.wording.backtest import papers_record
from segdash.wording.history import crossing_change, effect, heading, sureness
from segdash.wording.names import group_names
from segdash.wording.numbers import percent
from segdash.wording.tracts import blairs_point
from segdash.wording.tracts.thresholds import point_words, thresholds

_NO_DIRECTION = "one census cannot show which way it is moving"


def verdict(outcome: TractOutcome) -> tuple[str, str]:
    """Where the tract is heading; and then Blair's point, or what the scenario does."""
    if isinstance(outcome, HistoryTractOutcome):
        return _heading_by_history(outcome.baseline), " ".join(_by_history(outcome))
    changes = blairs_point.changes(outcome)
    if outcome.scenario.v == FIRST_VERSION:
        return _standing(outcome.baseline), " ".join([*changes, _left_to_run(outcome)][:2])
    blairs = changes[-1:] or [blairs_point.as_it_stands(outcome.baseline)]
    return _heading_by_the_paper(outcome), blairs[0]


def _heading_by_history(baseline: TractOutcome) -> str:
    assert isinstance(baseline, HistoryTractOutcome)
    model = baseline.model
    opening = heading(baseline.name, model, baseline.tract_path, baseline.tract_band)
    scarce = "its area has too few of one group to show a trend"
    lack = _NO_DIRECTION if model.trend == "one year" else scarce
    return f"{opening.removesuffix('.')}; {lack}." if model.is_flat else opening


def _by_history(outcome: HistoryTractOutcome) -> list[str]:
    """One sentence, or two if both its path and Blair's point are changed."""
    baseline, blairs = outcome.baseline, blairs_point.changes(outcome)[-1:]
    if not outcome.future.changed:
        return blairs or [blairs_point.as_it_stands(baseline)]
    crossing = crossing_change(baseline.outlook, outcome.outlook)
    path = f"{effect(outcome.model, outcome.tract_path)}{crossing}."
    return [path, *(each.removeprefix("With your changes ") for each in blairs)]


def _heading_by_the_paper(outcome: TractOutcome) -> str:
    baseline = outcome.baseline
    opening = f"{outcome.name} is {percent(baseline.share)} {group_names(outcome.panel)[1]}"
    if outcome.place.city.is_new[outcome.unit]:
        return f"{opening}; {_NO_DIRECTION}."
    before, after = (percent(each.outlook.destination.share) for each in (baseline, outcome))
    yours = f", or with your changes {after}" * (before != after)
    return f"{opening}, and the 2016 paper’s model carries it toward {before}{yours}."


def chance(outcome: TractOutcome) -> str:
    """How sure its tipping point is; or if the paper's curve drives it, how that fared here."""
    scenario = outcome.scenario
    if isinstance(outcome, HistoryTractOutcome):
        if len(_by_history(outcome)) > 1:
            return ""
        gap = outcome.basis.gap.gap + outcome.future.gap_change
        return sureness(outcome.model, gap, outcome.curve_doubt.tipping_point)
    if scenario.v == FIRST_VERSION:
        return ""
    market = find_market(outcome.panel, None, scenario.unit, outcome.place.year)
    return papers_record(outcome.panel, scenario.responses, market.name or WHOLE)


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
    where = outlook.position(baseline.share, point)
    return f"{opening}, {where} its tipping point ({percent(point)})."


def _left_to_run(outcome: TractOutcome) -> str:
    """From one census, any nudge off a crossing would read as a direction, so none is given."""
    if outcome.place.city.is_new[outcome.unit]:
        return "One census cannot show which way a tract is moving."
    before, after = (
        percent(each.outlook.destination.share) for each in (outcome.baseline, outcome)
    )
    contrast = "" if before == after else f" instead of {before}"
    return f"Left to run, the simulation carries it toward {after}{contrast}."


def curve_finding(outcome: TractOutcome) -> str:
    """The title of the S(s) chart."""
    finding = outlook.curve_finding(outcome.outlook, "tract")
    if outcome.scenario.v == FIRST_VERSION:
        return finding.replace("tipping", "dividing").replace(" tips ", " divides ")
    return finding


def exit_finding(outcome: TractOutcome) -> str:
    first, second = group_names(outcome.panel)
    point = outcome.tipping_point
    if point is None:
        return "No mix makes exit fastest" if outcome.exit_curve else "No exit curve with one group"
    at = f"{percent(point)} {second}" if 0 <= point <= 1 else point_words(point)
    return f"By Blair’s measure, {first} exit is fastest at {at}"


def spread_finding(outcome: TractOutcome) -> str:
    known = np.isfinite(outcome.tipping_points)
    name = thresholds(outcome.scenario).blairs
    if not known.any():
        return f"No tract has a {name}"
    points, shares = outcome.tipping_points[known], outcome.place.city.shares[known]
    name = name if name[0].isupper() else f"their {name}"
    past = int((shares > points).sum())
    small = ", some only for being small" * (outcome.scenario.size == "actual" and past > 0)
    return f"{past:,} of {len(points):,} tracts are past {name}{small}"


def out_of_range(outcome: TractOutcome) -> int:
    points = outcome.tipping_points
    return int((np.isfinite(points) & ~in_range(points)).sum())
