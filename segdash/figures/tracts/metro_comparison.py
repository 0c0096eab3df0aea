"""Metros side by side, and their tipping points from census to census."""

import numpy as np
import pandas as pd

from segdash.figures import marks, theme
from segdash.figures.theme import Figure, Trace, plain
from segdash.inference import Coefficient
from segdash.models.tracts.published_values import CITATION
from segdash.wording.tracts.paper_terms import TERMS, short_name

_SYMBOLS = ("circle", "square", "diamond")


def metros_figure(metros: pd.DataFrame, chosen: str, group: str) -> Figure:
    """Each metro's median tipping point against its share. Small metros are faint."""

    def dots(name: str, rows: pd.DataFrame, color: str, size: int) -> Trace:
        return marks.points(
            name,
            rows["share"],
            rows["median"],
            {"color": color, "size": size, "opacity": 0.8},
            text=list(map(plain, rows["metro"])),
            hovertemplate="<b>%{text}</b><br>%{x}, median point %{y}<extra></extra>",
        )

    own = metros[metros["metro"] == chosen].dropna(subset="median")
    name = f"<b> {plain(short_name(chosen))} </b>"
    labels: list[marks.Label] = [
        (share, point, name, "bottom right" if share < 0.5 else "top left", theme.TIPPING)
        for share, point in zip(own["share"], own["median"], strict=True)
    ]
    return theme.figure(
        [
            marks.line("", [0, 1], [0, 1], theme.FAINT, width=1),
            dots("Small metros", metros[~metros["large"]], theme.FAINT, 5),
            dots("Large metros", metros[metros["large"]], theme.SCENARIO, 7),
            dots("Chosen", own, theme.TIPPING, 11),
            marks.labels(labels),
        ],
        xaxis=theme.share_axis(f"The metro’s {plain(group)} share"),
        yaxis=theme.share_axis("Median Blair’s point"),
    )


def censuses_figure(ours: pd.DataFrame, paper: pd.DataFrame) -> Figure:
    """Two tables of `year` and `value`, labeled at opposite ends so that the labels never meet."""
    dotted: Trace = {"mode": "lines+markers", "marker": {"size": 7}}
    ends = [(ours[-1:], "<b>  here</b>", "middle right", theme.SCENARIO)]
    under_the_start = paper.assign(value=paper["value"] - 0.03)[:1]
    ends.append((under_the_start, CITATION, "bottom right", theme.MUTED))
    labels: list[marks.Label] = [
        (rows["year"].item(), rows["value"].item(), name, side, color)
        for rows, name, side, color in ends
        if len(rows)
    ]
    years = [*ours["year"], *paper["year"]]
    return theme.figure(
        [
            marks.line(
                "Published", paper["year"], paper["value"], theme.BASELINE, dash="5px,4px", **dotted
            ),
            marks.line("Here", ours["year"], ours["value"], theme.SCENARIO, **dotted),
            marks.labels(labels),
        ],
        xaxis=theme.year_axis(min(years) - 2, max(years) + 2),
        yaxis=theme.share_axis("Median Blair’s point"),
        margin={"l": 52, "r": 70, "t": 6, "b": 40},
    )


def slopes_figure(ours: pd.DataFrame, paper: pd.DataFrame) -> Figure:
    """Eq. 21 by census, from two tables of `year`, `term`, `beta` and `se`."""
    traces: list[Trace] = []
    ends: list[marks.Label] = []
    last = max(*ours["year"], *paper["year"])
    for at, term in enumerate(ours["term"].unique()):
        own, theirs = (table[table["term"] == term] for table in (ours, paper))
        name, color = TERMS[term], theme.SERIES[at]
        marker = {"symbol": _SYMBOLS[at], "size": 8, "color": color}
        hollow = marker | {"size": 6, "color": theme.PAPER, "line": {"color": color, "width": 1}}
        errors = [Coefficient(0, 100 * se).interval()[1] for se in own["se"]]
        bars = {"array": theme.numbers(errors), "color": color, "thickness": 1.4, "width": 0}
        dotted: Trace = {"mode": "lines+markers", "marker": hollow, "dash": "5px,4px", "width": 1.2}
        solid: Trace = {"mode": "lines+markers", "marker": marker, "error_y": bars}
        traces += [
            marks.line(f"{name}, paper", theirs["year"], 100 * theirs["beta"], color, **dotted),
            marks.line(name, own["year"], 100 * own["beta"], color, **solid),
        ]
        end = (own if own["year"].max() == last else theirs)["beta"].iloc[-1]
        ends.append((last, 100 * end, "  " + name.replace(" ", "<br>  "), "middle right", color))
    span = 100 * np.ptp([*ours["beta"], *paper["beta"]])
    return theme.figure(
        [*traces, marks.labels(marks.spread_apart(ends, 0.16 * span))],
        xaxis=theme.year_axis(min(*ours["year"], *paper["year"]) - 2, last + 1),
        yaxis=theme.axis(
            "Points per standard deviation",
            zeroline=True,
            zerolinecolor=theme.GUIDE,
            hoverformat=".1f",
        ),
        margin={"l": 46, "r": 72, "t": 6, "b": 30},
    )
