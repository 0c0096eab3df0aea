"""Who else is affected: the schools that gain or lose students, and the city's indices."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from dash import html
from dash.development.base_component import Component

from segdash.scenarios.districts.directory import levels_of
from segdash.scenarios.look_ahead import SchoolAhead
from segdash.scenarios.path_tables import index_rows
from segdash.scenarios.schools import Outcome
from segdash.scenarios.schools.goals import Goal
from segdash.scenarios.schools.neighbors import ledger
from segdash.scenarios.schools.tables import effects_table, felt_effects, school_paths
from segdash.web.components import content, controls, grid
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.schools.explorer import opening, school_page
from segdash.web.pages.schools.surroundings import about
from segdash.web.summary import Summary, Table, listed
from segdash.wording.look_ahead import sureness
from segdash.wording.look_ahead.terms import peers_words
from segdash.wording.names import INDEX_NAMES, capital, group_names
from segdash.wording.numbers import signed
from segdash.wording.places import market_noun
from segdash.wording.schools import effects

_PATH = "/schools/effects"
_PRINTED = 12
_WRAPPED = {
    "wrapText": True,
    "autoHeight": True,
    "cellStyle": {"lineHeight": 1.3, "paddingBlock": "9px"},
}


def summary(request: PageRequest[Goal]) -> Summary:
    page = school_page(request)
    outcome = page.view.outcome
    if not outcome.changed:
        text = "Make a change under Explore, and come back to see who else it affects."
        origins = content.origin_labels(request, [])
        return Summary(f"Nothing is changed yet at {outcome.name}.", text, origins=origins)
    return Summary(
        headline=effects.headline(outcome),
        detail=effects.detail(outcome),
        about=about(outcome),
        changes=page.changes,
        origins=content.origin_labels(request, [*sureness.origins(page.view), "Simulated effect"]),
        tables=[_ledger(outcome), _indices(SchoolAhead(outcome)), *_most_affected(outcome)],
        assumptions=sureness.assumptions(page.view),
    )


def layout(request: PageRequest[Goal]) -> Component:
    page, found = school_page(request), summary(request)
    parts = [content.summary_lede(request, found)]
    if found.tables:
        parts[0].children.insert(2, html.P(f"Your changes: {listed(found.changes)}."))
        parts += [
            content.row(*map(content.table_card, found.tables[:2])),
            _every_school(request, page.view.outcome),
            content.card("What this rests on", content.bullets(found.assumptions)),
        ]
    else:
        parts.append(content.card("Or try one of these", page.preset_links(_PATH)))
    tools = html.Div(page.years_menu(), className="page-tools")
    return content.article(tools, content.following("findings", parts, "stack"))


def _title(outcome: Outcome) -> str:
    return f"The schools affected in {outcome.years[-1]}, the most affected first"


def _gains(outcome: Outcome) -> list[str]:
    return [f"{capital(name)} students" for name in group_names(outcome.panel)]


def _ledger(outcome: Outcome) -> Table:
    rows = [
        [name, *map(_change, (*gains, gains.sum()))]
        for name, gains in zip(effects.ledger_names(outcome), ledger(outcome), strict=True)
        if name
    ]
    title = f"Students gained or lost in {outcome.years[-1]}, against no change"
    totals = "This change moves each group’s total too, so gains and losses do not cancel."
    caption = totals if ledger(outcome).sum(axis=0).any() else ""
    return Table(title, ["Where", *_gains(outcome), "In all"], rows, caption)


def _most_affected(outcome: Outcome) -> Iterator[Table]:
    if effects.is_spread_evenly(outcome):
        return
    felt = felt_effects(outcome).head(_PRINTED)
    rows = [
        [name, *map(_change, (first, second, first + second))]
        for name, first, second in felt[["name", "first", "second"]].round().to_numpy()
    ]
    yield Table(_title(outcome), ["School", *_gains(outcome), "In all"], rows)


def _change(students: float) -> str:
    return f"+{students:,.0f}" if round(students) > 0 else signed(students, 0)


def _every_school(request: PageRequest[Goal], outcome: Outcome) -> Component:
    every = not outcome.scenario.offers.short_effects
    schools: pd.DataFrame = effects_table(outcome) if every else felt_effects(outcome)
    by_group: list[dict[str, Any]] = [
        grid.number_column(key, title, "+,.0f")
        for key, title in zip(("first", "second"), _gains(outcome), strict=True)
        if key in schools
    ]
    share, units = f"{capital(group_names(outcome.panel)[1])} share", outcome.units
    at = [units.positions[unit] for unit in schools["id"]]
    schools["district"] = np.array(units.label("district"))[at]
    schools["level"] = levels_of(outcome.panel)[outcome.city.positions[at]]
    columns = [
        grid.text_column("name", "School", link="link") | _WRAPPED | {"minWidth": 220},
        grid.text_column("district", "District") | _WRAPPED | {"minWidth": 170},
        grid.text_column("level", "Level") | {"minWidth": 110},
        *by_group,
        grid.number_column("gained", "In all", "+,.0f"),
        grid.number_column("gained_at_first", "In the first year", "+,.0f"),
        grid.number_column("baseline_total", "Students, no change", ",.0f"),
        grid.number_column("total", "Students, your changes", ",.0f"),
        grid.number_column("baseline_share", f"{share}, no change", ".1%"),
        grid.number_column("share", f"{share}, your changes", ".1%"),
    ]
    columns[3:] = [column | {"minWidth": 88} for column in columns[3:]]
    if not every:
        schools["gained"] = schools["first"].round() + schools["second"].round()
        changes = schools[["gained", "gained_at_first", "first", "second"]]
        schools[changes.columns] = changes.where(changes.abs() >= 0.5)
    links = request.links("/schools", request.scenario.unchanged(), "unit", schools["id"])
    parts = (
        content.caption(effects.table_caption(outcome, len(outcome.city) - len(schools))),
        grid.grid(
            "schools", schools.assign(link=links), columns, content.table_link(request, _PATH)
        ),
    )
    if effects.is_spread_evenly(outcome):
        folded = controls.more("How the model spreads the change, school by school", *parts)
        return html.Section(folded, className="card")
    return content.card(_title(outcome), *parts)


def _indices(view: SchoolAhead) -> Table:
    """The district's index leads, since one school seldom moves that of a whole county."""
    outcome, own = view.outcome, INDEX_NAMES[view.outcome.scenario.index]
    before, after = (
        index_rows(school_paths(each)).iloc[-1] for each in (outcome.baseline, outcome)
    )
    ends = {name: (before[key], after[key]) for key, name in INDEX_NAMES.items()}
    if district := view.district:
        ends = {
            f"{own} in {peers_words(view)}": (district.baseline[-1], district.scenario[-1])
        } | ends
    rounded = {name: np.round(np.multiply(pair, 100), 2) for name, pair in ends.items()}
    rows = [
        [name, f"{usual:.2f}", f"{yours:.2f}", signed(yours - usual)]
        for name, (usual, yours) in rounded.items()
        if usual + yours >= 0
    ]
    whole = f"of the whole {market_noun(outcome.market)}"
    scale = f"Each index runs from 0 to 100, and is {whole} unless it names the district."
    caption = scale if rows else "With one group, there is no index."
    header = ["Index", "No change", "Your changes", "Difference"]
    return Table(f"Segregation in {outcome.years[-1]}", header, rows, caption)


PAGE = Page(
    path=_PATH,
    title="Who else is affected?",
    order=11,
    family="schools",
    scenario=Goal,
    opening=opening,
    layout=layout,
    summary=summary,
    download=lambda request, _: felt_effects(school_page(request).view.outcome, least=0),
    section="School",
    needs=("schools",),
)
