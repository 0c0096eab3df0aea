"""Places and outlines, in an equirectangular view that is true to scale at its middle."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from segdash.figures import theme
from segdash.figures.ground import BORDER, LAND, WATER
from segdash.figures.svg import pen
from segdash.figures.theme import Figure, Trace

_KEY_WIDTH, _KEY_STEPS, _KEY_STEP = 46, 20, 5
_NAME_WIDTH = 80


def draw_map(root: Element, drawn: Figure, width: int, height: int) -> None:
    shared = drawn["layout"].get("coloraxis", {})
    scales = [shared, *(trace.get("marker", {}) for trace in drawn["data"])]
    keyed = next((scale for scale in scales if "colorbar" in scale), None)
    if keyed:
        width -= _KEY_WIDTH * (2 if "ticktext" in keyed["colorbar"] else 1)
        _key(root, keyed, width + 6, height / 2)
    project = _view(drawn["data"], width, height)
    inside = pen.window(root, 0, 0, width, height)
    _ground(inside, drawn["layout"]["map"]["style"]["sources"], project, width, height)
    for trace in drawn["data"]:
        if trace["type"] == "choroplethmap":
            scale = shared if "coloraxis" in trace else trace
            shapes = zip(trace["geojson"]["features"], trace["z"], strict=True)
            for ring, value in ((ring, value) for each, value in shapes for ring in _rings(each)):
                outline, fill = map(project, ring), pen.color(value, scale)
                pen.stroke(inside, outline, {"color": theme.PAPER, "width": 0.2}, fill=fill)
        elif trace.get("mode") == "markers+text":
            for lon, lat, name in zip(trace["lon"], trace["lat"], trace["text"], strict=True):
                x, y = project((lon, lat))
                pen.write(
                    root, (x, y - 4), name, trace["textposition"], font_size=8, fill=theme.INK
                )
        elif trace.get("mode") == "lines":
            corners = zip(trace["lon"], trace["lat"], strict=True)
            pen.stroke(
                inside, (None if None in each else project(each) for each in corners), trace["line"]
            )
        else:
            marker = trace["marker"] | (shared if "coloraxis" in trace["marker"] else {})
            for at, place in enumerate(zip(trace["lon"], trace["lat"], strict=True)):
                pen.dot(inside, project(place), marker, at)
    for note in drawn["layout"].get("annotations", ()):
        pen.write(root, (0, 0), note["text"], "bottom right")


def _ground(
    inside: Element,
    sources: Mapping[str, Any],
    project: Callable[[pen.Point], pen.Point],
    width: int,
    height: int,
) -> None:
    counties = sources["counties"]["data"]["features"]
    pen.add(inside, "rect", width=width, height=height, fill=WATER if counties else LAND)
    for county in counties:
        for ring in _rings(county):
            pen.stroke(inside, map(project, ring), {"color": BORDER, "width": 0.6}, fill=LAND)
    written: list[pen.Point] = []
    for name in sources["names"]["data"]["features"]:
        x, y = project(name["geometry"]["coordinates"])
        whole = _NAME_WIDTH / 2 < x < width - _NAME_WIDTH / 2 and 8 < y < height - 8
        if whole and all(abs(x - a) > _NAME_WIDTH or abs(y - b) > 10 for a, b in written):
            pen.write(inside, (x, y), theme.plain(name["properties"]["name"]), font_size=8)
            written.append((x, y))


def _rings(feature: Mapping[str, Any]) -> Iterator[list[pen.Point]]:
    """The outer edge of each part."""
    geometry = feature["geometry"]
    parts = geometry.get("coordinates", ())
    return (part[0] for part in ([parts] if geometry["type"] == "Polygon" else parts) if part)


def _view(traces: list[Trace], width: int, height: int) -> Callable[[pen.Point], pen.Point]:
    """From (lon, lat) to pixels, for a view of nearly all the places."""
    places = [
        place
        for trace in traces
        for place in zip(trace.get("lon", ()), trace.get("lat", ()), strict=True)
        if None not in place
    ]
    features = (each for trace in traces for each in trace.get("geojson", {}).get("features", ()))
    places += [corner[:2] for each in features for ring in _rings(each) for corner in ring]
    trim = 0.005 if len(places) > 200 else 0
    (west, south), (east, north) = np.quantile(places or [(0, 0)], [trim, 1 - trim], axis=0)
    squeeze = max(math.cos(math.radians((south + north) / 2)), 0.1)
    degrees = max((east - west) * squeeze / (width - 20), (north - south) / (height - 20), 1e-4)
    return lambda place: (
        width / 2 + (place[0] - (west + east) / 2) * squeeze / degrees,
        height / 2 - (place[1] - (south + north) / 2) / degrees,
    )


def _key(root: Element, scale: Mapping[str, Any], x: float, middle: float) -> None:
    bottom, top = (middle + side * _KEY_STEPS * _KEY_STEP / 2 for side in (1, -1))
    for step, value in enumerate(np.linspace(scale["cmin"], scale["cmax"], _KEY_STEPS).tolist()):
        y, fill = bottom - (step + 1) * _KEY_STEP, pen.color(value, scale)
        pen.add(root, "rect", x=x, y=y, width=8, height=_KEY_STEP + 0.5, fill=fill)
    ends = [f"{scale[end] * 100:g}%" for end in ("cmin", "cmax")]
    lowest, *_, highest = scale["colorbar"].get("ticktext", ends)
    pen.write(root, (x, bottom), lowest, "bottom right")
    pen.write(root, (x, top), highest, "top right")
