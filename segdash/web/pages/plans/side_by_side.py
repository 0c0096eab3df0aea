"""A district's plans side by side, on one screen of a projector."""

from dataclasses import replace

from dash import html
from dash.development.base_component import Component

from segdash.figures.plans import paths_figure
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.plans import takeaways
from segdash.web.pages.plans.comparison import (
    acting,
    burden_table,
    motions,
    scores_of,
    travel_table,
)
from segdash.web.pages.plans.scorecard_card import own_words
from segdash.web.pages.plans.sidebar import leads
from segdash.wording.districts.terms import district_title
from segdash.wording.plans import verdict
from segdash.wording.plans.notes import THE_LAW, plan_notes


def layout(request: PageRequest[Workbench]) -> Component:
    plans, bench = acting(request), request.scenario
    first = next(iter(plans.values()))
    place = district_title(request.dataset, first.district)
    if first.plan.is_empty:
        back = html.A("Build a plan", href=request.link("/plans", bench), className="button")
        text = "Build one as Plan A, and another as Plan B. They will stand side by side here."
        heading = f"There are no plans to compare yet for {verdict.schools_of(place, first)}."
        return content.article(content.lede(request, heading, text), html.P(back))
    said = motions(request)
    doing = [
        html.P([html.A(name, href=request.link("/plans", bench, plan=name[-1])), " ", said[name]])
        for name in plans
    ]
    notes = [*plan_notes(plans), THE_LAW]
    headline, detail = verdict.verdict_on(place, plans)
    sentences = [*own_words(bench), html.H1(headline), html.P(detail)]
    sentences.append(html.P(content.cautions_among(notes), className="cautions"))
    badges = content.badges(request, *([place] if len(plans) == 1 else []))
    scores = scores_of(plans)
    scores = replace(scores, footnote=f"{verdict.scores_meaning(first)} {scores.footnote}".strip())
    motions_card = content.card("What each plan does", *doing, shape="doing")
    parts = [
        html.Div([*sentences, html.Div(badges, className="badges")], id="verdict"),
        content.table_card(scores),
        html.Div([content.table_card(burden_table(plans)), motions_card], className="stack"),
    ]
    if first.catchment:
        parts.append(content.table_card(travel_table(plans), "travel"))
    if first.district.has_index:
        parts.append(content.chart("trajectory", verdict.paths_finding(plans), paths_figure(plans)))
    sure = html.Details(
        [html.Summary("How sure is this?"), content.bullets(notes)], className="card"
    )
    return html.Div([*parts, sure, takeaways.card(request)], className="side-by-side")


PAGE = Page(
    path="/plans/compare",
    title="Compare plans",
    order=30.5,
    section="Plans",
    family="plans",
    needs=("schools",),
    scenario=Workbench,
    layout=layout,
    leads=leads,
)
