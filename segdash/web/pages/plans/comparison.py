"""The plans that a visit compares, and what the page, its brief and its downloads say of them."""

from segdash.scenarios.market_split import WHOLE
from segdash.scenarios.plans import PlanOutcome, evaluate_plan
from segdash.scenarios.plans.workbench import Workbench
from segdash.web.pages import Visit
from segdash.web.summary import Change
from segdash.wording.plans.scorecard import action_words, motion, scorecard

ELSEWHERE = "At another level, and not counted here:"
_NOTHING = "Nothing yet."


def compared(visit: Visit[Workbench]) -> dict[str, PlanOutcome]:
    """By name."""
    plans = visit.scenario.plans()
    return {f"Plan {letter}": evaluate_plan(visit.dataset, plans[letter]) for letter in plans}


def acting(visit: Visit[Workbench]) -> dict[str, PlanOutcome]:
    """Those that do something at the level in view; failing any, the one in hand."""
    plans, in_hand = compared(visit), f"Plan {visit.scenario.editing}"
    doing = {name: each for name, each in plans.items() if not each.plan.is_empty}
    return doing or {in_hand: plans[in_hand]}


def elsewhere(visit: Visit[Workbench]) -> dict[str, list[str]]:
    """Each plan's actions at levels other than the one in view."""
    found = {}
    for letter, plan in visit.scenario.plans().items():
        whole, seen = (
            action_words(evaluate_plan(visit.dataset, each))
            for each in (plan.updated(level=WHOLE), plan)
        )
        found[f"Plan {letter}"] = [action[1] for action in whole if action not in seen]
    return found


def motions(visit: Visit[Workbench]) -> dict[str, str]:
    """What a board would vote on."""
    aside = elsewhere(visit)
    return {
        name: " ".join([motion(each), *[ELSEWHERE] * bool(aside[name]), *aside[name]]).strip()
        or _NOTHING
        for name, each in compared(visit).items()
    }


def changes(visit: Visit[Workbench]) -> list[Change]:
    """Each plan that does anything, by its name if there are several."""
    plans = motions(visit)
    return [
        Change((f"{name}: {words}" if len(plans) > 1 else words).removesuffix("."))
        for name, words in plans.items()
        if words != _NOTHING
    ]


def scores(visit: Visit[Workbench], *, ahead: bool = True) -> tuple[list[str], list[list[str]]]:
    """The scorecard's header and rows."""
    plans = compared(visit)
    baseline = next(iter(plans.values())).baseline
    return ["Measure", "No plan", *plans], scorecard([baseline, *plans.values()], ahead=ahead)
