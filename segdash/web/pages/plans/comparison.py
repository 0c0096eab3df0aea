"""The plans that a link compares, and what the page, its brief and its downloads say of them."""

from collections.abc import Mapping

from segdash.scenarios.actions.roster import EVERYONE
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.pages import PageRequest
from segdash.web.summary import Cell, Change, Table
from segdash.wording.numbers import percent
from segdash.wording.plans.groups import UNKNOWN, group_label
from segdash.wording.plans.scorecard import NOT_ESTIMATED, action_words, miles, motion, scorecard
from segdash.wording.plans.verdict import later_change

ELSEWHERE = "At another level, and not counted here:"
_NOTHING = "Nothing yet."


def compared(request: PageRequest[Workbench]) -> dict[str, PlanOutcome]:
    """The outcome of each plan, by the plan's name."""
    plans = request.scenario.plans()
    return {f"Plan {letter}": evaluate_plan(request.dataset, plans[letter]) for letter in plans}


def acting(request: PageRequest[Workbench]) -> dict[str, PlanOutcome]:
    """The plans that do something at the level in view, or else the plan being edited."""
    plans, in_hand = compared(request), f"Plan {request.scenario.editing}"
    doing = {name: each for name, each in plans.items() if not each.plan.is_empty}
    return doing or {in_hand: plans[in_hand]}


def elsewhere(request: PageRequest[Workbench]) -> dict[str, list[str]]:
    """Each plan's actions at levels other than the one in view."""
    found = {}
    for letter, plan in request.scenario.plans().items():
        whole, seen = (
            action_words(evaluate_plan(request.dataset, each))
            for each in (plan.at_all_levels(), plan)
        )
        found[f"Plan {letter}"] = [action[1] for action in whole if action not in seen]
    return found


def motions(request: PageRequest[Workbench]) -> dict[str, str]:
    """What a board would vote on."""
    aside = elsewhere(request)
    return {
        name: " ".join([motion(each), ELSEWHERE if aside[name] else "", *aside[name]]).strip()
        or _NOTHING
        for name, each in compared(request).items()
    }


def changes(request: PageRequest[Workbench]) -> list[Change]:
    """Each plan that does anything, by its name if there are several."""
    plans = motions(request)
    return [
        Change((f"{name}: {words}" if len(plans) > 1 else words).removesuffix("."))
        for name, words in plans.items()
        if words != _NOTHING
    ]


def scores(
    request: PageRequest[Workbench], *, ahead: bool = True
) -> tuple[list[str], list[list[str]]]:
    """The scorecard's header and rows."""
    plans = compared(request)
    baseline = next(iter(plans.values())).baseline
    return ["Measure", "No plan", *plans], scorecard([baseline, *plans.values()], ahead=ahead)


def scores_of(plans: Mapping[str, PlanOutcome], *, ahead: bool = True) -> Table:
    doing = {name: each for name, each in plans.items() if not each.plan.is_empty}
    outcomes = [next(iter(plans.values())).baseline, *doing.values()]
    rows = scorecard(outcomes, ahead=ahead, whole=False)
    cells: list[list[str | Cell]] = [[label, *map(_bracketed, rest)] for label, *rest in rows]
    later = later_change(doing) if ahead else ""
    return Table("Scorecard", ["Measure", "No plan", *doing], cells, footnote=later)


def _bracketed(text: str) -> Cell:
    """What a figure has in parentheses is set small, and moves to a line of its own as a whole."""
    if text == NOT_ESTIMATED:
        return Cell("", beside=text)
    figure, bracket, rest = text.partition("(")
    return Cell(figure.strip(), beside=bracket + rest)


def burden_table(plans: Mapping[str, PlanOutcome]) -> Table:
    """Each group's part of the students, and of those whom each plan moves."""
    first, rows = next(iter(plans.values())), []
    for group, today in first.burden.items():
        moved = [
            Cell(percent(each.moved), f"({each.students_moved:,.0f})")
            if (each := plan.burden[group]).moved >= 0
            else Cell(UNKNOWN)
            for plan in plans.values()
        ]
        enrolled = Cell(percent(today.enrolled), f"({today.students:,.0f})")
        rows.append([Cell(group_label(group, first.burden)), enrolled, *moved])
    header = ["Group", "Of those enrolled", *(f"Of those moved by {name}" for name in plans)]
    return Table("Who is moved", header, rows)


def travel_table(plans: Mapping[str, PlanOutcome]) -> Table:
    """Each group's miles from home, today and under each plan. It has no rows without homes."""
    first = next(iter(plans.values()))
    doing = {name: each for name, each in plans.items() if not each.plan.is_empty}
    rows = [
        [
            Cell("All students" if group == EVERYONE else group_label(group, first.burden)),
            *(
                Cell(miles(travel.miles_after, 2), f"({percent(travel.far_after)})")
                for travel in (each.travel[group] for each in (first.baseline, *doing.values()))
            ),
        ]
        for group in first.travel
    ]
    caption = "Average miles in a straight line, and the part of students who are over a mile away."
    return Table("Miles from home to school", ["Group", "No plan", *doing], rows, caption)
