"""Colors, type and axes. The palette is color-blind safe, and gives no group red or green."""

import html
import math
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

Figure: TypeAlias = dict[str, Any]
Trace: TypeAlias = dict[str, Any]

INK = "#1d2433"
MUTED = "#5b6475"
FAINT = "#b4bac6"
GUIDE = "#98a0b0"
GHOST, GHOST_INK = "#c9a178", "#8a6238"
GRID = "#eceef2"
PAPER = "#ffffff"
BASELINE = "#6b7385"
SCENARIO = "#3f3cbb"
BAND = "rgba(63, 60, 187, 0.14)"
LIGHT_BAND = "rgba(63, 60, 187, 0.08)"
GOAL = "rgba(11, 122, 158, 0.13)"
TIPPING = "#b35a00"
SERIES = ("#3f3cbb", "#b35a00", "#0b7a9e", "#a3397f", "#5b6475")
"""For several lines in one chart, with `DASHES` so that color is never the only cue."""
DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
SCALE = ((0.0, "#f6c453"), (0.3, "#ee8a3c"), (0.55, "#b5407f"), (0.8, "#4a2f9c"), (1.0, "#1b1464"))
"""A sequential scale for shares, light to dark."""
FONT = "Inter, system-ui, -apple-system, 'Segoe UI', Roboto, sans-serif"
MOST_DOTS = 10_000
"""In one chart, so that no page sends more than a few megabytes."""


def plain(text: str) -> str:
    """A user's text for a label: Plotly would otherwise render the tags in it."""
    return html.escape(text, quote=False)


def numbers(values: ArrayLike, places: int = 5) -> list[Any]:
    """Values as a JSON list: rounded to keep replies small, and None for a gap."""
    array = np.asarray(values, dtype=float).round(places)
    listed: list[Any] = array.tolist()
    if np.isfinite(array).all():
        return listed
    return [value if math.isfinite(value) else None for value in listed]


def axis(title: str = "", **options: Any) -> dict[str, Any]:
    return {
        "title": {"text": title, "font": {"size": 11.5, "color": MUTED}, "standoff": 6},
        "gridcolor": GRID,
        "zeroline": False,
        "ticklabelstandoff": 3,
        "fixedrange": True,
        **options,
    }


def share_axis(title: str = "", **options: Any) -> dict[str, Any]:
    ticks = {"tickformat": ".0%", "hoverformat": ".1%", "dtick": 0.25, "range": [-0.03, 1.03]}
    return axis(title, **ticks | options)


def year_axis(first: int, last: int, most: int = 6, **options: Any) -> dict[str, Any]:
    every = next(step for step in (1, 2, 5, 10, 20, 50, 1000) if (last - first) / step <= most)
    ticks = {"tickformat": "d", "tick0": 0, "dtick": every, "range": [first - 0.5, last + 0.5]}
    return axis("", showgrid=False, **ticks | options)


def simulated_ground(first: float, last: float) -> dict[str, Any]:
    """The shading behind simulated years."""
    ground = {"x0": first, "x1": last, "y0": 0, "y1": 1, "yref": "paper"}
    return {**ground, "fillcolor": "#f7f7fb", "line": {"width": 0}, "layer": "below"}


def figure(traces: list[Trace], **layout: Any) -> Figure:
    return {
        "data": traces,
        "layout": {
            "font": {"family": FONT, "size": 11.5, "color": MUTED},
            "margin": {"l": 52, "r": 14, "t": 6, "b": 40},
            "paper_bgcolor": PAPER,
            "plot_bgcolor": PAPER,
            "showlegend": False,
            "dragmode": False,
            "hovermode": "closest",
            "hoverlabel": {"bgcolor": INK, "bordercolor": INK, "font": {"color": PAPER}},
            **layout,
        },
    }


def enlarged(drawn: Figure, times: float) -> Figure:
    """The figure with its type, lines, markers and margins that many times as large."""

    def grown(node: Any, key: str = "", within: str = "") -> Any:
        if isinstance(node, dict):
            return {name: grown(value, name, key) for name, value in node.items()}
        if isinstance(node, list) and key in ("data", "size", "annotations"):
            return [grown(each, key, within) for each in node]
        sized = key in ("size", "width") or within == "margin"
        return node * times if sized and isinstance(node, int | float) else node

    larger: Figure = grown(drawn)
    return larger


def dots_note(drawn: int, count: int) -> list[dict[str, Any]]:
    """The annotation of a chart that has too many dots to send them all."""
    text = f"Showing {drawn:,} of {count:,}, picked evenly"
    corner = {
        "xref": "paper",
        "yref": "paper",
        "x": 0,
        "y": 0.97,
        "xanchor": "left",
        "yanchor": "top",
    }
    return [{"text": text, "showarrow": False, "bgcolor": PAPER, **corner}] if drawn < count else []


def message(text: str) -> Figure:
    """A chart that says why it has nothing to draw. `text` may break its lines with <br>."""
    note = {"text": text, "showarrow": False, "xref": "paper", "yref": "paper"}
    return figure([], annotations=[note], xaxis={"visible": False}, yaxis={"visible": False})
