"""The names on a printed map, as many as fit. `assets/map-names.js` has those on the screen."""

import html
import re
from collections.abc import Callable
from typing import Any
from xml.etree.ElementTree import Element

from segdash.figures import theme
from segdash.figures.ground import LAND, towns
from segdash.figures.svg import pen
from segdash.figures.theme import Figure
from segdash.outlines import Box

_KIND_OF_SCHOOL = re.compile(r"(?<=\S) (Elementary School|Elementary|School)$", re.IGNORECASE)
# A town's name may cover dots unless they are few. Among many, only the leading schools are named.
_FEW_DOTS, _MANY_DOTS, _MOST_TOWNS = 30, 150, 14
_SIZE, _LINE, _DOT = 8, 10, 6
# A map this low, as on a brief of one sheet, has room to name only a handful of schools.
_LOW_MAP, _HANDFUL = 200, 12
_HALO: dict[str, Any] = {"stroke": LAND, "stroke_width": 2, "paint_order": "stroke"}


def write_names(
    inside: Element, drawn: Figure, view: Box, project: Callable[[pen.Point], pen.Point]
) -> None:
    """A school takes the free place that hides the fewest dots. A name with none is left out."""
    schools = [
        (_school_name(trace["text"][at]), (trace["lon"][at], trace["lat"][at]), at in leading)
        for trace in drawn["data"]
        if (leading := trace.get("meta", {}).get("leading")) is not None
        for at in dict.fromkeys([*leading, *range(len(trace["text"]))])
    ]
    style = drawn["layout"]["map"]["style"]
    width, height = project((view[2], view[1]))
    taken: list[Box] = []
    others = schools if len(schools) <= _MANY_DOTS else []
    dots = [(x - 4, y - 4, x + 4, y + 4) for x, y in (project(each[1]) for each in others)]

    def write(name: str, place: pen.Point, ink: str) -> None:
        x, y = project(place)
        # A capital is about a quarter wider than the average letter.
        half = _SIZE * (0.29 * len(name) + 0.08 * sum(map(str.isupper, name))) + 1
        beside, above = half + _DOT, _LINE / 2 + _DOT
        spots = []
        for across, down in ((0, 0), (0, -above), (0, above), (beside, 0), (-beside, 0)):
            left, top = x + across - half, y + down - _LINE / 2
            box = (left, top, left + 2 * half, top + _LINE)
            whole = min(left, top) > 0 and box[2] < width and box[3] < height
            on_its_dot = ink == theme.INK and not (across or down)
            if whole and not on_its_dot and not any(_overlap(box, each) for each in taken):
                spots.append((box, (x + across, y + down - 1.5)))
        if spots:
            hidden = dots if ink == theme.INK else []
            box, middle = min(spots, key=lambda spot: sum(_overlap(spot[0], e) for e in hidden))
            taken.append(box)
            pen.write(inside, middle, theme.plain(name), font_size=_SIZE, fill=ink, **_HALO)

    for name, place, _ in (school for school in schools if school[2]):
        write(name, place, theme.INK)
    taken += dots if len(dots) <= _FEW_DOTS else []
    for name, lon, lat in towns(view)[:_MOST_TOWNS] if style["metadata"]["towns"] else []:
        write(name.upper(), (lon, lat), theme.MUTED)
    taken += dots
    for name, place, leads in others if height > _LOW_MAP or len(others) <= _HANDFUL else []:
        if not leads:
            write(name, place, theme.INK)
    for each in style["sources"]["names"]["data"]["features"]:
        write(each["properties"]["name"], each["geometry"]["coordinates"], theme.MUTED)


def _school_name(hover: str) -> str:
    name = hover.partition("</b>")[0].removeprefix("<b>")
    return _KIND_OF_SCHOOL.sub("", html.unescape(name))


def _overlap(one: Box, other: Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]
