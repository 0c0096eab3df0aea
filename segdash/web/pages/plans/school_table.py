"""Every school of a plan: why a board might choose it, and what the plan does to it."""

from typing import Any

import numpy as np
from dash import html
from dash.development.base_component import Component

from segdash.arrays import ratio
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.whole_students import listed_schools
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.components import content, grid
from segdash.web.pages import PageRequest
from segdash.wording.names import capital, group_names
from segdash.wording.plans.groups import heading, is_a_year
from segdash.wording.plans.schools import fate, sudden_change
from segdash.wording.plans.scorecard import is_estimated

_WRAPPED = {"wrapText": True, "autoHeight": True, "cellClass": "wrapped"}
_PINNED = {"pinned": "left", "width": 160, "minWidth": 140}


def card(request: PageRequest[Workbench]) -> Component:
    outcome = evaluate_plan(request.dataset, request.scenario)
    roster, schools = outcome.roster, outcome.schools
    touched = outcome.timetable.busy | (roster.enrollment == 0)
    _, assigned, expected, _ = listed_schools(outcome)
    rows = schools.assign(
        enrollment_after=assigned,
        enrollment_expected=expected,
        link=request.links("/plans", request.scenario, "school", schools["id"]),
        fate=[
            capital(fate(outcome, school)) if acted else "Stays open"
            for school, acted in zip(schools["id"], touched, strict=True)
        ],
        sudden=[sudden_change(roster, at) for at in range(len(roster))],
        in_use=np.where(
            roster.enrollment > 0, roster.enrollment / schools["capacity_before"], np.nan
        ),
        in_use_after=np.where(
            outcome.timetable.shut,
            np.nan,
            ratio(outcome.first_day.enrollment, outcome.first_day.capacity),
        ),
        **{f"own{at}": each.values for at, each in enumerate(roster.columns.values())},
    )
    has_seats = bool(np.isfinite(outcome.baseline.roster.stated_capacity).any())
    columns = _columns(outcome, f"Plan {request.scenario.editing}", has_seats, any(rows["sudden"]))
    # An assumed capacity only follows a school's own peak, so it is no ground for a ranking.
    by, first = "enrollment_before", "the smallest schools"
    if has_seats:
        by, first = "in_use", "those that use the least of their seats"
    shown = rows.iloc[np.lexsort((rows[by], ~touched))]
    shown = shown[["link", *(each["field"] for each in columns)]]
    whole = html.A(
        "Download every school",
        href=request.link("/_table/plans", request.scenario, part="schools"),
    )
    order = "The plan’s schools come first, and then" if touched.any() else "At the top are"
    parts = [
        html.H2(f"All {len(roster.among):,} schools"),
        content.caption(f"{order} {first}. Choose a heading to sort by it."),
        grid.grid("school-grid", shown, columns, whole),
    ]
    return html.Section(content.following("school-list", parts), id="all-schools", className="card")


def _columns(
    outcome: PlanOutcome, plan: str, has_seats: bool, has_sudden: bool
) -> list[dict[str, Any]]:
    roster = outcome.roster
    share, since = f"{capital(group_names(roster.panel)[1])} share", roster.earlier[0]
    today = [("enrollment_before", "Students today", ",.0f")]
    if since < roster.year:
        today.append(("trend", f"Change since {since}", "+.0%"))
    seats = "Seats in use" if has_seats else "Assumed seats in use"
    if has_seats or since < roster.year:
        today.append(("in_use", seats, ".0%"))
    today.append(("share_before", share, ".1%"))
    for at, (name, column) in enumerate(roster.columns.items()):
        pattern = "d" if is_a_year(name) else ",.0f" if np.nanmax(column.values) > 99 else ".3~g"
        today.append((f"own{at}", heading(name), pattern))
    columns = [grid.text_column("name", "School", link="link") | _WRAPPED | _PINNED]
    columns += [grid.number_column(*each, minWidth=92) for each in today]
    if has_sudden:
        columns.insert(
            3, grid.text_column("sudden", "Sudden change") | {"minWidth": 130, "flex": 1}
        )
    if outcome.plan.is_empty:
        return columns
    after = [
        ("enrollment_after", "Students as assigned", ",.0f"),
        ("in_use_after", f"{seats} as assigned", ".0%"),
        ("share_after", f"{share} as assigned", ".1%"),
    ]
    if is_estimated(outcome):
        after.insert(1, ("enrollment_expected", "Students as expected", ",.0f"))
    under = grid.text_column("fate", f"Under {plan}") | _WRAPPED
    return [*columns, under, *(grid.number_column(*each, minWidth=92) for each in after)]
