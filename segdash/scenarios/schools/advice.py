"""What a district could do for a school, and the least of it that works in eight cases of ten."""

import math
from typing import Any

import numpy as np
from scipy.special import expit, logit

from segdash.dynamics.projection import COVERAGE
from segdash.scenarios.schools.aim import Aim, Answer, first_rung
from segdash.scenarios.schools.levers import Lever, district_levers
from segdash.slow_work import in_turn

LIKELY = COVERAGE
# A lever that moves a school under a point toward its goal is no advice.
_SMALLEST_GAIN = 0.01


def advise(aim: Aim) -> tuple[Answer, ...]:
    """One for each lever that helps: those likely to work first, then by their chance."""
    levers = in_turn(district_levers(aim.start), "Trying each lever")
    found = filter(None, (_advice(aim, lever) for lever in levers))
    return tuple(sorted(found, key=lambda answer: _rank(aim, answer)))


def is_likely(chance: float, miss: float) -> bool:
    """Where nothing is known of the error, the path itself has to decide."""
    return chance >= LIKELY if math.isfinite(chance) else miss == 0


def _rank(aim: Aim, answer: Answer) -> tuple[bool, float, float]:
    chance = 0 if answer.reaches else round(np.nan_to_num(answer.chance), 2)
    return not answer.reaches, -chance, aim.miss(answer.share)


def _safest_share(aim: Aim) -> float:
    """Errors are even in log odds, so that is where a range's middle lies."""
    if aim.low <= 0 or aim.high >= 1:
        return float(aim.low > 0)
    return float(expit(logit([aim.low, aim.high]).mean()))


def _advice(aim: Aim, lever: Lever) -> Answer | None:
    ladder, safest = lever.ladders[0], _safest_share(aim)

    def distance(setting: Any) -> float:
        return abs(aim.share(lever, setting) - safest)

    def overshoots(setting: Any) -> bool:
        return (aim.share(lever, setting) - safest) * (aim.unaided - safest) < 0

    def works(setting: Any) -> bool:
        miss = aim.miss(aim.share(lever, setting))
        return miss == 0 and is_likely(aim.chance(lever, setting), miss)

    if lever.graded:
        past = first_rung(ladder, overshoots) if overshoots(ladder[-1]) else len(ladder)
        best = min(ladder[max(past - 1, 0) : past + 1], key=distance)
    else:
        best = next(filter(works, ladder), min(ladder, key=distance))
    if not works(best):
        helps = distance(best) < abs(aim.unaided - safest) - _SMALLEST_GAIN
        return aim.answer(lever, best, reaches=False) if helps else None
    if lever.graded:
        best = ladder[first_rung(ladder[: ladder.index(best) + 1], works)]
    return aim.answer(lever, best, reaches=True)
