"""What would it take? A goal for one school, and where in the city an effort does most."""

import math
from typing import Any

from dash import html
from dash.development.base_component import Component

from segdash.scenarios.schools.aim import AFTERWARDS, Answer
from segdash.scenarios.schools.effort_ranking import ranking
from segdash.scenarios.schools.goals import Goal, Solution, solve
from segdash.scenarios.schools.history_outcome import HistoryOutcome
from segdash.scenarios.schools.levers import GREATEST_DRAW
from segdash.web.components import content, controls
from segdash.web.pages import Page, Visit
from segdash.web.pages.schools.shared_controls import (
    responses_choice,
    school_choices,
    school_picker,
)
from segdash.wording.history_notes import trend_note
from segdash.wording.names import group_names
from segdash.wording.numbers import percent, signed
from segdash.wording.schools.goals import apart_from_advice, cases, goal_finding
from segdash.wording.schools.levers import lever_words
from segdash.wording.schools.responses import basis_notes
from segdash.wording.schools.verdict import origins_of

_RANKED = 15
_TOO_SMALL_TO_SHOW = 1e-6
_TRIED = (
    f"A draw goes up to {GREATEST_DRAW:.0%} more, staff and equipment up by two standard "
    "deviations, and a partner is a nearby school of the same district and level."
)


def layout(visit: Visit[Goal]) -> Component:
    goal = visit.scenario
    kinds = {
        "range": "A range",
        "below-tipping": "Below its tipping point",
        "above-tipping": "Above it",
    }
    solution = solve(visit.dataset, goal)
    heading, text = goal_finding(solution)
    start = solution.start
    trend = [trend_note(start.model)] if isinstance(start, HistoryOutcome) else []
    text = " ".join(filter(None, [text, *trend, *basis_notes(start.basis)]))
    findings = [
        content.lede(visit, heading, text, *origins_of(solution.start), "Simulated effect"),
        *_answers(visit, solution),
        *_apart(solution),
    ]
    return content.article(
        controls.toolbar(school_picker(visit), responses_choice(goal, start.basis)),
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
            "Where in the city does an effort lower segregation most?",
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
            content.following("ranking", _ranking(visit, solution), "stack"),
        ),
    )


def _answers(visit: Visit[Goal], solution: Solution) -> list[Component]:
    year = solution.start.years[-1]
    working = [_working(visit, solution, answer) for answer in solution.answers if answer.reaches]
    failing = [
        [*_named(solution, answer), percent(answer.share)]
        for answer in solution.answers
        if not answer.reaches
    ]
    header = ["Lever", "Change", f"In {year}", "Works in", f"In {year + AFTERWARDS}", "Try it"]
    cards = {
        "The smallest change that reaches the goal": (
            f"Each lever alone, in force until {year}. "
            "The smallest change only just reaches the goal, so its "
            "chance is near even: a larger one is safer.",
            header,
            working,
        ),
        "Not within a plausible range": (
            "Amenities move within two standard deviations, "
            "and a partner is one of the nearest schools.",
            ["Lever", "At best", f"In {year}"],
            failing,
        ),
    }
    if solution.is_advice:
        others = [_working(visit, solution, each) for each in solution.answers if not each.reaches]
        alone = f"Each lever alone, in force until {year}."
        cards = {
            "The smallest change that is likely to reach the goal": (alone, header, working),
            "The best to be had from each lever": (f"{alone} {_TRIED}", header, others),
        }
    return [
        content.card(title, content.caption(caption), content.table(header, rows))
        for title, (caption, header, rows) in cards.items()
        if rows
    ]


def _apart(solution: Solution) -> list[Component]:
    lines = apart_from_advice(solution)
    return [content.card("If families responded differently", content.bullets(lines))] * bool(lines)


def _named(solution: Solution, answer: Answer) -> tuple[list[Any], str]:
    """The lever, and the change in it."""
    label, change, origin = lever_words(solution.start, answer.lever, answer.setting)
    return [label, " ", html.Small(f"effect {origin}")], change


def _working(visit: Visit[Goal], solution: Solution, answer: Answer) -> list[Any]:
    lever, change = _named(solution, answer)
    fate = (": lasts" if answer.lasts else ": does not last") * answer.reaches
    return [
        lever,
        html.Strong(change),
        percent(answer.share),
        cases(answer.chance) if math.isfinite(answer.chance) else "unknown",
        f"{percent(answer.afterwards)}{fate}"
        + ("" if answer.lever.years_key else " (never ended)"),
        html.A("Apply", href=visit.link("/schools", answer.scenario), className="button"),
    ]


def _ranking(visit: Visit[Goal], solution: Solution) -> list[Component]:
    start, effort = solution.start, visit.scenario.effort
    groups = dict(zip(("white", "minority"), group_names(start.panel), strict=True))
    rows = []
    ranked = ranking(start, effort)
    if solution.is_advice:
        ranked = ranked[ranked["change"] < -_TOO_SMALL_TO_SHOW]
    for school in ranked.head(_RANKED).to_dict("records"):
        tried = start.scenario.updated(unit=school["id"], **{f"draw_{school['group']}": effort})
        rows.append(
            [
                html.A(school["name"], href=visit.link("/schools", tried)),
                f"{groups[school['group']]} families",
                percent(school["share"]),
                percent(school["share_after"]),
                signed(school["change"], 4),
            ]
        )
    if not rows:
        return [
            content.caption(
                "No such effort would lower it, or with one group there is none to lower."
            )
        ]
    year = start.years[-1]
    caption = (
        f"Each school alone draws {effort:.0%} more of the group that it has less of than the "
        f"city, until {year}. "
        "This ranks where the model has the index move most, "
        "and says nothing of a school’s quality."
    )
    header = ["School", "Draws more", "Share today", f"In {year}", "Change in dissimilarity"]
    return [content.caption(caption), content.table(header, rows)]


PAGE = Page(
    path="/schools/goals",
    title="What would it take?",
    order=12,
    family="schools",
    scenario=Goal,
    layout=layout,
    choices=school_choices,
    section="School",
    needs=("schools",),
    heavy=True,
)
