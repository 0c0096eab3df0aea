"""A plan on the map, and what its searches found."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
import shapely

from segdash.arrays import Floats, Mask, ratio
from segdash.figures import marks, theme
from segdash.figures.ground import Landmark, ground
from segdash.figures.maps import SHARE_COLORS, dotted, ring, share_map
from segdash.figures.theme import Figure, Trace, numbers, plain
from segdash.figures.trajectory import hundredths_figure
from segdash.figures.zones import over_homes
from segdash.scenarios.actions.catchment import Catchment
from segdash.scenarios.actions.zone_assignment import Zoning
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.whole_students import listed_schools
from segdash.wording.names import group_names, past_word
from segdash.wording.numbers import counted, percent

# The least part of a closed school's students that gets a thick arrow, and that which gets any.
_THICK, _THIN = 0.25, 0.05
_APART, _MOST_CHANGED = 0.05, 8
_HEAD, _HEAD_ANGLE = 0.025, 0.45


def plan_map(
    outcome: PlanOutcome,
    chosen: str | None,
    landmarks: tuple[Landmark, ...],
    level: str | None = None,
    later: PlanOutcome | None = None,
) -> Figure:
    """Schools at their first day's share. Arrows lead to receivers, and a bar joins a pair.

    Those that new zones change most are named first: this plan's zones, or a `later` plan's.
    """
    roster, day, timetable = outcome.roster, outcome.first_day, outcome.timetable
    units, group = roster.units, group_names(outcome.district.panel)[1]
    diverted, shut = timetable.diverted(), timetable.shut
    is_new = np.arange(len(roster)) >= len(roster.among)
    origins = np.concatenate([day.transfer.origins, diverted.origins])
    parts = np.vstack([day.transfer.parts, diverted.parts * is_new])
    marked = timetable.busy | is_new | (np.array(units.ids) == chosen)
    busy = np.flatnonzero(marked | (parts >= _THICK).any(axis=0)).tolist()
    changed = [at for at in _most_changed(later or outcome, level) if at < len(roster)]
    busy, sizes = list(dict.fromkeys([*changed, *busy])), listed_schools(outcome)[1].tolist()
    shares, placed = ratio(day.counts[1], day.sizes), dotted(units, busy)
    drawn = share_map(units, shares, group, outcome.district.scenario.query_string, landmarks, busy)
    if not len(placed):
        return drawn
    schools = drawn["data"][0]
    schools["text"] = [
        f"<b>{plain(units.names[at])}</b><br>"
        + (
            "closed"
            if shut[at]
            else f"{counted(sizes[at], 'student')}, {percent(shares[at])} {plain(group)}"
        )
        for at in placed.tolist()
    ]
    schools["meta"]["leading"] = [
        at for each in busy for at in np.flatnonzero(placed == each).tolist()
    ]
    # `assets/map-names.js` writes these signs on the dots.
    schools["meta"]["signs"] = np.select([is_new, shut], ["+", "×"], "")[placed].tolist()
    places = np.column_stack([units.lon, units.lat])
    head = _HEAD * max(np.ptp(places[placed], axis=0).max(), 0.02)

    def arrows(least: float, most: float) -> list[Floats]:
        rows, ends = np.nonzero((parts >= least) & (parts < most))
        return [
            _arrow(places[a], places[b], head) for a, b in zip(origins[rows], ends, strict=True)
        ]

    def discs(schools: Mask, size: int, color: str) -> Trace:
        lon, lat = map(numbers, places[schools & units.placed].T)
        style = {"marker": {"size": size, "color": color, "opacity": 1}, "hoverinfo": "skip"}
        return {"type": "scattermap", "lon": lon, "lat": lat, **style}

    lines = [
        _lines([places[list(pair)] for pair in day.pairs], theme.SERIES[2], 5),
        _lines(arrows(_THIN, _THICK), theme.MUTED, 1.2),
        _lines(arrows(_THICK, 2), theme.INK, 2.4),
    ]
    rims = [discs(shut, 20, theme.INK), discs(is_new, 24, theme.SERIES[2])]
    rims.append(discs(shut | is_new, 17, theme.PAPER))
    drawn["data"] = [*lines, *rims, schools, ring(units, units.positions.get(chosen or ""))]
    if not (zoning := outcome.zoning):
        return drawn
    # Color now stands for the homes. Schools of a level whose zones are not shown stand back.
    view, at = outcome.district.scenario, units.positions.get(chosen or "")
    drawn = over_homes(drawn, zoning, view, at, landmarks, level=level)
    shown = roster.levels == drawn["layout"]["meta"]["areas"].level
    inks = np.select([shut | is_new, shown], [theme.PAPER, theme.INK], theme.BASELINE)
    # Plotly fails if a trace that had a scale of colors loses it.
    size = min(schools["marker"]["size"], 10)
    schools["marker"] = {"size": size, "color": inks[placed].tolist(), **SHARE_COLORS}
    return drawn


def _most_changed(outcome: PlanOutcome, level: str | None) -> list[int]:
    change = abs(outcome.first_day.enrollment - outcome.roster.enrollment)
    shown = (change >= 0.5) & (outcome.roster.levels == level if level else True)
    order = [at for at in np.argsort(-change).tolist() if shown[at]]
    return order[:_MOST_CHANGED] if outcome.plan.zoning else []


def before_and_after(
    outcome: PlanOutcome, landmarks: tuple[Landmark, ...], level: str
) -> list[Figure]:
    """One level's zones, to be printed. Both maps are close on the areas that change school."""
    zoning = outcome.zoning
    assert zoning is not None
    moved = zoning.catchment.shapes[zoning.changed & (zoning.catchment.levels == level)]
    box = shapely.total_bounds(moved)
    box += np.array([-1, -1, 1, 1]) * max(0.012, (box[2] - box[0]) / 20)
    maps = [plan_map(each, None, landmarks, level, outcome) for each in (outcome.baseline, outcome)]
    whole = np.array(maps[1]["layout"]["map"]["style"]["metadata"]["box"])
    if (box[2:] - box[:2] > (whole[2:] - whole[:2]) / 2).all():
        box = whole
    if outcome.plan.zoning:
        arrows = _to_new_schools(zoning, level, _HEAD * (box[2] - box[0]))
        maps[1]["data"].insert(0, _lines(arrows, theme.SCENARIO, 2.4))
    for drawn in maps:
        drawn["layout"]["map"] = {"style": ground(tuple(numbers(box, 3)), landmarks)}
        drawn["data"] = theme.enlarged({"data": drawn["data"]}, 0.5)["data"]
    return maps


