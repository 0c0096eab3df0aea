"""The attendance zones that would lower a district's segregation most."""

from dataclasses import replace
from functools import partial
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.errors import ScenarioError
from segdash.figures.plans import left_alone, moved_figure, plan_map
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.best import means_little
from segdash.scenarios.plans.found_zones import Found, ZoneSearch
from segdash.web.components import content, controls
from segdash.web.pages import Page, PageRequest, Updates
from segdash.web.pages.district.district_map import landmarks
from segdash.web.pages.plans import findings
from segdash.web.pages.plans.comparison import burden_table, travel_table
from segdash.web.pages.plans.scorecard_card import who_is_moved
from segdash.web.pages.plans.sidebar import click_button, leads, plan_choices
from segdash.web.pages.plans.zone_answers import PATH, add_routes, answered, found_for
from segdash.web.summary import Chart, Summary
from segdash.wording.districts.terms import district_title
from segdash.wording.homes import few_attend
from segdash.wording.plans import found_zones as words
from segdash.wording.plans.notes import THE_LAW, plan_notes

_MILES = (0.5, 1, 1.5, 2, 3, 5, 10)
_AREAS_OFFERED = 40
_HATCHED = "Hatched areas change school."


def layout(request: PageRequest[ZoneSearch]) -> Component:
    start = evaluate_plan(request.dataset, request.scenario)
    said, found = _search(request)
    tables = content.row(*map(content.table_card, said.tables))
    below = [content.row(*map(content.chart_card, said.charts[1:]), tables)] if said.tables else []
    pressed = content.attributes(aria_pressed="false")
    tap = html.Button("Tap areas to leave alone", id="tap-areas", className="quiet", **pressed)
    tools = [*([tap] if start.zoning else []), *content.streets_button(request)]
    levels, level = _levels(request, start)
    mapped = controls.choice("mapped", "On the map", level, {e: e.capitalize() for e in levels})
    return html.Div(
        [
            controls.toolbar(*findings.view_controls(start), *([mapped] if levels[1:] else [])),
            content.following("zones-answer", _answer(request, said, found), "card"),
            content.chart("map", shape="map", tools=tools)
            if start.roster.units.placed.any()
            else None,
            html.Section(
                _limits(request, start),
                className="panel",
                **content.attributes(aria_label="Limits"),
            ),
            content.following(
                "findings", [*below, findings.caveats_card(said)] if found else [], "stack"
            ),
        ],
        className="best-zones",
    )


def _levels(request: PageRequest[ZoneSearch], outcome: PlanOutcome) -> tuple[list[str], str | None]:
    """The levels that are searched, and the level whose zones the map shows."""
    zoned = set(outcome.catchment.levels) if outcome.catchment else set()
    levels = [each for each in ("elementary", "middle", "high", "other") if each in zoned]
    asked = request.scenario.mapped
    return levels, asked if asked in levels else next(iter(levels), None)


def _limits(request: PageRequest[ZoneSearch], start: PlanOutcome) -> list[Component]:
    asked = request.scenario
    part = partial(controls.slider, step=0.01, scale=100, suffix="%")
    miles = {each: words.in_miles(each) for each in sorted({*_MILES, asked.max_miles or 1})}
    capacity = {False: "Allow", True: "Forbid"}
    areas = _choices(request, "leave-areas", "")
    return [
        controls.section(
            "Limits",
            part("max-moved", "Students moved, at most", asked.max_moved, span=(0, 0.5)),
            controls.slider(
                "max-travel",
                "A new trip, at most",
                asked.max_travel,
                span=(1, 3),
                step=0.05,
                unit="times as far",
            ),
            part(
                "max-size-change",
                "Change in a school’s size, at most",
                asked.max_size_change,
                span=(0, 0.5),
            ),
            controls.optional("max-miles", "Longest new trip", asked.max_miles, miles, "No limit"),
            controls.choice(
                "within-capacity", "Schools over capacity", asked.within_capacity, capacity
            ),
        ),
        controls.section(
            "Leave alone",
            findings.schools_to_choose(request, start, "leave", "Schools", "No school"),
            controls.search_box(
                "leave-areas",
                "Areas",
                list(asked.leave_areas),
                areas,
                clearable=True,
                blank="Type an id or a school",
            ),
        ),
    ]


def _choices(request: PageRequest[ZoneSearch], key: str, typed: str) -> list[dict[str, str]]:
    """The choices that match the typing. An area is found by its id or its school's name."""
    if key != "leave-areas":
        return plan_choices(request, key, typed)
    chosen = request.scenario.leave_areas
    zoning = evaluate_plan(request.dataset, request.scenario).zoning
    labels = words.area_labels(zoning) if zoning else {}
    matches = [area for area, label in labels.items() if typed.casefold() in label.casefold()]
    offered = {area: labels[area] for area in matches[:_AREAS_OFFERED]} | {e: e for e in chosen}
    return [{"value": area, "label": label} for area, label in offered.items()]


