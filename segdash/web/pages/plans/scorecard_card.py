"""The score of the plan in hand: its headline, its measures and who bears it."""

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.burden import Burden, most_burdened
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content
from segdash.web.pages import PageRequest, Updates
from segdash.web.pages.plans import track_record
from segdash.web.pages.plans.comparison import elsewhere, scores_of, travel_table
from segdash.wording.districts.terms import district_title
from segdash.wording.numbers import percent
from segdash.wording.plans import verdict
from segdash.wording.plans.groups import group_label
from segdash.wording.plans.notes import THE_LAW, plan_notes, set_aside
from segdash.wording.urgency import Caution


def card(request: PageRequest[Workbench]) -> Component:
    sentences = [html.H1(id="verdict-today"), html.P(id="verdict-change")]
    parts = [
        content.following("whose", own_words(request.scenario)),
        html.Div(sentences, id="verdict", **content.attributes(aria_live="polite")),
        html.P(id="cautions", className="cautions settles", role="status"),
        html.Div(content.badges(request), id="origins", className="badges"),
        html.Div(id="burden"),
        html.Div(id="scores"),
        html.Details([html.Summary("Miles from home, by group"), html.Div(id="travel")])
        if _in_hand(request)[1].catchment
        else None,
        track_record.panel(request),
        html.Details([html.Summary("How sure is this?"), html.Ul(id="notes", className="bullets")]),
    ]
    return html.Section(parts, id="scorecard", className="card")


def own_words(bench: Workbench) -> list[Component]:
    """The analyst's own words, for whoever is sent the link."""
    said: list[Component | str] = [html.Strong(f"{bench.question} "), bench.recommendation]
    return [html.P(said, className="own-words")] if bench.question or bench.recommendation else []


def live(request: PageRequest[Workbench]) -> Updates:
    name, outcome = _in_hand(request)
    place = district_title(request.dataset, outcome.district)
    return (
        content.show_verdict(*verdict.verdict(place, name, outcome))
        | content.show_text("scores", content.table_of(scores_of({name: outcome}, ahead=False)))
        | content.show_text("burden", who_is_moved(outcome))
    )


def settled(request: PageRequest[Workbench]) -> Updates:
    name, outcome = _in_hand(request)
    notes = [*plan_notes({name: outcome}), THE_LAW]
    if elsewhere(request)[name]:
        notes.insert(0, set_aside([name]))
    return (
        content.show_text("cautions", next((e for e in notes if isinstance(e, Caution)), ""))
        | content.show_text("notes", list(map(html.Li, notes)))
        | content.show_text("scores", content.table_parts(scores_of({name: outcome}))[1:])
        | (_travel(name, outcome) if outcome.catchment else {})
    )


def _travel(name: str, outcome: PlanOutcome) -> Updates:
    return content.show_text("travel", content.table_parts(travel_table({name: outcome}))[1:])


def _in_hand(request: PageRequest[Workbench]) -> tuple[str, PlanOutcome]:
    return f"Plan {request.scenario.editing}", evaluate_plan(request.dataset, request.scenario)


def who_is_moved(outcome: PlanOutcome) -> list[Component]:
    """Two bars for each group, or with no one moved, only that of its part of the students."""
    moves, most = outcome.first_day.moves().sum() >= 0.5, most_burdened(outcome.burden)
    rows = [
        _bars(group_label(group, outcome.burden), each, moves, group == most)
        for group, each in outcome.burden.items()
    ]
    key = [html.Span("Of those enrolled", className="enrolled")]
    if moves:
        key.append(html.Span("Of those moved", className="moved"))
    heading = html.H2("Who is moved" if moves else "Who is enrolled")
    return [html.Div([heading, html.P(key)]), html.Ul(rows)]


def _bars(label: str, burden: Burden, moves: bool, most: bool) -> Component:
    parts = {"enrolled": burden.enrolled}
    said: list[str | Component] = [percent(burden.enrolled)]
    if moves and burden.moved >= 0:
        parts["moved"] = burden.moved
        said += [" vs. ", html.B(percent(burden.moved))]
    bars = [html.I(className=name, style={"width": f"{min(parts[name], 1):.1%}"}) for name in parts]
    counts = f"{burden.students:,.0f} enrolled, {burden.students_moved:,.0f} moved"
    return html.Li(
        [html.Span(label), html.Span(bars, className="bars"), html.Span(said)],
        className="most" if most else "",
        title=counts,
    )
