"""The charts of a market for schools."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from segdash.arrays import Floats
from segdash.figures import marks, theme
from segdash.figures.maps import map_layout
from segdash.figures.theme import Figure, Trace, numbers, plain
from segdash.models.charters.inputs.households import LEVELS
from segdash.models.charters.inputs.market import CHARTER, SECTORS
from segdash.scenarios.charters import MarketOutcome
from segdash.wording.charters.terms import group_name, site_names
from segdash.wording.names import capital
from segdash.wording.numbers import percent

_BARS = 7
_LONGEST_NAME = 23


def entry_map(outcome: MarketOutcome, *, sites: bool = True) -> Figure:
    """Sites by their chance of entry, over the tracts. A click on either picks its place."""
    fit, scenario, chances = outcome.fit, outcome.scenario, outcome.shown_chances
    market, today = fit.market, fit.today

    def layer(name: str, places: Floats, text: Sequence[str] | str, **marker: object) -> Trace:
        lat, lon = (numbers(degrees, 4) for degrees in market.plane.degrees(places))
        where = {"lat": lat, "lon": lon, "customdata": list(zip(lat, lon, strict=True))}
        style = {"type": "scattermap", "hoverinfo": "text", "marker": marker}
        return {"name": name, "text": text, **where, **style}

    small, least = (3, 4) if len(chances) > 80 else (5, 9)
    top = _round_up(max(chances.max(), outcome.baseline.chances.max() / 2, 1e-4))
    hover = [
        f"<b>{plain(name)}</b><br>{percent(chance, 1)} chance of a new charter in a year"
        for name, chance in zip(site_names(fit), chances.tolist(), strict=True)
    ]
    scale = {
        "title": {"text": "Chance of a new charter", "side": "right", "font": {"size": 11}},
        "thickness": 9,
        "tickformat": ".1~%",
        "outlinewidth": 0,
        "xpad": 4,
        "len": 0.6,
        "x": 0.99,
        "nticks": 5,
    }
    charters = today.take((today.sector == CHARTER) & today.teaches[LEVELS.index(scenario.level)])
    names = [f"{plain(market.schools.names[each])}, a charter" for each in charters.school]
    lat, lon = ([each] * 3 for each in scenario.open_at) if scenario.open_at else ([], [])
    ring = {"size": [19, 14, 8], "color": [theme.INK, theme.PAPER, theme.INK], "opacity": 1}
    return theme.figure(
        [
            layer("Tracts", market.homes, "Open a school here", size=small, color=theme.FAINT),
            layer(
                "Sites",
                market.sites,
                hover,
                size=numbers(least * (1 + 1.4 * np.sqrt(chances / top)), 1),
                color=numbers(chances),
                colorscale=theme.SCALE,
                cmin=0,
                cmax=top,
                colorbar=scale,
                opacity=0.85,
            )
            | {"visible": sites},
            layer("Charters", charters.places, names, size=small, color=theme.INK),
            {"type": "scattermap", "lat": lat, "lon": lon, "hoverinfo": "skip", "marker": ring},
        ],
        **map_layout(*market.plane.degrees(market.homes), outcome.dataset.fingerprint),
    )


def _round_up(value: float) -> float:
    """To 1, 2 or 5 times a power of ten, so that a scale changes seldom."""
    power = 10.0 ** math.floor(math.log10(value))
    return next(step * power for step in (1, 2, 5, 10) if step * power >= value)


def losers_figure(losers: pd.DataFrame) -> Figure:
    """The schools that lose most students, with room kept for a few that are pushed to tip."""
    if losers.empty:
        return theme.message("No school would lose even one student.")
    pushed = losers.index[losers["pushed"] != ""][: _BARS // 2]
    others = losers.index.difference(pushed)[: _BARS - len(pushed)]
    rows = losers.loc[pushed.union(others)].to_dict("records")
    remarks = {"": "", "toward": " · toward tipping", "across": " · across its tipping point"}
    bars = {
        "type": "bar",
        "name": "Students lost",
        "orientation": "h",
        "x": numbers([row["lost"] for row in rows], 1),
        "y": list(range(0, -len(rows), -1)),
        "text": [f"{row['lost']:,.0f}{remarks[row['pushed']]}" for row in rows],
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": [theme.TIPPING if row["pushed"] else theme.SCENARIO for row in rows]},
        "hoverinfo": "text",
        "hovertext": [
            f"<b>{plain(row['name'])}</b> ({row['sector']})<br>{percent(row['share'], 1)} → "
            f"{percent(row['share_after'], 1)} minority"
            for row in rows
        ],
    }
    names = [row["name"] for row in rows]
    short = [
        name if len(name) <= _LONGEST_NAME else name[: _LONGEST_NAME - 1] + "…" for name in names
    ]
    ticks: Trace = {"tickvals": bars["y"], "ticktext": [f"{plain(name)} " for name in short]}
    return theme.figure(
        [bars],
        xaxis=theme.axis("Students lost in the first year", range=[0, rows[0]["lost"] * 1.9]),
        yaxis=theme.axis(showgrid=False, range=[0.5 - _BARS, 0.5], **ticks),
        margin={"l": 165, "r": 10, "t": 4, "b": 38},
    )


def measure_figure(outcome: MarketOutcome, measure: str) -> Figure:
    old, new = outcome.baseline, outcome.projection
    if measure == "segregation":
        index = {"segregation": (old.dissimilarity * 100, new.dissimilarity * 100)}
        return _lines(outcome, index, "Index, 0 to 100", ".1~f", 5, least=25)
    if measure == "turnover":
        names = {"entries": "opening", "exits": "closing", "moves": "moving"}
        flows = {name: (getattr(old, key), getattr(new, key)) for key, name in names.items()}
        return _lines(outcome, flows, "Charters a year", ".1~f", 2)
    if measure == "sectors":
        shares = zip(SECTORS, old.sector_shares.T, new.sector_shares.T, strict=False)
        series = {
            name: (before, after) for name, before, after in shares if before.any() or after.any()
        }
        return _lines(outcome, series, "Share of children", ".1~%", 0.1)
    if measure == "scores" and outcome.fit.achievement is None:
        return theme.message(
            "Add a column named score to the schools,<br>such as the share proficient."
        )
    title, step = {
        "miles": ("Miles to school", 0.1),
        "scores": ("Average test score", 0.5),
        "welfare": ("Gain, in miles", 0.05),
    }[measure]
    groups = zip(outcome.groups, getattr(old, measure).T, getattr(new, measure).T, strict=True)
    series = {group_name(group): (before, after) for group, before, after in groups}
    return _lines(outcome, series, title, ".2~f", step)


def _lines(
    outcome: MarketOutcome,
    series: Mapping[str, tuple[Floats, Floats]],
    title: str,
    pattern: str,
    step: float,
    least: float = 0,
) -> Figure:
    """Each series is dashed in the baseline and solid in the scenario.

    `step` rounds the ends of the axis, and `least` is its least span.
    """
    years, values = outcome.baseline.years, np.array(list(series.values()))
    if not np.isfinite(values).any():
        return theme.message("This cannot be measured here.")
    room = max((least - np.nanmax(values) + np.nanmin(values)) / 2 / step, 0.2)
    low = math.floor(np.nanmin(values) / step - room) * step
    low = max(low, 0) if np.nanmin(values) >= 0 else low
    high = max(math.ceil(np.nanmax(values) / step + 0.2) * step, low + least)
    colors = (theme.INK, *theme.SERIES) if "everyone" in series else theme.SERIES
    traces: list[Trace] = []
    labels: list[marks.Label] = []
    for (name, (before, after)), color in zip(series.items(), colors, strict=False):
        faint: Trace = {"dash": "5px,4px", "width": 1.5, "opacity": 0.7}
        traces.append(marks.line(f"{capital(name)}, baseline", years, before, color, **faint))
        traces.append(marks.line(capital(name), years, after, color))
        if len(series) > 1 and np.isfinite(after[-1]):
            labels.append((years[-1], after[-1], f" {name}", "middle right", color))
    key = "Solid: your changes. Dashed: no change." if outcome.scenario.moved else "Simulated"
    return theme.figure(
        [*traces, marks.labels(marks.spread_apart(labels, (high - low) / 13))],
        xaxis=theme.year_axis(years[0], years[-1], range=[years[0] - 0.1, years[-1] + 0.1])
        | {"title": theme.axis(key)["title"]},
        yaxis=theme.axis(title, range=[low, high], tickformat=pattern, nticks=6),
        margin={"l": 56, "r": 96 if labels else 20, "t": 8, "b": 40},
    )
