"""A share or an index over time: as counted, and then with and without the user's changes."""

import math
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from segdash.arrays import Floats
from segdash.figures import marks, theme
from segdash.figures.theme import Figure, Trace
from segdash.scenarios.outlook import Band, Trajectory
from segdash.wording.numbers import index_points, percent

_LEAST_SPAN, _RANGE_STEP = 0.25, 0.025
_CITY = theme.SERIES[2]


class LineNames(NamedTuple):
    """What follows the number at the end of a line: the `usual`, `yours`, or `both` as one."""

    usual: str = "no change"
    yours: str = "your changes"
    both: str = "either way"


class Goal(NamedTuple):
    """A range of shares to be in, by some year."""

    low: float
    high: float
    year: int


_OWN = LineNames()


def path_figure(
    path: Trajectory,
    measure: str,
    past: str,
    *,
    band: Band | None = None,
    room: Band | None = None,
    goal: Goal | None = None,
) -> Figure:
    """A unit's share. The axis leaves `room` for a range that is not drawn, and for the `goal`."""
    low, high = _fitting_range([path], [band, room], _nearer_edge(goal, path))
    ends = _end_labels(path, _OWN, percent, (theme.MUTED, theme.SCENARIO))
    labels = _in_a_column(ends, low, high)
    layout = _layout(path, measure, [low, high], tickformat=".0%", hoverformat=".1%")
    if goal:
        box = {"x0": path.years[0], "x1": goal.year, "y0": goal.low, "y1": goal.high}
        layout["shapes"].append({**box, "fillcolor": theme.GOAL, "line": {"width": 0}})
        labels.append((path.years[0], min(goal.high, high), " Goal", "bottom right", _CITY))
    lines = [marks.band("80% band", path.years, band), *_own_lines(path, past)]
    return theme.figure([*lines, marks.labels(labels)], **layout)


def index_figure(
    city: Trajectory,
    measure: str,
    past: str,
    *,
    band: Band | None = None,
    district: Trajectory | None = None,
    market: str = "city",
    names: LineNames = _OWN,
) -> Figure:
    """An index from 0 to 100. Given a `district`, that is the subject, and `band` is about it."""
    subject, beside = district or city, []
    low, high = _fitting_range([city, subject], [band])
    ends = _end_labels(subject, names, index_points, (theme.MUTED, theme.SCENARIO))
    lines = _own_lines(subject, past)
    if district:
        for line, name in zip(
            lines, ("District, baseline", "District", "District, past"), strict=True
        ):
            line["name"] = name
        wider = LineNames(f"{market}, no change", f"{market}, changed", f"whole {market}")
        ends += _end_labels(city, wider, index_points, (_CITY, _CITY))
        beside = _city_lines(city, past, market)
    labels = marks.labels(_in_a_column(ends, low, high))
    traces = [marks.band("80% band", city.years, band), *beside, *lines, labels]
    for trace in traces:
        trace["y"] = theme.numbers(np.array(trace["y"], dtype=float) * 100, 3)
    layout = _layout(city, measure, [low * 100, high * 100], tickformat=".0f", hoverformat=".1f")
    layout["meta"]["scale"] = 100
    if district and market == "county":
        layout["margin"]["r"] += 18
    return theme.figure(traces, **layout)


def hundredths_figure(index: Trajectory, band: Band | None, past: str, ahead: str) -> Figure:
    """A district's dissimilarity, where `ahead` names the line if it is the only one."""
    names = LineNames(yours="this plan")
    if np.array_equal(index.baseline, index.scenario, equal_nan=True):
        names = LineNames(usual=ahead, both=ahead)
    drawn = index_figure(index, "Dissimilarity", past, band=band, names=names)
    drawn["layout"]["yaxis"]["title"]["text"] = "Students in 100"
    drawn["layout"]["margin"] |= {"l": 52, "r": 88}
    return drawn


def _layout(path: Trajectory, measure: str, shown: list[float], **ticks: str) -> dict[str, Any]:
    """The last year is the right edge, and today has a tick if it can. `meta` is for the table."""
    first, last = min(path.observed_years[0], path.years[0]), path.years[-1]
    across = [first - (last - first) / 50 - 0.1, last + 0.02]
    ahead = last - path.years[0]
    with_today = [
        step for step in range(1, ahead + 1) if not ahead % step and last - first < 5 * step
    ]
    every = {"dtick": with_today[0]} if with_today else {}
    return {
        "xaxis": theme.year_axis(
            first, last, most=4, range=across, tick0=last, tickangle=0, **every
        ),
        "yaxis": theme.axis(range=shown, nticks=6, **ticks),
        "shapes": [theme.simulated_ground(path.years[0], last)],
        "margin": {"l": 40, "r": 122, "t": 8, "b": 24},
        "meta": {"measure": measure},
    }


