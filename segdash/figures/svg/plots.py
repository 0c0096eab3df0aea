"""Lines, points and bars on two axes."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any
from xml.etree.ElementTree import Element

from segdash.figures import theme
from segdash.figures.svg import pen
from segdash.figures.svg.axes import Axis
from segdash.figures.theme import Figure, Trace

_LETTER = 6


def draw_plot(root: Element, drawn: Figure, width: int, height: int) -> None:
    layout, margin = drawn["layout"], drawn["layout"]["margin"]
    traces = [trace for trace in drawn["data"] if trace.get("visible", True)]
    longest = max(map(len, layout["yaxis"].get("ticktext", [""])))
    left, right = max(margin["l"], longest * _LETTER + 6), width - margin["r"]
    top, bottom = margin["t"], height - margin["b"]
    if "scaleanchor" in layout["yaxis"]:
        side = min(right - left, bottom - top)
        right, bottom = left + side, top + side
    across = Axis.fitted(layout["xaxis"], _extent(traces, "x"), left, right)
    ups = {
        key.replace("axis", ""): Axis.fitted(options, _extent(traces, "y"), bottom, top)
        for key, options in layout.items()
        if key.startswith("yaxis")
    }
    inside = pen.window(root, left, top, right, bottom)
    pen.add(inside, "rect", width=width, height=height, fill=layout["plot_bgcolor"])
    for shape in layout.get("shapes", ()):
        _shape(inside, shape, across, ups.get(shape.get("yref", "y"), ups["y"]))
    _across(root, inside, across, top, bottom)
    for up in ups.values():
        _up(root, inside, up, left, right)
    for trace in traces:
        draw = _bars if trace["type"] == "bar" else _scatter
        draw(root, inside, trace, across, ups[trace.get("yaxis", "y")])
    for note in layout.get("annotations", ()):
        up = ups.get(note["yref"].split()[0], ups["y"])
        place = across.at(note.get("x", 0.5)) + 3, up.at(note.get("y", 0.5))
        pen.write(root, place, note["text"], "middle right")


def _extent(traces: list[Trace], axis: str) -> list[float]:
    """Every value on an axis, and the ends of its error bars."""
    values = [value for trace in traces for value in trace[axis] if value is not None]
    return values + [end for trace in traces for _, *ends in _errors(trace, axis) for end in ends]


def _errors(trace: Trace, axis: str) -> list[tuple[float, float, float]]:
    """Each error bar along `axis`: where it stands on the other, and its two ends."""
    bars = trace.get(f"error_{axis}", {"array": []})
    other = trace["y" if axis == "x" else "x"]
    rows = zip(
        other, trace[axis], bars.get("arrayminus", bars["array"]), bars["array"], strict=False
    )
    return [(row[0], row[1] - row[2], row[1] + row[3]) for row in rows if None not in row]


def _across(root: Element, inside: Element, axis: Axis, top: float, bottom: float) -> None:
    turn = axis.options.get("tickangle")
    for x, label in axis.ticks():
        if axis.options.get("showgrid", True):
            pen.stroke(inside, [(x, top), (x, bottom)], {"color": theme.GRID})
        turned = {"transform": f"rotate({turn} {x:.0f} {bottom + 8})", "font_size": 9}
        side = "bottom left" if turn else "bottom center"
        pen.write(root, (x, bottom + (-2 if turn else 3)), label, side, **turned if turn else {})
    if axis.options.get("zeroline"):
        pen.stroke(inside, [(axis(0), top), (axis(0), bottom)], {"color": theme.INK})
    pen.write(root, (axis.at(0.5), bottom + 20), axis.title, "bottom center")


def _up(root: Element, inside: Element, axis: Axis, left: float, right: float) -> None:
    for y, label in axis.ticks():
        if axis.options.get("showgrid", True):
            pen.stroke(inside, [(left, y), (right, y)], {"color": theme.GRID})
        pen.write(root, (left - 4, y), label, "middle left")
    middle = axis.at(0.5)
    pen.write(root, (7, middle), axis.title, transform=f"rotate(-90 7 {middle:.0f})")


def _shape(inside: Element, shape: Mapping[str, Any], across: Axis, up: Axis) -> None:
    x = across.at if shape.get("xref") == "paper" else across
    y = up.at if shape.get("yref") == "paper" else up
    (x0, y0), (x1, y1) = ((x(shape[f"x{end}"]), y(shape[f"y{end}"])) for end in "01")
    if shape.get("type") == "line":
        pen.stroke(inside, [(x0, y0), (x1, y1)], shape["line"])
    else:
        pen.stroke(inside, [(x0, y0), (x1, y0), (x1, y1), (x0, y1)], {}, fill=shape["fillcolor"])
    if "label" in shape:
        pen.write(inside, (x1, y1), shape["label"]["text"], "bottom right")


def _scatter(root: Element, inside: Element, trace: Trace, across: Axis, up: Axis) -> None:
    points = [
        None if x is None or y is None else (across(x), up(y))
        for x, y in zip(trace["x"], trace["y"], strict=True)
    ]
    line, mode = trace.get("line", {}), trace["mode"]
    if "lines" in mode and any(points):
        fill = trace.get("fillcolor", "none")
        pen.stroke(inside, points, line, fill=fill, opacity=trace.get("opacity"))
    whisker = {"color": theme.INK, "width": 1.2}
    for y, low, high in _errors(trace, "x"):
        pen.stroke(inside, [(across(low), up(y)), (across(high), up(y))], whisker)
    for x, low, high in _errors(trace, "y"):
        pen.stroke(inside, [(across(x), up(low)), (across(x), up(high))], whisker)
    marker = {"color": line.get("color")} | trace.get("marker", {})
    for at, point in enumerate(points):
        if point and "markers" in mode:
            pen.dot(inside if trace.get("cliponaxis") else root, point, marker, at)
        elif point and mode == "text":
            fill = pen.nth(trace["textfont"]["color"], at)
            pen.write(root, point, trace["text"][at], pen.nth(trace["textposition"], at), fill=fill)


def _bars(root: Element, inside: Element, trace: Trace, across: Axis, up: Axis) -> None:
    lying, marker = trace.get("orientation") == "h", trace["marker"]
    places, lengths = (trace["y"], trace["x"]) if lying else (trace["x"], trace["y"])
    half = 0.42 * min((abs(after - before) for before, after in pairwise(places)), default=1)
    for at, (place, length) in enumerate(zip(places, lengths, strict=True)):
        if not length:
            continue
        start = pen.nth(trace.get("base", 0), at)
        ends = [
            (place - half, start),
            (place + half, start),
            (place + half, start + length),
            (place - half, start + length),
        ]
        corners = [(across(b), up(a)) if lying else (across(a), up(b)) for a, b in ends]
        fill = pen.color(pen.nth(marker["color"], at), marker)
        pen.stroke(inside, corners, {}, fill=fill, opacity=pen.nth(marker.get("opacity"), at))
        if lying and "text" in trace:
            pen.write(root, (across(length) + 4, up(place)), trace["text"][at], "middle right")
