"""A whole as a bar of its parts, over a key that gives each one's size."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from segdash.arrays import Counts
from segdash.figures.mixes import group_colors
from segdash.web.components.content import attributes
from segdash.wording.names import capital, group_name
from segdash.wording.numbers import percent


class Part(NamedTuple):
    name: str
    share: float
    color: str
    size: str = ""


def mix_parts(counts: dict[str, Counts], *, with_counts: bool = False) -> list[Part]:
    """A bar's parts: each group's share of all the units of `counts_by_group` together."""
    sizes = {group: each.sum() for group, each in counts.items()}
    total = sum(sizes.values())
    return [
        Part(
            capital(group_name(group)),
            size / total,
            color,
            f"({size:,.0f}) " if with_counts else "",
        )
        for (group, size), color in zip(sizes.items(), group_colors(list(counts)), strict=True)
    ]


def parts_bar(parts: Sequence[Part]) -> Component:
    pieces = [
        html.Span(style={"flexGrow": round(part.share * 1000), "background": part.color})
        for part in parts
        if part.share > 0
    ]
    bar = html.Div(pieces, className="parts-bar", **attributes(aria_hidden="true"))
    return html.Div([bar, html.P(parts_key(parts), className="key")])


def parts_key(parts: Iterable[Part]) -> list[Component]:
    """The legend of a bar, in the order of its parts."""
    return [
        html.Span(
            [
                html.I(style={"background": part.color}),
                f"{part.name} {percent(part.share)} {part.size}",
            ],
            className="keyed",
        )
        for part in parts
    ]