def _to_new_schools(zoning: Zoning, level: str, head: float) -> list[Floats]:
    """An arrow for each move between two schools, from its area that has the most students."""
    catchment, units = zoning.catchment, zoning.roster.units
    moved = np.flatnonzero(zoning.changed & (catchment.levels == level))
    by_size = moved[catchment.students()[moved].argsort()]
    largest = {(catchment.schools[at], zoning.schools[at]): at for at in by_size}
    homes, schools = np.c_[catchment.pieces.lon, catchment.pieces.lat], np.c_[units.lon, units.lat]
    return [_arrow(homes[at], schools[to], head) for (_, to), at in largest.items()]


def map_title(name: str, outcome: PlanOutcome) -> str:
    if outcome.zoning:
        return f"{name}: zones on the first day"
    return f"{name}: each school’s {group_names(outcome.district.panel)[1]} share on the first day"


def _arrow(start: Floats, end: Floats, head: float) -> Floats:
    """Its shaft and barbs as one line of [corner, lon or lat], stopping short of the dot."""
    scale = np.array([math.cos(math.radians(np.nan_to_num(end[1]))), 1])
    back = complex(*((start - end) * scale))
    if not abs(back) > 0:
        return np.empty((0, 2))
    step = back / abs(back) * min(head, abs(back) / 2.5)
    tip = step * 0.7
    corners = [
        back,
        tip,
        tip + step * np.exp(1j * _HEAD_ANGLE),
        tip,
        tip + step * np.exp(-1j * _HEAD_ANGLE),
    ]
    return np.asarray(end + np.column_stack([np.real(corners), np.imag(corners)]) / scale)


def _lines(lines: Sequence[Floats], color: str, width: float) -> Trace:
    lift = np.full((1, 2), np.nan)
    lon, lat = np.vstack([np.empty((0, 2)), *(part for line in lines for part in (line, lift))]).T
    style = {"mode": "lines", "line": {"color": color, "width": width}, "hoverinfo": "skip"}
    return {"type": "scattermap", "lon": numbers(lon), "lat": numbers(lat), **style}


def left_alone(catchment: Catchment, areas: Sequence[str]) -> Trace:
    """A dot on each of the areas."""
    at = np.isin(catchment.ids, areas)
    lon, lat = numbers(catchment.pieces.lon[at]), numbers(catchment.pieces.lat[at])
    marker = {"size": 7, "color": theme.SERIES[1]}
    return {"type": "scattermap", "lon": lon, "lat": lat, "marker": marker, "hoverinfo": "skip"}


