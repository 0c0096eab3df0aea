"""A district's plan, built around its map."""

from dash import html
from dash.development.base_component import Component

from segdash.figures.plans import map_title, paths_figure, plan_map
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.workbench import LETTERS, Workbench
from segdash.web.components import content
from segdash.web.pages import Page, PageRequest, Updates
from segdash.web.pages.district.district_map import landmarks
from segdash.web.pages.plans import redraw, routes, school_table, scorecard_card, takeaways
from segdash.web.pages.plans.brief import download, summary
from segdash.web.pages.plans.panel import panel, school_card
from segdash.web.pages.plans.sidebar import PATH, click_button, leads, plan_choices, view_pickers
from segdash.web.pages.schools.shared_controls import year_menu
from segdash.wording.plans import verdict

_LEGEND = {"closed": "Closes", "new": "New", "paired": "Paired", "flow": "Where most students go"}


def layout(request: PageRequest[Workbench]) -> Component:
    outcome = evaluate_plan(request.dataset, request.scenario)
    schools, placed = school_table.card(request), outcome.roster.units.placed.any()
    legend = [html.Span(label, className=name) for name, label in _LEGEND.items()]
    tools = content.streets_button(request)
    places = content.chart("map", caption=legend, picks="school", shape="map", tools=tools)
    card = html.Div(
        id="school-card", role="region", tabIndex=-1, **content.attributes(aria_label="School")
    )
    bar = content.following("redraw", redraw.bar(request.scenario, outcome))
    parts = [
        _toolbar(request, outcome),
        panel(request, outcome),
        html.Div([card, places if placed else schools, bar], className="middle"),
        scorecard_card.card(request),
        schools if placed else None,
        content.chart("trajectory") if outcome.district.has_index else None,
        takeaways.card(request),
    ]
    return html.Div(parts, className="bench")


def _toolbar(request: PageRequest[Workbench], outcome: PlanOutcome) -> Component:
    bench = request.scenario.updated(form=None, redraw=None)
    tabs = [click_button(f"Plan {letter}", plan=letter) for letter in LETTERS]
    setattr(tabs[LETTERS.index(bench.editing)], "aria-current", "true")
    compare = html.A("Compare plans", href=request.link(f"{PATH}/compare", bench))
    parts = [
        *view_pickers(outcome),
        # A year that the plan cannot start from is refused in place, so that the plan stays.
        year_menu(outcome.district.market.file, outcome.district.year),
        content.following("plan", [*tabs, compare]),
        html.A("Board brief", href="#takeaways", id="to-board", className="button"),
    ]
    return html.Div(parts, className="toolbar")


def live(request: PageRequest[Workbench]) -> Updates:
    card = school_card(request, evaluate_plan(request.dataset, request.scenario))
    return scorecard_card.live(request) | content.show_text("school-card", card)


def settled(request: PageRequest[Workbench]) -> Updates:
    bench, outcome = request.scenario, evaluate_plan(request.dataset, request.scenario)
    name, updates = f"Plan {bench.editing}", scorecard_card.settled(request)
    if outcome.district.has_index:
        title = verdict.paths_finding({name: outcome})
        updates |= content.show_chart("trajectory", title, paths_figure({name: outcome}))
    if outcome.roster.units.placed.any():
        drawn = plan_map(outcome, bench.redraw or bench.school, landmarks(outcome.district))
        updates |= content.show_chart("map", map_title(name, outcome), drawn)
    return updates


PAGE = Page(
    path=PATH,
    title="Plans",
    tab="Build a plan",
    order=30,
    section="Plans",
    family="plans",
    needs=("schools",),
    scenario=Workbench,
    layout=layout,
    summary=summary,
    live=live,
    settled=settled,
    choices=plan_choices,
    download=download,
    leads=leads,
    callbacks=routes.add_routes,
)
