import re
from xml.etree.ElementTree import fromstring

import pytest

from segdash.figures import marks, theme
from segdash.figures.svg import can_draw, to_svg

MARGIN = {"l": 50, "r": 50, "t": 0, "b": 100}


def drawn(traces, **axes):
    figure = theme.figure(traces, margin=MARGIN, **axes)
    return fromstring(to_svg(figure, "A chart", 300, 300))


def test_a_point_lies_where_its_axes_put_it_and_a_gap_lifts_the_pen():
    root = drawn(
        [
            marks.points("P", [0.25], [10], {"size": 4, "color": "#000000"}),
            marks.line("L", [0, 0.5, float("nan"), 1], [1, 100, 1, 1], "#123456"),
        ],
        xaxis=theme.share_axis(range=[0, 1]),
        yaxis=theme.axis(type="log", range=[0, 2], tickvals=[1, 10, 100, 1000]),
    )
    dot = root.find("circle")
    assert (float(dot.get("cx")), float(dot.get("cy"))) == (100, 100)
    line = root.find(".//path[@stroke='#123456']").get("d")
    assert line == "M50.0 200.0L150.0 0.0M250.0 200.0"
    labels = [each.text for each in root.iter("text") if each.text]
    assert labels == ["0%", "25%", "50%", "75%", "100%", "1", "10", "100"]


def test_a_bar_is_as_long_as_its_value():
    bars = {"type": "bar", "x": [0, 1], "y": [1, 4], "marker": {"color": "#123456"}}
    root = drawn([bars], xaxis=theme.axis(range=[-1, 2]), yaxis=theme.axis(range=[0, 4]))
    heights = []
    for bar in root.findall(".//path[@fill='#123456']"):
        ys = [float(y) for y in re.findall(r" ([\d.]+)", bar.get("d"))]
        heights.append(max(ys) - min(ys))
    assert heights == pytest.approx([50, 200])


def test_a_users_label_stays_text():
    label = marks.labels([(0, 0, f"<b>{theme.plain('<script>&')}</b>", "top left", theme.INK)])
    root = drawn([label], xaxis=theme.axis(), yaxis=theme.axis())
    assert root.find("text[@font-weight]").text == "<script>&"
    assert not can_draw(theme.message("Nothing"))
