"""Places on a map that needs no network, and the histogram that is its legend."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from segdash.arrays import Floats, Indices, Shares, evenly
from segdash.figures import theme
from segdash.figures.ground import Landmark, ground
from segdash.figures.theme import Figure, Trace, numbers, plain
from segdash.panels import Units
from segdash.wording.numbers import percent

NO_VALUE = "#c9cdd6"
SHARE_COLORS = {"colorscale": theme.SCALE, "cmin": 0, "cmax": 1}
SHARE_KEY = {"thickness": 8, "len": 0.7, "tickformat": ".0%", "outlinewidth": 0, "xpad": 4}
_BINS = 20
_STRAY = 1.5
_STEPS_ACROSS_A_ZONE = 500


def map_layout(
    lat: Floats, lon: Floats, revision: str, landmarks: tuple[Landmark, ...] = ()
) -> dict[str, Any]:
    """A view of the places, less any strays. A map is made afresh when `revision` changes."""
    trim = 0.005 if len(lat) > 200 else 0
    whole, most = (np.quantile([lon, lat], [cut, 1 - cut], axis=1) for cut in (0, trim))
    has_strays = (np.ptp(whole, axis=0) > _STRAY * np.ptp(most, axis=0)).any()
    west, south, east, north = numbers((most if has_strays else whole).ravel())
    return {
        "map": {"style": ground((west, south, east, north), landmarks)},
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0},
        "dragmode": "pan",
        "uirevision": revision,
    }


def dotted(units: Units, kept: Sequence[int] = ()) -> Indices:
    """The units that get a dot: all with a place or, of too many, some of them and those `kept`."""
    placed = np.flatnonzero(units.placed)
    wanted = np.isin(placed, kept)
    wanted[evenly(len(placed), theme.MOST_DOTS)] = True
    return placed[wanted]


def points_map(
    units: Units,
    values: Shares,
    hover: Sequence[str],
    chosen: int | None,
    revision: str,
    landmarks: tuple[Landmark, ...] = (),
    kept: Sequence[int] = (),
    *,
    named: bool = True,
) -> Figure:
    """`units` colored by a share, gray where it is NaN. A click picks the unit's id.

    If `named`, they are labeled as room allows, starting with those `chosen` or `kept`.
    """
    kept = [*kept] if chosen is None else [*kept, chosen]
    placed = dotted(units, kept)
    if not len(placed):
        return theme.message("These data have no places.<br>Add lat and lon columns for a map.")
    size = 13 if len(placed) < 60 else 10 if len(placed) < 250 else 7 if len(placed) < 1000 else 5
    places: Trace = {
        "type": "scattermap",
        "name": "Places",
        "lat": numbers(units.lat[placed]),
        "lon": numbers(units.lon[placed]),
        "customdata": [units.ids[at] for at in placed.tolist()],
        "text": [f"<b>{plain(units.names[at])}</b><br>{hover[at]}" for at in placed.tolist()],
        "hoverinfo": "text",
        "marker": {"size": size, "color": _colors(values[placed]), **SHARE_COLORS},
    }
    if named:
        places["meta"] = {"leading": np.flatnonzero(np.isin(placed, kept)).tolist()}
    view = map_layout(units.lat[placed], units.lon[placed], revision, landmarks)
    note = theme.dots_note(len(placed), int(units.placed.sum()))
    return theme.figure([places, ring(units, chosen)], **view, annotations=note)


def share_map(
    units: Units,
    shares: Shares,
    group: str,
    revision: str,
    landmarks: tuple[Landmark, ...],
    kept: Sequence[int] = (),
) -> Figure:
    """Placed units by their share, with a key of its own."""
    hover = [f"{percent(share)} {plain(group)}" for share in shares.tolist()]
    drawn = points_map(units, shares, hover, None, revision, landmarks, kept)
    for places in drawn["data"][:1]:
        places["marker"] |= {"colorbar": SHARE_KEY, "showscale": True}
    return drawn


def with_zone(drawn: Figure, zone: Any) -> Figure:
    """A map with shapely's `zone` outlined. It opens on that `focus`, with room for neighbors."""
    box = np.array(zone.bounds)
    size = (box[2:] - box[:2]).max()
    rings = shapely.get_rings(shapely.get_parts(zone.simplify(size / _STEPS_ACROSS_A_ZONE)))
    lon, lat = np.vstack(
        [np.vstack([shapely.get_coordinates(each), [np.nan] * 2]) for each in rings]
    ).T
    edge = {"type": "scattermap", "name": "Zone", "mode": "lines", "hoverinfo": "skip"}
    line = {"lon": numbers(lon), "lat": numbers(lat), "line": {"color": theme.INK, "width": 2}}
    focus = numbers(box + size * np.array([-1, -1, 1, 1]) / 2)
    layout = drawn["layout"] | {"meta": {"focus": focus}}
    return {"data": [*drawn["data"], edge | line], "layout": layout}


def _colors(values: Shares) -> list[Any]:
    return [NO_VALUE if value is None else value for value in numbers(values, 3)]


def ring(units: Units, chosen: int | None) -> Trace:
    """Marks the chosen place. Map markers have no outline, so the ring is three discs."""
    at = [] if chosen is None or not units.placed[chosen] else [chosen] * 3
    return {
        "type": "scattermap",
        "lat": numbers(units.lat[at]),
        "lon": numbers(units.lon[at]),
        "hoverinfo": "skip",
        "marker": {"size": [19, 14, 8], "color": [theme.INK, theme.PAPER, theme.INK], "opacity": 1},
    }


def spread_figure(values: Shares, baseline: Shares, title: str, noun: str) -> Figure:
    """How many units have each value, in the map's colors, with the baseline as an outline."""
    edges = np.linspace(0, 1, _BINS + 1)
    middles = numbers((edges[:-1] + edges[1:]) / 2)
    counts, before = (
        np.histogram(each[np.isfinite(each)], edges)[0] for each in (values, baseline)
    )
    bars = {
        "type": "bar",
        "name": "Scenario",
        "orientation": "h",
        "y": middles,
        "x": counts.tolist(),
        "marker": {"color": middles, **SHARE_COLORS},
        "hovertemplate": f"%{{x}} {noun}s near %{{y}}<extra></extra>",
    }
    outline = {
        "type": "scatter",
        "name": "Baseline",
        "mode": "lines",
        "y": middles,
        "x": before.tolist(),
        "line": {"shape": "vhv", "color": theme.BASELINE, "dash": "3px,2px", "width": 1.2},
        "hoverinfo": "skip",
        "visible": not np.array_equal(counts, before),
    }
    missing = int(np.isnan(values).sum())
    key = f'<span style="color:{NO_VALUE}">●</span> none: {missing:,}' if missing else f"{noun}s"
    return theme.figure(
        [bars, outline],
        xaxis=theme.axis(
            key, nticks=3, tickangle=0, range=[0, float(max(counts.max(), before.max(), 1)) * 1.05]
        ),
        yaxis=theme.share_axis(title, showgrid=False),
        bargap=0.12,
        margin={"l": 50, "r": 6, "t": 4, "b": 38},
    )
