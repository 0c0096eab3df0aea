"""A district's plans, built by clicks and scored side by side."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.figures.plans import plan_map
from segdash.figures.trajectory import hundredths_figure
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content
from segdash.web.pages import Page, Updates, Visit
from segdash.web.pages.district.charts import bearings
from segdash.web.pages.plans import tables
from segdash.web.pages.plans.sidebar import PATH, plan_choices, sidebar
from segdash.wording.districts import district_title
from segdash.wording.names import past_word
from segdash.wording.plans import verdict
from segdash.wording.plans.scorecard import scorecard

_KEY = "Gray schools close, arrows lead to their receivers, and a thick line joins a pair."


def layout(visit: Visit[Workbench]) -> Component:
    outcome = evaluate_plan(visit.dataset, visit.scenario)
    schools = tables.school_list(visit, outcome)
    places = content.chart(
        "map", caption=_KEY, picks="pick", shape="map tall", tools=content.streets_button(visit)
    )
    placed = outcome.roster.units.placed.any()
    parts = [
        places if placed else schools,
        tables.scorecard_card(visit),
        *[content.chart("trajectory")] * outcome.district.has_index,
        *[schools] * bool(placed),
        tables.actions_card(visit, compared(visit)),
        tables.affected_card(outcome),
    ]
    return html.Div(content.explorer(sidebar(visit, outcome), parts), className="plans")


def compared(visit: Visit[Workbench]) -> dict[str, PlanOutcome]:
    """By name."""
    plans = visit.scenario.plans()
    return {f"Plan {letter}": evaluate_plan(visit.dataset, plans[letter]) for letter in plans}


def _scorecard(visit: Visit[Workbench], *, ahead: bool = True) -> tuple[list[str], list[list[str]]]:
    plans = compared(visit)
    baseline = next(iter(plans.values())).baseline
    return ["Measure", "No plan", *plans], scorecard([baseline, *plans.values()], ahead=ahead)


def live(visit: Visit[Workbench]) -> Updates:
    bench, outcome = visit.scenario, evaluate_plan(visit.dataset, visit.scenario)
    place = district_title(visit.dataset, outcome.district)
    return content.show_verdict(
        *verdict.verdict(place, f"plan {bench.editing}", outcome)
    ) | content.show_text("scores", content.table(*_scorecard(visit, ahead=False)))


def settled(visit: Visit[Workbench]) -> Updates:
    bench, outcome = visit.scenario, evaluate_plan(visit.dataset, visit.scenario)
    stated = pd.notna(outcome.roster.stated_capacity).all()
    origins = [
        "Receivers’ rule borrowed",
        *["Capacity assumed"] * (not stated),
        "Years ahead simulated",
    ]
    updates = content.show_notes(
        content.badges(visit, *origins), [*verdict.notes(outcome), verdict.THE_LAW]
    )
    updates |= content.show_text("scores", content.table(*_scorecard(visit)))
    past, name = past_word(outcome.district.panel), f"plan {bench.editing}"
    if outcome.district.has_index:
        drawn = hundredths_figure(outcome.segregation, outcome.segregation_band, past, "simulated")
        updates |= content.show_chart("trajectory", verdict.path_finding(name, outcome), drawn)
    if outcome.roster.units.placed.any():
        drawn = plan_map(outcome, bench.held, bearings(outcome.district)[1])
        updates |= content.show_chart("map", f"The schools on the first day of {name}", drawn)
    return updates


def download(visit: Visit[Workbench], part: str) -> pd.DataFrame:
    """The scorecard, or with the part "schools", every school under each plan."""
    origin: Any = {"origin": "simulated"} if visit.dataset.simulated else {}
    plans = compared(visit)
    if part == "schools":
        each = [outcome.schools.round(4).assign(plan=name) for name, outcome in plans.items()]
        return pd.concat(each).assign(**origin)
    header, rows = _scorecard(visit)
    actions = ["Actions", "", *(tables.all_actions(outcome) for outcome in plans.values())]
    note = ["Note", verdict.BETWEEN_BUILDINGS, *[""] * len(plans)]
    return pd.DataFrame([actions, *rows, note], columns=header).assign(**origin)


def leads(visit: Visit[Workbench]) -> Mapping[str, Mapping[str, str]]:
    return {"/district": evaluate_plan(visit.dataset, visit.scenario).district.scenario.query()}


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
    live=live,
    settled=settled,
    choices=plan_choices,
    download=download,
    leads=leads,
)
