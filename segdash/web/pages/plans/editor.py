"""A district's plans, built by clicks and scored side by side."""

from collections.abc import Mapping

import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.figures.plans import paths_figure, plan_map
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content
from segdash.web.pages import Page, Updates, Visit
from segdash.web.pages.district.district_map import landmarks
from segdash.web.pages.district.tables import school_scenario
from segdash.web.pages.plans import tables
from segdash.web.pages.plans.brief import download, summary
from segdash.web.pages.plans.comparison import acting, elsewhere
from segdash.web.pages.plans.sidebar import PATH, plan_choices, sidebar
from segdash.web.summary import Chart, Summary
from segdash.wording.districts.terms import district_title
from segdash.wording.names import group_names
from segdash.wording.plans import verdict

_KEY = (
    "Gray schools close. Arrows lead to those that take 5% of their students or more, and bold "
    "ones 25%. A blue line joins a pair."
)
_HINT = "Click a school on the map or in the list to close or pair it."


def layout(visit: Visit[Workbench]) -> Component:
    outcome = evaluate_plan(visit.dataset, visit.scenario)
    schools = tables.school_list(visit, outcome)
    places = content.chart(
        "map", caption=_KEY, picks="pick", shape="map", tools=content.streets_button(visit)
    )
    placed = outcome.roster.units.placed.any()
    parts = [
        places if placed else schools,
        tables.scorecard_card(visit),
        *[schools] * bool(placed),
        *[content.chart("trajectory")] * outcome.district.has_index,
        tables.actions_card(visit),
        tables.transfers_card(acting(visit)),
        tables.affected_card(acting(visit)),
    ]
    return html.Div(content.explorer(sidebar(visit, outcome), parts), className="plans")


def _sentences(visit: Visit[Workbench], plans: Mapping[str, PlanOutcome]) -> tuple[str, str]:
    name, outcome = next(iter(plans.items()))
    place = district_title(visit.dataset, outcome.district)
    if len(plans) > 1 and (several := verdict.comparison(place, plans)):
        return several, verdict.burdens(plans)
    return verdict.verdict(place, name.replace("Plan", "plan"), outcome)


def _finding(visit: Visit[Workbench], plans: Mapping[str, PlanOutcome]) -> Summary:
    """All but the maps and the tables."""
    first = next(iter(plans.values()))
    origins = ["Years ahead simulated"]
    if pd.isna(first.roster.stated_capacity).any():
        origins.insert(0, "Capacity assumed")
    if any(each.timetable.guessed for each in plans.values()):
        origins.insert(0, "Receivers’ rule borrowed")
    notes = [*verdict.notes(plans), verdict.THE_LAW]
    if aside := [name for name, words in elsewhere(visit).items() if words]:
        notes.insert(0, verdict.set_aside(aside))
    return Summary(
        *_sentences(visit, plans),
        caution=content.cautions_among(notes),
        charts=[_paths(plans)] if first.district.has_index else [],
        origins=origins,
        assumptions=notes,
    )


def live(visit: Visit[Workbench]) -> Updates:
    plans = acting(visit)
    headline, detail = _sentences(visit, plans)
    if next(iter(plans.values())).plan.is_empty:
        detail = _HINT
    card = content.table_of(tables.score_table(visit, ahead=False))
    return content.show_verdict(headline, detail) | content.show_text("scores", card)


def settled(visit: Visit[Workbench]) -> Updates:
    bench, outcome = visit.scenario, evaluate_plan(visit.dataset, visit.scenario)
    found = _finding(visit, acting(visit))
    charts = list(found.charts)
    if outcome.roster.units.placed.any():
        charts.append(_map(f"Plan {bench.editing}", outcome, bench.held))
    updates = content.show_notes(content.badges(visit, *found.origins), found.assumptions)
    updates |= content.show_text("scores", content.table_of(tables.score_table(visit)))
    for chart in charts:
        updates |= content.show_chart(chart.name, chart.title, chart.figure)
    return updates


def _paths(plans: Mapping[str, PlanOutcome]) -> Chart:
    name, outcome = next(iter(plans.items()))
    one = verdict.path_finding(name.replace("Plan", "plan"), outcome)
    title = verdict.paths_finding(plans) if len(plans) > 1 else one
    return Chart("trajectory", title, paths_figure(plans))


def _map(name: str, outcome: PlanOutcome, held: str | None = None) -> Chart:
    group = group_names(outcome.district.panel)[1]
    drawn = plan_map(outcome, held, landmarks(outcome.district))
    return Chart("map", f"{name}: each school’s {group} share on the first day", drawn, _KEY)


def leads(visit: Visit[Workbench]) -> Mapping[str, Mapping[str, str]]:
    """The menu stays in this district, so that its plans are there on the way back."""
    bench, outcome = visit.scenario, evaluate_plan(visit.dataset, visit.scenario)
    unit = bench.school or outcome.roster.units.ids[int(outcome.timetable.busy.argmax())]
    return {
        "/district": outcome.district.scenario.query(),
        "/schools": school_scenario(outcome.district, unit).query(),
    }


PAGE = Page(
    path=PATH,
    title="Plans",
    tab="Build and compare",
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
)
