"""A goal's solution in plain words."""

import math

import pandas as pd

from segdash.dynamics import tipping_range
from segdash.scenarios.schools.goals import AFTERWARDS, Solution
from segdash.wording.names import group_names
from segdash.wording.numbers import counted, in_ten, percent
from segdash.wording.schools.levers import lever_words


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
        f"It is {percent(start.outlook.share)} today, "
        f"and {percent(solution.unaided)} in {year} if nothing changes."
    )
    if not solution.needs_change:
        known = math.isfinite(solution.unaided_chance)
        odds = f" It meets the goal in {in_ten(solution.unaided_chance)} draws." if known else ""
        return f"{start.name} is on course to be {goal}.", unaided + odds
    working = [answer for answer in solution.answers if answer.reaches]
    if not working:
        closest = solution.answers[0]
        label = lever_words(start, closest.lever, closest.setting).label
        why = (
            "Each lever was tried to the end of its plausible range. "
            f"The closest is “{label}”, "
            f"at {percent(closest.share)}: only {percent(start.turnover)} of a school "
            "chooses anew each year. "
            "Allow more years or a wider range, or combine levers in the explorer."
        )
        return f"No lever alone brings {start.name} to {goal}.", f"{unaided} {why}"
    ending = [answer for answer in working if answer.lever.years_key]
    lasting = sum(answer.lasts for answer in ending)
    after = (
        f" Of the {len(ending)} that can be ended, "
        f"{lasting or 'none'} still meet the goal {AFTERWARDS} years on." * bool(ending)
    )
    heading = f"{counted(len(working), 'lever')} can bring {start.name} to {goal}."
    return heading, unaided + after + _why_it_drifts(solution)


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
