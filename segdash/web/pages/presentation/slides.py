"""A deck, one scenario at a time, in type that the back of a room can read."""

from dataclasses import replace
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.figures.theme import enlarged
from segdash.scenarios.deck import Deck
from segdash.web.components import content
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.presentation.deck_entries import (
    COMPARE,
    SLIDES,
    Opened,
    changes_list,
    empty,
    open_entry,
    tiles_list,
    warnings,
)
from segdash.web.summary import Change

_LARGER = 1.3
_ROWS, _MOST_CHANGES = 6, 4
# A longer caption is a paragraph, which no one reads from the back of a room.
_LONGEST_CAPTION = 190


def layout(request: PageRequest[Deck]) -> Component:
    deck = request.scenario
    if not deck.entries:
        return empty(request)
    words, charts, footnote = _slide(request)

    def button(label: str, **data: object) -> Component:
        return html.Button(label, className="button", **content.attributes(**data))

    steps = [
        button("← Back", data_steps=-1),
        content.following("slide-count", f"{deck.slide} of {len(deck.entries)}"),
        button("Next →", data_steps=1),
        button("Full screen", data_fills_screen=""),
        html.A(
            "Leave",
            href=request.link(COMPARE, deck.updated(slide=1)),
            id="leave",
            className="button",
        ),
    ]
    foot = [
        content.following("slide-basis", footnote),
        html.Nav(steps, className="actions", **content.attributes(aria_label="Slides")),
    ]
    return html.Div(
        [
            html.Div(content.following("slide", words), **content.attributes(aria_live="polite")),
            content.following("slide-charts", charts, "settles"),
            html.Div(foot, className="bar"),
        ],
        className="slides",
    )


def _slide(request: PageRequest[Deck]) -> tuple[list[Any], Component | None, list[Component]]:
    """A slide's words, charts and footnote."""
    entry = request.scenario.entries[request.scenario.slide - 1]
    opened = open_entry(request, entry)
    if isinstance(opened, str):
        return [html.H1(entry.name or "Untitled"), html.P(opened)], None, []
    charts = [
        content.chart(
            f"slide-{place}",
            chart.title,
            enlarged(chart.figure, _LARGER),
            caption=chart.caption if len(chart.caption) <= _LONGEST_CAPTION else None,
            shape="square" if chart.is_square else "",
        )
        for place, chart in enumerate(opened.charts[:2], start=1)
    ]
    tables = [
        content.card(table.title, content.table_of(replace(table, rows=table.rows[:_ROWS])))
        for table in ([] if charts else opened.summary.tables[:1])
    ]
    footnote = [content.origins(opened.summary.origins), html.A("Explore it", href=opened.link)]
    return _words(opened), html.Div([*charts, *tables], **opened.source), footnote


def _words(opened: Opened) -> list[Any]:
    found = opened.summary
    changes = list(found.changes)
    if len(changes) > _MOST_CHANGES:
        changes[_MOST_CHANGES - 1 :] = [Change(f"{len(changes) - _MOST_CHANGES + 1} more changes")]
    # Some headlines say "here", so the line over one that names no place names it.
    place = opened.place if changes else opened.usual_name
    over = opened.name or ("" if opened.place in found.headline else place)
    beside = [
        *([changes_list(changes)] if changes else []),
        *warnings(opened.remarks, found.caution),
    ]
    return [
        html.P(over, className="named") if over else None,
        html.H1(found.headline, className="says"),
        tiles_list(found.tiles) if found.tiles else None,
        html.Div(beside) if beside else None,
    ]


PAGE = Page(
    path=SLIDES,
    title="Slides",
    order=-1,
    scenario=Deck,
    layout=layout,
    heavy=True,
)
