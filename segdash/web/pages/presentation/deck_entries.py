"""Opens the scenarios of a deck. Each is a page of this site, so none can name a file or a host."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from textwrap import shorten
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.errors import SegdashError
from segdash.scenarios.deck import Deck, Entry
from segdash.scenarios.links import parse_query
from segdash.text import undirected
from segdash.web.components import content
from segdash.web.pages import PageRequest, all_pages
from segdash.web.sharing.views import summary_of, view_of
from segdash.web.summary import Change, Chart, Summary, Tile
from segdash.wording.credits import data_credit
from segdash.wording.links import link_remarks

SAVED, COMPARE, SLIDES = "/present/saved", "/present/compare", "/present/slides"
_LONGEST_CHANGE = 240


@dataclass(frozen=True)
class Opened:
    """`name` is the user's own, if there is one, and `usual_name` gives the place and changes."""

    name: str
    usual_name: str
    place: str
    path: str
    link: str
    credit: str
    remarks: list[str]
    summary: Summary

    @property
    def charts(self) -> list[Chart]:
        """Up to three. A map, or a surface in three dimensions, needs its own page to be read."""
        charts = (each for each in self.summary.charts if not each.is_map)
        flat = [each for each in charts if "scene" not in each.figure["layout"]]
        return ([each for each in flat if not each.crowded] or flat)[:3]

    @property
    def source(self) -> dict[str, Any]:
        """Attributes by which a chart's download finds its own credit, and not the frame's."""
        return content.attributes(data_source=self.credit)


def changes_list(changes: Iterable[Change]) -> Component:
    items = [html.Li(shorten(each.words, _LONGEST_CHANGE, placeholder="…")) for each in changes]
    return html.Ul(items, className="changed")


def tiles_list(tiles: Iterable[Tile]) -> Component:
    items = [
        html.Div(
            [html.Dt(each.label), html.Dd([html.Strong(each.value), " ", each.note])],
            className="yours" if each.yours else "",
        )
        for each in tiles
    ]
    return html.Dl(items, className="figures")


def warnings(remarks: Iterable[str], caution: str) -> list[Component]:
    lines: list[Component] = [html.P(remark, className="remark") for remark in remarks]
    return [*lines, html.P(caution, className="cautions")] if caution else lines


def open_entry(deck: PageRequest[Deck], entry: Entry) -> Opened | str:
    """The scenario, or why it cannot be shown. One that fails leaves the rest of a deck whole."""
    path, _, text = entry.address.partition("?")
    try:
        view, page = view_of(path), all_pages()[path]
        query = {"dataset": deck.dataset.name, "v": str(deck.scenario.v)} | parse_query(text)
        request = page.visit(deck.site, query)
        found = summary_of(page, request)
        usual_name = undirected(view.names(request, found.changes))
        return Opened(
            name=undirected(entry.name) if entry.name != usual_name else "",
            usual_name=usual_name,
            place=undirected(view.place(request)),
            path=path,
            link=request.link(path, request.scenario),
            credit=data_credit(request.dataset),
            remarks=link_remarks(page.scenario, query, request.dataset),
            summary=replace(found, origins=content.origin_labels(request, found.origins)),
        )
    except SegdashError as error:
        return f"This scenario cannot be shown. {error}"


def empty(request: PageRequest[Deck]) -> Component:
    text = "Save some scenarios with the Share button, or from the ready questions."
    link = html.A("Saved scenarios", href=request.link(SAVED), className="button primary")
    return content.article(
        html.Div([html.H1("This link holds no scenarios."), html.P(text)], className="lede"),
        html.Div(link),
    )
