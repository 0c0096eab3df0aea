"""Up to four scenarios side by side, on the same axes."""

from collections import defaultdict
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.figures.theme import Figure
from segdash.scenarios.deck import MOST_COMPARED, Deck
from segdash.web.components import content
from segdash.web.pages import Page, Visit
from segdash.web.pages.presentation.deck_entries import (
    COMPARE,
    SAVED,
    SLIDES,
    Opened,
    empty,
    open_entry,
)
from segdash.wording.numbers import counted

_AXES = ("xaxis", "yaxis")


def layout(visit: Visit[Deck]) -> Component:
    entries = visit.scenario.entries
    if not entries:
        return empty(visit)
    shown = entries[:MOST_COMPARED]
    opened = [open_entry(visit, entry) for entry in shown]
    ranges = _common_ranges([each for each in opened if isinstance(each, Opened)])
    columns = [
        _column(place, each, ranges)
        if isinstance(each, Opened)
        else content.card(entry.name or f"Scenario {place}", html.P(each, className="remark"))
        for place, (entry, each) in enumerate(zip(shown, opened, strict=True), start=1)
    ]
    heading = f"{counted(len(shown), 'scenario')} side by side"
    more = f", the first of {len(entries)}" if len(entries) > len(shown) else ""
    actions = [
        html.A("Present", href=visit.link(SLIDES, visit.scenario), className="button primary"),
        html.Button("Save these", className="button", **content.attributes(data_saves_deck="")),
        html.A("Saved scenarios", href=visit.link(SAVED), className="button"),
    ]
    top = [html.H1(heading + more), html.Div(actions, className="actions")]
    parts = [html.Div(top, className="bar"), html.Div(columns, className="compared")]
    return content.article(content.following("comparison", parts, "stack"))


def _column(place: int, opened: Opened, ranges: dict[Any, list[float]]) -> Component:
    charts = [
        content.chart(
            f"{chart.name}-{place}",
            chart.title,
            _on_ranges(chart.name, chart.figures[0], ranges),
            caption=chart.caption,
        )
        for chart in opened.charts
    ]
    heading = html.H2(html.A(opened.name, href=opened.link))
    notes = [html.Summary("What it rests on"), content.bullets(opened.summary.notes)]
    return html.Section(
        [
            html.Div([heading, opened.changes()]),
            html.Div(opened.finding(), className="finding"),
            *charts,
            html.Div(
                [
                    content.origins(opened.summary.origins),
                    html.Details(notes) if opened.summary.notes else None,
                ],
                className="basis",
            ),
        ],
        className="card column",
        **opened.source,
    )


def _kind(name: str, drawn: Figure, axis: str) -> tuple[str, str, str]:
    """Axes are alike if they are of the same chart and measure the same thing."""
    return name, axis, drawn["layout"].get(axis, {}).get("title", {}).get("text", "")


def _common_ranges(scenarios: list[Opened]) -> dict[Any, list[float]]:
    ends: dict[Any, list[float]] = defaultdict(list)
    for chart in (chart for each in scenarios for chart in each.charts):
        for axis in _AXES:
            drawn = chart.figures[0]
            ends[_kind(chart.name, drawn, axis)] += drawn["layout"].get(axis, {}).get("range", [])
    return {kind: [min(each), max(each)] for kind, each in ends.items() if each}


def _on_ranges(name: str, drawn: Figure, ranges: dict[Any, list[float]]) -> Figure:
    shared = {
        axis: drawn["layout"][axis] | {"range": ranges[_kind(name, drawn, axis)]}
        for axis in _AXES
        if "range" in drawn["layout"].get(axis, {})
    }
    return drawn | {"layout": drawn["layout"] | shared}


PAGE = Page(
    path=COMPARE,
    title="Comparison",
    order=-1,
    scenario=Deck,
    layout=layout,
    heavy=True,
)
