"""The way into the Research section: each study's question, and whether these data can feed it."""

from collections.abc import Mapping
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.demo import DEMO_NAME
from segdash.scenarios.links import Linked
from segdash.web.components import content
from segdash.web.components.menus import lack_words, pages_of, study_of
from segdash.web.pages import Page, PageRequest
from segdash.wording.places import place_name

_STUDIES = {
    "/city": (
        "Can a school tip toward one group?",
        "Whether a small change in a school’s mix feeds on itself, as families respond to it.",
        "Caetano and Maheshri, 2012",
    ),
    "/neighborhoods/metros": (
        "When does a neighborhood tip?",
        "How a tract’s tipping point depends on the other places where its families could live.",
        "Blair, 2016",
    ),
    "/city/sorting": (
        "What keeps a city segregated?",
        "How much is due to households’ responses to their neighbors, and how much to the places "
        "themselves and the cost of moving.",
        "Caetano and Maheshri, 2019",
    ),
    "/charters": (
        "What do charter schools change?",
        "Where charters open, which students they draw, and what other rules would do.",
        "Ferreyra and Kosenok, 2015",
    ),
    "/moves": (
        "Did families move differently after a policy changed?",
        "Which attendance zones families chose when they moved, before the change and after it.",
        "A study of Charlotte-Mecklenburg’s schools",
    ),
    "/schools/backtest": (
        "How well does it predict?",
        "We hide the latest years, project them, and compare the result with what happened.",
        "A test of segdash’s own projections",
    ),
}
"""By the page that opens it: a study's question, what it looks at, and its source."""
_OF_A_SCHOOL = ("/estimates", "/city", "/schools/three-groups", "/schools/backtest")


class Arrival(Linked):
    """`unit` is the school from which the reader came, so that the studies stay in its market."""

    unit: str | None = None


def leads(request: PageRequest[Arrival]) -> Mapping[str, Mapping[str, str]]:
    unit = request.scenario.unit
    return {path: {"unit": unit} for path in _OF_A_SCHOOL} if unit else {}


def layout(request: PageRequest[Arrival]) -> Component:
    text = (
        "Five papers each ask one question, which segdash puts to the data of "
        f"{place_name(request.dataset)}. The last card tests the projections."
    )
    cards = [_card(request, page) for page in pages_of("Research")[1:] if not page.under]
    return content.article(
        content.lede(request, "The evidence behind the other pages", text),
        html.Div(cards, id="studies", className="questions"),
    )


def _card(request: PageRequest[Arrival], first: Page[Any]) -> Component:
    """The question opens the first of the study's pages that these data can feed."""
    question, about, source = _STUDIES.get(first.path, (first.title, "", ""))
    links = {
        page.tab or page.title: request.link(page.path, **leads(request).get(page.path, {}))
        for page in study_of(first)
        if not page.lacks(request.dataset)
    }
    heading: Component | str = question
    if links:
        heading = html.A(question, href=next(iter(links.values())))
        foot = html.Div([html.A(name, href=to) for name, to in links.items()], className="pages")
    else:
        demo = request.site.link(first.path, dataset=DEMO_NAME)
        offers: list[Component | str] = [html.A("See it in the demo city", href=demo)]
        if request.site.may_write:
            offers += [", or ", html.A("load more data", href=request.link("/data"))]
        lack = f"{lack_words(first, request)}, which these data lack. "
        foot = html.Div([lack, *offers, "."], className="caption")
    parts = [html.H2(heading), html.Div(source, className="caption"), html.P(about), foot]
    return html.Div(parts, className="card question")


PAGE = Page(
    path="/research",
    title="Research",
    tab="← All research",
    order=40,
    section="Research",
    scenario=Arrival,
    layout=layout,
    leads=leads,
)
