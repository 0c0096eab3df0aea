"""The odds of a segregating move by year, and the index that moves add up to."""

import math
from typing import Any

import numpy as np

from segdash.arrays import Shares
from segdash.figures import marks, theme
from segdash.figures.theme import Figure, numbers
from segdash.scenarios.moves import MovesOutcome
from segdash.scenarios.outlook import Band

_ODDS_TICKS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.33, 0.5, 0.67, 1, 1.5, 2, 3, 5, 10, 20, 50, 100)


def _policy(year: int) -> dict[str, Any]:
    """A rule between the last year before the policy and the first after it."""
    rule = {"type": "line", "x0": year + 0.5, "x1": year + 0.5, "y0": 0, "y1": 1, "yref": "paper"}
    label = {"text": " policy", "textposition": "end", "textangle": 0, "xanchor": "left"}
    return rule | {"line": {"color": theme.FAINT, "width": 1}, "label": label | {"yanchor": "top"}}


def odds_figure(outcome: MovesOutcome, group: str) -> Figure:
    """Each year's odds with its 95% interval, the fitted trend, and the earlier one carried on."""
    fit = outcome.estimates[group]
    shown = {year: odds for year, odds in outcome.yearly_log_odds(group).items() if odds}
    odds, low, high = (
        np.exp([[each.beta, *each.interval()] for each in shown.values()]).reshape(-1, 3).T
    )
    before = [year for year in fit.years if year <= fit.policy_year]
    after = list(fit.years[len(before) :])

    def trend(years: list[int], post: bool) -> list[float]:
        higher = outcome.higher_scoring
        return [math.exp(fit.log_odds(y, higher_scoring=higher, post=post).beta) for y in years]

    onward = [before[-1], *after]
    carried, fitted = trend(onward, False), [*trend(before, True), math.nan, *trend(after, True)]
    bars = {"array": numbers(high - odds), "arrayminus": numbers(odds - low), "width": 0}
    dots = marks.points(
        "By year",
        list(shown),
        odds,
        {"size": 7, "color": theme.INK},
        error_y=bars | {"color": theme.INK, "thickness": 1.2},
        text=[f"{a:.2f} to {b:.2f}" for a, b in zip(low, high, strict=True)],
        hovertemplate="%{x}: %{y:.2f} (%{text})<extra></extra>",
    )
    spread = np.log10([*low, *high, *carried, *fitted, 1])
    bottom, top = float(np.nanmin(spread)) - 0.04, float(np.nanmax(spread)) + 0.08
    sides = ("top", "bottom") if fitted[-1] >= carried[-1] else ("bottom", "top")
    ends = [
        (after[-1], fitted[-1], "  new trend", f"{sides[0]} right", theme.SCENARIO),
        (after[-1], carried[-1], "  old trend", f"{sides[1]} right", theme.MUTED),
    ]
    even = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "y0": 1, "y1": 1, "layer": "below"}
    return theme.figure(
        [
            marks.line("Earlier trend", onward, carried, theme.BASELINE, dash="5px,4px", width=1.8),
            marks.line("Fitted", [*before, math.nan, *after], fitted, theme.SCENARIO),
            dots,
            marks.labels(ends),
        ],
        xaxis=theme.year_axis(fit.years[0], fit.years[-1]),
        yaxis=theme.axis(
            f"Odds of a {fit.segregating} zone",
            type="log",
            range=[bottom, top],
            tickvals=_ODDS_TICKS,
            hoverformat=".2f",
        ),
        shapes=[_policy(fit.policy_year), even | {"line": {"color": theme.FAINT, "width": 1}}],
        margin={"l": 52, "r": 58, "t": 6, "b": 26},
    )


def index_figure(outcome: MovesOutcome, supposed: tuple[Shares, Band] | None) -> Figure:
    """Clotfelter's index as observed, and as simulated with the change in behavior undone."""
    years, seen = outcome.zones.years, outcome.observed_index
    line, band = supposed or (seen, Band(seen, seen))
    observed, line, band = 100 * seen, 100 * line, Band(100 * band.low, 100 * band.high)
    values = np.r_[observed, band.low, band.high]
    if not np.isfinite(values).any():
        return theme.message("The zones have only one group.")
    # From zero, so that the axis neither magnifies a gap nor moves with the slider.
    top = math.ceil(np.nanmax(values) * 1.1 / 5) * 5
    sides = ("top", "bottom") if observed[-1] >= line[-1] else ("bottom", "top")
    ends = [(years[-1], observed[-1], "  actual", f"{sides[0]} right", theme.INK)]
    if supposed:
        ends.append((years[-1], line[-1], "  if undone", f"{sides[1]} right", theme.SCENARIO))
    dotted: dict[str, Any] = {"mode": "lines+markers", "marker": {"size": 5}, "width": 1.4}
    return theme.figure(
        [
            marks.band("80% band", years, band),
            marks.scenario_line(years, line),
            marks.line("Observed", years, observed, theme.INK, **dotted),
            marks.labels(ends),
        ],
        xaxis=theme.year_axis(years[0], years[-1]),
        yaxis=theme.axis("Segregation, 0 to 100", range=[0, top], hoverformat=".1f"),
        shapes=[_policy(outcome.estimates.policy_year)],
        margin={"l": 52, "r": 56, "t": 6, "b": 26},
    )
