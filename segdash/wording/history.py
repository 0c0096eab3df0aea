"""The history model in words: the sentences that schools and tracts share."""

from collections.abc import Iterator

import numpy as np

from segdash.dynamics.demand import TIPPING_GAP
from segdash.scenarios.doubt import Interval
from segdash.scenarios.history_basis import borrowing_note
from segdash.scenarios.market_model import MarketModel
from segdash.scenarios.outlook import Band, Outlook, Trajectory
from segdash.scenarios.watchlist import SMALL
from segdash.wording.names import capital, group_names, people, periods
from segdash.wording.numbers import chance_words, counted, percent, signed, told_apart
from segdash.wording.outlook import trajectory_finding

_CLEAR_MOVE = 0.02
VERDICT_YEARS = {"schools": 5, "tracts": 10}
"""How far ahead a verdict looks: as far as the backtests show the baseline to be good."""


def heading(name: str, model: MarketModel, path: Trajectory, band: Band) -> str:
    """Where a unit is, and where its baseline takes it, within that `band`."""
    at, group = _soon(model, path), group_names(model.market.panel)[1]
    today, then = percent(path.baseline[0]), percent(path.baseline[at])
    opening = f"{name} is {today} {group}"
    if model.is_flat or not at:
        return f"{opening}."
    low, high = told_apart(band.low[at], band.high[at])
    likely = f" (likely {low} to {high})" * (low != high)
    if then == today:
        return f"{opening}, and is set to stay at about {then} to {path.years[at]}{likely}."
    return f"{opening}, and is heading for about {then} by {path.years[at]}{likely}."


def against_its_past(model: MarketModel, path: Trajectory) -> str:
    """Why the baseline turns a unit around, if it does."""
    at, years = _soon(model, path), np.array(path.observed_years)
    earlier = np.flatnonzero(np.isfinite(path.observed) & (years < path.years[0]))
    if not (at and len(earlier)):
        return ""
    since = earlier[np.abs(path.years[0] - at - years[earlier]).argmin()]
    seen, coming = path.baseline[0] - path.observed[since], path.baseline[at] - path.baseline[0]
    if seen * coming > 0 or min(abs(seen), abs(coming)) < _CLEAR_MOVE:
        return ""
    return (
        f"Its share has {'risen' if seen > 0 else 'fallen'} by {abs(seen) * 100:.0f} points since "
        f"{years[since]}, but the projection follows its area’s drift more than its own."
    )


def about_the_unit(model: MarketModel, path: Trajectory, people_today: float) -> Iterator[str]:
    """What makes a unit's own projection one not to repeat as it stands."""
    panel, counted_in = (
        model.market.panel,
        np.array(path.observed_years)[np.isfinite(path.observed)],
    )
    if counted_in[-1] < panel.years[-1]:
        gone = "closed" if panel.kind == "schools" else "been redrawn"
        yield (
            f"It was last counted in {counted_in[-1]}, and may have {gone}. This is how things "
            f"stood in {model.year}."
        )
    if people_today < SMALL and not model.is_flat:
        who = counted(round(people_today), people(panel.kind).removesuffix("s"))
        yield f"With only {who}, a few families move its share, and its range says little."
    elif turning := against_its_past(model, path):
        yield turning


def effect(model: MarketModel, path: Trajectory) -> str:
    """What the user's changes do to the path, soon and in the end. It lacks its period."""
    ahead = sorted({_soon(model, path), len(path.years) - 1})
    pairs = [told_apart(path.baseline[at], path.scenario[at]) for at in ahead]
    if any("." in old for old, _ in pairs):
        pairs = [(percent(path.baseline[at], 1), percent(path.scenario[at], 1)) for at in ahead]
    if all(old == new for old, new in pairs):
        return "With your changes its path stays as it is"
    reached = [f"{new} by {path.years[at]}" for (_, new), at in zip(pairs, ahead, strict=True)]
    usual = " and ".join(old for old, _ in pairs)
    return f"With your changes it reaches {' and '.join(reached)}, not {usual}"


def quoted(outlook: Outlook, path: Trajectory, index: Trajectory, kind: str) -> list[float]:
    """Before rounding, the numbers of a scenario that a verdict or a chart's title may give."""
    soon = min(VERDICT_YEARS[kind], len(path.years) - 1)
    crossings = [each.share for each in outlook.equilibria]
    return [*path.scenario[[soon, -1]], index.scenario[-1], *crossings, outlook.share]


def _soon(model: MarketModel, path: Trajectory) -> int:
    return min(VERDICT_YEARS[model.market.panel.kind], len(path.years) - 1)


