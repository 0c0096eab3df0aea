"""The gap between the groups' responses: by each method, and by the paper's base year and form."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from segdash.dynamics.demand import TIPPING_GAP
from segdash.figures import marks, theme
from segdash.figures.theme import Figure, Trace, numbers
from segdash.inference.coefficient import critical_value
from segdash.models.history import Gap
from segdash.models.schools.spread import strong_runs

_FORMS = (
    (False, "School effects", "circle", "●", theme.SERIES[0], -0.12),
    (True, "First differences", "diamond", "◆", theme.SERIES[3], 0.12),
)
_HISTORY = theme.SERIES[2]
_GAP = "Gap between the responses, % per point"


def gaps_figure(gaps: Mapping[str, tuple[float, float, float]]) -> Figure:
    """A row for each method: its gap, and the two ends of its interval."""
    traces: list[Trace] = []
    labels: list[marks.Label] = [(TIPPING_GAP, 0.7, " Tipping", "middle right", theme.TIPPING)]
    for row, (name, (gap, low, high)) in enumerate(gaps.items()):
        traces += [
            marks.line("", [low, high], [-row, -row], theme.SCENARIO, width=2),
            marks.points(name, [gap], [-row], {"size": 11, "color": theme.SCENARIO}),
        ]
        labels.append((gap, 0.22 - row, name, "middle center", theme.INK))
    shown = [0, TIPPING_GAP, *(value for each in gaps.values() for value in each)]
    room, rows = np.ptp(shown) * 0.3, [0.4 - len(gaps), 0.85]
    threshold = marks.line("", [TIPPING_GAP] * 2, rows, theme.TIPPING, dash="dot", width=1.5)
    return theme.figure(
        [threshold, *traces, marks.labels(labels)],
        xaxis=theme.axis(_GAP, range=[min(shown) - room, max(shown) + room], ticksuffix="%"),
        yaxis=theme.axis(tickvals=[0], ticktext=[""], showgrid=False, range=rows),
        margin={"l": 14, "r": 14, "t": 6, "b": 42},
    )


def spread_figure(spread: pd.DataFrame, history: Gap) -> Figure:
    """Estimates with their 90% intervals. Those from a weak instrument are left out."""
    strong = strong_runs(spread)
    strong = strong.assign(margin=critical_value(0.9) * strong["gap_se"])
    years = sorted(set(spread["base_year"]))
    ends = [years[0] - 0.5, years[-1] + 0.5]
    shown = [*(strong["gap"] - strong["margin"]), *(strong["gap"] + strong["margin"])]
    low, high = min(0, history.low90, *shown), max(TIPPING_GAP, history.high90, *shown)
    room = (high - low) * 0.08
    name = "History, borrowed" if history.borrowed else "History"
    band = {"fill": "toself", "fillcolor": "rgba(11, 122, 158, 0.16)"}
    edges = np.repeat([history.low90, history.high90], 2)
    labels: list[marks.Label] = [
        (ends[1], TIPPING_GAP, f"  Tipping takes {TIPPING_GAP}%", "middle right", theme.TIPPING),
        (ends[1], history.gap, f"  {name}", "middle right", _HISTORY),
    ]
    # A short range would otherwise get ticks between the years.
    ticks = {"tickvals": years} if len(years) < 5 else {}
    dots = []
    for differenced, form, symbol, sign, color, nudge in _FORMS:
        rows = strong[strong["first_differences"] == differenced]
        dots.append(_dots(rows, form, symbol, color, nudge))
        if len(rows):
            labels.append(
                (ends[1], rows["gap"].iloc[-1], f"  {sign} {form}", "middle right", color)
            )
    return theme.figure(
        [
            marks.line("", [*ends, *ends[::-1]], edges, _HISTORY, width=0, **band),
            marks.line(name, ends, [history.gap] * 2, _HISTORY, width=2),
            marks.line("", ends, [TIPPING_GAP] * 2, theme.TIPPING, dash="dot", width=1.5),
            *dots,
            marks.labels(marks.spread_apart(labels, room)),
        ],
        xaxis=theme.axis("Base year", range=ends, showgrid=False, tickformat="d", **ticks),
        yaxis=theme.axis("Gap, % per point", range=[low - room, high + room]),
        margin={"l": 52, "r": 122, "t": 6, "b": 42},
    )


def _dots(rows: pd.DataFrame, name: str, symbol: str, color: str, nudge: float) -> Trace:
    return marks.points(
        name,
        rows["base_year"].to_numpy() + nudge,
        rows["gap"].to_numpy(),
        {"size": 9, "symbol": symbol, "color": color},
        error_y={"array": numbers(rows["margin"]), "color": color, "thickness": 1.4, "width": 0},
        hovertemplate=f"{name}, from %{{x:.0f}}: %{{y:.1f}}<extra></extra>",
    )
