"""An area's tracts and schools on one map, inside the circle of its radius."""

from collections.abc import Mapping

import numpy as np

from segdash.figures import theme
from segdash.figures.maps import SHARE_KEY, map_layout, points_map, ring
from segdash.figures.theme import Figure, Trace, numbers, plain
from segdash.panels import Units
from segdash.scenarios.area import Area
from segdash.scenarios.tracts.places import named_units
from segdash.wording.names import group_name, people
from segdash.wording.numbers import percent

_MILES_PER_DEGREE = 69.09


def area_map(area: Area, links: Mapping[str, Mapping[str, str]]) -> Figure:
    """`links` has each unit's address, by kind and id. Tracts of other groups are left gray."""
    turn, radius = np.linspace(0, 2 * np.pi, 73), area.miles / _MILES_PER_DEGREE
    lat = area.center.lat + radius * np.sin(turn)
    lon = area.center.lon + radius * np.cos(turn) / np.cos(np.radians(area.center.lat))
    edge = {"type": "scattermap", "lat": numbers(lat), "lon": numbers(lon), "hoverinfo": "skip"}
    traces = [edge | {"mode": "lines", "line": {"color": theme.MUTED, "width": 1.5}}]
    # A school at the center has a dot and a name already.
    if area.nearest.get("schools", 1) > 0.001:
        traces.append(_center(area))
    for part in area.parts:
        panel, at = part.panel, part.current
        shares, sizes = panel.shares[part.period, at], panel.everyone[part.period, at]
        group, is_school = plain(group_name(panel.groups[1])), panel.kind == "schools"
        hover = [
            f"{size:,.0f} {people(panel.kind)}, {percent(share)} {group}"
            for size, share in zip(sizes.tolist(), shares.tolist(), strict=True)
        ]
        if panel.groups != area.parts[-1].panel.groups:
            shares = np.full(len(at), np.nan)
        units = named_units(panel).take(at)
        dots = points_map(units, shares, hover, None, "", named=is_school)["data"][0]
        dots["name"] = panel.kind.capitalize()
        dots["customdata"] = [links[panel.kind][unit] for unit in dots["customdata"]]
        marker = dots["marker"]
        if is_school:
            # Map markers have no outline, so a white disc lies under each school.
            rim = {"size": marker["size"] + 4, "color": theme.PAPER, "opacity": 1}
            traces.append(edge | {"lat": dots["lat"], "lon": dots["lon"], "marker": rim})
        else:
            marker |= {"size": min(34, max(6, 220 / len(at) ** 0.5)), "opacity": 0.6}
        traces.append(dots)
    marker |= {"colorbar": SHARE_KEY, "showscale": True}
    return theme.figure(traces, **map_layout(lat, lon, f"{area.center.label} {area.miles}"))


def _center(area: Area) -> Trace:
    """A ring, whose first disc carries the place's name."""
    place = Units(("",), (area.name,), np.array([area.center.lat]), np.array([area.center.lon]))
    return ring(place, 0) | {"text": [plain(area.name), "", ""], "meta": {"leading": [0]}}
