"""Good zones in a second, and better ones for as long as the user waits."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import cycle
from typing import NamedTuple

import numpy as np

from segdash.arrays import Floats, Mask
from segdash.models.plans.zone_program import Program
from segdash.slow_work import listener

_USED, _EQUAL = 1e-6, 1e-6
# A program with so few moves is solved whole, which proves the answer best.
_SMALL = 400
_MOVES_A_SECOND, _GROUP_SECONDS, _PATIENT_SECONDS = 1500, 0.3, 8
_GROUP_SIZES = (5, 4, 7)


class Answer(NamedTuple):
    """Which moves are `made`, and the least objective that any answer can have.

    `relaxed` is how far each move would be made if pieces could move in part.
    """

    made: Mask
    objective: float
    bound: float
    relaxed: Floats

    @property
    def optimal(self) -> bool:
        return self.objective - self.bound < _EQUAL


def quick_answer(program: Program) -> Answer | None:
    """The linear relaxation, and then an integer program on the moves that it used; twice over.

    The second relaxation may not use the moves that the first made in part and its integer program
    dropped, so it finds others. None if no answer is within the limits.
    """
    if not (found := program.relaxed()):
        return None
    relaxed, bound = found
    every = np.ones(len(relaxed), dtype=bool)
    made, used = _rounded(program, relaxed, every, ~every, ~every)
    if made is None:
        made = program.among(every, _PATIENT_SECONDS)[0] if program.idle is None else program.idle
    if made is None:
        return None
    answer = Answer(made, program.objective(made), bound, relaxed)
    in_part = (relaxed > _USED) & (relaxed < 1 - _USED)
    free = made | ~in_part | (program.students[program.moves.pieces] == 0)
    if answer.optimal or not (found := program.relaxed(free)):
        return answer
    return _better(program, answer, _rounded(program, found[0], free, used, made)[0])


def _rounded(
    program: Program, relaxed: Floats, free: Mask, used: Mask, made: Mask
) -> tuple[Mask | None, Mask]:
    """The best whole moves among those `used` so far and in this relaxation, and all of those.

    Each piece leans on one neighbor alone, which the moves already `made` or the relaxation favor.
    Pieces that share out their support among several are what makes the program slow.
    """
    places = program.moves.places
    favored = places(relaxed) + (2 * places(made.astype(float)) if made.any() else 0)
    narrow = replace(program, moves=program.moves.through_one(favored))
    again = found[0] if (found := narrow.relaxed(free)) else relaxed
    used, settled = used | (relaxed + again > _USED), made & (relaxed + again > 2 - _USED)
    seconds = max(1, used.sum() / _MOVES_A_SECOND)
    best, bound = narrow.among(used & ~settled, seconds, settled)
    # On a busy machine the solver may not have got past doing nothing.
    if not made.any() and (
        best is None or (not best.any() and bound < program.objective(best) - _EQUAL)
    ):
        best = narrow.among(used, _PATIENT_SECONDS * seconds)[0]
    return best, used


def improvements(program: Program, answer: Answer, seconds: float) -> Iterator[Answer]:
    """Each better answer in turn, from solving a few neighboring schools anew at a time."""
    end, every = time.monotonic() + seconds, np.ones_like(answer.made)
    if len(every) <= _SMALL and not answer.optimal:
        made, bound = program.among(every, seconds / 2, exact=True)
        yield (answer := _better(program, answer._replace(bound=max(bound, answer.bound)), made))
    for group in _groups(program, answer.relaxed, lambda: answer.made):
        if answer.optimal or (left := end - time.monotonic()) <= 0:
            return
        if tell := listener.get():
            tell(1 - left / seconds, "Improving the zones")
        made = program.among(group, min(_GROUP_SECONDS, left), answer.made)[0]
        if (better := _better(program, answer, made)) is not answer:
            yield (answer := better)


def _better(program: Program, answer: Answer, made: Mask | None) -> Answer:
    if made is None or (objective := program.objective(made)) > answer.objective - _EQUAL / 1e3:
        return answer
    return answer._replace(made=made, objective=objective)


def _groups(program: Program, relaxed: Floats, made: Callable[[], Mask]) -> Iterator[Mask]:
    """The moves among a few schools, first where those `made` are furthest from the relaxation."""
    moves, count = program.moves, len(program.pools)
    ends, leans = (program.zones[moves.pieces], moves.schools), np.abs(program.lean[moves.pieces])
    rng, visits = np.random.default_rng(0), np.zeros(count)
    for size in cycle(_GROUP_SIZES):
        ties = np.zeros((count, count))
        np.add.at(ties, ends, (np.abs(relaxed - made()) + 0.1 * relaxed) * leans + 1e-9)
        ties += ties.T
        group = np.arange(count) == (seed := (np.log(ties.sum(axis=1) + 1e-300) - visits).argmax())
        for _ in range(size - 1):
            pull = ties[group].sum(axis=0) * ~group * rng.uniform(0.2, 1, count)
            group[pull.argmax() if pull.any() else seed] = True
        visits[group] += 0.6
        visits[seed] += 0.6
        yield group[ends[0]] & group[ends[1]]
