"""A figure as plain SVG, for a document that must open and print with no script and no browser."""

from textwrap import wrap
from xml.etree.ElementTree import Element, tostring

from segdash.figures import theme
from segdash.figures.svg import pen
from segdash.figures.svg.maps import draw_map
from segdash.figures.svg.plots import draw_plot
from segdash.figures.theme import Figure

_FLAT = {"scatter", "bar", "scattermap", "choroplethmap"}


def can_draw(drawn: Figure) -> bool:
    """Whether the figure has data, and none of it in three dimensions."""
    kinds = {trace["type"] for trace in drawn["data"]}
    return bool(kinds) and kinds <= _FLAT


def to_svg(drawn: Figure, label: str, width: int, height: int) -> str:
    """`label` is what a screen reader says of it."""
    return tostring(_element(drawn, label, width, height), encoding="unicode")


def to_svg_file(drawn: Figure, title: str, caption: str, width: int, height: int) -> str:
    """A document of its own, with the title and the caption above the figure."""
    heading, small = wrap(title, width // 8), wrap(caption, width // 6)
    lines = [(line, 13, theme.INK) for line in heading] + [
        (line, 11, theme.MUTED) for line in small
    ]
    top = 16 * len(lines) + 14
    box = {"width": str(width), "height": str(top + height), "font-family": theme.FONT}
    root = Element("svg", {"xmlns": "http://www.w3.org/2000/svg", **box})
    pen.add(root, "rect", width=width, height=top + height, fill=theme.PAPER)
    for row, (line, size, ink) in enumerate(lines):
        pen.write(
            root, (14, 16 * row + 14), theme.plain(line), "middle right", font_size=size, fill=ink
        )
    chart = _element(drawn, title, width, height)
    chart.attrib |= {"y": str(top), "height": str(height)}
    root.append(chart)
    return tostring(root, encoding="unicode")


def _element(drawn: Figure, label: str, width: int, height: int) -> Element:
    style = {"font-family": theme.FONT, "font-size": "11"}
    root = Element("svg", {"viewBox": f"0 0 {width} {height}", "aria-label": label, **style})
    root.set("role", "img")
    draw = draw_map if "map" in drawn["layout"] else draw_plot
    draw(root, drawn, width, height)
    return root
