"""The sorting model's charts: segregation, flux, the race-blind sets and a map through time."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from segdash.figures import marks, theme
from segdash.figures.maps import SHARE_KEY, dotted, points_map
from segdash.figures.theme import Figure, numbers, plain
from segdash.models.sorting.trajectory import FLUX_LEVELS
from segdash.scenarios.sorting import SortingOutcome
from segdash.scenarios.sorting.scenario import group_keys
from segdash.wording.names import group_name
from segdash.wording.sorting import verdict

_FLUX_COLORS = ("#1b1464", "#3f3cbb", "#6b69d6", "#8583b8")
_BASELINE_DASH = "4px,3px"
_GAP = [np.nan]


def group_color(group: int) -> str:
    return theme.SERIES[group % len(theme.SERIES)]


def _names(outcome: SortingOutcome) -> list[str]:
    return [plain(group_name(group)[:24]) for group in outcome.city.groups]


def segregation_figure(outcome: SortingOutcome) -> Figure:
    """Each group's dissimilarity: observed, then simulated with and without the scenario."""
    (seen, observed), today = outcome.history, outcome.city.year
    years, last = today + outcome.path.elapsed, today + outcome.scenario.years
    traces, ends = [], []
    for at, name in enumerate(_names(outcome)):
        # The past and the baseline are one trace, since every trace slows a repaint.
        path, color = outcome.path.dissimilarity[:, at], group_color(at)
        before = np.r_[observed[:-1, at], outcome.baseline.dissimilarity[:, at]]
        dashed: dict[str, Any] = {"dash": _BASELINE_DASH, "width": 1.3}
        traces.append(
            marks.line(f"{name}, baseline", np.r_[seen[:-1], years], before, color, **dashed)
        )
        traces.append(marks.line(name, years, path, color))
        ends.append((last, float(path[-1]), f" {name}", "middle right", color))
    past = "made-up past" if outcome.dataset.simulated else "observed"
    eras = [(today, 1.0, "  simulated", "top right", theme.MUTED)]
    if today - seen[0] > (last - seen[0]) / 5:
        eras.append((today, 1.0, f"{past}  ", "top left", theme.MUTED))
    return theme.figure(
        [*traces, marks.labels([*eras, *marks.spread_apart(ends, 0.075)])],
        xaxis=theme.year_axis(int(seen[0]), last, hoverformat=".1f"),
        yaxis=theme.axis("Dissimilarity", range=[-0.03, 1.11], dtick=0.25, hoverformat=".3f"),
        shapes=[theme.simulated_ground(today, last + 0.5)],
        margin={"l": 52, "r": 62, "t": 4, "b": 26},
    )


def flux_figure(outcome: SortingOutcome, noun: str) -> Figure:
    """How many units gain or lose at least 1, 2, 5 and 10 in a period."""
    today, units = outcome.city.year, len(outcome.city.units)
    years, last = today + outcome.path.elapsed, today + outcome.scenario.years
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


def blind_sets_figure(outcome: SortingOutcome) -> Figure:
    """A row of bars per group, and a bar per set of race-blind groups. A click picks the set."""
    groups, sets = outcome.city.groups, list(outcome.blind_sets)
    keys = {group: key for key, group in group_keys(groups).items()}
    today = np.maximum(outcome.baseline.dissimilarity[0], 1e-9)
    changes = np.array(list(outcome.blind_sets.values())) / today - 1
    baseline = outcome.baseline.dissimilarity[-1] / today - 1
    shown = np.r_[changes.ravel(), baseline, 0]
    low, high = math.floor(shown.min() * 4 + 1e-6) / 4, math.ceil(shown.max() * 4 - 1e-6) / 4
    high = max(high, low + 0.25)
    who = [plain(", ".join(map(group_name, blind))) or "nobody" for blind in sets]
    traces, layout, rules = [], {}, []
    for at, name in enumerate(_names(outcome)):
        axis, top = f"{at + 1 if at else ''}", 1 - at / len(groups)
        # The rows share one scale, and a lower label would run into the next row's upper one.
        ticked = [low, high] if at == len(groups) - 1 else [high or low]
        strength = [1 if blind == outcome.what_if.blind else 0.42 for blind in sets]
        bars = {"type": "bar", "name": name, "yaxis": f"y{axis}", "y": numbers(changes[:, at])}
        traces.append(
            bars
            | {
                "x": list(range(len(sets))),
                "marker": {"color": group_color(at), "opacity": strength},
                "customdata": [",".join(keys[group] for group in blind) for blind in sets],
                "hovertext": [f"Race-blind: {each}<br>{name}" for each in who],
                "hovertemplate": "%{hovertext} dissimilarity: %{y:+.0%}<extra></extra>",
            }
        )
        layout[f"yaxis{axis}"] = theme.axis(
            "",
            domain=[top - 0.78 / len(groups), top],
            range=[low, high],
            tickvals=ticked,
        ) | {
            "tickformat": "+.0%",
            "tickfont": {"size": 9},
            "zeroline": True,
            "zerolinecolor": theme.FAINT,
        }
        rules.append((name, at, f"y{axis}", float(baseline[at])))
    ticks = {
        "showgrid": False,
        "tickvals": list(range(len(sets))),
        "ticktext": _initials(groups, sets),
    }
    across = {"xref": "paper", "x0": 0, "x1": 1, "type": "line"}
    dashed = {"color": theme.BASELINE, "dash": _BASELINE_DASH, "width": 1}
    beside = {"xref": "paper", "x": 1, "y": 0.5, "xanchor": "left", "showarrow": False}
    return theme.figure(
        traces,
        xaxis=theme.axis("", **ticks, anchor=rules[-1][2], tickangle=-45, tickfont={"size": 9.5}),
        shapes=[across | {"yref": y, "y0": at, "y1": at, "line": dashed} for _, _, y, at in rules],
        annotations=[
            beside | {"yref": f"{y} domain", "text": name, "font": {"color": group_color(at)}}
            for name, at, y, _ in rules
        ],
        bargap=0.2,
        margin={"l": 42, "r": 58, "t": 8, "b": 36},
        **layout,
    )


def _initials(groups: tuple[str, ...], sets: Sequence[tuple[str, ...]]) -> list[str]:
    """The paper's labels, such as WBH; or the groups' numbers, where initials would clash."""
    letters = [plain(group[0].upper()) for group in groups]
    if len(set(letters)) < len(letters):
        letters = [f"{place} " for place in range(1, len(groups) + 1)]
    initial = dict(zip(groups, letters, strict=True))
    return [
        "all" if blind == groups else "".join(map(initial.__getitem__, blind)) or "none"
        for blind in sets
    ]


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
