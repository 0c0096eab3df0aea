"""The least change in each lever that brings a school to its goal, surely or only just."""

import math
from collections.abc import Callable, Iterator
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
    """An answer for each lever that helps: those likely to work first, then by their chance."""
    levers = in_turn(district_levers(aim.start), "Trying each lever")
    found = filter(None, (_advice(aim, lever) for lever in levers))
    return tuple(sorted(found, key=lambda answer: _rank(aim, answer)))


def is_likely(chance: float, miss: float) -> bool:
    """Whether the goal is likely to be met. With no known error, the path alone decides."""
    return chance >= LIKELY if math.isfinite(chance) else miss == 0


def _rank(aim: Aim, answer: Answer) -> tuple[bool, float, float]:
    chance = 0 if answer.reaches else round(np.nan_to_num(answer.chance), 2)
    return not answer.reaches, -chance, aim.miss(answer.share)


def _safest_share(aim: Aim) -> float:
    """The middle of the goal's range in log odds, the scale on which errors are symmetric."""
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


def least_changes(aim: Aim, levers: list[Lever]) -> tuple[Answer, ...]:
    """The least change in each lever, whatever its chance; those that reach the range first."""
    found = [_least_change(aim, lever) for lever in in_turn(levers, "Finding the least change")]
    return tuple(sorted(found, key=lambda answer: aim.miss(answer.share)))


def _least_change(aim: Aim, lever: Lever) -> Answer:
    shares: dict[Any, float] = {}

    def share_at(setting: Any) -> float:
        return shares.setdefault(setting, aim.share(lever, setting))

    def far_enough(setting: Any) -> bool:
        rising = aim.unaided < aim.low
        return share_at(setting) >= aim.low if rising else share_at(setting) <= aim.high

    for setting in _candidates(lever, far_enough):
        if aim.miss(share_at(setting)) == 0:
            return aim.answer(lever, setting, reaches=True)
    return aim.shortfall(lever, min(shares, key=lambda setting: aim.miss(shares[setting])))


def _candidates(lever: Lever, far_enough: Callable[[Any], bool]) -> Iterator[Any]:
    """Settings worth checking, smallest first."""
    if not lever.graded:
        yield from lever.ladders[0]
        return
    firsts = [(first_rung(ladder, far_enough), ladder) for ladder in lever.ladders]
    for rung, ladder in sorted(firsts, key=lambda pair: pair[0]):
        yield from ladder[rung : rung + 1]