def falls_without_mixing(index: Trajectory, change: float, meaning: str) -> bool:
    """A wider gap that sends a drifting city's units all one way leaves them more alike."""
    return change > 0 and meaning == "estimate" and index.scenario[-1] < index.baseline[-1] - 0.005


def index_finding(subject: str, index: Trajectory, change: float = 0, meaning: str = "") -> str:
    """The title of the chart of segregation, given any `change` in the history model's gap."""
    if not falls_without_mixing(index, change, meaning):
        return trajectory_finding(subject, index, as_percent=False)
    new, usual = index.scenario[-1], index.baseline[-1]
    return f"The index falls to {new:.3f}, not {usual:.3f}, only as all move one way"


def crossing_change(baseline: Outlook, scenario: Outlook) -> str:
    """What they do to the tipping point, as a last clause; nothing if there is none."""
    before, after = baseline.tipping_point, scenario.tipping_point
    if after is None:
        return "" if before is None else "; its tipping point vanishes"
    if before is None:
        return f"; a tipping point appears at {percent(after)}"
    old, new = told_apart(before, after)
    return f"; its tipping point {'stays at' if old == new else 'moves to'} {new}"


def sureness(model: MarketModel, gap: float, point: Interval) -> str:
    """How sure it is that a unit has a tipping point, or none, at the scenario's `gap`."""
    users = abs(gap - model.gap.gap) > 1e-9
    if model.gap.borrowed and not users:
        return too_few(model)
    opening = (
        "With your responses" if users else f"By the history of {model.market.panel.kind} here"
    )
    if not point.chance:
        return f"{opening}, there is next to no chance that it can tip."
    low, high = told_apart(point.low, point.high)
    where = f"at {low}" if low == high else f"between {low} and {high}"
    return (
        f"{opening}, a tipping point has a chance of {chance_words(point.chance)}, and would lie "
        f"{where}."
    )


def too_few(model: MarketModel) -> str:
    """Why the gap is borrowed, and what the records that it is borrowed from show."""
    panel, markets = model.market.panel, model.constants.markets
    elsewhere = (
        f"of {markets} counties with longer records, none clearly does"
        if panel.kind == "schools"
        else f"{markets} large metros show no sign of it"
    )
    return f"{_shortage(model)} to tell whether {panel.kind} here tip; {elsewhere}."


def _shortage(model: MarketModel) -> str:
    gap, kind = model.gap, model.market.panel.kind
    verb = "is" if gap.periods == 1 else "are"
    return {
        "years": f"{capital(periods(gap.periods, kind))} {verb} too few",
        "units": f"There are too few mixed {kind}",
        "noise": "These data are too noisy",
    }[gap.shortage]


def response_finding(model: MarketModel) -> str:
    """Whether the two groups' families respond differently to a school's mix."""
    gap, (first, second) = model.gap, group_names(model.market.panel)
    if gap.borrowed:
        return (
            f"{_shortage(model)} to tell how families here respond to a school’s mix, so a typical "
            "response is borrowed."
        )
    subject = f"{capital(first)} and {second} families here"
    if gap.low90 <= 0 <= gap.high90 < TIPPING_GAP:
        return f"{subject} show no clear difference in how they respond to a school’s mix."
    if gap.high90 < TIPPING_GAP:
        return f"{subject} respond differently to a school’s mix, but too little to tip schools."
    may = "" if gap.low90 > TIPPING_GAP else "may "
    return f"{subject} {may}respond so differently to a school’s mix that schools can tip."


def gap_finding(model: MarketModel) -> tuple[str, str]:
    """A heading on whether the market's units tip, and the paragraph under it."""
    gap, panel = model.gap, model.market.panel
    meaning = (
        f"A {panel.noun} tips when a small change in its mix feeds on itself, which takes groups "
        "that respond very differently to that mix. "
    )
    if gap.borrowed:
        return too_few(model), meaning + borrowing_note(gap, panel.kind)
    where = f"in the {model.market.name} market" if model.market.name else "here"
    found = "do not tip" if gap.high90 < TIPPING_GAP else "may or may not tip"
    found = "can tip" if gap.low90 > TIPPING_GAP else found
    return (
        f"By their own history, {panel.kind} {where} {found}.",
        f"{meaning}The gap between their responses is {signed(gap.gap, 1)}, with a 90% interval of "
        f"{signed(gap.low90, 1)} to {signed(gap.high90, 1)}, and tipping takes more than "
        f"{TIPPING_GAP}. It is fitted to how the shares of {counted(gap.units, panel.noun)} moved "
        f"over {periods(gap.periods, panel.kind)}, at an assumed turnover of {gap.turnover:.0%}.",
    )
