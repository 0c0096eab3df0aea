"""A district's plans, built by clicks and scored side by side."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.figures.plans import paths_figure, plan_map
from segdash.figures.theme import Figure
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content
from segdash.web.pages import Page, Updates, Visit
from segdash.web.pages.district.charts import bearings
from segdash.web.pages.district.tables import school_scenario
from segdash.web.pages.plans import tables
from segdash.web.pages.plans.comparison import acting, compared, elsewhere, motions, scores
from segdash.web.pages.plans.sidebar import PATH, plan_choices, sidebar
from segdash.wording.districts import district_title
from segdash.wording.names import group_names
from segdash.wording.plans import verdict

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
        tables.actions_card(visit),
        tables.transfers_card(acting(visit)),
        tables.affected_card(acting(visit)),
    ]
    return html.Div(content.explorer(sidebar(visit, outcome), parts), className="plans")


def live(visit: Visit[Workbench]) -> Updates:
    plans = acting(visit)
    name, outcome = next(iter(plans.items()))
    place = district_title(visit.dataset, outcome.district)
    today, change = verdict.verdict(place, name.replace("Plan", "plan"), outcome)
    if len(plans) > 1 and (several := verdict.comparison(place, plans)):
        today, change = several, verdict.burdens(plans)
    card = tables.score_table(*scores(visit, ahead=False))
    return content.show_verdict(today, change) | content.show_text("scores", card)


def settled(visit: Visit[Workbench]) -> Updates:
    bench, outcome = visit.scenario, evaluate_plan(visit.dataset, visit.scenario)
    plans, aside = acting(visit), [name for name, words in elsewhere(visit).items() if words]
    origins = [
        *["Receivers’ rule borrowed"] * any(each.actions.guessed for each in plans.values()),
        *["Capacity assumed"] * bool(pd.isna(outcome.roster.stated_capacity).any()),
        "Years ahead simulated",
    ]
    notes = [*[verdict.set_aside(aside)] * bool(aside), *verdict.notes(plans), verdict.THE_LAW]
    updates = content.show_notes(content.badges(visit, *origins), notes)
    updates |= content.show_text("scores", tables.score_table(*scores(visit)))
    if outcome.district.has_index:
        updates |= content.show_chart("trajectory", *_paths(plans))
    if outcome.roster.units.placed.any():
        updates |= content.show_chart("map", *_map(f"Plan {bench.editing}", outcome, bench.held))
    return updates


def _paths(plans: Mapping[str, PlanOutcome]) -> tuple[str, Figure]:
    name, outcome = next(iter(plans.items()))
    one = verdict.path_finding(name.replace("Plan", "plan"), outcome)
    return verdict.paths_finding(plans) if len(plans) > 1 else one, paths_figure(plans)


def _map(name: str, outcome: PlanOutcome, held: str | None = None) -> tuple[str, Figure]:
    group = group_names(outcome.district.panel)[1]
    drawn = plan_map(outcome, held, bearings(outcome.district)[1])
    return f"{name}: each school’s {group} share on the first day", drawn


def printed(visit: Visit[Workbench]) -> list[Component]:
    """Every plan has the same room, whichever is in hand."""
    plans = acting(visit)
    first = next(iter(plans.values()))
    cards = [
        content.card(name, html.P(words, className="finding"))
        for name, words in motions(visit).items()
    ]
    if first.roster.units.placed.any():
        cards += [content.chart("map", *_map(*each), caption=_KEY) for each in plans.items()]
    if first.district.has_index:
        cards.append(content.chart("trajectory", *_paths(plans)))
    card = content.card("Scorecard", content.table(*scores(visit)), content.caption(tables.MEANING))
    return [*cards, card, tables.affected_card(plans), tables.transfers_card(plans)]


def download(visit: Visit[Workbench], part: str) -> pd.DataFrame:
    """The scorecard; or with the part "schools" or "transfers", that table of each plan."""
    origin: Any = {"origin": "simulated"} if visit.dataset.simulated else {}
    plans = compared(visit)
    if part in ("schools", "transfers"):
        each = [
            getattr(outcome, part).round(4).assign(plan=name) for name, outcome in plans.items()
        ]
        return pd.DataFrame(pd.concat(each).assign(**origin))
    header, rows = scores(visit)
    actions = ["Actions", "", *motions(visit).values()]
    note = ["Note", verdict.BETWEEN_BUILDINGS, *[""] * len(plans)]
    return pd.DataFrame([actions, *rows, note], columns=header).assign(**origin)


def leads(visit: Visit[Workbench]) -> Mapping[str, Mapping[str, str]]:
    """The menu stays in this district, so that its plans are there on the way back."""
    bench, outcome = visit.scenario, evaluate_plan(visit.dataset, visit.scenario)
    unit = bench.school or outcome.roster.units.ids[int(outcome.actions.busy.argmax())]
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
    live=live,
    settled=settled,
    choices=plan_choices,
    download=download,
    leads=leads,
    printed=printed,
)
