"""Metros side by side, and their tipping points from census to census."""

import pandas as pd

from segdash.figures import marks, theme
from segdash.figures.theme import Figure, Trace, plain
from segdash.models.tracts.published_values import CITATION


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
    name = f"<b> {plain(chosen.split('-')[0].split(',')[0][:30])} </b>"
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
    """Two tables of `year` and `value`, each labeled at its end."""
    dotted: Trace = {"mode": "lines+markers", "marker": {"size": 7}}
    ends = [(ours, "<b>  here</b>", theme.SCENARIO), (paper, f"  {CITATION}", theme.MUTED)]
    labels: list[marks.Label] = [
        (rows["year"].iloc[-1], rows["value"].iloc[-1], name, "middle right", color)
        for rows, name, color in ends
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
