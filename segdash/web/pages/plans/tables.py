"""The cards of the Plans page that hold tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content
from segdash.web.pages import Visit
from segdash.web.pages.plans.sidebar import PATH
from segdash.wording.names import group_names
from segdash.wording.numbers import percent
from segdash.wording.plans.scorecard import action_words
from segdash.wording.plans.verdict import BETWEEN_BUILDINGS

_LISTED, _AFFECTED = 80, 30


def _card(name: str, title: str, parts: list[Any], shape: str = "") -> Component:
    body = content.following(name, [html.H2(title), *parts])
    return html.Section(body, className=f"card {shape}".strip())


def _button(label: str, key: str, school: str, name: str, **more: str) -> Component:
    sets = {f"data_sets_{each}": value for each, value in {key: school, **more}.items()}
    marks = content.attributes(aria_label=f"{label} {name}", data_sets=f"{label} {school}", **sets)
    return html.Button(label, className="button", **marks)


def scorecard_card(visit: Visit[Workbench]) -> Component:
    links = [
        html.A(
            label, href=visit.link(f"{route}{PATH}", visit.scenario, **part), download="", id=name
        )
        for name, label, route, part in (
            ("brief", "Brief for the board", "/_brief", {}),
            ("download", "Download the scorecard", "/_table", {}),
            ("download-schools", "Download every school", "/_table", {"part": "schools"}),
        )
    ]
    caption = (
        "Segregation is how many students in 100 would have to change schools for an even mix. "
        + BETWEEN_BUILDINGS
    )
    parts = [html.H2("Scorecard"), html.Div(id="scores"), content.caption(caption)]
    return html.Section(
        [*parts, content.following("takeaways", links)], className="card", id="scorecard"
    )


def school_list(visit: Visit[Workbench], outcome: PlanOutcome) -> Component:
    """Of a large district, those that the plan touches and the smallest of the rest."""
    schools, busy, bench = outcome.schools, outcome.actions.busy, visit.scenario
    wanted = busy | (schools["id"] == bench.held)
    order = np.lexsort(np.array([schools["total_before"], ~wanted]))[: max(_LISTED, wanted.sum())]
    shown = schools.assign(busy=busy, level=outcome.roster.levels).iloc[order].sort_values("name")
    several = shown["level"].nunique() > 1
    rows = [
        [
            [school["name"], " ", html.Small(school["level"] * several)],
            f"{school['total_before']:,.0f} / {school['capacity']:,.0f}",
            percent(school["share_before"]),
            _buttons(bench, school),
        ]
        for school in shown.to_dict("records")
    ]
    group = group_names(outcome.district.panel)[1].capitalize()
    table = content.table(["School", "Students / capacity", f"{group} share", "Action"], rows)
    more = f"The {len(shown)} smallest or in the plan, of {len(schools):,}. Pick any other by name."
    parts = [*[content.caption(more)] * (len(shown) < len(schools)), table]
    return _card("school-list", "The schools today", parts, "further listing")


def _buttons(bench: Workbench, school: Mapping[Any, Any]) -> list[Component]:
    unit, name = school["id"], school["name"]
    if school["busy"] or unit == bench.held:
        return [_button("Undo", "pick", unit, name)]
    together = "merge" if bench.mode == "merge" else "pair"
    return [
        _button(mode.capitalize(), "pick", unit, name, mode=mode) for mode in ("close", together)
    ]


def all_actions(outcome: PlanOutcome) -> str:
    return " ".join(words for _, words in action_words(outcome)) or "Nothing yet."


def actions_card(visit: Visit[Workbench], plans: Mapping[str, PlanOutcome]) -> Component:
    parts: list[Any] = []
    for name, outcome in plans.items():
        in_hand = name.endswith(visit.scenario.editing)
        lines = [
            html.Li([words, *([_button("Undo", "undo", school, words)] if in_hand else [])])
            for school, words in action_words(outcome)
        ]
        parts += [html.H3(name), html.Ul(lines or html.Li("Nothing yet."), className="motions")]
    return _card("plan-actions", "What each plan does", parts)


def affected_card(outcome: PlanOutcome, letter: str) -> Component:
    schools = outcome.schools
    change = (schools["total_after"] - schools["total_before"]).abs()
    change += (schools["white_after"] - schools["white_before"]).abs()
    affected = schools.loc[change[change >= 1].sort_values(ascending=False).index]
    rows = [
        [
            school["name"],
            f"{school['total_before']:,.0f} → {school['total_after']:,.0f}",
            f"{percent(school['share_before'])} → "
            + (percent(school["share_after"]) if school["total_after"] else "closed"),
            f"{school['capacity']:,.0f}"
            + f" (over by {school['excess']:,.0f})" * (school["excess"] > 0),
        ]
        for school in affected.head(_AFFECTED).to_dict("records")
    ]
    group = group_names(outcome.district.panel)[1].capitalize()
    more = f"The {_AFFECTED} most affected, of {len(affected):,}. The download has them all."
    parts = [
        *[content.caption(more)] * (len(affected) > _AFFECTED),
        content.table(["School", "Students", f"{group} share", "Capacity"], rows)
        if rows
        else html.P("No school is affected yet."),
    ]
    return _card("affected", f"School by school, on the first day of plan {letter}", parts)
