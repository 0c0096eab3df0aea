"""The way into the Research section: each study's question, and whether these data can feed it."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from segdash.demo import DEMO_NAME
from segdash.scenarios.links import Linked
from segdash.web.components import content
from segdash.web.components.menus import lack_words
from segdash.web.pages import Page, PageRequest, all_pages
from segdash.wording.places import place_name

_STUDIES = {
    "/estimates": (
        "Do families respond to a school’s mix?",
        "How far apart the two groups’ responses are, by the schools’ own history and by the 2012 "
        "paper’s method.",
    ),
    "/city": (
        "How many schools could tip?",
        "Every school’s tipping point, if it has one, and where it would settle.",
    ),
    "/schools/three-groups": (
        "What if Black and Hispanic students are counted apart?",
        "One school’s course with three groups in place of two.",
    ),
    "/city/sorting": (
        "What keeps a city segregated?",
        "Responses to race, against amenities and the cost of moving.",
    ),
    "/charters": (
        "What do charter schools change?",
        "Where they open, whose students they take, and what other rules would do.",
    ),
    "/moves": (
        "Did families move differently after a policy changed?",
        "Their choice of attendance zone, before and after.",
    ),
    "/schools/backtest": (
        "Can the schools’ projections be trusted?",
        "We hide the last years, project them, and compare with what happened.",
    ),
    "/neighborhoods/backtest": (
        "Can the tracts’ projections be trusted?",
        "The same test, on the last census.",
    ),
}
_OF_A_SCHOOL = ("/estimates", "/city", "/schools/three-groups", "/schools/backtest")


class Arrival(Linked):
    """`unit` is the school from which the reader came, so that the studies stay in its market."""

    unit: str | None = None


def leads(request: PageRequest[Arrival]) -> Mapping[str, Mapping[str, str]]:
    unit = request.scenario.unit
    return {path: {"unit": unit} for path in _OF_A_SCHOOL} if unit else {}


def layout(request: PageRequest[Arrival]) -> Component:
    text = (
        f"Each study puts one question to the data of {place_name(request.dataset)}. It opens with "
        "its answer, and keeps its tables below."
    )
    cards = [_card(request, path, *words) for path, words in _STUDIES.items()]
    return content.article(
        content.lede(request, "The evidence behind the other pages", text),
        html.Div(cards, className="questions"),
    )


def _card(request: PageRequest[Arrival], path: str, question: str, about: str) -> Component:
    heading: Component | str = html.A(
        question, href=request.link(path, **leads(request).get(path, {}))
    )
    foot = None
    if lack := lack_words(all_pages()[path], request):
        demo = html.A("See it in the demo city", href=request.site.link(path, dataset=DEMO_NAME))
        heading, foot = question, content.caption([f"{lack}, which these data lack. ", demo])
    return html.Div([html.H2(heading), html.P(about), foot], className="card question")


PAGE = Page(
    path="/research",
    title="Research",
    tab="Overview",
    order=40,
    section="Research",
    scenario=Arrival,
    layout=layout,
    leads=leads,
)
