"""The sorting model's charts: segregation, what would change it, flux, and a map through time."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np

from segdash.figures import marks, theme
from segdash.figures.maps import SHARE_KEY, dotted, points_map
from segdash.figures.theme import Figure, Trace, numbers, plain
from segdash.models.sorting.trajectory import FLUX_LEVELS
from segdash.scenarios.sorting import SortingOutcome
from segdash.scenarios.sorting.scenario import group_keys
from segdash.wording.names import capital, group_name
from segdash.wording.numbers import index_points
from segdash.wording.sorting import verdict

_FLUX_COLORS = ("#1b1464", "#3f3cbb", "#6b69d6", "#8583b8")
_BASELINE_DASH = "4px,3px"
_GAP = [np.nan]
_SYMBOLS = ("circle", "square", "diamond", "triangle-up")
_INDEX = "Segregation, 0 to 100"


def group_color(group: int) -> str:
    return theme.SERIES[group % len(theme.SERIES)]


def _names(outcome: SortingOutcome) -> list[str]:
    return [plain(group_name(group)[:24]) for group in outcome.city.groups]


def segregation_figure(outcome: SortingOutcome) -> Figure:
    """Each group's dissimilarity: observed, then simulated with and without the scenario."""
    (seen, observed), today = outcome.history, outcome.city.year
    years, last = today + outcome.path.elapsed, outcome.last_year
    traces, ends = [], []
    for at, name in enumerate(_names(outcome)):
        # The past and the baseline are one trace, since every trace slows a repaint.
        path, color = 100 * outcome.path.dissimilarity[:, at], group_color(at)
        before = 100 * np.r_[observed[:-1, at], outcome.baseline.dissimilarity[:, at]]
        dashed: dict[str, Any] = {"dash": _BASELINE_DASH, "width": 1.3}
        traces.append(
            marks.line(f"{name}, baseline", np.r_[seen[:-1], years], before, color, **dashed)
        )
        traces.append(marks.line(name, years, path, color))
        ends.append((last, float(path[-1]), f" {name}", "middle right", color))
    past = "made-up past" if outcome.dataset.simulated else "observed"
    eras = [(today, 100.0, "  simulated", "top right", theme.MUTED)]
    if today - seen[0] > (last - seen[0]) / 5:
        eras.append((today, 100.0, f"{past}  ", "top left", theme.MUTED))
    return theme.figure(
        [*traces, marks.labels([*eras, *marks.spread_apart(ends, 7.5)])],
        xaxis=theme.year_axis(int(seen[0]), last, hoverformat=".1f"),
        yaxis=theme.axis(_INDEX, range=[-3, 111], dtick=25, hoverformat=".1f"),
        shapes=[theme.simulated_ground(today, last + 0.5)],
        margin={"l": 52, "r": 62, "t": 4, "b": 26},
    )


def flux_figure(outcome: SortingOutcome, noun: str) -> Figure:
    """How many units gain or lose at least 1, 2, 5 and 10 in a period."""
    today, units = outcome.city.year, len(outcome.city.units)
    years, last = today + outcome.path.elapsed, outcome.last_year
    before = np.concatenate([np.r_[outcome.baseline.in_flux(level), _GAP] for level in FLUX_LEVELS])
    traces = [marks.baseline_line(np.tile(np.r_[years, _GAP], len(FLUX_LEVELS)), before)]
    ends = []
    for level, color in zip(FLUX_LEVELS, _FLUX_COLORS, strict=True):
        counts = outcome.path.in_flux(level)
        traces.append(marks.line(f"{level} or more", years, counts, color))
        # Lines that end together at zero are labeled upward, and stay inside the chart.
        floor = units * 0.075 * (len(FLUX_LEVELS) - 1 - FLUX_LEVELS.index(level))
        ends.append((last, max(float(counts[-1]), floor), f" {level}+", "middle right", color))
    return theme.figure(
        [*traces, marks.labels(marks.spread_apart(ends, units * 0.075))],
        xaxis=theme.year_axis(today, last, hoverformat=".1f"),
        yaxis=theme.axis(f"{noun.capitalize()}s", range=[-0.04 * units, 1.06 * units], nticks=6),
        margin={"l": 52, "r": 34, "t": 4, "b": 26},
    )


