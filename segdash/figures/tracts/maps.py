"""A metro's tracts as shapes or as points, and the spread of Blair's points among them."""

from functools import lru_cache
from typing import Any

import numpy as np
import shapely
from shapely.geometry import mapping, shape

from segdash.arrays import Floats
from segdash.figures import theme
from segdash.figures.maps import NO_VALUE, map_layout, points_map, ring, spread_figure
from segdash.figures.theme import Figure, Trace, numbers, plain
from segdash.models.tracts import in_range
from segdash.panels import Units
from segdash.scenarios.tracts import TractOutcome
from segdash.wording.names import capital, group_names
from segdash.wording.numbers import percent
from segdash.wording.tracts.blairs_point import point_words

_DIVERGING = ((0.0, "#1f5fa8"), (0.5, "#efe9df"), (1.0, "#b35a00"))
_FARTHEST = 0.25
# About 10 meters: a census boundary has far more detail than a map of a metro can show.
_DETAIL = 1e-4


def tract_map(outcome: TractOutcome) -> Figure:
    """A value beyond the color scale takes the color of its end; its hover text says so."""
    units, shares, points = outcome.place.units, outcome.place.city.shares, outcome.tipping_points
    color = outcome.scenario.color
    values = {"share": shares, "tipping": points, "distance": shares - points}[color]
    group = plain(group_names(outcome.panel)[1])
    hover = [
        f"{percent(share)} {group}, "
        + (f"Blair’s point: {point_words(point)}" if np.isfinite(point) else "no Blair’s point")
        for share, point in zip(shares.tolist(), points.tolist(), strict=True)
    ]
    revision = f"{outcome.panel.fingerprint} {outcome.place.members[0]}"
    if units.boundaries:
        drawn = _shapes_map(units, values, hover, outcome.unit, revision)
    else:
        drawn = points_map(units, values, hover, outcome.unit, revision, named=False)
        if drawn["data"]:
            drawn["data"][0]["marker"]["coloraxis"] = "coloraxis"
    drawn["layout"]["coloraxis"] = _color_axis(color)
    return drawn


def _color_axis(color: str) -> dict[str, Any]:
    """Shares need no bar of their own: the histogram beside the map is their legend."""
    if color != "distance":
        return {"colorscale": theme.SCALE, "cmin": 0, "cmax": 1, "showscale": False}
    bar = {
        "tickvals": [-_FARTHEST, 0, _FARTHEST],
        "ticktext": ["25 points below", "at it", "25 past"],
        "tickfont": {"size": 10},
        "bgcolor": "rgba(255, 255, 255, 0.8)",
        "outlinewidth": 0,
        "thickness": 7,
        "len": 0.5,
        "x": 0,
        "xpad": 4,
        "y": 0,
        "yanchor": "bottom",
    }
    ends = {"cmin": -_FARTHEST, "cmax": _FARTHEST}
    return {"colorscale": _DIVERGING, **ends, "showscale": True, "colorbar": bar}


def _shapes_map(
    units: Units, values: Floats, hover: list[str], chosen: int, revision: str
) -> Figure:
    outlines, (lon, lat) = _outlines(units)
    shaped = np.array([unit in outlines for unit in units.ids])

    def layer(among: np.typing.NDArray[np.bool_], **style: Any) -> Trace:
        at = np.flatnonzero(among).tolist()
        ids = [units.ids[each] for each in at]
        return {
            "type": "choroplethmap",
            "geojson": {"type": "FeatureCollection", "features": [outlines[unit] for unit in ids]},
            "locations": ids,
            "z": numbers(np.nan_to_num(values[at]), 3),
            "text": [f"<b>{plain(units.names[each])}</b><br>{hover[each]}" for each in at],
            "hoverinfo": "text",
            "marker": {"line": {"color": theme.PAPER, "width": 0.3}, "opacity": 0.88},
            **style,
        }

    known, gray = np.isfinite(values), [[0, NO_VALUE], [1, NO_VALUE]]
    layers = [
        layer(shaped & known, name="Places", coloraxis="coloraxis"),
        layer(shaped & ~known, colorscale=gray, showscale=False),
        ring(units, chosen),
    ]
    return theme.figure(layers, **map_layout(lat, lon, revision))


@lru_cache(maxsize=8)
def _outlines(units: Units) -> tuple[dict[str, dict[str, Any]], Floats]:
    """Each tract's GeoJSON feature, and the corners of their bounds as [lon or lat, corner]."""
    shapes = shapely.simplify([shape(each) for each in units.boundaries.values()], _DETAIL)
    rounded = shapely.transform(shapes, lambda places: places.round(5))
    features = {
        unit: {"type": "Feature", "id": unit, "geometry": mapping(outline)}
        for unit, outline in zip(units.boundaries, rounded, strict=True)
    }
    return features, shapely.bounds(shapes).reshape(-1, 2).T


def map_legend(outcome: TractOutcome) -> Figure:
    """How many tracts have each value, in the map's colors."""
    if outcome.scenario.color == "share":
        shares, group = outcome.place.city.shares, plain(group_names(outcome.panel)[1])
        return spread_figure(shares, shares, f"{capital(group)} share", "tract")
    points, before = outcome.tipping_points, outcome.baseline.tipping_points
    drawn = spread_figure(points, before, "Blair’s point", "tract")
    if outside := int((np.isfinite(points) & ~in_range(points)).sum()):
        title = drawn["layout"]["xaxis"]["title"]
        title["text"] += f"<br>out of range: {outside:,}"
        drawn["layout"]["margin"]["b"] += 14
    if outcome.scenario.color == "distance":
        drawn["data"][0]["marker"] = {"color": theme.FAINT}
    return drawn
