"""How common tipping points and equilibria are, and where they lie (Table 3, Figures 7 and 8)."""

import textwrap
from collections.abc import Mapping

import numpy as np
import pandas as pd

from segdash.arrays import Shares
from segdash.figures import marks, theme
from segdash.figures.theme import Figure, numbers

_EDGES = np.linspace(0, 1, 41)


def prevalence_figure(table: pd.DataFrame, names: Mapping[str, str]) -> Figure:
    """A line for each column of `table` in `names`, by year."""
    years = table["year"].tolist()
    lines, labels = [], []
    for (column, name), color, dash in zip(names.items(), theme.SERIES, theme.DASHES, strict=False):
        values = table[column].to_numpy()
        style = {"mode": "lines+markers", "marker": {"size": 5}}
        lines.append(marks.line(name, years, values, color, dash=dash, width=2, **style))
        labels.append((years[-1], float(values[-1]), _wrapped(name), "middle right", color))
    return theme.figure(
        [*lines, marks.labels(marks.spread_apart(labels, 0.15))],
        xaxis=theme.year_axis(years[0], years[-1], most=3),
        yaxis=theme.share_axis("Schools that have one"),
        margin={"l": 52, "r": 132, "t": 6, "b": 26},
    )


def _wrapped(name: str) -> str:
    return "<br>".join(f"  {line}" for line in textwrap.wrap(name, 18))


def histogram_figure(
    shares: Shares, others: Mapping[int, Shares], title: str, color: str
) -> Figure:
    """One year's crossings as bars, under the outlines of the other years'."""
    middles = numbers((_EDGES[:-1] + _EDGES[1:]) / 2)
    outlines = [
        marks.line(
            str(year),
            middles,
            np.histogram(values, _EDGES)[0],
            theme.BASELINE,
            width=0.7,
            opacity=0.4,
        )
        for year, values in others.items()
    ]
    bars = {
        "type": "bar",
        "name": "This year",
        "x": middles,
        "y": np.histogram(shares, _EDGES)[0].tolist(),
        "marker": {"color": color, "opacity": 0.85},
        "hovertemplate": "%{y} near %{x}<extra></extra>",
    }
    return theme.figure(
        [bars, *outlines],
        xaxis=theme.share_axis(title, showgrid=False),
        yaxis=theme.axis("Schools", rangemode="tozero"),
        bargap=0.1,
    )