def suppositions_figure(outcome: SortingOutcome) -> Figure:
    """A bar of segregation in the last year for each supposition, after one for no change."""
    names, ends = zip(*verdict.suppositions(outcome).items(), strict=True)
    text = [index_points(ends[0])]
    text += [f"{index_points(end)} ({verdict.compared(end, ends[0])})" for end in ends[1:]]
    # The second bar is the one that the headline speaks of.
    colors = [theme.BASELINE, theme.SCENARIO, *[_FLUX_COLORS[-1]] * (len(ends) - 2)]
    bars = {"marker": {"color": colors}, "text": text, "textposition": "outside"}
    return _rows(names, ends, bars, [], margin={"l": 8, "r": 124, "t": 4, "b": 40})


def blind_sets_figure(outcome: SortingOutcome) -> Figure:
    """For each set of groups that ignore the mix, a bar for the average and a mark per group."""
    groups, averages = outcome.city.groups, verdict.blind_averages(outcome)
    keys = {group: key for key, group in group_keys(groups).items()}
    picks = [",".join(keys[group] for group in blind) for blind in averages]
    opacity = [0.6 if blind == outcome.what_if.blind else 0.22 for blind in averages]
    bars = {"marker": {"color": theme.BASELINE, "opacity": opacity}, "customdata": picks}
    ends, dots = 100 * np.array(list(outcome.blind_sets.values())), []
    for at, name in enumerate(_names(outcome)):
        mark = {"color": group_color(at), "size": 7, "symbol": _SYMBOLS[at % len(_SYMBOLS)]}
        # The paper's figures give the change from today.
        changes = ends[:, at] / max(100 * outcome.baseline.dissimilarity[0, at], 1e-9) - 1
        said = [
            f"{name}: %{{x}}, {each:+.0%} from {outcome.city.year}<extra></extra>"
            for each in changes
        ]
        hover = {"hovertemplate": said, "customdata": picks}
        dots.append(marks.points(name, ends[:, at], np.arange(len(ends)), mark) | hover)
    names = [
        "Everyone" if blind == groups else ", ".join(group_name(g)[:24] for g in blind) or "No one"
        for blind in averages
    ]
    legend = {"orientation": "h", "y": 1, "yanchor": "bottom", "x": 1, "xanchor": "right"}
    return _rows(names, list(averages.values()), bars, dots, showlegend=True, legend=legend)


def _rows(
    names: Sequence[str], ends: Sequence[float], style: Trace, dots: list[Trace], **layout: Any
) -> Figure:
    """Named bars of segregation, from the top down."""
    rows, lengths = list(range(len(names))), numbers(100 * np.array(ends))
    bars: Trace = {"type": "bar", "name": "Average", "orientation": "h", "x": lengths, "y": rows}
    bars |= {"cliponaxis": False, "hovertemplate": "Average: %{x}<extra></extra>"}
    most = max(5, *lengths, *(max(each["x"]) for each in dots))
    wrapped = ["<br>".join(map(plain, textwrap.wrap(capital(name), 24))) for name in names]
    ticks = {"tickvals": rows, "ticktext": wrapped, "automargin": True, "showgrid": False}
    return theme.figure(
        [bars | style, *dots],
        xaxis=theme.axis(_INDEX, range=[0, 1.04 * most], hoverformat=".1f"),
        yaxis=theme.axis("", **ticks, range=[len(names) - 0.5, -0.5]),
        **layout,
    )


def playing_map(outcome: SortingOutcome, group: int) -> Figure:
    """One group's share in the last year. `layout.meta` holds every year's, for the player."""
    city, path = outcome.city, outcome.path
    counts = path.counts[path.elapsed % 1 == 0]
    shares = counts[:, group] / np.maximum(counts.sum(axis=1), np.finfo(float).tiny)
    revision = f"{outcome.dataset.fingerprint} {outcome.scenario.source} {outcome.scenario.metro}"
    hover, named = [""] * len(city.units), verdict.noun(outcome) == "school"
    drawn = points_map(city.units, shares[-1], hover, None, revision, named=named)
    if drawn["data"]:
        places = drawn["data"][0]
        places["hovertemplate"] = (
            f"%{{text}}%{{marker.color:.0%}} {_names(outcome)[group]}<extra></extra>"
        )
        places["marker"] |= {"colorbar": SHARE_KEY, "showscale": True}
        percents = np.round(shares[:, dotted(city.units)] * 100).astype(int)
        drawn["layout"]["meta"] = {"first": city.year, "percents": percents.tolist()}
    return drawn
