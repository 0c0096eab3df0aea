"""A district's plan, built around its map."""

from collections.abc import Mapping

from dash import html
from dash.development.base_component import Component

from segdash.figures.plans import map_title, paths_figure, plan_map
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.workbench import LETTERS, Workbench
from segdash.web.components import content
from segdash.web.pages import Page, Updates, Visit
from segdash.web.pages.district.district_map import landmarks
from segdash.web.pages.district.tables import school_scenario
from segdash.web.pages.plans import redraw, routes, school_table, scorecard_card, takeaways
from segdash.web.pages.plans.brief import download, summary
from segdash.web.pages.plans.panel import panel, school_card
from segdash.web.pages.plans.sidebar import PATH, click_button, plan_choices, view_pickers
from segdash.web.pages.schools.shared_controls import year_menu
from segdash.wording.plans import verdict

_LEGEND = {"closed": "Closes", "new": "New", "paired": "Paired", "flow": "Where most students go"}


def layout(visit: Visit[Workbench]) -> Component:
    outcome = evaluate_plan(visit.dataset, visit.scenario)
    schools, placed = school_table.card(visit), outcome.roster.units.placed.any()
    legend = [html.Span(label, className=name) for name, label in _LEGEND.items()]
    tools = content.streets_button(visit)
    places = content.chart("map", caption=legend, picks="school", shape="map", tools=tools)
    card = html.Div(
        id="school-card", role="region", tabIndex=-1, **content.attributes(aria_label="School")
    )
    bar = content.following("redraw", redraw.bar(visit.scenario, outcome))
    parts = [
        _toolbar(visit, outcome),
        panel(visit, outcome),
        html.Div([card, places if placed else schools, bar], className="middle"),
        scorecard_card.card(visit),
        schools if placed else None,
        content.chart("trajectory") if outcome.district.has_index else None,
        takeaways.card(visit),
    ]
    return html.Div(parts, className="bench")


def _toolbar(visit: Visit[Workbench], outcome: PlanOutcome) -> Component:
    bench = visit.scenario.updated(form=None, redraw=None)
    tabs = [click_button(f"Plan {letter}", plan=letter) for letter in LETTERS]
    setattr(tabs[LETTERS.index(bench.editing)], "aria-current", "true")
    compare = html.A("Compare plans", href=visit.link(f"{PATH}/compare", bench))
    parts = [
        *view_pickers(outcome),
        # A year that the plan cannot start from is refused in place, so that the plan stays.
        year_menu(outcome.district.market.file, outcome.district.year),
        content.following("plan", [*tabs, compare]),
        html.A("Board brief", href="#takeaways", id="to-board", className="button"),
    ]
    return html.Div(parts, className="toolbar")


def live(visit: Visit[Workbench]) -> Updates:
    card = school_card(visit, evaluate_plan(visit.dataset, visit.scenario))
    return scorecard_card.live(visit) | content.show_text("school-card", card)


def settled(visit: Visit[Workbench]) -> Updates:
    bench, outcome = visit.scenario, evaluate_plan(visit.dataset, visit.scenario)
    name, updates = f"Plan {bench.editing}", scorecard_card.settled(visit)
    if outcome.district.has_index:
        title = verdict.path_finding(name, outcome)
        updates |= content.show_chart("trajectory", title, paths_figure({name: outcome}))
    if outcome.roster.units.placed.any():
        drawn = plan_map(outcome, bench.redraw or bench.school, landmarks(outcome.district))
        updates |= content.show_chart("map", map_title(name, outcome), drawn)
    return updates


def leads(visit: Visit[Workbench]) -> Mapping[str, Mapping[str, str]]:
    """The menu stays in this district, so that its plans are there on the way back."""
    bench, outcome = visit.scenario, evaluate_plan(visit.dataset, visit.scenario)
    today = outcome.baseline.roster.units
    first = today.ids[int(outcome.timetable.busy[: len(today)].argmax())]
    unit = bench.school if bench.school and bench.school in today.positions else first
    return {
        "/district": outcome.district.scenario.query(),
        "/schools": school_scenario(outcome.district, unit).query(),
    }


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
