"""The smallest change in a lever that brings a school's path into a range, whatever its chance."""

from collections.abc import Callable, Iterator
from typing import Any

from segdash.scenarios.schools.aim import Aim, Answer, first_rung
from segdash.scenarios.schools.levers import Lever
from segdash.slow_work import in_turn


def least_changes(aim: Aim, levers: list[Lever]) -> tuple[Answer, ...]:
    """One for each lever, those that reach the range first."""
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
