"""Kernel densities, a row for each census, with our medians and the paper's."""

import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from segdash.arrays import Floats
from segdash.figures import marks, theme
from segdash.figures.theme import Figure, Trace, plain
from segdash.models.tracts.distribution import Distribution
from segdash.scenarios.outlook import Band
from segdash.scenarios.tracts.paper_results import ByCensus

_POINTS = 161
# Of a curve's values, this part at each end may lie off the chart.
_TAIL = 0.01
# Up to this many values are also shown one by one, since their density is rough.
_FEW = 30
# Under this many, a curve would make a hump of each stray value, so there are only the dots.
_FEWEST_SMOOTHED = 12
_FILLS = (theme.BAND, "rgba(179, 90, 0, 0.10)")
# The part of a phone's chart that a label takes across, and that a line of it takes down.
_LABEL, _LINE = 0.25, 0.07


def densities_figure(
    rows: ByCensus,
    title: str,
    spell: Callable[[float], str],
    tickformat: str,
    named: Callable[[str], str] = str,
) -> Figure:
    """One or two curves a row, on common scales. Each is labeled with its median."""
    grid = _grid([each for row in rows.values() for each in row])
    heights = {year: [each.density(grid) for each in row] for year, row in rows.items()}
    headroom = min(_LINE * len(rows) * max(map(len, rows.values())), 0.5)
    top = max(np.max(row) for row in heights.values()) / (1 - headroom)
    # The paper's medians have a strip of their own, under the curves.
    below = top * min(1.4 * _LINE * len(rows), 0.4)
    traces: list[Trace] = []
    layout: dict[str, Any] = {"annotations": []}
    for at, (year, row) in enumerate(rows.items()):
        axis = f"y{at + 1}" if at else "y"
        names = [plain(named(each.name)) for each in row]
        drawn = [
            *_curves(year, row, names, grid, heights[year]),
            *_published(year, row, spell, -below / 2),
            *_medians(row, names, np.max(heights[year]), spell),
        ]
        traces += [trace | {"yaxis": axis} for trace in drawn]
        domain = [1 - (at + 1) / len(rows), 1 - (at + 0.06) / len(rows)]
        bare = {"showgrid": False, "showticklabels": False, "hoverformat": ".2f"}
        layout[f"yaxis{axis[1:]}"] = theme.axis("", domain=domain, range=[-below, top], **bare)
        corner = {"xref": "paper", "x": 1, "xanchor": "left", "yref": f"{axis} domain", "y": 0.1}
        layout["annotations"].append({"text": f"<b>{year}</b>", "showarrow": False, **corner})
    ticks = {"tickformat": tickformat, "range": [grid[0], grid[-1]], "anchor": axis}
    rule = {"zeroline": True, "zerolinecolor": theme.FAINT}
    return theme.figure(
        traces,
        xaxis=theme.axis(title, **ticks, **rule),
        margin={"l": 14, "r": 40, "t": 6, "b": 44},
        **layout,
    )


def _grid(curves: Sequence[Distribution]) -> Floats:
    ends = [each.published + side * each.bandwidth for each in curves for side in (-2, 2)]
    for each in curves:
        shown = each.smoothed if len(each.values) <= _FEW else each.without_runaways
        low, high = np.quantile(shown, [_TAIL, 1 - _TAIL], method="nearest")
        ends += [low - 3 * each.bandwidth, high + 3 * each.bandwidth]
    low, high = np.nanmin(ends), np.nanmax(ends)
    medians, room = [each.median for each in curves], _LABEL * (high - low)
    return np.linspace(min(low, min(medians) - room), max(high, max(medians) + room), _POINTS)


def _curves(
    year: int, row: list[Distribution], names: list[str], grid: Floats, heights: list[Floats]
) -> Iterator[Trace]:
    for at, (each, name, curve) in enumerate(zip(row, names, heights, strict=True)):
        color, series = theme.SERIES[at], f"{name}, {year}"
        smooth = len(each.values) >= _FEWEST_SMOOTHED
        if smooth:
            yield marks.band("", grid, Band(0 * curve, curve), _FILLS[at])
            yield marks.line(series, grid, curve, color, dash=theme.DASHES[at], width=2)
        if len(each.values) <= _FEW:
            shown = each.values[(each.values >= grid[0]) & (each.values <= grid[-1])]
            level = 0 if smooth else np.max(heights) * (at + 1) / (len(row) + 1)
            dots = {"size": 5 if smooth else 9, "color": color, "symbol": ("circle", "square")[at]}
            yield marks.points(f"{series}, each", shown, np.full(len(shown), level), dots)


def _published(
    year: int, row: list[Distribution], spell: Callable[[float], str], level: float
) -> Iterator[Trace]:
    """Each median is in its curve's color, unless the curves share it."""
    medians = sorted({each.published for each in row if not math.isnan(each.published)})
    owners = [each.published for each in row]
    for median in medians:
        color = theme.SERIES[owners.index(median)] if len(medians) > 1 else theme.INK
        edge = {"color": color, "width": 1.6}
        marker = {"symbol": "diamond", "size": 9, "color": theme.PAPER, "line": edge}
        side = "middle left" if median < medians[-1] else "middle right"
        yield marks.points(f"The paper’s median, {year}", [median], [level], marker)
        yield marks.labels([(median, level, f"  paper {spell(median)}  ", side, color)])


def _medians(
    row: list[Distribution], names: list[str], height: float, spell: Callable[[float], str]
) -> Iterator[Trace]:
    """Each rises past the curves to its label. Two labels face away from each other."""
    sides = ["center"] if len(row) == 1 else ["left", "right"]
    for side, at in zip(sides, np.argsort([each.median for each in row]), strict=True):
        median, color = row[at].median, theme.SERIES[at]
        name = f" {names[at]} <br>" if len(row) > 1 else ""
        text = f"{name} median {spell(median)} "
        yield marks.line("", [median] * 2, [0, height], color, dash=theme.DASHES[at], width=1)
        yield marks.labels([(median, height, text, f"top {side}", color)])
