"""The cards of the Plans page that hold tables."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.arrays import Floats
from segdash.scenarios.plans import PlanOutcome
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content
from segdash.web.pages import Visit
from segdash.web.pages.plans.comparison import ELSEWHERE, compared, elsewhere, scores
from segdash.web.pages.plans.sidebar import PATH
from segdash.web.summary import Cell, Table
from segdash.wording.names import capital, group_names, pair_people
from segdash.wording.numbers import counted, percent
from segdash.wording.plans.scorecard import action_words
from segdash.wording.plans.verdict import BETWEEN_BUILDINGS

MEANING = (
    "Segregation is how many students in 100 would have to change schools for an even mix. "
    + BETWEEN_BUILDINGS
)
_LISTED, _AFFECTED, _RECEIVERS = 80, 30, 3


def _card(name: str, title: str, parts: list[Any], shape: str = "") -> Component:
    body = content.following(name, [html.H2(title), *parts])
    return html.Section(body, className=f"card {shape}".strip())


def _button(label: str, key: str, school: str, name: str, **more: str) -> Component:
    sets = {f"data_sets_{each}": value for each, value in {key: school, **more}.items()}
    marks = content.attributes(aria_label=f"{label} {name}", data_sets=f"{label} {school}", **sets)
    return html.Button(label, className="button", **marks)


def score_table(visit: Visit[Workbench], *, ahead: bool = True) -> Table:
    header, rows = scores(visit, ahead=ahead)
    cells: list[list[str | Cell]] = [[label, *map(_bracketed, rest)] for label, *rest in rows]
    return Table("Scorecard", header, cells, MEANING)


def _bracketed(text: str) -> Cell:
    """What a figure has in parentheses is set small, and moves to a line of its own as a whole."""
    figure, bracket, rest = text.partition("(")
    return Cell(figure.strip(), beside=bracket + rest)


def scorecard_card(visit: Visit[Workbench]) -> Component:
    links = [
        html.A(
            label, href=visit.link(f"{route}{PATH}", visit.scenario, **part), download="", id=name
        )
        for name, label, route, part in (
            ("brief", "Brief for the board", "/_brief", {}),
            ("download", "Download the scorecard", "/_table", {}),
            ("download-schools", "Every school", "/_table", {"part": "schools"}),
            ("download-transfers", "Who goes where", "/_table", {"part": "transfers"}),
        )
    ]
    takeaways = content.following("takeaways", links)
    parts = [html.H2("Scorecard"), takeaways, html.Div(id="scores"), content.caption(MEANING)]
    return html.Section(parts, className="card", id="scorecard")


def school_list(visit: Visit[Workbench], outcome: PlanOutcome) -> Component:
    """Of a large district, those that the plan touches and the smallest of the rest."""
    schools, busy, bench = outcome.schools, outcome.timetable.busy, visit.scenario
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
    group = capital(group_names(outcome.district.panel)[1])
    counted_here = capital(pair_people(outcome.district.panel))
    table = content.table(
        ["School", f"{counted_here} / capacity", f"{group} share", "Action"], rows
    )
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


def actions_card(visit: Visit[Workbench]) -> Component:
    parts: list[Any] = []
    aside = elsewhere(visit)
    for name, outcome in compared(visit).items():
        in_hand = name.endswith(visit.scenario.editing)
        lines = [
            html.Li([words, *(_action_buttons(visit, school, words) if in_hand else [])])
            for school, words in action_words(outcome)
        ]
        lines += [html.Li([html.Em(ELSEWHERE), f" {words}"]) for words in aside[name]]
        parts += [html.H3(name), html.Ul(lines or html.Li("Nothing yet."), className="motions")]
    return _card("plan-actions", "What each plan does", parts)


def _action_buttons(visit: Visit[Workbench], school: str, words: str) -> list[Component]:
    label = "Receivers and year" if school in visit.scenario.close else "Details"
    details = html.A(
        label,
        href=visit.link(PATH, visit.scenario.updated(school=school)),
        className="button",
        **content.attributes(aria_label=f"{label}: {words}"),
    )
    return [_button("Undo", "undo", school, words), details]


def transfers(plans: Mapping[str, PlanOutcome]) -> Table:
    rows = [
        [
            (f"{name}: " if len(plans) > 1 else "") + sent["from_name"].iloc[0],
            f"{sent['students'].sum():,.0f}",
            _receivers(sent),
        ]
        for name, outcome in plans.items()
        for _, sent in outcome.transfers.groupby("from_id", sort=False)
    ]
    title = "Where the closed schools’ students go"
    return Table(title, ["Closed school", _who(plans), "Go to"], rows)


def _who(plans: Mapping[str, PlanOutcome]) -> str:
    return capital(pair_people(next(iter(plans.values())).district.panel))


def transfers_card(plans: Mapping[str, PlanOutcome]) -> Component:
    return _table_card("transfers", transfers(plans), "No school closes.")


def _table_card(name: str, table: Table, otherwise: str) -> Component:
    parts = content.table_parts(table) if table.rows else [html.H2(table.title), html.P(otherwise)]
    return html.Section(content.following(name, parts), className="card")


def _receivers(sent: pd.DataFrame) -> str:
    most, rest = sent[:_RECEIVERS], sent[_RECEIVERS:]
    named = [f"{each['to_name']} ({each['students']:,.0f})" for each in most.to_dict("records")]
    others = f"{counted(len(rest), 'other')} ({rest['students'].sum():,.0f})"
    return "; ".join([*named, *[others] * bool(rest["students"].sum() >= 0.5)])


def affected(plans: Mapping[str, PlanOutcome]) -> Table:
    """The schools that stay open under some plan, with those that change most first."""
    tables = [each.schools for each in plans.values()]
    change = np.max([_change(each) for each in tables], axis=0)
    changed = [at for at in np.argsort(-change, kind="stable") if change[at] >= 1]
    rows = []
    for at in changed[:_AFFECTED]:
        today, *_ = after = [each.iloc[at] for each in tables]
        now = Cell(f"{today['total_before']:,.0f}", f"({percent(today['share_before'])})")
        rows.append([today["name"], f"{today['capacity']:,.0f}", now, *map(_after, after)])
    group = group_names(next(iter(plans.values())).district.panel)[1]
    caption = f"{_who(plans)}, and their {group} share."
    if len(changed) > _AFFECTED:
        caption += (
            f" The {_AFFECTED} most affected, of {len(changed):,}; the download has them all."
        )
    title = "The schools that stay open, on the first day"
    return Table(title, ["School", "Capacity", "Today", *plans], rows, caption)


def affected_card(plans: Mapping[str, PlanOutcome]) -> Component:
    return _table_card("affected", affected(plans), "No school is affected yet.")


def _change(schools: pd.DataFrame) -> Floats:
    moved = (schools[f"{name}_after"] - schools[f"{name}_before"] for name in ("total", "white"))
    return np.where(schools["total_after"] > 0, np.sum([each.abs() for each in moved], axis=0), 0)


def _after(school: "pd.Series[Any]") -> Cell:
    if not school["total_after"]:
        return Cell("closed")
    over = f", over by {school['excess']:,.0f}" if school["excess"] > 0 else ""
    return Cell(f"{school['total_after']:,.0f}", f"({percent(school['share_after'])}{over})")
