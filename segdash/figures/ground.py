"""The ground under a map: land, water, and counties with their names. It needs no network."""

from functools import lru_cache
from typing import Any

import shapely
from shapely.geometry import mapping

from segdash.figures import theme
from segdash.outlines import Box, counties_within

WATER, LAND, BORDER = "#dde8f0", "#faf9f6", "#a9b0bd"
BLANK = "white-bg"
# In degrees: the least ground around any places, and the finest detail worth sending.
_LEAST_MARGIN, _FINEST = 0.35, 4e-4
_STEPS_ACROSS, _MOST_NAMED = 700, 150


@lru_cache(maxsize=16)
def ground(box: Box) -> dict[str, Any] | str:
    """A MapLibre style for a view of `box`; a blank one if that is outside the United States."""
    west, south, east, north = box
    size = max(east - west, north - south)
    margin = max(size, _LEAST_MARGIN)
    counties = counties_within((west - margin, south - margin, east + margin, north + margin))
    if not counties:
        return BLANK
    outlines = [county.outline for county in counties]
    simple = shapely.coverage_simplify(outlines, max(size / _STEPS_ACROSS, _FINEST))
    rounded = shapely.transform(simple, lambda corners: corners.round(4))
    view = shapely.box(*box).buffer(size / 8, join_style="mitre")
    names = [
        _feature(_middle(county.outline, view), name=county.name)
        for county in counties[: len(counties) * (len(counties) <= _MOST_NAMED)]
    ]
    label = {"text-field": ["get", "name"], "text-size": 11, "text-font": ["sans-serif"]}
    ink = {"text-color": theme.MUTED, "text-halo-color": LAND, "text-halo-width": 1.5}
    return {
        "version": 8,
        "id": f"ground {box}",
        "sources": {"counties": _source(list(map(_feature, rounded))), "names": _source(names)},
        "layers": [
            {"id": "water", "type": "background", "paint": {"background-color": WATER}},
            {"id": "land", "type": "fill", "source": "counties", "paint": {"fill-color": LAND}},
            {"id": "edges", "type": "line", "source": "counties", "paint": {"line-color": BORDER}},
            {"id": "names", "type": "symbol", "source": "names", "layout": label, "paint": ink},
        ],
    }


def _middle(outline: Any, view: Any) -> Any:
    """Of the part that is in view, if any is."""
    seen = shapely.make_valid(outline).intersection(view)
    return (outline if seen.is_empty else seen).representative_point()


def _feature(geometry: Any, **properties: str) -> dict[str, Any]:
    return {"type": "Feature", "properties": properties, "geometry": mapping(geometry)}


def _source(features: list[dict[str, Any]]) -> dict[str, Any]:
    return {"type": "geojson", "data": {"type": "FeatureCollection", "features": features}}
