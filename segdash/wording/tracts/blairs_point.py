"""Blair's point in one plain sentence: as it stands, or as a scenario changes it."""

from segdash.scenarios.tracts.outcome import TractOutcome
from segdash.wording.names import group_names
from segdash.wording.numbers import counted, percent, told_apart
from segdash.wording.outlook import position
from segdash.wording.tracts.thresholds import point_words, thresholds


def as_it_stands(baseline: TractOutcome) -> str:
    (first, second), point, share = (
        group_names(baseline.panel),
        baseline.tipping_point,
        baseline.share,
    )
    if point is None:
        absent = first if share == 1 else second
        return (
            f"With no {absent} residents it has no Blair’s point, the mix at which exit is fastest."
        )
    opening = f"Blair’s point, where {first} residents would leave fastest,"
    where = f"is {percent(point)} {second}" if 0 <= point <= 1 else f"is {point_words(point)}"
    if (typical := _at_typical_size(baseline)) is not None:
        return (
            f"{opening} {where}, but this tract only looks past it because it is small: at a "
            f"typical size the point is {point_words(typical)}."
        )
    return (
        f"{opening} {where}"
        + f"; the tract is {position(share, point)} it" * (0 <= point <= 1)
        + "."
    )


def _at_typical_size(baseline: TractOutcome) -> float | None:
    """The size-adjusted point, if the tract is past the paper's and short of that one."""
    point, tract = baseline.tipping_point, baseline.fitted
    if point is None or tract is None or baseline.scenario.size == "adjusted":
        return None
    sizes = baseline.place.city.counts.sum(axis=0)
    typical = float(getattr(baseline.fit.same_size.points, baseline.method)[tract])
    is_small = sizes[baseline.unit] < sizes[baseline.place.fitted].mean()
    return typical if is_small and point < baseline.share <= typical else None


def changes(outcome: TractOutcome) -> list[str]:
    """Where the scenario moves the point, and where its households put the tract; each if any."""
    return list(filter(None, [_moved(outcome), _placement(outcome)]))


def _moved(outcome: TractOutcome) -> str:
    scenario, before, after = (
        outcome.scenario,
        outcome.baseline.tipping_point,
        outcome.tipping_point,
    )
    levers = scenario.draw_white, scenario.draw_minority, scenario.integration
    if before is None or not (any(levers) or outcome.responses_changed):
        return ""
    opening = f"With your changes {_the(thresholds(scenario).blairs)}"
    if after is None:
        return f"{opening} vanishes: no rise in the share prompts exit."
    old, new = told_apart(before, after)
    verb = "stays at" if old == new else "moves to"
    return f"{opening} {verb} {new if 0 <= after <= 1 else point_words(after)}."


def _placement(outcome: TractOutcome) -> str:
    if not outcome.scenario.households:
        return ""
    (first, second), point = group_names(outcome.panel), outcome.tipping_point
    households = counted(outcome.scenario.households, f"more {second} household")
    opening = f"With {households} it would be {percent(outcome.share)} {second}"
    name = _the(thresholds(outcome.scenario).blairs)
    if point is None:
        return f"{opening}."
    if outcome.share < point:
        return f"{opening}, still below {name}."
    if outcome.baseline.share < point:
        return f"{opening} and pass {name}: that model warns of {first} exit."
    return f"{opening}; it was already past {name}."


def _the(name: str) -> str:
    return name if name[0].isupper() else f"the {name}"