def paths_figure(plans: Mapping[str, PlanOutcome]) -> Figure:
    """Segregation over time under each plan, by name, and under none. One alone has its band."""
    first = next(iter(plans.values()))
    band = first.segregation_band if len(plans) == 1 else None
    drawn = hundredths_figure(first.segregation, band, past_word(first.district.panel), "simulated")
    shade, usual, _, seen, *_ = drawn["data"]
    years, (low, high) = first.segregation.years, drawn["layout"]["yaxis"]["range"]
    paths = {
        name: each.segregation.scenario * 100
        for name, each in plans.items()
        if not each.plan.is_empty
    }
    colors = dict(zip(paths, theme.SERIES, strict=False))
    lines = [
        marks.line(name, years, paths[name], colors[name], dash=dash)
        for name, dash in zip(paths, ("solid", "dot", "dashdot"), strict=False)
    ]
    values = np.concatenate([[low + 2, high - 2], *paths.values()])
    low, high = np.nanmin(values) - 2, np.nanmax(values) + 2
    ends = [
        (years[-1], path[-1], f"<b> {path[-1]:.1f} {name}</b>", "middle right", colors[name])
        for name, path in paths.items()
    ]
    none = first.segregation.baseline[-1] * 100
    ends.append((years[-1], none, f" {none:.1f} no plan", "middle right", theme.MUTED))
    labels = marks.spread_apart([end for end in ends if np.isfinite(end[1])], (high - low) / 16)
    era = (years[0], high, "  simulated", "bottom right", theme.MUTED)
    drawn["data"] = [shade, usual | {"name": "No plan"}, *lines, seen, marks.labels([era, *labels])]
    drawn["layout"]["yaxis"]["range"] = [float(low), float(high)]
    drawn["layout"]["yaxis"]["title"]["text"] = "Segregation, 0 to 100"
    return drawn


def gains_figure(by_count: dict[int, float]) -> Figure:
    """The least segregation, in hundredths, against the number of pairs."""
    across = theme.axis("Pairs allowed", tickvals=list(by_count), showgrid=False)
    return _falling("Best pairs", by_count.items(), across)


def moved_figure(points: Iterable[tuple[float, float]]) -> Figure:
    """Segregation, in hundredths, against the part of all students whom new zones move."""
    across = theme.axis("Percent of students moved", hoverformat=".1f", showgrid=False)
    return _falling("New zones", ((100 * part, index) for part, index in points), across)


def _falling(name: str, points: Iterable[tuple[float, float]], across: dict[str, Any]) -> Figure:
    counts, least = np.array(list(points)).T * [[1], [100]]
    dotted = {"mode": "lines+markers", "marker": {"size": 7}}
    ends = [
        (0, least[0], f"  none: {least[0]:.1f}", "top right", theme.MUTED),
        (counts[-1], least[-1], f"<b>{least[-1]:.1f}</b>", "top center", theme.SCENARIO),
    ]
    return theme.figure(
        [
            marks.line(name, counts, least, theme.SCENARIO, dash="solid", width=2.4, **dotted),
            marks.labels(ends),
        ],
        xaxis=across,
        yaxis=theme.axis("Segregation, in 100", hoverformat=".1f"),
        margin={"l": 52, "r": 20, "t": 20, "b": 40},
    )


def trades_figure(tried: Floats, best: Floats, today: float) -> Figure:
    """Sets of closures as [set, segregation or miles]. The `best` are numbered, as room allows."""
    numbered: list[marks.Label] = []
    wide, tall = _APART * np.ptp(tried[:, 1]), _APART * 100 * np.ptp([*tried[:, 0], today])
    for rank, (index, miles) in enumerate(best.tolist(), start=1):
        if all(abs(miles - x) >= wide or abs(index * 100 - y) >= tall for x, y, *_ in numbered):
            numbered.append((miles, index * 100, f"{rank}  ", "bottom left", theme.SCENARIO))
    across = [float(tried[:, 1].min()), float(tried[:, 1].max())]
    return theme.figure(
        [
            marks.points(
                "Other sets", tried[:, 1], tried[:, 0] * 100, {"size": 4, "color": theme.FAINT}
            ),
            marks.line("", across, [today * 100] * 2, theme.BASELINE, dash="5px,4px", width=1.2),
            marks.points(
                "Best trades", best[:, 1], best[:, 0] * 100, {"size": 9, "color": theme.SCENARIO}
            ),
            marks.labels(
                [*numbered, (across[1], today * 100, "with none of these", "top left", theme.MUTED)]
            ),
        ],
        xaxis=theme.axis("Total miles of those moved", hoverformat=",.0f"),
        yaxis=theme.axis("Segregation, in 100", hoverformat=".1f"),
    )
