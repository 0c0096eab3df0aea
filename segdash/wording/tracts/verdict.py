"""A tract's outcome in plain words."""

from collections.abc import Iterator

import numpy as np

from segdash.models.tracts import in_range
from segdash.scenarios.links import FIRST_VERSION
from segdash.scenarios.market_split import WHOLE, find_market
from segdash.scenarios.outlook import Outlook
from segdash.scenarios.tracts.history_outcome import HistoryTractOutcome
from segdash.scenarios.tracts.outcome import TractOutcome
from segdash.wording.backtest import papers_record
from segdash.wording.history import crossing_change, effect, heading, sureness
from segdash.wording.history_notes import trend_note
from segdash.wording.names import group_names
from segdash.wording.numbers import counted, percent, signed, told_apart
from segdash.wording.outlook import beside_the_point, position

DIVIDING = "dividing point"


def point_words(point: float) -> str:
    """A tipping point, which is never clipped in silence."""
    return percent(point) if 0 <= point <= 1 else f"{signed(100 * point, 1)}%, out of range"


def verdict(outcome: TractOutcome) -> tuple[str, str]:
    """Where the tract stands, and what the scenario does about it."""
    if isinstance(outcome, HistoryTractOutcome):
        return heading(outcome.name, outcome.model, outcome.baseline.tract_path), _by_history(
            outcome
        )
    changes = [*_new_point(outcome), *_placement(outcome), _heading(outcome)]
    return _standing(outcome.baseline), " ".join(changes[:2])


def _by_history(outcome: HistoryTractOutcome) -> str:
    """What the model says, and then Blair's point, which is another idea."""
    model, baseline = outcome.model, outcome.baseline
    moved = (each.replace("With your changes the", "Blair’s") for each in _new_point(outcome))
    blairs = [*moved, *_placement(outcome, "Blair’s tipping point")][-1:]
    if outcome.future.changed:
        crossing = crossing_change(baseline.outlook, outcome.outlook, DIVIDING)
        return " ".join([f"{effect(model, outcome.tract_path)}{crossing}.", *blairs])
    if blairs:
        return f"With your changes its path stays as it is, but {blairs[0]}"
    if model.is_flat:
        ours = trend_note(model).removesuffix(".")
    elif baseline.outlook.tipping_point is not None:
        ours = f"It stands {beside_the_point(baseline.outlook, DIVIDING)}"
    else:
        ours = f"It has no {DIVIDING}{' at a typical, borrowed gap' * model.gap.borrowed}"
    return f"{ours}; by Blair’s own measure, {_blairs_point(baseline)}."


def _blairs_point(baseline: TractOutcome) -> str:
    point = baseline.tipping_point
    if point is None:
        return "a tract with one group only has no tipping point"
    if not 0 <= point <= 1:
        return f"its tipping point is {point_words(point)}"
    return f"it is {position(baseline.share, point)} its tipping point ({percent(point)})"


def chance(outcome: TractOutcome) -> str:
    """How sure its dividing point is; or if the paper's curve drives it, how that fared here."""
    scenario = outcome.scenario
    if isinstance(outcome, HistoryTractOutcome):
        gap = outcome.basis.gap.gap + outcome.future.gap_change
        return sureness(outcome.model, gap, outcome.curve_doubt.tipping_point, DIVIDING)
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
    return f"{opening}, {position(baseline.share, point)} its tipping point ({percent(point)})."


def _new_point(outcome: TractOutcome) -> Iterator[str]:
    scenario, before, after = (
        outcome.scenario,
        outcome.baseline.tipping_point,
        outcome.tipping_point,
    )
    levers = scenario.draw_white, scenario.draw_minority, scenario.integration
    if before is None or not (any(levers) or outcome.responses_changed):
        return
    if after is None:
        yield "With your changes the tipping point vanishes: no rise in the share prompts exit."
        return
    old, new = told_apart(before, after)
    verb = "stays at" if old == new else "moves to"
    new = new if 0 <= after <= 1 else point_words(after)
    yield f"With your changes the tipping point {verb} {new}."


def _placement(outcome: TractOutcome, name: str = "that point") -> Iterator[str]:
    if not outcome.scenario.households:
        return
    first, second = group_names(outcome.panel)
    households = counted(outcome.scenario.households, f"more {second} household")
    opening = f"With {households} it would be {percent(outcome.share)} {second}"
    point = outcome.tipping_point
    if point is None:
        yield f"{opening}."
    elif outcome.share < point:
        yield f"{opening}, still below {name}."
    elif outcome.baseline.share < point:
        yield f"{opening} and tip: the model warns of {first} exit."
    else:
        yield f"{opening}; it was already past {name}."


def _heading(outcome: TractOutcome) -> str:
    """From one census, any nudge off a crossing would read as a direction, so none is given."""
    if outcome.place.city.is_new[outcome.unit]:
        return "One census cannot show which way a tract is moving."
    before, after = (
        percent(each.outlook.destination.share) for each in (outcome.baseline, outcome)
    )
    contrast = "" if before == after else f" instead of {before}"
    return f"Left to run, the simulation carries it toward {after}{contrast}."


def curve_finding(outlook: Outlook) -> str:
    """The title of the S(s) chart, which keeps the words "tipping point" for Blair's."""
    rests = " or ".join(
        percent(each.share) for each in outlook.equilibria if each.kind != "tipping"
    )
    if outlook.steps:
        divides = " and ".join(map(percent, outlook.tipping_points))
        opening = (
            f"Divides at {divides}; settles"
            if divides
            else "If the city stood still, it would settle"
        )
        return f"{opening} at {rests}"
    if not outlook.tipping_points:
        return f"From any mix it moves toward {rests}"
    return (
        f"It settles at {rests}, dividing at {' and '.join(map(percent, outlook.tipping_points))}"
    )


def exit_finding(outcome: TractOutcome) -> str:
    first, second = group_names(outcome.panel)
    point = outcome.tipping_point
    if point is None:
        return "No mix makes exit fastest" if outcome.exit_curve else "No exit curve with one group"
    at = f"{percent(point)} {second}" if 0 <= point <= 1 else point_words(point)
    return f"{first.capitalize()} exit is fastest at {at}"


def spread_finding(outcome: TractOutcome) -> str:
    known = np.isfinite(outcome.tipping_points)
    if not known.any():
        return "No tract has a tipping point"
    points, shares = outcome.tipping_points[known], outcome.place.city.shares[known]
    past = int((shares > points).sum())
    whose = "Blair’s" if isinstance(outcome, HistoryTractOutcome) else "their"
    return f"{past:,} of {len(points):,} tracts are past {whose} tipping point"


def out_of_range(outcome: TractOutcome) -> int:
    points = outcome.tipping_points
    return int((np.isfinite(points) & ~in_range(points)).sum())
