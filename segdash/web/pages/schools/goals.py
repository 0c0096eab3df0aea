"""What would it take? A goal for one school, and where in the city an effort does most."""

import math
from collections.abc import Iterator
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.look_ahead import SchoolAhead
from segdash.scenarios.schools.aim import AFTERWARDS, Answer
from segdash.scenarios.schools.effort_ranking import ranking
from segdash.scenarios.schools.goals import GOAL_KEYS, Goal, Solution, solve
from segdash.scenarios.schools.history_outcome import HistoryOutcome
from segdash.scenarios.schools.levers import GREATEST_DRAW
from segdash.scenarios.schools.neighbors import district_of, district_share, like_its_district
from segdash.web.components import content, controls
from segdash.web.pages import Page, PageRequest
from segdash.web.pages.schools.shared_controls import (
    responses_choice,
    school_choices,
    school_picker,
)
from segdash.web.summary import Cell, Change, Finding, Summary, Table
from segdash.wording.history_notes import trend_note
from segdash.wording.look_ahead.changes import goal_chip
from segdash.wording.look_ahead.sureness import origins_of
from segdash.wording.names import group_names
from segdash.wording.numbers import percent, signed
from segdash.wording.places import market_noun
from segdash.wording.schools.goals import apart_from_advice, cases, district_effect, goal_finding
from segdash.wording.schools.levers import lever_words
from segdash.wording.schools.responses import basis_notes

_RANKED = 15
_TOO_SMALL_TO_SHOW = 1e-6
_TRIED = (
    f"We tried drawing up to {GREATEST_DRAW:.0%} more families, a large rise in staff or "
    "equipment, and pairing with each of the district’s nearby schools of this level. Paired "
    "schools split the grades between them, and so share one mix."
)


def summary(request: PageRequest[Goal]) -> Summary:
    solution = solve(request.dataset, request.scenario)
    heading, text = goal_finding(solution)
    start, apart = solution.start, apart_from_advice(solution)
    trend = [trend_note(start.model)] if isinstance(start, HistoryOutcome) else []
    ranked = _ranking(request, solution)
    return Summary(
        headline=heading,
        detail=text,
        changes=[Change(goal_chip(SchoolAhead(start), solution.goal).words, GOAL_KEYS)],
        origins=content.origin_labels(request, [*origins_of(start), "Simulated effect"]),
        tables=[*(table for table, _ in _tables(solution)), *([ranked] if ranked.rows else [])],
        findings=[Finding("If families responded differently", apart)] if apart else [],
        assumptions=[*filter(None, trend), *basis_notes(start.basis)],
    )


def layout(request: PageRequest[Goal]) -> Component:
    goal, found = request.scenario, summary(request)
    kinds = {
        "range": "A range",
        "below-tipping": "Below its tipping point",
        "above-tipping": "Above it",
    }
    solution = solve(request.dataset, goal)
    findings = [
        content.summary_lede(request, found),
        *_nearer_goal(request, solution),
        *(_with_buttons(request, table, answers) for table, answers in _tables(solution)),
        *(content.card(heading, html.P(text)) for heading, text in found.findings),
    ]
    notes = content.bullets(found.assumptions)
    own_curve = {responses: {"dynamics": "curve"} for responses in ("published", "estimated")}
    model = responses_choice(goal, solution.start.basis, writes=own_curve)
    ranked = _ranking(request, solution)
    ranking_parts = [
        content.caption(ranked.caption),
        content.table_of(ranked) if ranked.rows else None,
    ]
    return content.article(
        controls.toolbar(school_picker(request), model),
        controls.toolbar(
            controls.choice("goal", "Goal", goal.goal, kinds),
            controls.slider(
                "target",
                "Share",
                goal.target,
                span=(0, 1),
                step=0.01,
                scale=100,
                unit="%",
                disabled=goal.goal != "range",
            ),
            controls.slider("within", "Within", goal.within, span=(1, 30), step=1, unit="years"),
        ),
        content.following("findings", findings, "stack"),
        content.card(
            ranked.title,
            controls.toolbar(
                controls.slider(
                    "effort",
                    "Effort",
                    goal.effort,
                    span=(0.05, 2),
                    step=0.05,
                    scale=100,
                    unit="% more draw",
                )
            ),
            content.following("ranking", ranking_parts, "stack"),
        ),
        content.following(
            "rests-on", content.card("What this rests on", notes) if found.assumptions else None
        ),
    )


