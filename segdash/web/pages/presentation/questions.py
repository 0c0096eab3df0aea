"""Ready questions, answered from the loaded data by the pages that they open."""

from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from dash import html
from dash.development.base_component import Component

from segdash.errors import InputError, SegdashError
from segdash.panels import Dataset
from segdash.scenarios.deck import MOST_SLIDES, Deck, Entry
from segdash.slow_work import in_turn
from segdash.web.components import content
from segdash.web.pages import Page, PageRequest, all_pages
from segdash.web.pages.presentation.deck_entries import SLIDES
from segdash.web.sharing.routes import add_routes
from segdash.web.sharing.views import summary_of
from segdash.web.site import Site
from segdash.wording.places import place_name
from segdash.wording.questions import Asker, Question, ready_questions


class _Answer(NamedTuple):
    question: Question
    headline: str
    detail: str
    origins: list[str]


def layout(request: PageRequest[Asker]) -> Component:
    ready = ready_questions(request.dataset, request.scenario)
    subjects = {
        subject: answers
        for subject, questions in ready.items()
        if (answers := _answers(request, questions))
    }
    if not subjects:
        raise InputError(f"{request.dataset.title} can answer none of the ready questions.")
    text = (
        f"Each answer is computed from the data of {place_name(request.dataset)}. Open one to see "
        "how sure it is, and to change it. For questions about your own school or tract, search "
        "for it first, and then come back."
    )
    tour = html.Button(
        "Take the two-minute tour", className="button primary", **content.attributes(data_tour="")
    )
    parts = [
        content.lede(request, "Start with a question", text),
        html.Div(tour, className="actions"),
        *(_subject(request, subject, answers) for subject, answers in subjects.items()),
    ]
    return content.article(*parts)


def _answers(request: PageRequest[Asker], questions: list[Question]) -> list[_Answer]:
    answers = []
    for question in in_turn(questions, "Answering the questions"):
        with suppress(SegdashError):
            answers.append(_answer(request.site, request.dataset, question))
    return answers


@lru_cache(maxsize=64)
def _answer(site: Site, dataset: Dataset, question: Question) -> _Answer:
    page = all_pages()[question.path]
    request = page.visit(site, question.scenario.query() | {"dataset": dataset.name})
    summary = summary_of(page, request)
    if page.live and not summary.charts:
        raise InputError("This page is waiting for an estimate.")
    # An article's paragraph is about its method. A curve's title says whether a place can tip.
    said = [summary.detail] if page.live else []
    said += [f"{chart.title}." for chart in summary.charts if chart.name == "curve"]
    detail = " ".join(filter(None, [*said, question.remark]))
    origins = content.origin_labels(request, summary.origins)
    return _Answer(question._replace(scenario=request.scenario), summary.headline, detail, origins)


def _entry(question: Question) -> Entry:
    return Entry(question.text, f"{question.path}?{question.scenario.query_string}")


def _subject(request: PageRequest[Asker], subject: str, answers: list[_Answer]) -> Component:
    deck = Deck.of([_entry(answer.question) for answer in answers[:MOST_SLIDES]])
    slides = html.A("Present these", href=request.link(SLIDES, deck), className="button")
    return html.Section(
        [
            html.Div([html.H2(subject), slides], className="bar"),
            html.Div([_card(request, answer) for answer in answers], className="questions"),
        ],
        className="stack",
    )


def _card(request: PageRequest[Asker], answer: _Answer) -> Component:
    text, path, scenario, _ = answer.question
    saves = content.attributes(data_saves=_entry(answer.question).address, data_name=text)
    brief = request.link(f"/_brief{path}", scenario, question=text)
    foot = [
        content.origins(answer.origins),
        html.A("Brief", href=brief, download="", className="quiet"),
        html.Button("Save", className="quiet", **saves),
    ]
    return html.Div(
        [
            html.H3(html.A(text, href=request.link(path, scenario))),
            html.P([answer.headline, " ", html.Span(answer.detail, className="chance")]),
            html.Div(foot, className="foot"),
        ],
        className="card question",
    )


PAGE = Page(
    path="/present",
    title="Present",
    tab="Ready questions",
    order=65,
    scenario=Asker,
    layout=layout,
    callbacks=add_routes,
    section="Present",
    heavy=True,
)
