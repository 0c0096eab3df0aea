"""Places and outlines, in an equirectangular view that is true to scale at its middle."""

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
import shapely

from segdash.figures import theme
from segdash.figures.ground import BORDER, LAND, WATER
from segdash.figures.svg import pen
from segdash.figures.svg.map_names import write_names
from segdash.figures.theme import Figure, Trace
from segdash.outlines import Box

_KEY_WIDTH, _KEY_STEPS, _KEY_STEP = 46, 20, 5
_SHADES, _FINEST_PIXELS = 10, 0.3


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


def draw_homes(
    inside: Element, meta: Mapping[str, Any], project: Callable[..., Any], size: tuple[int, int]
) -> None:
    """Areas of one shade make one path, and those too small to see are left out."""
    shapes = shapely.transform(meta["areas"].shapes(), project, interleaved=False)
    shapes[~shapely.intersects(shapes, shapely.box(0, 0, *size))] = None
    shapes, low, high = shapely.simplify(shapes, _FINEST_PIXELS), meta["cmin"], meta["cmax"]
    steps = np.round(((meta["areas"].shares - low) / (high - low)).clip(0, 1) * _SHADES)
    for step in np.unique(np.nan_to_num(steps, nan=-1)).tolist():
        fill = pen.color(low + step / _SHADES * (high - low), meta) if step >= 0 else meta["empty"]
        path = _path(shapes[np.nan_to_num(steps, nan=-1) == step])
        pen.add(
            inside, "path", d=path, fill=fill, stroke=fill, stroke_width=0.4, fill_rule="evenodd"
        )
    if moved := [at for at, _ in meta["moved"]]:
        tile = {"width": 2, "height": 2, "patternUnits": "userSpaceOnUse"}
        hatch = pen.add(inside, "pattern", id="hatch", patternTransform="rotate(45)", **tile)
        pen.add(hatch, "rect", width=0.7, height=2, fill=theme.INK)
        pen.add(inside, "path", d=_path(shapes[moved]), fill="url(#hatch)", fill_rule="evenodd")
    for school, rings in (zone for group in meta["edges"].values() for zone in group):
        corners = (
            each
            for ring in rings
            for each in (*zip(*project(*np.array(ring).T), strict=True), None)
        )
        pen.stroke(
            inside, corners, {"color": theme.INK, "width": 1.6 if school == meta["bold"] else 0.5}
        )
    label = {"font_size": 8, "stroke": theme.PAPER, "stroke_width": 2, "paint_order": "stroke"}
    pen.write(inside, (2, size[1]), meta["words"]["zones"], "top right", **label)


def _path(shapes: Any) -> str:
    """In steps from corner to corner, which take half the room that whole positions do."""
    rings = shapely.get_rings(shapely.get_parts(shapes))
    corners, ring = shapely.get_coordinates(
        rings[shapely.length(rings) > 2 * _FINEST_PIXELS], return_index=True
    )
    # A fill closes its own ring, so the last corner, which repeats the first, is left out.
    kept = np.flatnonzero(ring[:-1] == ring[1:])
    steps, ring = np.diff((corners[kept] * 10).round(), axis=0, prepend=0) / 10, ring[kept]
    verbs = np.where(np.diff(ring, prepend=-1), "m", " ").tolist()
    return "".join(f"{verb}{x:g} {y:g}" for verb, (x, y) in zip(verbs, steps.tolist(), strict=True))