def _nearer_goal(request: PageRequest[Goal], solution: Solution) -> Iterator[Component]:
    """An offer of a goal that every school could meet, where the one asked for is not."""
    start, target = solution.start, like_its_district(solution.start)
    if (
        solution.range
        and not solution.range[0] <= (share := district_share(start)) <= solution.range[1]
    ):
        place = district_of(start) or f"The {market_noun(start.market)}"
        address = request.link(PAGE.path, request.scenario.updated(goal="range", target=target))
        offer = html.A(
            f"Aim for {percent(target[0])} to {percent(target[1])} instead", href=address
        )
        yield html.P(
            [f"{place} as a whole is {percent(share)} {group_names(start.panel)[1]}. ", offer]
        )


def _tables(solution: Solution) -> Iterator[tuple[Table, list[Answer]]]:
    """Each table, with the answers of its rows if those can be applied."""
    year = solution.start.years[-1]
    working = [answer for answer in solution.answers if answer.reaches]
    others = [answer for answer in solution.answers if not answer.reaches]
    header = ["Step", "Change", f"In {year}", "Works in", f"In {year + AFTERWARDS}"]
    alone = f"Each step is taken alone, and ends in {year}."
    if working:
        title, caption = "The smallest change that is likely to reach the goal", alone
        if not solution.is_advice:
            title = "The smallest change that reaches the goal"
            caption += " It only just reaches the goal, so a larger one is safer."
        yield Table(title, header, [_row(solution, each) for each in working], caption), working
    if others and solution.is_advice:
        rows = [_row(solution, each) for each in others]
        yield Table("The best to be had from each step", header, rows, f"{alone} {_TRIED}"), others
    elif others:
        rows = [_row(solution, each)[:3] for each in others]
        caption = "Each was tried as far as it differs between schools here, or is likely to go."
        yield (
            Table("Not within a plausible range", ["Step", "At best", f"In {year}"], rows, caption),
            [],
        )


def _row(solution: Solution, answer: Answer) -> list[str | Cell]:
    label, change, origin = lever_words(solution.start, answer.lever, answer.setting)
    later = percent(answer.afterwards)
    if answer.reaches:
        later += ": lasts" if answer.lasts else ": does not last"
    return [
        Cell(label, beside=f"effect {origin}", below=district_effect(solution, answer)),
        change,
        percent(answer.share),
        cases(answer.chance) if math.isfinite(answer.chance) else "unknown",
        later if answer.lever.years_key else f"{later} (never ended)",
    ]


def _with_buttons(request: PageRequest[Goal], table: Table, answers: list[Answer]) -> Component:
    if not answers:
        return content.table_card(table)
    rows: list[list[Any]] = [
        [*row, html.A("Apply", href=_applied(request, answer), className="button")]
        for row, answer in zip(table.rows, answers, strict=True)
    ]
    shown = content.table([*table.header, "Try it"], rows)
    return content.card(table.title, content.caption(table.caption), shown)


def _applied(request: PageRequest[Goal], answer: Answer) -> str:
    """The explorer, looking ahead to the goal's year, with the goal written out."""
    goal = request.scenario
    asked = answer.scenario.given(answer.scenario.model_fields_set) | {"years": goal.within}
    return request.link("/schools", Goal(**asked, **{key: getattr(goal, key) for key in GOAL_KEYS}))


def _ranking(request: PageRequest[Goal], solution: Solution) -> Table:
    start, effort, year = solution.start, request.scenario.effort, solution.start.years[-1]
    groups = dict(zip(("white", "minority"), group_names(start.panel), strict=True))
    rows: list[list[str | Cell]] = []
    ranked = ranking(start, effort)
    if solution.is_advice:
        ranked = ranked[ranked["change"] < -_TOO_SMALL_TO_SHOW]
    for school in ranked.head(_RANKED).to_dict("records"):
        draw = {f"draw_{school['group']}": effort}
        tried = start.scenario.updated(unit=school["id"], years=request.scenario.within, **draw)
        district = start.units.label("district")[start.units.positions[school["id"]]]
        rows.append(
            [
                Cell(school["name"], below=district, link=request.link("/schools", tried)),
                f"{groups[school['group']]} families",
                percent(school["share"]),
                percent(school["share_after"]),
                signed(school["change"] * 100),
            ]
        )
    whole = market_noun(start.market)
    caption = (
        f"Each school alone draws {effort:.0%} more of the group that it has less of than the "
        f"{whole}, until {year}. Segregation runs from 0 to 100. This ranks where the model has "
        "it move most, and says nothing of a school’s quality."
    )
    none = "No such effort would lower it, or with one group there is none to lower."
    header = ["School", "Draws more", f"In {start.year}", f"In {year}", "Change in segregation"]
    title = f"Where would an effort lower the whole {whole}’s segregation most?"
    return Table(title, header, rows, caption if rows else none)


PAGE = Page(
    path="/schools/goals",
    title="What would it take?",
    order=12,
    family="schools",
    scenario=Goal,
    layout=layout,
    summary=summary,
    choices=school_choices,
    section="School",
    needs=("schools",),
    heavy=True,
)
