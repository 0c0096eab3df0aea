"""A deck, one scenario at a time, in type that the back of a room can read."""

from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.figures.theme import enlarged
from segdash.scenarios.deck import Deck
from segdash.web.components import content
from segdash.web.pages import Page, Visit
from segdash.web.pages.presentation.deck_entries import COMPARE, SLIDES, empty, open_entry

_LARGER = 1.35


def layout(visit: Visit[Deck]) -> Component:
    deck = visit.scenario
    if not deck.entries:
        return empty(visit)
    words, charts, footnote = _slide(visit)

    def button(label: str, **data: object) -> Component:
        return html.Button(label, className="button", **content.attributes(**data))

    steps = [
        button("← Back", data_steps=-1),
        content.following("slide-count", f"{deck.slide} of {len(deck.entries)}"),
        button("Next →", data_steps=1),
        button("Full screen", data_fills_screen=""),
        html.A(
            "Leave", href=visit.link(COMPARE, deck.updated(slide=1)), id="leave", className="button"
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


def _slide(visit: Visit[Deck]) -> tuple[list[Any], Component | None, list[Component]]:
    """Its words, its charts and its footnote."""
    entry = visit.scenario.entries[visit.scenario.slide - 1]
    opened = open_entry(visit, entry)
    if isinstance(opened, str):
        return [html.H1(entry.name or "Untitled"), html.P(opened)], None, []
    charts = [
        content.chart(
            f"slide-{place}",
            chart.title,
            enlarged(chart.figures[0], _LARGER),
            caption=chart.caption,
        )
        for place, chart in enumerate(opened.charts[:2], start=1)
    ]
    tables = [
        content.card(table.title, content.table(*table.plain(rows=6)))
        for table in ([] if charts else opened.summary.tables[:1])
    ]
    footnote = [content.origins(opened.summary.origins), html.A("Explore it", href=opened.link)]
    return (
        [html.H1(opened.name), *opened.finding(), opened.changes()],
        html.Div([*charts, *tables], **opened.source),
        footnote,
    )


PAGE = Page(
    path=SLIDES,
    title="Slides",
    order=-1,
    scenario=Deck,
    layout=layout,
    heavy=True,
)
