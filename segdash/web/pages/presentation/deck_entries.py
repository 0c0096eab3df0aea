"""Opens the scenarios of a deck. Each is a page of this site, so none can name a file or a host."""

from dataclasses import dataclass
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.errors import SegdashError
from segdash.scenarios.deck import Deck, Entry
from segdash.scenarios.links import parse_query
from segdash.text import undirected
from segdash.web.components import content
from segdash.web.pages import Visit, all_pages
from segdash.web.sharing.summary import Chart, Summary, summarize
from segdash.web.sharing.views import view_of
from segdash.wording.credits import data_credit
from segdash.wording.links import link_remarks

SAVED, COMPARE, SLIDES = "/present/saved", "/present/compare", "/present/slides"


@dataclass(frozen=True)
class Opened:
    name: str
    link: str
    credit: str
    remarks: list[str]
    summary: Summary

    @property
    def charts(self) -> list[Chart]:
        """Up to three that are not maps, with those of the place itself before the city's."""
        charts = (chart for chart in self.summary.charts if not chart.is_map)
        return sorted(charts, key=lambda chart: chart.name not in ("exit", "curve", "path"))[:3]

    @property
    def source(self) -> dict[str, Any]:
        """Attributes by which a chart's download finds its own credit, and not the frame's."""
        return content.attributes(data_source=self.credit)

    def finding(self) -> list[Component]:
        summary = self.summary
        detail = html.Span(summary.detail, className="says")
        return [
            *(html.P(remark, className="remark") for remark in self.remarks),
            html.P(html.Strong(summary.headline, className="says")),
            html.P([detail, " ", html.Span(summary.chance, className="chance")]),
            *([html.P(summary.cautions, className="cautions")] if summary.cautions else []),
        ]

    def changes(self) -> Component | None:
        listed = "; ".join(map(str, self.summary.changes))
        return html.P(listed, className="changes") if listed else None


def open_entry(deck: Visit[Deck], entry: Entry) -> Opened | str:
    """The scenario, or why it cannot be shown. One that fails leaves the rest of a deck whole."""
    path, _, text = entry.address.partition("?")
    try:
        view, page = view_of(path), all_pages()[path]
        query = {"dataset": deck.dataset.name, "v": str(deck.scenario.v)} | parse_query(text)
        visit = page.visit(deck.site, query)
        return Opened(
            name=undirected(entry.name) or view.asks(visit),
            link=visit.link(path, visit.scenario),
            credit=data_credit(visit.dataset),
            remarks=link_remarks(page.scenario, query, visit.dataset),
            summary=summarize(page, visit),
        )
    except SegdashError as error:
        return f"This scenario cannot be shown. {error}"


def empty(visit: Visit[Deck]) -> Component:
    text = "Save some scenarios with the Share button, or from the ready questions."
    link = html.A("Saved scenarios", href=visit.link(SAVED), className="button primary")
    return content.article(
        html.Div([html.H1("This link holds no scenarios."), html.P(text)], className="lede"),
        html.Div(link),
    )
