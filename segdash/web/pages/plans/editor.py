"""A district's plans, built by clicks and scored side by side."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.figures.plans import plan_map
from segdash.figures.trajectory import hundredths_figure
from segdash.scenarios.market_split import WHOLE
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content
from segdash.web.pages import Page, Updates, Visit
from segdash.web.pages.district.charts import bearings
from segdash.web.pages.plans import tables
from segdash.web.pages.plans.sidebar import PATH, plan_choices, sidebar
from segdash.wording.districts import district_title
from segdash.wording.names import group_names, past_word
from segdash.wording.plans import verdict
from segdash.wording.plans.scorecard import action_words, scorecard

_KEY = (
    "Gray schools close. Arrows lead to those that take 5% of their students or more, and bold "
    "ones 25%. A blue line joins a pair."
)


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
        tables.actions_card(visit, compared(visit)),
        tables.affected_card(outcome, visit.scenario.editing),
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
    today, change = verdict.verdict(place, f"plan {bench.editing}", outcome)
    if (
        len(
            acting := {
                name: each for name, each in compared(visit).items() if not each.plan.is_empty
            }
        )
        > 1
    ):
        today = verdict.comparison(place, acting) or today
    scores = content.table(*_scorecard(visit, ahead=False))
    return content.show_verdict(today, change) | content.show_text("scores", scores)


def settled(visit: Visit[Workbench]) -> Updates:
    bench, outcome = visit.scenario, evaluate_plan(visit.dataset, visit.scenario)
    whole = evaluate_plan(visit.dataset, bench.updated(level=WHOLE))
    aside = [verdict.SET_ASIDE] * (len(action_words(whole)) > len(action_words(outcome)))
    stated = pd.notna(outcome.roster.stated_capacity).all()
    origins = [
        "Receivers’ rule borrowed",
        *["Capacity assumed"] * (not stated),
        "Years ahead simulated",
    ]
    updates = content.show_notes(
        content.badges(visit, *origins), [*aside, *verdict.notes(outcome), verdict.THE_LAW]
    )
    updates |= content.show_text("scores", content.table(*_scorecard(visit)))
    past, name = past_word(outcome.district.panel), f"plan {bench.editing}"
    if outcome.district.has_index:
        drawn = hundredths_figure(outcome.segregation, outcome.segregation_band, past, "simulated")
        updates |= content.show_chart("trajectory", verdict.path_finding(name, outcome), drawn)
    if outcome.roster.units.placed.any():
        drawn = plan_map(outcome, bench.held, bearings(outcome.district)[1])
        updates |= content.show_chart(
            "map",
            f"Each school’s {group_names(outcome.district.panel)[1]} share on the first day of "
            f"{name}",
            drawn,
        )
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
