"""A goal's solution in plain words."""

import math

import pandas as pd

from segdash.dynamics import tipping_range
from segdash.scenarios.look_ahead import SchoolAhead
from segdash.scenarios.schools.advice import LIKELY
from segdash.scenarios.schools.aim import AFTERWARDS, Answer
from segdash.scenarios.schools.goals import Solution
from segdash.scenarios.schools.levers import GREATEST_DRAW
from segdash.wording.look_ahead.headline import in_the_district
from segdash.wording.names import capital, group_names
from segdash.wording.numbers import counted, in_ten, percent
from segdash.wording.schools.levers import lever_words

_WORTH_DOING = 0.05


def goal_finding(solution: Solution) -> tuple[str, str]:
    """A heading, and the paragraph under it."""
    start, year = solution.start, solution.start.years[-1]
    if solution.range is None:
        return (
            f"{start.name} has no tipping point.",
            "Choose a range of shares as the goal instead.",
        )
    low, high = map(percent, solution.range)
    aim = {
        "range": f"between {low} and {high}",
        "below-tipping": f"below {high}",
        "above-tipping": f"above {low}",
    }
    goal = f"{aim[solution.goal.goal]} {group_names(start.panel)[1]} in {year}"
    unaided = (
        f"From {percent(start.outlook.share)} in {start.year}, it would be "
        f"{percent(solution.unaided)} in {year} if nothing changes."
    )
    if math.isfinite(solution.unaided_chance) and (solution.is_advice or solution.is_met_unaided):
        unaided += f" With no help, it meets the goal in {cases(solution.unaided_chance)}."
    if not solution.needs_change:
        return f"{start.name} is on course to be {goal}.", unaided
    working = [answer for answer in solution.answers if answer.reaches]
    if not working and solution.is_advice:
        heading = f"No single step has an 8 in 10 chance of bringing {start.name} to {goal}."
        if solution.is_met_unaided:
            heading = f"{start.name} is heading to be {goal}, but no one step makes that sure."
        return heading, f"{unaided} {_best_chance(solution)}"
    if not working:
        closest = solution.answers[0]
        label = lever_words(start, closest.lever, closest.setting).label
        why = (
            "Each step was tried to the end of its plausible range. "
            f"The closest is “{label}”, "
            f"at {percent(closest.share)}: only {percent(start.turnover)} of a school "
            "chooses anew each year. "
            "Allow more years or a wider range, or combine steps under Explore."
        )
        return f"No step alone brings {start.name} to {goal}.", f"{unaided} {why}"
    after = _once_ended([answer for answer in working if answer.lever.years_key])
    step, beside = capital(_step(solution, working[0])), _for_the_district(solution, working[0])
    if solution.is_met_unaided:
        surer = f" {step} would make that {cases(working[0].chance)}."
        return f"{start.name} is heading to be {goal}, though not surely.", unaided + surer + beside
    heading = f"{step} can bring {start.name} to {goal}"
    sure = solution.is_advice and math.isfinite(working[0].chance)
    heading += f", in {cases(working[0].chance)}." if sure else "."
    more = (
        f" {counted(len(working) - 1, 'other step')} can reach the goal too." if working[1:] else ""
    )
    return heading, f"{beside}{more} {unaided}".strip() + after + _why_it_drifts(solution)


def district_effect(solution: Solution, answer: Answer) -> str:
    """A step that mixes one school can part its district. Nothing, if it barely moves that."""
    start = solution.start
    taken = start.under(answer.scenario.updated(years=start.scenario.years))
    return "".join(in_the_district(SchoolAhead(taken)))


def _for_the_district(solution: Solution, answer: Answer) -> str:
    return f" {effect}" if (effect := district_effect(solution, answer)) else ""


def _step(solution: Solution, answer: Answer) -> str:
    """Such as "pairing with Elm School"."""
    label, change, _ = lever_words(solution.start, answer.lever, answer.setting)
    group = group_names(solution.start.panel)[answer.lever.key.endswith("_minority")]
    match answer.lever.key.partition("_")[0]:
        case "draw":
            return f"drawing {change} {group} families"
        case "partner":
            return f"pairing with {solution.start.units.names[answer.setting]}"
        case "response":
            return f"a change in {group} families’ response ({change})"
        case _:
            return f"a change in {label[0].lower()}{label[1:]} ({change})"


def cases(chance: float) -> str:
    """A chance that falls short of 8 in 10 is not rounded up to it."""
    return f"{'just under ' if LIKELY - 0.05 <= chance < LIKELY else ''}{in_ten(chance)} cases"


def _once_ended(answers: list[Answer]) -> str:
    if not answers:
        return ""
    lasting = sum(answer.lasts for answer in answers)
    if len(answers) == 1:
        fate = "still" if lasting else "no longer"
        return f" If it ends then, the goal is {fate} met {AFTERWARDS} years on."
    if lasting == len(answers):
        return f" If any of them ends then, the goal is still met {AFTERWARDS} years on."
    return (
        f" Of the {len(answers)} that can be ended, {lasting or 'none'} still meet the goal "
        f"{AFTERWARDS} years on."
    )


def _best_chance(solution: Solution) -> str:
    if not solution.answers:
        return (
            f"A draw of up to {GREATEST_DRAW:.0%} more families, more staff or equipment, and the "
            "nearby schools of its district and level were tried, and none makes much difference."
        )
    best = solution.answers[0]
    step = _step(solution, best)
    if solution.is_met_unaided and best.chance < solution.unaided_chance + _WORTH_DOING:
        return "Its path is already near the middle of the range. A wider range would be surer."
    if best.chance < _WORTH_DOING:
        return f"Nothing comes near. The most to be had is {percent(best.share)}, by {step}."
    odds = f", and works in {cases(best.chance)}" if math.isfinite(best.chance) else ""
    return (
        f"The step that comes nearest is {step}, which gives {percent(best.share)}{odds}."
        f"{_for_the_district(solution, best)} Try a wider range, or combine steps under Explore."
    )


def apart_from_advice(solution: Solution) -> str:
    """What a change in families' responses would take, where one would reach the goal."""
    steps = [_step(solution, answer) for answer in solution.other_responses if answer.reaches]
    if not steps:
        return ""
    return (
        f"The school’s path would reach the goal with {', or with '.join(steps)}. That is not "
        "advice, since no district can bring it about."
    )


def _why_it_drifts(solution: Solution) -> str:
    white, minority = solution.start.basis.averages.tolist()
    span = tipping_range(minority - white)
    if not (
        span and solution.range and span[0] < solution.range[0] and solution.range[1] < span[1]
    ):
        return ""
    return (
        f" No school can rest between {percent(span[0])} and {percent(span[1])} "
        "under these responses, "
        "so a fixed change carries it through the range rather than holding it there."
    )


def answers_table(solution: Solution) -> pd.DataFrame:
    columns = ["lever", "change", "reaches", "share", "chance", "afterwards", "lasts", "scenario"]
    rows = [
        (
            answer.lever.key,
            lever_words(solution.start, answer.lever, answer.setting).change,
            *(answer.reaches, answer.share, answer.chance, answer.afterwards, answer.lasts),
            answer.scenario.query_string,
        )
        for answer in solution.answers
    ]
    return pd.DataFrame(rows, columns=columns)
