"""Blair's point in plain words: for its own card, and for the map."""

from collections.abc import Iterator

import numpy as np

from segdash.models.tracts import Variant
from segdash.models.tracts.sample import WHOLE_FILE
from segdash.scenarios.tracts.outcome import TractOutcome
from segdash.scenarios.tracts.places import errors_of
from segdash.wording.names import capital, group_names
from segdash.wording.numbers import percent, signed

_CLEAR_FALL = 0.02
_FAR_OUT = 5


def point_words(point: float) -> str:
    """Blair's point, which is never clipped in silence."""
    # Responses near zero can put it at millions of percent.
    if abs(point - 0.5) > _FAR_OUT:
        return f"far {'below 0%' if point < 0 else 'above 100%'}, out of range"
    return percent(point) if 0 <= point <= 1 else f"{signed(100 * point, 1)}%, out of range"


def variant_words(variant: Variant) -> str:
    """How it departs from the paper's equations, if it does."""
    departures = {"size-adjusted": variant.adjusted, "equal weights": variant.weights == "equal"}
    return ", ".join(words for words, departs in departures.items() if departs)


def card_title(outcome: TractOutcome) -> str:
    (first, second), point = group_names(outcome.panel), outcome.tipping_point
    if outcome.exit_curve is None:
        absent = first if outcome.baseline.share == 1 else second
        return f"With no {absent} residents, this tract has no Blair’s point"
    if point is None:
        return f"With these responses, no mix would make {first} residents leave fastest"
    if _moving_in(outcome) and outcome.baseline.share > point:
        return f"{capital(first)} residents have moved in, though the tract is past Blair’s point"
    if not 0 <= point <= 1:
        return (
            "Blair’s point is out of range: the tract is "
            f"{'past' if point < 0 else 'short of'} it at any mix"
        )
    return f"Blair’s point: {first} residents would leave fastest at {percent(point)} {second}"


def card_text(outcome: TractOutcome) -> str:
    """Where the tract stands against the point, and why that may not describe it."""
    if outcome.tipping_point is None:
        return "Blair’s measure compares tracts in which both groups live and respond to the mix."
    return " ".join([*_standing(outcome, outcome.tipping_point), *_against_the_tract(outcome)])


def _standing(outcome: TractOutcome, point: float) -> Iterator[str]:
    usual, (first, second) = outcome.baseline.tipping_point, group_names(outcome.panel)
    side = "past" if outcome.share > point else "short of"
    side = "right at" if percent(outcome.share) == percent(point) else side
    subject = "With the new households the tract would be" if outcome.arrivals else "The tract is"
    yield f"{subject} {percent(outcome.share)} {second}, {side} the point ({point_words(point)})."
    if usual is not None and point_words(usual) != point_words(point):
        yield f"Without your changes the point is {point_words(usual)}."
    yield (
        f"The point, from a 2016 paper by Peter Blair, marks where {first} exit would be fastest. "
        "It is not the curve’s tipping point, and does not say where the tract is heading."
    )


def _against_the_tract(outcome: TractOutcome) -> Iterator[str]:
    if moving_in := _moving_in(outcome):
        year, share, before, now = moving_in
        yield (
            f"It comes from one census, and cannot see who arrives: since {year}, when the tract "
            f"was {percent(share)} {group_names(outcome.panel)[1]}, its "
            f"{group_names(outcome.panel)[0]} residents went from {before:,.0f} to {now:,.0f}."
        )
    elif not outcome.changed and (typical := _at_typical_size(outcome)) is not None:
        yield (
            "This tract looks past it only because it is small: at a typical size the point is "
            f"{point_words(typical)}."
        )


def _moving_in(outcome: TractOutcome) -> tuple[int, float, float, float] | None:
    """If the first group has grown in number and share: since when, the share then, its counts."""
    panel, at = outcome.panel, outcome.panel.position(outcome.scenario.unit or "")
    now = panel.period(outcome.place.year)
    for then in np.flatnonzero(panel.present[:now, at]).tolist():
        before, after = panel.counts[[then, now], 0, at]
        if after > before and panel.shares[then, at] - panel.shares[now, at] >= _CLEAR_FALL:
            return panel.years[then], panel.shares[then, at], before, after
    return None


def _at_typical_size(baseline: TractOutcome) -> float | None:
    """The size-adjusted point, if the tract is past the paper's and short of that one."""
    point, tract = baseline.tipping_point, baseline.fitted
    if point is None or tract is None or baseline.scenario.size == "adjusted":
        return None
    sizes = baseline.place.city.counts.sum(axis=0)
    typical = float(getattr(baseline.fit.same_size.points, baseline.method)[tract])
    is_small = sizes[baseline.unit] < sizes[baseline.place.fitted].mean()
    return typical if is_small and point < baseline.share <= typical else None


def method_notes(outcome: TractOutcome) -> Iterator[str]:
    """For experts: how the point is found, and what the other methods give."""
    yield (
        "The curve is the part of the first group who would choose another tract after a loss of "
        "appeal, in log odds (Blair 2016, eq. 11 to 14). Its height is no moving rate: only its "
        "steepest point matters. Blair’s point is the share that brings that loss, along a line "
        "(eq. 16) or by the inverse method, along a fitted curve (eq. 18)."
    )
    fit, tract = outcome.place.fit, outcome.fitted
    if outcome.place.name == WHOLE_FILE:
        yield "The data name no metros, so all of the tracts are taken as one."
    if fit.inverse_map is None:
        yield "This metro has too few mixed tracts for the inverse method."
    if tract is None:
        return
    errors = errors_of(outcome.fit)
    for name in ("inverse", "linear"):
        if np.isfinite(point := getattr(outcome.fit.points, name)[tract]):
            yield (
                f"By the {name} method the point is {point_words(point)}, with a standard error "
                f"of {100 * getattr(errors, name)[tract]:.1f} points."
            )
    if outcome.scenario.size == "actual":
        adjusted = getattr(outcome.fit.same_size.points, outcome.method)[tract]
        yield (
            "Small tracts look past their point. At the metro’s mean size it is "
            f"{point_words(adjusted)}."
        )
    if outcome.scenario.weights == "equal":
        printed = outcome.variant._replace(weights="residents").points(fit)[tract]
        yield (
            "With other tracts weighted by residents, as eq. 13 is printed, it is "
            f"{point_words(printed)}."
        )


def map_title(outcome: TractOutcome) -> str:
    if outcome.scenario.color == "share":
        return f"Each tract’s {group_names(outcome.panel)[1]} share in {outcome.place.year}"
    known = np.isfinite(outcome.tipping_points)
    if not known.any():
        return "No tract has a Blair’s point"
    past = int((outcome.place.city.shares[known] > outcome.tipping_points[known]).sum())
    small = ", some only for being small" if outcome.scenario.size == "actual" and past else ""
    return f"{past:,} of {known.sum():,} tracts are past Blair’s point{small}"
