"""A figure as plain SVG, for a document that must open and print with no script and no browser."""

from xml.etree.ElementTree import Element, tostring

from segdash.figures import theme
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
    style = {"font-family": theme.FONT, "font-size": "11"}
    root = Element("svg", {"viewBox": f"0 0 {width} {height}", "aria-label": label, **style})
    root.set("role", "img")
    draw = draw_map if "map" in drawn["layout"] else draw_plot
    draw(root, drawn, width, height)
    return tostring(root, encoding="unicode")
