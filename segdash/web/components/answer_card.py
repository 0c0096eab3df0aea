"""The answer of the School and Neighborhood pages, and the screen that holds it.

Whatever follows a drag is plain text in an element of its own, so a tile or a chip that has nothing
to say is there, and empty.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.web.components.content import attributes, bullets, show_text
from segdash.web.pages import Updates
from segdash.web.summary import Change, Tile

_TILES = ("start", "usual", "yours")


def panel(chips: Sequence[Change]) -> Component:
    """A screen reader is told of each new headline, and not of every number around it."""
    quiet = attributes(aria_live="off")
    remarks = [
        html.Span(id="origins", className="badges"),
        *map(_chip, chips),
        html.Strong(id="goal-status"),
        html.Span(id="precedents", className="at-rest"),
        html.Span(id="verdict-change", className="at-rest"),
        html.Span(id="cautions", className="cautions at-rest", role="status"),
        sureness({}),
    ]
    parts = [
        html.H1(id="verdict-today", **attributes(aria_atomic="true")),
        html.Div([part for each in remarks for part in (each, " ")], className="remarks", **quiet),
        html.Div(list(map(_tile, _TILES)), className="tiles", **quiet),
    ]
    return html.Section(
        html.Div(parts, id="verdict", **attributes(aria_live="polite")), className="card answer"
    )


def sureness(sections: Mapping[str, Sequence[Any]]) -> Component:
    notes = html.Div(sureness_parts(sections), id="notes", className="items", tabIndex=0)
    return html.Details(
        [html.Summary("How sure is this?"), notes], className="dropdown aside sureness"
    )


def _chip(change: Change) -> Component:
    removes = attributes(data_removes=" ".join(change.keys))
    return html.Button(id=_chip_id(change), className="chip", title="Remove this", **removes)


def _chip_id(change: Change) -> str:
    return f"chip-{change.keys[0]}"


def _tile(name: str) -> Component:
    parts = [
        html.Span(id=f"tile-{name}-label"),
        html.Strong(id=f"tile-{name}"),
        html.Span(id=f"tile-{name}-note", className="at-rest" if name == "yours" else ""),
    ]
    return html.Div(parts, className=f"tile {name}")


def show_answer(
    headline: str, chips: Sequence[Change], tiles: Sequence[Tile], goal: str
) -> Updates:
    """The part that follows a drag."""
    updates = show_text("verdict-today", headline) | show_text("goal-status", goal)
    for chip in chips:
        updates |= show_text(_chip_id(chip), chip.words)
    for name, tile in _by_name(tiles).items():
        updates |= show_text(f"tile-{name}-label", tile.label) | show_text(
            f"tile-{name}", tile.value
        )
    return updates


def show_ranges(tiles: Sequence[Tile]) -> Updates:
    return {f"tile-{name}-note": {"children": tile.note} for name, tile in _by_name(tiles).items()}


def _by_name(tiles: Sequence[Tile]) -> dict[str, Tile]:
    return dict.fromkeys(_TILES, Tile("", "")) | dict(zip(_TILES, tiles, strict=False))


def sureness_parts(sections: Mapping[str, Sequence[Any]]) -> list[Component]:
    return [part for title, lines in sections.items() for part in (html.H2(title), bullets(lines))]


def screen(
    answer: Component,
    tools: Sequence[Component],
    charts: Mapping[str, Component],
    controls: Sequence[Component | None],
    below: Sequence[Component],
) -> Component:
    """A page's screen. On a phone the named `charts` take turns, above the controls."""
    switches = [
        html.Button(name, **attributes(data_shows=at, aria_pressed=str(at == 0).lower()))
        for at, name in enumerate(charts)
    ]
    switch = html.Div(switches, className="switch", role="group", **attributes(aria_label="Chart"))
    sidebar = html.Section(
        list(controls), className="controls", **attributes(aria_label="Scenario")
    )
    return html.Div(
        [
            answer,
            html.Div(list(tools), className="page-tools"),
            html.Div(
                [html.Div([switch, *charts.values()], className="shown"), sidebar],
                className="stage",
            ),
            html.Div(list(below), className="charts"),
        ],
        className="ahead",
    )
