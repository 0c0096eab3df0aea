"""SVG elements from Plotly's terms for lines, markers, colors and text."""

import html
import re
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias
from xml.etree.ElementTree import Element, SubElement

import numpy as np

from segdash.figures import theme

Point: TypeAlias = tuple[float, float]

_DASHES = {"solid": "", "dash": "7 5", "dot": "2 3", "dashdot": "7 3 2 3", "longdash": "12 5"}
_OUTLINES = {
    "square": ((-1, -1), (1, -1), (1, 1), (-1, 1)),
    "diamond": ((0, -1.3), (1.3, 0), (0, 1.3), (-1.3, 0)),
    "triangle-up": ((0, -1), (1.1, 0.7), (-1.1, 0.7)),
    "triangle-left": ((-1, 0), (0.6, 1), (0.6, -1)),
    "triangle-right": ((1, 0), (-0.6, 1), (-0.6, -1)),
}


def add(parent: Element, tag: str, **attributes: Any) -> Element:
    spelled = {
        key.replace("_", "-"): f"{value:.4g}" if isinstance(value, float) else str(value)
        for key, value in attributes.items()
        if value not in (None, "")
    }
    return SubElement(parent, tag, spelled)


def window(parent: Element, left: float, top: float, right: float, bottom: float) -> Element:
    """A layer that shows only what falls inside a box."""
    box = {"x": left, "y": top, "width": right - left, "height": bottom - top}
    return add(parent, "svg", **box, viewBox=" ".join(f"{side:.4g}" for side in box.values()))


def nth(value: Any, at: int) -> Any:
    """Plotly takes one value for all points, or a list with one for each."""
    return value[at] if isinstance(value, list | tuple) else value


def path_of(points: Iterable[Point | None]) -> str:
    """None lifts the pen."""
    steps, verb = [], "M"
    for point in points:
        if point:
            steps.append(f"{verb}{point[0]:.1f} {point[1]:.1f}")
        verb = "L" if point else "M"
    return "".join(steps)


def stroke(
    parent: Element, points: Iterable[Point | None], line: Mapping[str, Any], **style: Any
) -> None:
    dash = line.get("dash", "solid")
    add(
        parent,
        "path",
        d=path_of(points),
        stroke=line.get("color"),
        stroke_width=line.get("width", 1),
        stroke_dasharray=_DASHES.get(dash, dash),
        stroke_linejoin="round",
        **{"fill": "none"} | style,
    )


def color(value: Any, scale: Mapping[str, Any]) -> str:
    """A color as it is, or a number's place on a `colorscale` from `cmin` to `cmax`."""
    if isinstance(value, str) or value is None:
        return value or theme.FAINT
    low, high = scale.get("cmin", 0), scale.get("cmax", 1)
    stops, colors = zip(*scale["colorscale"], strict=True)
    channels = zip(*(bytes.fromhex(each[1:]) for each in colors), strict=True)
    place = (value - low) / (high - low)
    return "#" + bytes(round(float(np.interp(place, stops, each))) for each in channels).hex()


def dot(parent: Element, point: Point, marker: Mapping[str, Any], at: int) -> None:
    radius, edge = nth(marker.get("size", 6), at) / 2, marker.get("line", {})
    style = {
        "fill": color(nth(marker.get("color"), at), marker),
        "stroke": nth(edge.get("color"), at),
        "stroke_width": edge.get("width"),
        "opacity": marker.get("opacity"),
    }
    if outline := _OUTLINES.get(nth(marker.get("symbol"), at)):
        corners = [(point[0] + x * radius, point[1] + y * radius) for x, y in outline]
        add(parent, "path", d=path_of(corners) + "Z", **style)
    else:
        add(parent, "circle", cx=point[0], cy=point[1], r=radius, **style)


def write(
    parent: Element, point: Point, text: str, position: str = "middle center", **style: Any
) -> None:
    """Plotly's `text`, which may hold tags, on the side of `point` that `position` names."""
    above, beside = position.split()
    lines = text.split("<br>")
    more = len(lines) - 1
    first = {"top": -4 - 12 * more, "middle": 4 - 6 * more, "bottom": 12}[above]
    for row, line in enumerate(lines):
        add(
            parent,
            "text",
            x=point[0],
            y=point[1] + first + 12 * row,
            text_anchor={"left": "end", "center": "middle", "right": "start"}[beside],
            font_weight="600" if "<b>" in text else None,
            style="white-space: pre",
            **{"fill": theme.MUTED} | style,
        ).text = html.unescape(re.sub(r"<[^>]*>", "", line))
