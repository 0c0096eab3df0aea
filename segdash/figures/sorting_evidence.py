"""The sorting paper's Figures 1, 2 and 11: what the flows show, with a labeled line per group."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from segdash.arrays import Floats
from segdash.figures import marks, theme
from segdash.figures.sorting import group_color
from segdash.figures.theme import Figure, numbers, plain
from segdash.inference.coefficient import critical_value
from segdash.models.sorting import MovingCosts
from segdash.panels import Flows
from segdash.scenarios.sorting.evidence import Evidence
from segdash.wording.names import group_name

_LETTER = 6.2
_LONGEST_LABEL = 20
# More points than this would hide their line.
_MOST_DOTS = 40


def composition_figure(flows: Flows, unit: int) -> Figure:
    """Figure 1: each group's share of one neighborhood, period by period."""
    months = np.array([int(period[5:] or 1) - 1 for period in flows.periods])
    when = np.array(flows.period_years) + months / 12
    shares = np.where(flows.counts[..., unit].any(axis=1), flows.shares[..., unit].T, np.nan)
    return _lines(
        flows.groups,
        when,
        dict(enumerate(shares)),
        theme.year_axis(flows.years[0], flows.years[-1], 4, range=_span(when), hoverformat=".1f"),
        theme.axis("Share", tickformat=".0%", hoverformat=".1%"),
    )


def moving_costs_figure(costs: MovingCosts) -> Figure:
    """Figure 2: each group's moving cost by year."""
    if np.isnan(costs.value).all():
        return theme.message("Nobody moved, or nobody stayed.")
    return _lines(
        costs.groups,
        costs.years,
        dict(enumerate(costs.value)),
        theme.year_axis(costs.years[0], costs.years[-1], most=4),
        theme.axis("Moving cost, in log odds", hoverformat=".2f"),
    )


def deeper_lags_figure(evidence: Evidence, group: int) -> Figure:
    """A panel of Figure 11: one group's responses, by how far back the instrument lies."""
    fits, flows = evidence.deeper_lags, evidence.flows
    beta = np.array([fit.beta[group] for fit in fits.values()]).T
    if np.isnan(beta).all():
        return theme.message("These moves do not reveal them.")
    margin = critical_value(0.95) * np.array([fit.se[group] for fit in fits.values()]).T
    period = "months" if flows.periods_a_year == 12 else "years"
    return _lines(
        flows.groups,
        list(fits),
        dict(enumerate(beta, start=1)),
        theme.axis(
            f"Age of the mix used, in {period}", dtick=1, showgrid=False, range=_span(list(fits))
        ),
        theme.axis(
            "Change in arrivals, %",
            zeroline=True,
            zerolinecolor=theme.FAINT,
            hoverformat=".2f",
        ),
        dict(enumerate(margin, start=1)),
    )


def _span(across: ArrayLike) -> list[float]:
    return [float(np.min(across)) - 0.3, float(np.max(across)) + 0.3]


def _lines(
    groups: tuple[str, ...],
    across: ArrayLike,
    values: Mapping[int, Floats],
    xaxis: dict[str, Any],
    yaxis: dict[str, Any],
    margins: Mapping[int, Floats] | None = None,
) -> Figure:
    """A line for each group in `values`, with any error bars. Its name stands at its right."""
    traces, ends, extent = [], [], []
    for at, line in values.items():
        if not len(known := line[np.isfinite(line)]):
            continue
        name, color = plain(group_name(groups[at])[:_LONGEST_LABEL]), group_color(at)
        dash = theme.DASHES[at // len(theme.SERIES)]
        trace = marks.line(name, across, line, color, dash=dash, width=2)
        if len(line) <= _MOST_DOTS:
            trace |= {"mode": "lines+markers", "marker": {"size": 6, "color": color}}
        margin = margins[at] if margins else np.zeros_like(line)
        if margins:
            trace["error_y"] = {
                "array": numbers(margin),
                "color": color,
                "thickness": 1,
                "width": 3,
            }
        traces.append(trace)
        ends.append((float(np.max(across)), float(known[-1]), f"  {name}", "middle right", color))
        extent += [np.nanmin(line - margin), np.nanmax(line + margin)]
    height = max(max(extent) - min(extent), 0.01)
    labels = marks.spread_apart(ends, height * 0.08)
    low = min(*extent, labels[-1][1])
    return theme.figure(
        [*traces, marks.labels(labels)],
        xaxis=xaxis,
        yaxis=yaxis | {"range": [float(low - height * 0.06), float(max(extent) + height * 0.06)]},
        margin={
            "l": 52,
            "r": round(8 + _LETTER * max(len(end[2]) for end in ends)),
            "t": 6,
            "b": 40,
        },
    )
