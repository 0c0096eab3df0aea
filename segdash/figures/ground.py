"""The ground under a map: land, water, and counties with their names. It needs no network."""

from functools import lru_cache
from typing import Any, NamedTuple

import shapely
from shapely.geometry import mapping

from segdash.counties import county_name
from segdash.figures import theme
from segdash.gazetteer import towns_within
from segdash.outlines import Box, County, counties_within

WATER, LAND, BORDER = "#dde8f0", "#faf9f6", "#a9b0bd"
# In degrees: the least ground around any places, and the finest detail worth sending.
_LEAST_MARGIN, _FINEST = 0.35, 4e-4
_STEPS_ACROSS, _MOST_NAMED = 700, 80


class Landmark(NamedTuple):
    name: str
    lon: float
    lat: float


@lru_cache(maxsize=16)
def ground(box: Box, landmarks: tuple[Landmark, ...] = ()) -> dict[str, Any]:
    """A MapLibre style for a view of `box`. Outside the United States it is bare land.

    It names the counties, unless there are `landmarks` to name instead.
    """
    counties = _counties_around(box, max(_size(box), _LEAST_MARGIN))
    view = shapely.box(*box).buffer(_size(box) / 4, join_style="mitre")
    seen = [county for county in counties if county.outline.intersects(view)]
    names = [_feature(shapely.Point(lon, lat), name=name) for name, lon, lat in landmarks] or [
        _feature(_middle(county.outline, view), name=_full_name(county))
        for county in (seen if len(seen) <= _MOST_NAMED else [])
    ]
    outlines = [_feature(county.outline) for county in counties]
    around = WATER if counties else LAND
    label = {
        "text-field": ["get", "name"],
        "text-size": 11,
        "text-max-width": 7,
        "text-font": ["sans-serif"],
    }
    ink = {"text-color": theme.MUTED, "text-halo-color": LAND, "text-halo-width": 1.5}
    return {
        "version": 8,
        "id": f"ground {box} {len(landmarks)}",
        # For the scripts that fit the view to the map's size, and ask for the towns in it.
        "metadata": {"box": box, "towns": bool(counties)},
        "sources": {"counties": _source(outlines), "names": _source(names)},
        "layers": [
            # Plotly would put tracts' shapes under the land, just above a layer named "water".
            {"id": "sea", "type": "background", "paint": {"background-color": around}},
            {"id": "land", "type": "fill", "source": "counties", "paint": {"fill-color": LAND}},
            {"id": "edges", "type": "line", "source": "counties", "paint": {"line-color": BORDER}},
            {"id": "names", "type": "symbol", "source": "names", "layout": label, "paint": ink},
        ],
    }


def _counties_around(box: Box, margin: float) -> list[County]:
    """In as much detail as a view of `box` can show."""
    west, south, east, north = box
    counties = counties_within((west - margin, south - margin, east + margin, north + margin))
    if not counties:
        return []
    detail = max(_size(box) / _STEPS_ACROSS, _FINEST)
    simple = shapely.coverage_simplify([county.outline for county in counties], detail)
    rounded = shapely.transform(simple, lambda corners: corners.round(4))
    return [each._replace(outline=outline) for each, outline in zip(counties, rounded, strict=True)]


def towns(box: Box) -> list[Landmark]:
    """The most populous towns and neighborhoods in view, which are about as many as fit."""
    return [Landmark(each.name, each.lon, each.lat) for each in towns_within(box)[:_MOST_NAMED]]


def _full_name(county: County) -> str:
    """With "County", so that it is not taken for a city of the same name."""
    return (county_name(county.code) or county.name).partition(",")[0]


def _size(box: Box) -> float:
    return max(box[2] - box[0], box[3] - box[1])


def _middle(outline: Any, view: Any) -> Any:
    """Of the part that is in view."""
    seen = shapely.make_valid(outline).intersection(view)
    return (outline if seen.is_empty else seen).representative_point()


def _feature(geometry: Any, **properties: str) -> dict[str, Any]:
    return {"type": "Feature", "properties": properties, "geometry": mapping(geometry)}


def _source(features: list[dict[str, Any]]) -> dict[str, Any]:
    return {"type": "geojson", "data": {"type": "FeatureCollection", "features": features}}
