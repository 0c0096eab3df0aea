"""Places and outlines, in an equirectangular view that is true to scale at its middle."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from segdash.figures import theme
from segdash.figures.ground import BORDER, LAND, WATER
from segdash.figures.svg import pen
from segdash.figures.svg.homes import draw_homes
from segdash.figures.svg.map_names import write_names
from segdash.figures.theme import Figure, Trace
from segdash.outlines import Box

_KEY_WIDTH, _KEY_STEPS, _KEY_STEP = 46, 20, 5


def draw_map(root: Element, drawn: Figure, width: int, height: int) -> None:
    shared = drawn["layout"].get("coloraxis", {})
    scales = [shared, *(trace.get("marker", {}) for trace in drawn["data"])]
    meta = drawn["layout"].get("meta", {})
    homes = meta if "areas" in meta else None
    scales.append(homes | {"colorbar": {}} if homes and homes["words"]["share"] else {})
    keyed = next((scale for scale in scales if "colorbar" in scale), None)
    if keyed:
        width -= _KEY_WIDTH * (2 if "ticktext" in keyed["colorbar"] else 1)
        _key(root, keyed, width + 6, height / 2)
    style = drawn["layout"]["map"]["style"]
    box = meta.get("focus", style["metadata"]["box"])
    west, south, east, north = view = _view(box, width, height)

    def project(place: pen.Point) -> pen.Point:
        x, y = (place[0] - west) / (east - west), (north - place[1]) / (north - south)
        return x * width, y * height

    inside = pen.window(root, 0, 0, width, height)
    counties = style["sources"]["counties"]["data"]["features"]
    pen.add(inside, "rect", width=width, height=height, fill=WATER if counties else LAND)
    for edge in (ring for county in counties for ring in _rings(county)):
        pen.stroke(inside, map(project, edge), {"color": BORDER, "width": 0.6}, fill=LAND)
    if homes:
        draw_homes(inside, homes, lambda *place: project(place), (width, height))
    for trace in drawn["data"]:
        if trace["type"] == "choroplethmap":
            _shade(inside, trace, shared if "coloraxis" in trace else trace, project)
        elif trace.get("mode") == "lines":
            corners = zip(trace["lon"], trace["lat"], strict=True)
            pen.stroke(
                inside, (None if None in each else project(each) for each in corners), trace["line"]
            )
        else:
            marker = trace["marker"] | (shared if "coloraxis" in trace["marker"] else {})
            for at, place in enumerate(zip(trace["lon"], trace["lat"], strict=True)):
                pen.dot(inside, project(place), marker, at)
    write_names(inside, drawn, view, project)
    for note in drawn["layout"].get("annotations", ()):
        pen.write(root, (0, 0), note["text"], "bottom right")


def _shade(inside: Element, trace: Trace, scale: Trace, project: Callable[..., pen.Point]) -> None:
    for feature, value in zip(trace["geojson"]["features"], trace["z"], strict=True):
        for ring in _rings(feature):
            edge = {"color": theme.PAPER, "width": 0.2}
            pen.stroke(inside, map(project, ring), edge, fill=pen.color(value, scale))


def _rings(feature: Mapping[str, Any]) -> Iterator[list[pen.Point]]:
    """The outer edge of each part."""
    geometry = feature["geometry"]
    parts = geometry.get("coordinates", ())
    return (part[0] for part in ([parts] if geometry["type"] == "Polygon" else parts) if part)


def _view(box: Box, width: int, height: int) -> Box:
    """The box, grown to the shape of the picture."""
    west, south, east, north = box
    lon, lat = (west + east) / 2, (south + north) / 2
    squeeze = max(math.cos(math.radians(lat)), 0.1)
    degrees = max((east - west) * squeeze / (width - 30), (north - south) / (height - 30), 1e-4)
    across, up = degrees * width / squeeze / 2, degrees * height / 2
    return lon - across, lat - up, lon + across, lat + up


def _key(root: Element, scale: Mapping[str, Any], x: float, middle: float) -> None:
    bottom, top = (middle + side * _KEY_STEPS * _KEY_STEP / 2 for side in (1, -1))
    for step, value in enumerate(np.linspace(scale["cmin"], scale["cmax"], _KEY_STEPS).tolist()):
        y, fill = bottom - (step + 1) * _KEY_STEP, pen.color(value, scale)
        pen.add(root, "rect", x=x, y=y, width=8, height=_KEY_STEP + 0.5, fill=fill)
    ends = [f"{scale[end] * 100:g}%" for end in ("cmin", "cmax")]
    lowest, *_, highest = scale["colorbar"].get("ticktext", ends)
    pen.write(root, (x, bottom), lowest, "bottom right")
    pen.write(root, (x, top), highest, "top right")