def _past(path: Trajectory) -> tuple[Floats, Floats]:
    years = np.array(path.observed_years)
    return years[years <= path.years[-1]], path.observed[years <= path.years[-1]]


def _own_lines(path: Trajectory, past: str) -> list[Trace]:
    dotted: dict[str, Any] = {"mode": "lines+markers", "marker": {"size": 5}}
    changed = not np.array_equal(path.baseline, path.scenario, equal_nan=True)
    yours = marks.hover("Your changes" if changed else "No change")
    return [
        marks.baseline_line(path.years, path.baseline, hovertemplate=marks.hover("No change")),
        marks.scenario_line(path.years, path.scenario, width=2.8, hovertemplate=yours),
        marks.line(past.capitalize(), *_past(path), theme.INK, width=1.4, **dotted),
    ]


def _city_lines(city: Trajectory, past: str, market: str) -> list[Trace]:
    thin: dict[str, Any] = {"width": 1.5, "hovertemplate": marks.hover(f"The whole {market}")}
    return [
        marks.line("Baseline", city.years, city.baseline, _CITY, dash="6px,4px", **thin),
        marks.line("Scenario", city.years, city.scenario, _CITY, **thin),
        marks.line(past.capitalize(), *_past(city), _CITY, **thin),
    ]


def _nearer_edge(goal: Goal | None, path: Trajectory) -> list[float]:
    """The axis reaches a little way into the goal, so that its shading shows."""
    if goal is None:
        return []
    inset = min(0.03, (goal.high - goal.low) / 2)
    return [float(np.clip(path.baseline[-1], goal.low + inset, goal.high - inset))]


def _fitting_range(
    paths: Sequence[Trajectory], bands: Sequence[Band | None], more: Sequence[float] = ()
) -> tuple[float, float]:
    """Coarse steps keep the axis still under all but large changes."""
    lines = [line for path in paths for line in (_past(path)[1], path.baseline, path.scenario)]
    edges = [edge for band in bands if band for edge in (band.low, band.high)]
    values = np.concatenate([*lines, *edges, more])
    values = values[np.isfinite(values)]
    if not len(values):
        return 0, 1
    margin = max(_LEAST_SPAN - np.ptp(values), _RANGE_STEP / 2) / 2
    low = math.floor((values.min() - margin) / _RANGE_STEP + 0.25) * _RANGE_STEP
    high = math.ceil((values.max() + margin) / _RANGE_STEP - 0.25) * _RANGE_STEP
    # Near either end the span is kept by going further the other way; a line at the end needs air.
    low, high = min(max(low, 0), 1 - _LEAST_SPAN), max(min(high, 1), _LEAST_SPAN)
    return round(low - 0.01, 3), round(high + 0.01, 3)


def _end_labels(
    path: Trajectory, names: LineNames, spell: Callable[[float], str], colors: tuple[str, str]
) -> list[marks.Label]:
    usual, yours = float(path.baseline[-1]), float(path.scenario[-1])
    ends = [(usual, names.usual, colors[0]), (yours, names.yours, colors[1])]
    if spell(usual) == spell(yours):
        same = _CITY not in colors and np.array_equal(path.baseline, path.scenario, equal_nan=True)
        ends = [(yours, names.usual if same else names.both, colors[1])]
    return [
        (path.years[-1], y, _weighted(f" {spell(y)} {name}", color), "middle right", color)
        for y, name, color in ends
        if math.isfinite(y)
    ]


def _weighted(text: str, color: str) -> str:
    return f"<b>{text}</b>" if color == theme.SCENARIO else text


def _in_a_column(labels: Sequence[marks.Label], low: float, high: float) -> list[marks.Label]:
    spread = marks.spread_apart(labels, (high - low) / 10.5)
    lift = max([low - y for _, y, *_ in spread] + [0])
    return [(x, y + lift, text, side, color) for x, y, text, side, color in spread]