def _search(request: PageRequest[ZoneSearch]) -> tuple[Summary, Found | None]:
    try:
        found = found_for(request)
    except ScenarioError as error:
        return findings.cannot_search(str(error)), None
    asked, (best, answer, _) = request.scenario, found
    start, drawn = best.start, evaluate_plan(request.dataset, best.applied(asked, answer))
    alone = f"Plan {asked.editing} alone"
    before = {} if start.plan.is_empty else {alone: start}
    noted = plan_notes({"the plan": drawn}, ahead=False)
    said = Summary(
        *words.zones_finding(district_title(request.dataset, start.district), best, answer, drawn),
        caution=f"{few_attend(best.zoning.catchment)} {content.cautions_among(noted)}".strip(),
        changes=findings.search_terms(
            start, words.limit_words(best.limits), "Leave alone:", asked.leave
        ),
        charts=[_map(request, drawn)],
        origins=["First day only"],
        doubts=[words.standing(found, asked.improved)],
        assumptions=[THE_LAW, words.METHOD, *noted],
    )
    if not answer.made.any():
        return findings.built_on(asked, start, said), found
    points, whole = found.by_moved, "plan with new zones" if before else "new zones"
    bearers = burden_table(before | {f"the {whole}": drawn})
    bearers = replace(bearers, caption=words.moved_miles(drawn))
    said = replace(
        said,
        tiles=findings.first_days("Without new zones", start, {"With them": drawn}),
        charts=[*said.charts, Chart("moved", words.moved_finding(points), moved_figure(points))],
        tables=[bearers, travel_table(before | {whole.capitalize(): drawn})],
    )
    return findings.built_on(asked, start, said), found


def _map(request: PageRequest[ZoneSearch], outcome: PlanOutcome) -> Chart:
    drawn = plan_map(outcome, None, landmarks(outcome.district), _levels(request, outcome)[1])
    title = (
        "The new zones"
        if outcome.plan.zoning != request.scenario.zoning
        else "The zones as they are"
    )
    if outcome.catchment and request.scenario.leave_areas:
        drawn["data"].append(left_alone(outcome.catchment, request.scenario.leave_areas))
        title += ", with orange dots on areas left alone"
    return Chart("map", title if outcome.catchment else "The schools", drawn, _HATCHED)


def _answer(request: PageRequest[ZoneSearch], said: Summary, found: Found | None) -> list[Any]:
    asked, lede = request.scenario, findings.lede(request, PATH, said)
    verdict = html.Div(lede, id="verdict", **content.attributes(aria_live="polite"))
    if found is None:
        return [verdict, click_button("Search again", "button", found="") if asked.found else None]
    plan, moves = found.best.applied(asked, found.answer), found.answer.made.any()
    kind = "button" if means_little(found.best.start) else "button primary"
    use = findings.apply_link(request, plan, f"Use these zones in Plan {asked.editing}", kind)
    address = request.link("/_table/plans", plan.plain(), part="zones")
    download = html.A("Download (GeoJSON)", href=address, download="", className="button")
    label = "Search longer" if asked.improved else "Improve it"
    improve = None if found.answer.optimal else html.Button(label, id="improve", className="button")
    return [
        verdict,
        html.Div([html.P(said.doubts[0]), improve], id="standing", role="status"),
        html.Div([use, download], id="apply", className="actions") if moves else None,
        html.P(said.caution, className="cautions") if said.caution else None,
        content.caption(THE_LAW),
        content.caption(f"The figures below count Plan {asked.editing} too.")
        if moves and not found.best.start.plan.is_empty
        else None,
        html.Div(who_is_moved(evaluate_plan(request.dataset, plan)), id="burden")
        if moves
        else None,
        content.caption(said.tables[0].caption) if moves else None,
    ]


def settled(request: PageRequest[ZoneSearch]) -> Updates:
    charts = _search(request)[0].charts or [
        _map(request, evaluate_plan(request.dataset, request.scenario))
    ]
    return content.show_chart("map", charts[0].title, charts[0].figure)


PAGE = Page(
    path=PATH,
    title="Find the best zones",
    tab="Best zones",
    order=32.5,
    section="Plans",
    family="plans",
    needs=("homes",),
    scenario=ZoneSearch,
    layout=layout,
    settled=settled,
    summary=lambda request: _search(request)[0],
    choices=_choices,
    leads=leads,
    callbacks=add_routes,
    answered=answered,
    # Among closures, that key only keeps a school from growing past its capacity.
    entered_with={"within-capacity": ""},
    heavy=True,
)
